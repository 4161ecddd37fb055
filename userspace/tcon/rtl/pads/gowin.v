// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// A Gowin LittleBee's I/O cells. nextpnr moves a register next to a buffer into its pin's cell.
// pads/ice40.v in srcdrv's source describes the modules. There is no pad_delay, since nextpnr
// does not time a clock through this family's logic.

// Without the buffer, nextpnr finds no way from a header's clock pin to a global net.
module srcdrv_tcon_pad_clock #(parameter [0:0] DIRECT = 0) (input wire pin, output wire clk);

	wire level;

	IBUF io (.I(pin), .O(level));
	BUFG buffer (.I(level), .O(clk));

endmodule

// The output is the feedback, so OUT_SHIFT only sets the rate of the PLL's own oscillator.
module srcdrv_tcon_pad_pll #(
	parameter integer OSC_KHZ = 27000, DIVIDE_IN = 5, MULTIPLY = 96, OUT_SHIFT = 3,
	parameter OSC_MHZ = "27", DIE = "GW1N-9C"
) (input wire osc, output wire clk);

	rPLL #(
		.FCLKIN(OSC_MHZ), .DEVICE(DIE), .IDIV_SEL(DIVIDE_IN - 1),
		.FBDIV_SEL((MULTIPLY >> OUT_SHIFT) - 1), .ODIV_SEL(1 << OUT_SHIFT)
	) pll (
		.CLKIN(osc), .CLKOUT(clk), .CLKFB(1'b0), .RESET(1'b0), .RESET_P(1'b0), .FBDSEL(6'd0),
		.IDSEL(6'd0), .ODSEL(6'd0), .PSDA(4'd0), .DUTYDA(4'd0), .FDLY(4'd0)
	);

endmodule

module srcdrv_tcon_pad_in #(parameter [0:0] FALLING = 0) (
	input wire clk, pin,
	output wire level
);

	wire buffered;

	(* keep *) IBUF io (.I(pin), .O(buffered));

	generate
		if (FALLING) begin : at_fall
			(* keep *) DFFN register (.CLK(clk), .D(buffered), .Q(level));
		end else begin : at_rise
			(* keep *) DFF register (.CLK(clk), .D(buffered), .Q(level));
		end
	endgenerate

endmodule

// The DDR registers have no reset. Until the clock has emptied them, clear lets the pin float,
// and a resistor on the board must pull it down.
module srcdrv_tcon_pad_out #(parameter [0:0] FALLING = 0, DDR = 0) (
	input wire clk, clear, first, second,
	output wire pin
);

	wire level;

	generate
		if (DDR) begin : both_edges
			reg [5:0] filled = 0;

			always @(posedge clk)
				filled <= clear ? filled << 1 : 6'h3f;

			(* keep *) ODDR register (.CLK(clk), .TX(1'b0), .D0(first), .D1(second), .Q0(level));
			TBUF io (.I(level), .OEN(clear && filled[5]), .O(pin));
		end else if (FALLING) begin : at_fall
			(* keep *) DFFNC register (.CLK(clk), .CLEAR(clear), .D(first), .Q(level));
			OBUF io (.I(level), .O(pin));
		end else begin : at_rise
			(* keep *) DFFC register (.CLK(clk), .CLEAR(clear), .D(first), .Q(level));
			OBUF io (.I(level), .O(pin));
		end
	endgenerate

endmodule
