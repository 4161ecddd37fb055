// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The peer of the kernel's path: the same work, a byte at a time, with nothing slow on purpose. */

#include "bytes.h"

void byte_codes(const struct srcdrv_config *config, const u32 *pixels, u8 *codes)
{
	u32 drop = 8 - config->chip->bits, width = config->mode.h.active, mirror = config->mirror;
	u8 flip = config->glass == SRCDRV_GLASS_NORMALLY_BLACK ? 0xff : 0;
	const u8 *pixel = (const u8 *)(pixels + (mirror ? width - 1 : 0));
	size_t first = srcdrv_stripe_shift(config, mirror ? 2 : 0) / 8;
	size_t second = srcdrv_stripe_shift(config, 1) / 8, third = 3 - first - second;
	ptrdiff_t step = mirror ? -4 : 4;

	for (; width; width--, pixel += step, codes += 3) {
		codes[0] = (pixel[first] ^ flip) >> drop;
		codes[1] = (pixel[second] ^ flip) >> drop;
		codes[2] = (pixel[third] ^ flip) >> drop;
	}
}
