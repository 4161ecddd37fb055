/* SPDX-License-Identifier: GPL-2.0-only */
/* A kmsg dumper's second argument, which used to be only the reason. */
#ifndef SRCDRV_COMPAT_KMSG_H
#define SRCDRV_COMPAT_KMSG_H

#include <linux/kmsg_dump.h>

#ifdef SRCDRV_HAVE_DUMP_TAKES_REASON
#define COMPAT_DUMP_DETAIL		enum kmsg_dump_reason
#define compat_dump_reason(detail)	(detail)
#else
#define COMPAT_DUMP_DETAIL		struct kmsg_dump_detail *
#define compat_dump_reason(detail)	((detail)->reason)
#endif

#endif /* SRCDRV_COMPAT_KMSG_H */
