// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// Holds a line back, for a bus that does not take the words in the video's order: with two banks,
// which take every other chip's words, or with chips that fill from the right edge.
//
// Words arrive from the glass's left edge, spare outputs included, in the line before their row's.
// The word that belongs to h comes out five clocks after h.

module srcdrv_tcon_reorder #(
	parameter integer H_BITS = 11,
	parameter integer WIDTH = 36,
	parameter integer WORD_PIXELS = 2,	// 1 or 2
	parameter integer CHIP_WORDS = 64,
	parameter integer CHIPS = 8,
	parameter integer BANKS = 1,
	parameter integer LEFT_BANK = 0,	// the bank of the chip at the left edge
	parameter [0:0] BACKWARDS = 1,
	parameter integer H_FILL = 2,		// the first word is in WORD_PIXELS + 2 clocks later
	parameter integer H_DRAIN = 2		// the first clock of data on the bus
) (
	input wire clk,
	input wire reset,
	input wire [H_BITS-1:0] h,
	input wire odd_line,
	input wire row,
	input wire row_next,
	input wire tick,			// a bus clock began at the last h
	input wire [WIDTH-1:0] in,
	output wire [BANKS*WIDTH-1:0] out
);

	localparam integer WORD_BITS = $clog2(CHIP_WORDS + 1);
	localparam integer LAST_WORD = CHIP_WORDS - 1;

	wire fill_window, filling, fill_half, word_due, drain_half, read;

	srcdrv_tcon_window #(
		.H_BITS(H_BITS), .FROM(H_FILL), .TO(H_FILL + CHIPS * CHIP_WORDS * WORD_PIXELS)
	) fill (
		.clk(clk), .reset(reset), .h(h), .wanted(row_next), .open(fill_window)
	);
	srcdrv_tcon_delay #(.CLOCKS(WORD_PIXELS + 1)) fill_delay (
		.clk(clk), .reset(reset), .in(fill_window), .out(filling)
	);
	srcdrv_tcon_delay #(.WIDTH(2), .CLOCKS(WORD_PIXELS + 2)) write_delay (
		.clk(clk), .reset(reset), .in({!odd_line, WORD_PIXELS == 1 || h[0] == H_FILL[0]}),
		.out({fill_half, word_due})
	);
	srcdrv_tcon_delay #(.CLOCKS(3)) half_delay (
		.clk(clk), .reset(reset), .in(odd_line), .out(drain_half)
	);
	srcdrv_tcon_delay #(.CLOCKS(2)) read_delay (
		.clk(clk), .reset(reset), .in(tick), .out(read)
	);

	// Deals the words out, a chip's worth to each bank in turn.
	reg [WORD_BITS-1:0] chip_word = 0;
	reg turn = 1'b0;

	always @(posedge clk)
		if (!filling) begin
			chip_word <= 0;
			turn <= LEFT_BANK[0];
		end else if (word_due && chip_word == LAST_WORD[WORD_BITS-1:0]) begin
			chip_word <= 0;
			turn <= !turn;
		end else if (word_due) begin
			chip_word <= chip_word + 1'b1;
		end

	genvar i;
	generate
		for (i = 0; i < BANKS; i = i + 1) begin : bank
			localparam integer WORDS = (CHIPS + BANKS - 1 - i) / BANKS * CHIP_WORDS;
			localparam [0:0] TURN = i == 1;

			wire drain_window, draining;

			srcdrv_tcon_window #(
				.H_BITS(H_BITS), .FROM(H_DRAIN),
				.TO(H_DRAIN + WORDS * WORD_PIXELS * BANKS)
			) drain (
				.clk(clk), .reset(reset), .h(h), .wanted(row), .open(drain_window)
			);
			srcdrv_tcon_delay #(.CLOCKS(2)) drain_delay (
				.clk(clk), .reset(reset), .in(drain_window), .out(draining)
			);
			srcdrv_tcon_line_buffer #(
				.WIDTH(WIDTH), .WORDS(WORDS), .BACKWARDS(BACKWARDS)
			) buffer (
				.clk(clk),
				.filling(filling), .fill_half(fill_half), .in(in),
				.write(filling && word_due && (BANKS == 1 || turn == TURN)),
				.draining(draining), .drain_half(drain_half), .read(read),
				.out(out[WIDTH*i +: WIDTH])
			);
		end
	endgenerate

endmodule
