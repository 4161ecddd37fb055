// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What it costs to drive a cycle of frames: charge for the columns, and edges on the bus. */

#include <stdlib.h>

#include <srcdrv/mapper.h>

#include "flicker/flicker.h"

/**
 * drive_column_power_uw() - the power that goes into charging the columns
 * @stats: the cycle
 * @load_pf: the capacitance of one column
 *
 * An output draws charge from avdd as it rises and dumps it to ground as it
 * falls. Over a cycle, half of its travel is upwards.
 *
 * Return: microwatts, at the mode's refresh rate.
 */
double drive_column_power_uw(const struct cycle_stats *stats, double load_pf)
{
	const struct frame_sequence *sequence = stats->sequence;
	const struct srcdrv_mode *mode = &sequence->config.mode;
	double refresh_hz = mode->clock_khz * 1e3 / mode->h.total / mode->v.total;
	double coulombs = load_pf / 1e12 * stats->travel_uv / 2 / 1e6;

	/* If a capture holds only part of a frame, scale it up to the whole frame. */
	return sequence->config.avdd_uv * coulombs * refresh_hz / sequence->cycle *
	       mode->v.active / sequence->lines;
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
		for (entry = 0; entry < srcdrv_pins_entries(plan->config.chip); entry += lanes) {
			u64 now = lanes_of(pins[clock].data + entry, lanes) << 8 |
				  pins[clock].invert;

			toggles += __builtin_popcountll(now ^ *wires);
			*wires = now;
		}
	}
	return toggles;
}

/**
 * drive_bus_toggles() - count the edges on the data and data inversion wires
 * @sequence: of pictures
 * @data_invert: replaces the setting of that name
 * @mean: receives the mean number in a frame, on all banks; an RSDS pair is one wire
 * @error: receives the reason for a failure
 *
 * Return: 0 or -ENOMEM.
 */
int drive_bus_toggles(const struct frame_sequence *sequence, enum srcdrv_data_invert data_invert,
		      double *mean, struct srcdrv_error *error)
{
	/* Without dither, a picture puts the same data on the bus in every frame. */
	u32 frames = srcdrv_config_dithers(&sequence->config) ? sequence->cycle :
								sequence->picture_count;
	u64 wires[SRCDRV_MAX_BANKS] = {}, toggles = 0;
	u8 codes[3 * SRCDRV_MAX_SIZE];
	struct srcdrv_pins *pins;
	struct srcdrv_plan plan;
	u32 frame, line, bank;

	srcdrv_plan_init(&plan, &sequence->config);
	plan.config.data_invert = data_invert;
	pins = calloc(plan.clocks, sizeof(*pins));
	if (!pins)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	for (frame = 0; frame < frames; frame++) {
		for (line = 0; line < sequence->lines; line++) {
			const u32 *pixels = sequence_pixels(sequence, frame, line);

			srcdrv_line_codes(&plan.config, pixels, line, frame, codes);
			for (bank = 0; bank < plan.config.banks; bank++) {
				srcdrv_map_line(&plan, codes, line, frame, bank, pins);
				toggles += line_toggles(&plan, pins, &wires[bank]);
			}
		}
	}
	free(pins);
	*mean = (double)toggles / frames;
	return 0;
}
