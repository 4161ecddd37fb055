// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Config texts, raw as the kernel gets them and decoded as the command does.
 * What is accepted must print as a text that reads back the same, and drive a line.
 */

#undef NDEBUG
#include <assert.h>
#include <stdlib.h>

#include <srcdrv/pipeline.h>
#include <srcdrv/report.h>

#include "io/configfile.h"
#include "io/output.h"
#include "io/textfile.h"

int LLVMFuzzerTestOneInput(const u8 *bytes, size_t size);

static char *print_config(const struct srcdrv_config *config)
{
	char *text;
	size_t size;
	FILE *file = open_memstream(&text, &size);
	struct srcdrv_out out = out_to_file(file);

	srcdrv_report_config(config, &out);
	fclose(file);
	return text;
}

static void check_round_trip(const struct srcdrv_config *config)
{
	char *first = print_config(config), *second;
	struct srcdrv_config again = {};
	struct srcdrv_error error;

	assert(!srcdrv_config_parse(&again, srcdrv_span_of(first), &error));
	assert(!srcdrv_config_resolve(&again, &error));
	assert(srcdrv_mode_equal(&again.mode, &config->mode));
	second = print_config(&again);
	assert(!strcmp(first, second));
	free(first);
	free(second);
}

/* Black has the same code on every column, wherever the wiring puts that. */
static void check_black_line(const struct srcdrv_config *config)
{
	static const u32 black[SRCDRV_MAX_SIZE];
	struct srcdrv_pipeline *panel = malloc(srcdrv_pipeline_size(config));
	u32 code = config->glass == SRCDRV_GLASS_NORMALLY_BLACK ? BIT(config->chip->bits) - 1 : 0;
	struct srcdrv_error error;

	srcdrv_pipeline_init(panel, config);
	srcdrv_plan_check(&panel->plan, &error);
	srcdrv_pipeline_drive(panel, black, 0, 0);
	assert(srcdrv_model_column(&panel->model, 0).code == code);
	assert(srcdrv_model_column(&panel->model, srcdrv_config_columns(config) - 1).code == code);
	free(panel);
}

static void check_retune(struct srcdrv_span text)
{
	struct srcdrv_config config = { .chip = srcdrv_chips }, before;
	struct srcdrv_error error;

	assert(!srcdrv_config_resolve(&config, &error));
	memcpy(&before, &config, sizeof(before));
	if (srcdrv_config_retune(&config, text, &error))
		assert(!memcmp(&before, &config, sizeof(before)) && !strchr(error.text, '\n'));
	else
		assert(config.chip == before.chip && config.chips == before.chips);
}

int LLVMFuzzerTestOneInput(const u8 *bytes, size_t size)
{
	struct srcdrv_config config = {};
	struct srcdrv_error error;
	char *text = NULL;

	check_retune((struct srcdrv_span){ (const char *)bytes, size });
	if (!textfile_decode(bytes, size, &text, &error) &&
	    !config_file_parse(&config, text, NULL, &error) &&
	    !srcdrv_config_resolve(&config, &error)) {
		check_round_trip(&config);
		check_black_line(&config);
	}
	free(text);
	return 0;
}
