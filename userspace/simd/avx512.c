// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The AVX-512 path. It pays for voltages; codes are bound by memory already with AVX2. */

#include "simd/simd.h"

#ifdef SIMD_X86

#include <immintrin.h>

#define AVX512	__attribute__((target("avx512f")))

/* One instruction looks sixteen codes up among 32 entries; the higher bits choose among those. */
static AVX512 __always_inline __m512i look_up(const u32 *table, __m512i codes, u32 bits)
{
	__m512i found[SRCDRV_MAX_CODES / 32];
	u32 count = BIT(bits) / 32, bit, i;

#pragma GCC unroll 8
	for (i = 0; i < count; i++)
		found[i] = _mm512_permutex2var_epi32(_mm512_loadu_si512(table + 32 * i), codes,
						     _mm512_loadu_si512(table + 32 * i + 16));
#pragma GCC unroll 3
	for (bit = 5; bit < bits; bit++) {
		__mmask16 set = _mm512_test_epi32_mask(codes, _mm512_set1_epi32(BIT(bit)));

		count /= 2;
#pragma GCC unroll 4
		for (i = 0; i < count; i++)
			found[i] = _mm512_mask_blend_epi32(set, found[2 * i], found[2 * i + 1]);
	}
	return found[0];
}

static AVX512 __always_inline u32 look_up_line(const u32 *even, const u32 *odd, u32 bits,
					       const u8 *codes, size_t count, u32 *uv)
{
	__m512i low = _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
	__m512i high = _mm512_add_epi32(low, _mm512_set1_epi32(8));
	/* Aligned, so that no load straddles two cache lines. */
	u32 tables[2][SRCDRV_MAX_CODES] __attribute__((aligned(64)));
	size_t i;

	memcpy(tables[0], even, sizeof(*even) << bits);
	memcpy(tables[1], odd, sizeof(*odd) << bits);
	for (i = 0; i + 32 <= count; i += 32) {
		__m256i bytes = _mm256_loadu_si256((const void *)(codes + i));
		__m512i pairs = _mm512_cvtepu16_epi32(bytes);
		__m512i evens = look_up(tables[0], pairs, bits);
		__m512i odds = look_up(tables[1], _mm512_srli_epi32(pairs, 8), bits);

		srcdrv_prefetch(uv + i, SRCDRV_PREFETCH_BYTES);
		srcdrv_prefetch(uv + i, SRCDRV_PREFETCH_BYTES + 64);
		_mm512_storeu_si512(uv + i, _mm512_permutex2var_epi32(evens, low, odds));
		_mm512_storeu_si512(uv + i + 16, _mm512_permutex2var_epi32(evens, high, odds));
	}
	return i;
}

static AVX512 u32 avx512_voltages(const u32 *even, const u32 *odd, u32 bits, const u8 *codes,
				  u32 count, u32 *uv)
{
	return bits > 6 ? look_up_line(even, odd, 8, codes, count, uv) :
			  look_up_line(even, odd, 6, codes, count, uv);
}

const struct srcdrv_path simd_avx512 = { "avx512", simd_avx2_codes, avx512_voltages };

#endif /* SIMD_X86 */
