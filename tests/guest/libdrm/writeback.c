// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The virtual device's writeback connector. */

#include <poll.h>
#include <pthread.h>

#include "scene.h"

#define MODESET	DRM_MODE_ATOMIC_ALLOW_MODESET
#define DRIVER	"/sys/bus/platform/drivers/srcdrv_virt"

static uint32_t find_writeback(const struct kms *kms)
{
	drmModeRes *resources;

	EQUAL(drmModeGetResources(kms->fd)->count_connectors, 1);
	CHECK(!drmSetClientCap(kms->fd, DRM_CLIENT_CAP_WRITEBACK_CONNECTORS, 1));
	resources = drmModeGetResources(kms->fd);
	EQUAL(resources->count_connectors, 2);
	EQUAL(drmModeGetConnector(kms->fd, resources->connectors[0])->connector_type,
	      DRM_MODE_CONNECTOR_DPI);
	return resources->connectors[1];
}

/* Return: the job's fence, or a negative number. @request has the commit's other changes. */
static int start_job(const struct kms *kms, drmModeAtomicReq *request, uint32_t writeback,
		     uint32_t fb, uint32_t flags)
{
	int fence = -1;

	atomic_add(kms, request, writeback, "CRTC_ID", kms->crtc);
	atomic_add(kms, request, writeback, "WRITEBACK_FB_ID", fb);
	atomic_add(kms, request, writeback, "WRITEBACK_OUT_FENCE_PTR", (uintptr_t)&fence);
	return drmModeAtomicCommit(kms->fd, request, flags, NULL) ?: fence;
}

static void finish_job(int fence)
{
	EQUAL(poll(&(struct pollfd){ fence, POLLIN, 0 }, 1, 20000), 1);
	close(fence);
}

static void writeback_has_the_picture(struct kms *kms)
{
	struct buffer target = dumb_create(kms, 4 * WIDTH + 24, HEIGHT + 1);
	struct scene scene = scene_plain(kms);
	struct drm_color_lut lut[LUT_SIZE];
	uint32_t writeback = find_writeback(kms), x, y;

	for (x = 0; x < LUT_SIZE; x++)
		lut[x] = (struct drm_color_lut){ (255 - x) * 257, x * 257, x / 2 * 257, 0 };
	scene.gamma = lut;
	scene.planes[2] = scene_plane(scene.planes[0].buffer, DRM_FORMAT_XRGB8888, 90, 70, 1);
	scene.planes[2].rotation = DRM_MODE_ROTATE_180;
	scene.planes[2].alpha = OPAQUE / 3;
	scene_show(kms, &scene);
	fill(&target, 0x12345678);
	target.offset = 8;
	CHECK(!fb_add(kms, &target, WIDTH, HEIGHT, DRM_FORMAT_XRGB8888));
	finish_job(start_job(kms, drmModeAtomicAlloc(), writeback, target.id, MODESET));
	scene_check(kms, &scene);
	for (y = 0; y < HEIGHT; y++) {
		for (x = 0; x < WIDTH; x++)
			EQUAL(*pixel_at(&target, x, y) & 0xffffff, scene_wanted_pixel(x, y));
		EQUAL(*pixel_at(&target, WIDTH, y), 0x12345678);
	}
	scene = scene_plain(kms);
	scene_show(kms, &scene);
}

static void writeback_refuses_other_buffers(struct kms *kms)
{
	struct buffer other = dumb_create(kms, 4 * WIDTH + 4, HEIGHT + 1);
	uint32_t writeback = find_writeback(kms);

	show_solid(kms, 0);
	CHECK(!fb_add(kms, &other, WIDTH - 1, HEIGHT, DRM_FORMAT_XRGB8888));
	FAILS(start_job(kms, drmModeAtomicAlloc(), writeback, other.id, MODESET), EINVAL);
	CHECK(!fb_add(kms, &other, WIDTH, HEIGHT + 1, DRM_FORMAT_XRGB8888));
	FAILS(start_job(kms, drmModeAtomicAlloc(), writeback, other.id, MODESET), EINVAL);
	CHECK(!fb_add(kms, &other, WIDTH, HEIGHT, DRM_FORMAT_RGB565));
	FAILS(start_job(kms, drmModeAtomicAlloc(), writeback, other.id, MODESET), EINVAL);
	FAILS(start_job(kms, drmModeAtomicAlloc(), writeback, 0, MODESET), EINVAL);
	CHECK(!fb_add(kms, &other, WIDTH, HEIGHT, DRM_FORMAT_XRGB8888));
	CHECK(!set_dpms(kms, false));
	FAILS(start_job(kms, drmModeAtomicAlloc(), writeback, other.id, MODESET), EINVAL);
}

