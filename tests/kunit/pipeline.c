// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Mapper then model: what reaches the glass, and the faults that people meet on other panels. */

#include "support.h"

#define WHITE	0xffffff

static u32 *black_line(struct kunit *test, const struct srcdrv_config *config)
{
	return test_alloc(test, config->mode.h.active * sizeof(u32));
}

static struct srcdrv_column column_of(const struct srcdrv_pipeline *pipeline, u32 column)
{
	return srcdrv_model_column(&pipeline->model, column);
}

static void expect_line(struct kunit *test, struct srcdrv_pipeline *pipeline, const u32 *pixels,
			u32 line, u32 frame, u32 round)
{
	const struct srcdrv_config *config = &pipeline->plan.config;
	u32 i;

	srcdrv_pipeline_drive(pipeline, pixels, line, frame);
	for (i = 0; i < srcdrv_config_columns(config); i++) {
		struct srcdrv_column column = column_of(pipeline, i);

		KUNIT_ASSERT_EQ_MSG(test, column.code,
				    reference_code(config, pixels, i, line, frame),
				    "round %u, column %u", round, i);
		KUNIT_ASSERT_EQ_MSG(test, column.positive,
				    reference_positive(config, i, line, frame),
				    "round %u, column %u", round, i);
		KUNIT_ASSERT_EQ_MSG(test, column.chip,
				    reference_place(config, i) / config->outputs + 1,
				    "round %u, column %u", round, i);
	}
}

static void every_code_reaches_its_own_column(struct kunit *test)
{
	u32 round, i;

	for (round = 0; round < 200; round++) {
		u32 seed = round;
		const struct srcdrv_config *config = test_random_config(test, &seed);
		struct srcdrv_pipeline *pipeline = test_pipeline(test, config);
		u32 *pixels = black_line(test, config);

		/* The second line meets what the first has left in the chips. */
		for (i = 0; i < 2; i++) {
			u32 line = test_below(&seed, 600), frame = test_random(&seed);

			test_random_pixels(&seed, pixels, config->mode.h.active);
			expect_line(test, pipeline, pixels, line, frame, round);
		}
		kunit_kfree(test, pipeline);
	}
}

static void the_longest_cascade_works(struct kunit *test)
{
	u32 *pixels = test_alloc(test, 8192 * sizeof(*pixels)), seed = 1, round;

	test_random_pixels(&seed, pixels, 8192);
	for (round = 0; round < 4; round++) {
		const struct srcdrv_config *config;

		config = test_config(test, "chip=s6c0668\nmode=8192x8192\nbanks=%u\nmirror=%s",
				     1 + round % 2, round / 2 ? "yes" : "no");
		KUNIT_EXPECT_EQ(test, config->chips, 64);
		expect_line(test, test_pipeline(test, config), pixels, 8191, 0, round);
	}
}

/* A toggle that runs on from line to line fails this with an even number of lines. */
static void expect_flips(struct kunit *test, const char *inversion, u32 lines)
{
	const struct srcdrv_config *config;
	struct srcdrv_pipeline *pipeline;
	u32 pixel = WHITE, frame, line, i;
	bool before[7][3];

	config = test_config(test, "chip=ks0644\nmode=1x%u\ninversion=%s", lines, inversion);
	pipeline = test_pipeline(test, config);
	for (frame = 0; frame < 3; frame++) {
		for (line = 0; line < lines; line++) {
			srcdrv_pipeline_drive(pipeline, &pixel, line, frame);
			for (i = 0; i < 3; i++) {
				bool positive = column_of(pipeline, i).uv > config->vcom_uv;

				KUNIT_EXPECT_TRUE_MSG(test, !frame || positive != before[line][i],
						      "%s, line %u of %u", inversion, line, lines);
				before[line][i] = positive;
			}
		}
	}
	kunit_kfree(test, pipeline);
}

static void every_cell_flips_in_every_frame(struct kunit *test)
{
	const char *const *inversion;

	for (inversion = srcdrv_key_choices(SRCDRV_KEY_INVERSION); *inversion; inversion++) {
		expect_flips(test, *inversion, 6);
		expect_flips(test, *inversion, 7);
	}
}

