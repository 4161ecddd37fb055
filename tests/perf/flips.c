// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * bench-flips: in a guest, flips pages on srcdrv_virt and on vkms by turns, reads
 * srcdrv_virt's picture, and prints rows for run.sh. A flip's CPU time is that of
 * every process and kernel thread.
 */

#include <dirent.h>
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <drm_fourcc.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "timing.h"

#define WIDTH	1024
#define HEIGHT	768
#define ROUNDS	21
#define FLIPS	30
#define IGT_FLIP_MS	50
#define VOLTAGES	"/sys/kernel/debug/srcdrv/srcdrv_virt/voltages"

struct device {
	const char *driver;
	int fd;
	uint32_t crtc, connector, fbs[2];
	drmModeModeInfo mode;
	double cpu_ms[ROUNDS], wall_ms[ROUNDS];
};

struct format {
	const char *name;
	uint32_t fourcc, bits;
};

static const struct format formats[] = {
	{ "XRGB8888", DRM_FORMAT_XRGB8888, 32 }, { "XRGB2101010", DRM_FORMAT_XRGB2101010, 32 },
	{ "RGB888", DRM_FORMAT_RGB888, 24 }, { "RGB565", DRM_FORMAT_RGB565, 16 },
};

static void add_fbs(struct device *device, const struct format *format)
{
	unsigned int i;

	for (i = 0; i < 2; i++) {
		struct drm_mode_create_dumb dumb = {
			.width = WIDTH, .height = HEIGHT, .bpp = format->bits
		};
		uint32_t handles[4] = {}, pitches[4] = {}, offsets[4] = {};

		if (drmIoctl(device->fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb))
			err(1, "making a buffer");
		handles[0] = dumb.handle;
		pitches[0] = dumb.pitch;
		if (drmModeAddFB2(device->fd, WIDTH, HEIGHT, format->fourcc, handles, pitches,
				  offsets, &device->fbs[i], 0))
			err(1, "making a framebuffer");
	}
}

static void open_device(struct device *device)
{
	drmModeConnector *connector = NULL;
	drmModeRes *resources;
	int i;

	device->fd = drmOpen(device->driver, NULL);
	resources = drmModeGetResources(device->fd);
	if (resources)
		connector = drmModeGetConnector(device->fd, resources->connectors[0]);
	if (!connector)
		err(1, "%s", device->driver);
	for (i = 0; i < connector->count_modes; i++) {
		const drmModeModeInfo *mode = &connector->modes[i];

		if (mode->hdisplay == WIDTH && mode->vdisplay == HEIGHT && mode->vrefresh == 60)
			device->mode = *mode;
	}
	device->crtc = resources->crtcs[0];
	device->connector = connector->connector_id;
	add_fbs(device, formats);
	drmModeFreeConnector(connector);
	drmModeFreeResources(resources);
}

static double all_tasks_ms(void)
{
	DIR *proc = opendir("/proc");
	struct dirent *entry;
	clockid_t clock;
	double ms = 0;

	if (!proc)
		err(1, "/proc");
	while ((entry = readdir(proc)))
		if (atoi(entry->d_name) && !clock_getcpuclockid(atoi(entry->d_name), &clock) &&
		    atoi(entry->d_name) != getpid())
			ms += clock_ms(clock);
	closedir(proc);
	return ms;
}

static void flip(const struct device *device, unsigned int fb)
{
	drmEventContext events = { .version = 2 };

	if (drmModePageFlip(device->fd, device->crtc, device->fbs[fb], DRM_MODE_PAGE_FLIP_EVENT,
			    NULL) || drmHandleEvent(device->fd, &events))
		err(1, "flipping on %s", device->driver);
}

static void switch_on(struct device *device)
{
	if (drmModeSetCrtc(device->fd, device->crtc, device->fbs[0], 0, 0, &device->connector, 1,
			   &device->mode))
		err(1, "setting the mode on %s", device->driver);
}

/* The display is on only for its own round, so that its vblank timer runs in no other. */
static void time_round(struct device *device, unsigned int round)
{
	double others_ms, own_ms, start_ms;
	unsigned int i;

	switch_on(device);
	others_ms = all_tasks_ms();
	own_ms = clock_ms(CLOCK_PROCESS_CPUTIME_ID);
	/* The first flip only finds the beat. */
	flip(device, 1);
	start_ms = clock_ms(CLOCK_MONOTONIC);
	for (i = 0; i < FLIPS; i++)
		flip(device, i % 2);
	device->wall_ms[round] = (clock_ms(CLOCK_MONOTONIC) - start_ms) / FLIPS;
	own_ms = clock_ms(CLOCK_PROCESS_CPUTIME_ID) - own_ms;
	device->cpu_ms[round] = (own_ms + all_tasks_ms() - others_ms) / (FLIPS + 1);
	if (drmModeSetCrtc(device->fd, device->crtc, 0, 0, 0, NULL, 0, NULL))
		err(1, "turning %s off", device->driver);
}

