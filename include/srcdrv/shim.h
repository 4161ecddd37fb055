/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The few kernel facilities that the core uses, and their stand-ins in
 * userspace. No other core file knows where it is being compiled.
 */
#ifndef SRCDRV_SHIM_H
#define SRCDRV_SHIM_H

#ifdef __KERNEL__

#include <linux/bitops.h>
#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/stdarg.h>
#include <linux/string.h>
#include <linux/types.h>
#include <asm/byteorder.h>

/* The kernel keeps to general registers, and prefers small code to unrolled loops. */
#define SRCDRV_VECTORS		0
#define SRCDRV_UNROLL()

#else

#include <assert.h>
#include <ctype.h>
#include <endian.h>
#include <errno.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef int32_t s32;
/* The kernel's choice, so that %llu and %lld are right in both worlds. */
typedef unsigned long long u64;
typedef long long s64;
typedef u32 __le32;
typedef u64 __le64;

#define SRCDRV_VECTORS		1
#define SRCDRV_UNROLL()		_Pragma("GCC unroll 8")

#define U16_MAX			UINT16_MAX
#define U32_MAX			UINT32_MAX
#define BIT(n)			(1UL << (n))
#define BIT_ULL(n)		(1ULL << (n))
#define ARRAY_SIZE(a)		(sizeof(a) / sizeof(*(a)))
#define DIV_ROUND_UP(n, d)	({ __auto_type _d = (d); ((n) + _d - 1) / _d; })
#define min(a, b)		({ __auto_type _l = (a); __auto_type _r = (b); _l < _r ? _l : _r; })
#define max(a, b)		({ __auto_type _x = (a); __auto_type _y = (b); _x > _y ? _x : _y; })
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define max_t(type, a, b)	max((type)(a), (type)(b))
#define __printf(text, first)	__attribute__((format(printf, text, first)))
#define hweight32(word)		((unsigned int)__builtin_popcount(word))
#define __ffs64(word)		((unsigned int)__builtin_ctzll(word))
#define swab64(word)		__builtin_bswap64(word)
#define cpu_to_le32(word)	htole32(word)
#define le32_to_cpu(word)	le32toh(word)
#define cpu_to_le64(word)	htole64(word)
#define le64_to_cpu(word)	le64toh(word)
/* glibc provides this itself. */
#ifndef __always_inline
#define __always_inline		inline
#endif

static inline u64 div_u64(u64 dividend, u32 divisor)
{
	return dividend / divisor;
}

static inline u64 div64_u64(u64 dividend, u64 divisor)
{
	return dividend / divisor;
}

#endif /* __KERNEL__ */

#endif /* SRCDRV_SHIM_H */
