// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Any bytes are either refused with a reason, or a curve that keeps its promises. */

#include <assert.h>
#include <stdlib.h>

#include "glass/curve-source.h"
#include "io/textfile.h"

int LLVMFuzzerTestOneInput(const u8 *bytes, size_t size);

static void check_curve(const struct curve *curve)
{
	struct curve_range range = curve_range(curve, 0, CURVE_MAX_VOLTS * 1e6);
	size_t i;

	assert(curve->count >= 2 && range.bright.light == 1 && range.dark.light >= 0);
	for (i = 0; i < curve->count; i++) {
		const struct curve_point *point = &curve->points[i];
		double between = curve_light(curve, point->uv + 0.25);

		assert(point->uv >= 0 && point->uv <= CURVE_MAX_VOLTS * 1e6);
		assert(!i || point->uv > point[-1].uv);
		assert(curve_light(curve, -point->uv) == point->light);
		assert(between >= 0 && between <= 1);
	}
}

int LLVMFuzzerTestOneInput(const u8 *bytes, size_t size)
{
	struct srcdrv_config config = {};
	struct curve_source source = { .config = &config };
	struct srcdrv_error error = {};
	struct curve curve;
	char *text = NULL;

	/* The size picks the settings, so that every chip and scale meets some of the inputs. */
	config.chip = &srcdrv_chips[size % SRCDRV_CHIP_COUNT];
	srcdrv_config_keep(&config, SRCDRV_KEY_CHIP);
	srcdrv_config_set_u32(&config, SRCDRV_KEY_GLASS, size / 8 % 2);
	if (srcdrv_config_resolve(&config, &error))
		abort();
	if (size % 7 == 0)
		source.given = (struct curve_scale){ size / 7 % (AXIS_CODE + 1), 255 };

	if (textfile_decode(bytes, size, &text, &error) ||
	    curve_parse(&curve, text, &source, &error)) {
		assert(error.text[0] && !strchr(error.text, '\n'));
	} else {
		check_curve(&curve);
		curve_free(&curve);
	}
	free(text);
	return 0;
}
