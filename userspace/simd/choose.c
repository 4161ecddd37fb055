// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Which vector paths this processor can run. Asking is cheap, so no answer is kept. */

#include "simd/simd.h"

#if defined(SIMD_NEON) && defined(__arm__)
#include <sys/auxv.h>
#endif

/**
 * srcdrv_vector_path() - the vector paths that this processor can run
 * @rank: 0 for the fastest, 1 for the next, and so on
 *
 * Return: the path; past the last one NULL, which stands for the portable path.
 */
const struct srcdrv_path *srcdrv_vector_path(u32 rank)
{
	const struct srcdrv_path *usable[2];
	u32 count = 0;

#if defined(SIMD_X86)
	if (__builtin_cpu_supports("avx512f"))
		usable[count++] = &simd_avx512;
	if (__builtin_cpu_supports("avx2"))
		usable[count++] = &simd_avx2;
#elif defined(SIMD_NEON) && defined(__arm__)
	if (getauxval(AT_HWCAP) & HWCAP_ARM_NEON)
		usable[count++] = &simd_neon;
#elif defined(SIMD_NEON)
	usable[count++] = &simd_neon;
#endif
	return rank < count ? usable[rank] : NULL;
}
