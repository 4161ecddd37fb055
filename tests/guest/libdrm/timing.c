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

/* Unless the driver holds on to it, the core stops an idle vblank timer after vblankoffdelay. */
static void the_count_runs_while_nobody_waits(struct kms *kms)
{
	struct event first;

	CHECK(!set_dpms(kms, false) && !put("/sys/module/drm/parameters", "vblankoffdelay", "100"));
	show_solid(kms, 0);
	first = wait_vblank(kms, DRM_VBLANK_RELATIVE, 1);
	usleep(500000);
	CHECK(!put("/sys/module/drm/parameters", "vblankoffdelay", "5000"));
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

static uint32_t crc_of(const struct buffer *buffer)
{
	static uint8_t rgb[HEIGHT * COLUMNS];
	unsigned int i;

	for (i = 0; i < sizeof(rgb); i++)
		rgb[i] = *pixel_at(buffer, i / 3 % WIDTH, i / COLUMNS) >> (16 - i % 3 * 8);
	return crc_of_bytes(rgb, sizeof(rgb));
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

static bool is_readable(int fd)
{
	struct pollfd readable = { fd, POLLIN, 0 };

	return poll(&readable, 1, 0) == 1;
}

/* Once a vblank has been signalled, the checksums up to it can be read without waiting. */
static void each_crc_is_ready_by_its_vblank(struct kms *kms)
{
	struct buffer buffer = show_solid(kms, 0x123456);
	unsigned int round, vblanks, count, frame, last;
	uint32_t wanted = crc_of(&buffer);

	for (round = 0; round < 9; round++) {
		int fd = crc_open(kms);

		vblanks = 1 + round % 3;
		last = wait_vblank(kms, DRM_VBLANK_RELATIVE, vblanks).sequence;
		for (count = 0, frame = 0; frame < last; count++) {
			unsigned int previous = frame;

			CHECK(is_readable(fd));
			EQUAL(crc_read(fd, &frame), wanted);
			/* Only a stall of more than 64 frames leaves a gap. */
			CHECK(!count || frame == previous + 1 || last > previous + 64);
		}
		CHECK(count >= vblanks);
		close(fd);
	}
}

/* Return: the checksum of the first frame after @sequence. */
static uint32_t crc_after(int fd, unsigned int sequence)
{
	unsigned int frame;
	uint32_t crc;

	do {
		crc = crc_read(fd, &frame);
	} while (frame <= sequence);
	return crc;
}

/* Drawing on screen shows from the next whole frame on, and a cursor update at once. */
static void crcs_follow_changes_without_a_flip(struct kms *kms)
{
	struct buffer screen = show_solid(kms, 0), cursor = dumb_create(kms, 4, 1);
	struct buffer model = fb_solid(kms, WIDTH, HEIGHT, 0);
	uint32_t drawn, with_cursor;
	int fd;

	*pixel_at(&model, 0, 0) = 0xabcdef;
	drawn = crc_of(&model);
	*pixel_at(&model, 9, 8) = 0x102030;
	with_cursor = crc_of(&model);
	fill(&cursor, 0xff102030);
	CHECK(!drmModeSetCursor(kms->fd, kms->crtc, cursor.handle, 1, 1));
	CHECK(!drmModeMoveCursor(kms->fd, kms->crtc, -1, -1));

	fd = crc_open(kms);
	CHECK(crc_after(fd, 0) != drawn);
	*pixel_at(&screen, 0, 0) = 0xabcdef;
	EQUAL(crc_after(fd, wait_vblank(kms, DRM_VBLANK_RELATIVE, 1).sequence), drawn);
	CHECK(!drmModeMoveCursor(kms->fd, kms->crtc, 9, 8));
	EQUAL(crc_after(fd, wait_vblank(kms, DRM_VBLANK_RELATIVE, 0).sequence), with_cursor);
	CHECK(!drmModeSetCursor(kms->fd, kms->crtc, 0, 0, 0));
}

/*
 * A translucent plane makes the checksum take several frames in an emulated guest. A slow
 * guest may miss any one frame, so this tries until it has seen enough flips in time.
 */
static void a_flip_waits_for_no_checksum(struct kms *kms)
{
	uint32_t fb[] = { fb_solid(kms, WIDTH, HEIGHT, 0x804020).id,
			  fb_solid(kms, WIDTH, HEIGHT, 0x204080).id }, crc[2];
	unsigned int tries, in_time = 0, start, flipped;
	int fd;

	kms->mode.clock = 18000;
	CHECK(!set_mode(kms, fb[0], &kms->mode));
	CHECK(!atomic_set(kms, kms->primary, "alpha", 0x8000, 0));
	fd = crc_open(kms);
	for (tries = 0; tries < 300 && in_time < 10; tries++) {
		start = wait_vblank(kms, DRM_VBLANK_RELATIVE, 1).sequence;
		flipped = flip(kms, fb[tries % 2]).sequence;
		in_time += tries && flipped == start + 1;
		if (tries < 2)
			crc[tries] = crc_after(fd, flipped + 2);
		else
			EQUAL(crc_after(fd, flipped - 1), crc[tries % 2]);
	}
	CHECK(!atomic_set(kms, kms->primary, "alpha", 0xffff, 0));
	EQUAL(in_time, 10);
	CHECK(crc[0] != crc[1]);
}

/*
 * A move that waited for the flip could never return before the flip's event.
 * A slow guest may miss any one frame, so this tries until it has seen enough
 * moves in time, each with its flip on the very next vblank.
 */
static void check_cursor_overtakes(struct kms *kms, uint32_t fb, drmModeAtomicReq *request)
{
	const uint32_t flags = DRM_MODE_PAGE_FLIP_EVENT;
	unsigned int tries, in_time = 0, start, x = 0;
	bool pending;

	for (tries = 0; tries < 300 && in_time < 5; tries++) {
		x = 1 + tries;
		start = wait_vblank(kms, DRM_VBLANK_RELATIVE, 1).sequence;
		if (request)
			CHECK(!drmModeAtomicCommit(kms->fd, request,
						   flags | DRM_MODE_ATOMIC_NONBLOCK, NULL));
		else
			CHECK(!drmModePageFlip(kms->fd, kms->crtc, fb, flags, NULL));
		CHECK(!drmModeMoveCursor(kms->fd, kms->crtc, x, 0));
		pending = !is_readable(kms->fd);
		in_time += wait_event(kms).sequence == start + 1 && pending;
	}
	EQUAL(in_time, 5);
	EQUAL(glass_pixel(kms, x, 0), 0xffffff);
	EQUAL(glass_pixel(kms, x - 1, 0), 0x000080);
}

static void a_cursor_move_waits_for_no_flip(struct kms *kms)
{
	struct buffer cursor = dumb_create(kms, 4 * 64, 64);
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	uint32_t fb;

	kms->mode.clock = 4500;
	fb = show_solid(kms, 0x000080).id;
	fill(&cursor, 0xffffffff);
	CHECK(!drmModeSetCursor(kms->fd, kms->crtc, cursor.handle, 64, 64));
	check_cursor_overtakes(kms, fb, NULL);
	atomic_add(kms, request, kms->primary, "FB_ID", fb);
	check_cursor_overtakes(kms, fb, request);
	/* A flip that includes the cursor plane. */
	atomic_add(kms, request, kms->second_plane, "CRTC_X", 0);
	check_cursor_overtakes(kms, fb, request);
	/* A legacy cursor outlives its client. */
	CHECK(!drmModeSetCursor(kms->fd, kms->crtc, 0, 0, 0));
}

const struct test timing_tests[] = {
	TEST(flips_land_on_the_modes_vblanks),
	TEST(bad_flips_are_refused),
	TEST(vblanks_can_be_awaited),
	TEST(the_count_runs_while_nobody_waits),
	TEST(modesets_send_events_and_fences),
	TEST(each_frame_has_its_pictures_crc),
	TEST(each_crc_is_ready_by_its_vblank),
	TEST(crcs_follow_changes_without_a_flip),
	TEST(a_flip_waits_for_no_checksum),
	TEST(a_cursor_move_waits_for_no_flip),
	{ }
};
