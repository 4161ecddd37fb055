// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// An iCE40's I/O cells. Each family's file has the same modules:
//
//	pad_clock   a pin to a global clock net; DIRECT if the pin has a path of its own
//	pad_pll     osc times MULTIPLY, over DIVIDE_IN and 2 ** OUT_SHIFT
//	pad_delay   a clock that is about 2 ns later
//	pad_in      takes a pin at the rising edge, or with FALLING at the falling one
//	pad_out     takes first at the rising edge, or with FALLING at the falling one. With DDR
//	            it takes both at the rising edge, and shows second from the falling one.
//	            clear takes the pin low without a clock, and must last for two clocks.

module srcdrv_tcon_pad_clock #(parameter [0:0] DIRECT = 0) (input wire pin, output wire clk);

	generate
		if (DIRECT) begin : direct
			SB_GB_IO #(.PIN_TYPE(6'b000001)) io (.PACKAGE_PIN(pin), .GLOBAL_BUFFER_OUTPUT(clk));
		end else begin : routed
			wire level;

			SB_IO #(.PIN_TYPE(6'b000001)) io (.PACKAGE_PIN(pin), .D_IN_0(level));
			SB_GB buffer (.USER_SIGNAL_TO_GLOBAL_BUFFER(level), .GLOBAL_BUFFER_OUTPUT(clk));
		end
	endgenerate

endmodule

module srcdrv_tcon_pad_pll #(
	parameter integer OSC_KHZ = 12000, DIVIDE_IN = 1, MULTIPLY = 86, OUT_SHIFT = 4
) (input wire osc, output wire clk);

	localparam integer PHASE_MHZ = OSC_KHZ / DIVIDE_IN / 1000;

	SB_PLL40_CORE #(
		.FEEDBACK_PATH("SIMPLE"), .DIVR(DIVIDE_IN - 1), .DIVF(MULTIPLY - 1), .DIVQ(OUT_SHIFT),
		.FILTER_RANGE(PHASE_MHZ < 17 ? 1 : PHASE_MHZ < 26 ? 2 : PHASE_MHZ < 44 ? 3 :
			      PHASE_MHZ < 66 ? 4 : PHASE_MHZ < 101 ? 5 : 6)
	) pll (.REFERENCECLK(osc), .PLLOUTGLOBAL(clk), .RESETB(1'b1), .BYPASS(1'b0));

endmodule

module srcdrv_tcon_pad_delay (input wire in, output wire out);

	wire level;

	(* keep *) SB_LUT4 #(.LUT_INIT(2)) lut (.I0(in), .I1(1'b0), .I2(1'b0), .I3(1'b0), .O(level));
	SB_GB buffer (.USER_SIGNAL_TO_GLOBAL_BUFFER(level), .GLOBAL_BUFFER_OUTPUT(out));

endmodule

// The two pins of a tile share the clock's sense, so the falling edge comes from the DDR registers.
module srcdrv_tcon_pad_in #(parameter [0:0] FALLING = 0) (
	input wire clk, pin,
	output wire level
);

	wire at_rise, at_fall;

	(* keep *) SB_IO #(.PIN_TYPE(6'b000000)) io (
		.PACKAGE_PIN(pin), .INPUT_CLK(clk), .D_IN_0(at_rise), .D_IN_1(at_fall)
	);

	assign level = FALLING ? at_fall : at_rise;

endmodule

// These registers have no reset. Until the clock has emptied them, clear lets the pin float, and
// a resistor on the board must pull it down.
module srcdrv_tcon_pad_out #(parameter [0:0] FALLING = 0, DDR = 0) (
	input wire clk, clear, first, second,
	output wire pin
);

	reg [1:0] filled = 0;
	reg held = 1'b0;

	always @(posedge clk) begin
		filled <= clear ? filled << 1 : 2'b11;
		held <= second;
	end

	generate
		if (FALLING || DDR) begin : both_edges
			SB_IO #(.PIN_TYPE(6'b100001)) io (
				.PACKAGE_PIN(pin), .OUTPUT_CLK(clk), .OUTPUT_ENABLE(!(clear && filled[1])),
				.D_OUT_0(first), .D_OUT_1(DDR ? held : first)
			);
		end else begin : one_edge
			SB_IO #(.PIN_TYPE(6'b100101)) io (
				.PACKAGE_PIN(pin), .OUTPUT_CLK(clk), .OUTPUT_ENABLE(!(clear && filled[1])),
				.D_OUT_0(first)
			);
		end
	endgenerate

endmodule
