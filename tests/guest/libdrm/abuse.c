// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Everything at once, devices that vanish, and writes that make no sense. */

#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <sys/syscall.h>

#include "kms.h"

#define DRIVER	"/sys/bus/platform/drivers/srcdrv_virt"

static const char *const files[] = {
	"config", "line", "frame", "plan", "gamma", "status", "columns", "bus", "voltages"
};

/* Two configs that differ in every voltage, so that a mix of them shows. */
static const char *const configs[] = {
	"inversion=dot\nglass=normally-white\ngamma=11.8,10,9,8,6.5,5.5,4,3,2,0.2\n",
	"inversion=column\nglass=normally-black\ngamma=11,10.5,9.5,7,6.4,5,4.5,2.5,1,0.5\n",
};

#define GREYS	4

static struct storm {
	struct kms *kms;
	/* The client redraws a buffer as soon as it has left the screen. */
	bool redraw;
	atomic_bool over;
	atomic_uint snapshots, lines, checksums;
	/* By config, grey, and the parity of line and column. */
	uint32_t uv[2][GREYS][2][2];
} storm;

static uint32_t grey(unsigned int index)
{
	return 0x111111 * (1 + 3 * index);
}

static bool is_pure(const uint32_t *uv, unsigned int lines)
{
	unsigned int config, shade, i;

	for (config = 0; config < 2; config++) {
		for (shade = 0; shade < GREYS; shade++) {
			for (i = 0; i < lines * COLUMNS; i++)
				if (uv[i] != storm.uv[config][shade][i / COLUMNS % 2][i % 2])
					break;
			if (i == lines * COLUMNS)
				return true;
		}
	}
	return false;
}

static void *read_frames(void *unused)
{
	uint32_t *frame = malloc(4 * COLUMNS * HEIGHT);

	while (!storm.over) {
		if (read_all(open_in(storm.kms->bridge, "voltages", O_RDONLY), frame,
			     4 * COLUMNS * HEIGHT) < 0) {
			EQUAL(errno, ENODATA);
			continue;
		}
		CHECK(is_pure(frame, HEIGHT));
		storm.snapshots++;
	}
	return unused;
}

static void *read_reports(void *unused)
{
	char text[1 << 15];
	struct line line;

	while (!storm.over) {
		CHECK(read_all(open_in(storm.kms->bridge, files[random() % 8], O_RDONLY), text,
			       sizeof(text)) > 0 || errno == ENODATA);
		if (read_columns(storm.kms, &line)) {
			EQUAL(errno, ENODATA);
			continue;
		}
		CHECK(is_pure(line.uv, 1));
		storm.lines++;
	}
	return unused;
}

static void *write_configs(void *unused)
{
	while (!storm.over) {
		CHECK(!put(storm.kms->bridge, "config", configs[random() % 2]));
		FAILS(put(storm.kms->bridge, "config", "inversion=2line\nvcom=99"), EINVAL);
		usleep(random() % 20000);
	}
	return unused;
}

static void *read_checksums(void *unused)
{
	char text[64];

	CHECK(!put(storm.kms->crtc_debugfs, "crc/control", "auto"));
	while (!storm.over) {
		int fd = open_in(storm.kms->crtc_debugfs, "crc/data", O_RDONLY | O_NONBLOCK);

		CHECK(fd >= 0 || errno == EIO);
		usleep(random() % 300000);
		while (read(fd, text, sizeof(text)) > 0)
			storm.checksums++;
		close(fd);
	}
	return unused;
}

static void learn_voltages(struct kms *kms, const struct buffer *buffers)
{
	unsigned int config, shade, y;

	for (config = 0; config < 2; config++) {
		CHECK(!put(kms->bridge, "config", configs[config]));
		for (shade = 0; shade < GREYS; shade++) {
			CHECK(!set_mode(kms, buffers[shade].id, &kms->mode));
			for (y = 2; y--;)
				memcpy(storm.uv[config][shade][y], read_line(kms, y).uv, 8);
		}
	}
}

