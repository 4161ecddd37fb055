// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// Follows the video by DE alone, and tells whether it has the mode's timing.
//
// Two counters predict DE for every clock. Whenever the prediction is wrong, they go back to the
// first pixel of a frame and expect that. A wrong guess soon fails again, at the latest in the
// vertical blanking, and the DE after that is the true first pixel.
//
// The counters run like the scan's (srcdrv_tcon_scan), and equal them when the two are in step.

module srcdrv_tcon_video #(
	parameter integer H_ACTIVE = 1024,
	parameter integer H_TOTAL = 1344,
	parameter integer V_ACTIVE = 768,
	parameter integer V_TOTAL = 806,
	parameter integer H_FIRST = 0,		// DE is high from the clock after this h
	parameter integer V_FIRST = 767		// v in the first line with DE
) (
	input wire clk,
	input wire active,			// DE
	output wire mismatch,			// DE is not as predicted in this clock
	output reg lost,			// the same, a clock later
	output reg steady,			// all rows of a frame were right, and all since
	output reg line_end,
	output reg line_middle,
	output reg [$clog2(V_TOTAL)-1:0] v,
	output reg last_line			// v is 0; a clock late
);

	localparam integer H_BITS = $clog2(H_TOTAL);
	localparam integer V_BITS = $clog2(V_TOTAL);
	localparam integer H_RESTART = H_FIRST + 1;
	localparam integer H_CLOSE = H_FIRST + H_ACTIVE;
	localparam integer H_BEFORE_END = H_TOTAL - 2;
	localparam integer H_BEFORE_MIDDLE = H_TOTAL / 2 - 2;
	localparam integer V_TOP = V_TOTAL - 1;
	localparam integer V_BEFORE_ROWS = (V_FIRST + 1) % V_TOTAL;
	localparam integer V_LAST_ROW = V_FIRST + 1 - V_ACTIVE;

	reg [H_BITS-1:0] h = H_RESTART[H_BITS-1:0];
	reg expected = 1'b1, in_rows = 1'b1;
	reg before_rows = 1'b0, last_row = 1'b0;

	initial begin
		{lost, steady, line_end, line_middle, last_line} = 5'b10000;
		v = V_FIRST[V_BITS-1:0];
	end

	assign mismatch = active != expected;

	always @(posedge clk) begin
		lost <= mismatch;
		line_middle <= h == H_BEFORE_MIDDLE[H_BITS-1:0];
		last_line <= v == 0;
		before_rows <= v == V_BEFORE_ROWS[V_BITS-1:0];
		last_row <= v == V_LAST_ROW[V_BITS-1:0];

		if (mismatch) begin
			h <= H_RESTART[H_BITS-1:0];
			v <= V_FIRST[V_BITS-1:0];
			{expected, in_rows, line_end, steady} <= 4'b1100;
		end else begin
			h <= line_end ? {H_BITS{1'b0}} : h + 1'b1;
			line_end <= h == H_BEFORE_END[H_BITS-1:0];
			if (h == H_FIRST[H_BITS-1:0])
				expected <= in_rows;
			else if (h == H_CLOSE[H_BITS-1:0])
				expected <= 1'b0;
			if (line_end) begin
				v <= last_line ? V_TOP[V_BITS-1:0] : v - 1'b1;
				in_rows <= before_rows || (in_rows && !last_row);
				steady <= steady || last_row;
			end
		end
	end

endmodule