/* 800 pixels leave 288 of the seventh chip's outputs unused. */
static void a_partly_used_chip_does_not_shift_the_picture(struct kunit *test)
{
	u32 round, i;

	for (round = 0; round < 4; round++) {
		bool mirror = round / 2;
		const struct srcdrv_config *config;
		struct srcdrv_pipeline *pipeline;
		u32 *pixels;

		config = test_config(test, "chip=s6c0668\nmode=800x600\nshift=%s\nmirror=%s",
				     round % 2 ? "left" : "right", mirror ? "yes" : "no");
		pipeline = test_pipeline(test, config);
		pixels = black_line(test, config);
		pixels[0] = 0x04080c;
		pixels[799] = 0x000080;
		srcdrv_pipeline_drive(pipeline, pixels, 0, 0);
		for (i = 0; i < 2400; i++)
			KUNIT_ASSERT_EQ_MSG(test, column_of(pipeline, i).code,
					    i < 3 ? i + 1 : i == 2399 ? 32 : 0,
					    "round %u, column %u", round, i);
		KUNIT_EXPECT_EQ(test, column_of(pipeline, mirror ? 0 : 2399).chip, 7);
		KUNIT_EXPECT_EQ(test, column_of(pipeline, mirror ? 0 : 2399).output, 96);
	}
}

static void expect_markers(struct kunit *test, const struct srcdrv_config *config)
{
	struct srcdrv_pipeline *pipeline = test_pipeline(test, config);
	u32 *pixels = black_line(test, config), drop = 8 - config->chip->bits, chip;

	for (chip = 1; chip < config->chips; chip++) {
		pixels[chip * config->outputs / 3 - 1] = chip << drop;
		pixels[chip * config->outputs / 3] = (32 + chip) << drop << 16;
	}
	srcdrv_pipeline_drive(pipeline, pixels, 0, 0);
	for (chip = 1; chip < config->chips; chip++) {
		struct srcdrv_column last = column_of(pipeline, chip * config->outputs - 1);
		struct srcdrv_column first = column_of(pipeline, chip * config->outputs);

		KUNIT_EXPECT_TRUE_MSG(test, last.code == chip && last.chip == chip &&
				      first.code == 32 + chip && first.chip == chip + 1 &&
				      first.output == 1 && first.positive != last.positive,
				      "%s, after chip %u", config->chip->name, chip);
	}
	kunit_kfree(test, pipeline);
}

static void markers_stay_on_their_side_of_each_chip_boundary(struct kunit *test)
{
	u32 i;

	for (i = 0; i < 4 * SRCDRV_CHIP_COUNT; i++)
		expect_markers(test, test_config(test, "chip=%s\nmode=1600x1200\nbanks=%u\nshift=%s",
						 srcdrv_chips[i / 4].name, 1 + i % 2,
						 i & 2 ? "left" : "right"));
}

/* A latch pulse that came a line late would show each line's predecessor. */
static void first_and_last_lines_are_their_own(struct kunit *test)
{
	u32 i, line;

	for (i = 0; i < SRCDRV_CHIP_COUNT; i++) {
		const struct srcdrv_chip *chip = &srcdrv_chips[i];
		struct srcdrv_pipeline *pipeline;

		pipeline = test_pipeline(test, test_config(test, "chip=%s\nmode=1x4", chip->name));
		for (line = 0; line < 8; line++) {
			u32 code = 10 + line % 4, pixel = code << (8 - chip->bits);

			srcdrv_pipeline_drive(pipeline, &pixel, line % 4, line / 4);
			KUNIT_EXPECT_EQ_MSG(test, column_of(pipeline, 2).code, code, "%s",
					    chip->name);
		}
	}
}

static void primaries_light_their_own_stripe_in_every_order(struct kunit *test)
{
	static const char *const orders[] = { "rgb", "rbg", "grb", "gbr", "brg", "bgr" };
	static const u32 pixels[] = { 0xff0000, 0x00ff00, 0x0000ff };
	u32 round, i;

	for (round = 0; round < 2 * ARRAY_SIZE(orders); round++) {
		const char *order = orders[round / 2];
		struct srcdrv_pipeline *pipeline;

		pipeline = test_pipeline(test,
					 test_config(test, "chip=ks0644\nmode=3x1\norder=%s\nmirror=%s",
						     order, round % 2 ? "yes" : "no"));
		srcdrv_pipeline_drive(pipeline, pixels, 0, 0);
		for (i = 0; i < 9; i++)
			KUNIT_EXPECT_EQ_MSG(test, column_of(pipeline, i).code,
					    order[i % 3] == "rgb"[i / 3] ? 255 : 0,
					    "%s, column %u", order, i);
		kunit_kfree(test, pipeline);
	}
}

