// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* PNG images, through libpng. The simplified API is avoided because it applies gamma. */

#include <png.h>

#include "picture/sources.h"

static void on_error(png_structp png, png_const_charp text)
{
	srcdrv_fail(png_get_error_ptr(png), -EINVAL, "the PNG image is damaged or cut short (%s)",
		    text);
	png_longjmp(png, 1);
}

/* Warnings are about metadata, of which none is used. */
static void on_warning(png_structp png, png_const_charp text)
{
	(void)png;
	(void)text;
}

static int decode(struct picture *picture, png_structp png, png_infop info,
		  struct srcdrv_error *error)
{
	u32 passes, line, *pixel;
	int ret;

	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	/* Skips all but the pixels and their transparency, unpacking nothing else. */
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_read_info(png, info);
	ret = picture_alloc(picture, png_get_image_width(png, info),
			    png_get_image_height(png, info), error);
	if (ret)
		return ret;

	png_set_expand(png);
	png_set_strip_16(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, 0xff, PNG_FILLER_AFTER);
	passes = png_set_interlace_handling(png);
	png_read_update_info(png, info);
	while (passes--)
		for (line = 0; line < picture->height; line++)
			png_read_row(png, (u8 *)picture_line(picture, line), NULL);

	for (pixel = picture->pixels; pixel < picture_line(picture, picture->height); pixel++)
		*pixel = pixel_over_black((u8 *)pixel);
	return 0;
}

static int try_decode(struct picture *picture, png_structp png, png_infop info,
		      struct srcdrv_error *error)
{
	if (setjmp(png_jmpbuf(png)))
		return -EINVAL;
	return decode(picture, png, info, error);
}

/**
 * picture_from_png() - decode a PNG image of any colour type and depth
 * @picture: receives it
 * @file: at the image's first byte
 * @error: receives the reason for a failure
 *
 * Return: 0, -EINVAL or -ENOMEM.
 */
int picture_from_png(struct picture *picture, FILE *file, struct srcdrv_error *error)
{
	png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, error, on_error,
						 on_warning);
	png_infop info = png_create_info_struct(png);
	int ret;

	png_init_io(png, file);
	ret = info ? try_decode(picture, png, info, error) :
		     srcdrv_fail(error, -ENOMEM, "out of memory");
	png_destroy_read_struct(&png, &info, NULL);
	return ret;
}
