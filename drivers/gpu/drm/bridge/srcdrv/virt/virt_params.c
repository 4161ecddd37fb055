// SPDX-License-Identifier: GPL-2.0-only
/* Every setting as a module parameter. The kernel takes '-' and '_' in a name alike. */

#include <linux/moduleparam.h>

#include "virt/virt.h"

static char *values[SRCDRV_KEY_COUNT] = { [SRCDRV_KEY_CHIP] = "s6c0668" };

module_param_named(chip, values[SRCDRV_KEY_CHIP], charp, 0444);
MODULE_PARM_DESC(chip, "s6c0668 (default), ks0644, lh168m, hm10s604 or hd66350t");
module_param_named(mode, values[SRCDRV_KEY_MODE], charp, 0444);
MODULE_PARM_DESC(mode, "WxH, WxH@HZ or a modeline with commas for spaces (default 1024x768@60)");
module_param_named(outputs, values[SRCDRV_KEY_OUTPUTS], charp, 0444);
MODULE_PARM_DESC(outputs, "outputs in use on each chip");
module_param_named(chips, values[SRCDRV_KEY_CHIPS], charp, 0444);
MODULE_PARM_DESC(chips, "length of the cascade, 1 to 64 (default: the fewest)");
module_param_named(banks, values[SRCDRV_KEY_BANKS], charp, 0444);
MODULE_PARM_DESC(banks, "1, or 2 for odd and even chips on two buses (default: the fewest)");
module_param_named(offset, values[SRCDRV_KEY_OFFSET], charp, 0444);
MODULE_PARM_DESC(offset, "unconnected outputs before the first connected one (default 0)");
module_param_named(mirror, values[SRCDRV_KEY_MIRROR], charp, 0444);
MODULE_PARM_DESC(mirror, "no (default), or yes if output 1 of chip 1 is at the right edge");
module_param_named(shift, values[SRCDRV_KEY_SHIFT], charp, 0444);
MODULE_PARM_DESC(shift, "right or left (default right; left if mirrored)");
module_param_named(order, values[SRCDRV_KEY_ORDER], charp, 0444);
MODULE_PARM_DESC(order, "colour stripes from the left: rgb (default), bgr, ...");
module_param_named(inversion, values[SRCDRV_KEY_INVERSION], charp, 0444);
MODULE_PARM_DESC(inversion, "dot (default), column, 2line to 16line, 1+2line");
module_param_named(data_invert, values[SRCDRV_KEY_DATA_INVERT], charp, 0444);
MODULE_PARM_DESC(data_invert, "off (default), on or auto");
module_param_named(glass, values[SRCDRV_KEY_GLASS], charp, 0444);
MODULE_PARM_DESC(glass, "normally-white (default) or normally-black");
module_param_named(dither, values[SRCDRV_KEY_DITHER], charp, 0444);
MODULE_PARM_DESC(dither, "none (default) or frc");
module_param_named(vcc, values[SRCDRV_KEY_VCC], charp, 0444);
MODULE_PARM_DESC(vcc, "logic supply in volts");
module_param_named(avdd, values[SRCDRV_KEY_AVDD], charp, 0444);
MODULE_PARM_DESC(avdd, "analogue supply in volts");
module_param_named(vcom, values[SRCDRV_KEY_VCOM], charp, 0444);
MODULE_PARM_DESC(vcom, "common electrode in volts (default avdd / 2)");
module_param_named(gamma, values[SRCDRV_KEY_GAMMA], charp, 0444);
MODULE_PARM_DESC(gamma, "reference pins in volts, highest first, with commas; - if open");
module_param_named(start_delay, values[SRCDRV_KEY_START_DELAY], charp, 0444);
MODULE_PARM_DESC(start_delay, "clocks from the start pulse to the first data");

/* @config starts as zeros. */
int virt_read_params(struct srcdrv_config *config, struct srcdrv_error *error)
{
	unsigned int key;

	for (key = 0; key < SRCDRV_KEY_COUNT; key++)
		if (values[key] &&
		    srcdrv_config_set(config, key, srcdrv_span_of(values[key]), error))
			return -EINVAL;
	if (srcdrv_config_resolve(config, error) || srcdrv_check_config(config, error) != MODE_OK)
		return -EINVAL;
	return 0;
}