/* Opening the file copies the picture. Its voltages are worked out only as they are read. */
static double time_snapshot(void)
{
	double start_ms = clock_ms(CLOCK_THREAD_CPUTIME_ID);
	int fd = open(VOLTAGES, O_RDONLY);
	uint32_t uv;

	if (fd < 0 || read(fd, &uv, sizeof(uv)) < 0 || close(fd))
		err(1, VOLTAGES);
	return clock_ms(CLOCK_THREAD_CPUTIME_ID) - start_ms;
}

/* The kernel likewise takes new pages, copies a frame into them, and frees them. */
static double time_file_copy(void)
{
	static uint32_t frame[HEIGHT][WIDTH];
	double start_ms = clock_ms(CLOCK_THREAD_CPUTIME_ID);
	int fd = memfd_create("frame", 0);

	if (fd < 0 || write(fd, frame, sizeof(frame)) != sizeof(frame) || close(fd))
		err(1, "copying a frame");
	return clock_ms(CLOCK_THREAD_CPUTIME_ID) - start_ms;
}

static void time_reading(struct device *device)
{
	double snapshot_ms[ROUNDS], copy_ms[ROUNDS];
	unsigned int round;

	switch_on(device);
	for (round = 0; round < ROUNDS; round++) {
		snapshot_ms[round] = time_snapshot();
		copy_ms[round] = time_file_copy();
	}
	printf("reading a plain plane|%f|a frame written to tmpfs|%f|ms|\n",
	       median_of(snapshot_ms, ROUNDS), median_of(copy_ms, ROUNDS));
}

static void set_rotation(const struct device *device, uint64_t rotation)
{
	drmModeObjectProperties *all;
	drmModePlaneRes *planes;
	unsigned int i;

	drmSetClientCap(device->fd, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1);
	planes = drmModeGetPlaneResources(device->fd);
	all = drmModeObjectGetProperties(device->fd, planes->planes[0], DRM_MODE_OBJECT_PLANE);
	for (i = 0; i < all->count_props; i++)
		if (!strcmp(drmModeGetProperty(device->fd, all->props[i])->name, "rotation") &&
		    !drmModeObjectSetProperty(device->fd, planes->planes[0], DRM_MODE_OBJECT_PLANE,
					      all->props[i], rotation))
			return;
	errx(1, "rotating a plane");
}

/* Reads until a frame that has not yet begun. */
static void await_checksum(const struct device *device, int crc)
{
	char line[128] = "";
	uint64_t now;

	if (drmCrtcGetSequence(device->fd, device->crtc, &now, NULL))
		err(1, "counting vblanks");
	while (strtoul(line, NULL, 16) <= now)
		if (read(crc, line, sizeof(line) - 1) <= 0)
			err(1, "reading a checksum");
}

/* As in IGT's kms_rotation_crc, the flip follows a checksum, while the next is being made. */
static void time_rotations(struct device *device, const struct format *format)
{
	static const uint64_t rotations[] = { DRM_MODE_ROTATE_0, DRM_MODE_ROTATE_180 };
	double ms[2][ROUNDS], start_ms;
	unsigned int round, i;
	struct stat node;
	char path[64];
	int crc;

	add_fbs(device, format);
	switch_on(device);
	fstat(device->fd, &node);
	snprintf(path, sizeof(path), "/sys/kernel/debug/dri/%u/crtc-0/crc/data",
		 minor(node.st_rdev));
	for (round = 0; round < ROUNDS; round++) {
		for (i = 0; i < 2; i++) {
			set_rotation(device, rotations[i]);
			crc = open(path, O_RDONLY);
			if (crc < 0)
				err(1, "%s", path);
			flip(device, 0);
			await_checksum(device, crc);
			start_ms = clock_ms(CLOCK_MONOTONIC);
			flip(device, 1);
			ms[i][round] = clock_ms(CLOCK_MONOTONIC) - start_ms;
			close(crc);
		}
	}
	printf("%s flip with the CRC file open, rotated by 180 degrees|%f|not rotated|%f|ms|1.1\n",
	       format->name, median_of(ms[1], ROUNDS), median_of(ms[0], ROUNDS));
	printf("the same|%f|IGT's wait|%d|ms|1\n", median_of(ms[1], ROUNDS), IGT_FLIP_MS);
}

int main(void)
{
	struct device ours = { .driver = "srcdrv" }, peer = { .driver = "vkms" };
	unsigned int round, i;

	open_device(&ours);
	open_device(&peer);
	for (round = 0; round < ROUNDS; round++) {
		time_round(&ours, round);
		time_round(&peer, round);
	}
	printf("page flip, period|%f|the mode's frame|%f|ms|1.01\n",
	       median_of(ours.wall_ms, ROUNDS),
	       (double)ours.mode.htotal * ours.mode.vtotal / ours.mode.clock);
	printf("page flip, CPU time|%f|vkms|%f|ms|0.2\n", median_of(ours.cpu_ms, ROUNDS),
	       median_of(peer.cpu_ms, ROUNDS));
	time_reading(&ours);
	for (i = 0; i < sizeof(formats) / sizeof(*formats); i++)
		time_rotations(&ours, &formats[i]);
	return 0;
}
