// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Pixels to codes with NEON, on 64-bit and 32-bit ARM. */

#include "simd/simd.h"

#ifdef SIMD_NEON

#ifndef __ARM_NEON
#pragma GCC target("fpu=neon")
#endif
#include <arm_neon.h>

/* The byte of @coding's choice from each of sixteen pixels. */
static uint8x16_t pick(uint8x16x4_t planes, u8 byte)
{
	return vbslq_u8(vdupq_n_u8(byte == 0 ? 0xff : 0), planes.val[0],
			vbslq_u8(vdupq_n_u8(byte == 1 ? 0xff : 0), planes.val[1], planes.val[2]));
}

static inline uint8x16_t stripe_codes(const struct srcdrv_coding *coding, uint8x16_t levels,
				      uint8x16_t steps)
{
	uint8x16_t v = veorq_u8(vqaddq_u8(levels, steps), vdupq_n_u8(coding->flip));

	v = vshlq_u8(v, vdupq_n_s8(-coding->drop));
	if (!coding->reverse)
		return v;
	v = vrev64q_u8(v);
	return vextq_u8(v, v, 8);
}

static u32 neon_codes(const struct srcdrv_coding *line, const u32 *pixels, u32 width, u8 *codes)
{
	/* A copy, which the stores cannot alias, so that it stays in registers. */
	const struct srcdrv_coding coding = *line;
	u32 four = 0, x;
	uint8x16_t steps;

	for (x = 0; x < 4; x++)
		four |= (coding.steps[x] & 0xff) << 8 * x;
	steps = vreinterpretq_u8_u32(vdupq_n_u32(four));
	for (x = 0; x + 16 <= width; x += 16) {
		const u32 *from = pixels + (coding.reverse ? width - 16 - x : x);
		uint8x16x4_t planes = vld4q_u8((const u8 *)from);
		uint8x16x3_t stripes = { {
			stripe_codes(&coding, pick(planes, coding.bytes[0]), steps),
			stripe_codes(&coding, pick(planes, coding.bytes[1]), steps),
			stripe_codes(&coding, pick(planes, coding.bytes[2]), steps),
		} };

		vst3q_u8(codes + 3 * x, stripes);
	}
	return x;
}

const struct srcdrv_path simd_neon = { "neon", neon_codes };

#endif /* SIMD_NEON */
