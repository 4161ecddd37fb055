// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What any KMS driver must do with framebuffers, properties, blobs and atomic commits. */

#include <limits.h>
#include <sys/mman.h>

#include "kms.h"

#define MODESET	DRM_MODE_ATOMIC_ALLOW_MODESET

static int add(const struct kms *kms, struct drm_mode_fb_cmd2 command)
{
	return drmIoctl(kms->fd, DRM_IOCTL_MODE_ADDFB2, &command);
}

/* A good request with one member changed. */
#define ADD_WITH(member, value) ({			\
	struct drm_mode_fb_cmd2 changed = good;		\
	changed.member = value;				\
	add(kms, changed);				\
})

static void addfb_refuses_nonsense(struct kms *kms)
{
	struct buffer buffer = dumb_create(kms, 4096, 1024);
	const struct drm_mode_fb_cmd2 good = {
		.width = 1024, .height = 1024, .pixel_format = DRM_FORMAT_XRGB8888,
		.flags = DRM_MODE_FB_MODIFIERS, .handles = { buffer.handle }, .pitches = { 4096 },
	};

	CHECK(!add(kms, good));
	FAILS(ADD_WITH(handles[0], 0), EINVAL);
	FAILS(ADD_WITH(handles[0], 4711), ENOENT);
	FAILS(ADD_WITH(handles[1], buffer.handle), EINVAL);
	FAILS(ADD_WITH(pitches[0], 0), EINVAL);
	FAILS(ADD_WITH(pitches[0], 4092), EINVAL);
	FAILS(ADD_WITH(pitches[0], 65536), EINVAL);
	FAILS(ADD_WITH(pitches[0], 1U << 31), ERANGE);
	FAILS(ADD_WITH(pitches[2], 4096), EINVAL);
	FAILS(ADD_WITH(offsets[0], 4), EINVAL);
	FAILS(ADD_WITH(offsets[3], 4), EINVAL);
	FAILS(ADD_WITH(width, 0), EINVAL);
	FAILS(ADD_WITH(width, 1025), EINVAL);
	FAILS(ADD_WITH(height, 1025), EINVAL);
	FAILS(ADD_WITH(pixel_format, 0), EINVAL);
	FAILS(ADD_WITH(flags, 1U << 7), EINVAL);
	FAILS(ADD_WITH(modifier[1], 1), EINVAL);
}

/* Older kernels take any format here, and refuse it when it is shown. */
static void foreign_formats_are_never_shown(struct kms *kms)
{
	struct buffer buffer = dumb_create(kms, 4 * WIDTH, HEIGHT);

	CHECK(fb_add(kms, &buffer, WIDTH, HEIGHT, DRM_FORMAT_YUYV) ||
	      set_mode(kms, buffer.id, &kms->mode));
	buffer.modifier = I915_FORMAT_MOD_X_TILED;
	CHECK(fb_add(kms, &buffer, WIDTH, HEIGHT, DRM_FORMAT_XRGB8888) ||
	      set_mode(kms, buffer.id, &kms->mode));
}

static void dumb_buffers_have_limits(struct kms *kms)
{
	uint32_t handle, pitch;
	uint64_t size;

	FAILS(drmModeCreateDumbBuffer(kms->fd, 0, 1, 32, 0, &handle, &pitch, &size), EINVAL);
	FAILS(drmModeCreateDumbBuffer(kms->fd, 1, 1, 0, 0, &handle, &pitch, &size), EINVAL);
	FAILS(drmModeCreateDumbBuffer(kms->fd, 65536, 65536, 32, 0, &handle, &pitch, &size),
	      EINVAL);
	FAILS(drmModeMapDumbBuffer(kms->fd, 4711, &size), ENOENT);
}

static void getfb_returns_what_was_added(struct kms *kms)
{
	struct buffer buffer = dumb_create(kms, 4 * WIDTH + 64, HEIGHT);
	drmModeFB2 *modern;
	drmModeFB *legacy;

	CHECK(!drmModeAddFB(kms->fd, WIDTH, HEIGHT, 24, 32, buffer.pitch, buffer.handle,
			    &buffer.id));
	legacy = drmModeGetFB(kms->fd, buffer.id);
	modern = drmModeGetFB2(kms->fd, buffer.id);
	CHECK(legacy && modern);
	EQUAL(legacy->depth, 24);
	EQUAL(legacy->pitch, 4 * WIDTH + 64);
	EQUAL(modern->pixel_format, DRM_FORMAT_XRGB8888);
	EQUAL(modern->modifier, DRM_FORMAT_MOD_LINEAR);
	CHECK(legacy->handle && modern->handles[0] && legacy->handle != modern->handles[0]);
	CHECK(!drmModeGetFB(kms->fd, 0) && !drmModeGetFB2(kms->fd, kms->crtc));
	CHECK(!drmModeRmFB(kms->fd, buffer.id));
	CHECK(!drmModeGetFB(kms->fd, buffer.id));
	FAILS(drmModeRmFB(kms->fd, buffer.id), ENOENT);
}

