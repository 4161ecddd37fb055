// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Pixels to codes with AVX2, eight pixels to a register. */

#include "simd/simd.h"

#ifdef SIMD_X86

#include <immintrin.h>

#define AVX2	__attribute__((target("avx2")))

/* Each amount of work has a loop of its own, and includes the steps listed before it. */
enum work {
	WORK_SHUFFLE,	/* 8 bits on normally-white glass */
	WORK_DROP,	/* the low bits go */
	WORK_ALL,	/* dither is added, and the levels are inverted */
};

/* A &struct srcdrv_coding in registers. */
struct constants {
	__m256i steps, flip, drop, mask, shuffle, join[4];
};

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

/* Return: the levels of eight pixels in 24 bytes, from word @first on and wrapping round. */
static AVX2 __always_inline __m256i pack(const struct constants *with, const u32 *pixels,
					 unsigned int first, enum work work)
{
	__m256i v = _mm256_loadu_si256((const void *)pixels);

	if (work == WORK_ALL)
		v = _mm256_xor_si256(_mm256_adds_epu8(v, with->steps), with->flip);
	return _mm256_permutevar8x32_epi32(_mm256_shuffle_epi8(v, with->shuffle),
					   with->join[first / 2]);
}

static AVX2 __always_inline __m256i drop_bits(const struct constants *with, __m256i levels,
					      enum work work)
{
	if (work == WORK_SHUFFLE)
		return levels;
	return _mm256_and_si256(_mm256_srlv_epi32(levels, with->drop), with->mask);
}

/*
 * 32 pixels make three whole registers of codes. By 32-bit word:
 *
 *	aaaaaabb bbbbcccc ccdddddd
 *
 * This loop does not prefetch: that slows it on a cached frame, and gains little on any other.
 */
static AVX2 __always_inline void convert(const struct constants *with, const u32 *pixels, u32 width,
					 u8 *codes, bool reverse, enum work work)
{
	ptrdiff_t x = reverse ? (ptrdiff_t)width - 8 : 0, step = reverse ? -8 : 8;
	size_t groups = width / 8;

	for (; groups >= 4; groups -= 4, codes += 96, x += 4 * step) {
		__m256i a = pack(with, pixels + x, 0, work);
		__m256i b = pack(with, pixels + x + step, 6, work);
		__m256i c = pack(with, pixels + x + 2 * step, 4, work);
		__m256i d = pack(with, pixels + x + 3 * step, 2, work);
		__m256i *to = (void *)codes;

		_mm256_storeu_si256(to, drop_bits(with, _mm256_blend_epi32(a, b, 0xc0), work));
		_mm256_storeu_si256(to + 1, drop_bits(with, _mm256_blend_epi32(b, c, 0xf0), work));
		_mm256_storeu_si256(to + 2, drop_bits(with, _mm256_blend_epi32(c, d, 0xfc), work));
	}
	for (; groups; groups--, codes += 24, x += step) {
		__m256i v = drop_bits(with, pack(with, pixels + x, 0, work), work);

		_mm_storeu_si128((void *)codes, _mm256_castsi256_si128(v));
		_mm_storel_epi64((void *)(codes + 16), _mm256_extracti128_si256(v, 1));
	}
}

static AVX2 __always_inline void convert_either_way(const struct constants *with,
						    const u32 *pixels, u32 width, u8 *codes,
						    bool reverse, enum work work)
{
	if (reverse)
		convert(with, pixels, width, codes, true, work);
	else
		convert(with, pixels, width, codes, false, work);
}

static AVX2 u32 avx2_codes(const struct srcdrv_coding *coding, const u32 *pixels, u32 width,
			   u8 *codes)
{
	__m256i swap_halves = _mm256_set1_epi32(coding->reverse ? 4 : 0);
	const struct constants with = {
		.steps = _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)coding->steps)),
		.flip = _mm256_set1_epi8(coding->flip),
		.drop = _mm256_set1_epi32(coding->drop),
		.mask = _mm256_set1_epi8(0xff >> coding->drop),
		.shuffle = shuffle_of(coding),
		.join = {
			_mm256_xor_si256(_mm256_setr_epi32(0, 1, 2, 4, 5, 6, 0, 0), swap_halves),
			_mm256_xor_si256(_mm256_setr_epi32(0, 0, 0, 1, 2, 4, 5, 6), swap_halves),
			_mm256_xor_si256(_mm256_setr_epi32(5, 6, 0, 0, 0, 1, 2, 4), swap_halves),
			_mm256_xor_si256(_mm256_setr_epi32(2, 4, 5, 6, 0, 0, 0, 1), swap_halves),
		},
	};

	if (coding->dither || coding->flip)
		convert_either_way(&with, pixels, width, codes, coding->reverse, WORK_ALL);
	else if (coding->drop)
		convert_either_way(&with, pixels, width, codes, coding->reverse, WORK_DROP);
	else
		convert_either_way(&with, pixels, width, codes, coding->reverse, WORK_SHUFFLE);
	return width / 8 * 8;
}

const struct srcdrv_path simd_avx2 = { "avx2", avx2_codes };

#endif /* SIMD_X86 */
