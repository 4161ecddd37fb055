// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The chip model alone, fed pin by pin as no correct mapper would. */

#include <srcdrv/report.h>

#include "support.h"

#define TWO_CHIPS	"chip=s6c0668\nmode=256x64\n"

static struct srcdrv_model *model_of(struct kunit *test, const char *text)
{
	return &test_pipeline(test, test_config(test, "%s", text))->model;
}

/* Clocks with the same code on every lane. */
static void feed(struct srcdrv_model *model, u32 clocks, u8 code, u8 control)
{
	struct srcdrv_pins pins = { .control = control };

	memset(pins.data, code, sizeof(pins.data));
	while (clocks--)
		srcdrv_model_clock(model, 0, &pins);
}

/* The code beside the start pulse is never data. */
static void start(struct srcdrv_model *model)
{
	feed(model, 1, 63, SRCDRV_PIN_START);
}

static void latch(struct srcdrv_model *model, bool polarity)
{
	srcdrv_model_latch(model, 0, true, polarity);
	srcdrv_model_latch(model, 0, false, polarity);
}

static void expect_codes(struct kunit *test, const struct srcdrv_model *model, u32 from, u32 to,
			 u8 code)
{
	for (; from < to; from++)
		KUNIT_ASSERT_EQ_MSG(test, srcdrv_model_column(model, from).code, code,
				    "%s, column %u", model->config.chip->name, from);
}

/* A line of one word, whose lanes must arrive as @codes from @column on. */
static void expect_lanes(struct kunit *test, const char *text, struct srcdrv_pins pins, u32 column,
			 const u8 *codes)
{
	struct srcdrv_model *model = model_of(test, text);
	u32 lane;

	start(model);
	feed(model, model->config.start_delay - 1, 0, 0);
	srcdrv_model_clock(model, 0, &pins);
	latch(model, true);
	for (lane = 0; lane < model->config.chip->lanes; lane++)
		expect_codes(test, model, column + lane, column + lane + 1, codes[lane]);
}

static const u8 count_up[] = { 1, 2, 3, 4, 5, 6 };

static void lanes_keep_their_order_in_both_directions(struct kunit *test)
{
	struct srcdrv_pins pins = { .data = { 1, 2, 3, 4, 5, 6 } };

	expect_lanes(test, TWO_CHIPS, pins, 0, count_up);
	expect_lanes(test, TWO_CHIPS "shift=left", pins, 762, count_up);
}

static void rsds_joins_both_edges(struct kunit *test)
{
	struct srcdrv_pins pins = { .data = { 7, 0, 1, 0, 7, 4 } };

	expect_lanes(test, "chip=lh168m", pins, 0, (const u8[]){ 0x15, 0x2a, 0x21 });
	expect_lanes(test, "chip=lh168m\nshift=left", pins, 3069, (const u8[]){ 0x15, 0x2a, 0x21 });
	pins.invert = 1;
	expect_lanes(test, "chip=lh168m", pins, 0, (const u8[]){ 0x2a, 0x15, 0x1e });
}

static void each_inversion_pin_has_its_lanes(struct kunit *test)
{
	struct srcdrv_pins pins = { .data = { 1, 2, 3, 4, 5, 6 }, .invert = 1 };

	expect_lanes(test, "chip=s6c0668", pins, 0, (const u8[]){ 62, 61, 60, 59, 58, 57 });
	expect_lanes(test, "chip=hm10s604", pins, 0, (const u8[]){ 62, 61, 60, 4, 5, 6 });
	expect_lanes(test, "chip=ks0644", pins, 0, (const u8[]){ 254, 253, 252, 4, 5, 6 });
	pins.invert = 2;
	expect_lanes(test, "chip=hd66350t", pins, 0, (const u8[]){ 1, 2, 3, 251, 250, 249 });
	expect_lanes(test, "chip=s6c0668", pins, 0, count_up);
}

static void start_pulse_passes_on_without_a_gap(struct kunit *test)
{
	static const struct {
		const char *text;
		u32 wait, clocks, outputs;
	} chips[] = {
		{ TWO_CHIPS, 0, 64, 384 },
		{ TWO_CHIPS "start-delay=9", 8, 64, 384 },
		{ "chip=hd66350t\nmode=268x64", 1, 67, 402 },
		{ "chip=hm10s604\nmode=280x64", 0, 70, 420 },
	};
	u32 i;

	for (i = 0; i < ARRAY_SIZE(chips); i++) {
		struct srcdrv_model *model = model_of(test, chips[i].text);

		start(model);
		feed(model, chips[i].wait, 63, 0);
		feed(model, chips[i].clocks, 10, 0);
		feed(model, chips[i].clocks, 20, 0);
		/* Both chips are in standby now. */
		feed(model, 200, 30, 0);
		latch(model, true);
		expect_codes(test, model, 0, chips[i].outputs, 10);
		expect_codes(test, model, chips[i].outputs, 2 * chips[i].outputs, 20);
		KUNIT_EXPECT_EQ(test, model->bank[0].line_clocks, 2 * chips[i].clocks);
	}
}

