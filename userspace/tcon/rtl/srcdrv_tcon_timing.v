// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// The timing-only controller. The host's clock and colours go straight to the glass, so this
// makes only the pulses, and must run in step with the video or not at all.
//
//	searching --> armed --> scanning, dark --> scanning, ready
//	    ^                        |                  |
//	    +------- coasting <------+------------------+ at the end of a frame with wrong DE
//
// It searches for a whole line without DE, and the next DE is a frame's first pixel. From there
// h and v predict DE for every clock, and count as in srcdrv_tcon_scan. They run ahead of the
// video, so that the start pulse comes before its line's first pixel.
//
// The first wrong clock shuts the rows and ends ready. The counters still finish the frame and
// one more line, so every pulse is whole and the gate drivers are left empty.

module srcdrv_tcon_timing #(
	parameter integer H_ACTIVE = 800,
	parameter integer H_TOTAL = 1056,
	parameter integer V_ACTIVE = 480,
	parameter integer V_TOTAL = 525,
	parameter [0:0] ODD_POSITIVE = 1,
	parameter [0:0] START_LOW = 0,
	parameter [0:0] LATCH_LOW = 0,

	// Clocks from the rise of starts to the rise of video_de. At least 1.
	parameter integer START_LEAD = 2,

	// The rest are those of srcdrv_tcon_core.
	parameter integer CHOICE_BITS = 1,
	parameter [10*(1<<CHOICE_BITS)-1:0] INVERSIONS = {4{5'd1}},
	parameter integer POLARITY_CLOCK = 0,
	parameter integer LATCH_CLOCK = 803,
	parameter integer LATCH_CLOCKS = 7,
	parameter integer GATE_START_RISE = 0,
	parameter integer GATE_START_FALL = 5,
	parameter integer GATE_OFF_RISE = 1,
	parameter integer GATE_OFF_FALL = 3,
	parameter integer GATE_CLOCK_RISE = 2,
	parameter integer GATE_CLOCK_FALL = 4,
	parameter integer GATE_OFFSET = 0,
	parameter [0:0] GATE_CLOCK_EARLY = 0,
	parameter [0:0] GATE_CLOCK_FALLING = 0,
	parameter [0:0] GATE_START_LOW = 0,
	parameter [0:0] GATE_OFF_LOW = 0,
	parameter integer RATE_BITS = 0,
	parameter integer RATE_LEAST = 1,
	parameter integer ECHO_CLOCKS = 7,
	parameter integer ECHO_TIMEOUT = 10
) (
	input wire pclk,
	input wire video_de,
	input wire enable,
	input wire osc,
	input wire [CHOICE_BITS-1:0] choice,

	output wire starts, latches, polarities,
	output wire rows_clock, rows_start, rows_off,
	output wire scanning,
	output wire in_step,
	output wire resetting
);

	localparam integer H_BITS = $clog2(H_TOTAL);
	localparam integer V_BITS = $clog2(V_TOTAL);
	// starts rises two clocks after h is 0, and active one clock after video_de.
	localparam integer H_FIRST = START_LEAD + 3;
	localparam integer H_OPEN = H_FIRST - 1;
	localparam integer H_CLOSE = (H_OPEN + H_ACTIVE) % H_TOTAL;
	localparam integer H_BEFORE_OPEN = H_OPEN - 1;
	localparam integer H_BEFORE_END = H_TOTAL - 2;
	localparam integer V_TOP = V_TOTAL - 1;
	localparam integer V_FIRST = V_ACTIVE - 1;
	localparam integer V_TWO_BEFORE = (V_ACTIVE + 1) % V_TOTAL;

	// The gate drivers get a clock for every output before a row opens. Only the second frame
	// shows that the vertical blanking is right.
	localparam integer FLUSH_FRAMES = (GATE_OFFSET + V_ACTIVE) / V_TOTAL + 1;
	localparam integer LAST_DARK = FLUSH_FRAMES > 2 ? FLUSH_FRAMES - 1 : 1;
	localparam integer DARK_BITS = $clog2(LAST_DARK + 1);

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

	// Along the line. While searching, h counts the clocks since DE was high.
	reg active = 1'b0, armed = 1'b0, running = 1'b0, coasting = 1'b0, expected = 1'b1;
	reg row = 1'b1, row_next = V_ACTIVE > 1;
	reg at_open = 1'b0, at_end = 1'b0, last_line = 1'b0, next_is_first = 1'b0;
	reg [H_BITS-1:0] h = H_FIRST[H_BITS-1:0];
	reg [V_BITS-1:0] v = V_FIRST[V_BITS-1:0];
	(* srcdrv_free *) wire [V_BITS-1:0] line_number;
	(* srcdrv_free *) wire has_row, next_has_row, mismatch;
	wire searching = !armed && !running && !coasting;
	wire restart = (armed && !active) || (searching && active) || (coasting && at_end);
	wire frame_end = running && at_end && last_line;

	always @(posedge pclk)
		active <= video_de === 1'b1;	// a simulation may begin with DE unknown

	always @(posedge pclk or posedge reset)
		if (reset) begin
			{h, at_open, at_end} <= {H_FIRST[H_BITS-1:0], 2'b00};
		end else if (restart) begin
			{h, at_open, at_end} <= {H_FIRST[H_BITS-1:0], 2'b00};
		end else begin
			h <= at_end ? {H_BITS{1'b0}} : h + 1'b1;
			at_open <= h == H_BEFORE_OPEN[H_BITS-1:0];
			at_end <= h == H_BEFORE_END[H_BITS-1:0];
		end

	always @(posedge pclk)
		{last_line, next_is_first} <= {line_number == 0, v == V_TWO_BEFORE[V_BITS-1:0]};

	// Down the frame. While armed, all is as at the top row's first pixel.
	always @(posedge pclk)
		if (!running && !(armed && active)) begin
			v <= V_FIRST[V_BITS-1:0];
			{row, row_next, expected} <= {1'b1, V_ACTIVE > 1, 1'b1};
		end else begin
			if (at_open)
				expected <= row;
			else if (h == H_CLOSE[H_BITS-1:0])
				expected <= 1'b0;
			if (at_end) begin
				v <= last_line ? V_TOP[V_BITS-1:0] : v - 1'b1;
				row <= row_next;
				row_next <= next_is_first || (row_next && v != 1);
			end
		end

	reg failed = 1'b0, dark = 1'b1;
	reg [DARK_BITS-1:0] dark_frames = 0;

	assign {line_number, has_row, next_has_row} = {v, row, row_next};
	assign mismatch = active != expected;

	always @(posedge pclk or posedge reset)
		if (reset) begin
			{armed, running, coasting, failed, dark_frames} <= 0;
			dark <= 1'b1;
		end else begin
			armed <= !active && (armed || (searching && at_open));
			running <= (armed && active) || (running && !(frame_end && failed));
			coasting <= (frame_end && failed) || (coasting && !at_end);
			failed <= running && (failed || mismatch);
			if (!running)
				dark_frames <= 0;
			else if (frame_end && dark)
				dark_frames <= dark_frames + 1'b1;
			if (!running || failed || mismatch)
				dark <= 1'b1;
			else if (frame_end && dark_frames == LAST_DARK[DARK_BITS-1:0])
				dark <= 1'b0;
		end

	assign scanning = !halt && !dark;
	assign in_step = !dark;
	assign resetting = reset;

	// The frame's polarity, and the inversion mode, which changes only between pairs of frames.
	reg second_frame = 1'b0;
	reg [CHOICE_BITS-1:0] chosen = 0;
	wire [CHOICE_BITS-1:0] choice_now;
	wire swapped;

	srcdrv_tcon_restarts restarts (.clk(pclk), .dark(dark), .swapped(swapped));
	srcdrv_tcon_delay #(.WIDTH(CHOICE_BITS), .CLOCKS(2)) synchroniser (
		.clk(pclk), .reset(1'b0), .in(choice), .out(choice_now)
	);

	always @(posedge pclk)
		if (frame_end) begin
			second_frame <= !dark && !second_frame;
			if (dark || second_frame)
				chosen <= choice_now;
		end

	// The pins. Each comes two clocks after h.
	wire unused_tick, starting, latching, started, latched;
	wire [2:0] gate_levels;
	wire row_open, row_start, row_shift;

	srcdrv_tcon_line #(
		.H_TOTAL(H_TOTAL), .DIVIDER(1), .LATCH_CLOCK(LATCH_CLOCK), .LATCH_CLOCKS(LATCH_CLOCKS)
	) line (
		.clk(pclk), .reset(reset), .h(h), .row(has_row && !dark), .latch_wanted(running),
		.tick(unused_tick), .starting(starting), .latching(latching)
	);
	srcdrv_tcon_polarity #(
		.H_BITS(H_BITS), .H_CHANGE(POLARITY_CLOCK), .ODD_POSITIVE(ODD_POSITIVE)
	) polarity_rule (
		.clk(pclk), .reset(reset), .h(h), .row(row && running),
		.odd_frame(second_frame != swapped), .inversion(INVERSIONS[10*chosen +: 10]),
		.level(polarities)
	);
	srcdrv_tcon_gates #(
		.H_BITS(H_BITS), .V_ACTIVE(V_ACTIVE), .V_TOTAL(V_TOTAL), .OFFSET(GATE_OFFSET),
		.H_START_RISE(GATE_START_RISE), .H_START_FALL(GATE_START_FALL % H_TOTAL),
		.H_OFF_RISE(GATE_OFF_RISE), .H_OFF_FALL(GATE_OFF_FALL % H_TOTAL),
		.H_CLOCK_RISE(GATE_CLOCK_RISE), .H_CLOCK_FALL(GATE_CLOCK_FALL % H_TOTAL)
	) gates (
		.clk(pclk), .reset(reset), .h(h), .v(line_number),
		.row((GATE_CLOCK_EARLY ? next_has_row : has_row) && !dark),
		.waiting(!running), .dark(dark),
		.shift(gate_levels[0]), .starting(gate_levels[1]), .open(gate_levels[2])
	);

	// The rows shut in the same clock as ready falls.
	srcdrv_tcon_delay #(.WIDTH(5)) pins (
		.clk(pclk), .reset(reset),
		.in({gate_levels[2] && !dark && !mismatch, gate_levels[1:0], latching, starting}),
		.out({row_open, row_start, row_shift, latched, started})
	);

	// Chips without power must see low pins, even pins that are active low.
	assign starts = START_LOW ? enable && !started : started;
	assign latches = LATCH_LOW ? enable && !latched : latched;
	assign rows_clock = GATE_CLOCK_FALLING ? enable && !row_shift : row_shift;
	assign rows_start = GATE_START_LOW ? enable && !row_start : row_start;
	assign rows_off = GATE_OFF_LOW ? row_open : enable && !row_open;

endmodule
