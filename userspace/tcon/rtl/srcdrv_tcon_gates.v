// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// The gate drivers' pins. In the line that carries a row's data:
//
//	start  _/~~~~~~~~~~~~\________________   once in a frame
//	clock  ________/~~~~~~~~\_____________   selects this row
//	open   ~~~\_______/~~~~~~~~~~~~~~~~~~~   the row above shuts, then this one opens
//	latch  _______________/~\_____________   the columns change
//
// No row is opened in the blanking, nor while the scan is dark. The clock runs then too, which
// flushes the shift register. It rests only in the lines that the scan adds, so that a start
// pulse on its way through unconnected outputs reaches the top row in time.

module srcdrv_tcon_gates #(
	parameter integer H_BITS = 11,
	parameter integer V_ACTIVE = 768,
	parameter integer V_TOTAL = 806,
	parameter integer OFFSET = 0,		// lines from the start pulse's to the top row's
	parameter integer H_START_RISE = 0,
	parameter integer H_START_FALL = 5,
	parameter integer H_OFF_RISE = 1,
	parameter integer H_OFF_FALL = 3,
	parameter integer H_CLOCK_RISE = 2,
	parameter integer H_CLOCK_FALL = 4
) (
	input wire clk,
	input wire reset,
	input wire [H_BITS-1:0] h,
	input wire [$clog2(V_TOTAL)-1:0] v,
	input wire row,
	input wire waiting,
	input wire dark,
	output wire shift,			// these three come a clock after h
	output wire starting,
	output wire open
);

	localparam integer V_BITS = $clog2(V_TOTAL);
	localparam integer V_START = (V_ACTIVE - 1 + OFFSET) % V_TOTAL;
	// With more unconnected outputs than blank lines, a frame's pulse starts in the one before.
	localparam [0:0] STARTS_EARLY = OFFSET > V_TOTAL - V_ACTIVE;

	wire off, selected;

	srcdrv_tcon_window #(.H_BITS(H_BITS), .FROM(H_CLOCK_RISE), .TO(H_CLOCK_FALL)) clock_pulse (
		.clk(clk), .reset(reset), .h(h), .wanted(!waiting), .open(shift)
	);
	srcdrv_tcon_window #(.H_BITS(H_BITS), .FROM(H_START_RISE), .TO(H_START_FALL)) start_pulse (
		.clk(clk), .reset(reset), .h(h), .open(starting),
		.wanted(v == V_START[V_BITS-1:0] && !waiting && (!dark || STARTS_EARLY))
	);
	srcdrv_tcon_window #(.H_BITS(H_BITS), .FROM(H_OFF_RISE), .TO(H_OFF_FALL)) off_pulse (
		.clk(clk), .reset(reset), .h(h), .wanted(1'b1), .open(off)
	);
	srcdrv_tcon_window #(.H_BITS(H_BITS), .FROM(H_CLOCK_RISE), .TO(H_OFF_RISE)) selection (
		.clk(clk), .reset(reset), .h(h), .wanted(row), .open(selected)
	);

	assign open = selected && !off;

endmodule
