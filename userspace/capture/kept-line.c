// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A copy of what the columns carried, for the rows that shut on it. */

#include <stdlib.h>

#include "capture/state.h"

/**
 * kept_line_new() - copy what the columns carry now
 * @capture: the capture
 * @identity: which line that is
 * @pulses: each bank's latch pulse for it
 *
 * Return: the copy, which must be given to kept_line_set(); or NULL if out of memory.
 */
struct kept_line *kept_line_new(const struct capture *capture, struct line_identity identity,
				const struct pulse *pulses)
{
	const struct srcdrv_config *config = &capture->config;
	const struct srcdrv_model *model = &capture->model;
	u32 clocks = max(capture->banks[0].slots, capture->banks[1].slots) + 1, bank, chip;
	struct kept_line *line = malloc(sizeof(*line) + config->banks * clocks * sizeof(u64) +
					config->chips * config->outputs);

	if (!line)
		return NULL;
	*line = (struct kept_line){
		.identity = identity,
		.codes = (u8 *)(line->storage + config->banks * clocks),
	};
	for (bank = 0; bank < config->banks; bank++) {
		struct line_bus bus = decoder_line_bus(&capture->banks[bank]);

		bus.clocks = min(bus.clocks, clocks);
		/* Once the next latch pulse has begun, the record is the next line's. */
		if (capture->pulses[bank].position.line != pulses[bank].position.line)
			bus = (struct line_bus){ .falling_edge_data = bus.falling_edge_data };
		bus.falling_edge_data = memcpy(line->storage + bank * clocks, bus.falling_edge_data,
					       bus.clocks * sizeof(u64));
		line->buses[bank] = bus;
		line->pulses[bank] = pulses[bank];
		line->odd_positive[bank] = model->bank[bank].odd_positive[model->bank[bank].shown];
		line->pulses[bank].polarity = line->odd_positive[bank] ==
					      config->chip->odd_positive_level;
	}
	for (chip = 0; chip < config->chips; chip++)
		memcpy(line->codes + chip * config->outputs,
		       model->held[model->bank[chip % config->banks].shown] +
			       chip * config->outputs,
		       config->outputs);
	return line;
}

/**
 * kept_line_set() - point to a line, and free the one before if nothing else uses it
 * @place: the pointer, which may be NULL
 * @line: its new value, which may be NULL
 */
void kept_line_set(struct kept_line **place, struct kept_line *line)
{
	if (line)
		line->users++;
	if (*place && !--(*place)->users)
		free(*place);
	*place = line;
}

/**
 * kept_line_show() - put a line on a model's outputs
 * @line: the line
 * @model: one with the capture's settings that is never clocked
 */
void kept_line_show(const struct kept_line *line, struct srcdrv_model *model)
{
	u32 bank;

	memcpy(model->held[0], line->codes, model->config.chips * model->config.outputs);
	for (bank = 0; bank < model->config.banks; bank++)
		model->bank[bank].odd_positive[0] = line->odd_positive[bank];
}