static void nothing_is_taken_without_a_start_pulse(struct kunit *test)
{
	struct srcdrv_model *model = model_of(test, TWO_CHIPS);

	feed(model, 200, 30, 0);
	latch(model, true);
	expect_codes(test, model, 0, 768, 0);
	KUNIT_EXPECT_EQ(test, model->bank[0].line_clocks, 0);
}

static void a_long_start_pulse_counts_from_the_chips_own_end(struct kunit *test)
{
	struct srcdrv_model *first = model_of(test, TWO_CHIPS);
	struct srcdrv_model *last = model_of(test, "chip=hm10s604");

	feed(first, 3, 5, SRCDRV_PIN_START);
	feed(first, 200, 9, 0);
	latch(first, true);
	expect_codes(test, first, 0, 12, 5);
	expect_codes(test, first, 12, 768, 9);

	feed(last, 3, 5, SRCDRV_PIN_START);
	feed(last, 200, 9, 0);
	latch(last, true);
	expect_codes(test, last, 0, 1200, 9);
}

static void a_second_start_pulse_fills_two_chips_at_once(struct kunit *test)
{
	struct srcdrv_model *model = model_of(test, TWO_CHIPS);

	start(model);
	feed(model, 69, 10, 0);
	feed(model, 1, 10, SRCDRV_PIN_START);
	feed(model, 4, 20, 0);
	latch(model, true);
	expect_codes(test, model, 0, 24, 20);
	expect_codes(test, model, 24, 384 + 36, 10);
	expect_codes(test, model, 384 + 36, 384 + 60, 20);
}

static void two_half_lines_are_not_a_whole_one(struct kunit *test)
{
	struct srcdrv_model *model = model_of(test, "chip=s6c0668\nmode=128x64");

	start(model);
	feed(model, 40, 10, 0);
	start(model);
	feed(model, 30, 20, 0);
	latch(model, true);
	KUNIT_EXPECT_EQ(test, model->bank[0].line_clocks, 40);
}

static void a_short_line_leaves_the_old_codes(struct kunit *test)
{
	struct srcdrv_model *model = model_of(test, TWO_CHIPS);

	start(model);
	feed(model, 128, 10, 0);
	latch(model, true);
	start(model);
	feed(model, 70, 20, 0);
	latch(model, true);
	KUNIT_EXPECT_EQ(test, model->bank[0].line_clocks, 70);

	/* The latch pulse has cleared the shift register, so the line does not go on. */
	feed(model, 58, 30, 0);
	latch(model, true);
	expect_codes(test, model, 0, 420, 20);
	expect_codes(test, model, 420, 768, 10);
	KUNIT_EXPECT_EQ(test, model->bank[0].lines, 3);
}

static const struct latching {
	const char *text;
	bool odd_positive_level, changes_on_rise, floats;
} latchings[] = {
	{ "chip=s6c0668", true, false, false },
	{ "chip=ks0644", false, false, false },
	{ "chip=lh168m", true, true, false },
	{ "chip=hm10s604", false, false, true },
	{ "chip=hd66350t", false, false, true },
};

static void latch_takes_at_its_rise_and_shows_at_the_chips_edge(struct kunit *test)
{
	const struct latching *chip;

	for (chip = latchings; chip < latchings + ARRAY_SIZE(latchings); chip++) {
		struct srcdrv_model *model = model_of(test, chip->text);
		u8 code = model->config.chip->rsds ? 63 : 7;

		start(model);
		feed(model, 10, 7, 0);
		expect_codes(test, model, 0, 6, 0);
		srcdrv_model_latch(model, 0, true, true);
		expect_codes(test, model, 0, 6, chip->changes_on_rise ? code : 0);
		KUNIT_EXPECT_EQ(test, srcdrv_model_column(model, 0).floating, chip->floats);

		/* Data and polarity that come while the latch is high are too late. */
		start(model);
		feed(model, 10, 1, 0);
		srcdrv_model_latch(model, 0, true, false);
		srcdrv_model_latch(model, 0, false, false);
		expect_codes(test, model, 0, 6, code);
		KUNIT_EXPECT_EQ(test, srcdrv_model_column(model, 0).positive,
				chip->odd_positive_level);
		KUNIT_EXPECT_EQ(test, srcdrv_model_column(model, 1).positive,
				!chip->odd_positive_level);
	}
}

