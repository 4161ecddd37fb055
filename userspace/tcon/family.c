// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The three families of FPGA. */

#include "tcon/family.h"
#include "tcon/texts.h"

/* A test pattern may run this much slower than the mode, but never faster. */
#define PLL_LEAST_SHARE	0.9

static const struct family families[] = {
	[FPGA_ICE40] = {
		"pins.pcf", "#", "bin", tcon_ice40_pads_text, tcon_ice40_rules_text, true,
		{ 10000, 533000, 1066000, 16000, 16, 128, 6, false },
	},
	[FPGA_ECP5] = {
		"pins.lpf", "#", "bit", tcon_ecp5_pads_text, tcon_ecp5_rules_text, true,
		{ 3125, 400000, 800000, 3125, 128, 80, 7, true },
	},
	[FPGA_GOWIN] = {
		"pins.cst", "//", "fs", tcon_gowin_pads_text, tcon_gowin_rules_text, false,
		{ 3000, 400000, 1200000, 3125, 64, 64, 7, true },
	},
};

const struct family *family_of(const struct fpga *fpga)
{
	return &families[fpga->family];
}

/* Return: the PLL's setting that comes nearest to a rate from below. */
struct pll family_pll(const struct fpga *fpga, u32 osc_hz, u32 khz)
{
	const struct pll_limits *limits = &family_of(fpga)->pll;
	struct pll best = {}, pll;

	for (pll.divide_in = 1; pll.divide_in <= limits->max_divide_in; pll.divide_in++) {
		double phase_khz = osc_hz / 1e3 / pll.divide_in;

		if (phase_khz < limits->min_phase_khz)
			break;
		for (pll.out_shift = 1; pll.out_shift <= limits->max_out_shift; pll.out_shift++) {
			u32 step = limits->output_is_feedback ? BIT(pll.out_shift) : 1;
			u32 feedback = (double)khz * BIT(pll.out_shift) / step / phase_khz;
			double vco_khz = phase_khz * feedback * step;

			pll.multiply = feedback * step;
			pll.khz = vco_khz / BIT(pll.out_shift);
			if (feedback <= limits->max_feedback && vco_khz >= limits->min_vco_khz &&
			    vco_khz <= limits->max_vco_khz && pll.khz >= limits->min_out_khz &&
			    pll.khz >= PLL_LEAST_SHARE * khz && pll.khz > best.khz)
				best = pll;
		}
	}
	return best;
}

/*
 * From Project IceStorm's timing files, at the slow corner: the cells PRE_IO_GBUF, GlobalMux,
 * ClkMux and PRE_IO. The last row is for the UltraPlus and the other slow parts.
 */
static const struct ice40_delays {
	const char *prefix;
	u32 global_pad, global_mux, net, input, output, setup, edges, duty;
	double fast_scale;
} ice40_delays[] = {
	{ "hx1k", 1408, 154, 308, 617, 140, 1645, 90, 310, 0.80 },
	{ "hx", 1862, 154, 308, 617, 140, 1892, 90, 310, 0.80 },
	{ "lp1k", 2076, 227, 455, 910, 207, 2424, 110, 460, 0.63 },
	{ "lp384", 2502, 227, 455, 910, 207, 3111, 110, 460, 0.63 },
	{ "lp", 2745, 227, 455, 910, 207, 2789, 110, 460, 0.63 },
	{ "", 4371, 252, 887, 490, 1535, 4183, 270, 1390, 0.37 },
};

/* The cell IO_PAD, which is the same in all parts. */
#define ICE40_PAD_IN_PS		590
#define ICE40_PAD_OUT_PS	2353

static struct pad_delays ice40_pad_delays(const char *device, enum corner corner)
{
	const struct ice40_delays *part = ice40_delays;
	double scale;

	while (strncmp(device, part->prefix, strlen(part->prefix)))
		part++;
	scale = corner == CORNER_FAST ? part->fast_scale : 1;
	return (struct pad_delays){
		.direct_clock = ICE40_PAD_IN_PS + scale * (part->global_pad + part->global_mux),
		.routed_clock = ICE40_PAD_IN_PS + scale * (part->input + part->global_mux),
		.usual_net = part->net,
		.output = ICE40_PAD_OUT_PS + scale * part->output,
		.setup = ICE40_PAD_IN_PS + scale * part->setup,
		.hold = ICE40_PAD_IN_PS,
		.edges = part->edges,
		.duty = scale * part->duty,
		.scale = scale,
		.modelled = true,
	};
}

/**
 * family_pad_delays() - the delays between the pins and the paths that nextpnr times
 * @fpga: the board
 * @device: the part that the design was routed for
 * @corner: which end of their range
 *
 * The open tools have no model of the pads of an ECP5 or a Gowin, nor of the way to a clock net.
 * Those figures are allowances. They cancel between two outputs, which use the same kind of cell.
 *
 * Return: the delays.
 */
struct pad_delays family_pad_delays(const struct fpga *fpga, const char *device, enum corner corner)
{
	double share = corner == CORNER_FAST ? 0.6 : 1, clock = share * 3250;

	if (fpga->family == FPGA_ICE40)
		return ice40_pad_delays(device, corner);
	return (struct pad_delays){
		.direct_clock = clock,
		.routed_clock = clock,
		.usual_net = fpga->family == FPGA_ECP5 ? 250 : 1000,
		.output = share * 3750,
		.setup = 2500,
		.edges = 250,
		.duty = 250,
		.scale = 1,
	};
}
