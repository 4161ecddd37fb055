// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Flips, vblanks, fences and checksums. These compare the kernel's own
 * timestamps and counts with each other, so a slow guest cannot fail them.
 */

#include <poll.h>

#include "kms.h"

static void check_on_grid(const drmModeModeInfo *mode, struct event first, struct event later)
{
	long long frames = later.sequence - first.sequence;
	long long wanted_us = frames * mode->htotal * mode->vtotal * 1000 / mode->clock;

	CHECK(frames > 0);
	CHECK(llabs(later.time_us - first.time_us - wanted_us) <= 2);
}

static struct event wait_vblank(const struct kms *kms, unsigned int type, unsigned int sequence)
{
	drmVBlank vblank = { .request = { type, sequence, 0 } };

	CHECK(!drmWaitVBlank(kms->fd, &vblank));
	return (struct event){
		vblank.reply.sequence, vblank.reply.tval_sec * 1000000LL + vblank.reply.tval_usec
	};
}

static void flips_land_on_the_modes_vblanks(struct kms *kms)
{
	uint32_t fb[] = { fb_solid(kms, WIDTH, HEIGHT, 1).id, fb_solid(kms, WIDTH, HEIGHT, 2).id };
	unsigned int i;

	for (kms->mode.clock = 4500; kms->mode.clock <= 18000; kms->mode.clock *= 2) {
		struct event last;

		CHECK(!set_mode(kms, fb[0], &kms->mode));
		last = flip(kms, fb[1]);
		for (i = 0; i < 8; i++) {
			struct event now = flip(kms, fb[i % 2]);

			check_on_grid(&kms->mode, last, now);
			last = now;
		}
		EQUAL(glass_pixel(kms, 0, 0), 2);
	}
}

static void bad_flips_are_refused(struct kms *kms)
{
	uint32_t fb = show_solid(kms, 1).id;
	struct buffer other = dumb_create(kms, 2 * WIDTH, HEIGHT);

	CHECK(!fb_add(kms, &other, WIDTH, HEIGHT, DRM_FORMAT_RGB565));
	FAILS(drmModePageFlip(kms->fd, kms->crtc, other.id, 0, NULL), EINVAL);
	FAILS(drmModePageFlip(kms->fd, kms->crtc, fb_solid(kms, 8, 8, 0).id, 0, NULL), ENOSPC);
	FAILS(drmModePageFlip(kms->fd, kms->crtc, 4711, 0, NULL), ENOENT);
	FAILS(drmModePageFlip(kms->fd, kms->crtc, fb, DRM_MODE_PAGE_FLIP_ASYNC, NULL), EINVAL);
	CHECK(!set_dpms(kms, false));
	FAILS(drmModePageFlip(kms->fd, kms->crtc, fb, 0, NULL), EINVAL);
}

static void vblanks_can_be_awaited(struct kms *kms)
{
	drmVBlank query = { .request.type = DRM_VBLANK_RELATIVE };
	struct event first, later;
	uint64_t sequence, ns;

	show_solid(kms, 0);
	first = wait_vblank(kms, DRM_VBLANK_RELATIVE, 1);
	later = wait_vblank(kms, DRM_VBLANK_ABSOLUTE, first.sequence + 3);
	CHECK(later.sequence >= first.sequence + 3);
	check_on_grid(&kms->mode, first, later);

	wait_vblank(kms, DRM_VBLANK_RELATIVE | DRM_VBLANK_EVENT, 2);
	check_on_grid(&kms->mode, later, wait_event(kms));
	CHECK(!drmCrtcGetSequence(kms->fd, kms->crtc, &sequence, &ns));
	check_on_grid(&kms->mode, first, (struct event){ sequence, ns / 1000 });

	/* Switching off delivers what was pending, and the count never runs backwards. */
	wait_vblank(kms, DRM_VBLANK_RELATIVE | DRM_VBLANK_EVENT, 100000);
	CHECK(!set_dpms(kms, false));
	wait_event(kms);
	FAILS(drmWaitVBlank(kms->fd, &query), EINVAL);
	CHECK(!set_dpms(kms, true));
	CHECK(wait_vblank(kms, DRM_VBLANK_RELATIVE, 1).sequence > sequence);
}

