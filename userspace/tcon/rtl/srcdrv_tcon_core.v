// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// The timing controller. Everything but the watchdog runs on pclk.
//
//	de ----> video ---> scan --+--> line, polarity ------------------+
//	           |               +--> gates ---> gate pins             |
//	        blackout                                                 v
//	           v                                                    bus ---> source bus
//	pixel -> codes ---> gather ---> (reorder, with line buffers) ----^
//
// The scan's position h is the common time. Each path from it takes a fixed number of clocks, and
// the quicker paths are delayed so that all meet at the pins.
//
// The proof of the pulses' widths lets each wire with srcdrv_free take any value in any clock.

module srcdrv_tcon_core #(
	// The mode.
	parameter integer H_ACTIVE = 1024,
	parameter integer H_TOTAL = 1344,
	parameter integer V_ACTIVE = 768,
	parameter integer V_TOTAL = 806,

	// The source driver.
	parameter integer BITS = 6,
	parameter integer LANES = 6,
	parameter integer PORTS = 1,
	parameter [0:0] RSDS = 0,
	parameter [0:0] ODD_POSITIVE = 1,
	parameter [0:0] CLOCK_FALLING = 0,
	parameter [0:0] START_LOW = 0,
	parameter [0:0] LATCH_LOW = 0,

	// The panel.
	parameter integer OUTPUTS = 384,
	parameter integer CHIPS = 8,
	parameter integer BANKS = 1,
	parameter integer OFFSET = 0,
	parameter [0:0] MIRROR = 0,
	parameter [0:0] SHIFT_LEFT = 0,
	parameter [23:0] STRIPES = "rgb",
	parameter [0:0] NORMALLY_BLACK = 0,
	parameter [0:0] DITHER = 0,
	parameter [0:0] INVERT_ALWAYS = 0,
	parameter [0:0] INVERT_AUTO = 0,

	// The inversion mode for each value of choice, the first lowest: see srcdrv_tcon_polarity.
	parameter integer CHOICE_BITS = 1,
	parameter [10*(1<<CHOICE_BITS)-1:0] INVERSIONS = {4{5'd1}},
	parameter [0:0] HAS_BARS = 0,

	// A line, in bus clocks from the start pulse. A gate pin may fall in the next line.
	parameter integer START_DELAY = 1,
	parameter integer POLARITY_CLOCK = 0,
	parameter integer LATCH_CLOCK = 514,
	parameter integer LATCH_CLOCKS = 7,
	parameter integer GATE_START_RISE = 0,
	parameter integer GATE_START_FALL = 5,
	parameter integer GATE_OFF_RISE = 1,
	parameter integer GATE_OFF_FALL = 3,
	parameter integer GATE_CLOCK_RISE = 2,
	parameter integer GATE_CLOCK_FALL = 4,
	parameter integer GATE_OFFSET = 0,	// lines from gate-start's rise to the top row's
	parameter [0:0] GATE_CLOCK_EARLY = 0,	// a row is selected in the line before its own
	parameter [0:0] GATE_CLOCK_FALLING = 0,
	parameter [0:0] GATE_START_LOW = 0,
	parameter [0:0] GATE_OFF_LOW = 0,

	// The source bus goes to an FPGA's I/O cells, which make the clock and the double data rate.
	parameter [0:0] FOR_PADS = 0,

	// See srcdrv_tcon_watchdog.
	parameter integer RATE_BITS = 0,
	parameter integer RATE_LEAST = 1,
	parameter integer ECHO_CLOCKS = 13,
	parameter integer ECHO_TIMEOUT = 10
) (
	input wire pclk,
	input wire video_de,
	input wire [23:0] video_pixel,		// red is lowest
	input wire enable,
	input wire osc,
	input wire [CHOICE_BITS-1:0] choice,
	input wire bars_wanted,

	// The first bank is lowest.
	output wire [BANKS-1:0] clocks_p, clocks_n, starts, latches, polarities,
	output wire [BANKS*PORTS-1:0] inverts,
	output wire [BANKS*LANES*BITS/(RSDS ? 2 : 1)-1:0] lanes_p, lanes_n,
	output wire rows_clock, rows_start, rows_off,
	output wire scanning,

	// For a board: the second half of each clock, and the controller's state.
	output wire [BANKS-1:0] second_clocks_p, second_clocks_n,
	output wire [BANKS*LANES*BITS/(RSDS ? 2 : 1)-1:0] second_lanes_p, second_lanes_n,
	output wire in_step,
	output wire resetting
);

	localparam integer H_BITS = $clog2(H_TOTAL);
	localparam integer V_BITS = $clog2(V_TOTAL);
	localparam integer WORD_BITS = LANES * BITS;
	localparam integer WIRES = RSDS ? WORD_BITS / 2 : WORD_BITS;
	localparam integer WORD_PIXELS = LANES / 3;
	localparam integer DIVIDER = WORD_PIXELS * BANKS;
	localparam integer LINE_CLOCKS = H_TOTAL / DIVIDER;

	// The video comes from the left edge. Only one bank that fills from there takes it as it is.
	localparam [0:0] BACKWARDS = MIRROR != SHIFT_LEFT;
	localparam [0:0] BUFFERED = BACKWARDS || BANKS > 1;
	localparam integer LEFT_SPARES = MIRROR ? CHIPS * OUTPUTS - OFFSET - 3 * H_ACTIVE : OFFSET;

	// Where the leftmost output's code and the first pixel lie in the scan.
	localparam integer H_DATA = DIVIDER * START_DELAY;
	localparam integer H_LEFT_EDGE = BUFFERED ? WORD_PIXELS : H_DATA;
	localparam integer H_FIRST = H_LEFT_EDGE + LEFT_SPARES / 3;
	localparam integer V_FIRST = BUFFERED ? V_ACTIVE : V_ACTIVE - 1;

	// Clocks from h to its word, and from there to the pins.
	localparam integer WORD_LATENCY = BUFFERED ? 5 : 2 + WORD_PIXELS;
	localparam integer BUS_LATENCY = INVERT_AUTO ? 5 : 2;

	// The gate drivers get a clock for every output up to the last row before one is opened.
	// Video that runs when enable rises is found within three frames, so wait a little longer.
	localparam integer V_BLANK = V_TOTAL - V_ACTIVE;
	localparam integer TO_FLUSH = GATE_OFFSET + V_ACTIVE - V_BLANK;
	localparam integer FLUSH_FRAMES = TO_FLUSH > V_TOTAL ? (TO_FLUSH - 1) / V_TOTAL + 1 : 1;
	localparam integer SPARE_LINES = (3 - FLUSH_FRAMES) * V_TOTAL + V_TOTAL / 4 + 1 - V_BLANK;
	localparam integer PATIENCE = SPARE_LINES > V_TOTAL ? SPARE_LINES : V_TOTAL;

	// The reset begins at once, without a clock, and ends in step with pclk.
	(* srcdrv_free *) wire alive;
	wire halt = !(enable && alive);
	reg reset_ending = 1'b1, reset = 1'b1;

	srcdrv_tcon_watchdog #(
		.ECHO_CLOCKS(ECHO_CLOCKS), .TIMEOUT(ECHO_TIMEOUT), .RATE_BITS(RATE_BITS),
		.RATE_LEAST(RATE_LEAST)
	) watchdog (.osc(osc), .pclk(pclk), .alive(alive));

	always @(posedge pclk or posedge halt)
		if (halt)
			{reset, reset_ending} <= 2'b11;
		else
			{reset, reset_ending} <= {reset_ending, 1'b0};

	// The video's position and the scan's.
	reg taken_de = 1'b0;
	reg [23:0] taken_pixel = 0;
	wire mismatch, lost, video_last_line, locked, advanced, trusted;
	(* srcdrv_free *) wire steady, video_line_end, video_line_middle, row, row_next, waiting, dark;
	wire [H_BITS-1:0] h;
	wire [V_BITS-1:0] v, video_v;
	wire [2:0] frames;

	always @(posedge pclk) begin
		taken_de <= video_de === 1'b1;	// a simulation may begin with DE unknown
		taken_pixel <= video_pixel;
	end

	srcdrv_tcon_video #(
		.H_ACTIVE(H_ACTIVE), .H_TOTAL(H_TOTAL), .V_ACTIVE(V_ACTIVE), .V_TOTAL(V_TOTAL),
		.H_FIRST(H_FIRST), .V_FIRST(V_FIRST)
	) video (
		.clk(pclk), .active(taken_de), .mismatch(mismatch), .lost(lost), .steady(steady),
		.line_end(video_line_end), .line_middle(video_line_middle), .v(video_v),
		.last_line(video_last_line)
	);
	srcdrv_tcon_scan #(
		.H_TOTAL(H_TOTAL), .V_ACTIVE(V_ACTIVE), .V_TOTAL(V_TOTAL),
		.FLUSH_FRAMES(FLUSH_FRAMES), .PATIENCE(PATIENCE)
	) scan (
		.clk(pclk), .reset(reset),
		.video_lost(lost), .video_steady(steady), .video_line_end(video_line_end),
		.video_line_middle(video_line_middle), .video_v(video_v),
		.video_last_line(video_last_line),
		.h(h), .v(v), .row(row), .row_next(row_next), .waiting(waiting), .dark(dark),
		.locked(locked), .advanced(advanced), .frames(frames)
	);
	srcdrv_tcon_blackout #(.FRAME_CLOCKS(H_TOTAL * V_TOTAL)) blackout (
		.clk(pclk), .dark(dark), .advanced(advanced),
		.trusted(locked && !lost && !mismatch), .show(trusted)
	);

	assign scanning = !halt && !dark;
	assign in_step = locked && trusted && !dark;
	assign resetting = reset;

	// The option pins take effect before an even frame, so that every row is driven in pairs.
	wire [CHOICE_BITS:0] options_now;
	reg [CHOICE_BITS:0] options = 0;
	reg was_odd_frame = 1'b0;
	wire show_bars = HAS_BARS && options[CHOICE_BITS];

	srcdrv_tcon_delay #(.WIDTH(CHOICE_BITS + 1), .CLOCKS(2)) synchroniser (
		.clk(pclk), .reset(1'b0), .in({bars_wanted, choice}), .out(options_now)
	);

	always @(posedge pclk) begin
		was_odd_frame <= frames[0];
		if (dark || (was_odd_frame && !frames[0]))
			options <= options_now;
	end

	// From pixels to each bank's words.
	wire in_columns, tick;
	wire [23:0] bars_pixel;
	wire [3*BITS-1:0] codes;
	wire [WORD_BITS-1:0] gathered;
	wire [BANKS*WORD_BITS-1:0] words;

	srcdrv_tcon_window #(.H_BITS(H_BITS), .FROM(H_FIRST), .TO(H_FIRST + H_ACTIVE)) columns (
		.clk(pclk), .reset(reset), .h(h), .wanted(BUFFERED ? row_next : row),
		.open(in_columns)
	);
	srcdrv_tcon_bars #(.H_ACTIVE(H_ACTIVE)) bars (
		.clk(pclk), .in_columns(in_columns), .pixel(bars_pixel)
	);
	srcdrv_tcon_codes #(
		.BITS(BITS), .DITHER(DITHER), .NORMALLY_BLACK(NORMALLY_BLACK), .STRIPES(STRIPES)
	) coder (
		.clk(pclk), .in_columns(in_columns), .pixel(show_bars ? bars_pixel : taken_pixel),
		.show(show_bars || trusted), .odd_row(v[0] != V_FIRST[0]),
		.frame_pairs(frames[2:1]), .codes(codes)
	);
	srcdrv_tcon_gather #(
		.BITS(BITS), .LANES(LANES), .SKEW(LEFT_SPARES % 3), .MIRROR(MIRROR)
	) gather (
		.clk(pclk), .codes(codes), .word(gathered)
	);

	generate
		if (BUFFERED) begin : buffered
			srcdrv_tcon_reorder #(
				.H_BITS(H_BITS), .WIDTH(WORD_BITS), .WORD_PIXELS(WORD_PIXELS),
				.CHIP_WORDS(OUTPUTS / LANES), .CHIPS(CHIPS), .BANKS(BANKS),
				.LEFT_BANK(MIRROR ? (CHIPS - 1) % BANKS : 0), .BACKWARDS(BACKWARDS),
				.H_FILL(H_LEFT_EDGE), .H_DRAIN(H_DATA)
			) reorder (
				.clk(pclk), .reset(reset), .h(h), .odd_line(v[0]), .row(row),
				.row_next(row_next), .tick(tick), .in(gathered), .out(words)
			);
		end else begin : unbuffered
			assign words = gathered;
		end
	endgenerate

	// The source bus.
	wire starting, latching, level, word_tick, swapped;
	wire [2:0] controls;

	srcdrv_tcon_restarts restarts (.clk(pclk), .dark(dark), .swapped(swapped));
	srcdrv_tcon_line #(
		.H_TOTAL(H_TOTAL), .DIVIDER(DIVIDER), .LATCH_CLOCK(LATCH_CLOCK),
		.LATCH_CLOCKS(LATCH_CLOCKS)
	) line (
		.clk(pclk), .reset(reset), .h(h), .row(row), .latch_wanted(1'b1), .tick(tick),
		.starting(starting), .latching(latching)
	);
	srcdrv_tcon_polarity #(
		.H_BITS(H_BITS), .H_CHANGE(DIVIDER * POLARITY_CLOCK), .ODD_POSITIVE(ODD_POSITIVE)
	) polarity_rule (
		.clk(pclk), .reset(reset), .h(h), .row(row), .odd_frame(frames[0] != swapped),
		.inversion(INVERSIONS[10*options[CHOICE_BITS-1:0] +: 10]), .level(level)
	);
	srcdrv_tcon_delay #(.WIDTH(3), .CLOCKS(WORD_LATENCY - 1)) pulse_delay (
		.clk(pclk), .reset(reset), .in({tick, latching, starting}),
		.out({word_tick, controls[1:0]})
	);
	srcdrv_tcon_delay #(.CLOCKS(WORD_LATENCY - 2)) level_delay (
		.clk(pclk), .reset(reset), .in(level), .out(controls[2])
	);

	genvar i;
	generate
		for (i = 0; i < BANKS; i = i + 1) begin : bank
			wire started, latched;

			srcdrv_tcon_bus #(
				.BITS(BITS), .LANES(LANES), .PORTS(PORTS), .RSDS(RSDS),
				.CLOCK_FALLING(CLOCK_FALLING), .DIVIDER(DIVIDER),
				.INVERT_ALWAYS(INVERT_ALWAYS), .INVERT_AUTO(INVERT_AUTO), .FOR_PADS(FOR_PADS)
			) bus (
				.clk(pclk), .reset(reset), .tick(word_tick),
				.word(words[WORD_BITS*i +: WORD_BITS]), .controls_in(controls),
				.controls({polarities[i], latched, started}),
				.inverted(inverts[PORTS*i +: PORTS]),
				.clock_p(clocks_p[i]), .clock_n(clocks_n[i]),
				.data_p(lanes_p[WIRES*i +: WIRES]), .data_n(lanes_n[WIRES*i +: WIRES]),
				.second_clock_p(second_clocks_p[i]), .second_clock_n(second_clocks_n[i]),
				.second_data_p(second_lanes_p[WIRES*i +: WIRES]),
				.second_data_n(second_lanes_n[WIRES*i +: WIRES])
			);

			// Chips without power must see low pins, even pins that are active low.
			assign starts[i] = START_LOW ? enable && !started : started;
			assign latches[i] = LATCH_LOW ? enable && !latched : latched;
		end
	endgenerate

	// The gate pins.
	wire [2:0] gate_levels;
	wire row_open, row_start, row_shift;

	srcdrv_tcon_gates #(
		.H_BITS(H_BITS), .V_ACTIVE(V_ACTIVE), .V_TOTAL(V_TOTAL), .OFFSET(GATE_OFFSET),
		.H_START_RISE(DIVIDER * GATE_START_RISE),
		.H_START_FALL(DIVIDER * (GATE_START_FALL % LINE_CLOCKS)),
		.H_OFF_RISE(DIVIDER * GATE_OFF_RISE),
		.H_OFF_FALL(DIVIDER * (GATE_OFF_FALL % LINE_CLOCKS)),
		.H_CLOCK_RISE(DIVIDER * GATE_CLOCK_RISE),
		.H_CLOCK_FALL(DIVIDER * (GATE_CLOCK_FALL % LINE_CLOCKS))
	) gates (
		.clk(pclk), .reset(reset), .h(h), .v(v), .row(GATE_CLOCK_EARLY ? row_next : row),
		.waiting(waiting), .dark(dark),
		.shift(gate_levels[0]), .starting(gate_levels[1]), .open(gate_levels[2])
	);
	srcdrv_tcon_delay #(.WIDTH(3), .CLOCKS(WORD_LATENCY - 1 + BUS_LATENCY)) gate_pins (
		.clk(pclk), .reset(reset), .in(gate_levels), .out({row_open, row_start, row_shift})
	);

	assign rows_clock = GATE_CLOCK_FALLING ? enable && !row_shift : row_shift;
	assign rows_start = GATE_START_LOW ? enable && !row_start : row_start;
	assign rows_off = GATE_OFF_LOW ? row_open : enable && !row_open;

endmodule
