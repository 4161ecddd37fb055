// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * bench-cost COMMAND...: prints a command's CPU milliseconds and peak megabytes,
 * and drops its output. A child's peak includes its parent's, so this is small.
 */

#include <err.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	struct rusage usage;
	int status;
	pid_t child;

	if (argc < 2)
		errx(2, "usage: bench-cost COMMAND...");
	child = fork();
	if (!child) {
		if (freopen("/dev/null", "w", stdout))
			execvp(argv[1], argv + 1);
		err(127, "%s", argv[1]);
	}
	if (child < 0 || wait4(child, &status, 0, &usage) < 0)
		err(1, "%s", argv[1]);
	if (status)
		errx(1, "%s failed", argv[1]);
	printf("%f %f\n", (usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) * 1e3 +
	       (usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e3,
	       usage.ru_maxrss * 1024 / 1e6);
	return 0;
}
