/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Times and rates as people and tools write them. */
#ifndef SRCDRV_IO_UNITS_H
#define SRCDRV_IO_UNITS_H

#include <srcdrv/text.h>

#define FS_PER_PS	1e3
#define FS_PER_NS	1e6
#define FS_PER_S	1e15

double parse_timescale_fs(const char *text);
double parse_rate_hz(const char *text);
struct srcdrv_string format_ns(long double fs);
struct srcdrv_string format_time(long double fs);
struct srcdrv_string format_duration(double fs);

#endif /* SRCDRV_IO_UNITS_H */
