// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// Tells whether pclk runs. The osc side sends a level through ECHO_CLOCKS flip-flops on pclk,
// and sends the opposite level when it comes back. If that takes more than TIMEOUT periods of
// osc, pclk has stopped or is far too slow. Without osc, alive never rises.

module srcdrv_tcon_watchdog #(
	parameter integer ECHO_CLOCKS = 13,	// at least 2, to synchronise
	parameter integer TIMEOUT = 10
) (
	input wire osc,
	input wire pclk,
	output reg alive
);

	localparam integer BITS = $clog2(TIMEOUT + 1);

	reg sent = 1'b1;
	reg [BITS-1:0] waited = 0;
	wire echo, returned;

	srcdrv_tcon_delay #(.CLOCKS(ECHO_CLOCKS)) there (
		.clk(pclk), .reset(1'b0), .in(sent), .out(echo)
	);
	srcdrv_tcon_delay #(.CLOCKS(2)) back (
		.clk(osc), .reset(1'b0), .in(echo), .out(returned)
	);

	initial alive = 1'b0;

	always @(posedge osc)
		if (returned == sent) begin
			sent <= !sent;
			waited <= 0;
			alive <= 1'b1;
		end else if (waited == TIMEOUT[BITS-1:0]) begin
			alive <= 1'b0;
		end else begin
			waited <= waited + 1'b1;
		end

endmodule
