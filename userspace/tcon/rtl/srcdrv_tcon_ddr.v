// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// A double data rate output made of ordinary flip-flops. Both inputs are taken at the rising
// edge. The output shows the first until the falling edge, and then the second.
//
// With FOR_PADS an I/O cell does that instead, and this only holds both halves for it.

module srcdrv_tcon_ddr #(
	parameter integer WIDTH = 1,
	parameter [0:0] FOR_PADS = 0
) (
	input wire clk,
	input wire reset,
	input wire [WIDTH-1:0] first,
	input wire [WIDTH-1:0] second,
	output wire [WIDTH-1:0] out,
	output wire [WIDTH-1:0] out_second	// only with FOR_PADS
);

	wire [WIDTH-1:0] held_first;

	srcdrv_tcon_delay #(.WIDTH(2 * WIDTH)) halves (
		.clk(clk), .reset(reset), .in({second, first}), .out({out_second, held_first})
	);

	// Only one of the two changes at a time, so the output has no glitch.
	reg [WIDTH-1:0] at_rise = 0, at_fall = 0, difference = 0;

	always @(posedge clk or posedge reset)
		if (reset) begin
			at_rise <= 0;
			difference <= 0;
		end else begin
			at_rise <= first ^ at_fall;
			difference <= first ^ second;
		end

	always @(negedge clk or posedge reset)
		if (reset)
			at_fall <= 0;
		else
			at_fall <= at_fall ^ difference;

	assign out = FOR_PADS ? held_first : at_rise ^ at_fall;

endmodule
