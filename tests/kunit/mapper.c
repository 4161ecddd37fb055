// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The mapper alone, against bus words worked out from the datasheets. */

#include <srcdrv/report.h>

#include "support.h"

#define LANES(...)	((const u8[SRCDRV_MAX_LANES]) { __VA_ARGS__ })

/* One bank's words for a line whose codes begin as given and go on as 0. */
static const struct srcdrv_pins *map(struct kunit *test, const char *text, u32 bank,
				     const u8 *first, size_t count)
{
	struct srcdrv_pipeline *pipeline = test_pipeline(test, test_config(test, "%s", text));

	memset(pipeline->codes, 0, srcdrv_config_columns(&pipeline->plan.config));
	memcpy(pipeline->codes, first, count);
	srcdrv_map_line(&pipeline->plan, pipeline->codes, 0, 0, bank, pipeline->pins);
	return pipeline->pins;
}

/* The same for codes that count 1, 2, ... 250, 1, ... */
static const struct srcdrv_pins *map_count(struct kunit *test, const char *text, u32 bank,
					   u32 columns)
{
	u8 *codes = test_alloc(test, columns);
	u32 i;

	for (i = 0; i < columns; i++)
		codes[i] = i % 250 + 1;
	return map(test, text, bank, codes, columns);
}

static void expect_word(struct kunit *test, const struct srcdrv_pins *pins, u32 clock, u8 invert,
			const u8 *data)
{
	u32 lane;

	KUNIT_EXPECT_EQ_MSG(test, pins[clock].invert, invert, "clock %u", clock);
	for (lane = 0; lane < SRCDRV_MAX_LANES; lane++)
		KUNIT_EXPECT_EQ_MSG(test, pins[clock].data[lane], data[lane], "clock %u, entry %u",
				    clock, lane);
}

static void data_follows_the_start_pulse_by_the_delay(struct kunit *test)
{
	static const struct {
		const char *text;
		u32 delay;
	} delays[] = {
		{ "chip=s6c0668", 1 }, { "chip=ks0644", 1 }, { "chip=lh168m", 2 },
		{ "chip=hm10s604", 1 }, { "chip=hd66350t", 2 },
		{ "chip=hd66350t\nstart-delay=0", 0 }, { "chip=s6c0668\nstart-delay=16", 16 },
	};
	u32 i, clock;

	for (i = 0; i < ARRAY_SIZE(delays); i++) {
		const struct srcdrv_pins *pins = map(test, delays[i].text, 0, LANES(1), 1);

		for (clock = 0; clock < 20; clock++)
			expect_word(test, pins, clock, 0, LANES(clock == delays[i].delay));
	}
}

static void control_pins_frame_the_line(struct kunit *test)
{
	const struct srcdrv_pins *pins = map(test, "chip=s6c0668", 0, LANES(1), 1);
	u32 clock;

	/* Data ends at clock 512; a clock's rest; then 200 ns, which is 7 clocks of 32.5 MHz. */
	for (clock = 0; clock < 672; clock++)
		KUNIT_EXPECT_EQ_MSG(test, pins[clock].control,
				    SRCDRV_PIN_POLARITY | (clock ? 0 : SRCDRV_PIN_START) |
				    (clock >= 514 && clock <= 520 ? SRCDRV_PIN_LATCH : 0),
				    "clock %u", clock);
}

static void polarity_pin_has_each_chips_sense(struct kunit *test)
{
	static const struct {
		const char *text;
		u8 level;
	} senses[] = {
		{ "chip=s6c0668", 1 }, { "chip=ks0644", 0 }, { "chip=lh168m", 1 },
		{ "chip=hm10s604", 0 }, { "chip=hd66350t", 0 },
	};
	u32 i;

	/* On line 0 of frame 0 the odd outputs are the positive ones. */
	for (i = 0; i < ARRAY_SIZE(senses); i++)
		KUNIT_EXPECT_EQ_MSG(test, map(test, senses[i].text, 0, LANES(0), 1)[1].control,
				    senses[i].level * SRCDRV_PIN_POLARITY, "%s", senses[i].text);
}

/* In this line the KS0644's hold time of four clocks lasts two into the next. */
static void the_first_clocks_keep_the_polarity_of_the_line_before(struct kunit *test)
{
	static const struct {
		const char *inversion;
		u32 line, frame;
		const char *levels;
	} lines[] = {
		{ "dot", 1, 0, "0011" }, { "2line", 1, 0, "0000" }, { "2line", 2, 0, "0011" },
		/* Line 0 follows line 5 of the frame before. */
		{ "dot", 0, 1, "1111" }, { "2line", 0, 1, "0011" }, { "column", 0, 0, "1100" },
	};
	u32 i, clock;

	for (i = 0; i < ARRAY_SIZE(lines); i++) {
		const struct srcdrv_config *config;
		struct srcdrv_pipeline *pipeline;
		struct srcdrv_pins *pins;
		char levels[5] = "";

		config = test_config(test, "chip=ks0644\noutputs=384\nmode=%s\ninversion=%s",
				     "4 128 130 132 136 6 7 8 12", lines[i].inversion);
		pipeline = test_pipeline(test, config);
		memset(pipeline->codes, 0, 384);
		srcdrv_map_line(&pipeline->plan, pipeline->codes, lines[i].line, lines[i].frame, 0,
				pipeline->pins);
		pins = pipeline->pins;
		for (clock = 0; clock < 4; clock++)
			levels[clock] = pins[clock].control & SRCDRV_PIN_POLARITY ? '1' : '0';
		KUNIT_EXPECT_STREQ(test, levels, lines[i].levels);
	}
}

