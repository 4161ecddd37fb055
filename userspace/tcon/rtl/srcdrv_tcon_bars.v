// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// The test pattern: eight colour bars, the same as srcdrv's pattern:bars.

module srcdrv_tcon_bars #(
	parameter integer H_ACTIVE = 1024	// at least 8
) (
	input wire clk,
	input wire in_columns,			// high for each pixel of a line
	output wire [23:0] pixel		// in the same clock; red is lowest
);

	localparam integer BITS = $clog2(H_ACTIVE) + 1;
	localparam integer FIRST = 8 - H_ACTIVE;
	localparam integer STEP = 8;

	// At pixel n, bar is 8 * n / H_ACTIVE. excess is that division's remainder at pixel n + 1,
	// less H_ACTIVE, so its sign tells whether that pixel is still in this bar.
	reg [2:0] bar = 0;
	reg [BITS-1:0] excess = 0;
	wire same_bar = excess[BITS-1];

	always @(posedge clk)
		if (!in_columns) begin
			bar <= 0;
			excess <= FIRST[BITS-1:0];
		end else begin
			bar <= bar + {2'b00, !same_bar};
			excess <= excess + (same_bar ? STEP[BITS-1:0] : FIRST[BITS-1:0]);
		end

	// White, yellow, cyan, green, magenta, red, blue, black.
	assign pixel = {{8{!bar[0]}}, {8{!bar[2]}}, {8{!bar[1]}}};

endmodule
