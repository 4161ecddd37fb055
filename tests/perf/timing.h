/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef SRCDRV_BENCH_TIMING_H
#define SRCDRV_BENCH_TIMING_H

#include <stdlib.h>
#include <time.h>

/* 0 if the clock is gone, as a process's is once it has ended. */
static inline double clock_ms(clockid_t clock)
{
	struct timespec now;

	return clock_gettime(clock, &now) ? 0 : now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static inline int by_value(const void *a, const void *b)
{
	const double *x = a, *y = b;

	return (*x > *y) - (*x < *y);
}

/* Sorts @values. */
static inline double median_of(double *values, size_t count)
{
	qsort(values, count, sizeof(*values), by_value);
	return values[count / 2];
}

#endif /* SRCDRV_BENCH_TIMING_H */
