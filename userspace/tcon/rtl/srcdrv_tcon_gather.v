// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// Gathers codes, three in each clock, into words of a code for each lane. The word is a sliding
// view of the codes; whoever takes it knows in which clocks it is a word of the bus.

module srcdrv_tcon_gather #(
	parameter integer BITS = 6,
	parameter integer LANES = 6,
	parameter integer SKEW = 0,		// 0 to 2 lanes of a word lie before its first pixel
	parameter [0:0] MIRROR = 0		// the first lane drives the rightmost column
) (
	input wire clk,
	input wire [3*BITS-1:0] codes,
	output wire [LANES*BITS-1:0] word
);

	localparam integer KEPT = LANES - 3 + SKEW;

	// The oldest code, which belongs to the leftmost column, is lowest.
	wire [(KEPT+3)*BITS-1:0] recent;

	assign recent[KEPT*BITS +: 3*BITS] = codes;

	genvar i;
	generate
		if (KEPT > 0) begin : history
			reg [KEPT*BITS-1:0] older = 0;

			always @(posedge clk)
				older <= recent[3*BITS +: KEPT*BITS];

			assign recent[0 +: KEPT*BITS] = older;
		end else begin : no_history
			wire unused = clk;
		end

		for (i = 0; i < LANES; i = i + 1) begin : lane
			assign word[BITS*i +: BITS] = recent[BITS*(MIRROR ? LANES - 1 - i : i) +: BITS];
		end
	endgenerate

endmodule
