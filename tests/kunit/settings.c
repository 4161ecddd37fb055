// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The settings: spellings, defaults, refusals, and that a failure changes nothing. */

#include <srcdrv/binding.h>
#include <srcdrv/report.h>

#include "support.h"

static const char *printed(struct kunit *test, const struct srcdrv_config *config)
{
	struct test_text *text = test_text(test);

	srcdrv_report_config(config, &text->out);
	return text->text;
}

static int retune(struct srcdrv_config *config, const char *text, struct srcdrv_error *error)
{
	return srcdrv_config_retune(config, srcdrv_span_of(text), error);
}

static void only_the_chip_is_needed(struct kunit *test)
{
	const char *text = printed(test, test_config(test, "chip=s6c0668"));

	expect_contains(test, text, "chip=s6c0668\nmode=1024x768@60\noutputs=384\nchips=8\n");
	expect_contains(test, text, "banks=1\noffset=0\nmirror=no\nshift=right\norder=rgb\n");
	expect_contains(test, text, "inversion=dot\ndata-invert=off\nglass=normally-white\n");
	expect_contains(test, text, "dither=none\nvcc=3\navdd=7\nvcom=3.5\ngamma=6.8,");
}

static void spellings_are_understood(struct kunit *test)
{
	static const char *const spellings[][2] = {
		{ "vcc=3.3V", "vcc=3.3\n" },
		{ "vcc = 3300 mV # logic\r\n", "vcc=3.3\n" },
		{ "vcom=3.1234565", "vcom=3.123457\n" },
		{ "\n\n# vcc=1\nCHIP=KS0644", "vcc=3.3\navdd=12\nvcom=6\n" },
		{ "chip=lh168m", "vcc=3.3\navdd=10\n" },
		{ "chip=hm10s604", "vcc=3.3\navdd=8\n" },
		{ "chip=hd66350t", "vcc=3.3\navdd=15\n" },
		{ "data_invert=Auto", "data-invert=auto\n" },
		{ "order=bgr\norder=gbr", "order=gbr\n" },
		{ "inversion=1+2line", "inversion=1+2line\n" },
		{ "mirror=yes", "shift=left\n" },
		{ "mode=800X600@75Hz", "mode=800x600@75\n" },
		{ "mode=Modeline \"xga\" 65.0 1024 1048 1184 1344 768 771 777 806 -HSync -VSync",
		  "mode=1024x768@60\n" },
		{ "mode=SXGA@75", "mode=1280x1024@75\n" },
		{ "mode=1280x800@60R",
		  "mode=71 1280 1328 1360 1440 800 803 809 823 +hsync -vsync\n" },
		{ "mode=1024x600r", "mode=44 1024 1072 1104 1184 600 603 613 620 +hsync -vsync\n" },
		{ "vcom=3V45", "vcom=3.45\n" },
		{ "mode=9,480,482,523,525,272,274,284,286,+vsync",
		  "mode=9 480 482 523 525 272 274 284 286 -hsync +vsync\n" },
		{ "chip=hm10s604\ngamma=7.8, -, 6V, -, 4.3, 3700mV, -, -, -, .2",
		  "gamma=7.8,-,6,-,4.3,3.7,-,-,-,0.2\n" },
	};
	u32 i;

	for (i = 0; i < ARRAY_SIZE(spellings); i++) {
		struct srcdrv_config *config;

		config = test_config(test, "chip=s6c0668\n%s", spellings[i][0]);
		expect_contains(test, printed(test, config), spellings[i][1]);
	}
}

