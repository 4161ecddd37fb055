// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// A register for an output, on either edge of the clock. Without a clock, a reset gives the
// output its idle level, and a low enable, which always comes with a reset, takes it low.

module srcdrv_tcon_edge #(
	parameter [0:0] FALLING = 0,
	parameter [0:0] IDLE_HIGH = 0
) (
	input wire clk,
	input wire reset,
	input wire enable,
	input wire in,
	output wire out
);

	reg active = 1'b0;

	generate
		if (FALLING) begin : at_fall
			always @(negedge clk or posedge reset)
				if (reset)
					active <= 1'b0;
				else
					active <= in != IDLE_HIGH;
		end else begin : at_rise
			always @(posedge clk or posedge reset)
				if (reset)
					active <= 1'b0;
				else
					active <= in != IDLE_HIGH;
		end
	endgenerate

	assign out = IDLE_HIGH ? enable && !active : active;

endmodule
