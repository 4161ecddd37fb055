// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// What test_proofs.py proves of a controller. Each module watches only its ports, leaves every
// input free, and raises "broken" if the property fails.

`define CONTROLLER(oscillator) \
	wire clock, start, latch, polarity, gate_clock, gate_start, gate_off, ready; \
	wire [`PORTS-1:0] invert; \
	wire [`WIRES-1:0] data; \
	srcdrv_tcon controller ( \
		.pclk(pclk), .de(de), .red(rgb[7:0]), .green(rgb[15:8]), .blue(rgb[23:16]), \
		.enable(enable), .osc(oscillator), .clock(clock), .start(start), .latch(latch), \
		.polarity(polarity), .invert(invert), .data(data), .gate_clock(gate_clock), \
		.gate_start(gate_start), .gate_off(gate_off), .ready(ready) \
	);

// How many clocks a pin has had the level that it had in the last clock, up to LIMIT.
module age #(parameter LIMIT = 7) (
	input wire clk,
	input wire pin,
	output wire rose, fell,
	output reg [$clog2(LIMIT + 1)-1:0] clocks
);
	reg was = 0;

	initial clocks = 0;
	assign rose = pin && !was;
	assign fell = !pin && was;
	always @(posedge clk) begin
		was <= pin;
		clocks <= pin != was ? 1 : clocks + (clocks != LIMIT);
	end
endmodule

// Whatever the two clocks do, and from any state.
module low_when_disabled (input wire pclk, osc, de, enable, input wire [23:0] rgb);
	`CONTROLLER(osc)

	always @*
		assert(enable || {clock, start, latch, polarity, invert, data, gate_clock, gate_start,
				  gate_off, ready} == 0);
endmodule

// Whatever the two clocks do: osc cannot rise 16 times without pclk, and leave the glass driven.
module watchdog_bites (input wire pclk, osc, de, enable, input wire [23:0] rgb, output wire broken);
	`CONTROLLER(osc)

	reg pclk_was = 0, osc_was = 0;
	reg [4:0] rises = 0;

	always @($global_clock) begin
		{pclk_was, osc_was} <= {pclk, osc};
		rises <= pclk != pclk_was ? 0 : rises + (osc && !osc_was && rises != 16);
	end

	assign broken = rises == 16 && pclk == pclk_was && enable && (ready || !gate_off);
endmodule

// In the rest, osc is pclk. A stop of pclk resets the controller, as a low enable does.

module pulse_widths (input wire pclk, de, enable, input wire [23:0] rgb, output wire broken);
	`CONTROLLER(pclk)

	wire latch_fell, gate_rose, gate_fell, off_fell;
	wire [2:0] latch_age, start_age, gate_age, off_age;

	age latch_pin (.clk(pclk), .pin(latch), .fell(latch_fell), .clocks(latch_age));
	age start_pin (.clk(pclk), .pin(start), .clocks(start_age));
	age gate_pin (.clk(pclk), .pin(gate_clock), .rose(gate_rose), .fell(gate_fell), .clocks(gate_age));
	age off_pin (.clk(pclk), .pin(gate_off), .fell(off_fell), .clocks(off_age));

	// A line is never short, and never more than half as long again.
	reg latch_was = 0, start_was = 0;
	reg [$clog2(2 * `LINE)-1:0] line = 0;
	wire latch_rose = latch && !latch_was;

	always @(posedge pclk) begin
		{latch_was, start_was} <= {latch, start};
		line <= latch_rose || !enable ? 1 : line + 1;
	end

	assign broken = ready && (
		latch_was && latch_age > `LATCH_MAX || latch_fell && latch_age < `LATCH_MIN ||
		start_was && start_age > 1 ||
		(gate_rose || gate_fell) && gate_age < `GATE_MIN || off_fell && off_age < `GATE_MIN ||
		latch_rose && line < `LINE || line > (3 * `LINE + 1) / 2);
endmodule

// The gate driver powers up with every output selected. Rows then open one at a time, in order,
// and each shuts on the opposite polarity from the last time.
module rows_alternate (input wire pclk, de, enable, input wire [23:0] rgb, output wire broken);
	`CONTROLLER(pclk)

	reg [`ROWS-1:0] selected = ~0, was_open = 0, written = 0, kept = 0, next_row = 1;
	reg gate_was = 0, latch_was = 0, columns = 0;
	wire [`ROWS-1:0] open = enable && !gate_off ? selected : 0;
	wire [`ROWS-1:0] shut = was_open & ~open;

	always @(posedge pclk) begin
		{gate_was, latch_was, was_open} <= {gate_clock, latch, open};
		if (latch && !latch_was)
			columns <= polarity;
		if (gate_clock && !gate_was)
			selected <= {selected, gate_start};
		if (shut)
			next_row <= {next_row, next_row[`ROWS-1]};
		written <= written | shut;
		kept <= kept & ~shut | shut & {`ROWS{columns}};
		if (!enable)
			{selected, was_open, written, next_row} <= {{`ROWS{1'b1}}, {3 * `ROWS - 1{1'b0}}, 1'b1};
	end

	assign broken = open && !ready || ready && shut && shut != next_row ||
			ready && (shut & written & (kept ^ {`ROWS{!columns}}));
endmodule

// With any video, ready rises within four frames and stays, and frames keep coming. Video that
// jumps can cost a line in each of those frames. Only a glass of a few rows lacks the room for that.
module keeps_scanning (input wire pclk, de, enable, input wire [23:0] rgb, output wire broken);
	`CONTROLLER(pclk)

	localparam FRAME = `LINE * `LINES;
	localparam START_UP = 4 * (FRAME + `LINE);

	reg [$clog2(START_UP + 1)-1:0] clocks = 0;
	reg was_ready = 0;

	always @(posedge pclk) begin
		was_ready <= ready;
		clocks <= !enable || ready && (!was_ready || gate_start) ? 0 : clocks + 1;
	end

	assign broken = enable && (was_ready && !ready || clocks == (was_ready ? 2 * FRAME : START_UP));
endmodule

// A divided bus clock rises once in a start pulse, and then for every word before the latch pulse.
module whole_words (input wire pclk, de, enable, input wire [23:0] rgb, output wire broken);
	`CONTROLLER(pclk)

	reg clock_was = 0, latch_was = 0, start_was = 0;
	reg [1:0] start_edges = 0, words_left = 0;
	wire clock_rose = clock && !clock_was;

	always @(posedge pclk) begin
		{clock_was, latch_was, start_was} <= {clock, latch, start};
		start_edges <= start ? start_edges + clock_rose : 0;
		words_left <= !ready ? 0 : start ? `WORDS : words_left - (clock_rose && words_left != 0);
	end

	assign broken = ready && (start_was && !start && start_edges != 1 ||
				  latch && !latch_was && words_left != 0);
endmodule

// The line buffer turns a line of two pixels round. Whatever DE does, the first pixel of each of
// its pulses is red here and the others are blue, so blue must go out first, or else black.
module line_is_reversed (input wire pclk, de, enable, output wire broken);
	reg de_was = 0;
	reg [1:0] word = 0;
	wire [23:0] rgb = de_was ? 24'hff0000 : 24'h0000ff;

	`CONTROLLER(pclk)

	always @(posedge pclk) begin
		de_was <= de;
		word <= {word[0], start};
	end

	assign broken = ready && data != 0 &&
			(word[0] && data != 18'o770000 || word[1] && data != 18'o000077);
endmodule

// Frames alternate in polarity. So both last equally long, to within a line, if the lines that
// the scan adds to one frame are added to the next as well.
module equal_time (input wire pclk, de, enable, input wire [23:0] rgb, output wire broken);
	`CONTROLLER(pclk)

	reg latch_was = 0, start_was = 0, counting = 0;
	reg [4:0] lines = 0, owed = 0;
	wire frame = gate_start && !start_was;
	wire [4:0] added = lines - `LINES;

	always @(posedge pclk) begin
		{latch_was, start_was} <= {latch, gate_start};
		lines <= (frame ? 5'd0 : lines) + (latch && !latch_was);
		if (frame)
			{counting, owed} <= {1'b1, counting && owed == 0 ? added : 5'd0};
		if (!ready)
			{counting, owed, lines} <= 0;
	end

	assign broken = ready && frame && counting &&
			(lines < `LINES || owed != 0 && added != owed && added != owed - 1);
endmodule
