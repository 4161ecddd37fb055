// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// Measures one figure of whatever video comes, in decimal. The inputs but DE come from another
// clock: clear falls, open rises and later falls, and then the outputs stand still.
//
// Lines without DE are counted by a counter that goes on at the shortest line period so far.
// A frame begins with the first DE after such a line.

module srcdrv_tcon_meter #(
	parameter integer LINE_BITS = 12	// longer lines cannot be measured
) (
	input wire clk,
	input wire de,
	input wire clear,
	input wire open,
	// 1: clocks of DE, 2: clocks in a line, 3: lines with DE, 4: lines, 5: clocks while open
	input wire [2:0] figure,
	output reg [23:0] digits,
	output wire whole			// the measurement came to its end
);

	reg [2:0] de_before = 0;
	reg [1:0] opened = 0;
	reg rising = 1'b0, rise = 1'b0, fall = 1'b0;

	always @(posedge clk) begin
		de_before <= {de_before[1:0], de};
		rising <= de_before[1:0] == 2'b01;	// a clock before rise
		rise <= rising;
		fall <= de_before[2:1] == 2'b10;
	end

	reg [LINE_BITS-1:0] since = 0, period = 0;
	reg lap = 1'b0, missed = 1'b1, learned = 1'b0, started = 1'b0, done = 1'b0;
	reg frame = 1'b0, line = 1'b0, rose = 1'b0, fell = 1'b0;
	reg [5:0] carry = 0;
	wire ends = figure == 1 ? fell : figure == 2 ? rose : frame;
	wire counts = figure == 3 ? rose : figure != 4 || line;
	integer i;

	initial digits = 0;

	always @(posedge clk) begin
		since <= rise || lap ? {LINE_BITS{1'b0}} : since + 1'b1;
		lap <= learned && since == period && !rise;
		if (rising && !missed)
			period <= since;
		{frame, line, rose, fell} <= {rise && missed && learned, rise || lap, rise, fall};
	end

	always @(posedge clk or posedge clear)
		if (clear) begin
			{opened, learned, started, done, carry, digits} <= 0;
			missed <= 1'b1;
		end else begin
			opened <= {opened[0], open};
			missed <= !opened[1] || (!rise && (missed || lap || &since));
			learned <= learned || (rising && !missed);
			started <= started || (frame && opened[1]);
			done <= done || (started && ends && opened[1]);
			carry[0] <= opened[1] && (figure == 5 || (started && !done && counts));
			for (i = 0; i < 6; i = i + 1)
				if (carry[i])
					digits[4*i +: 4] <= digits[4*i +: 4] == 9 ? 4'd0 : digits[4*i +: 4] + 1'b1;
			for (i = 1; i < 6; i = i + 1)
				carry[i] <= carry[i-1] && digits[4*(i-1) +: 4] == 9;
		end

	assign whole = done || figure == 5;

endmodule