/* Each level of grey, once from left to right. */
static struct srcdrv_pipeline *ramp_pipeline(struct kunit *test, const char *text, u32 **pixels)
{
	const struct srcdrv_config *config = test_config(test, "mode=256x4\n%s", text);
	u32 level;

	*pixels = black_line(test, config);
	for (level = 0; level < 256; level++)
		(*pixels)[level] = level * 0x010101;
	return test_pipeline(test, config);
}

static void a_ramp_gives_64_ordered_codes(struct kunit *test)
{
	u32 *pixels, i;
	struct srcdrv_pipeline *white = ramp_pipeline(test, "chip=lh168m", &pixels);
	struct srcdrv_pipeline *black = ramp_pipeline(test, "chip=lh168m\nglass=normally-black",
						      &pixels);

	srcdrv_pipeline_drive(white, pixels, 0, 0);
	srcdrv_pipeline_drive(black, pixels, 0, 0);
	for (i = 0; i < 768; i++) {
		KUNIT_EXPECT_EQ(test, column_of(white, i).code, i / 12);
		KUNIT_EXPECT_EQ(test, column_of(black, i).code, 63 - i / 12);
	}
}

struct cell {
	s32 net_uv;
	u32 codes;
};

/* Sums each cell of a line over a cycle of frames. */
static void sum_cycle(struct srcdrv_pipeline *pipeline, const u32 *pixels, u32 line,
		      struct cell *cells)
{
	u32 frame, i;

	memset(cells, 0, 768 * sizeof(*cells));
	for (frame = 0; frame < SRCDRV_FRC_FRAMES; frame++) {
		srcdrv_pipeline_drive(pipeline, pixels, line, frame);
		for (i = 0; i < 768; i++) {
			struct srcdrv_column column = column_of(pipeline, i);

			cells[i].net_uv += column.uv - pipeline->plan.config.vcom_uv;
			cells[i].codes += column.code;
		}
	}
}

/* Levels above 252 lie beyond the last code. Each half of the ladder rounds on its own. */
static void frc_adds_no_dc_and_averages_to_the_level(struct kunit *test)
{
	struct cell *cells = test_alloc(test, 768 * sizeof(*cells));
	u32 *pixels, inversion, line, i;
	struct srcdrv_pipeline *pipeline = ramp_pipeline(test, "chip=s6c0668\ndither=frc", &pixels);
	struct srcdrv_config config = pipeline->plan.config;

	for (inversion = 0; inversion < SRCDRV_INVERSION_COUNT; inversion++) {
		config.inversion = inversion;
		srcdrv_pipeline_init(pipeline, &config);
		for (line = 15; line <= 16; line++) {
			sum_cycle(pipeline, pixels, line, cells);
			for (i = 0; i < 768; i++) {
				KUNIT_EXPECT_LE_MSG(test, max(cells[i].net_uv, -cells[i].net_uv),
						    SRCDRV_FRC_FRAMES / 2,
						    "inversion %u, column %u", inversion, i);
				KUNIT_ASSERT_EQ_MSG(test, 4 * cells[i].codes,
						    min(i / 3, 252U) * SRCDRV_FRC_FRAMES,
						    "inversion %u, column %u", inversion, i);
			}
		}
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(every_code_reaches_its_own_column),
	KUNIT_CASE(the_longest_cascade_works),
	KUNIT_CASE(every_cell_flips_in_every_frame),
	KUNIT_CASE(a_partly_used_chip_does_not_shift_the_picture),
	KUNIT_CASE(markers_stay_on_their_side_of_each_chip_boundary),
	KUNIT_CASE(first_and_last_lines_are_their_own),
	KUNIT_CASE(primaries_light_their_own_stripe_in_every_order),
	KUNIT_CASE(a_ramp_gives_64_ordered_codes),
	KUNIT_CASE(frc_adds_no_dc_and_averages_to_the_level),
	{ }
};

static struct kunit_suite panel_suite = { .name = "srcdrv_pipeline", .test_cases = cases };

kunit_test_suite(panel_suite);
