// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The AVX2 path. */

#include "simd/simd.h"

#ifdef SIMD_X86

#include <immintrin.h>

#define AVX2	__attribute__((target("avx2")))

/* Puts the codes of four pixels in the first twelve bytes of each half of a register. */
static AVX2 __m256i shuffle_of(const struct srcdrv_coding *coding)
{
	__m128i stripes = _mm_setr_epi8(0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 0, 0, 0);
	__m128i starts = coding->reverse ?
			 _mm_setr_epi8(12, 12, 12, 8, 8, 8, 4, 4, 4, 0, 0, 0, 0, 0, 0, 0) :
			 _mm_setr_epi8(0, 0, 0, 4, 4, 4, 8, 8, 8, 12, 12, 12, 0, 0, 0, 0);
	__m128i bytes = _mm_cvtsi32_si128(coding->bytes[0] | coding->bytes[1] << 8 |
					  coding->bytes[2] << 16);

	return _mm256_broadcastsi128_si256(_mm_add_epi8(starts, _mm_shuffle_epi8(bytes, stripes)));
}

AVX2 u32 simd_avx2_codes(const struct srcdrv_coding *coding, const u32 *pixels, u32 width,
			 u8 *codes)
{
	__m256i steps = _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)coding->steps));
	__m256i flip = _mm256_set1_epi8(coding->flip), drop = _mm256_set1_epi32(coding->drop);
	__m256i mask = _mm256_set1_epi8(0xff >> coding->drop), shuffle = shuffle_of(coding);
	__m256i join = coding->reverse ? _mm256_setr_epi32(4, 5, 6, 0, 1, 2, 0, 0) :
					 _mm256_setr_epi32(0, 1, 2, 4, 5, 6, 0, 0);
	ptrdiff_t x = coding->reverse ? (ptrdiff_t)width - 8 : 0, step = coding->reverse ? -8 : 8;
	size_t count = width / 8 * 8, next = 4 * (size_t)width, at;

	for (at = 0; at < 3 * count; at += 24, x += step, next += 32) {
		__m256i v = _mm256_adds_epu8(_mm256_loadu_si256((const void *)(pixels + x)), steps);

		srcdrv_prefetch(pixels, next);
		srcdrv_prefetch(codes, at + SRCDRV_PREFETCH_BYTES);
		v = _mm256_and_si256(_mm256_srlv_epi32(_mm256_xor_si256(v, flip), drop), mask);
		v = _mm256_permutevar8x32_epi32(_mm256_shuffle_epi8(v, shuffle), join);
		_mm_storeu_si128((void *)(codes + at), _mm256_castsi256_si128(v));
		_mm_storel_epi64((void *)(codes + at + 16), _mm256_extracti128_si256(v, 1));
	}
	return count;
}

/* Gathering voltages is slower than plain loads on processors that mitigate Downfall. */
const struct srcdrv_path simd_avx2 = { "avx2", simd_avx2_codes, NULL };

#endif /* SIMD_X86 */