/* The clocks from the latch's rise for which the outputs float. */
static u32 floating_clocks(struct kunit *test, const char *text, u32 pulse)
{
	struct srcdrv_model *model = model_of(test, text);
	u32 clocks;

	for (clocks = 0; clocks < 200; clocks++) {
		srcdrv_model_latch(model, 0, clocks < pulse, true);
		if (!srcdrv_model_column(model, 0).floating)
			break;
		feed(model, 1, 0, 0);
	}
	return clocks;
}

static void outputs_float_for_the_datasheets_time(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, floating_clocks(test, "chip=hd66350t", 100), 100);
	KUNIT_EXPECT_EQ(test, floating_clocks(test, "chip=hm10s604", 2), 66);
	KUNIT_EXPECT_EQ(test, floating_clocks(test, "chip=hm10s604", 64), 67);
	KUNIT_EXPECT_EQ(test, floating_clocks(test, "chip=ks0644", 10), 0);
}

static void ks0644_skips_its_middle_outputs(struct kunit *test)
{
	const struct srcdrv_model *model = model_of(test, "chip=ks0644");

	KUNIT_EXPECT_EQ(test, srcdrv_model_column(model, 191).output, 192);
	KUNIT_EXPECT_EQ(test, srcdrv_model_column(model, 192).output, 211);
	KUNIT_EXPECT_EQ(test, srcdrv_model_column(model, 383).output, 402);
	model = model_of(test, "chip=ks0644\noutputs=402");
	KUNIT_EXPECT_EQ(test, srcdrv_model_column(model, 192).output, 193);
}

static void reports_give_the_references_at_the_taps(struct kunit *test)
{
	struct srcdrv_model *model;
	struct test_text *report = test_text(test);

	model = model_of(test, "chip=s6c0668\nmode=1x1\noffset=383\ngamma=6.5,6,5,4.5,4,3,2.5,2,1,.5");
	start(model);
	feed(model, 64, 16, 0);
	feed(model, 64, 63, 0);
	latch(model, true);
	srcdrv_report_columns(model, &report->out);
	expect_contains(test, report->text,
			"microvolts\n0,1,384,16,-,1000000\n1,2,1,63,+,4000000\n2,2,2,63,-,3000000\n");
	srcdrv_report_gamma(&model->config, &report->out);
	expect_contains(test, report->text, "negative_microvolts\n0,6500000,500000\n");
}

/* Each clock of each bank has another code. */
static void all_codes_at_once_are_those_of_each_column(struct kunit *test)
{
	static const char *const wirings[] = {
		"", "mirror=yes", "offset=7", "offset=380\nmirror=yes", "banks=2\noffset=5",
	};
	u8 *codes = kunit_kzalloc(test, 768, GFP_KERNEL);
	u32 i, bank, clock, column;

	KUNIT_ASSERT_NOT_NULL(test, codes);
	for (i = 0; i < ARRAY_SIZE(wirings); i++) {
		struct srcdrv_model *model =
			&test_pipeline(test, test_config(test, TWO_CHIPS "%s", wirings[i]))->model;

		for (bank = 0; bank < model->config.banks; bank++) {
			for (clock = 0; clock < 200; clock++) {
				struct srcdrv_pins pins = { .control = clock ? 0 :
									       SRCDRV_PIN_START };

				memset(pins.data, (clock + 9 * bank) % 61, sizeof(pins.data));
				srcdrv_model_clock(model, bank, &pins);
			}
			srcdrv_model_latch(model, bank, true, false);
			srcdrv_model_latch(model, bank, false, false);
		}
		srcdrv_model_codes(model, codes);
		for (column = 0; column < 768; column++)
			expect_codes(test, model, column, column + 1, codes[column]);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(all_codes_at_once_are_those_of_each_column),
	KUNIT_CASE(lanes_keep_their_order_in_both_directions),
	KUNIT_CASE(rsds_joins_both_edges),
	KUNIT_CASE(each_inversion_pin_has_its_lanes),
	KUNIT_CASE(start_pulse_passes_on_without_a_gap),
	KUNIT_CASE(nothing_is_taken_without_a_start_pulse),
	KUNIT_CASE(a_long_start_pulse_counts_from_the_chips_own_end),
	KUNIT_CASE(a_second_start_pulse_fills_two_chips_at_once),
	KUNIT_CASE(two_half_lines_are_not_a_whole_one),
	KUNIT_CASE(a_short_line_leaves_the_old_codes),
	KUNIT_CASE(latch_takes_at_its_rise_and_shows_at_the_chips_edge),
	KUNIT_CASE(outputs_float_for_the_datasheets_time),
	KUNIT_CASE(ks0644_skips_its_middle_outputs),
	KUNIT_CASE(reports_give_the_references_at_the_taps),
	{ }
};

static struct kunit_suite model_suite = { .name = "srcdrv_model", .test_cases = cases };

kunit_test_suite(model_suite);
