// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// Delays a signal by a number of clocks, which may be 0.

module srcdrv_tcon_delay #(
	parameter integer WIDTH = 1,
	parameter integer CLOCKS = 1
) (
	input wire clk,
	input wire reset,
	input wire [WIDTH-1:0] in,
	output wire [WIDTH-1:0] out
);

	generate
		if (CLOCKS == 0) begin : direct
			wire unused = &{clk, reset};

			assign out = in;
		end else begin : delayed
			reg [WIDTH*CLOCKS-1:0] stages = 0;
			wire [WIDTH*(CLOCKS+1)-1:0] chain = {stages, in};

			always @(posedge clk or posedge reset)
				if (reset)
					stages <= 0;
				else
					stages <= chain[WIDTH*CLOCKS-1:0];

			assign out = chain[WIDTH*CLOCKS +: WIDTH];
		end
	endgenerate

endmodule
