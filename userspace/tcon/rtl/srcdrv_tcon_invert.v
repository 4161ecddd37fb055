// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// Automatic data inversion for one port: its pin toggles whenever that leaves fewer data wires
// to toggle. The level comes four clocks after the changes.

module srcdrv_tcon_invert #(
	parameter integer LANES = 3,
	parameter integer WIRES = 8		// in a lane
) (
	input wire clk,
	input wire [LANES*WIRES-1:0] changes,	// the wires that the next word would toggle
	output reg level
);

	localparam integer HALF = LANES * WIRES / 2;

	function [3:0] ones(input [WIRES-1:0] wires);
		integer n;
		begin
			ones = 0;
			for (n = 0; n < WIRES; n = n + 1)
				ones = ones + {3'b000, wires[n]};
		end
	endfunction

	function [5:0] sum(input [4*LANES-1:0] counts);
		integer n;
		begin
			sum = 0;
			for (n = 0; n < LANES; n = n + 1)
				sum = sum + {2'b00, counts[4*n +: 4]};
		end
	endfunction

	reg [LANES*WIRES-1:0] changed = 0;
	reg [4*LANES-1:0] in_lane = 0;
	reg [5:0] in_port = 0;
	integer lane;

	initial level = 1'b0;

	always @(posedge clk) begin
		changed <= changes;
		for (lane = 0; lane < LANES; lane = lane + 1)
			in_lane[4*lane +: 4] <= ones(changed[WIRES*lane +: WIRES]);
		in_port <= sum(in_lane);
		if (in_port > HALF[5:0])
			level <= !level;
	end

endmodule
