// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a desktop uses: planes, blending and colour correction, on both kinds of host. */

#include "scene.h"

#define BUFFER_WIDTH	(WIDTH + 40)
#define BUFFER_HEIGHT	(HEIGHT + 30)
/* Linux 6.19 and later show colour pipelines to clients that ask. */
#define CAP_PLANE_COLOR_PIPELINE	7

static void fill_random_lut(struct drm_color_lut *lut)
{
	unsigned int i;

	for (i = 0; i < LUT_SIZE; i++)
		lut[i] = (struct drm_color_lut){
			random() % 256 * 257, random() % 256 * 257, random() % 256 * 257, 0
		};
}

/* Three different parabolas, whose slope is at most 2. */
static void fill_smooth_lut(struct drm_color_lut *lut)
{
	unsigned int i;

	for (i = 0; i < LUT_SIZE; i++)
		lut[i] = (struct drm_color_lut){ i * i, i * (510 - i), i * (i + 255) / 2, 0 };
}

static void randomise_plane(const struct kms *kms, unsigned int index, struct scene_plane *plane)
{
	static const uint32_t formats[] = {
		DRM_FORMAT_ARGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565
	};
	bool is_virtual_cursor = kms->is_virtual && index == 1;

	plane->format = formats[random() % (ARRAY_SIZE(formats) - is_virtual_cursor)];
	CHECK(!fb_add(kms, &plane->buffer, BUFFER_WIDTH, BUFFER_HEIGHT, plane->format));
	plane->width = 1 + random() % BUFFER_WIDTH;
	plane->height = 1 + random() % BUFFER_HEIGHT;
	plane->src_x = random() % (BUFFER_WIDTH - plane->width + 1);
	plane->src_y = random() % (BUFFER_HEIGHT - plane->height + 1);
	plane->x = random() % WIDTH - plane->width / 2;
	plane->y = random() % HEIGHT - plane->height / 2;
	plane->rotation = DRM_MODE_ROTATE_0 << (kms->is_virtual ? random() % 2 * 2 : random() % 4) |
			  (random() & DRM_MODE_REFLECT_MASK);
	plane->alpha = random() % 2 ? OPAQUE : random() % OPAQUE;
	plane->blend = random() % 3;
	plane->zpos = random() % kms->plane_count;
	/* The test host needs its primary plane. */
	if ((index || kms->is_virtual) && random() % 6 == 0)
		plane->buffer.id = 0;
}

/* Eight of every twelve scenes go through the combinations of the two tables and the matrix. */
static void random_scenes(struct kms *kms)
{
	struct drm_color_lut noisy[LUT_SIZE], smooth[LUT_SIZE];
	struct scene scene = {};
	unsigned int round, i;
	double matrix[9];

	fill_smooth_lut(smooth);
	for (i = 0; i < kms->plane_count; i++) {
		scene.planes[i].buffer = dumb_create(kms, 4 * BUFFER_WIDTH + 12, BUFFER_HEIGHT);
		fill_random(&scene.planes[i].buffer);
	}
	for (round = 0; round < effort(12, 400); round++) {
		unsigned int colors = round % 12 < 8 ? round % 12 : 0;

		for (i = 0; i < kms->plane_count; i++)
			randomise_plane(kms, i, &scene.planes[i]);
		for (i = 0; i < 9; i++)
			matrix[i] = (random() % 2001 - 800) / 1000.0;
		fill_random_lut(noisy);
		scene.degamma = colors & 4 ? smooth : NULL;
		scene.matrix = colors & 2 ? matrix : NULL;
		scene.gamma = colors == 1 ? noisy : colors & 1 ? smooth : NULL;
		if (has_property(kms, kms->crtc, "BACKGROUND_COLOR"))
			scene.background = round % 2 ? random() & 0xffffff : 0;
		scene_show(kms, &scene);
		scene_check(kms, &scene);
	}
}

static struct scene show_plain(struct kms *kms)
{
	struct scene scene = scene_plain(kms);

	scene_show(kms, &scene);
	return scene;
}

