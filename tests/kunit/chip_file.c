// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Chip files in the core, which is all that the kernel has between userspace and a chip. */

#include <srcdrv/chip_file.h>

#include "support.h"

#define SALVAGE	"name=salvage\nlike=s6c0668\noutputs=480\nlanes=3\npin-clock=DCLK\n"

static const struct srcdrv_chip *parse(struct kunit *test, const char *text)
{
	struct srcdrv_store *store = test_alloc(test, sizeof(*store));
	struct srcdrv_error error = {};
	const void *chip = srcdrv_part_parse(&srcdrv_chip_format, store, "glass",
					     srcdrv_span_of(text), &error);

	KUNIT_ASSERT_EQ_MSG(test, !chip, 0, "%s", error.text);
	return chip;
}

/* Compares the names at one place in two chips, and then makes the pointers equal. */
static void match_member(struct kunit *test, struct srcdrv_chip *copied_chip,
			 const struct srcdrv_chip *chip, const void *member, size_t size)
{
	const char **copy = (void *)copied_chip + (member - (const void *)chip);
	const char *const *original = member;
	size_t count = size / sizeof(*original);

	for (; count--; copy++, original++) {
		KUNIT_EXPECT_STREQ(test, *copy ?: "(none)", *original ?: "(none)");
		*copy = *original;
	}
}

#define MATCH(member) match_member(test, copy, chip, &(member), sizeof(member))

/* This compares every byte, so it fails for a member that is set but has no key. */
static void a_printed_chip_reads_back_whole(struct kunit *test)
{
	struct srcdrv_chip *copy = test_alloc(test, sizeof(*copy));
	const struct srcdrv_chip *chip;
	size_t i;

	for (chip = srcdrv_chips; chip < srcdrv_chips + SRCDRV_CHIP_COUNT; chip++) {
		struct test_text *text = test_text(test);

		srcdrv_part_print(&srcdrv_chip_format, chip, &text->out);
		memcpy(copy, parse(test, text->text), sizeof(*copy));
		MATCH(chip->name);
		MATCH(chip->maker);
		MATCH(chip->vendor_prefix);
		MATCH(chip->pins);
		MATCH(chip->references);
		MATCH(chip->carry_symbol);
		for (i = 0; i < SRCDRV_RULE_COUNT; i++)
			MATCH(chip->limits[i].symbol);
		for (i = 0; i < SRCDRV_MAX_STRAPS; i++) {
			MATCH(chip->straps[i].pin);
			MATCH(chip->straps[i].key);
		}
		for (i = 0; i <= SRCDRV_MAX_CODES; i++)
			KUNIT_EXPECT_EQ(test,
					srcdrv_chip_ladder_units(copy, i) * copy->ladder_unit_mohm,
					srcdrv_chip_ladder_units(chip, i) * chip->ladder_unit_mohm);
		copy->ladder = chip->ladder;
		copy->ladder_unit_mohm = chip->ladder_unit_mohm;
		copy->origin.file = NULL;
		for (i = 0; i < sizeof(*chip); i++)
			KUNIT_ASSERT_EQ_MSG(test, ((u8 *)copy)[i], ((const u8 *)chip)[i],
					    "%s, byte %zu", chip->name, i);
	}
}

static void an_editors_marks_do_no_harm(struct kunit *test)
{
	const struct srcdrv_chip *chip =
		parse(test, "\xef\xbb\xbfName = \"Odd\"\r\nlanes=3 # R, G, B\r\noutputs='300', 309\r\nlike=ks0644");

	KUNIT_EXPECT_STREQ(test, chip->name, "odd");
	KUNIT_EXPECT_EQ(test, chip->outputs[0], 300);
	KUNIT_EXPECT_EQ(test, chip->outputs[1], 309);
	KUNIT_EXPECT_EQ(test, chip->ports, 1);
}