static void rmfb_takes_the_picture_off(struct kms *kms)
{
	struct buffer buffer = show_solid(kms, 0xffffff);
	struct line line;

	CHECK(!drmModeRmFB(kms->fd, buffer.id));
	EQUAL(property_value(kms, kms->primary, "FB_ID"), 0);
	/* The core may leave the CRTC running, black, or switch it off. */
	CHECK(read_columns(kms, &line) ? errno == ENODATA : !line_pixel(&line, 0));
}

static void closing_takes_the_picture_off(struct kms *kms)
{
	struct buffer buffer = show_solid(kms, 0xffffff);

	munmap(buffer.map, buffer.size);
	close(kms->fd);
	kms_open(kms, "srcdrv");
	EQUAL(property_value(kms, kms->primary, "FB_ID"), 0);
}

static void properties_take_their_own_values(struct kms *kms)
{
	const uint32_t objects[] = { kms->crtc, kms->connector, kms->primary, kms->second_plane };
	unsigned int i, j, written = 0;

	show_solid(kms, 0x102030);
	for (i = 0; i < ARRAY_SIZE(objects); i++) {
		drmModeObjectProperties *all = drmModeObjectGetProperties(kms->fd, objects[i],
									  DRM_MODE_OBJECT_ANY);

		for (j = 0; j < all->count_props; j++) {
			drmModePropertyRes *property = drmModeGetProperty(kms->fd, all->props[j]);
			int ret = drmModeObjectSetProperty(kms->fd, objects[i], DRM_MODE_OBJECT_ANY,
							   all->props[j], all->prop_values[j]);

			check_equal(ret, property->flags & DRM_MODE_PROP_IMMUTABLE ? -EINVAL : 0,
				    property->name, __FILE__, __LINE__);
			written += !ret;
		}
	}
	CHECK(written > 20);
	EQUAL(glass_pixel(kms, 5, 5), 0x102030);
	FAILS(drmModeObjectSetProperty(kms->fd, kms->crtc, DRM_MODE_OBJECT_CRTC,
				       property_id(kms, kms->connector, "inversion"), 1), EINVAL);
}

static void inversion_is_atomic(struct kms *kms)
{
	show_solid(kms, 0);
	FAILS(atomic_set(kms, kms->connector, "inversion", 18, 0), EINVAL);
	CHECK(!atomic_set(kms, kms->connector, "inversion", 1, DRM_MODE_ATOMIC_TEST_ONLY));
	CHECK(file_has(kms->bridge, "config", "inversion=dot"));
	CHECK(!atomic_set(kms, kms->connector, "inversion", 1,
			  DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT));
	EQUAL(property_value(kms, kms->connector, "inversion"), 1);
	wait_event(kms);
	EQUAL(read_line(kms, 1).polarity[0], '+');

	/* A later commit must not bring the property's old value back. */
	CHECK(!put(kms->bridge, "config", "inversion=dot"));
	CHECK(!set_dpms(kms, false) && !set_dpms(kms, true));
	EQUAL(property_value(kms, kms->connector, "inversion"), 0);
	EQUAL(read_line(kms, 1).polarity[0], '-');
}

static void blobs_live_while_in_use(struct kms *kms)
{
	drmModePropertyBlobRes *blob;
	uint32_t id, stub;

	show_solid(kms, 0);
	CHECK(!drmModeCreatePropertyBlob(kms->fd, &kms->mode, sizeof(kms->mode), &id));
	CHECK(!atomic_set(kms, kms->crtc, "MODE_ID", id, MODESET));
	CHECK(!drmModeDestroyPropertyBlob(kms->fd, id));
	blob = drmModeGetPropertyBlob(kms->fd, id);
	CHECK(blob && !memcmp(blob->data, &kms->mode, sizeof(kms->mode)));
	FAILS(drmModeDestroyPropertyBlob(kms->fd, id), EPERM);

	CHECK(!drmModeCreatePropertyBlob(kms->fd, &kms->mode, sizeof(kms->mode) - 1, &stub));
	FAILS(atomic_set(kms, kms->crtc, "MODE_ID", stub, MODESET), EINVAL);
	FAILS(atomic_set(kms, kms->crtc, "MODE_ID", kms->connector, MODESET), EINVAL);
	CHECK(!drmModeDestroyPropertyBlob(kms->fd, stub));
	CHECK(!drmModeGetPropertyBlob(kms->fd, stub));
}

