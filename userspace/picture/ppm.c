// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Netpbm images: PPM, PGM and PBM, plain and raw. (libnetpbm exits on a bad file.) */

#include "picture/sources.h"

#define MAX_MAXVAL	65535

/**
 * struct reader - a file's kind, and the place in it
 * @file: the stream
 * @raw: samples are bytes, not decimal numbers
 * @channels: 3 for PPM, else 1
 * @bitmap: PBM, where a sample is one bit and 1 is black
 * @maxval: the sample for full light
 * @byte: the byte of a raw bitmap that is being taken apart
 * @blank: what ended the last number
 */
struct reader {
	FILE *file;
	bool raw;
	u32 channels;
	bool bitmap;
	u32 maxval;
	int byte;
	int blank;
};

/* A comment reads as the line end that closes it. */
static int next_char(FILE *file)
{
	int c = getc_unlocked(file);

	if (c == '#')
		while (c != '\n' && c != '\r' && c != EOF)
			c = getc_unlocked(file);
	return c;
}

static int next_visible(FILE *file)
{
	int c;

	do {
		c = next_char(file);
	} while (isspace(c));
	return c;
}

/* Takes the one blank after the number too, which is where raw samples begin. */
static bool read_number(struct reader *reader, u32 *number)
{
	FILE *file = reader->file;
	int c = next_visible(file);
	u64 sum = 0;

	if (!isdigit(c))
		return false;
	for (; isdigit(c) && sum <= U32_MAX; c = next_char(file))
		sum = sum * 10 + (c - '0');
	*number = sum;
	reader->blank = c;
	return sum <= U32_MAX && (c == EOF || isspace(c));
}

static bool read_bit(struct reader *reader, u32 x, u32 *sample)
{
	if (!reader->raw) {
		int c = next_visible(reader->file);

		*sample = c == '0';
		return c == '0' || c == '1';
	}
	if (x % 8 == 0)
		reader->byte = getc_unlocked(reader->file);
	*sample = !(reader->byte & 0x80 >> x % 8);
	return reader->byte != EOF;
}

static bool read_sample(struct reader *reader, u32 x, u32 *sample)
{
	int high = 0, low;

	if (reader->bitmap)
		return read_bit(reader, x, sample);
	if (!reader->raw)
		return read_number(reader, sample);
	if (reader->maxval > 0xff)
		high = getc_unlocked(reader->file);
	low = getc_unlocked(reader->file);
	*sample = (u32)high << 8 | low;
	return low != EOF;
}

/* Whole bits are repeated or cut, as a display controller does; other ranges are scaled. */
static u32 to_8_bits(u32 sample, u32 maxval)
{
	u32 width, bits;

	if (maxval == 0xff)
		return sample;
	if (maxval & (maxval + 1))
		return (sample * 0xff + maxval / 2) / maxval;
	width = hweight32(maxval);
	for (bits = width; bits < 8; bits += width)
		sample |= sample << width;
	return sample >> (bits - 8);
}

static int read_line(struct reader *reader, struct picture *picture, u32 line,
		     struct srcdrv_error *error)
{
	u32 *pixels = picture_line(picture, line), x, channel, sample;

	for (x = 0; x < picture->width; x++) {
		for (channel = 0; channel < reader->channels; channel++) {
			if (!read_sample(reader, x, &sample))
				return srcdrv_fail(error, -EINVAL, "%s at pixel %u of line %u",
						   feof(reader->file) ? "the image is cut short" :
						   "a sample is not a number", x, line);
			if (sample > reader->maxval)
				return srcdrv_fail(error, -EINVAL,
						   "the sample %u at pixel %u of line %u is above the image's maxval of %u",
						   sample, x, line, reader->maxval);
			pixels[x] = pixels[x] << 8 | to_8_bits(sample, reader->maxval);
		}
		if (reader->channels == 1)
			pixels[x] *= pixel_of(1, 1, 1);
	}
	return 0;
}

/**
 * picture_from_ppm() - decode the first image of a Netpbm file
 * @picture: receives it
 * @file: at the image's first byte
 * @error: receives the reason for a failure
 *
 * Return: 0, -EINVAL or -ENOMEM.
 */
int picture_from_ppm(struct picture *picture, FILE *file, struct srcdrv_error *error)
{
	int kind = getc(file) == 'P' ? getc(file) - '0' : 0, ret;
	struct reader reader = {
		.file = file, .raw = kind > 3, .channels = kind % 3 ? 1 : 3,
		.bitmap = kind % 3 == 1, .maxval = 1,
	};
	u32 width, height, line;
	bool crlf;

	if (kind < 1 || kind > 6 || !read_number(&reader, &width) ||
	    !read_number(&reader, &height) ||
	    (!reader.bitmap && !read_number(&reader, &reader.maxval)))
		return srcdrv_fail(error, -EINVAL,
				   "the PPM header is not P1 to P6, width, height and maxval");
	if (!reader.maxval || reader.maxval > MAX_MAXVAL)
		return srcdrv_fail(error, -EINVAL, "a maxval of %u is outside 1 to %u",
				   reader.maxval, MAX_MAXVAL);
	crlf = reader.raw && reader.blank == '\r' && ungetc(getc(file), file) == '\n';
	ret = picture_alloc(picture, width, height, error);
	for (line = 0; !ret && line < height; line++)
		ret = read_line(&reader, picture, line, error);
	/* Bytes left over show that the header's line feed was wrongly read as a sample. */
	if (!ret && crlf && getc(file) != EOF)
		return srcdrv_fail(error, -EINVAL,
				   "the raw PPM's header ends in CR LF, which shifts its samples; write the file in binary mode");
	return ret;
}
