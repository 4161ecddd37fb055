// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// One bank's words for two lines: one line is written while the one before it is read, in the
// same or in the opposite order. Synthesis makes block RAM of it.

module srcdrv_tcon_line_buffer #(
	parameter integer WIDTH = 36,
	parameter integer WORDS = 512,		// in a line
	parameter [0:0] BACKWARDS = 0
) (
	input wire clk,

	input wire filling,			// high while a line arrives
	input wire fill_half,
	input wire write,
	input wire [WIDTH-1:0] in,

	input wire draining,			// high while a line leaves
	input wire drain_half,
	input wire read,
	output reg [WIDTH-1:0] out		// two clocks after read; 0 outside the line
);

	localparam integer BITS = WORDS > 1 ? $clog2(WORDS) : 1;
	localparam integer FIRST_READ = BACKWARDS ? WORDS - 1 : 0;

	// The two halves are never the same word, so synthesis need not order reads and writes.
	(* no_rw_check *)
	reg [WIDTH-1:0] memory [0:2*(WORDS > 1 ? WORDS : 2)-1];
	reg [BITS-1:0] write_at = 0, read_at = 0;
	reg [WIDTH-1:0] fetched;
	reg fetched_valid = 1'b0;

	initial out = 0;

	always @(posedge clk) begin
		if (write)
			memory[{write_at, fill_half}] <= in;
		if (!filling)
			write_at <= 0;
		else if (write)
			write_at <= write_at + 1'b1;

		fetched <= memory[{read_at, drain_half}];
		fetched_valid <= draining && read;
		out <= fetched_valid ? fetched : {WIDTH{1'b0}};
		if (!draining)
			read_at <= FIRST_READ[BITS-1:0];
		else if (read)
			read_at <= BACKWARDS ? read_at - 1'b1 : read_at + 1'b1;
	end

endmodule
