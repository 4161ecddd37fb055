// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Bus clocks, and the codes that they leave on the columns, for Verilog's $readmemh. */

#include "wave/writers.h"

/* Each field starts a hex digit, so that a person can read the file too. */
#define INVERT_SHIFT	48
#define START_SHIFT	52
#define LATCH_SHIFT	53
#define POLARITY_SHIFT	54
#define FRAME_SHIFT	56
#define GATE_SHIFT	60

/**
 * vectors_begin() - write the comment that explains a vector file
 * @file: the stream
 * @config: resolved settings
 * @period_ps: of the bus clock
 */
void vectors_begin(FILE *file, const struct srcdrv_config *config, u64 period_ps)
{
	fprintf(file, "// The %s's bus: a word of %u bits for each clock of %llu ps.\n",
		config->chip->name, 64 * config->banks, period_ps);
	fputs("// [47:0] a byte for each lane, lane 0 lowest", file);
	if (config->chip->rsds)
		fprintf(file, ": [23:0] at the %s edge, [47:24] at the %s",
			config->chip->clock_falling ? "rising" : "falling",
			config->chip->clock_falling ? "falling" : "rising");
	putc('\n', file);
	fprintf(file, "// [%u:%u] invert, [%u] start, [%u] latch, [%u] polarity, [%u] frame\n",
		INVERT_SHIFT + 1, INVERT_SHIFT, START_SHIFT, LATCH_SHIFT, POLARITY_SHIFT,
		FRAME_SHIFT);
	if (config->gate)
		fprintf(file, "// [%u] gate-clock, [%u] gate-start, [%u] gate-off\n", GATE_SHIFT,
			GATE_SHIFT + 1, GATE_SHIFT + 2);
	if (config->banks > 1)
		fputs("// [127:64] the same for the second bank\n", file);
}

/**
 * vectors_step() - write one bus clock
 * @file: the stream
 * @config: resolved settings
 * @step: the pins' levels
 */
void vectors_step(FILE *file, const struct srcdrv_config *config, const struct wave_step *step)
{
	u32 bank = config->banks, lane;

	while (bank--) {
		const struct srcdrv_pins *pins = &step->bank[bank];
		u8 high = pins->control ^ srcdrv_pins_active_low(config->chip);
		u64 word = (u64)pins->invert << INVERT_SHIFT | (u64)step->frame << FRAME_SHIFT |
			   (u64)!!(high & SRCDRV_PIN_START) << START_SHIFT |
			   (u64)!!(high & SRCDRV_PIN_LATCH) << LATCH_SHIFT |
			   (u64)!!(high & SRCDRV_PIN_POLARITY) << POLARITY_SHIFT;

		word |= (u64)((step->gate ^ srcdrv_gate_active_low(config->gate)) /
			      SRCDRV_PIN_GATE_CLOCK) << GATE_SHIFT;
		for (lane = 0; lane < SRCDRV_MAX_LANES; lane++)
			word |= (u64)pins->data[lane] << 8 * lane;
		fprintf(file, "%016llx", word);
	}
	putc('\n', file);
}

/**
 * codes_begin() - write the comment that explains a file of expected codes
 * @file: the stream
 * @config: resolved settings
 */
void codes_begin(FILE *file, const struct srcdrv_config *config)
{
	fprintf(file, "// For each latch pulse, the codes of the %u columns from the left.\n",
		srcdrv_config_columns(config));
}

/**
 * codes_line() - write the codes that the chips drive now
 * @file: the stream
 * @model: the chips
 * @known: false before their first line, when each code is written as xx
 */
void codes_line(FILE *file, const struct srcdrv_model *model, bool known)
{
	u32 columns = srcdrv_config_columns(&model->config), column;

	for (column = 0; column < columns; column++) {
		char end = column + 1 < columns ? ' ' : '\n';

		if (known)
			fprintf(file, "%02x%c", srcdrv_model_column(model, column).code, end);
		else
			fprintf(file, "xx%c", end);
	}
}
