// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// An ECP5's I/O cells. nextpnr moves a register with syn_useioff into its pin's cell.
// pads/ice40.v in srcdrv's source describes the modules.

module srcdrv_tcon_pad_clock #(parameter [0:0] DIRECT = 0) (input wire pin, output wire clk);

	assign clk = pin;

endmodule

// The output is the feedback, so OUT_SHIFT only sets the rate of the PLL's own oscillator.
module srcdrv_tcon_pad_pll #(
	parameter integer OSC_KHZ = 25000, DIVIDE_IN = 5, MULTIPLY = 104, OUT_SHIFT = 3
) (input wire osc, output wire clk);

	(* ICP_CURRENT = "12", LPF_RESISTOR = "8", MFG_ENABLE_FILTEROPAMP = "1", MFG_GMCREF_SEL = "2" *)
	EHXPLLL #(
		.CLKI_DIV(DIVIDE_IN), .CLKFB_DIV(MULTIPLY >> OUT_SHIFT), .CLKOP_DIV(1 << OUT_SHIFT),
		.CLKOP_CPHASE((1 << OUT_SHIFT) - 1), .CLKOP_ENABLE("ENABLED"), .FEEDBK_PATH("CLKOP")
	) pll (
		.CLKI(osc), .CLKFB(clk), .CLKOP(clk), .RST(1'b0), .STDBY(1'b0), .PHASESEL0(1'b0),
		.PHASESEL1(1'b0), .PHASEDIR(1'b1), .PHASESTEP(1'b1), .PHASELOADREG(1'b1),
		.PLLWAKESYNC(1'b0), .ENCLKOP(1'b0)
	);

endmodule

module srcdrv_tcon_pad_delay (input wire in, output wire out);

	(* keep *) LUT4 #(.INIT(2)) lut (.A(in), .B(1'b0), .C(1'b0), .D(1'b0), .Z(out));

endmodule

module srcdrv_tcon_pad_in #(parameter [0:0] FALLING = 0) (
	input wire clk, pin,
	output wire level
);

	(* keep, syn_useioff *)
	TRELLIS_FF #(.CLKMUX(FALLING ? "INV" : "CLK"), .CEMUX("1")) register (
		.CLK(clk), .LSR(1'b0), .DI(pin), .Q(level)
	);

endmodule

module srcdrv_tcon_pad_out #(parameter [0:0] FALLING = 0, DDR = 0) (
	input wire clk, clear, first, second,
	output wire pin
);

	generate
		if (DDR) begin : both_edges
			(* keep *) ODDRX1F register (.SCLK(clk), .RST(clear), .D0(first), .D1(second), .Q(pin));
		end else begin : one_edge
			(* keep, syn_useioff *)
			TRELLIS_FF #(.CLKMUX(FALLING ? "INV" : "CLK"), .CEMUX("1"), .SRMODE("ASYNC")) register (
				.CLK(clk), .LSR(clear), .DI(first), .Q(pin)
			);
		end
	endgenerate

endmodule
