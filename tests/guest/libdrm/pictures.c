// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* From a framebuffer to the columns: formats, pitches, panning, planes and shared buffers. */

#include <linux/fb.h>
#include <linux/udmabuf.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "kms.h"

static const unsigned int sample_lines[] = { 0, 1, 130, HEIGHT - 1 };

static uint32_t expected_pixel(uint32_t format, const uint8_t *at)
{
	uint32_t word = at[0] | at[1] << 8 | at[2] << 16 | (uint32_t)at[3] << 24;

	if (format == DRM_FORMAT_RGB565)
		return from_rgb565(word);
	if (format == DRM_FORMAT_XBGR8888)
		return at[0] << 16 | at[1] << 8 | at[2];
	if (format == DRM_FORMAT_XRGB2101010)
		return (word >> 20 & 1023) / 4 << 16 | (word >> 10 & 1023) / 4 << 8 |
		       (word & 1023) / 4;
	return word & 0xffffff;
}

/* A random picture with an odd pitch and offset, panned within a larger framebuffer. */
static void check_format(struct kms *kms, uint32_t format, unsigned int bytes)
{
	struct buffer buffer = dumb_create(kms, (WIDTH + 9) * bytes + 13, HEIGHT + 7);
	unsigned int i, x;

	fill_random(&buffer);
	buffer.offset = 37;
	CHECK(!fb_add(kms, &buffer, WIDTH + 9, HEIGHT + 5, format));
	CHECK(!drmModeSetCrtc(kms->fd, kms->crtc, buffer.id, 9, 5, &kms->connector, 1, &kms->mode));
	for (i = 0; i < ARRAY_SIZE(sample_lines); i++) {
		const uint8_t *row = buffer.map + 37 + (sample_lines[i] + 5) * buffer.pitch;
		struct line line = read_line(kms, sample_lines[i]);

		for (x = 0; x < WIDTH; x++)
			EQUAL(line_pixel(&line, x), expected_pixel(format, row + (x + 9) * bytes));
	}
}

static void every_format_pitch_and_pan(struct kms *kms)
{
	check_format(kms, DRM_FORMAT_XRGB8888, 4);
	check_format(kms, DRM_FORMAT_ARGB8888, 4);
	check_format(kms, DRM_FORMAT_XBGR8888, 4);
	check_format(kms, DRM_FORMAT_XRGB2101010, 4);
	check_format(kms, DRM_FORMAT_RGB888, 3);
	check_format(kms, DRM_FORMAT_RGB565, 2);
}

static uint32_t frames[2][COLUMNS * HEIGHT + 1];

static void read_voltages(int fd, uint32_t *frame)
{
	EQUAL(read_all(fd, frame, sizeof(*frames)), 4 * COLUMNS * HEIGHT);
}

static void rg16_and_xr24_give_the_same_voltages(struct kms *kms)
{
	struct buffer wide = show_solid(kms, 0), narrow = dumb_create(kms, 2 * WIDTH, HEIGHT);
	unsigned int i;

	fill_random(&narrow);
	for (i = 0; i < WIDTH * HEIGHT; i++)
		((uint32_t *)wide.map)[i] = from_rgb565(((uint16_t *)narrow.map)[i]);
	read_voltages(open_in(kms->bridge, "voltages", O_RDONLY), frames[0]);
	CHECK(!fb_add(kms, &narrow, WIDTH, HEIGHT, DRM_FORMAT_RGB565));
	CHECK(!set_mode(kms, narrow.id, &kms->mode));
	read_voltages(open_in(kms->bridge, "voltages", O_RDONLY), frames[1]);
	CHECK(!memcmp(frames[0], frames[1], sizeof(*frames)));
}