static void atomic_refuses_nonsense(struct kms *kms)
{
	show_solid(kms, 0x445566);
	FAILS(atomic_set(kms, kms->primary, "FB_ID", kms->crtc, 0), EINVAL);
	FAILS(atomic_set(kms, kms->primary, "FB_ID", 0, 0), EINVAL);
	FAILS(atomic_set(kms, kms->primary, "CRTC_ID", 0, 0), EINVAL);
	FAILS(atomic_set(kms, kms->primary, "CRTC_ID", kms->connector, 0), EINVAL);
	FAILS(atomic_set(kms, kms->primary, "CRTC_X", INT_MAX, 0), ERANGE);
	FAILS(atomic_set(kms, kms->primary, "CRTC_W", WIDTH / 2, 0), ERANGE);
	FAILS(atomic_set(kms, kms->primary, "SRC_X", 1 << 16, 0), ENOSPC);
	FAILS(atomic_set(kms, kms->primary, "IN_FENCE_FD", kms->fd, 0), EINVAL);
	FAILS(atomic_set(kms, kms->crtc, "OUT_FENCE_PTR", 1, 0), EFAULT);
	FAILS(atomic_set(kms, kms->crtc, "ACTIVE", 0, 0), EINVAL);
	FAILS(atomic_set(kms, kms->crtc, "MODE_ID", 0, MODESET), EINVAL);
	FAILS(atomic_set(kms, kms->connector, "CRTC_ID", 0, MODESET), EINVAL);
	FAILS(atomic_set(kms, kms->crtc, "ACTIVE", 1,
			 DRM_MODE_ATOMIC_TEST_ONLY | DRM_MODE_PAGE_FLIP_EVENT), EINVAL);
	CHECK(!atomic_set(kms, kms->crtc, "ACTIVE", 0, MODESET | DRM_MODE_ATOMIC_TEST_ONLY));
	EQUAL(glass_pixel(kms, 0, 0), 0x445566);
}

#define REFUSED_WITH(member, value) ({			\
	drmModeModeInfo changed = kms->mode;		\
	changed.member = value;				\
	set_mode(kms, fb, &changed) < 0;		\
})

static void invalid_modes_change_nothing(struct kms *kms)
{
	uint32_t fb = show_solid(kms, 0x778899).id;

	CHECK(REFUSED_WITH(clock, 0));
	CHECK(REFUSED_WITH(clock, UINT_MAX));
	CHECK(REFUSED_WITH(clock, INT_MAX));
	CHECK(REFUSED_WITH(clock, 131000));
	CHECK(file_has(kms->bridge, "status", "65.5 MHz, above the ks0644's 65 MHz"));
	CHECK(REFUSED_WITH(clock, 1));
	CHECK(REFUSED_WITH(hdisplay, 0));
	CHECK(REFUSED_WITH(vdisplay, 0));
	CHECK(REFUSED_WITH(hsync_start, WIDTH - 1));
	CHECK(REFUSED_WITH(hsync_end, 601));
	CHECK(REFUSED_WITH(vsync_start, HEIGHT - 1));
	CHECK(REFUSED_WITH(vsync_end, 251));
	CHECK(REFUSED_WITH(htotal, 380));
	CHECK(file_has(kms->bridge, "status", "widen the blanking"));
	CHECK(REFUSED_WITH(vtotal, 65535));
	CHECK(REFUSED_WITH(hdisplay, WIDTH - 8));
	CHECK(file_has(kms->bridge, "status", "there is no scaler"));
	CHECK(REFUSED_WITH(flags, DRM_MODE_FLAG_INTERLACE));
	CHECK(REFUSED_WITH(flags, DRM_MODE_FLAG_DBLSCAN));
	CHECK(REFUSED_WITH(vscan, 2));
	EQUAL(glass_pixel(kms, 0, 0), 0x778899);
	CHECK(!REFUSED_WITH(clock, 18000));
	CHECK(file_has(kms->bridge, "plan", "bus-clock-khz=9000"));
}

const struct test object_tests[] = {
	TEST(addfb_refuses_nonsense),
	TEST(foreign_formats_are_never_shown),
	TEST(dumb_buffers_have_limits),
	TEST(getfb_returns_what_was_added),
	TEST(rmfb_takes_the_picture_off),
	TEST(closing_takes_the_picture_off),
	TEST(properties_take_their_own_values),
	TEST(inversion_is_atomic),
	TEST(blobs_live_while_in_use),
	TEST(atomic_refuses_nonsense),
	TEST(invalid_modes_change_nothing),
	{ }
};
