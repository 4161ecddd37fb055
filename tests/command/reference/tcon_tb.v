// SPDX-License-Identifier: GPL-2.0-only OR MIT
//
// Plays a display controller for tcon.v, and dumps the source bus to tcon.vcd:
//
//	iverilog -o tcon tcon.v tcon_tb.v
//	vvp tcon +picture=picture.ppm
//	srcdrv check tcon.vcd --chip s6c0668 --expect picture.ppm
//
// The picture is a binary PPM file without comments, with an even width.

`timescale 1ns / 1ps

module tcon_tb;
	parameter FRAMES = 2;
	parameter H_BLANK = 320;
	parameter V_BLANK = 4;
	parameter VSYNC_LOW = 1;		// as for XGA
	parameter real HALF_PERIOD_NS = 7.692;	// 65 MHz, as for XGA

	reg pclk = 0, reset = 1, enable = 0, FRAME = 0, de = 0;
	reg [7:0] red = 0, green = 0, blue = 0;
	wire CLK2, DIO1, CLK1, POL, DATPOL;
	wire [5:0] D0, D1, D2, D3, D4, D5;
	wire vsync = VSYNC_LOW ? !FRAME : FRAME;

	tcon dut (
		.pclk(pclk), .reset(reset), .enable(enable), .vsync(vsync), .de(de),
		.red(red), .green(green), .blue(blue),
		.CLK2(CLK2), .DIO1(DIO1), .CLK1(CLK1), .POL(POL), .DATPOL(DATPOL),
		.D0(D0), .D1(D1), .D2(D2), .D3(D3), .D4(D4), .D5(D5)
	);

	always #(HALF_PERIOD_NS) pclk = !pclk;

	reg [8 * 1024 - 1:0] path;
	integer file, width, height, top, total, x, y;

	task send_frame;
		begin
			file = $fopen(path, "rb");
			if (file == 0 || $fscanf(file, "P6 %d %d %d", width, height, top) != 3)
				$fatal(1, "%0s is no binary PPM file", path);
			x = $fgetc(file);
			// A narrow picture gets more blanking: the outputs need 10 us to settle.
			total = (width < 512 ? 512 : width) + H_BLANK;
			for (y = -V_BLANK; y < height; y = y + 1)
				for (x = 0; x < total; x = x + 1) begin
					@(negedge pclk);
					FRAME = y == 1 - V_BLANK;
					de = y >= 0 && x < width;
					red = de ? $fgetc(file) : 0;
					green = de ? $fgetc(file) : 0;
					blue = de ? $fgetc(file) : 0;
				end
			$fclose(file);
		end
	endtask

	initial begin
		if (!$value$plusargs("picture=%s", path))
			$fatal(1, "name the picture with +picture=FILE.ppm");
		$dumpfile("tcon.vcd");
		$dumpvars(0, CLK2, DIO1, CLK1, POL, DATPOL, D0, D1, D2, D3, D4, D5, FRAME);
		repeat (4) @(negedge pclk);
		reset = 0;
		enable = 1;
		repeat (FRAMES) send_frame;
		$finish;
	end
endmodule
