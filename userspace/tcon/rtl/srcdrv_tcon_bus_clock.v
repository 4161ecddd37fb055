// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// The bus clock. A word goes out a clock after its tick, and the bus clock is:
//
//	word     X first half  | second half X
//	CMOS     \_____________/~~~~~~~~~~~~~\    taken at the rising edge
//	RSDS     ~~~~~~~\_____________/~~~~~~~    taken at both edges
//	RSDS     /~~~~~~~~~~~~~\_____________/    the same, with DIVIDER 1
//
// With DIVIDER 1 there is no edge of clk in the middle of an RSDS bit. That bit is then taken at
// its very end: the bus clock is clk through one gate, and the data follows a flip-flop later.
// With a larger DIVIDER the bus clock rests, high, until the next tick.

module srcdrv_tcon_bus_clock #(
	parameter integer DIVIDER = 2,		// 1, 2 or 4
	parameter [0:0] RSDS = 0,
	parameter [0:0] INVERTED = 0,
	parameter [0:0] FOR_PADS = 0
) (
	input wire clk,
	input wire reset,
	input wire [DIVIDER-1:0] phase,		// the tick, and its delayed copies
	output wire out,
	output wire out_second			// with FOR_PADS, see srcdrv_tcon_ddr
);

	generate
		if (DIVIDER == 1) begin : gated
			localparam [0:0] WHILE_HIGH = RSDS != INVERTED;

			reg running = 1'b0;

			// The gate opens while the clock that goes through it is low.
			if (WHILE_HIGH && !FOR_PADS) begin : at_fall
				always @(negedge clk or posedge reset)
					if (reset)
						running <= 1'b0;
					else
						running <= phase[0];
			end else begin : at_rise
				always @(posedge clk or posedge reset)
					if (reset)
						running <= 1'b0;
					else
						running <= phase[0];
			end

			assign out = running && (FOR_PADS ? WHILE_HIGH : clk == WHILE_HIGH);
			assign out_second = running && !WHILE_HIGH;
		end else if (RSDS) begin : centred
			srcdrv_tcon_ddr #(.FOR_PADS(FOR_PADS)) halves (
				.clk(clk), .reset(reset), .first(phase[1] == INVERTED),
				.second(phase[0] == INVERTED), .out(out), .out_second(out_second)
			);
		end else begin : divided
			wire unused = &phase;

			srcdrv_tcon_delay register (
				.clk(clk), .reset(reset), .in(|phase[DIVIDER/2-1:0] == INVERTED),
				.out(out)
			);
			assign out_second = out;
		end
	endgenerate

endmodule