static void voltages_are_the_columns_and_a_snapshot(struct kms *kms)
{
	struct buffer buffer = show_solid(kms, 0);
	struct line lines[ARRAY_SIZE(sample_lines)];
	unsigned int i;
	uint8_t piece[7];
	int fd;

	fill_random(&buffer);
	for (i = 0; i < ARRAY_SIZE(lines); i++)
		lines[i] = read_line(kms, sample_lines[i]);
	fd = open_in(kms->bridge, "voltages", O_RDONLY);
	fill(&buffer, 0);
	CHECK(!set_dpms(kms, false));

	/* Across the end of a line, and off a word's boundary. */
	EQUAL(pread(fd, piece, sizeof(piece), 4 * COLUMNS - 3), sizeof(piece));
	EQUAL(lseek(fd, 0, SEEK_END), 4 * COLUMNS * HEIGHT);
	EQUAL(lseek(fd, 0, SEEK_SET), 0);
	read_voltages(fd, frames[0]);
	CHECK(!memcmp(piece, (uint8_t *)frames[0] + 4 * COLUMNS - 3, sizeof(piece)));
	for (i = 0; i < ARRAY_SIZE(lines); i++)
		CHECK(!memcmp(frames[0] + sample_lines[i] * COLUMNS, lines[i].uv, 4 * COLUMNS));
}

static int place(const struct kms *kms, uint32_t plane, uint32_t fb, int x, int y, uint32_t width,
		 uint32_t height)
{
	return drmModeSetPlane(kms->fd, plane, kms->crtc, fb, 0, x, y, width, height, 0, 0,
			       width << 16, height << 16);
}

static void cursor_and_partial_planes(struct kms *kms)
{
	struct buffer cursor = dumb_create(kms, 4 * 64, 64);
	struct buffer small = fb_solid(kms, 10, 10, 0x00ff00);

	show_solid(kms, 0x0000fe);
	fill(&cursor, 0x80400000);
	*pixel_at(&cursor, 20, 30) = 0xffffffff;
	CHECK(!drmModeSetCursor(kms->fd, kms->crtc, cursor.handle, 64, 64));
	CHECK(!drmModeMoveCursor(kms->fd, kms->crtc, -20, -30));
	EQUAL(glass_pixel(kms, 0, 0), 0xffffff);
	EQUAL(glass_pixel(kms, 43, 33), 0x40007f);
	EQUAL(glass_pixel(kms, 44, 33), 0x0000fe);
	EQUAL(glass_pixel(kms, 43, 34), 0x0000fe);
	CHECK(!drmModeMoveCursor(kms->fd, kms->crtc, WIDTH - 1, HEIGHT - 1));
	EQUAL(glass_pixel(kms, WIDTH - 1, HEIGHT - 1), 0x40007f);
	CHECK(!drmModeMoveCursor(kms->fd, kms->crtc, WIDTH, -5000));
	EQUAL(glass_pixel(kms, WIDTH - 1, 0), 0x0000fe);

	CHECK(!place(kms, kms->primary, small.id, 100, 50, 10, 10));
	EQUAL(glass_pixel(kms, 109, 59), 0x00ff00);
	EQUAL(glass_pixel(kms, 110, 59), 0);
	CHECK(!place(kms, kms->primary, 0, 0, 0, 0, 0));
	EQUAL(glass_pixel(kms, 109, 59), 0);
}

static void exported_buffers_show(struct kms *kms)
{
	struct buffer buffer = show_solid(kms, 0);
	uint32_t handle;
	int shared;

	CHECK(!drmPrimeHandleToFD(kms->fd, buffer.handle, DRM_RDWR, &shared));
	CHECK(!drmPrimeFDToHandle(kms->fd, shared, &handle));
	EQUAL(handle, buffer.handle);
	buffer.map = mmap(NULL, buffer.size, PROT_WRITE, MAP_SHARED, shared, 0);
	CHECK(buffer.map != MAP_FAILED);
	*pixel_at(&buffer, 3, 4) = 0xabcdef;
	EQUAL(glass_pixel(kms, 3, 4), 0xabcdef);
}

