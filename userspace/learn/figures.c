// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The lines of the learned files, and the settings that they make. */

#include <stdlib.h>

#include <srcdrv/chip_file.h>

#include "learn/lesson.h"

/* The comments of a file begin in this column. */
#define COMMENT_COLUMN	28

static const char *const origin_names[] = { "measured", "given", "borrowed", "guessed" };

/* Return: the figure, or NULL if it has not been set. */
struct figure *figure_find(struct lesson *lesson, enum learned_file file, const char *key)
{
	struct figure *figure;

	for (figure = lesson->figures; figure < lesson->figures + lesson->figure_count; figure++)
		if (figure->file == file && !strcmp(figure->key, key))
			return figure;
	return NULL;
}

/* Return: the figure, for figure_note(); or NULL if the user gave it, so that it is unchanged. */
struct figure *figure_set(struct lesson *lesson, enum learned_file file, const char *key,
			  enum origin origin, const char *format, ...)
{
	struct figure *figure = figure_find(lesson, file, key);
	va_list args;

	if (figure && figure->origin == GIVEN && origin != GIVEN)
		return NULL;
	if (!figure && lesson->figure_count == MOST_FIGURES)
		abort();
	figure = figure ?: &lesson->figures[lesson->figure_count++];
	*figure = (struct figure){ file, key, .origin = origin };
	va_start(args, format);
	vsnprintf(figure->value, sizeof(figure->value), format, args);
	va_end(args);
	return figure;
}

/* Sets a figure's note. Does nothing if @figure is NULL. */
void figure_note(struct figure *figure, const char *format, ...)
{
	va_list args;

	if (!figure)
		return;
	va_start(args, format);
	vsnprintf(figure->note, sizeof(figure->note), format, args);
	va_end(args);
}

/* Exchanges the values of two figures that have been set. */
void figure_swap(struct lesson *lesson, enum learned_file file, const char *key, const char *other)
{
	struct figure *first = figure_find(lesson, file, key), kept = *first;
	struct figure *second = figure_find(lesson, file, other);

	*first = *second;
	*second = kept;
	first->key = key;
	second->key = other;
}

static void write_figure(const struct figure *figure, FILE *file)
{
	int width = figure->value[0] ? fprintf(file, "%s=%s", figure->key, figure->value) :
				       fprintf(file, "# %s", figure->key);

	fprintf(file, "%*s# %s%s%s\n", max(COMMENT_COLUMN - width, 1), "",
		origin_names[figure->origin], figure->note[0] ? ": " : "", figure->note);
}

/* Writes one of the three files; the caller learns of a failed write from ferror(). */
void lesson_write(const struct lesson *lesson, enum learned_file which, FILE *file)
{
	static const char *const heads[LEARNED_FILES] = {
		"A panel, learned by srcdrv from captures of its board.",
		"Its source drivers. Each limit is the least that the board gives them.",
		"Its gate drivers. Each limit is the least that the board gives them.",
	};
	u32 i;

	fprintf(file, "# %s\n", heads[which]);
	if (which == LEARNED_CONFIG && lesson->advice.text[0])
		fprintf(file, "# %s\n", lesson->advice.text);
	for (i = 0; i < lesson->figure_count; i++)
		if (lesson->figures[i].file == which)
			write_figure(&lesson->figures[i], file);
}

/* Prints the mode, and what is still to be settled. */
void lesson_report(const struct lesson *lesson, FILE *file)
{
	const struct srcdrv_mode *mode = &lesson->config.mode;
	const struct figure *figure;

	fprintf(file, "%ux%u in %ux%u at %s MHz, %.1f Hz; %u lanes of %u bits\n", mode->h.active,
		mode->v.active, mode->h.total, mode->v.total, SRCDRV_MHZ(mode->clock_khz),
		srcdrv_mode_refresh_mhz(mode) / 1000.0, lesson->config.chip->lanes,
		lesson->config.chip->bits);
	if (lesson->advice.text[0])
		fprintf(file, "%s\n", lesson->advice.text);
	fputs("\nThe captures did not reveal these:\n", file);
	for (figure = lesson->figures; figure < lesson->figures + lesson->figure_count; figure++)
		if (figure->origin == GUESSED && figure->note[0])
			fprintf(file, "  %s%s%s%s: %s\n",
				figure->file == LEARNED_GATE ? "gate " : "", figure->key,
				figure->value[0] ? "=" : "", figure->value, figure->note);
}

static int parse_part(struct lesson *lesson, enum learned_file which,
		      const struct srcdrv_format *format, const void **part,
		      struct srcdrv_error *error)
{
	char text[SRCDRV_MAX_DESCRIPTION] = "";
	FILE *file = fmemopen(text, sizeof(text) - 1, "w");

	if (!file)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	lesson_write(lesson, which, file);
	fclose(file);
	return part_files_add_text(&lesson->files, format, text, part, error);
}

/* Makes &lesson.config from the figures. Return: 0 or a negative error number. */
int lesson_resolve(struct lesson *lesson, struct srcdrv_error *error)
{
	const struct figure *figure, *gate = figure_find(lesson, LEARNED_CONFIG, "gate");
	struct srcdrv_config config = {};
	int ret = parse_part(lesson, LEARNED_CHIP, &srcdrv_chip_format,
			     (const void **)&config.chip, error);

	if (!ret && gate->value[0])
		ret = parse_part(lesson, LEARNED_GATE, &srcdrv_gate_format,
				 (const void **)&config.gate, error);
	for (figure = lesson->figures; !ret && figure < lesson->figures + lesson->figure_count;
	     figure++) {
		int key = srcdrv_key_find(srcdrv_span_of(figure->key));

		if (figure->file == LEARNED_CONFIG && figure->value[0] && key != SRCDRV_KEY_CHIP &&
		    key != SRCDRV_KEY_GATE)
			ret = srcdrv_config_set(&config, key, srcdrv_span_of(figure->value), error);
	}
	ret = ret ?: srcdrv_config_resolve(&config, error);
	if (!ret)
		lesson->config = config;
	return ret;
}
