// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Chooses the vector path for this processor. Asking is cheap, so the answer is not cached. */

#include "simd/simd.h"

#if defined(SIMD_NEON) && defined(__arm__)
#include <sys/auxv.h>
#endif

/**
 * srcdrv_vector_path() - the vector path that this processor can run
 *
 * Return: the path, or NULL if only the scalar path runs here.
 */
const struct srcdrv_path *srcdrv_vector_path(void)
{
#if defined(SIMD_X86)
	return __builtin_cpu_supports("avx2") ? &simd_avx2 : NULL;
#elif defined(SIMD_NEON) && defined(__arm__)
	return getauxval(AT_HWCAP) & HWCAP_ARM_NEON ? &simd_neon : NULL;
#elif defined(SIMD_NEON)
	return &simd_neon;
#else
	return NULL;
#endif
}
