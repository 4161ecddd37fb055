// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The memory of a picture. */

#include <stdlib.h>

#include "picture/picture.h"

/**
 * picture_alloc() - make a black picture
 * @picture: receives it
 * @width: in pixels
 * @height: in lines
 * @error: receives the reason for a failure
 *
 * Return: 0, -EINVAL or -ENOMEM.
 */
int picture_alloc(struct picture *picture, u32 width, u32 height, struct srcdrv_error *error)
{
	if (!width || !height || width > SRCDRV_MAX_SIZE || height > SRCDRV_MAX_SIZE)
		return srcdrv_fail(error, -EINVAL, "%ux%u pixels is outside 1x1 to %ux%u",
				   width, height, SRCDRV_MAX_SIZE, SRCDRV_MAX_SIZE);
	*picture = (struct picture){ width, height, calloc((size_t)width * height, sizeof(u32)) };
	if (!picture->pixels)
		return srcdrv_fail(error, -ENOMEM, "out of memory for %ux%u pixels", width, height);
	return 0;
}

/**
 * picture_free() - release a picture's pixels
 * @picture: all zeros, or from any function here, whether or not that failed
 */
void picture_free(struct picture *picture)
{
	free(picture->pixels);
	*picture = (struct picture){};
}
