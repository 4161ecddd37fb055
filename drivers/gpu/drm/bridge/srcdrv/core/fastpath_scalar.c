// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The scalar fast path: two pixels at a time in a general register. The kernel uses this. */

#include <srcdrv/fastpath.h>

#define BOTH(half)	((half) * 0x100000001ULL)

/* The first pixel in the low half. Compilers do not always join two loads by themselves. */
static __always_inline u64 load_pair(const u32 *pixels)
{
	static const union {
		u64 word;
		u32 halves[2];
	} order = { .halves = { 1, 0 } };
	u64 word;

	memcpy(&word, pixels, sizeof(word));
	return order.word == 1 ? word : word << 32 | word >> 32;
}

/* Writes three codes, and a fourth byte that the next pixel's codes will cover. */
static __always_inline void store_pixel(u8 *codes, u32 word)
{
	__le32 bytes = cpu_to_le32(word);

	memcpy(codes, &bytes, sizeof(bytes));
}

/*
 * Any order of three bytes is a rotation, after a reversal or not. Reversing the
 * whole word is one instruction, and also exchanges the two pixels.
 */
static __always_inline void pair_codes(const u32 *pixels, u8 *codes, u32 drop, u64 flip, u64 mask,
				       bool reverse, bool swap, u32 rotation)
{
	u64 low = mask & BOTH(0xffffff >> 8 * rotation), word = load_pair(pixels);

	if (swap)
		word = swab64(word);
	word >>= drop;
	if (rotation == 0)
		word &= mask;
	else
		word = (word >> 8 * rotation & low) |
		       (word << (24 - 8 * rotation) & (mask ^ low));
	word ^= flip;
	store_pixel(codes, reverse == swap ? word : word >> 32);
	store_pixel(codes + 3, reverse == swap ? word >> 32 : word);
}

/* In reverse, @pixels is the end of the line. */
static __always_inline void pack(const struct srcdrv_coding *coding, const u32 *pixels, u32 count,
				 u8 *codes, bool reverse, bool swap, u32 rotation)
{
	u64 mask = BOTH(0x010101) * (0xff >> coding->drop), flip = coding->flip ? mask : 0;
	u32 drop = coding->drop + (swap ? 8 : 0);
	const u8 *end = codes + 3 * count;
	const u32 *next = reverse ? pixels : pixels + count;

	for (; codes < end; codes += 12, next += 4) {
		const u32 *four = reverse ? pixels - 4 : pixels;

		srcdrv_prefetch(next, 0);
		srcdrv_prefetch(codes, SRCDRV_PREFETCH_BYTES);
		pair_codes(four + (reverse ? 2 : 0), codes, drop, flip, mask, reverse, swap,
			   rotation);
		pair_codes(four + (reverse ? 0 : 2), codes + 6, drop, flip, mask, reverse, swap,
			   rotation);
		pixels = reverse ? four : four + 4;
	}
}

/* Each arrangement gets a loop of its own, in which the shifts are constants. */
static __always_inline void pack_rotated(const struct srcdrv_coding *coding, const u32 *pixels,
					 u32 count, u8 *codes, bool reverse, bool swap)
{
	u32 rotation = swap ? 2 - coding->bytes[0] : coding->bytes[0];

	if (rotation == 0)
		pack(coding, pixels, count, codes, reverse, swap, 0);
	else if (rotation == 1)
		pack(coding, pixels, count, codes, reverse, swap, 1);
	else
		pack(coding, pixels, count, codes, reverse, swap, 2);
}

/**
 * srcdrv_scalar_codes() - the scalar counterpart of a &struct srcdrv_path's codes()
 * @coding: from srcdrv_coding_init()
 * @pixels: XRGB8888, from the left
 * @width: how many; at least 1
 * @codes: the whole line's
 *
 * Return: for how many pixels it has made the codes; none with dither.
 */
u32 srcdrv_scalar_codes(const struct srcdrv_coding *coding, const u32 *pixels, u32 width,
			u8 *codes)
{
	bool swap = coding->bytes[1] != (coding->bytes[0] + 1) % 3;
	u32 count = (width - 1) / 4 * 4;

	if (coding->dither)
		return 0;
	if (coding->reverse) {
		pixels += width;
		if (swap)
			pack_rotated(coding, pixels, count, codes, true, true);
		else
			pack_rotated(coding, pixels, count, codes, true, false);
	} else if (swap) {
		pack_rotated(coding, pixels, count, codes, false, true);
	} else {
		pack_rotated(coding, pixels, count, codes, false, false);
	}
	return count;
}

/* Loads are what limits the speed, so one of them fetches all four codes. */
static __always_inline void look_up_four(const u32 *even, const u32 *odd, const u8 *codes, u32 *uv)
{
	__le32 bytes;
	u32 four;

	memcpy(&bytes, codes, sizeof(bytes));
	four = le32_to_cpu(bytes);
	uv[0] = even[four & 0xff];
	uv[1] = odd[four >> 8 & 0xff];
	uv[2] = even[four >> 16 & 0xff];
	uv[3] = odd[four >> 24];
}

/**
 * srcdrv_scalar_voltages() - look codes up in two tables alternately
 * @even: the table for the first code, the third and so on
 * @odd: the table for the others
 * @codes: the codes
 * @count: how many
 * @uv: receives the entries
 */
void srcdrv_scalar_voltages(const u32 *even, const u32 *odd, const u8 *codes, u32 count, u32 *uv)
{
	u32 i;

	/* Each pass fills one cache line with results. */
	for (; count >= 16; count -= 16, codes += 16, uv += 16) {
		srcdrv_prefetch(uv, SRCDRV_PREFETCH_BYTES);
		look_up_four(even, odd, codes, uv);
		look_up_four(even, odd, codes + 4, uv + 4);
		look_up_four(even, odd, codes + 8, uv + 8);
		look_up_four(even, odd, codes + 12, uv + 12);
	}
	for (i = 0; i < count; i++)
		uv[i] = (i % 2 ? odd : even)[codes[i]];
}
