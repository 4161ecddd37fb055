// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* When the host's clock and colours can go straight to the glass, and how they must be wired. */

#include "tcon/tcon.h"

/* The counters need this many clocks of a line besides those from the start pulse to the data. */
#define COUNTER_CLOCKS	7

static u32 left_spare_outputs(const struct srcdrv_config *config)
{
	if (!config->mirror)
		return config->offset;
	return config->chips * config->outputs - config->offset - 3 * config->mode.h.active;
}

/* Return: the clocks from the one that takes the start pulse to the first pixel's. */
u32 timing_only_start_clocks(const struct tcon *tcon)
{
	return tcon->plan.config.start_delay + left_spare_outputs(&tcon->plan.config) / 3;
}

static int refuse(struct srcdrv_error *error, const char *reason)
{
	return srcdrv_fail(error, -ERANGE, "--timing-only: %s", reason);
}

/* Return: 0, or -ERANGE if the panel needs the full controller. */
int timing_only_check(const struct tcon *tcon, struct srcdrv_error *error)
{
	const struct srcdrv_config *config = &tcon->plan.config;

	if (config->chip->rsds)
		return refuse(error, "the chip takes RSDS, and the host sends CMOS levels");
	if (config->chip->lanes != 3)
		return refuse(error,
			      "the chip has six lanes, and the host sends three colours in a clock");
	if (config->banks > 1)
		return refuse(error, "banks is 2, and the host feeds one");
	if (tcon_has_line_buffer(tcon))
		return refuse(error,
			      "with this shift and mirror the chips fill from the right edge; tie the direction strap the other way and change shift, or set mirror=no and reflect the picture on the host");
	if (left_spare_outputs(config) % 3)
		return refuse(error, "with this offset the glass does not begin at the first lane");
	if (srcdrv_config_dithers(config))
		return refuse(error, "dither changes the colours, which pass the controller by");
	if (config->data_invert == SRCDRV_DATA_INVERT_AUTO)
		return refuse(error,
			      "data-invert=auto changes the colours, which pass the controller by");
	if (tcon->test_pattern)
		return refuse(error, "--test-pattern makes colours, which pass the controller by");
	if (config->mode.h.active < 2 ||
	    timing_only_start_clocks(tcon) + COUNTER_CLOCKS > config->mode.h.total)
		return refuse(error, "the mode's lines are too short for its counters");
	return 0;
}

/* Return: the colour whose pins go to a lane. */
enum host_colour timing_only_lane_colour(const struct tcon *tcon, u32 lane)
{
	const struct srcdrv_config *config = &tcon->plan.config;
	const char *stripes = srcdrv_key_choices(SRCDRV_KEY_ORDER)[config->order];
	char colour = stripes[config->mirror ? 2 - lane : lane];

	return colour == 'r' ? HOST_RED : colour == 'g' ? HOST_GREEN : HOST_BLUE;
}

/* Return: whether the chips take data at the edge at which the host changes it. */
bool timing_only_inverts_clock(const struct tcon *tcon)
{
	return tcon->falling != tcon->plan.config.chip->clock_falling;
}

/* Return: whether the chips' data pins must be high for black. */
bool timing_only_inverts_colours(const struct tcon *tcon)
{
	const struct srcdrv_config *config = &tcon->plan.config;

	return (config->glass == SRCDRV_GLASS_NORMALLY_BLACK) !=
	       (config->data_invert == SRCDRV_DATA_INVERT_ON);
}
