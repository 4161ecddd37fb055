// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Chip and gate files, raw as the kernel gets them. What is accepted must print as
 * a text that reads back the same, have legal defaults, and carry a line to its columns.
 */

#undef NDEBUG
#include <assert.h>
#include <stdlib.h>

#include <srcdrv/chip_file.h>
#include <srcdrv/gate.h>
#include <srcdrv/pipeline.h>
#include <srcdrv/report.h>

#include "io/output.h"

#define WIDTH	40

static char *print_part(const struct srcdrv_format *format, const void *part)
{
	char *text;
	size_t size;
	FILE *file = open_memstream(&text, &size);
	struct srcdrv_out out = out_to_file(file);

	srcdrv_part_print(format, part, &out);
	fclose(file);
	return text;
}

static void check_round_trip(const struct srcdrv_format *format, const void *part)
{
	char *first = print_part(format, part), *second;
	struct srcdrv_store store;
	struct srcdrv_error error;

	part = srcdrv_part_parse(format, &store, "again", srcdrv_span_of(first), &error);
	assert(part);
	second = print_part(format, part);
	assert(!strcmp(first, second));
	free(first);
	free(second);
}

static __printf(2, 0) void discard(void *context, const char *format, va_list args)
{
	vsnprintf(context, 0, format, args);
}

static void check_line(const struct srcdrv_config *config)
{
	struct srcdrv_pipeline *panel = malloc(srcdrv_pipeline_size(config));
	const struct srcdrv_out out = { discard, NULL };
	u32 pixels[WIDTH], uv[3 * WIDTH], i;

	for (i = 0; i < WIDTH; i++)
		pixels[i] = 0x9e3779b9 * (i + 1);
	srcdrv_pipeline_init(panel, config);
	srcdrv_report_plan(&panel->plan, &out);
	srcdrv_pipeline_drive(panel, pixels, 1, 0);
	srcdrv_pipeline_voltages(panel, pixels, 1, 0, uv);
	for (i = 0; i < ARRAY_SIZE(uv); i++) {
		struct srcdrv_column column = srcdrv_model_column(&panel->model, i);
		u8 level = pixels[i / 3] >> (16 - i % 3 * 8);

		assert(column.code == level >> (8 - config->chip->bits));
		assert(column.uv == uv[i] && column.uv <= config->avdd_uv);
	}
	free(panel);
}

/* The length of the text picks the wiring. */
static void check_panel(const struct srcdrv_chip *chip, const struct srcdrv_gate *gate, size_t size)
{
	struct srcdrv_config config = { .chip = chip, .gate = gate };
	struct srcdrv_error error;
	char text[128];

	snprintf(text, sizeof(text), "mode=%ux600\noffset=%zu\nmirror=%s\ndata-invert=auto\navdd=%uuV",
		 WIDTH, size % 7, size % 2 ? "yes" : "no", chip->avdd_uv.min);
	assert(!srcdrv_config_parse(&config, srcdrv_span_of(text), &error));
	/* A gate driver may well not suit the panel. */
	if (srcdrv_config_resolve(&config, &error))
		assert(gate);
	else
		check_line(&config);
}

static const void *parse(const struct srcdrv_format *format, struct srcdrv_store *store,
			 struct srcdrv_span text)
{
	struct srcdrv_error error = {};
	const void *part = srcdrv_part_parse(format, store, "fuzzed", text, &error);

	if (part)
		check_round_trip(format, part);
	else
		assert(error.text[0] && !strchr(error.text, '\n'));
	return part;
}

int LLVMFuzzerTestOneInput(const u8 *bytes, size_t size);

int LLVMFuzzerTestOneInput(const u8 *bytes, size_t size)
{
	const struct srcdrv_span text = { (const char *)bytes, size };
	struct srcdrv_store store;
	const void *part;

	part = parse(&srcdrv_chip_format, &store, text);
	if (part)
		check_panel(part, size % 3 ? NULL : srcdrv_gate_format.builtin(0), size);
	part = parse(&srcdrv_gate_format, &store, text);
	if (part)
		check_panel(&srcdrv_chips[size % SRCDRV_CHIP_COUNT], part, size);
	return 0;
}
