// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// Sends a line of text over and over on a serial port, with eight data bits and no parity.
// It runs on osc, so it also tells of a pixel clock that is missing.
//
// In TEXT, a byte from 1 to 5 stands for that figure of srcdrv_tcon_meter, or for a question
// mark if the video has none. A byte of 6 stands for the level of enable.

module srcdrv_tcon_report #(
	parameter integer LENGTH = 3,
	parameter [8*LENGTH-1:0] TEXT = "\005\015\n",
	parameter integer LINE_BITS = 12,
	// In periods of osc: a bit, a millisecond, and the wait for a figure of the video.
	parameter integer BIT_CLOCKS = 104,
	parameter integer MS_CLOCKS = 12000,
	parameter integer WAIT_CLOCKS = 800000	// at least MS_CLOCKS
) (
	input wire osc,
	input wire pclk,
	input wire de,
	input wire enable,
	output wire serial
);

	localparam integer TIMER_BITS = $clog2(WAIT_CLOCKS) + 1;
	localparam integer AT_BITS = $clog2(LENGTH);
	localparam integer FIRST_AT = LENGTH - 1;
	// The timer is due when it has gone below 0.
	localparam integer BIT_LOAD = BIT_CLOCKS - 2;
	localparam integer MS_LOAD = MS_CLOCKS - 2;
	localparam integer WAIT_LOAD = WAIT_CLOCKS - 2;
	localparam [3:0] RELEASE = 8, OPEN = 7, CLOSE = 6;	// 5 to 0 are the digits

	reg [TIMER_BITS-1:0] timer = 0;
	reg [AT_BITS-1:0] at = FIRST_AT[AT_BITS-1:0];
	reg [7:0] code = 0;
	reg [9:0] bits = 1;			// the stop bit is the highest that is set
	reg [3:0] step = RELEASE, digit = 0;
	reg clear = 1'b1, open = 1'b0, begun = 1'b0, enabled = 1'b0;
	wire [23:0] digits;
	wire whole;
	wire due = timer[TIMER_BITS-1];
	wire is_figure = code < 6;

	srcdrv_tcon_meter #(.LINE_BITS(LINE_BITS)) meter (
		.clk(pclk), .de(de), .clear(clear), .open(open), .figure(code[2:0]), .digits(digits),
		.whole(whole)
	);

	always @(posedge osc) begin
		code <= TEXT[8*at +: 8];
		digit <= step < CLOSE ? digits[4*step[2:0] +: 4] : 4'd0;
		enabled <= enable;
		timer <= due ? BIT_LOAD[TIMER_BITS-1:0] : timer - 1'b1;

		if (due && |bits[9:1]) begin
			bits <= bits >> 1;
		end else if (due && (!is_figure || step == 0)) begin
			if (is_figure)
				bits <= {1'b1, whole ? {4'h3, digit} : "?", 1'b0};
			else
				bits <= {1'b1, code == 6 ? {7'h18, enabled} : code, 1'b0};
			at <= at == 0 ? FIRST_AT[AT_BITS-1:0] : at - 1'b1;
			{step, clear, begun} <= {RELEASE, 2'b10};
		end else if (due) begin
			step <= step - 1'b1;
			clear <= 1'b0;
			open <= step == OPEN;
			if (step == OPEN)
				timer <= code == 5 ? MS_LOAD[TIMER_BITS-1:0] : WAIT_LOAD[TIMER_BITS-1:0];
			if (step < CLOSE && whole && (begun || digit != 0)) begin
				bits <= {1'b1, 4'h3, digit, 1'b0};
				begun <= 1'b1;
			end
		end
	end

	assign serial = bits[0];

endmodule
