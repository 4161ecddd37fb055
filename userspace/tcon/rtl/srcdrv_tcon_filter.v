// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// Keeps a spike on enable from resetting the controller. The output rises with the input, and
// falls once either clock has seen the input low for long enough: two periods of osc, or
// PCLK_CLOCKS of pclk. So it still falls if one of the two clocks has stopped.

module srcdrv_tcon_filter #(
	parameter integer PCLK_CLOCKS = 4	// at least 2
) (
	input wire pclk,
	input wire osc,
	/* verilator lint_off SYNCASYNCNET */
	input wire in,
	/* verilator lint_on SYNCASYNCNET */
	output wire out
);

	reg was_ever_high = 1'b0;
	reg [2:0] low_at_osc = 0;
	reg [PCLK_CLOCKS-1:0] low_at_pclk = 0;

	always @(posedge osc)
		was_ever_high <= was_ever_high || in;

	always @(posedge osc or posedge in)
		if (in)
			low_at_osc <= 0;
		else
			low_at_osc <= {low_at_osc[1:0], 1'b1};

	always @(posedge pclk or posedge in)
		if (in)
			low_at_pclk <= 0;
		else
			low_at_pclk <= {low_at_pclk[PCLK_CLOCKS-2:0], 1'b1};

	assign out = in || (was_ever_high && !low_at_osc[2] && !low_at_pclk[PCLK_CLOCKS-1]);

endmodule
