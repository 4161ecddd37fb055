// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// Tells whether pclk runs. The osc side sends a level through ECHO_CLOCKS flip-flops on pclk,
// and sends the opposite level when it comes back. If that takes more than TIMEOUT periods of
// osc, pclk has stopped or is far too slow. Without osc, alive never rises.
//
// With RATE_BITS, a pclk that is too fast is not alive either: 2 ** (RATE_BITS - 1) of its
// periods must take at least RATE_LEAST of osc.

module srcdrv_tcon_watchdog #(
	parameter integer ECHO_CLOCKS = 13,	// at least 2, to synchronise
	parameter integer TIMEOUT = 10,
	parameter integer RATE_BITS = 0,
	parameter integer RATE_LEAST = 1
) (
	input wire osc,
	input wire pclk,
	output reg alive
);

	localparam integer BITS = $clog2(TIMEOUT + 1);

	reg sent = 1'b1;
	reg [BITS-1:0] waited = 0;
	wire echo, returned;
	(* srcdrv_free *) wire too_fast;

	srcdrv_tcon_delay #(.CLOCKS(ECHO_CLOCKS)) there (
		.clk(pclk), .reset(1'b0), .in(sent), .out(echo)
	);
	srcdrv_tcon_delay #(.CLOCKS(2)) back (
		.clk(osc), .reset(1'b0), .in(echo), .out(returned)
	);

	generate
		if (RATE_BITS == 0) begin : any_rate
			assign too_fast = 1'b0;
		end else begin : rate
			localparam integer LEFT_BITS = $clog2(RATE_LEAST + 1);
			localparam integer FIRST_LEFT = RATE_LEAST - 1;

			reg [RATE_BITS-1:0] clocks = 0;
			reg [2:0] seen = 0;
			reg [LEFT_BITS-1:0] left = 0;
			reg early = 1'b0;

			always @(posedge pclk)
				clocks <= clocks + 1'b1;

			always @(posedge osc) begin
				seen <= {seen[1:0], clocks[RATE_BITS-1]};
				if (seen[2] != seen[1]) begin
					left <= FIRST_LEFT[LEFT_BITS-1:0];
					early <= left != 0;
				end else if (left != 0) begin
					left <= left - 1'b1;
				end
			end

			assign too_fast = early;
		end
	endgenerate

	initial alive = 1'b0;

	always @(posedge osc)
		if (returned == sent) begin
			sent <= !sent;
			waited <= 0;
			alive <= !too_fast;
		end else if (waited == TIMEOUT[BITS-1:0]) begin
			alive <= 1'b0;
		end else begin
			waited <= waited + 1'b1;
		end

endmodule
