// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// Plays the SoC: the clocks, enable, and picture.ppm as DPI video. It ends the simulation when
// the controller has been ready for +frames=N frames, 4 by default; with 0, as soon as it is ready.
//
// The picture is a binary PPM file of the mode's size, without comments.

module srcdrv_tcon_player #(
	parameter integer H_ACTIVE = 1024,
	parameter integer H_TOTAL = 1344,
	parameter integer V_ACTIVE = 768,
	parameter integer V_TOTAL = 806,
	parameter integer READY_FRAMES = 4,	// give up after these
	parameter real PCLK_HALF_NS = 7.693,
	// A fractional divider makes LONG_PERIODS in every PERIODS longer.
	parameter real LONG_HALF_NS = PCLK_HALF_NS,
	parameter integer LONG_PERIODS = 0,
	parameter integer PERIODS = 1,
	parameter [0:0] FALLING = 0,		// the video changes at the rising edge, not the falling
	parameter real OSC_HALF_NS = 41.667
) (
	output wire pclk,
	output reg de,
	output reg [7:0] red, green, blue,
	output reg enable,
	output reg osc,
	input wire ready
);

	localparam integer FRAME_CLOCKS = H_TOTAL * V_TOTAL;

	reg clk;
	integer fraction = 0;
	reg [7:0] picture [0:3*H_ACTIVE*V_ACTIVE-1];
	integer file, width, height, top, n, octet;
	integer frames, column = 0, line = V_TOTAL - 1, clocks = 0, ready_clocks = 0;

	initial begin
		{clk, de, red, green, blue, enable, osc} = 0;
		if (!$value$plusargs("frames=%d", frames))
			frames = 4;
		file = $fopen("picture.ppm", "rb");
		if (file == 0)
			$fatal(1, "picture.ppm cannot be read");
		n = $fscanf(file, "P6 %d %d %d", width, height, top);
		if (n != 3 || width != H_ACTIVE || height != V_ACTIVE || top != 255)
			$fatal(1, "picture.ppm is no 8-bit binary PPM file of %0d x %0d", H_ACTIVE, V_ACTIVE);
		octet = $fgetc(file);
		for (n = 0; n < 3 * H_ACTIVE * V_ACTIVE; n = n + 1) begin
			octet = $fgetc(file);
			if (octet < 0)
				$fatal(1, "picture.ppm is cut short");
			picture[n] = octet[7:0];
		end
		$fclose(file);
	end

	assign pclk = clk ^ FALLING;

	initial forever begin
		fraction = fraction % PERIODS + LONG_PERIODS;
		repeat (2)
			if (fraction >= PERIODS)
				#(LONG_HALF_NS) clk = !clk;
			else
				#(PCLK_HALF_NS) clk = !clk;
	end

	initial forever #(OSC_HALF_NS) osc = !osc;

	wire visible = column < H_ACTIVE && line < V_ACTIVE;
	wire [31:0] at = visible ? 3 * (H_ACTIVE * line + column) : 0;

	always @(negedge clk) begin
		enable <= 1'b1;
		de <= visible;
		{red, green, blue} <= visible ? {picture[at], picture[at+1], picture[at+2]} : 24'd0;
		column <= (column + 1) % H_TOTAL;
		if (column == H_TOTAL - 1)
			line <= (line + 1) % V_TOTAL;

		// One more line shuts the last row.
		clocks <= clocks + 1;
		ready_clocks <= ready === 1'b1 ? ready_clocks + 1 : 0;
		if (ready && ready_clocks == 0)
			$display("ready rose after %0d pixel clocks", clocks);
		if (frames == 0 ? ready : ready_clocks == frames * FRAME_CLOCKS + H_TOTAL - 1)
			$finish;
		if (clocks > READY_FRAMES * FRAME_CLOCKS && ready !== 1'b1)
			$fatal(1, "the controller is not ready");
	end

endmodule