static void inversion_modes_group_the_lines(struct kunit *test)
{
	static const char *const patterns[][2] = {
		{ "dot", "+-+-+-+-" }, { "column", "++++++++" }, { "2line", "++--++--" },
		{ "3line", "+++---++" }, { "1+2line", "+--++--+" },
		{ "16line", "++++++++++++++++----------------+" },
	};
	u32 i, line, frame;

	for (i = 0; i < ARRAY_SIZE(patterns); i++) {
		const struct srcdrv_config *config;

		config = test_config(test, "chip=ks0644\ninversion=%s", patterns[i][0]);
		for (line = 0; patterns[i][1][line]; line++) {
			for (frame = 0; frame < 3; frame++) {
				bool odd = srcdrv_odd_outputs_positive(config, line, frame);

				KUNIT_EXPECT_EQ_MSG(test, odd, patterns[i][1][line] == "+-+"[frame],
						    "%s, line %u", patterns[i][0], line);
			}
		}
	}
}

static void shifting_left_reverses_groups_but_not_lanes(struct kunit *test)
{
	const struct srcdrv_pins *pins;

	/* 390 columns: the second chip has one group, and 63 spare ones that come first. */
	pins = map_count(test, "chip=ks0644\noutputs=384\nmode=130x100\nshift=left", 0, 390);
	expect_word(test, pins, 63, 0, LANES(0));
	expect_word(test, pins, 64, 0, LANES(135, 136, 137, 138, 139, 140));
	expect_word(test, pins, 127, 0, LANES(7, 8, 9, 10, 11, 12));
	expect_word(test, pins, 128, 0, LANES(1, 2, 3, 4, 5, 6));
	expect_word(test, pins, 129, 0, LANES(0));
}

static void spare_outputs_get_code_0(struct kunit *test)
{
	const struct srcdrv_pins *pins = map_count(test, "chip=ks0644\nmode=4x4\noffset=8", 0, 12);

	expect_word(test, pins, 1, 0, LANES(0));
	expect_word(test, pins, 2, 0, LANES(0, 0, 1, 2, 3, 4));
	expect_word(test, pins, 3, 0, LANES(5, 6, 7, 8, 9, 10));
	expect_word(test, pins, 4, 0, LANES(11, 12));
	expect_word(test, pins, 5, 0, LANES(0));
}

static void two_banks_take_odd_and_even_chips(struct kunit *test)
{
	static const char text[] = "chip=ks0644\nmode=384x100\nbanks=2";
	const struct srcdrv_pins *odd = map_count(test, text, 0, 1152);
	const struct srcdrv_pins *even = map_count(test, text, 1, 1152);

	expect_word(test, odd, 1, 0, LANES(1, 2, 3, 4, 5, 6));
	expect_word(test, even, 1, 0, LANES(135, 136, 137, 138, 139, 140));
	expect_word(test, odd, 65, 0, LANES(19, 20, 21, 22, 23, 24));
	expect_word(test, even, 65, 0, LANES(0));
}

static void rsds_sends_even_bits_first(struct kunit *test)
{
	const struct srcdrv_pins *pins;

	pins = map(test, "chip=lh168m", 0, LANES(0x15, 0x2a, 0x21, 0x02, 0x04, 0x18), 6);
	expect_word(test, pins, 2, 0, LANES(7, 0, 1, 0, 7, 4));
	expect_word(test, pins, 3, 0, LANES(0, 2, 4, 1, 0, 2));
	pins = map(test, "chip=lh168m\ndata-invert=on", 0, LANES(0x15, 0x2a, 0x21), 3);
	expect_word(test, pins, 2, 1, LANES(0, 7, 6, 7, 0, 3));
}

static void data_inversion_on_inverts_every_port(struct kunit *test)
{
	const struct srcdrv_pins *pins;

	pins = map_count(test, "chip=s6c0668\ndata-invert=on", 0, 6);
	expect_word(test, pins, 1, 1, LANES(62, 61, 60, 59, 58, 57));
	pins = map_count(test, "chip=ks0644\ndata-invert=on", 0, 6);
	expect_word(test, pins, 1, 3, LANES(254, 253, 252, 251, 250, 249));
}

