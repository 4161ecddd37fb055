// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// Plays the vectors of 'srcdrv wave' into a sketch of one KS0644, and compares what
// that latches with the expected codes. Your own design would take the sketch's place.
//
//	srcdrv wave pattern:ramp --chip ks0644 --mode '40 128 128 128 500 4 4 4 6' \
//		--vectors bus.hex --codes codes.hex
//	iverilog -o bench testbench.v && vvp bench
module testbench;
	localparam COLUMNS = 384, LINES = 4;
	localparam CLOCKS = 8 + LINES * 250 + 8;	// idle, the lines, idle

	reg [63:0] vectors[0:CLOCKS - 1];
	reg [7:0] expected[0:LINES * COLUMNS - 1];
	reg [63:0] word;
	reg clock = 0;

	wire [47:0] data = word[47:0];
	wire [1:0] invert = word[49:48];
	wire start = word[52], latch = word[53];

	reg [7:0] codes[0:COLUMNS - 1];
	integer next = COLUMNS, lane;

	always @(posedge clock) begin
		if (start)
			next <= 0;
		else if (next < COLUMNS) begin
			for (lane = 0; lane < 6; lane = lane + 1)
				codes[next + lane] <= data[8 * lane +: 8] ^ {8{invert[lane / 3]}};
			next <= next + 6;
		end
	end

	integer line = 0, wrong = 0, column, step;

	always @(posedge latch) begin
		for (column = 0; column < COLUMNS; column = column + 1)
			if (codes[column] !== expected[line * COLUMNS + column])
				wrong = wrong + 1;
		line = line + 1;
	end

	initial begin
		$readmemh("bus.hex", vectors);
		$readmemh("codes.hex", expected);
		for (step = 0; step < CLOCKS; step = step + 1) begin
			word = vectors[step];
			#1 clock = 1;
			#1 clock = 0;
		end
		$display("%0d lines, %0d wrong codes", line, wrong);
	end
endmodule
