// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* BMP, TIFF and GIF images, through gdk-pixbuf. */

#include <gdk-pixbuf/gdk-pixbuf.h>

#include "picture/sources.h"

/* The TIFF loader holds the whole file. This is twice the largest picture's pixels. */
#define MAX_FILE_BYTES	(8ULL * SRCDRV_MAX_SIZE * SRCDRV_MAX_SIZE)

/**
 * struct loading - an image on its way through a loader
 * @picture: receives the pixels
 * @name: of the format
 * @error: receives the reason for a failure
 * @result: 0 until the first failure
 * @lines: how many lines the loader has reported, which may count some twice
 */
struct loading {
	struct picture *picture;
	const char *name;
	struct srcdrv_error *error;
	int result;
	u64 lines;
};

/* A size of zero makes the loader give up before it takes any memory. */
static void on_size(GdkPixbufLoader *loader, int width, int height, struct loading *loading)
{
	picture_free(loading->picture);
	loading->result = picture_alloc(loading->picture, width, height, loading->error);
	if (loading->result)
		gdk_pixbuf_loader_set_size(loader, 0, 0);
}

static void on_lines(GdkPixbufLoader *loader G_GNUC_UNUSED, int x G_GNUC_UNUSED,
		     int y G_GNUC_UNUSED, int width G_GNUC_UNUSED, int height,
		     struct loading *loading)
{
	loading->lines += height;
}

static void fail(struct loading *loading, const char *reason)
{
	if (!loading->result)
		loading->result = srcdrv_fail(loading->error, -EINVAL,
					      "the %s image cannot be decoded (%.100s)",
					      loading->name, reason);
}

static void feed(struct loading *loading, GdkPixbufLoader *loader, FILE *file)
{
	g_autoptr(GError) cause = NULL;
	u8 bytes[16384];
	u64 total = 0;
	size_t size;

	while (!loading->result && (size = fread(bytes, 1, sizeof(bytes), file))) {
		total += size;
		if (total > MAX_FILE_BYTES)
			loading->result = srcdrv_fail(loading->error, -EINVAL,
						      "the %s image is larger than the limit of %llu MiB",
						      loading->name, MAX_FILE_BYTES >> 20);
		else if (!gdk_pixbuf_loader_write(loader, bytes, size, &cause))
			fail(loading, cause->message);
	}
	g_clear_error(&cause);
	if (!gdk_pixbuf_loader_close(loader, &cause))
		fail(loading, cause->message);
}

static void copy_pixels(struct picture *picture, const GdkPixbuf *pixbuf, bool blend)
{
	size_t channels = gdk_pixbuf_get_n_channels(pixbuf);
	size_t stride = gdk_pixbuf_get_rowstride(pixbuf);
	u32 x, y;

	for (y = 0; y < picture->height; y++) {
		const u8 *bytes = gdk_pixbuf_read_pixels(pixbuf) + y * stride;
		u32 *pixels = picture_line(picture, y);

		for (x = 0; x < picture->width; x++, bytes += channels)
			pixels[x] = blend && channels == 4 ? pixel_over_black(bytes) :
				    pixel_of(bytes[0], bytes[1], bytes[2]);
	}
}

static int decode(struct loading *loading, const char *type, bool blend, FILE *file)
{
	struct picture *picture = loading->picture;
	GdkPixbufLoader *loader;
	GError *cause = NULL;
	GdkPixbuf *pixbuf;

	loader = gdk_pixbuf_loader_new_with_type(type, &cause);
	if (!loader) {
		fail(loading, cause->message);
		g_error_free(cause);
		return loading->result;
	}
	g_signal_connect(loader, "size-prepared", G_CALLBACK(on_size), loading);
	g_signal_connect(loader, "area-updated", G_CALLBACK(on_lines), loading);
	feed(loading, loader, file);

	/* The BMP loader reports no error for a file that ends among its pixels. */
	pixbuf = gdk_pixbuf_loader_get_pixbuf(loader);
	if (!pixbuf || loading->lines < picture->height)
		fail(loading, "it is cut short");
	else if ((u32)gdk_pixbuf_get_width(pixbuf) != picture->width ||
		 (u32)gdk_pixbuf_get_height(pixbuf) != picture->height)
		fail(loading, "it has two sizes");
	if (!loading->result)
		copy_pixels(picture, pixbuf, blend);
	g_object_unref(loader);
	return loading->result;
}

/**
 * picture_from_bmp() - decode a BMP image, stored from the top or from the bottom
 * @picture: receives it
 * @file: at the image's first byte
 * @error: receives the reason for a failure
 *
 * Return: 0, -EINVAL or -ENOMEM.
 */
int picture_from_bmp(struct picture *picture, FILE *file, struct srcdrv_error *error)
{
	struct loading loading = { .picture = picture, .name = "BMP", .error = error };

	return decode(&loading, "bmp", true, file);
}

/**
 * picture_from_tiff() - decode the first page of a TIFF image
 * @picture: receives it
 * @file: at the image's first byte
 * @error: receives the reason for a failure
 *
 * Return: 0, -EINVAL or -ENOMEM.
 */
int picture_from_tiff(struct picture *picture, FILE *file, struct srcdrv_error *error)
{
	struct loading loading = { .picture = picture, .name = "TIFF", .error = error };

	/* libtiff has multiplied the colours by their alpha already. */
	return decode(&loading, "tiff", false, file);
}

/**
 * picture_from_gif() - decode the first frame of a GIF image
 * @picture: receives it
 * @file: at the image's first byte
 * @error: receives the reason for a failure
 *
 * Return: 0, -EINVAL or -ENOMEM.
 */
int picture_from_gif(struct picture *picture, FILE *file, struct srcdrv_error *error)
{
	struct loading loading = { .picture = picture, .name = "GIF", .error = error };

	return decode(&loading, "gif", true, file);
}