static const struct refusal {
	const char *text;
	int code;
	const char *reason;
} refusals[] = {
	{ "chip=s6c0669", -EINVAL, "line 2: chip: 's6c0669' is not one of s6c0668, ks0644," },
	{ "\n\ncolour=red", -EINVAL, "line 4: 'colour' is not a setting" },
	{ "mirror", -EINVAL, "'mirror' is not key=value" },
	{ "mirror=\x01\xff", -EINVAL, "mirror: '?\?' is not one of no, yes" },
	{ "order=rgbrgbrgbrgbrgbrgbrgbrgbrgbrgbrgbrgbrgbrgbrgbrgb", -EINVAL, "rgb...' is not" },
	{ "chips=0", -EINVAL, "from 1 to 64" },
	{ "chips=65", -EINVAL, "from 1 to 64" },
	{ "chips=8.0", -EINVAL, "not a whole number" },
	{ "chips=4294967304", -EINVAL, "not a whole number" },
	{ "offset=-1", -EINVAL, "not a whole number" },
	{ "start-delay=17", -EINVAL, "from 0 to 16" },
	{ "inversion=row", -EINVAL, "the nearest is 'column'" },
	{ "inversion=frame", -EINVAL, "the nearest is 'column'" },
	{ "inversion=17line", -EINVAL, "2line to 16line" },
	{ "vcc=3,3", -EINVAL, "write a decimal point" },
	{ "vcc=3A", -EINVAL, "not a voltage" },
	{ "vcc=", -EINVAL, "not a voltage" },
	{ "mode=1024", -EINVAL, "is not like 1024x768" },
	{ "mode=640x480@fast", -EINVAL, "is not like 1024x768" },
	{ "mode=xga 65MHz 8 9 10 11 8 9 10 11", -EINVAL, "is not like 1024x768" },
	{ "mode=8193x1", -EINVAL, "outside 1x1 to 8192x8192" },
	{ "mode=640x480@0", -EINVAL, "outside 1 to 500 Hz" },
	{ "mode=0 8 9 10 11 8 9 10 11", -EINVAL, "pixel clock of 0 MHz" },
	{ "mode=9 8 9 12 11 8 9 10 11", -EINVAL, "horizontal" },
	{ "mode=9000 480 482 523 525 272 274 284 286", -EINVAL, "looks like kHz" },
	{ "mode=9 480 2 41 2 272 2 10 2", -EINVAL, "write 480 482 523 525 272 274 284 286" },
	{ "mode=9 8 9 10 11 8 9 10 11 interlace", -EINVAL, "progressive" },
	{ "gamma=6,5,4", -EINVAL, "3 values, but the s6c0668 has 10" },
	{ "gamma=6,8;5,9", -EINVAL, "decimal comma is ambiguous" },
	{ "gamma=6,8,6,1,5,5,4,9,3,9,3,1,2,1,1,5,0,9,0,2", -EINVAL, "decimal comma is ambiguous" },
	{ "gamma=6,,5", -EINVAL, "value 2" },
	{ "vcc=2.699999", -ERANGE, "2.7 to 3.6 V" },
	{ "avdd=8.000001", -ERANGE, "5 to 8 V" },
	{ "vcom=7.1", -ERANGE, "above avdd" },
	{ "outputs=402", -ERANGE, "has: 384" },
	{ "chip=ks0644\noutputs=420", -ERANGE, "384 or 402" },
	{ "chips=7", -ERANGE, "that takes 8 chips" },
	{ "mode=8192x1\noffset=1", -ERANGE, "the limit is 64" },
	{ "mode=128x64\nbanks=2", -ERANGE, "at least 2 chips" },
	{ "gamma=6.91,6,5,4.5,4,3,2.5,2,1,0.1", -ERANGE, "VGMA1 at 6.91 V" },
	{ "gamma=6.9,6,5,4.5,4,3,2.5,2,1,0.09", -ERANGE, "VGMA10 at 0.09 V" },
	{ "gamma=6.9,6,5,4.5,3.49,3,2.5,2,1,0.1", -ERANGE, "VGMA5 at 3.49 V" },
	{ "gamma=6.9,6,6,4.5,4,3,2.5,2,1,0.1", -ERANGE, "must be below VGMA2" },
	{ "gamma=6.9,-,5,4.5,4,3,2.5,2,1,0.1", -ERANGE, "VGMA2 is left open" },
	{ "chip=ks0644\ngamma=11,10,9,8,7,5.81,4,3,2,1", -ERANGE, "VGMA6 at 5.81 V" },
	{ "chip=hm10s604\ngamma=7,-,-,-,-,3,-,-,-,1", -ERANGE, "both ends of each half" },
	{ "chip=hm10s604\ngamma=6,-,7,-,5,3,-,-,-,1", -ERANGE, "GH31 at 7 V must be below GH63" },
};

static void a_refusal_gives_its_reason(struct kunit *test)
{
	struct srcdrv_config *config = test_alloc(test, sizeof(*config));
	const struct refusal *refusal;
	struct srcdrv_error error;
	char text[96];

	for (refusal = refusals; refusal < refusals + ARRAY_SIZE(refusals); refusal++) {
		snprintf(text, sizeof(text), "chip=s6c0668\n%s", refusal->text);
		KUNIT_EXPECT_EQ_MSG(test, test_parse(config, text, &error), refusal->code, "%s",
				    refusal->text);
		expect_contains(test, error.text, refusal->reason);
	}
	KUNIT_EXPECT_EQ(test, test_parse(config, "", &error), -EINVAL);
	expect_contains(test, error.text, "chip: not set");
}

