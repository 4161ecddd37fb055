// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// One bank's pins: data inversion, the RSDS pairs and the output registers. The outputs come two
// clocks after the inputs, or five with automatic inversion, and are low during a reset.

module srcdrv_tcon_bus #(
	parameter integer BITS = 6,
	parameter integer LANES = 6,
	parameter integer PORTS = 1,
	parameter [0:0] RSDS = 0,		// with DIVIDER 1 or 2
	parameter [0:0] CLOCK_FALLING = 0,
	parameter integer DIVIDER = 2,
	parameter [0:0] INVERT_ALWAYS = 0,
	parameter [0:0] INVERT_AUTO = 0,
	parameter [0:0] FOR_PADS = 0
) (
	input wire clk,
	input wire reset,
	input wire tick,			// take a word
	input wire [LANES*BITS-1:0] word,
	input wire [2:0] controls_in,

	output wire [2:0] controls,		// start, latch and polarity, in step with the data
	output wire [PORTS-1:0] inverted,
	output wire clock_p, clock_n,		// the _n wires are for RSDS
	output wire [LANES*BITS/(RSDS ? 2 : 1)-1:0] data_p, data_n,

	// With FOR_PADS those four are for the first half of clk, and these for the second.
	output wire second_clock_p, second_clock_n,
	output wire [LANES*BITS/(RSDS ? 2 : 1)-1:0] second_data_p, second_data_n
);

	localparam integer WIRES = RSDS ? BITS / 2 : BITS;	// in a lane
	localparam integer WIDTH = LANES * WIRES;
	localparam integer PORT_WIDTH = WIDTH / PORTS;
	localparam integer CHOICE_CLOCKS = INVERT_AUTO ? 3 : 0;

	// The wires in each half of a bus clock. RSDS pair j carries bit 2j, and then bit 2j + 1.
	wire [WIDTH-1:0] new_first, new_second, first, second, flip;
	reg [WIDTH-1:0] held_first = 0, held_second = 0;
	wire [PORTS-1:0] levels;
	wire [DIVIDER-1:0] phase;

	always @(posedge clk)
		if (tick) begin
			held_first <= new_first;
			held_second <= new_second;
		end

	srcdrv_tcon_delay #(.WIDTH(2 * WIDTH), .CLOCKS(CHOICE_CLOCKS)) word_delay (
		.clk(clk), .reset(1'b0), .in({held_second, held_first}), .out({second, first})
	);
	srcdrv_tcon_delay #(.CLOCKS(CHOICE_CLOCKS + 1)) tick_delay (
		.clk(clk), .reset(reset), .in(tick), .out(phase[0])
	);
	srcdrv_tcon_delay #(.WIDTH(3), .CLOCKS(CHOICE_CLOCKS + 2)) control_pins (
		.clk(clk), .reset(reset), .in(controls_in), .out(controls)
	);
	srcdrv_tcon_delay #(.WIDTH(PORTS)) invert_pins (
		.clk(clk), .reset(reset), .in(levels), .out(inverted)
	);
	srcdrv_tcon_bus_clock #(
		.DIVIDER(DIVIDER), .RSDS(RSDS), .INVERTED(CLOCK_FALLING), .FOR_PADS(FOR_PADS)
	) clock_pin (
		.clk(clk), .reset(reset), .phase(phase), .out(clock_p), .out_second(second_clock_p)
	);

	genvar i;
	generate
		for (i = 0; i < WIDTH; i = i + 1) begin : pair
			assign new_first[i] = word[RSDS ? 2 * i : i];
			assign new_second[i] = word[RSDS ? 2 * i + 1 : i];
		end

		for (i = 1; i < DIVIDER; i = i + 1) begin : later
			srcdrv_tcon_delay copy (
				.clk(clk), .reset(reset), .in(phase[i-1]), .out(phase[i])
			);
		end

		for (i = 0; i < PORTS; i = i + 1) begin : port
			if (INVERT_AUTO) begin : chosen
				wire [PORT_WIDTH-1:0] changes = new_first[PORT_WIDTH*i +: PORT_WIDTH] ^
								held_second[PORT_WIDTH*i +: PORT_WIDTH];

				srcdrv_tcon_invert #(.LANES(LANES / PORTS), .WIRES(WIRES)) choice (
					.clk(clk), .changes(changes & {PORT_WIDTH{tick}}),
					.level(levels[i])
				);
			end else begin : fixed
				assign levels[i] = INVERT_ALWAYS;
			end
			assign flip[PORT_WIDTH*i +: PORT_WIDTH] = {PORT_WIDTH{levels[i]}};
		end

		if (!RSDS) begin : single_ended
			wire unused = &second;

			srcdrv_tcon_delay #(.WIDTH(WIDTH)) data_pins (
				.clk(clk), .reset(reset), .in(first ^ flip), .out(data_p)
			);
			assign {clock_n, data_n, second_clock_n, second_data_n} = 0;
			assign second_data_p = data_p;
		end else begin : rsds
			wire [2*WIDTH-1:0] early = {~(first ^ flip), first ^ flip};
			wire [2*WIDTH-1:0] late = {~(second ^ flip), second ^ flip};

			srcdrv_tcon_bus_clock #(
				.DIVIDER(DIVIDER), .RSDS(RSDS), .INVERTED(!CLOCK_FALLING), .FOR_PADS(FOR_PADS)
			) clock_n_pin (
				.clk(clk), .reset(reset), .phase(phase), .out(clock_n),
				.out_second(second_clock_n)
			);
			if (DIVIDER == 1) begin : full_rate
				srcdrv_tcon_ddr #(.WIDTH(2 * WIDTH), .FOR_PADS(FOR_PADS)) data_pins (
					.clk(clk), .reset(reset), .first(early), .second(late),
					.out({data_n, data_p}), .out_second({second_data_n, second_data_p})
				);
			end else begin : half_rate
				srcdrv_tcon_delay #(.WIDTH(2 * WIDTH)) data_pins (
					.clk(clk), .reset(reset), .in(phase[0] ? early : late),
					.out({data_n, data_p})
				);
				assign {second_data_n, second_data_p} = {data_n, data_p};
			end
		end
	endgenerate

endmodule
