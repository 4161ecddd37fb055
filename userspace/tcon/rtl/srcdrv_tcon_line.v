// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// The source bus's timing within a line: its clocks, the start pulse and the latch pulse, each a
// clock after h.
//
// The latch pulse comes in every line, with data or without. Some chips need that, and it gives
// others the first pulse that they need after power-up.

module srcdrv_tcon_line #(
	parameter integer H_TOTAL = 1344,
	parameter integer DIVIDER = 2,		// pixel clocks in a bus clock: 1, 2 or 4
	parameter integer LATCH_CLOCK = 514,
	parameter integer LATCH_CLOCKS = 7
) (
	input wire clk,
	input wire reset,
	input wire [$clog2(H_TOTAL)-1:0] h,
	input wire row,
	input wire latch_wanted,
	output wire tick,			// a bus clock begins
	output wire starting,
	output wire latching
);

	localparam integer H_BITS = $clog2(H_TOTAL);
	localparam integer PHASE_MASK = DIVIDER - 1;
	// Pixel clocks that make no whole bus clock lengthen the line's last one.
	localparam [0:0] HAS_REST = H_TOTAL % DIVIDER != 0;
	localparam integer H_REST = H_TOTAL - H_TOTAL % DIVIDER;

	wire in_rest = HAS_REST && h == H_REST[H_BITS-1:0];

	srcdrv_tcon_delay clock_pulse (
		.clk(clk), .reset(reset), .in((h & PHASE_MASK[H_BITS-1:0]) == 0 && !in_rest),
		.out(tick)
	);
	srcdrv_tcon_window #(.H_BITS(H_BITS), .FROM(0), .TO(DIVIDER)) start_pulse (
		.clk(clk), .reset(reset), .h(h), .wanted(row), .open(starting)
	);

	// The scan may wait at a line's last clock. A pulse that includes that clock must not wait
	// with it, so it gets its last clock from a register.
	localparam integer H_LATCH_END = DIVIDER * (LATCH_CLOCK + LATCH_CLOCKS);
	localparam [0:0] ENDS_LINE = H_LATCH_END == H_TOTAL;
	localparam integer H_LAST = H_TOTAL - 1;

	wire in_pulse;
	reg was_at_end = 1'b0, in_last_clock = 1'b0;

	srcdrv_tcon_window #(
		.H_BITS(H_BITS), .FROM(DIVIDER * LATCH_CLOCK), .TO(ENDS_LINE ? H_LAST : H_LATCH_END)
	) latch_pulse (
		.clk(clk), .reset(reset), .h(h), .open(in_pulse),
		.wanted(latch_wanted && DIVIDER * LATCH_CLOCK != H_LAST)
	);

	always @(posedge clk or posedge reset)
		if (reset) begin
			{was_at_end, in_last_clock} <= 2'b00;
		end else begin
			was_at_end <= h == H_LAST[H_BITS-1:0];
			in_last_clock <= h == H_LAST[H_BITS-1:0] && !was_at_end && latch_wanted;
		end

	assign latching = in_pulse || (ENDS_LINE && in_last_clock);

endmodule
