// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The sizes that glass usually has, for a guess where a capture does not show one. */

#include "learn/lesson.h"

/* Of two sizes with the same height, the more common comes first. */
static const struct {
	u16 width;
	u16 height;
} sizes[] = {
	{ 800, 480 }, { 640, 480 }, { 480, 234 }, { 480, 272 }, { 320, 240 }, { 400, 240 },
	{ 240, 160 }, { 800, 600 }, { 1024, 600 }, { 1024, 768 }, { 1366, 768 }, { 1280, 768 },
	{ 1280, 800 }, { 1280, 720 }, { 1280, 1024 }, { 1400, 1050 }, { 1680, 1050 }, { 1440, 900 },
	{ 1600, 900 }, { 1600, 1200 }, { 1920, 1200 }, { 1920, 1080 },
};

/* Return: a width from @least to @most that goes with @height; or 0. */
u32 usual_width(u32 height, u32 least, u32 most)
{
	u32 i;

	for (i = 0; i < ARRAY_SIZE(sizes); i++)
		if (sizes[i].height == height && sizes[i].width >= least && sizes[i].width <= most)
			return sizes[i].width;
	return 0;
}

/* Return: the greatest usual height from @least to @most; or 0. */
u32 usual_height(u32 least, u32 most)
{
	u32 best = 0, i;

	for (i = 0; i < ARRAY_SIZE(sizes); i++)
		if (sizes[i].height >= least && sizes[i].height <= most)
			best = max_t(u32, best, sizes[i].height);
	return best;
}
