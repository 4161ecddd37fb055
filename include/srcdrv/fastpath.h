/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The fast paths behind srcdrv_line_codes() and srcdrv_pipeline_voltages(). Only
 * they, their tests and their benchmarks need this header.
 */
#ifndef SRCDRV_FASTPATH_H
#define SRCDRV_FASTPATH_H

#include <srcdrv/mapper.h>

/**
 * struct srcdrv_coding - how one line's pixels become codes
 * @steps: what dither adds to the bytes of four pixels, counted from the left, in
 *	each group of four from the edge where the codes begin; sums stop at 255
 * @bytes: for each of a pixel's codes in turn, its byte: 0 blue, 1 green, 2 red
 * @flip: 0xff to invert a level, else 0
 * @drop: the low bits that a level then loses
 * @dither: whether any of @steps is above 0
 * @reverse: the last pixel's codes come first
 */
struct srcdrv_coding {
	u32 steps[4];
	u8 bytes[3];
	u8 flip;
	u8 drop;
	bool dither;
	bool reverse;
};

/**
 * struct srcdrv_path - the inner loop for one kind of vector unit
 * @name: for tests and benchmarks
 * @codes: makes a line's first codes; returns for how many pixels
 *
 * @codes does as many pixels as suit it, and plain C does the rest. The buffers
 * have only their type's alignment, and nothing outside them may be touched.
 */
struct srcdrv_path {
	const char *name;
	u32 (*codes)(const struct srcdrv_coding *coding, const u32 *pixels, u32 width, u8 *codes);
};

#if SRCDRV_VECTORS
const struct srcdrv_path *srcdrv_vector_path(void);
#else
static inline const struct srcdrv_path *srcdrv_vector_path(void)
{
	return NULL;
}
#endif

/* How far ahead of its stores a loop asks for memory. */
#define SRCDRV_PREFETCH_BYTES	2048

/*
 * Lines mostly lie one after another in a frame, so the loops ask for memory
 * beyond their own buffers. That is only a hint: nothing there is accessed.
 */
static __always_inline void srcdrv_prefetch(const void *base, size_t bytes)
{
	__builtin_prefetch((const void *)((uintptr_t)base + bytes));
}

/* pixel_codes.c */
void srcdrv_coding_init(struct srcdrv_coding *coding, const struct srcdrv_config *config, u32 line,
			u32 frame, bool reverse);
void srcdrv_path_codes(const struct srcdrv_path *path, const struct srcdrv_coding *coding,
		       const u32 *pixels, u32 width, u8 *codes);

/* fastpath_scalar.c */
u32 srcdrv_scalar_codes(const struct srcdrv_coding *coding, const u32 *pixels, u32 width,
			u8 *codes);
void srcdrv_scalar_voltages(const u32 *even, const u32 *odd, const u8 *codes, u32 count, u32 *uv);

#endif /* SRCDRV_FASTPATH_H */
