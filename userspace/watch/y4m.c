// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A YUV4MPEG2 stream. Colour is kept for every pixel, since a fault may show in one stripe. */

#include <stdlib.h>

#include "watch/y4m.h"

#define BLACK		16
#define NO_COLOUR	128
/* The loop takes pixels in groups, for the compiler to use vectors. */
#define GROUP		16

/* BT.601's shares of red and blue in the luma, and its ranges over those of a byte. */
#define RED		0.299f
#define BLUE		0.114f
#define LUMA_RANGE	(219.0f / 255)
#define CHROMA_RANGE	(112.0f / 255)

static size_t plane_bytes(const struct y4m *stream)
{
	return (size_t)stream->width * stream->height;
}

/* Return: a stream that needs free(), or NULL if out of memory. */
struct y4m *y4m_new(u32 width, u32 height)
{
	struct y4m *stream = malloc(sizeof(*stream) + 3 * (size_t)width * height);

	if (stream) {
		*stream = (struct y4m){ width, height };
		y4m_set_black(stream);
	}
	return stream;
}

static inline void convert(const u32 *restrict pixels, size_t count, u8 *restrict y,
			   u8 *restrict cb, u8 *restrict cr)
{
	size_t x;

	for (x = 0; x < count; x++) {
		s32 pixel = pixels[x];
		float red = pixel >> 16 & 0xff, green = pixel >> 8 & 0xff, blue = pixel & 0xff;
		float luma = RED * red + (1 - RED - BLUE) * green + BLUE * blue;

		y[x] = (s32)(BLACK + 0.5f + LUMA_RANGE * luma);
		cb[x] = (s32)(NO_COLOUR + 0.5f + CHROMA_RANGE / (1 - BLUE) * (blue - luma));
		cr[x] = (s32)(NO_COLOUR + 0.5f + CHROMA_RANGE / (1 - RED) * (red - luma));
	}
}

/* Puts a line of XRGB8888 pixels into the frame. */
void y4m_set_line(struct y4m *stream, u32 line, const u32 *pixels)
{
	u8 *y = stream->planes + (size_t)line * stream->width;
	u8 *cb = y + plane_bytes(stream), *cr = cb + plane_bytes(stream);
	size_t width = stream->width, x;

	for (x = 0; x + GROUP <= width; x += GROUP)
		convert(pixels + x, GROUP, y + x, cb + x, cr + x);
	convert(pixels + x, width - x, y + x, cb + x, cr + x);
}

void y4m_set_black(struct y4m *stream)
{
	memset(stream->planes, BLACK, plane_bytes(stream));
	memset(stream->planes + plane_bytes(stream), NO_COLOUR, 2 * plane_bytes(stream));
}

void y4m_write_header(const struct y4m *stream, u32 millihertz, FILE *file)
{
	fprintf(file, "YUV4MPEG2 W%u H%u F%u:1000 Ip A1:1 C444\n", stream->width, stream->height,
		millihertz);
}

/* The caller learns of a failure from fflush(). */
void y4m_write_frame(const struct y4m *stream, FILE *file)
{
	fputs("FRAME\n", file);
	fwrite(stream->planes, plane_bytes(stream), 3, file);
}
