// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// Each row's polarity. The pattern down the frame is the same in two frames that follow each
// other, and the second frame inverts it.
//
// An inversion mode is ten bits: the rows in its first group, and then the rows in each later
// group. Dot inversion is {1, 1} and 1+2line is {1, 2}. Column inversion, {0, 0}, has one group.

module srcdrv_tcon_polarity #(
	parameter integer H_BITS = 11,
	parameter integer H_CHANGE = 0,
	parameter [0:0] ODD_POSITIVE = 1	// the level that makes the odd outputs positive
) (
	input wire clk,
	input wire reset,
	input wire [H_BITS-1:0] h,
	input wire row,
	input wire odd_frame,
	input wire [9:0] inversion,		// may change only before an even frame
	output reg level			// two clocks after h
);

	reg change = 1'b0, in_row = 1'b0;
	reg odd_group = 1'b0;			// of the next row
	reg [4:0] rows_left = 0;		// in that group

	initial level = 1'b0;

	always @(posedge clk) begin
		change <= h == H_CHANGE[H_BITS-1:0];
		in_row <= row;
		if (!in_row) begin
			odd_group <= 1'b0;
			rows_left <= inversion[9:5];
		end else if (change && rows_left == 1) begin
			odd_group <= !odd_group;
			rows_left <= inversion[4:0];
		end else if (change && rows_left != 0) begin
			rows_left <= rows_left - 1'b1;
		end
	end

	always @(posedge clk or posedge reset)
		if (reset)
			level <= 1'b0;
		else if (change && in_row)
			level <= ODD_POSITIVE ^ odd_frame ^ odd_group;

endmodule
