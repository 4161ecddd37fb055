// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// Pixels to codes: depth, dither, the glass's sense and the order of the stripes.
// The codes come two clocks after the pixel, and are 0 outside the columns.

module srcdrv_tcon_codes #(
	parameter integer BITS = 6,
	parameter [0:0] DITHER = 0,		// only with 6 bits
	parameter [0:0] NORMALLY_BLACK = 0,
	parameter [23:0] STRIPES = "rgb"	// from the left
) (
	input wire clk,
	input wire in_columns,
	input wire [23:0] pixel,		// red is lowest
	input wire show,			// a clock after its pixel; low for black
	input wire odd_row,			// from a clock before the line's first pixel
	input wire [1:0] frame_pairs,
	output reg [3*BITS-1:0] codes		// the left stripe is lowest
);

	// Frame rate control adds 0, 2, 1 or 3 before the two low bits go. A step lasts for two
	// frames and two pixels, so that it falls on both polarities alike.
	reg [1:0] column = 0, turn = 0;
	wire [1:0] next_column = in_columns ? column + 1'b1 : 2'd0;
	wire [1:0] step = DITHER ? {turn[0], turn[1]} : 2'd0;
	reg was_in_columns = 1'b0;

	initial codes = 0;

	always @(posedge clk) begin
		column <= next_column;
		turn <= frame_pairs + {odd_row, next_column[1]};
		was_in_columns <= in_columns;
	end

	genvar i;
	generate
		for (i = 0; i < 3; i = i + 1) begin : stripe
			localparam [7:0] COLOUR = STRIPES[8*(2-i) +: 8];
			localparam integer LOWEST = COLOUR == "r" ? 0 : COLOUR == "g" ? 8 : 16;

			wire [7:0] level = pixel[LOWEST +: 8];
			reg [BITS-1:0] coarse = 0;
			reg round_up = 1'b0;
			wire [BITS-1:0] rounded = coarse + {{BITS - 1{1'b0}}, round_up};

			always @(posedge clk) begin
				coarse <= level[7 -: BITS];
				round_up <= DITHER && level[1:0] > ~step && !(&level[7:2]);
				if (was_in_columns)
					codes[BITS*i +: BITS] <= (rounded & {BITS{show}}) ^
								 {BITS{NORMALLY_BLACK}};
				else
					codes[BITS*i +: BITS] <= 0;
			end
		end
	endgenerate

endmodule
