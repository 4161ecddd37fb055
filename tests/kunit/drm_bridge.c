// SPDX-License-Identifier: GPL-2.0-only
/* The real bridge's hooks, with no host: mode validation and bus formats. */

#include <kunit/device.h>
#include <kunit/test.h>
#include <linux/media-bus-format.h>

#include "srcdrv_bridge.h"

#define TIMING(khz, h_total, v_total)	.clock = (khz), .htotal = (h_total), .vtotal = (v_total)
#define SXGA(khz, h_total, v_total)	TIMING(khz, h_total, v_total),			\
	.hdisplay = 1280, .hsync_start = 1280, .hsync_end = 1290,				\
	.vdisplay = 1024, .vsync_start = 1025, .vsync_end = 1028
#define XGA(khz)			TIMING(khz, 1344, 806),				\
	.hdisplay = 1024, .hsync_start = 1048, .hsync_end = 1184,				\
	.vdisplay = 768, .vsync_start = 771, .vsync_end = 777

struct mode_case {
	const char *name;
	struct drm_display_mode mode;
	enum drm_mode_status status;
	const char *reason;
};

/* Ten S6C0668 on one bank: 640 clocks of data, and at 54 MHz 15 more for the pulses. */
static const struct mode_case mode_cases[] = {
	{ "60 Hz", { SXGA(108000, 1688, 1066) }, MODE_OK },
	{ "the top clock", { SXGA(110000, 1688, 1066) }, MODE_OK },
	{ "just above it", { SXGA(110001, 1688, 1066) }, MODE_CLOCK_HIGH, "55.001 MHz" },
	{ "75 Hz", { SXGA(135000, 1688, 1066) }, MODE_CLOCK_HIGH, "67.5 MHz" },
	{ "a huge clock", { SXGA(INT_MAX, 1688, 1066) }, MODE_CLOCK_HIGH, "2147483.647 MHz" },
	{ "no clock", { SXGA(0, 1688, 1066) }, MODE_CLOCK_LOW, "0 MHz" },
	{ "a latch pulse too long", { SXGA(900, 1688, 1066) }, MODE_CLOCK_LOW, "PWCLK1" },
	{ "the least blanking", { SXGA(108000, 1310, 1066) }, MODE_OK },
	{ "a clock less", { SXGA(108000, 1308, 1066) }, MODE_HBLANK_NARROW, "needs 655" },
	{ "5 Hz", { SXGA(9000, 1688, 1066) }, MODE_VSYNC, "12 to 1000 Hz" },
	{ "the longest totals", { SXGA(108000, 65535, 65535) }, MODE_VSYNC, "0.025 Hz" },
	{ "totals below the size", { SXGA(108000, 1000, 1066) }, MODE_BAD, "must rise" },
	{ "XGA", { XGA(65000) }, MODE_ONE_SIZE, "1280x1024" },
	{ "interlace", { SXGA(108000, 1688, 1066), .flags = DRM_MODE_FLAG_INTERLACE },
	  MODE_NO_INTERLACE, "frame memory" },
	{ "double scan", { SXGA(108000, 1688, 1066), .flags = DRM_MODE_FLAG_DBLSCAN },
	  MODE_NO_DBLESCAN, "frame memory" },
};

KUNIT_ARRAY_PARAM_DESC(mode, mode_cases, name);

static struct srcdrv_bridge *make_bridge(struct kunit *test, const char *settings)
{
	struct device *dev = kunit_device_register(test, "srcdrv-kunit");
	struct srcdrv_config config = {};
	struct srcdrv_bridge *bridge;
	struct srcdrv_error error;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dev);
	KUNIT_ASSERT_EQ(test, srcdrv_config_parse(&config, srcdrv_span_of(settings), &error), 0);
	KUNIT_ASSERT_EQ(test, srcdrv_config_resolve(&config, &error), 0);
	bridge = srcdrv_bridge_alloc(dev);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, bridge);
	KUNIT_ASSERT_EQ(test, srcdrv_bridge_register(bridge, &config), 0);
	return bridge;
}

static enum drm_mode_status validate(struct srcdrv_bridge *bridge,
				     const struct drm_display_mode *mode)
{
	return bridge->base.funcs->mode_valid(&bridge->base, NULL, mode);
}

static void modes_get_their_status(struct kunit *test)
{
	struct srcdrv_bridge *bridge = make_bridge(test, "chip=s6c0668\nmode=1280x1024");
	const struct mode_case *wanted = test->param_value;

	KUNIT_EXPECT_EQ(test, validate(bridge, &wanted->mode), wanted->status);
	if (wanted->reason)
		KUNIT_EXPECT_NOT_NULL_MSG(test, strstr(bridge->refusal.text, wanted->reason), "%s",
					  bridge->refusal.text);
	else
		KUNIT_EXPECT_STREQ(test, bridge->refusal.text, "");
}

/* 1344 pixels at 140 MHz last 9.6 us, and the outputs need 10. */
static void outputs_must_settle(struct kunit *test)
{
	struct srcdrv_bridge *bridge = make_bridge(test, "chip=s6c0668\nbanks=2");
	const struct drm_display_mode mode = { XGA(140000) };

	KUNIT_EXPECT_EQ(test, validate(bridge, &mode), MODE_HSYNC);
}

static void expect_input_formats(struct kunit *test, struct srcdrv_bridge *bridge, u32 output,
				 unsigned int wanted_count, u32 wanted_first)
{
	unsigned int count;
	u32 *codes = bridge->base.funcs->atomic_get_input_bus_fmts(&bridge->base, NULL, NULL, NULL,
								   output, &count);

	KUNIT_ASSERT_NOT_NULL(test, codes);
	KUNIT_EXPECT_EQ(test, count, wanted_count);
	KUNIT_EXPECT_EQ(test, codes[0], wanted_first);
	kfree(codes);
}

static void wiring_then_panel_then_widest(struct kunit *test)
{
	struct srcdrv_bridge *bridge = make_bridge(test, "chip=ks0644");

	expect_input_formats(test, bridge, MEDIA_BUS_FMT_FIXED, 4, MEDIA_BUS_FMT_RGB888_1X24);
	expect_input_formats(test, bridge, MEDIA_BUS_FMT_RGB666_1X18, 1, MEDIA_BUS_FMT_RGB666_1X18);
	bridge->wired_format = srcdrv_bus_format_find(MEDIA_BUS_FMT_RGB565_1X16);
	expect_input_formats(test, bridge, MEDIA_BUS_FMT_RGB666_1X18, 1, MEDIA_BUS_FMT_RGB565_1X16);
}

static struct kunit_case bridge_cases[] = {
	KUNIT_CASE_PARAM(modes_get_their_status, mode_gen_params),
	KUNIT_CASE(outputs_must_settle),
	KUNIT_CASE(wiring_then_panel_then_widest),
	{ }
};

static struct kunit_suite bridge_suite = { .name = "srcdrv_bridge", .test_cases = bridge_cases };
kunit_test_suite(bridge_suite);
