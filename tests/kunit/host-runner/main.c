// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* unit-tests [SUITE...]: runs the core's KUnit suites on the host, a TAP line for each case. */

#include <setjmp.h>
#include <stdlib.h>

#include <kunit/test.h>

#define MAX_ALLOCATIONS	1024
/* One fault can fail a loop's every turn. */
#define MAX_MESSAGES	5

struct kunit {
	unsigned int failures;
	jmp_buf abandon;
	unsigned int allocations;
	void *memory[MAX_ALLOCATIONS];
};

static struct kunit_suite *suites;

void unit_register(struct kunit_suite *suite)
{
	struct kunit_suite **link = &suites;

	while (*link && strcmp((*link)->name, suite->name) < 0)
		link = &(*link)->next;
	suite->next = *link;
	*link = suite;
}

void unit_fail(struct kunit *test, bool fatal, const char *file, int line, const char *format, ...)
{
	va_list args;

	if (test->failures++ < MAX_MESSAGES) {
		printf("    # %s:%d: ", file, line);
		va_start(args, format);
		vprintf(format, args);
		va_end(args);
		putchar('\n');
	}
	if (fatal)
		longjmp(test->abandon, 1);
}

void *kunit_kzalloc(struct kunit *test, size_t size, int flags)
{
	(void)flags;
	if (test->allocations == MAX_ALLOCATIONS)
		return NULL;
	return test->memory[test->allocations++] = calloc(1, size);
}

void kunit_kfree(struct kunit *test, const void *memory)
{
	unsigned int i;

	for (i = 0; i < test->allocations; i++) {
		if (test->memory[i] == memory) {
			free(test->memory[i]);
			test->memory[i] = test->memory[--test->allocations];
			return;
		}
	}
	unit_fail(test, true, __FILE__, __LINE__, "freeing what the test does not own");
}

static bool passes(const struct kunit_case *test_case)
{
	/* Static, so that longjmp() keeps its contents. */
	static struct kunit test;

	test.failures = 0;
	if (!setjmp(test.abandon))
		test_case->run_case(&test);
	while (test.allocations)
		free(test.memory[--test.allocations]);
	return !test.failures;
}

static bool wanted(const struct kunit_suite *suite, char **names)
{
	char **name;

	for (name = names; *name; name++)
		if (!strcmp(*name, suite->name))
			return true;
	return !*names;
}

int main(int argc, char **argv)
{
	const struct kunit_case *test_case;
	const struct kunit_suite *suite;
	unsigned int ran = 0, failed = 0;

	/* What came before a crash must still show. */
	setvbuf(stdout, NULL, _IOLBF, 0);
	for (suite = suites; suite; suite = suite->next) {
		if (!wanted(suite, argv + !!argc))
			continue;
		for (test_case = suite->test_cases; test_case->run_case; test_case++) {
			bool ok = passes(test_case);

			printf("%s - %s.%s\n", ok ? "ok" : "not ok", suite->name, test_case->name);
			failed += !ok;
			ran++;
		}
	}
	if (!ran)
		puts("not ok - no test ran");
	return failed || !ran;
}
