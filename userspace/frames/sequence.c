// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Successive frames on the glass, a line at a time, whatever they come from. */

#include <stdlib.h>

#include "frames/sequence.h"
#include "picture/places.h"

/**
 * film_start() - get ready for film_fetch()
 * @film: with its settings, its glass, and pictures or recorded frames
 */
void film_start(struct film *film)
{
	const struct srcdrv_config *config = &film->config;
	u32 period = srcdrv_config_dithers(config) ? SRCDRV_FRC_FRAMES : 2;

	if (!film->picture_count) {
		film->lines = film->recording.lines;
		film->cycle = max(film->recording.count & ~1U, 1U);
		return;
	}
	film->lines = config->mode.v.active;
	film->cycle = period;
	while (film->cycle % film->picture_count)
		film->cycle += period;
	srcdrv_dac_init(&film->dac, config);
}

static u16 *find_slot(struct film *film, u32 uv)
{
	u32 slot = uv * 0x9e3779b1U >> (32 - FILM_SLOT_BITS);

	while (film->slots[slot] && film->levels[film->slots[slot] - 1].uv != uv)
		slot = (slot + 1) % ARRAY_SIZE(film->slots);
	return &film->slots[slot];
}

/* Return: the voltage's number among the levels, counted from 1. There must be room for it. */
static u16 find_or_add_level(struct film *film, u32 uv)
{
	u16 *slot = find_slot(film, uv);

	if (!*slot) {
		film->levels[film->level_count++] =
			(struct level){ uv, glass_light(&film->glass, uv, film->config.vcom_uv) };
		*slot = film->level_count;
	}
	return *slot;
}

/* Each code's level is looked up only when the code first appears in a polarity. */
static void fetch_picture_line(struct film *film, u32 frame, u32 line)
{
	const struct srcdrv_config *config = &film->config;
	u32 columns = srcdrv_config_columns(config), column;
	u32 place = column_place(config, 0);
	bool positive = place_is_positive(config, place, line, frame);
	int index = place - config->offset, step = config->mirror ? -1 : 1;

	srcdrv_line_codes(config, film_pixels(film, frame, line), line, frame, film->codes);
	for (column = 0; column < columns; column++, index += step, positive = !positive) {
		u8 code = film->codes[index];
		u16 *level = &film->code_levels[positive][code];
		u32 uv = film->dac.uv[positive][code];

		if (!*level)
			*level = find_or_add_level(film, uv);
		film->uv[column] = uv;
		film->cells[column] = *level - 1;
	}
}

static int check_new_level(const struct film *film, u32 uv, struct srcdrv_error *error)
{
	const struct srcdrv_config *config = &film->config;

	if (uv > config->avdd_uv)
		return srcdrv_fail(error, -EINVAL,
				   "%s V is above avdd, %s V; give the settings that the voltages were saved with",
				   SRCDRV_VOLTS(uv), SRCDRV_VOLTS(config->avdd_uv));
	if (film->level_count == FILM_MAX_LEVELS)
		return srcdrv_fail(error, -EINVAL, "beyond the limit of %u different voltages",
				   FILM_MAX_LEVELS);
	return 0;
}

static int fetch_recorded_line(struct film *film, u32 frame, u32 line, struct srcdrv_error *error)
{
	u32 columns = srcdrv_config_columns(&film->config), column;
	struct srcdrv_error cause;

	if (recording_read(&film->recording, frame, line, film->uv, error))
		return -EIO;
	for (column = 0; column < columns; column++) {
		u32 uv = film->uv[column];
		u16 level = *find_slot(film, uv);

		if (!level) {
			if (check_new_level(film, uv, &cause))
				return srcdrv_fail(error, -EINVAL,
						   "frame %u, line %u, column %u: %s",
						   frame, line, column, cause.text);
			level = find_or_add_level(film, uv);
		}
		film->cells[column] = level - 1;
	}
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
	if (!film->picture_count)
		return fetch_recorded_line(film, frame, line, error);
	fetch_picture_line(film, frame, line);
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
	free(film);
}