static void drive_display(struct kms *kms, const struct buffer *buffers, unsigned int step)
{
	const struct buffer *next = &buffers[step % GREYS];
	drmModeModeInfo mode = kms->mode;

	if (storm.redraw)
		fill(next, grey(random() % GREYS));
	if (random() % 12 == 0)
		CHECK(!set_dpms(kms, false) && !set_dpms(kms, true));
	mode.clock += random() % 9000;
	if (random() % 12 == 0)
		CHECK(!set_mode(kms, next->id, &mode));
	else
		flip(kms, next->id);
}

static void run_storm(struct kms *kms, bool virtual)
{
	void *(*const jobs[])(void *) = {
		read_frames, read_frames, read_reports, write_configs, read_checksums
	};
	unsigned int i, count = ARRAY_SIZE(jobs) - !virtual, goal = effort(10, 40);
	pthread_t threads[ARRAY_SIZE(jobs)];
	struct buffer buffers[GREYS];

	storm.kms = kms;
	storm.redraw = virtual;
	for (i = 0; i < GREYS; i++)
		buffers[i] = fb_solid(kms, WIDTH, HEIGHT, grey(i));
	learn_voltages(kms, buffers);
	for (i = 0; i < count; i++)
		CHECK(!pthread_create(&threads[i], NULL, jobs[i], NULL));
	for (i = 0; i < 6 * goal || storm.snapshots < goal || storm.lines < goal ||
	     (virtual && !storm.checksums); i++)
		drive_display(kms, buffers, i);
	storm.over = true;
	printf("# %u commits, %u frames, %u lines and %u checksums\n", i, storm.snapshots,
	       storm.lines, storm.checksums);
	for (i = 0; i < count; i++)
		pthread_join(threads[i], NULL);
	CHECK(!put(kms->bridge, "config", configs[0]));
}

static void everything_at_once(struct kms *kms)
{
	run_storm(kms, true);
}

void readers_of_a_foreign_host(struct kms *kms)
{
	run_storm(kms, false);
}

static void unbind_with_everything_open(struct kms *kms)
{
	unsigned int round, i;
	int fds[ARRAY_SIZE(files)], shared;
	char text[64];

	for (round = 0; round < effort(2, 20); round++) {
		struct buffer shown = show_solid(kms, 1), next = fb_solid(kms, WIDTH, HEIGHT, 2);

		for (i = 0; i < ARRAY_SIZE(files); i++)
			fds[i] = open_in(kms->bridge, files[i], i < 3 ? O_RDWR : O_RDONLY);
		CHECK(!drmPrimeHandleToFD(kms->fd, next.handle, 0, &shared));
		CHECK(!drmModePageFlip(kms->fd, kms->crtc, next.id, DRM_MODE_PAGE_FLIP_EVENT,
				       NULL));
		CHECK(!put(DRIVER, "unbind", "srcdrv_virt"));

		wait_event(kms);
		FAILS(drmModeRmFB(kms->fd, shown.id), ENODEV);
		fill(&shown, 3);
		for (i = 0; i < ARRAY_SIZE(files); i++)
			FAILS(read(fds[i], text, sizeof(text)), EIO);
		FAILS(write(fds[0], "order=bgr", 9), EIO);
		FAILS(syscall(SYS_delete_module, "srcdrv_virt", O_NONBLOCK), EWOULDBLOCK);

		/* The new device comes up while the old one is still held. */
		CHECK(!put(DRIVER, "bind", "srcdrv_virt"));
		close(kms->fd);
		munmap(shown.map, shown.size);
		munmap(next.map, next.size);
		close(shared);
		for (i = 0; i < ARRAY_SIZE(files); i++)
			close(fds[i]);
		kms_open(kms, "srcdrv");
	}
	show_solid(kms, 0x010203);
	EQUAL(glass_pixel(kms, 0, 0), 0x010203);
}

static void *read_to_the_end(void *fd)
{
	char text[64];

	while (read((intptr_t)fd, text, sizeof(text)) > 0)
		;
	EQUAL(errno, EIO);
	return NULL;
}

