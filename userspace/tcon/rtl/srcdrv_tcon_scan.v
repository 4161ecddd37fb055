// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// The position on the glass. It runs by itself and never jumps, so whatever the video does,
// every line and every frame is whole. It gets into step with the video only by waiting.
//
// h counts pixel clocks from the start pulse. v counts lines down:
//
//	v   V_TOTAL - 1 ... V_ACTIVE | V_ACTIVE - 1 ... 0 | 0 ... 0
//	            blanking         |   top row to last  | waiting, if need be
//
// Along the line it waits at the end of a line, for at most half a line at a time. Down the
// frame it adds blank lines. The glass holds one polarity meanwhile, so it adds only half of the
// lines that it needs, and as many again after the next frame, in the other polarity.
//
// After a reset it is dark: it runs FLUSH_FRAMES frames with no row open, and then waits for the
// video for at most PATIENCE lines.

module srcdrv_tcon_scan #(
	parameter integer H_TOTAL = 1344,
	parameter integer V_ACTIVE = 768,
	parameter integer V_TOTAL = 806,
	parameter integer FLUSH_FRAMES = 1,
	parameter integer PATIENCE = 1775	// at least V_TOTAL
) (
	input wire clk,
	input wire reset,

	input wire video_lost,
	input wire video_steady,
	input wire video_line_end,
	input wire video_line_middle,
	input wire [$clog2(V_TOTAL)-1:0] video_v,
	input wire video_last_line,

	output reg [$clog2(H_TOTAL)-1:0] h,
	output reg [$clog2(V_TOTAL)-1:0] v,
	output reg row,				// this line carries a row
	output reg row_next,			// the next one does; a clock late
	output reg waiting,			// this is an added line
	output reg dark,
	output reg locked,			// in step with the video
	output reg advanced,			// the last clock was neither dark nor a wait
	output reg [2:0] frames			// counts from 0 in the first frame that is not dark
);

	localparam integer H_BITS = $clog2(H_TOTAL);
	localparam integer V_BITS = $clog2(V_TOTAL);
	localparam integer ADDED_BITS = $clog2(PATIENCE + 1) + 1;
	localparam integer FLUSH_BITS = $clog2(FLUSH_FRAMES + 1);
	localparam integer H_BEFORE_END = H_TOTAL - 2;
	localparam integer V_TOP = V_TOTAL - 1;
	localparam integer LAST_FLUSH = FLUSH_FRAMES - 1;

	initial begin
		{h, row, row_next, waiting, locked, advanced, frames} = 0;
		v = V_TOP[V_BITS-1:0];
		dark = 1'b1;
	end

	// Along the line.
	reg at_end = 1'b0, stalled = 1'b0;
	reg aligned = 1'b0;			// the last line ended together with the video's
	wire stall = at_end && video_steady && !video_line_end && !(stalled && video_line_middle);
	wire line_end = at_end && !stall;

	always @(posedge clk or posedge reset)
		if (reset) begin
			{h, at_end, stalled, aligned, advanced} <= 0;
		end else begin
			if (!stall)
				h <= at_end ? {H_BITS{1'b0}} : h + 1'b1;
			at_end <= stall || h == H_BEFORE_END[H_BITS-1:0];
			stalled <= stall;
			aligned <= !video_lost && (line_end ? video_line_end : aligned);
			advanced <= !stall && !waiting && !dark;
		end

	// Whether to add a line. These settle within the first three clocks of a line.
	reg [ADDED_BITS-1:0] added = 0;		// lines so far; while repaying, lines to come
	reg [FLUSH_BITS-1:0] flushes = 0;
	reg repaying = 1'b0;
	reg last_line = 1'b0, behind = 1'b0, impatient = 1'b0, owes_one = 1'b0, owes_more = 1'b0;
	reg add_line = 1'b0;
	wire flushed = flushes == LAST_FLUSH[FLUSH_BITS-1:0];
	wire caught_up = aligned && video_last_line;

	always @(posedge clk) begin
		last_line <= v == 0;
		behind <= {{ADDED_BITS - V_BITS{1'b0}}, video_v} > added;
		impatient <= added == PATIENCE[ADDED_BITS-1:0];
		owes_one <= added[0];
		owes_more <= |added[ADDED_BITS-1:1];

		if (dark)
			add_line <= flushed && !caught_up && !impatient;
		else if (repaying)	// an odd number of lines has a shorter second half
			add_line <= owes_more || (owes_one && !caught_up);
		else
			add_line <= video_steady && aligned && behind;
	end

	// Down the frame.
	always @(posedge clk or posedge reset)
		if (reset) begin
			{row, row_next, waiting, locked, frames, added, flushes, repaying} <= 0;
			v <= V_TOP[V_BITS-1:0];
			dark <= 1'b1;
		end else begin
			row_next <= !dark && v != 0 && v <= V_ACTIVE[V_BITS-1:0];
			if (line_end) begin
				row <= row_next;
				waiting <= last_line && add_line;
				if (!last_line) begin
					v <= v - 1'b1;
				end else if (add_line) begin
					added <= added + {{ADDED_BITS - 1{repaying}}, 1'b1};
					locked <= 1'b0;
				end else begin
					v <= V_TOP[V_BITS-1:0];
					locked <= caught_up && video_line_end;
					repaying <= !dark && !repaying && (owes_one || owes_more);
					if (dark || repaying)
						added <= 0;
					if (!dark)
						frames <= frames + 1'b1;
					if (flushed)
						dark <= 1'b0;
					else
						flushes <= flushes + 1'b1;
				end
			end
			if (video_lost)
				locked <= 1'b0;
		end

endmodule