static void auto_inversion_decides_port_by_port(struct kunit *test)
{
	static const u8 codes[] = {
		0xff, 0x1f, 0x00, 0xff, 0x07, 0x00,	/* 13 and 11 of 24 wires would toggle */
		0x0f, 0x10, 0x0f, 0x00, 0x08, 0x00,	/* 12 and 12: both pins stay */
		0xf0, 0xef, 0xf0, 0xff, 0xf7, 0xff,	/* 0 and 24 */
	};
	const struct srcdrv_pins *pins;

	pins = map(test, "chip=ks0644\ndata-invert=auto", 0, codes, sizeof(codes));
	expect_word(test, pins, 1, 1, LANES(0x00, 0xe0, 0xff, 0xff, 0x07, 0x00));
	expect_word(test, pins, 2, 1, LANES(0xf0, 0xef, 0xf0, 0x00, 0x08, 0x00));
	expect_word(test, pins, 3, 2, LANES(0xf0, 0xef, 0xf0, 0x00, 0x08, 0x00));
}

static void expect_few_toggles(struct kunit *test, const struct srcdrv_pipeline *pipeline)
{
	const struct srcdrv_chip *chip = pipeline->plan.config.chip;
	u32 wires = chip->lanes / chip->ports * srcdrv_chip_lane_wires(chip), clock, lane;

	for (clock = 1; clock < pipeline->plan.clocks; clock++) {
		/* An RSDS clock begins where the one before ended, in its later half. */
		const u8 *before = pipeline->pins[clock - 1].data + (chip->rsds ? 3 : 0);
		u32 toggles[SRCDRV_MAX_PORTS] = { };

		for (lane = 0; lane < chip->lanes; lane++)
			toggles[lane * chip->ports / chip->lanes] +=
				hweight32(before[lane] ^ pipeline->pins[clock].data[lane]);
		KUNIT_EXPECT_LE_MSG(test, 2 * max(toggles[0], toggles[1]), wires, "%s, clock %u",
				    chip->name, clock);
	}
}

static void auto_inversion_toggles_at_most_half_the_wires(struct kunit *test)
{
	u32 *pixels = test_alloc(test, 256 * sizeof(*pixels)), seed = 1, i;

	for (i = 0; i < SRCDRV_CHIP_COUNT; i++) {
		struct srcdrv_pipeline *pipeline;

		pipeline = test_pipeline(test,
					 test_config(test, "chip=%s\nmode=256x64\ndata-invert=auto",
						     srcdrv_chips[i].name));
		test_random_pixels(&seed, pixels, 256);
		srcdrv_pipeline_drive(pipeline, pixels, 0, 0);
		expect_few_toggles(test, pipeline);
	}
}

static void bus_report_names_every_pin(struct kunit *test)
{
	static const struct srcdrv_pins pins[] = {
		{ { 1, 2, 3, 4, 5, 6 }, 2, SRCDRV_PIN_START },
		{ { 7 }, 1, SRCDRV_PIN_LATCH | SRCDRV_PIN_POLARITY },
	};
	struct test_text *report = test_text(test);

	srcdrv_report_bus(test_config(test, "chip=ks0644\nbanks=2"), pins, 1, &report->out);
	expect_contains(test, report->text, "clock,start,latch,polarity,invert0,invert1,lane0,");
	expect_contains(test, report->text,
			",lane5_b\n0,1,0,0,0,1,1,2,3,4,5,6,0,1,1,1,0,7,0,0,0,0,0\n");
	srcdrv_report_bus(test_config(test, "chip=lh168m"), pins, 1, &report->out);
	expect_contains(test, report->text, ",lane2_fall,lane0_rise,");
}

static struct kunit_case cases[] = {
	KUNIT_CASE(data_follows_the_start_pulse_by_the_delay),
	KUNIT_CASE(control_pins_frame_the_line),
	KUNIT_CASE(polarity_pin_has_each_chips_sense),
	KUNIT_CASE(the_first_clocks_keep_the_polarity_of_the_line_before),
	KUNIT_CASE(inversion_modes_group_the_lines),
	KUNIT_CASE(shifting_left_reverses_groups_but_not_lanes),
	KUNIT_CASE(spare_outputs_get_code_0),
	KUNIT_CASE(two_banks_take_odd_and_even_chips),
	KUNIT_CASE(rsds_sends_even_bits_first),
	KUNIT_CASE(data_inversion_on_inverts_every_port),
	KUNIT_CASE(auto_inversion_decides_port_by_port),
	KUNIT_CASE(auto_inversion_toggles_at_most_half_the_wires),
	KUNIT_CASE(bus_report_names_every_pin),
	{ }
};

static struct kunit_suite map_suite = { .name = "srcdrv_map", .test_cases = cases };

kunit_test_suite(map_suite);
