// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The ladders against the datasheets' own formulas. */

#include "formulas.h"
#include "support.h"

#define TABLE(name, ...) \
	{ #name, name##_formulas, ARRAY_SIZE(name##_formulas), __VA_ARGS__ }

/* The references are uneven and the halves differ, so that a wrong tap cannot go unseen. */
static const struct table {
	const char *chip;
	const struct formula *formulas;
	u32 count;
	u32 references;
	u32 uv[SRCDRV_MAX_REFERENCES];
} tables[] = {
	TABLE(s6c0668, 10,
	      { 6871003, 5610007, 5003011, 4590013, 3630017,
		3370019, 2510023, 1930029, 1270031, 130037 }),
	TABLE(ks0644, 10,
	      { 11870003, 9910007, 8930011, 8170013, 6310017,
		5710019, 4130023, 2990029, 1870031, 110037 }),
	TABLE(lh168m, 18,
	      { 9790003, 8710007, 8230011, 7670013, 7310017, 6890019, 6530023,
		6010029, 5070031, 4930037, 4110041, 3590043, 3170047, 2710053,
		2330059, 1810061, 1270067, 230071 }),
	TABLE(hm10s604, 10,
	      { 7790003, 6310007, 5730011, 5170013, 4110017,
		3910019, 2930023, 2390029, 1570031, 210037 }),
	TABLE(hd66350t, 10,
	      { 14890003, 12310007, 11130011, 9970013, 7730017,
		7270019, 5130023, 3790029, 2470031, 110037 }),
};

static struct srcdrv_config *table_config(struct kunit *test, const struct table *table)
{
	struct test_text *gamma = test_text(test);
	u32 pin;

	for (pin = 0; pin < table->references; pin++)
		srcdrv_print(&gamma->out, "%s%uuV", pin ? "," : "", table->uv[pin]);
	return test_config(test, "chip=%s\ngamma=%s", table->chip, gamma->text);
}

/* Both sides are multiplied by the formula's denominator, so nothing is rounded. */
static void expect_formula(struct kunit *test, const struct table *table,
			   const struct formula *formula, const struct srcdrv_dac *dac)
{
	bool positive = formula->from < table->references / 2;
	s64 from = table->uv[formula->from], to = table->uv[formula->to];
	s64 exact = from * formula->whole + (to - from) * formula->part;
	s64 error = (s64)dac->uv[positive][formula->code] * formula->whole - exact;

	KUNIT_EXPECT_LE_MSG(test, 2 * (error < 0 ? -error : error), formula->whole,
			    "%s, code %u%c", table->chip, formula->code, positive ? '+' : '-');
}

static void every_printed_formula_to_half_a_microvolt(struct kunit *test)
{
	struct srcdrv_dac *dac = test_alloc(test, sizeof(*dac));
	const struct table *table;
	u32 i, checked = 0;

	for (table = tables; table < tables + ARRAY_SIZE(tables); table++) {
		srcdrv_dac_init(dac, table_config(test, table));
		for (i = 0; i < table->count; i++, checked++)
			expect_formula(test, table, &table->formulas[i], dac);
	}
	/* 564 table rows, and the HD66350T's last code, which stands below its table. */
	KUNIT_EXPECT_EQ(test, checked, 565);
}

static void every_code_swings_less_than_the_one_before(struct kunit *test)
{
	struct srcdrv_dac *dac = test_alloc(test, sizeof(*dac));
	const struct table *table;
	u32 code;

	for (table = tables; table < tables + ARRAY_SIZE(tables); table++) {
		const struct srcdrv_config *config = table_config(test, table);

		srcdrv_dac_init(dac, config);
		for (code = 1; code < BIT(config->chip->bits); code++)
			KUNIT_EXPECT_TRUE_MSG(test, dac->uv[true][code] < dac->uv[true][code - 1] &&
					      dac->uv[false][code] > dac->uv[false][code - 1],
					      "%s, code %u", table->chip, code);
	}
}

static void hd66350t_divides_each_resistor_in_eight(struct kunit *test)
{
	const struct srcdrv_config *config;
	u32 code;

	/* A millivolt for each ohm: the first resistor has 600, the last 1200. */
	config = test_config(test, "chip=hd66350t\ngamma=14,10.88,9,8,8,7,1.48,1.4,1.3,1");
	for (code = 0; code <= 8; code++)
		KUNIT_EXPECT_EQ(test, srcdrv_code_uv(config, true, code), 14000000 - 75000 * code);
	for (code = 248; code <= 255; code++)
		KUNIT_EXPECT_EQ(test, srcdrv_code_uv(config, false, code),
				7000000 - 150000 * (256 - code));
}

static void open_taps_float_on_the_ladder(struct kunit *test)
{
	const struct srcdrv_config *config;

	/* 14392 ohms from end to end, at 200 microvolts each; 8624 to GL31, at 100. */
	config = test_config(test, "chip=hm10s604\ngamma=7.8,-,-,-,4.9216,3,-,1.0624,-,0.2");
	KUNIT_EXPECT_EQ(test, srcdrv_code_uv(config, true, 16), 7800000 - 200 * 6216);
	KUNIT_EXPECT_EQ(test, srcdrv_code_uv(config, true, 48), 4921600 + 200 * 3976);
	KUNIT_EXPECT_EQ(test, srcdrv_code_uv(config, false, 16), 200000 + 100 * 6216);
	KUNIT_EXPECT_EQ(test, srcdrv_code_uv(config, false, 32), 1062400);
}

static void default_references_are_symmetric(struct kunit *test)
{
	const struct srcdrv_chip *chip;
	u32 pin;

	for (chip = srcdrv_chips; chip < srcdrv_chips + SRCDRV_CHIP_COUNT; chip++) {
		const struct srcdrv_config *config;

		config = test_config(test, "chip=%s\navdd=%uuV", chip->name, chip->avdd_uv.min + 1);
		for (pin = 0; pin < chip->taps; pin++)
			KUNIT_EXPECT_EQ(test, config->avdd_uv - config->gamma_uv[pin],
					config->gamma_uv[2 * chip->taps - 1 - pin]);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(every_printed_formula_to_half_a_microvolt),
	KUNIT_CASE(every_code_swings_less_than_the_one_before),
	KUNIT_CASE(hd66350t_divides_each_resistor_in_eight),
	KUNIT_CASE(open_taps_float_on_the_ladder),
	KUNIT_CASE(default_references_are_symmetric),
	{ }
};

static struct kunit_suite dac_suite = { .name = "srcdrv_dac", .test_cases = cases };

kunit_test_suite(dac_suite);
