// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* program CONFIG: calls every function of the srcdrv.h beside it, and prints key=value lines. */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "srcdrv.h"

#define MAX_WIDTH	64
#define MAX_CLOCKS	1024

static void print_figures(const struct srcdrv_cascade *cascade)
{
	static const char *const names[] = {
		[SRCDRV_WIDTH] = "width", [SRCDRV_HEIGHT] = "height",
		[SRCDRV_COLUMNS] = "columns", [SRCDRV_BITS] = "bits",
		[SRCDRV_LANES] = "lanes", [SRCDRV_BANKS] = "banks",
		[SRCDRV_LINE_CLOCKS] = "line-clocks", [SRCDRV_BUS_CLOCK_KHZ] = "bus-clock-khz",
	};
	unsigned int i;

	for (i = 0; i < sizeof(names) / sizeof(*names); i++)
		printf("figure-%s=%d\n", names[i], srcdrv_cascade_figure(cascade, i));
}

static void print_columns(const struct srcdrv_cascade *cascade, const char *key)
{
	/* The second element shows whether the library writes past the first. */
	struct srcdrv_output out[2] = { [1] = { .microvolts = 12345 } };
	unsigned int column;

	for (column = 0; !srcdrv_cascade_column(cascade, column, out); column += 11)
		printf("%s-%u=%u uV, chip %u, output %u, code %u, positive %u, floating %u\n", key,
		       column, out->microvolts, out->chip, out->output, out->code, out->positive,
		       out->floating);
	printf("%s-guard=%u\n", key, out[1].microvolts);
}

static void step_through_line(struct srcdrv_cascade *cascade, const uint32_t *pixels, int bank)
{
	static struct srcdrv_bus_word words[MAX_CLOCKS];
	int count = srcdrv_cascade_map_line(cascade, pixels, 1, 0, bank, words, MAX_CLOCKS);
	uint32_t hash = 0;
	int clock, i;

	for (clock = 0; clock < count; clock++) {
		const struct srcdrv_bus_word *word = &words[clock];

		for (i = 0; i < 6; i++)
			hash = hash * 31 + word->data[i];
		hash = (hash * 31 + word->invert) * 31 + word->start;
		hash = (hash * 31 + word->latch) * 31 + word->polarity;
		if (srcdrv_cascade_step(cascade, bank, word))
			printf("bank-%d-shows-at-clock=%d\n", bank, clock);
	}
	printf("bank-%d-words=%d\nbank-%d-hash=%08x\n", bank, count, bank, hash);
}

static void print_refusals(struct srcdrv_cascade *cascade, const uint32_t *pixels)
{
	struct srcdrv_bus_word word = { 0 };
	char error[200] = "";

	printf("bad-bank=%d\n", srcdrv_cascade_step(cascade, 2, &word));
	printf("no-room=%d\n", srcdrv_cascade_map_line(cascade, pixels, 0, 0, 0, &word, 1));
	printf("bad-report=%d\n", srcdrv_cascade_report(cascade, "nothing", NULL, 0));
	if (!srcdrv_cascade_new("chip=nothing", error, sizeof(error)))
		printf("bad-chip=%d, %s\n", errno, *error ? "explained" : "unexplained");
	if (!srcdrv_cascade_new("chip=s6c0668\navdd=20", NULL, 0))
		printf("bad-supply=%d\n", errno);
}

int main(int argc, char **argv)
{
	static const char *const reports[] = { "plan", "gamma", "columns", "config" };
	FILE *file = argc == 2 ? fopen(argv[1], "r") : NULL;
	static char settings[4096], text[4096];
	struct srcdrv_cascade *cascade;
	uint32_t pixels[MAX_WIDTH];
	int i;

	if (!file || !fread(settings, 1, sizeof(settings) - 1, file))
		return EXIT_FAILURE;
	fclose(file);
	cascade = srcdrv_cascade_new(settings, NULL, 0);
	if (!cascade || srcdrv_cascade_figure(cascade, SRCDRV_WIDTH) > MAX_WIDTH)
		return EXIT_FAILURE;
	for (i = 0; i < MAX_WIDTH; i++)
		pixels[i] = (i + 1) * 0x1f3d5b & 0xffffff;

	printf("has-version=%d\n", *srcdrv_version() != 0);
	print_figures(cascade);
	for (i = 0; i < srcdrv_cascade_figure(cascade, SRCDRV_BANKS); i++)
		step_through_line(cascade, pixels, i);
	print_columns(cascade, "stepped");
	printf("drive=%d\n", srcdrv_cascade_drive_line(cascade, pixels, 0, 1));
	print_columns(cascade, "driven");
	print_refusals(cascade, pixels);
	for (i = 0; i < 4; i++)
		printf("has-%s=%d\n", reports[i],
		       srcdrv_cascade_report(cascade, reports[i], text, sizeof(text)) > 0);
	fputs(text, stdout);
	srcdrv_cascade_free(cascade);
	return EXIT_SUCCESS;
}
