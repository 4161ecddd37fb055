/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What differs between the families of FPGA: their files, their PLLs and their pads' delays. */
#ifndef SRCDRV_TCON_FAMILY_H
#define SRCDRV_TCON_FAMILY_H

#include "boards/fpga.h"

/**
 * struct family - one family's files and PLL
 * @pin_file: the name of a project's pin file
 * @comment: what begins a comment in it
 * @suffix: of a bitstream's name
 * @pads: the Verilog of its I/O cells
 * @rules: its part of the Makefile
 * @has_pad_delay: its pads include the module that delays a clock
 * @pll: the limits of its PLL
 */
struct family {
	const char *pin_file;
	const char *comment;
	const char *suffix;
	const char *pads;
	const char *rules;
	bool has_pad_delay;
	struct pll_limits {
		u32 min_phase_khz, min_vco_khz, max_vco_khz, min_out_khz;
		u32 max_divide_in, max_feedback, max_out_shift;
		bool output_is_feedback;
	} pll;
};

/**
 * struct pll - a setting that makes the oscillator's rate * @multiply / @divide_in >> @out_shift
 * @divide_in: the divider before the phase detector
 * @multiply: from there to the PLL's own oscillator
 * @out_shift: the divider after it, as a power of two
 * @khz: the result; 0 if there is no setting
 */
struct pll {
	u32 divide_in;
	u32 multiply;
	u32 out_shift;
	double khz;
};

/* A die's delays all lie nearer to one end of their range or to the other. */
enum corner { CORNER_FAST, CORNER_SLOW, CORNERS };

/**
 * struct pad_delays - in picoseconds, the delays at one corner that nextpnr leaves out
 * @direct_clock: from a global clock pin to where nextpnr's path begins
 * @routed_clock: likewise from any other pin
 * @usual_net: about what nextpnr then gives for the clock net, before @scale
 * @output: from an output register's clock to its pin
 * @setup: how long before an input register's clock its pin must be steady
 * @hold: how long before that clock the pin may change again
 * @edges: between a pin's rise and its fall
 * @duty: between a rise and a fall on their way through a clock net
 * @scale: the factor for nextpnr's own delays
 * @modelled: these come from a model of the part, and are no mere allowances
 */
struct pad_delays {
	double direct_clock;
	double routed_clock;
	double usual_net;
	double output;
	double setup;
	double hold;
	double edges;
	double duty;
	double scale;
	bool modelled;
};

const struct family *family_of(const struct fpga *fpga);
struct pll family_pll(const struct fpga *fpga, u32 osc_hz, u32 khz);
struct pad_delays family_pad_delays(const struct fpga *fpga, const char *device,
				    enum corner corner);

#endif /* SRCDRV_TCON_FAMILY_H */
