/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the core's suites share. Memory belongs to the test; a failure ends it. */
#ifndef SRCDRV_TEST_SUPPORT_H
#define SRCDRV_TEST_SUPPORT_H

#include <kunit/test.h>
#include <srcdrv/pipeline.h>

/* A report, caught in memory. */
struct test_text {
	struct srcdrv_out out;
	size_t len;
	char text[8192];
};

void *test_alloc(struct kunit *test, size_t size);
struct test_text *test_text(struct kunit *test);
int test_parse(struct srcdrv_config *config, const char *text, struct srcdrv_error *error);
__printf(2, 3) struct srcdrv_config *test_config(struct kunit *test, const char *format, ...);
struct srcdrv_pipeline *test_pipeline(struct kunit *test, const struct srcdrv_config *config);

u32 test_random(u32 *seed);
u32 test_below(u32 *seed, u32 limit);
struct srcdrv_config *test_random_config(struct kunit *test, u32 *seed);
void test_random_pixels(u32 *seed, u32 *pixels, u32 count);

u32 reference_place(const struct srcdrv_config *config, u32 column);
u8 reference_code(const struct srcdrv_config *config, const u32 *pixels, u32 column, u32 line,
		  u32 frame);
bool reference_positive(const struct srcdrv_config *config, u32 column, u32 line, u32 frame);

void expect_contains(struct kunit *test, const char *text, const char *part);

#endif /* SRCDRV_TEST_SUPPORT_H */