/* The core stops an idle vblank timer after five seconds. */
static void the_count_runs_while_nobody_waits(struct kms *kms)
{
	struct event first;

	show_solid(kms, 0);
	first = wait_vblank(kms, DRM_VBLANK_RELATIVE, 1);
	sleep(6);
	check_on_grid(&kms->mode, first, wait_vblank(kms, DRM_VBLANK_RELATIVE, 1));
}

static void modesets_send_events_and_fences(struct kms *kms)
{
	const uint32_t flags = DRM_MODE_ATOMIC_ALLOW_MODESET | DRM_MODE_ATOMIC_NONBLOCK |
			       DRM_MODE_PAGE_FLIP_EVENT;
	struct pollfd fence = { .events = POLLIN };
	struct line line;

	show_solid(kms, 0x0a0b0c);
	CHECK(!atomic_set(kms, kms->crtc, "ACTIVE", 0, flags));
	wait_event(kms);
	FAILS(read_columns(kms, &line), ENODATA);
	CHECK(!atomic_set(kms, kms->crtc, "ACTIVE", 1, flags));
	wait_event(kms);
	EQUAL(glass_pixel(kms, 0, 0), 0x0a0b0c);

	CHECK(!atomic_set(kms, kms->crtc, "OUT_FENCE_PTR", (uintptr_t)&fence.fd,
			  DRM_MODE_ATOMIC_NONBLOCK));
	EQUAL(poll(&fence, 1, 20000), 1);
}

/* CRC-32, bit by bit, of the red, green and blue bytes of a picture. */
static uint32_t crc_of(const struct buffer *buffer)
{
	uint32_t crc = ~0U, i;
	int shift, bit;

	for (i = 0; i < WIDTH * HEIGHT; i++) {
		for (shift = 16; shift >= 0; shift -= 8) {
			crc ^= *pixel_at(buffer, i % WIDTH, i / WIDTH) >> shift & 0xff;
			for (bit = 0; bit < 8; bit++)
				crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
		}
	}
	return ~crc;
}

static void each_frame_has_its_pictures_crc(struct kms *kms)
{
	struct buffer old = show_solid(kms, 0x123456), new = fb_solid(kms, WIDTH, HEIGHT, 0);
	uint32_t old_crc = crc_of(&old), new_crc, crc;
	unsigned int frame, first, flipped, i;
	int fd;

	fill_random(&new);
	new_crc = crc_of(&new);
	CHECK(!put(kms->crtc_debugfs, "crc/control", "auto"));
	FAILS(put(kms->crtc_debugfs, "crc/control", "plane1"), EINVAL);
	fd = crc_open(kms);
	EQUAL(crc_read(fd, &first), old_crc);
	for (i = 0; i < 3; i++, first = frame) {
		EQUAL(crc_read(fd, &frame), old_crc);
		CHECK(frame > first);
	}

	flipped = flip(kms, new.id).sequence;
	do {
		crc = crc_read(fd, &frame);
		/* A late event has a later number than the frame that first showed the picture. */
		CHECK(crc == new_crc || (crc == old_crc && frame < flipped));
	} while (frame < flipped + 2);

	/* Capture goes on after the display was off. */
	CHECK(!set_dpms(kms, false) && !set_mode(kms, old.id, &kms->mode));
	while (crc_read(fd, &frame) != old_crc)
		CHECK(frame < flipped + 1000);
}

const struct test timing_tests[] = {
	TEST(flips_land_on_the_modes_vblanks),
	TEST(bad_flips_are_refused),
	TEST(vblanks_can_be_awaited),
	TEST(the_count_runs_while_nobody_waits),
	TEST(modesets_send_events_and_fences),
	TEST(each_frame_has_its_pictures_crc),
	{ }
};
