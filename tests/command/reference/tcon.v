// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// A timing controller for a cascade of S6C0668 source drivers: DPI in, source bus out.
// Shifts right, dot inversion, normally-white glass, RGB stripes.
//
// The bus takes two pixels in each clock, so CLK2 is half the pixel clock. Every other
// pin changes when CLK2 falls, which leaves a whole pixel clock of setup and of hold.
// The line's total must be even, and its blanking at least 2 * LATCH_CLOCKS + 8 pixels.
//
// The tests of check seed bugs into it. It is not for real glass: it has no gate pins, and stops
// alternating the polarity when the video stops.

`timescale 1ns / 1ps
`default_nettype none

module tcon #(
	// PWCLK1 is 0.2 to 2 us: 8 clocks serve a CLK2 of 4 to 40 MHz.
	parameter LATCH_CLOCKS = 8
) (
	input wire pclk,
	input wire reset,
	input wire enable,		// from the bridge
	input wire vsync,		// ignored, since hosts differ in its polarity
	input wire de,
	input wire [7:0] red, green, blue,

	output reg CLK2,		// shift clock
	output reg DIO1,		// start pulse, to the first chip
	output reg CLK1,		// latch
	output reg POL,			// high makes the odd outputs positive
	output wire DATPOL,		// data inversion
	output reg [5:0] D0, D1, D2, D3, D4, D5
);

	assign DATPOL = 1'b0;

	// Chips without power must see low pins, so this resets the pins even without a clock.
	wire off = reset || !enable;

	initial {CLK2, DIO1, CLK1, POL, D5, D4, D3, D2, D1, D0} = 0;

	// A line begins a frame if it comes at least twice as late as the line before it did.
	localparam [19:0] LONG_AGO = 20'hfffff;
	reg [19:0] age = LONG_AGO, period = 0;
	reg de_before = 0, first_line = 0;

	always @(posedge pclk) begin
		de_before <= de;
		if (de && !de_before) begin
			first_line <= age == LONG_AGO || age / 2 >= period;
			period <= age;
			age <= 1;
		end else if (age != LONG_AGO) begin
			age <= age + 1'b1;
		end
	end

	// A chip takes the top six bits; the leftmost stripe goes on the lowest lane.
	wire [17:0] pixel = {blue[7:2], green[7:2], red[7:2]};

	// Gather pixels in pairs. A pair stays for two pixel clocks, so CLK2 may have either phase.
	reg [17:0] left;
	reg [35:0] pair;
	reg have_left = 0, pair_new = 0, pair_old = 0;
	wire pair_valid = pair_new || pair_old;

	always @(posedge pclk) begin
		if (have_left)
			pair <= {pixel, left};
		else
			left <= pixel;
		{pair_old, pair_new, have_left} <= {pair_new, have_left, de && !have_left};
	end

	// The bus. The start pulse is sampled one clock before the first data.
	reg [35:0] next_data;
	reg next_valid = 0, sending = 0, frame_odd = 0;
	reg [7:0] latch_left = 0;

	always @(posedge pclk or posedge off) begin
		if (off) begin
			{CLK2, DIO1, CLK1, POL} <= 0;
			{D5, D4, D3, D2, D1, D0} <= 0;
			{next_valid, sending, latch_left, frame_odd} <= 0;
		end else if (!CLK2) begin
			CLK2 <= 1'b1;
		end else begin
			CLK2 <= 1'b0;
			next_data <= pair;
			next_valid <= pair_valid;
			sending <= next_valid;
			DIO1 <= pair_valid && !next_valid;
			{D5, D4, D3, D2, D1, D0} <= next_valid ? next_data : 36'd0;

			// tLDT: the latch rises a clock and a half after the last data is taken.
			if (sending && !next_valid)
				latch_left <= LATCH_CLOCKS;
			else if (latch_left != 0)
				latch_left <= latch_left - 1'b1;
			CLK1 <= latch_left != 0;

			// The polarity changes with the start pulse, far from the latch. Each
			// frame begins with the opposite of the one before.
			if (pair_valid && !next_valid) begin
				POL <= first_line ? !frame_odd : !POL;
				frame_odd <= frame_odd ^ first_line;
			end
		end
	end

endmodule

`default_nettype wire
