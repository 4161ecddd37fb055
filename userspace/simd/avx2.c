// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Pixels to codes with AVX2, eight pixels to a register. */

#include "simd/simd.h"

#ifdef SIMD_X86

#include <immintrin.h>

#define AVX2	__attribute__((target("avx2")))

/* Each level has a loop of its own, which does the steps of the levels before it too. */
enum work {
	WORK_SHUFFLE,	/* 8 bits on normally-white glass */
	WORK_DROP,	/* the low bits go */
	WORK_ALL,	/* dither is added, and the levels are inverted */
};

/* A &struct srcdrv_coding in registers. */
struct constants {
	__m256i steps, flip, drop, mask, shuffle, join;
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

/* Return: the codes of eight pixels in the first 24 bytes. */
static AVX2 __always_inline __m256i eight_pixels(const struct constants *with, const u32 *pixels,
						 enum work work)
{
	__m256i v = _mm256_loadu_si256((const void *)pixels);

	if (work == WORK_ALL)
		v = _mm256_xor_si256(_mm256_adds_epu8(v, with->steps), with->flip);
	if (work != WORK_SHUFFLE)
		v = _mm256_and_si256(_mm256_srlv_epi32(v, with->drop), with->mask);
	return _mm256_permutevar8x32_epi32(_mm256_shuffle_epi8(v, with->shuffle), with->join);
}

/*
 * A whole register is stored at a time, and the next store covers its eight
 * spare bytes. The last groups are stored in two parts, to stay within the line.
 */
static AVX2 __always_inline void convert(const struct constants *with, const u32 *pixels, u32 width,
					 u8 *codes, bool reverse, enum work work)
{
	ptrdiff_t x = reverse ? (ptrdiff_t)width - 8 : 0, step = reverse ? -8 : 8;
	size_t groups = width / 8, next_line = 4 * (size_t)width;

	for (; groups > 2; groups -= 2, codes += 48, x += 2 * step, next_line += 64) {
		srcdrv_prefetch(pixels, next_line);
		srcdrv_prefetch(codes, SRCDRV_PREFETCH_BYTES);
		_mm256_storeu_si256((void *)codes, eight_pixels(with, pixels + x, work));
		_mm256_storeu_si256((void *)(codes + 24),
				    eight_pixels(with, pixels + x + step, work));
	}
	for (; groups; groups--, codes += 24, x += step) {
		__m256i v = eight_pixels(with, pixels + x, work);

		_mm_storeu_si128((void *)codes, _mm256_castsi256_si128(v));
		_mm_storel_epi64((void *)(codes + 16), _mm256_extracti128_si256(v, 1));
	}
}

static AVX2 u32 avx2_codes(const struct srcdrv_coding *coding, const u32 *pixels, u32 width,
			   u8 *codes)
{
	const struct constants with = {
		.steps = _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)coding->steps)),
		.flip = _mm256_set1_epi8(coding->flip),
		.drop = _mm256_set1_epi32(coding->drop),
		.mask = _mm256_set1_epi8(0xff >> coding->drop),
		.shuffle = shuffle_of(coding),
		.join = coding->reverse ? _mm256_setr_epi32(4, 5, 6, 0, 1, 2, 0, 0) :
					  _mm256_setr_epi32(0, 1, 2, 4, 5, 6, 0, 0),
	};

	if (coding->dither || coding->flip)
		convert(&with, pixels, width, codes, coding->reverse, WORK_ALL);
	else if (coding->drop)
		convert(&with, pixels, width, codes, coding->reverse, WORK_DROP);
	else
		convert(&with, pixels, width, codes, coding->reverse, WORK_SHUFFLE);
	return width / 8 * 8;
}

const struct srcdrv_path simd_avx2 = { "avx2", avx2_codes };

#endif /* SIMD_X86 */
