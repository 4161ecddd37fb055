// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Every fast path that this processor has, against the plain rules and the clock-level model. */

#include <srcdrv/fastpath.h>

#include "support.h"

#define GUARD	0xa5
#define MARGIN	64

struct trial {
	u32 round, line, frame, columns;
	const struct srcdrv_config *config;
	u32 *pixels;
	/* Room for a line's voltages at any alignment, between guard bytes. */
	u8 *room;
	size_t size;
};

static const char *name_of(const struct srcdrv_path *path)
{
	return path ? path->name : "portable";
}

static void expect_guards(struct kunit *test, const struct trial *trial, const void *start,
			  size_t size, const struct srcdrv_path *path)
{
	const u8 *bytes = start;
	int i;

	for (i = 0; i < MARGIN; i++)
		KUNIT_ASSERT_EQ_MSG(test, bytes[-1 - i] == GUARD && bytes[size + i] == GUARD, true,
				    "%s, round %u", name_of(path), trial->round);
}

static void try_codes(struct kunit *test, const struct trial *trial, const struct srcdrv_path *path)
{
	const struct srcdrv_config *config = trial->config;
	u8 *codes = trial->room + MARGIN + trial->round % 61;
	struct srcdrv_coding coding;
	u32 i;

	memset(trial->room, GUARD, trial->size);
	srcdrv_coding_init(&coding, config, trial->line, trial->frame, config->mirror);
	srcdrv_path_codes(path, &coding, trial->pixels, config->mode.h.active, codes);
	for (i = 0; i < trial->columns; i++)
		KUNIT_ASSERT_EQ_MSG(test, codes[reference_place(config, i) - config->offset],
				    reference_code(config, trial->pixels, i, trial->line,
						   trial->frame),
				    "%s, round %u, column %u", name_of(path), trial->round, i);
	expect_guards(test, trial, codes, trial->columns, path);
}

static void try_voltages(struct kunit *test, const struct trial *trial)
{
	u32 *uv = (u32 *)(trial->room + MARGIN) + trial->round % 13, i;
	struct srcdrv_pipeline *pipeline = test_pipeline(test, trial->config);

	memset(trial->room, GUARD, trial->size);
	srcdrv_pipeline_voltages(pipeline, trial->pixels, trial->line, trial->frame, uv);
	srcdrv_pipeline_drive(pipeline, trial->pixels, trial->line, trial->frame);
	for (i = 0; i < trial->columns; i++)
		KUNIT_ASSERT_EQ_MSG(test, uv[i], srcdrv_model_column(&pipeline->model, i).uv,
				    "round %u, column %u", trial->round, i);
	expect_guards(test, trial, uv, trial->columns * sizeof(*uv), srcdrv_vector_path());
	kunit_kfree(test, pipeline);
}

static void try_codes_on_each_path(struct kunit *test, const struct trial *trial)
{
	const struct srcdrv_path *paths[] = { NULL, srcdrv_vector_path() };
	u32 i;

	for (i = 0; i < (paths[1] ? 2 : 1); i++) {
		if (!trial->round)
			kunit_info(test, "path %s\n", name_of(paths[i]));
		try_codes(test, trial, paths[i]);
	}
}

static void try_random_lines(struct kunit *test, u32 rounds,
			     void (*try)(struct kunit *, const struct trial *))
{
	struct trial trial;

	for (trial.round = 0; trial.round < rounds; trial.round++) {
		u32 seed = 1000 + trial.round, skew = trial.round % 17, width, *memory;

		trial.config = test_random_config(test, &seed);
		trial.line = test_below(&seed, 600);
		trial.frame = test_random(&seed);
		width = trial.config->mode.h.active;
		trial.columns = 3 * width;
		/* The pixels end with their allocation, so a sanitizer sees a read past them. */
		memory = test_alloc(test, (skew + width) * sizeof(u32));
		trial.pixels = memory + skew;
		test_random_pixels(&seed, trial.pixels, width);
		trial.size = trial.columns * sizeof(u32) + 3 * MARGIN;
		trial.room = test_alloc(test, trial.size);
		try(test, &trial);
		kunit_kfree(test, trial.room);
		kunit_kfree(test, memory);
		kunit_kfree(test, trial.config);
	}
}

static void codes_follow_the_plain_rules(struct kunit *test)
{
	try_random_lines(test, 600, try_codes_on_each_path);
}

static void voltages_equal_the_clock_level_model(struct kunit *test)
{
	try_random_lines(test, 200, try_voltages);
}

/* Any data; start and latch pulses of any length, at any time, at a rate set by @calm. */
static void random_pins(u32 *seed, struct srcdrv_pins *pins, u32 clocks, u32 calm)
{
	u8 control = 0;

	for (; clocks; clocks--, pins++) {
		u32 noise[2] = { test_random(seed), test_random(seed) }, pin;

		memcpy(pins, noise, sizeof(*pins));
		for (pin = SRCDRV_PIN_START; pin <= SRCDRV_PIN_POLARITY; pin <<= 1)
			if (!test_below(seed, control & pin ? 2 + pin * pin : calm * pin))
				control ^= pin;
		pins->control = control;
		pins->invert %= 4;
	}
}

static void run_equals_single_clocks(struct kunit *test)
{
	struct srcdrv_pins *pins = test_alloc(test, 400 * sizeof(*pins));
	u32 round, burst, i;

	for (round = 0; round < 100; round++) {
		u32 seed = 2000 + round;
		const struct srcdrv_config *config = test_random_config(test, &seed);
		struct srcdrv_pipeline *fast = test_pipeline(test, config);
		struct srcdrv_pipeline *slow = test_pipeline(test, config);

		for (burst = 0; burst < 8; burst++) {
			u32 bank = test_below(&seed, config->banks);
			u32 clocks = test_below(&seed, 400);

			random_pins(&seed, pins, clocks, 20 << round % 4);
			srcdrv_model_run(&fast->model, bank, pins, clocks);
			for (i = 0; i < clocks; i++) {
				srcdrv_model_latch(&slow->model, bank,
						   pins[i].control & SRCDRV_PIN_LATCH,
						   pins[i].control & SRCDRV_PIN_POLARITY);
				srcdrv_model_clock(&slow->model, bank, &pins[i]);
			}
			KUNIT_ASSERT_EQ_MSG(test, memcmp(fast->model.bank, slow->model.bank,
							 sizeof(slow->model.bank)) ||
					    memcmp(fast->model.chip, slow->model.chip,
						   config->chips * sizeof(*slow->model.chip)),
					    false, "round %u, burst %u", round, burst);
		}
		kunit_kfree(test, fast);
		kunit_kfree(test, slow);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(codes_follow_the_plain_rules),
	KUNIT_CASE(voltages_equal_the_clock_level_model),
	KUNIT_CASE(run_equals_single_clocks),
	{ }
};

static struct kunit_suite paths_suite = { .name = "srcdrv_paths", .test_cases = cases };

kunit_test_suite(paths_suite);