/* Red 255 on a plane with an alpha of 1/4, over 40, is 63.75 + 30. The pixel's alpha is 1/2. */
static void blending_by_hand(struct kms *kms)
{
	static const uint32_t results[] = { [BLEND_NONE] = 0x5e3e1e,
					    [BLEND_PREMULTIPLIED] = 0x634323,
					    [BLEND_COVERAGE] = 0x433323 };
	struct buffer over = dumb_create(kms, 4 * 8, 8);
	struct scene scene = scene_plain(kms);
	struct scene_plane *overlay = &scene.planes[2];

	fill(&scene.planes[0].buffer, 0x282828);
	fill(&over, 0x80ff8000);
	CHECK(!fb_add(kms, &over, 8, 8, DRM_FORMAT_ARGB8888));
	*overlay = scene_plane(over, DRM_FORMAT_ARGB8888, 8, 8, 1);
	overlay->alpha = 0x4000;
	for (overlay->blend = 0; overlay->blend < 3; overlay->blend++) {
		scene_show(kms, &scene);
		EQUAL(glass_pixel(kms, 7, 7), results[overlay->blend]);
	}
}

static void the_planes_keep_their_order(struct kms *kms)
{
	EQUAL(kms->plane_count, 3);
	EQUAL(property_value(kms, kms->planes[0], "type"), DRM_PLANE_TYPE_PRIMARY);
	EQUAL(property_value(kms, kms->planes[1], "type"), DRM_PLANE_TYPE_CURSOR);
	EQUAL(property_value(kms, kms->planes[2], "type"), DRM_PLANE_TYPE_OVERLAY);
	EQUAL(property_value(kms, kms->planes[1], "zpos"), 2);
	CHECK(kms->planes[2] > kms->connector);
}

static void cursors_of_several_sizes(struct kms *kms)
{
	static const uint32_t sizes[][2] = { { 32, 10 }, { 256, 256 }, { 512, 170 } };
	struct scene scene = show_plain(kms);
	struct scene_plane *cursor = &scene.planes[1];
	uint64_t largest;
	unsigned int i;

	CHECK(!drmGetCap(kms->fd, DRM_CAP_CURSOR_WIDTH, &largest));
	EQUAL(largest, 512);
	for (i = 0; i < ARRAY_SIZE(sizes); i++) {
		struct buffer image = dumb_create(kms, 4 * sizes[i][0], sizes[i][1]);

		fill_random(&image);
		CHECK(!fb_add(kms, &image, sizes[i][0], sizes[i][1], DRM_FORMAT_ARGB8888));
		*cursor = scene_plane(image, DRM_FORMAT_ARGB8888, sizes[i][0], sizes[i][1], 2);
		cursor->x = 100 - sizes[i][0] / 2;
		cursor->y = 7;
		CHECK(!drmModeSetCursor(kms->fd, kms->crtc, image.handle, sizes[i][0],
					sizes[i][1]));
		CHECK(!drmModeMoveCursor(kms->fd, kms->crtc, cursor->x, cursor->y));
		scene_check(kms, &scene);
		EQUAL(property_value(kms, kms->planes[1], "CRTC_W"), sizes[i][0]);
	}
}

static void the_legacy_gamma_table_shows(struct kms *kms)
{
	uint16_t rising[LUT_SIZE], falling[LUT_SIZE];
	struct scene scene = show_plain(kms);
	struct drm_color_lut lut[LUT_SIZE] = {};
	unsigned int i;

	/* Widened by a shift, as modetest does. */
	for (i = 0; i < LUT_SIZE; i++) {
		rising[i] = i << 8;
		falling[i] = (255 - i) << 8;
	}
	fill(&scene.planes[0].buffer, 0xff77f0);
	CHECK(!drmModeCrtcSetGamma(kms->fd, kms->crtc, LUT_SIZE, rising, rising, rising));
	EQUAL(glass_pixel(kms, 0, 0), 0xff77f0);
	CHECK(!drmModeCrtcSetGamma(kms->fd, kms->crtc, LUT_SIZE, rising, falling, falling));
	EQUAL(glass_pixel(kms, 0, 0), 0xff880f);
	FAILS(atomic_set(kms, kms->crtc, "GAMMA_LUT", blob_of(kms, lut, sizeof(lut) / 2), 0),
	      EINVAL);
	FAILS(atomic_set(kms, kms->crtc, "DEGAMMA_LUT", blob_of(kms, lut, sizeof(*lut)), 0),
	      EINVAL);
	EQUAL(glass_pixel(kms, 0, 0), 0xff880f);
}

static void huge_coefficients_saturate(struct kms *kms)
{
	const struct drm_color_ctm ctm = { { INT64_MAX, INT64_MAX, INT64_MAX, UINT64_MAX } };
	struct scene scene = show_plain(kms);

	fill(&scene.planes[0].buffer, 0xffffff);
	CHECK(!atomic_set(kms, kms->crtc, "CTM", blob_of(kms, &ctm, sizeof(ctm)), 0));
	EQUAL(glass_pixel(kms, 0, 0), 0xff0000);
}

