// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Pixels to codes: colour order, depth, dither, the glass's sense and the mirror. */

#include <srcdrv/fastpath.h>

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
 * srcdrv_coding_init() - gather what turns one line's pixels into codes
 * @coding: receives it
 * @config: resolved settings
 * @line: the line's number; only dither depends on it
 * @frame: the frame's number; likewise
 * @reverse: the codes are to run from the right edge
 */
void srcdrv_coding_init(struct srcdrv_coding *coding, const struct srcdrv_config *config, u32 line,
			u32 frame, bool reverse)
{
	u32 first = reverse ? config->mode.h.active : 0, i;

	coding->reverse = reverse;
	coding->drop = 8 - config->chip->bits;
	coding->flip = config->glass == SRCDRV_GLASS_NORMALLY_BLACK ? 0xff : 0;
	coding->dither = srcdrv_config_dithers(config);
	for (i = 0; i < ARRAY_SIZE(coding->bytes); i++)
		coding->bytes[i] = srcdrv_stripe_shift(config, reverse ? 2 - i : i) / 8;
	for (i = 0; i < ARRAY_SIZE(coding->steps); i++)
		coding->steps[i] = coding->dither ? frc_step(first + i, line, frame) * 0x010101 : 0;
}

/* Converts the pixels that a fast path has left, one stripe at a time. */
static void plain_codes(const struct srcdrv_coding *coding, const u32 *pixels, u32 from,
			u32 width, u8 *codes)
{
	u32 n, i;

	for (n = from; n < width; n++) {
		u32 pixel = pixels[coding->reverse ? width - 1 - n : n];
		u32 step = coding->steps[coding->reverse ? 3 - n % 4 : n % 4] & 0xff;

		for (i = 0; i < 3; i++) {
			u32 level = min((pixel >> 8 * coding->bytes[i] & 0xff) + step, 0xffU);

			codes[3 * n + i] = (level ^ coding->flip) >> coding->drop;
		}
	}
}

/**
 * srcdrv_path_codes() - turn a line of pixels into codes, by a chosen path
 * @path: from srcdrv_vector_path(); NULL is the scalar path
 * @coding: from srcdrv_coding_init()
 * @pixels: XRGB8888, from the left
 * @width: how many
 * @codes: receives three for each pixel
 */
void srcdrv_path_codes(const struct srcdrv_path *path, const struct srcdrv_coding *coding,
		       const u32 *pixels, u32 width, u8 *codes)
{
	u32 done = path ? path->codes(coding, pixels, width, codes) :
			  srcdrv_scalar_codes(coding, pixels, width, codes);

	plain_codes(coding, pixels, done, width, codes);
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
	struct srcdrv_coding coding;

	srcdrv_coding_init(&coding, config, line, frame, config->mirror);
	srcdrv_path_codes(srcdrv_vector_path(), &coding, pixels, config->mode.h.active, codes);
}
