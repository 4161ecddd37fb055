// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Each allocation of probing, enabling and reading fails in turn. */

#include "kms.h"

#define DEBUGFS	"/sys/kernel/debug"
#define DRIVER	"/sys/bus/platform/drivers/srcdrv_virt"

static int fail_nth;

static void prepare(void)
{
	static const char *const kinds[] = { DEBUGFS "/failslab", DEBUGFS "/fail_page_alloc" };
	unsigned int i;

	fail_nth = open("/proc/thread-self/fail-nth", O_RDWR);
	if (fail_nth < 0)
		skip("this kernel has no fault injection");
	for (i = 0; i < ARRAY_SIZE(kinds); i++)
		CHECK(!put(kinds[i], "ignore-gfp-wait", "N") && !put(kinds[i], "verbose", "0"));
	CHECK(!put(kinds[1], "min-order", "0") && !put(kinds[1], "ignore-gfp-highmem", "N"));
	CHECK(!put(DEBUGFS "/fail_usercopy", "verbose", "0"));
}

static void arm(unsigned int nth)
{
	CHECK(dprintf(fail_nth, "%u", nth) > 0);
}

/* Return: whether the call made that many allocations. */
static bool disarm(void)
{
	char text[16] = "";

	/* This read's own copy may be what fails, and then the call made fewer. */
	bool hit = pread(fail_nth, text, sizeof(text) - 1, 0) > 0 && !atoi(text);

	while (write(fail_nth, "0", 1) < 0)
		;
	return hit;
}

void reader_allocations_fail(struct kms *kms)
{
	static const char *const files[] = { "columns", "bus", "status", "plan", "voltages" };
	char wanted[4096], got[sizeof(wanted)];
	unsigned int i, nth, failures;

	prepare();
	show_solid(kms, 0x406080);
	for (i = 0; i < ARRAY_SIZE(files); i++) {
		ssize_t size = read_all(open_in(kms->bridge, files[i], O_RDONLY), wanted,
					sizeof(wanted)), result;
		bool hit = true;

		for (nth = 1, failures = 0; hit; nth++) {
			int fd;

			arm(nth);
			fd = open_in(kms->bridge, files[i], O_RDONLY);
			hit = disarm();
			result = read_all(fd, got, sizeof(got));
			/* An error or the truth, and never a part of it. */
			CHECK(result < 0 || (result == size && !memcmp(got, wanted, size)));
			failures += result < 0;
		}
		CHECK(failures > 1);
	}
}

static void enable_allocations_fail(struct kms *kms)
{
	struct buffer buffer = fb_solid(kms, WIDTH, HEIGHT, 0x112233);
	unsigned int nth, failures = 0;
	bool hit = true;

	prepare();
	for (nth = 1; hit; nth++) {
		int ret;

		CHECK(!drmModeSetCrtc(kms->fd, kms->crtc, 0, 0, 0, NULL, 0, NULL));
		arm(nth);
		ret = set_mode(kms, buffer.id, &kms->mode);
		hit = disarm();
		/* The ioctl's last copy comes after the commit. */
		if (ret != -EFAULT)
			CHECK(file_has(kms->bridge, "status", ret ? "power=off" : "power=on"));
		failures += !!ret;
	}
	CHECK(failures > 5);
	EQUAL(glass_pixel(kms, 0, 0), 0x112233);
}

static bool logged(int log, const char *text)
{
	char record[2048];
	bool found = false;
	ssize_t len;

	while ((len = read(log, record, sizeof(record))) > 0)
		found = found || memmem(record, len, text, strlen(text));
	return found;
}

/*
 * This ends where drm_dev_init() makes its inode. Just past that, the DRM core
 * of Linux 6.12 crashes in its own error path, in drm_minor_alloc_release().
 */
static void probe_allocations_fail(struct kms *kms)
{
	int bind = open_in(DRIVER, "bind", O_WRONLY), log = open("/dev/kmsg", O_NONBLOCK);
	unsigned int nth, failures = 0;
	bool bound = true;

	prepare();
	close(kms->fd);
	CHECK(!lseek(log, 0, SEEK_END));
	for (nth = 1; !logged(log, "anonymous inode"); nth++) {
		CHECK(!bound || !put(DRIVER, "unbind", "srcdrv_virt"));
		CHECK(access(kms->bridge, F_OK));
		arm(nth);
		bound = write(bind, "srcdrv_virt", 11) > 0;
		CHECK(disarm());
		failures += !bound;
	}
	printf("# %u allocations failed in turn, and %u of them stopped the probe\n", nth - 1,
	       failures);
	CHECK(failures > 4);
	CHECK(!put(DRIVER, "bind", "srcdrv_virt"));
	kms_open(kms, "srcdrv");
	show_solid(kms, 0x445566);
	EQUAL(glass_pixel(kms, 0, 0), 0x445566);
}

const struct test fault_tests[] = {
	TEST(reader_allocations_fail),
	TEST(enable_allocations_fail),
	TEST(probe_allocations_fail),
	{ }
};