static void unbind_under_a_waiting_crc_reader(struct kms *kms)
{
	pthread_t reader;

	show_solid(kms, 0);
	CHECK(!pthread_create(&reader, NULL, read_to_the_end, (void *)(intptr_t)crc_open(kms)));
	CHECK(!set_dpms(kms, false));
	sleep(1);
	CHECK(!put(DRIVER, "unbind", "srcdrv_virt"));
	pthread_join(reader, NULL);
	CHECK(!put(DRIVER, "bind", "srcdrv_virt"));
}

static void try_writes(const struct kms *kms, const char *name)
{
	static char huge[1 << 20];
	int fd = open_in(kms->bridge, name, O_WRONLY);
	char before[1024] = "", after[1024] = "", noise[64];
	unsigned int i, j;

	CHECK(read_all(open_in(kms->bridge, name, O_RDONLY), before, sizeof(before)) > 0);
	memset(huge, '1', sizeof(huge));
	FAILS(write(fd, huge, sizeof(huge)), EINVAL);
	CHECK(file_has(kms->bridge, "status", "above the limit of 4096"));
	FAILS(write(fd, huge, 4096), EINVAL);
	FAILS(write(fd, "=", 1), EINVAL);
	FAILS(write(fd, "-1", 2), EINVAL);
	FAILS(write(fd, "1\0002", 3), EINVAL);
	FAILS(write(fd, "order=bgr\0", 10), EINVAL);
	FAILS(write(fd, "order=b", 7), EINVAL);
	FAILS(syscall(SYS_write, fd, 16, 16), EFAULT);
	for (i = 0; i < effort(20, 500); i++) {
		for (j = 0; j < sizeof(noise); j++)
			noise[j] = random() | (j ? 0 : 0x80);
		FAILS(write(fd, noise, 1 + random() % sizeof(noise)), EINVAL);
	}
	CHECK(read_all(open_in(kms->bridge, name, O_RDONLY), after, sizeof(after)) > 0);
	CHECK(!strcmp(before, after));
}

static void bad_writes_and_seeks(struct kms *kms)
{
	unsigned int i;
	char byte;

	show_solid(kms, 0);
	for (i = 0; i < ARRAY_SIZE(files); i++) {
		int fd = open_in(kms->bridge, files[i], O_RDONLY);

		EQUAL(lseek(fd, 1LL << 40, SEEK_SET), 1LL << 40);
		EQUAL(read(fd, &byte, 1), 0);
		EQUAL(pread(fd, &byte, 1, LLONG_MAX - 1), 0);
		FAILS(lseek(fd, -1, SEEK_SET), EINVAL);
		CHECK(lseek(fd, -1, SEEK_END) > 0);
		FAILS(syscall(SYS_read, fd, 16, 1), EFAULT);
		EQUAL(read(fd, &byte, 1), 1);
		if (i < 3)
			try_writes(kms, files[i]);
		else
			FAILS(open_in(kms->bridge, files[i], O_WRONLY), EACCES);
	}
}

/* Even where debugfs itself is open to all. */
static void only_root_reads(struct kms *kms)
{
	int directory = open(kms->bridge, O_PATH);
	unsigned int i;

	show_solid(kms, 0);
	CHECK(!setgid(65534) && !setuid(65534));
	CHECK(!faccessat(directory, ".", X_OK, 0));
	for (i = 0; i < ARRAY_SIZE(files); i++) {
		FAILS(openat(directory, files[i], O_RDONLY), EACCES);
		FAILS(openat(directory, files[i], O_WRONLY), EACCES);
	}
}

const struct test abuse_tests[] = {
	TEST(everything_at_once),
	TEST(unbind_with_everything_open),
	TEST(unbind_under_a_waiting_crc_reader),
	TEST(bad_writes_and_seeks),
	TEST(only_root_reads),
	{ }
};

static void bad_bench_writes(struct kms *kms)
{
	try_writes(kms, "bench");
}

const struct test write_tests[] = { TEST(bad_bench_writes), { } };
