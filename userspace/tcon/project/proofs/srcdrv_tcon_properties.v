// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// What "make prove" proves. Each module watches only the controller's pins.

// From any state, and whatever the clocks do.
module srcdrv_tcon_low_outputs (input wire enable, any_high);

	always @*
		assert(enable || !any_high);

endmodule

// Whatever the clocks do: osc cannot rise RISES times without pclk, and leave the glass driven.
module srcdrv_tcon_watchdog_acts #(parameter integer RISES = 16) (
	input wire pclk, osc, enable, driven,
	output wire broken
);

	reg pclk_was = 1'b0, osc_was = 1'b0;
	reg [$clog2(RISES + 1)-1:0] rises = 0;

	always @($global_clock) begin
		{pclk_was, osc_was} <= {pclk, osc};
		rises <= pclk != pclk_was ? 0 : rises + (osc && !osc_was && rises != RISES);
	end

	assign broken = rises == RISES && pclk == pclk_was && enable && driven;

endmodule

// A pulse that begins while ready is high lasts from LEAST to MOST clocks, unless ready falls
// first. A MOST of 0 is no limit.
module srcdrv_tcon_width #(parameter integer LEAST = 1, MOST = 0) (
	input wire clk, ready, pulse,
	output wire broken
);

	localparam integer LIMIT = MOST > LEAST ? MOST : LEAST;

	reg may_begin = 1'b0;
	reg [$clog2(LIMIT + 1)-1:0] clocks = 0;	// 0 outside a pulse that counts

	always @(posedge clk) begin
		may_begin <= ready && !pulse;
		clocks <= ready && pulse && (may_begin || clocks != 0) ? clocks + (clocks != LIMIT) : 0;
	end

	assign broken = ready && clocks != 0 && (pulse ? clocks == MOST : clocks < LEAST);

endmodule
