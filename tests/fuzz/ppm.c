// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Netpbm images. What is accepted must hold only 24-bit pixels, no more than its bits allow. */

#undef NDEBUG
#include <assert.h>

#include "picture/sources.h"

int LLVMFuzzerTestOneInput(const u8 *bytes, size_t size);

int LLVMFuzzerTestOneInput(const u8 *bytes, size_t size)
{
	FILE *file = fmemopen((void *)bytes, size, "r");
	struct picture picture = {};
	struct srcdrv_error error;
	size_t i;

	if (!file)
		return 0;
	if (!picture_from_ppm(&picture, file, &error)) {
		assert((size_t)picture.width * picture.height <= 8 * size);
		for (i = 0; i < (size_t)picture.width * picture.height; i++)
			assert(picture.pixels[i] <= 0xffffff);
	}
	picture_free(&picture);
	fclose(file);
	return 0;
}