static void imported_buffers_show(struct kms *kms)
{
	struct buffer buffer = { .pitch = 4 * WIDTH, .size = 4 * WIDTH * HEIGHT };
	int exporter = open("/dev/udmabuf", O_RDWR), shared;
	struct udmabuf_create request = {
		.memfd = memfd_create("picture", MFD_ALLOW_SEALING), .size = buffer.size
	};

	if (exporter < 0)
		skip("this kernel has no udmabuf");
	CHECK(!ftruncate(request.memfd, buffer.size));
	CHECK(!fcntl(request.memfd, F_ADD_SEALS, F_SEAL_SHRINK));
	buffer.map = mmap(NULL, buffer.size, PROT_WRITE, MAP_SHARED, request.memfd, 0);
	fill(&buffer, 0x314159);
	shared = ioctl(exporter, UDMABUF_CREATE, &request);
	CHECK(!drmPrimeFDToHandle(kms->fd, shared, &buffer.handle));
	CHECK(!fb_add(kms, &buffer, WIDTH, HEIGHT, DRM_FORMAT_XRGB8888));
	CHECK(!set_mode(kms, buffer.id, &kms->mode));
	EQUAL(glass_pixel(kms, WIDTH - 1, HEIGHT - 1), 0x314159);
}

const struct test picture_tests[] = {
	TEST(every_format_pitch_and_pan),
	TEST(rg16_and_xr24_give_the_same_voltages),
	TEST(voltages_are_the_columns_and_a_snapshot),
	TEST(cursor_and_partial_planes),
	TEST(exported_buffers_show),
	TEST(imported_buffers_show),
	{ }
};

/* The console needs a buffer of twice the glass's height, and no KMS client. */
static void the_console_pans(struct kms *kms)
{
	int fd = open("/dev/fb0", O_RDWR);
	struct fb_var_screeninfo screen;
	const uint32_t pixel = 0x13579b;

	close(kms->fd);
	CHECK(!ioctl(fd, FBIOGET_VSCREENINFO, &screen));
	EQUAL(screen.yres_virtual, 2 * HEIGHT);
	EQUAL(pwrite(fd, &pixel, 4, 4 * ((HEIGHT + 50) * WIDTH + 7)), 4);
	screen.yoffset = HEIGHT;
	CHECK(!ioctl(fd, FBIOPAN_DISPLAY, &screen));
	/* A worker copies what is written to the buffer on screen. */
	while (glass_pixel(kms, 7, 50) != pixel)
		usleep(10000);
	screen.yoffset = 100;
	CHECK(!ioctl(fd, FBIOPAN_DISPLAY, &screen));
	EQUAL(glass_pixel(kms, 7, HEIGHT - 50), pixel);
	CHECK(glass_pixel(kms, 7, 50) != pixel);
	screen.yoffset = HEIGHT + 1;
	FAILS(ioctl(fd, FBIOPAN_DISPLAY, &screen), EINVAL);
}

const struct test console_tests[] = { TEST(the_console_pans), { } };

/* The rest runs on the test board's host, whose state the bridge must inspect. */

static void a_foreign_host_is_read(struct kms *kms)
{
	check_format(kms, DRM_FORMAT_XRGB8888, 4);
	check_format(kms, DRM_FORMAT_RGB565, 2);
	flip(kms, property_value(kms, kms->primary, "FB_ID"));
}

const struct test host_tests[] = {
	TEST(a_foreign_host_is_read),
	TEST(readers_of_a_foreign_host),
	{ }
};

static void on_off_on_off(struct kms *kms)
{
	show_solid(kms, 0);
	CHECK(!set_dpms(kms, false) && !set_dpms(kms, true) && !set_dpms(kms, false));
}

const struct test dpms_tests[] = { TEST(on_off_on_off), { } };

static void on_off(struct kms *kms)
{
	show_solid(kms, 0);
	CHECK(!set_dpms(kms, false));
}

const struct test flash_tests[] = { TEST(on_off), { } };
