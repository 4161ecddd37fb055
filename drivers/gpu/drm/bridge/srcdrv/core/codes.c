// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Pixels to codes: colour order, depth, dither, the glass's sense and the mirror. */

#include <srcdrv/map.h>

/**
 * srcdrv_stripe_shift() - which colour a stripe of the glass has
 * @config: resolved settings
 * @stripe: 0 to 2, from the left of a pixel
 *
 * Return: where that colour lies in an XRGB8888 pixel: 16, 8 or 0.
 */
u32 srcdrv_stripe_shift(const struct srcdrv_config *config, u32 stripe)
{
	static const u8 shifts[SRCDRV_ORDER_COUNT][3] = {
		[SRCDRV_ORDER_RGB] = { 16, 8, 0 },
		[SRCDRV_ORDER_RBG] = { 16, 0, 8 },
		[SRCDRV_ORDER_GRB] = { 8, 16, 0 },
		[SRCDRV_ORDER_GBR] = { 8, 0, 16 },
		[SRCDRV_ORDER_BRG] = { 0, 16, 8 },
		[SRCDRV_ORDER_BGR] = { 0, 8, 16 },
	};

	return shifts[config->order][stripe];
}

/*
 * What frame rate control adds to a component before its two low bits go.
 *
 * Every cell changes polarity in every frame, so holding each step for two
 * frames gives it the same code once in each polarity: no DC, under any
 * inversion. Each step also covers a pair of neighbouring pixels, whose stripes
 * of one colour are opposite, so that it favours neither polarity in a frame.
 */
static u32 frc_step(u32 x, u32 line, u32 frame)
{
	static const u8 steps[4] = { 0, 2, 1, 3 };

	return steps[(x / 2 % 2 + line % 2 * 2 + frame / 2) % 4];
}

/**
 * srcdrv_line_codes() - turn a line of pixels into codes
 * @config: resolved settings
 * @pixels: the mode's width of XRGB8888 pixels, from the left
 * @line: the line's number; only dither depends on it
 * @frame: the frame's number; likewise
 * @codes: receives a code for each column, in the order of the outputs that
 *	drive them: from the left, or from the right if the glass is mirrored
 */
void srcdrv_line_codes(const struct srcdrv_config *config, const u32 *pixels, u32 line, u32 frame,
		       u8 *codes)
{
	u32 drop = 8 - config->chip->bits, last = srcdrv_config_columns(config) - 1;
	u32 flip = config->glass == SRCDRV_GLASS_NORMALLY_BLACK ? 0xff : 0;
	bool dither = drop && config->dither == SRCDRV_DITHER_FRC;
	u32 stripe, x;

	for (stripe = 0; stripe < 3; stripe++) {
		u32 shift = srcdrv_stripe_shift(config, stripe);

		for (x = 0; x < config->mode.h.active; x++) {
			u32 level = pixels[x] >> shift & 0xff, column = 3 * x + stripe;

			if (dither)
				level = min(level + frc_step(x, line, frame), 0xffU);
			codes[config->mirror ? last - column : column] = (level ^ flip) >> drop;
		}
	}
}