/* A good line comes first, so that there is something to take back. */
static void a_failure_changes_nothing(struct kunit *test)
{
	struct srcdrv_config *config = test_config(test, "chip=s6c0668");
	struct srcdrv_config *before = test_alloc(test, sizeof(*before));
	const struct refusal *refusal;
	struct srcdrv_error error;
	char text[96];

	for (refusal = refusals; refusal < refusals + ARRAY_SIZE(refusals); refusal++) {
		test_parse(config, "chip=s6c0668", &error);
		memcpy(before, config, sizeof(*before));
		snprintf(text, sizeof(text), "glass=normally-black\n%s", refusal->text);
		KUNIT_EXPECT_TRUE_MSG(test, retune(config, text, &error), "%s", text);
		KUNIT_EXPECT_EQ_MSG(test, memcmp(config, before, sizeof(*before)), 0, "%s", text);

		if (!srcdrv_config_parse(config, srcdrv_span_of(text), &error)) {
			memcpy(before, config, sizeof(*before));
			KUNIT_EXPECT_TRUE(test, srcdrv_config_resolve(config, &error));
		}
		KUNIT_EXPECT_EQ_MSG(test, memcmp(config, before, sizeof(*before)), 0, "%s", text);
	}
}

static void retune_refuses_rewiring(struct kunit *test)
{
	static const char *const rewirings[] = {
		"chip=hd66350t", "mode=1024x768@70", "outputs=402", "chips=10", "banks=2",
		"offset=3", "mirror=yes", "shift=left", "vcc=3", "avdd=11", "start-delay=2",
	};
	struct srcdrv_config *config = test_config(test, "chip=ks0644\nchips=9");
	struct srcdrv_error error;
	u32 i;

	for (i = 0; i < ARRAY_SIZE(rewirings); i++) {
		KUNIT_EXPECT_EQ(test, retune(config, rewirings[i], &error), -EINVAL);
		expect_contains(test, error.text, "cannot change on a wired panel");
	}
}

static void retune_takes_what_needs_no_rewiring(struct kunit *test)
{
	static const char *const tunings[] = {
		"order=brg\n", "inversion=7line\n", "data-invert=on\n", "glass=normally-black\n",
		"dither=frc\n", "vcom=5.5\n", "gamma=11,10,9,8,7,5,4,3,2,1\n", "chips=8\n",
	};
	struct srcdrv_config *config = test_config(test, "chip=ks0644");
	struct srcdrv_error error;
	u32 i;

	for (i = 0; i < ARRAY_SIZE(tunings); i++)
		KUNIT_EXPECT_EQ(test, retune(config, tunings[i], &error), 0);
	for (i = 0; i < ARRAY_SIZE(tunings); i++)
		expect_contains(test, printed(test, config), tunings[i]);
}

static void a_printed_config_reads_back(struct kunit *test)
{
	u32 round;

	for (round = 0; round < 40; round++) {
		u32 seed = round;
		struct srcdrv_config *config = test_random_config(test, &seed), *again;
		const char *text = printed(test, config);
		struct srcdrv_error error;

		again = test_config(test, "%s", text);
		KUNIT_EXPECT_STREQ(test, printed(test, again), text);
		KUNIT_EXPECT_TRUE(test, srcdrv_mode_equal(&again->mode, &config->mode));
		KUNIT_EXPECT_EQ(test, retune(config, text, &error), 0);
	}
}

/* A gap or a repeat among the positions would silently drop a property. */
static void every_setting_has_its_property(struct kunit *test)
{
	u32 keys = BIT(SRCDRV_KEY_CHIP) | BIT(SRCDRV_KEY_MODE), i;
	const struct srcdrv_property *property;

	for (i = 0; (property = srcdrv_property_at(i)); i++)
		keys |= BIT(property->key);
	KUNIT_EXPECT_EQ(test, keys, (u32)BIT(SRCDRV_KEY_COUNT) - 1);
}

static void a_refused_retune_lists_the_live_settings(struct kunit *test)
{
	struct srcdrv_error error;

	KUNIT_EXPECT_EQ(test, retune(test_config(test, "chip=s6c0668"), "mirror=yes", &error),
			-EINVAL);
	KUNIT_EXPECT_STREQ(test, error.text,
			   "mirror: cannot change on a wired panel; only order, inversion, data-invert, glass, dither, vcom and gamma can");
}

static struct kunit_case cases[] = {
	KUNIT_CASE(only_the_chip_is_needed),
	KUNIT_CASE(spellings_are_understood),
	KUNIT_CASE(a_refusal_gives_its_reason),
	KUNIT_CASE(a_failure_changes_nothing),
	KUNIT_CASE(retune_refuses_rewiring),
	KUNIT_CASE(retune_takes_what_needs_no_rewiring),
	KUNIT_CASE(a_printed_config_reads_back),
	KUNIT_CASE(every_setting_has_its_property),
	KUNIT_CASE(a_refused_retune_lists_the_live_settings),
	{ }
};

static struct kunit_suite settings_suite = { .name = "srcdrv_settings", .test_cases = cases };

kunit_test_suite(settings_suite);