static void damage_shows(struct kms *kms)
{
	struct drm_mode_rect inside = { 5, 6, 7, 8 }, inverted = { 7, 6, 5, 8 };
	struct scene scene = show_plain(kms);
	struct buffer *buffer = &scene.planes[0].buffer;
	drmModeClip clip = { 100, 100, 101, 101 };

	*pixel_at(buffer, 5, 6) ^= 0xffffff;
	CHECK(!atomic_set(kms, kms->primary, "FB_DAMAGE_CLIPS",
			  blob_of(kms, &inside, sizeof(inside)), 0));
	*pixel_at(buffer, 100, 100) ^= 0xffffff;
	CHECK(!drmModeDirtyFB(kms->fd, buffer->id, &clip, 1));
	scene_check(kms, &scene);
	FAILS(atomic_set(kms, kms->primary, "FB_DAMAGE_CLIPS",
			 blob_of(kms, &inverted, sizeof(inverted)), 0), EINVAL);
}

/* Properties outlive a client, so each suite ends with a test that leaves the defaults. */
const struct test scene_tests[] = {
	TEST(the_planes_keep_their_order),
	TEST(random_scenes),
	TEST(blending_by_hand),
	TEST(cursors_of_several_sizes),
	TEST(the_legacy_gamma_table_shows),
	TEST(huge_coefficients_saturate),
	TEST(damage_shows),
	{ }
};

/* The rest runs on the test board's host, whose state the bridge must inspect. */

static void check_refused(const struct kms *kms, const char *reason)
{
	struct line line;

	FAILS(read_columns(kms, &line), EOPNOTSUPP);
	CHECK(file_has(kms->bridge, "status", reason));
	CHECK(file_has(kms->bridge, "status", "power=on"));
}

/* While a property has that value, and no longer. */
static void check_refused_with(const struct kms *kms, uint32_t object, const char *name,
			       uint64_t value, const char *reason)
{
	uint64_t old = property_value(kms, object, name);

	CHECK(!atomic_set(kms, object, name, value, 0));
	check_refused(kms, reason);
	CHECK(!atomic_set(kms, object, name, old, 0));
	CHECK(file_has(kms->bridge, "status", "voltages=available\npicture-assumption=none"));
}

static void the_unknown_is_refused(struct kms *kms)
{
	struct scene scene = scene_plain(kms);
	struct buffer other = scene.planes[0].buffer;
	struct drm_color_lut lut[LUT_SIZE];
	uint32_t overlay = kms->planes[1];

	scene.planes[1] = scene_plane(other, DRM_FORMAT_XRGB8888, 16, 8, 1);
	scene_show(kms, &scene);
	fill_random_lut(lut);
	check_refused_with(kms, kms->primary, "SRC_W", WIDTH / 2 << 16, "scales");
	check_refused_with(kms, overlay, "CRTC_H", 8 + 65536, "scales");
	check_refused_with(kms, overlay, "SRC_X", 0x8000, "scales");
	check_refused_with(kms, overlay, "rotation", DRM_MODE_ROTATE_90, "scales");
	check_refused_with(kms, overlay, "colorkey", 1, "own property 'colorkey' is set");
	check_refused_with(kms, kms->crtc, "GAMMA_LUT", blob_of(kms, lut, sizeof(lut) / 2),
			   "128 entries, and GAMMA_LUT_SIZE is 256");
	check_refused_with(kms, kms->crtc, "DEGAMMA_LUT", blob_of(kms, lut, sizeof(*lut)),
			   "DEGAMMA_LUT_SIZE is 256");
	CHECK(!fb_add(kms, &other, WIDTH, HEIGHT, DRM_FORMAT_YUYV));
	check_refused_with(kms, overlay, "FB_ID", other.id, "pixel format");
	other.modifier = DRM_FORMAT_MOD_VIVANTE_TILED;
	CHECK(!fb_add(kms, &other, WIDTH, HEIGHT, DRM_FORMAT_XRGB8888));
	check_refused_with(kms, kms->primary, "FB_ID", other.id, "tiled");
}

