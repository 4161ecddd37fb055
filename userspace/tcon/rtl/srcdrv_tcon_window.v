// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// A pulse at a fixed place in the line: from h = FROM up to, but not including, h = TO. If TO is
// the smaller, the pulse ends in the next line. It comes one clock after h.

module srcdrv_tcon_window #(
	parameter integer H_BITS = 11,
	parameter integer FROM = 0,
	parameter integer TO = 1
) (
	input wire clk,
	input wire reset,
	input wire [H_BITS-1:0] h,
	input wire wanted,		// taken at FROM, so a pulse is whole or absent
	output reg open
);

	initial open = 1'b0;

	always @(posedge clk or posedge reset)
		if (reset)
			open <= 1'b0;
		else if (h == FROM[H_BITS-1:0])
			open <= wanted;
		else if (h == TO[H_BITS-1:0])
			open <= 1'b0;

endmodule
