// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Successive frames on the glass, a line at a time, whatever they come from. */

#include <stdlib.h>

#include "frames/sequence.h"

/**
 * film_start() - get ready for film_fetch()
 * @film: with its settings, its glass, and pictures or recorded frames
 * @error: receives the reason for a failure
 *
 * Return: 0 or -ENOMEM.
 */
int film_start(struct film *film, struct srcdrv_error *error)
{
	const struct srcdrv_config *config = &film->config;
	u32 period = srcdrv_config_dithers(config) ? SRCDRV_FRC_FRAMES : 2;

	if (!film->picture_count) {
		film->lines = film->recording.lines;
		film->cycle = max(film->recording.count & ~1U, 1U);
		return 0;
	}
	film->lines = config->mode.v.active;
	for (film->cycle = period; film->cycle % film->picture_count; film->cycle += period)
		;
	film->panel = malloc(srcdrv_pipeline_size(config));
	if (!film->panel)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	srcdrv_pipeline_init(film->panel, config);
	return 0;
}

static u16 *find_slot(struct film *film, u32 uv)
{
	u32 slot = uv * 0x9e3779b1U >> (32 - FILM_SLOT_BITS);

	while (film->slots[slot] && film->levels[film->slots[slot] - 1].uv != uv)
		slot = (slot + 1) % ARRAY_SIZE(film->slots);
	return &film->slots[slot];
}

static int add_level(struct film *film, u32 uv, struct srcdrv_error *error)
{
	const struct srcdrv_config *config = &film->config;

	if (uv > config->avdd_uv)
		return srcdrv_fail(error, -EINVAL,
				   "%s V is above avdd, %s V; give the settings that the voltages were saved with",
				   SRCDRV_VOLTS(uv), SRCDRV_VOLTS(config->avdd_uv));
	if (film->level_count == FILM_MAX_LEVELS)
		return srcdrv_fail(error, -EINVAL, "beyond the limit of %u different voltages",
				   FILM_MAX_LEVELS);
	film->levels[film->level_count++] =
		(struct level){ uv, glass_light(&film->glass, uv, config->vcom_uv) };
	return 0;
}

/**
 * film_fetch() - put a line in @film->uv and @film->cells
 * @film: the frames
 * @frame: any number for pictures; one of those that there are if recorded
 * @line: from 0
 * @error: receives the reason for a failure
 *
 * Return: 0, -EINVAL or -EIO.
 */
int film_fetch(struct film *film, u32 frame, u32 line, struct srcdrv_error *error)
{
	u32 columns = srcdrv_config_columns(&film->config), column;
	struct srcdrv_error cause;

	if (film->panel)
		srcdrv_pipeline_voltages(film->panel, film_pixels(film, frame, line), line, frame,
				      film->uv);
	else if (recording_read(&film->recording, frame, line, film->uv, error))
		return -EIO;

	for (column = 0; column < columns; column++) {
		u16 *slot = find_slot(film, film->uv[column]);

		if (!*slot) {
			if (add_level(film, film->uv[column], &cause))
				return srcdrv_fail(error, -EINVAL, "frame %u, line %u, column %u: %s",
						   frame, line, column, cause.text);
			*slot = film->level_count;
		}
		film->cells[column] = *slot - 1;
	}
	return 0;
}

/**
 * film_positive() - tell a polarity from the voltage, which is all that a recording has
 * @film: with a line fetched
 * @column: from 0
 *
 * Return: whether the column is driven from the upper half of the ladder.
 */
bool film_positive(const struct film *film, u32 column)
{
	const struct srcdrv_config *config = &film->config;
	u32 uv = film->uv[column];

	return uv > config->avdd_uv / 2 || uv == config->gamma_uv[config->chip->taps - 1];
}

/**
 * film_free() - release a film and all that it holds
 * @film: from calloc(), or NULL
 */
void film_free(struct film *film)
{
	if (!film)
		return;
	recording_free(&film->recording);
	curve_free(&film->glass.curve);
	free(film->panel);
	free(film);
}