static void the_largest_chip_fits_its_store(struct kunit *test)
{
	struct test_text *text = test_text(test);
	const struct srcdrv_field *field = srcdrv_chip_format.fields;
	u32 i;

	srcdrv_print(&text->out, "like=ks0644\ntaps=0");
	for (i = 1; i < SRCDRV_MAX_TAPS; i++)
		srcdrv_print(&text->out, ",%u", 241 + i);
	for (i = 0; i < SRCDRV_MAX_CODES; i++)
		srcdrv_print(&text->out, "%s%u", i ? "," : "\nladder=", 1 + i);
	for (i = 0; i < SRCDRV_MAX_REFERENCES; i++)
		srcdrv_print(&text->out, "%sV%014u", i ? "," : "\npin-references=", i);
	for (i = 0; i < SRCDRV_MAX_STRAPS; i++)
		srcdrv_print(&text->out, "%sS%014u:low", i ? "," : "\nstraps=", i);
	for (i = 0; i < SRCDRV_MAX_LANES; i++)
		srcdrv_print(&text->out, "%sD%014u", i ? "," : "\npin-lanes=", i);
	for (i = 0; i < srcdrv_chip_format.field_count; i++, field++) {
		if (field->type == &srcdrv_field_time)
			srcdrv_print(&text->out, "\n%s=5ns t%022u", field->key, i);
		if (field->type == &srcdrv_field_name || field->type == &srcdrv_field_words)
			srcdrv_print(&text->out, "\n%s=n%030u", field->key, i);
		if (field->type == &srcdrv_field_pin && !strstr(field->key, "negative"))
			srcdrv_print(&text->out, "\n%s=P%014u", field->key, i);
	}
	KUNIT_EXPECT_EQ(test, srcdrv_chip_ladder_units(parse(test, text->text), 256),
			1000 * 256 * 257 / 2);
}

static void a_running_panel_takes_back_only_its_own_chip(struct kunit *test)
{
	static const char *const same[] = { "chip=glass", "chip=salvage", "chip=/pc/glass.chip" };
	static const char *const other[] = { "chip=s6c0668", "chip=glas", "chip=/glass/a.chip" };
	struct srcdrv_config *config = test_alloc(test, sizeof(*config));
	const struct srcdrv_chip *chip = parse(test, SALVAGE);
	struct srcdrv_error error;
	u32 i;

	config->chip = chip;
	KUNIT_EXPECT_EQ(test, srcdrv_config_resolve(config, &error), 0);
	for (i = 0; i < ARRAY_SIZE(same); i++) {
		int accepted = srcdrv_config_retune(config, srcdrv_span_of(same[i]), &error);
		int refused = srcdrv_config_retune(config, srcdrv_span_of(other[i]), &error);

		KUNIT_EXPECT_EQ(test, accepted, 0);
		KUNIT_EXPECT_EQ(test, refused, -EINVAL);
		KUNIT_EXPECT_TRUE(test, config->chip == chip);
	}
}

/* Output 1 of every chip has the same polarity, so that of the columns repeats at a seam. */
static void whole_lines_follow_an_odd_number_of_outputs(struct kunit *test)
{
	struct srcdrv_config *config = test_alloc(test, sizeof(*config));
	u32 pixels[10] = {}, uv[30];
	const struct srcdrv_chip *chip = parse(test, "name=odd\nlike=s6c0668\noutputs=9\nlanes=3");
	struct srcdrv_pipeline *pipeline;
	struct srcdrv_error error = {};
	u32 round, i;
	char text[64];

	for (round = 0; round < 22; round++) {
		snprintf(text, sizeof(text), "mode=10x4\nmirror=%s\noffset=%u",
			 round % 2 ? "yes" : "no", round / 2 % 9);
		*config = (struct srcdrv_config){ .chip = chip };
		srcdrv_config_parse(config, srcdrv_span_of(text), &error);
		KUNIT_ASSERT_EQ_MSG(test, srcdrv_config_resolve(config, &error), 0, "%s",
				    error.text);
		KUNIT_EXPECT_EQ(test, srcdrv_config_columns(config), 30);
		pipeline = test_pipeline(test, config);
		srcdrv_pipeline_voltages(pipeline, pixels, 0, round / 18, uv);
		srcdrv_pipeline_drive(pipeline, pixels, 0, round / 18);
		for (i = 0; i < 30; i++)
			KUNIT_ASSERT_EQ_MSG(test, uv[i],
					    srcdrv_model_column(&pipeline->model, i).uv,
					    "round %u, column %u", round, i);
		kunit_kfree(test, pipeline);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_printed_chip_reads_back_whole),
	KUNIT_CASE(an_editors_marks_do_no_harm),
	KUNIT_CASE(the_largest_chip_fits_its_store),
	KUNIT_CASE(a_running_panel_takes_back_only_its_own_chip),
	KUNIT_CASE(whole_lines_follow_an_odd_number_of_outputs),
	{ }
};

static struct kunit_suite chip_file_suite = { .name = "srcdrv_chip_file", .test_cases = cases };

kunit_test_suite(chip_file_suite);
