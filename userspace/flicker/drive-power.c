// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What it costs to drive a cycle of frames: charge for the columns, and edges on the bus. */

#include "flicker/flicker.h"

/**
 * cost_column_power_uw() - the power that goes into charging the columns
 * @census: the cycle
 * @load_pf: the capacitance of one column
 *
 * An output draws charge from avdd as it rises and dumps it to ground as it
 * falls. Over a cycle, half of its travel is upwards.
 *
 * Return: microwatts, at the mode's refresh rate.
 */
double cost_column_power_uw(const struct census *census, u32 load_pf)
{
	const struct film *film = census->film;
	const struct srcdrv_mode *mode = &film->config.mode;
	double refresh_hz = mode->clock_khz * 1e3 / mode->h.total / mode->v.total;
	double coulombs = load_pf / 1e12 * census->travel_uv / 2 / 1e6;

	/* A capture of part of a frame stands for the whole. */
	return film->config.avdd_uv * coulombs * refresh_hz / film->cycle *
	       mode->v.active / film->lines;
}

static u64 lanes_of(const u8 *data, u32 count)
{
	u64 wires = 0;

	while (count--)
		wires = wires << 8 | data[count];
	return wires;
}

/* @wires holds the data and inversion wires as the clock before left them. */
static u64 line_toggles(const struct srcdrv_plan *plan, const struct srcdrv_pins *pins, u64 *wires)
{
	u32 lanes = plan->config.chip->lanes, clock, entry;
	u64 toggles = 0;

	for (clock = 0; clock < plan->clocks; clock++) {
		/* RSDS has two words in a clock. */
		for (entry = 0; entry < SRCDRV_MAX_LANES; entry += lanes) {
			u64 now = lanes_of(pins[clock].data + entry, lanes) << 8 |
				  pins[clock].invert;

			toggles += __builtin_popcountll(now ^ *wires);
			*wires = now;
		}
	}
	return toggles;
}

/**
 * cost_bus_toggles() - count the edges on the data and data inversion wires
 * @film: of pictures; its panel serves as scratch space
 * @data_invert: in place of the film's own setting
 *
 * Return: the mean number in a frame, on all banks; an RSDS pair is one wire.
 */
double cost_bus_toggles(struct film *film, enum srcdrv_data_invert data_invert)
{
	struct srcdrv_pipeline *panel = film->panel;
	struct srcdrv_plan plan = panel->plan;
	u64 wires[SRCDRV_MAX_BANKS] = {}, toggles = 0;
	/* Without dither, polarity alone tells the cycle's repeats of a picture apart. */
	u32 frames = srcdrv_config_dithers(&plan.config) ? film->cycle : film->picture_count;
	u32 frame, line, bank;

	plan.config.data_invert = data_invert;
	for (frame = 0; frame < frames; frame++) {
		for (line = 0; line < film->lines; line++) {
			srcdrv_line_codes(&plan.config, film_pixels(film, frame, line), line, frame,
					  panel->codes);
			for (bank = 0; bank < plan.config.banks; bank++) {
				srcdrv_map_line(&plan, panel->codes, line, frame, bank,
						panel->pins);
				toggles += line_toggles(&plan, panel->pins, &wires[bank]);
			}
		}
	}
	return (double)toggles / frames;
}
