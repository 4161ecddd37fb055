// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// Decides between the picture and black.
//
// Black replaces the picture from the first pixel that cannot be trusted. The picture returns at
// that same pixel, an even number of frames later. So every cell is black equally often in both
// polarities, and even video that fails in every second frame leaves no DC.

module srcdrv_tcon_blackout #(
	parameter integer FRAME_CLOCKS = 1344 * 806
) (
	input wire clk,
	input wire dark,		// the scan has not begun
	input wire advanced,		// the scan moved on
	input wire trusted,		// the pixel of this clock
	output reg show			// a clock later
);

	localparam integer BITS = $clog2(2 * FRAME_CLOCKS);
	localparam integer BEFORE_DUE = 2 * FRAME_CLOCKS - 2;

	reg [BITS-1:0] clocks = 0;
	reg due = 1'b0, was_dark = 1'b1;

	initial show = 1'b1;

	always @(posedge clk) begin
		was_dark <= dark;
		show <= was_dark || (trusted && (show || (due && advanced)));
		if (show || (due && advanced)) begin
			clocks <= 0;
			due <= 1'b0;
		end else if (advanced) begin
			clocks <= clocks + 1'b1;
			due <= clocks == BEFORE_DUE[BITS-1:0];
		end
	end

endmodule
