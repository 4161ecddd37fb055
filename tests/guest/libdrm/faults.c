// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Each allocation of probing, enabling and reading fails in turn. A probe makes hundreds, so
 * without LONG only a sample of those fails, which SEED picks.
 */

#include "kms.h"

#define DEBUGFS	"/sys/kernel/debug"
#define DRIVERS	"/sys/bus/platform/drivers/"

static const char *const kinds[] = { DEBUGFS "/failslab", DEBUGFS "/fail_page_alloc" };
static int fail_nth;

static void prepare(void)
{
	unsigned int i;

	fail_nth = open("/proc/thread-self/fail-nth", O_RDWR);
	if (fail_nth < 0)
		skip("this kernel has no fault injection");
	for (i = 0; i < ARRAY_SIZE(kinds); i++)
		CHECK(!put(kinds[i], "ignore-gfp-wait", "N") && !put(kinds[i], "verbose", "0"));
	CHECK(!put(kinds[1], "min-order", "0") && !put(kinds[1], "ignore-gfp-highmem", "N"));
	CHECK(!put(DEBUGFS "/fail_usercopy", "verbose", "0"));
}

/* No allocation fails beneath this kernel function. */
static void spare(const char *function)
{
	char start[24] = "0x", end[24] = "0x", name[128] = "";
	FILE *symbols = fopen("/proc/kallsyms", "r");
	unsigned int i;

	while (strcmp(name, function))
		EQUAL(fscanf(symbols, "%16s %*s %127s%*[^\n]", start + 2, name), 2);
	EQUAL(fscanf(symbols, "%16s", end + 2), 1);
	fclose(symbols);
	for (i = 0; i < ARRAY_SIZE(kinds); i++)
		CHECK(!put(kinds[i], "reject-start", start) && !put(kinds[i], "reject-end", end));
}

static void fail_allocation(unsigned int nth)
{
	CHECK(dprintf(fail_nth, "%u", nth) > 0);
}

/* Return: whether the call made that many allocations. */
static bool stop_failing(void)
{
	char text[16] = "";

	/* This read's own copy may be what fails, and then the call made fewer. */
	bool hit = pread(fail_nth, text, sizeof(text) - 1, 0) > 0 && !atoi(text);

	while (write(fail_nth, "0", 1) < 0)
		;
	return hit;
}

static void reader_allocations_fail(struct kms *kms)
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

			fail_allocation(nth);
			fd = open_in(kms->bridge, files[i], O_RDONLY);
			hit = stop_failing();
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
		fail_allocation(nth);
		ret = set_mode(kms, buffer.id, &kms->mode);
		hit = stop_failing();
		/* The ioctl's last copy comes after the commit. */
		if (ret != -EFAULT)
			CHECK(file_has(kms->bridge, "status", ret ? "power=off" : "power=on"));
		failures += !!ret;
	}
	CHECK(failures > 5);
	EQUAL(glass_pixel(kms, 0, 0), 0x112233);
}

/* @driver is its directory in sysfs. */
static void bind_allocations_fail(struct kms *kms, const char *driver, const char *device)
{
	unsigned int step = effort(9, 1), nth = 1 + random() % step, tries = 0, failures = 0;
	int bind = open_in(driver, "bind", O_WRONLY);
	bool bound = true, hit = true;

	prepare();
	/* If this fails, Linux 6.12 crashes in its own drm_minor_alloc_release(). */
	spare("drm_sysfs_minor_alloc");
	close(kms->fd);
	for (; hit; nth += step, tries++) {
		CHECK(!bound || !put(driver, "unbind", device));
		CHECK(access(kms->bridge, F_OK));
		fail_allocation(nth);
		bound = write(bind, device, strlen(device)) > 0;
		hit = stop_failing();
		failures += !bound;
	}
	printf("# %u allocations failed in turn, and %u of them stopped the probe\n", tries - 1,
	       failures);
	CHECK(bound && failures > 20 / step);
}

static void check_device_works(struct kms *kms, const char *driver)
{
	kms_open(kms, driver);
	show_solid(kms, 0x445566);
	EQUAL(glass_pixel(kms, 0, 0), 0x445566);
}

static void probe_allocations_fail(struct kms *kms)
{
	bind_allocations_fail(kms, DRIVERS "srcdrv_virt", "srcdrv_virt");
	check_device_works(kms, "srcdrv");
}

const struct test fault_tests[] = {
	TEST(reader_allocations_fail),
	TEST(enable_allocations_fail),
	TEST(probe_allocations_fail),
	{ }
};

static void board_allocations_fail(struct kms *kms)
{
	CHECK(!put(DRIVERS "test-dpi-host", "unbind", "host"));
	bind_allocations_fail(kms, DRIVERS "srcdrv", "source-driver");
	CHECK(!put(DRIVERS "test-dpi-host", "bind", "host"));
	check_device_works(kms, "dpihost");
}

const struct test host_fault_tests[] = {
	TEST(reader_allocations_fail),
	TEST(enable_allocations_fail),
	TEST(board_allocations_fail),
	{ }
};
