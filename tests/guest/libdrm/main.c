// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* guest-tests SUITE...: runs the libdrm tests, and prints a TAP line for each. */

#include <sys/wait.h>

#include "kms.h"

#define SKIPPED	77

static const struct suite {
	const char *name;
	const char *driver;
	const struct test *tests;
} suites[] = {
	{ "objects", "srcdrv", object_tests },
	{ "timing", "srcdrv", timing_tests },
	{ "pictures", "srcdrv", picture_tests },
	{ "scenes", "srcdrv", scene_tests },
	{ "writeback", "srcdrv", writeback_tests },
	{ "abuse", "srcdrv", abuse_tests },
	{ "faults", "srcdrv", fault_tests },
	{ "host", "dpihost", host_tests },
	{ "host-scenes", "dpihost", host_scene_tests },
	{ "bare-host", "dpihost", bare_host_tests },
	{ "ltdc", "stm", ltdc_tests },
	{ "host-faults", "dpihost", host_fault_tests },
	/* Steps of the shell tests. */
	{ "dpms", "dpihost", dpms_tests },
	{ "flash", "dpihost", flash_tests },
	{ "sequence", "dpihost", sequence_tests },
	{ "writes", "dpihost", write_tests },
	{ "console", "srcdrv", console_tests },
};

static const char *suite_name, *test_name;

void check_equal(long long got, long long wanted, const char *what, const char *file, int line)
{
	if (got == wanted)
		return;
	printf("# %s:%d: %s is %lld (%#llx), wanted %lld (%#llx); errno %d\n", file, line, what,
	       got, got, wanted, wanted, errno);
	exit(1);
}

void skip(const char *reason)
{
	printf("ok - %s: %s # SKIP %s\n", suite_name, test_name, reason);
	exit(SKIPPED);
}

unsigned int effort(unsigned int quick, unsigned int thorough)
{
	return getenv("LONG") ? thorough : quick;
}

static bool run(const struct suite *suite, const struct test *test)
{
	struct kms kms;
	int status;

	suite_name = suite->name;
	test_name = test->name;
	if (!fork()) {
		srandom(atoi(getenv("SEED") ?: "1"));
		alarm(effort(400, 3000));
		kms_open(&kms, suite->driver);
		test->run(&kms);
		exit(0);
	}
	wait(&status);
	if (WIFEXITED(status) && WEXITSTATUS(status) == SKIPPED)
		return true;
	printf("%sok - %s: %s\n", status ? "not " : "", suite->name, test->name);
	return !status;
}

/* Return: whether @name is that of a suite or a test, and all that it names passed. */
static bool run_named(const char *name)
{
	const struct suite *suite;
	const struct test *test;
	int ran = 0, failed = 0;

	for (suite = suites; suite < suites + ARRAY_SIZE(suites); suite++) {
		for (test = suite->tests; test->name; test++) {
			if (strcmp(name, suite->name) && strcmp(name, test->name))
				continue;
			ran++;
			failed += !run(suite, test);
		}
	}
	if (!ran)
		printf("not ok - %s: no suite or test has this name\n", name);
	return ran && !failed;
}

int main(int argc, char **argv)
{
	int failed = 0, i;

	setvbuf(stdout, NULL, _IOLBF, 0);
	for (i = 1; i < argc; i++)
		failed += !run_named(argv[i]);
	return failed || argc < 2;
}
