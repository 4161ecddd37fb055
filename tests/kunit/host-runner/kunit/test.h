/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* As much of KUnit's interface as the core's suites use, so that they also run on the host. */
#ifndef SRCDRV_UNIT_KUNIT_TEST_H
#define SRCDRV_UNIT_KUNIT_TEST_H

#include <srcdrv/shim.h>

#define GFP_KERNEL	0

struct kunit;

struct kunit_case {
	void (*run_case)(struct kunit *test);
	const char *name;
};

struct kunit_suite {
	const char *name;
	struct kunit_case *test_cases;
	struct kunit_suite *next;
};

void unit_register(struct kunit_suite *suite);
__printf(5, 6) void unit_fail(struct kunit *test, bool fatal, const char *file, int line,
			      const char *format, ...);
void *kunit_kzalloc(struct kunit *test, size_t size, int flags);
void kunit_kfree(struct kunit *test, const void *memory);

#define kunit_info(test, ...)	((void)(test), printf("    # " __VA_ARGS__))
#define KUNIT_CASE(function)	{ .run_case = function, .name = #function }

#define kunit_test_suite(suite)							\
	static void __attribute__((constructor)) register_##suite(void)		\
	{									\
		unit_register(&(suite));					\
	}

#define UNIT_COMPARE(test, fatal, left, op, right, format, ...) do {		\
	long long _left = (left), _right = (right);				\
	if (!(_left op _right))							\
		unit_fail(test, fatal, __FILE__, __LINE__,			\
			  "expected %s, but they are %lld and %lld; " format,	\
			  #left " " #op " " #right, _left, _right, ##__VA_ARGS__); \
} while (0)

#define KUNIT_EXPECT_EQ_MSG(test, a, b, ...)	UNIT_COMPARE(test, false, a, ==, b, __VA_ARGS__)
#define KUNIT_EXPECT_LE_MSG(test, a, b, ...)	UNIT_COMPARE(test, false, a, <=, b, __VA_ARGS__)
#define KUNIT_ASSERT_EQ_MSG(test, a, b, ...)	UNIT_COMPARE(test, true, a, ==, b, __VA_ARGS__)
#define KUNIT_EXPECT_TRUE_MSG(test, a, ...)	KUNIT_EXPECT_EQ_MSG(test, !!(a), 1, __VA_ARGS__)
#define KUNIT_EXPECT_EQ(test, a, b)		KUNIT_EXPECT_EQ_MSG(test, a, b, "")
#define KUNIT_EXPECT_TRUE(test, a)		KUNIT_EXPECT_EQ(test, !!(a), 1)
#define KUNIT_EXPECT_FALSE(test, a)		KUNIT_EXPECT_EQ(test, !!(a), 0)
#define KUNIT_ASSERT_NOT_NULL(test, a)		KUNIT_ASSERT_EQ_MSG(test, !(a), 0, "")

#define KUNIT_EXPECT_STREQ(test, a, b) do {					\
	const char *_a = (a), *_b = (b);					\
	KUNIT_EXPECT_EQ_MSG(test, strcmp(_a, _b), 0, "'%s', '%s'", _a, _b);	\
} while (0)

#endif /* SRCDRV_UNIT_KUNIT_TEST_H */