static const drmModeModeInfo vga = {
	25175, 640, 656, 752, 800, 0, 480, 490, 492, 525, 0, 60, 0, 0, "640x480"
};

/* A commit that takes the glass off the CRTC, and shows @fb in a mode larger than the glass. */
static drmModeAtomicReq *without_glass(const struct kms *kms, drmModeModeInfo mode, uint32_t fb)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();

	atomic_add(kms, request, kms->connector, "CRTC_ID", 0);
	atomic_add(kms, request, kms->crtc, "MODE_ID", blob_of(kms, &mode, sizeof(mode)));
	atomic_add(kms, request, kms->primary, "FB_ID", fb);
	atomic_add(kms, request, kms->primary, "SRC_W", vga.hdisplay << 16);
	atomic_add(kms, request, kms->primary, "SRC_H", vga.vdisplay << 16);
	atomic_add(kms, request, kms->primary, "CRTC_W", vga.hdisplay);
	atomic_add(kms, request, kms->primary, "CRTC_H", vga.vdisplay);
	return request;
}

static void writeback_alone_takes_any_size(struct kms *kms)
{
	struct buffer shown = fb_solid(kms, 640, 480, 0x336699),
		      target = fb_solid(kms, 640, 480, 0);
	uint32_t writeback = find_writeback(kms);
	drmModeModeInfo fast = vga, slow = vga;
	struct line line;

	show_solid(kms, 0);
	fast.clock *= 100;
	slow.vscan = 1000;
	FAILS(start_job(kms, without_glass(kms, fast, shown.id), writeback, target.id, MODESET),
	      EINVAL);
	FAILS(start_job(kms, without_glass(kms, slow, shown.id), writeback, target.id, MODESET),
	      EINVAL);
	finish_job(start_job(kms, without_glass(kms, vga, shown.id), writeback, target.id,
			     MODESET));
	EQUAL(*pixel_at(&target, 639, 479), 0xff336699);
	FAILS(read_columns(kms, &line), ENODATA);
	FAILS(atomic_set(kms, kms->connector, "CRTC_ID", kms->crtc, MODESET), EINVAL);
	show_solid(kms, 0x010203);
	EQUAL(glass_pixel(kms, WIDTH - 1, HEIGHT - 1), 0x010203);
}

static void *read_checksums(void *fd)
{
	char text[64];

	while (read((intptr_t)fd, text, sizeof(text)) > 0)
		;
	return NULL;
}

/* Without the glass there are no checksums, so their reader waits. */
static void unbind_during_a_writeback(struct kms *kms)
{
	struct buffer shown = fb_solid(kms, 640, 480, 1), target = fb_solid(kms, 640, 480, 0);
	uint32_t writeback = find_writeback(kms);
	pthread_t reader;
	int fence;

	show_solid(kms, 0);
	CHECK(!pthread_create(&reader, NULL, read_checksums, (void *)(intptr_t)crc_open(kms)));
	finish_job(start_job(kms, without_glass(kms, vga, shown.id), writeback, target.id,
			     MODESET));
	fence = start_job(kms, drmModeAtomicAlloc(), writeback, target.id,
			  DRM_MODE_ATOMIC_NONBLOCK);
	CHECK(!put(DRIVER, "unbind", "srcdrv_virt"));
	finish_job(fence);
	pthread_join(reader, NULL);
	CHECK(!put(DRIVER, "bind", "srcdrv_virt"));
}

const struct test writeback_tests[] = {
	TEST(writeback_has_the_picture),
	TEST(writeback_refuses_other_buffers),
	TEST(writeback_alone_takes_any_size),
	TEST(unbind_during_a_writeback),
	{ }
};
