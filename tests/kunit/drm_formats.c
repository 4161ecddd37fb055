// SPDX-License-Identifier: GPL-2.0-only
/* Framebuffer and bus formats, against values worked out by hand. */

#include <kunit/test.h>
#include <linux/media-bus-format.h>

#include <drm/drm_blend.h>
#include <drm/drm_fourcc.h>

#include "inspect/pixels.h"

static void formats_unpack(struct kunit *test)
{
	static const struct {
		u32 fourcc;
		u8 bytes[8] __aligned(4);
		u32 pixels[2];
	} cases[] = {
		{ DRM_FORMAT_XRGB8888, { 1, 2, 3, 4, 5, 6, 7, 8 }, { 0x030201, 0x070605 } },
		{ DRM_FORMAT_ARGB8888, { 1, 2, 3, 0, 5, 6, 7, 9 }, { 0x030201, 0x070605 } },
		{ DRM_FORMAT_XBGR8888, { 1, 2, 3, 4, 5, 6, 7, 8 }, { 0x010203, 0x050607 } },
		{ DRM_FORMAT_ABGR8888, { 1, 2, 3, 4, 5, 6, 7, 8 }, { 0x010203, 0x050607 } },
		{ DRM_FORMAT_RGB888, { 1, 2, 3, 4, 5, 6 }, { 0x030201, 0x060504 } },
		{ DRM_FORMAT_BGR888, { 1, 2, 3, 4, 5, 6 }, { 0x010203, 0x040506 } },
		/* 10000 100000 00001, then full red */
		{ DRM_FORMAT_RGB565, { 0x01, 0x84, 0x00, 0xf8 }, { 0x848208, 0xff0000 } },
		{ DRM_FORMAT_BGR565, { 0x01, 0x84, 0x00, 0xf8 }, { 0x088284, 0x0000ff } },
		/* 1 10000 00001 11111 */
		{ DRM_FORMAT_XRGB1555, { 0x3f, 0xc0, 0x00, 0x80 }, { 0x8408ff, 0x000000 } },
		/* 0x3ff 0x200 0x007, then 0x003 in each */
		{ DRM_FORMAT_XRGB2101010, { 0x07, 0x00, 0xf8, 0x3f, 0x03, 0x0c, 0x30, 0xc0 },
		  { 0xff8001, 0x000000 } },
	};
	unsigned int i;
	u32 pixels[2];

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		const struct srcdrv_pixel_format *format;

		format = srcdrv_pixel_format_find(cases[i].fourcc);
		KUNIT_ASSERT_NOT_NULL(test, format);
		srcdrv_format_unpack(format, cases[i].bytes, 2, true, false, pixels);
		KUNIT_EXPECT_EQ_MSG(test, pixels[0], cases[i].pixels[1], "%p4cc", &cases[i].fourcc);
		srcdrv_format_unpack(format, cases[i].bytes, 2, false, false, pixels);
		KUNIT_EXPECT_EQ_MSG(test, pixels[0], cases[i].pixels[0], "%p4cc", &cases[i].fourcc);
		KUNIT_EXPECT_EQ_MSG(test, pixels[1], cases[i].pixels[1], "%p4cc", &cases[i].fourcc);
	}
	KUNIT_EXPECT_NULL(test, srcdrv_pixel_format_find(DRM_FORMAT_NV12));
}

static void formats_have_their_alpha(struct kunit *test)
{
	/* The format, a pixel as a little-endian word, and the same as ARGB8888. */
	static const u32 cases[][3] = {
		{ DRM_FORMAT_XRGB8888, 0x11223344, 0x00223344 },
		{ DRM_FORMAT_ARGB8888, 0x11223344, 0x11223344 },
		{ DRM_FORMAT_ABGR8888, 0x11223344, 0x11443322 },
		{ DRM_FORMAT_RGBX8888, 0x11223344, 0x00112233 },
		{ DRM_FORMAT_RGBA8888, 0x11223344, 0x44112233 },
		{ DRM_FORMAT_BGRX8888, 0x11223344, 0x00332211 },
		{ DRM_FORMAT_BGRA8888, 0x11223344, 0x44332211 },
		/* 2, 0x3ff, 0x200, 0x007 */
		{ DRM_FORMAT_ARGB2101010, 0xbff80007, 0xaaff8001 },
		{ DRM_FORMAT_ABGR2101010, 0xbff80007, 0xaa0180ff },
		{ DRM_FORMAT_XBGR2101010, 0xbff80007, 0x000180ff },
		{ DRM_FORMAT_ARGB1555, 0xc03f, 0xff8408ff },
		{ DRM_FORMAT_ARGB4444, 0x1234, 0x11223344 },
		{ DRM_FORMAT_XRGB4444, 0x1234, 0x00223344 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		const struct srcdrv_pixel_format *format = srcdrv_pixel_format_find(cases[i][0]);
		__le32 raw = cpu_to_le32(cases[i][1]);
		u32 pixel;

		KUNIT_ASSERT_NOT_NULL(test, format);
		srcdrv_format_unpack(format, &raw, 1, false, true, &pixel);
		KUNIT_EXPECT_EQ_MSG(test, pixel, cases[i][2], "%p4cc", &cases[i][0]);
	}
}

static void only_wired_bits_cross(struct kunit *test)
{
	static const u32 cases[][2] = {
		{ MEDIA_BUS_FMT_RGB888_1X24, 0x87c307 },
		{ MEDIA_BUS_FMT_RGB666_1X18, 0x86c304 },
		{ MEDIA_BUS_FMT_RGB666_1X24_CPADHI, 0x86c304 },
		{ MEDIA_BUS_FMT_RGB565_1X16, 0x84c300 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		u32 pixel = 0x87c307;

		srcdrv_format_cut_to_bus(srcdrv_bus_format_find(cases[i][0]), 1, &pixel);
		KUNIT_EXPECT_EQ(test, pixel, cases[i][1]);
	}
}

static void cursor_is_premultiplied(struct kunit *test)
{
	const u32 cursor[] = { 0x00000000, 0xff102030, 0x80400000, 0x00ff0000 };
	u32 pixels[] = { 0x123456, 0x123456, 0xff0080, 0x808080 };

	srcdrv_format_blend(cursor, ARRAY_SIZE(pixels), DRM_MODE_BLEND_PREMULTI,
			    DRM_BLEND_ALPHA_OPAQUE, pixels);
	KUNIT_EXPECT_EQ(test, pixels[0], 0x123456);
	KUNIT_EXPECT_EQ(test, pixels[1], 0x102030);
	KUNIT_EXPECT_EQ(test, pixels[2], 0xbf0040);
	/* More light than its alpha allows saturates, and spills into no other colour. */
	KUNIT_EXPECT_EQ(test, pixels[3], 0xff8080);
}

static struct kunit_case pixels_cases[] = {
	KUNIT_CASE(formats_unpack),
	KUNIT_CASE(formats_have_their_alpha),
	KUNIT_CASE(only_wired_bits_cross),
	KUNIT_CASE(cursor_is_premultiplied),
	{ }
};

static struct kunit_suite pixels_suite = { .name = "srcdrv_pixels", .test_cases = pixels_cases };
kunit_test_suite(pixels_suite);