static void newer_color_operations_are_refused(struct kms *kms)
{
	drmModePropertyRes *pipelines;
	uint32_t matrix;

	if (drmSetClientCap(kms->fd, CAP_PLANE_COLOR_PIPELINE, 1))
		skip("this kernel has no colour pipelines");
	show_plain(kms);
	check_refused_with(kms, kms->crtc, "SHARPNESS_STRENGTH", 1, "sharpens");
	pipelines = drmModeGetProperty(kms->fd, property_id(kms, kms->primary, "COLOR_PIPELINE"));
	matrix = pipelines->enums[1].value;
	CHECK(!atomic_set(kms, kms->primary, "COLOR_PIPELINE", matrix, 0));
	check_refused_with(kms, matrix, "BYPASS", 0, "colour pipeline");
	CHECK(!atomic_set(kms, kms->primary, "COLOR_PIPELINE", 0, 0));
}

static void the_unseen_is_not_refused(struct kms *kms)
{
	struct scene scene = scene_plain(kms);
	uint32_t overlay = kms->planes[1];

	/* A scaled overlay that is transparent, off the glass, or beneath an opaque plane. */
	scene.planes[0].zpos = 1;
	scene.planes[1] = scene_plane(scene.planes[0].buffer, DRM_FORMAT_XRGB8888, 8, 8, 2);
	scene.planes[1].alpha = 0;
	scene_show(kms, &scene);
	CHECK(!atomic_set(kms, overlay, "CRTC_W", 16, 0));
	scene_check(kms, &scene);
	CHECK(!atomic_set(kms, overlay, "CRTC_X", -16, 0));
	CHECK(!atomic_set(kms, overlay, "alpha", OPAQUE, 0));
	check_refused_with(kms, overlay, "CRTC_X", -15, "scales");
	CHECK(!atomic_set(kms, overlay, "zpos", 0, 0));
	CHECK(!atomic_set(kms, overlay, "CRTC_X", 0, 0));
	check_refused_with(kms, kms->primary, "alpha", OPAQUE - 1, "scales");
	scene_check(kms, &scene);
}

static void a_plain_scene_shows(struct kms *kms)
{
	struct scene scene = show_plain(kms);

	scene_check(kms, &scene);
}

const struct test host_scene_tests[] = {
	TEST(random_scenes),
	TEST(blending_by_hand),
	TEST(the_unknown_is_refused),
	TEST(newer_color_operations_are_refused),
	TEST(the_unseen_is_not_refused),
	TEST(a_plain_scene_shows),
	{ }
};

/* A translucent cursor over an overlay. The host has no properties for their order or blending. */
static struct scene bare_desktop(const struct kms *kms)
{
	struct scene scene = scene_plain(kms);
	struct buffer noise = scene.planes[0].buffer;

	scene.planes[2] = scene_plane(noise, DRM_FORMAT_XRGB8888, 50, 50, 1);
	scene.planes[2].x = 20;
	CHECK(!fb_add(kms, &noise, WIDTH, HEIGHT, DRM_FORMAT_ARGB8888));
	scene.planes[3] = scene_plane(noise, DRM_FORMAT_ARGB8888, 64, 64, 2);
	scene.planes[3].y = 9;
	return scene;
}

static void missing_properties_are_reported(struct kms *kms)
{
	struct scene scene = bare_desktop(kms);

	scene.planes[1] = scene.planes[2];
	scene.planes[1].x = 70;
	scene_show(kms, &scene);
	scene_check(kms, &scene);
	CHECK(file_has(kms->bridge, "status", "on a plane that has no blend mode\n"));
	if (!has_property(kms, kms->crtc, "BACKGROUND_COLOR")) {
		scene.planes[0].x = 1;
		scene_show(kms, &scene);
		CHECK(file_has(kms->bridge, "status", "blend mode; the background is black\n"));
	}
	scene.planes[1].x = 69;
	scene_show(kms, &scene);
	check_refused(kms, "overlap in an unknown order");
}

const struct test bare_host_tests[] = { TEST(missing_properties_are_reported), { } };

/* ltdc blends by coverage, and takes its gamma table for a palette. */
static void ltdc_is_understood(struct kms *kms)
{
	struct scene scene = bare_desktop(kms);
	struct drm_color_lut lut[LUT_SIZE];

	fill_random_lut(lut);
	scene.gamma = lut;
	scene_show(kms, &scene);
	scene.gamma = NULL;
	scene.planes[3].blend = BLEND_COVERAGE;
	scene_check(kms, &scene);
	CHECK(file_has(kms->bridge, "status", "picture-assumption=none"));
}

const struct test ltdc_tests[] = { TEST(ltdc_is_understood), { } };
