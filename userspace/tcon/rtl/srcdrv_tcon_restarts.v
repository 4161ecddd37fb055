// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// Chooses the polarity with which the scan begins after each dark spell.
//
// The cells keep the last frame while it is dark, so a fault that keeps coming back could always
// leave them in the same polarity. Taking turns would not do either, since a fault can take turns
// too. So swapped is the parity of the count of starts: 0 1 1 0 1 0 0 1 and so on. Faults that
// repeat every N starts then meet both polarities equally often, unless N is a multiple of 32.

module srcdrv_tcon_restarts (
	input wire clk,
	input wire dark,
	output reg swapped		// changes only in the clock after dark has fallen
);

	// No reset may clear this memory.
	reg [4:0] starts = 0;
	reg was_dark = 1'b1;
	wire next_swapped = ^starts;

	initial swapped = 1'b1;

	always @(posedge clk) begin
		was_dark <= dark;
		if (was_dark && !dark) begin
			starts <= starts + 1'b1;
			swapped <= next_swapped;
		end
	end

endmodule
