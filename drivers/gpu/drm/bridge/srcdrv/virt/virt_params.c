// SPDX-License-Identifier: GPL-2.0-only
/* Every setting as a module parameter. The kernel takes '-' and '_' in a name alike. */

#include <linux/moduleparam.h>

#include "virt/virt.h"

static char *values[SRCDRV_KEY_COUNT] = { [SRCDRV_KEY_CHIP] = "s6c0668" };

#define SETTING(key, name, param, type, change, property, value, help, param_help)	\
	module_param_named(param, values[SRCDRV_KEY_##key], charp, 0444);		\
	MODULE_PARM_DESC(param, param_help);
#include <srcdrv/settings_table.h>
#undef SETTING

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
