// SPDX-License-Identifier: GPL-2.0-only
/* Every setting as a module parameter. The kernel takes '-' and '_' in a name alike. */

#include <linux/device.h>
#include <linux/moduleparam.h>

#include "srcdrv_firmware.h"
#include "virt/virt.h"

static char *values[SRCDRV_KEY_COUNT] = { [SRCDRV_KEY_CHIP] = "s6c0668" };

#define SETTING(key, name, param, type, change, property, value, help, param_help)	\
	module_param_named(param, values[SRCDRV_KEY_##key], charp, 0444);		\
	MODULE_PARM_DESC(param, param_help);
#include <srcdrv/settings_table.h>
#undef SETTING

/* The files are read once, and stay for as long as the module does. */
static struct srcdrv_firmware firmware;

static int load_values(struct srcdrv_config *config, struct srcdrv_error *error)
{
	/* Asking for firmware takes a device, and ours is not made until its settings are known. */
	struct device *dev = root_device_register(KBUILD_MODNAME);
	unsigned int key;
	int ret = 0;

	if (IS_ERR(dev)) {
		snprintf(error->text, sizeof(error->text), "no device to load firmware with");
		return PTR_ERR(dev);
	}
	srcdrv_firmware_init(&firmware, dev);
	for (key = 0; key < SRCDRV_KEY_COUNT && !ret; key++)
		if (values[key])
			ret = srcdrv_config_load(config, key, srcdrv_span_of(values[key]),
						 &firmware.loader, error);
	root_device_unregister(dev);
	return ret;
}

/* @config starts as zeros. */
int virt_read_params(struct srcdrv_config *config, struct srcdrv_error *error)
{
	int ret = load_values(config, error);

	if (ret)
		return ret;
	if (srcdrv_config_resolve(config, error) || srcdrv_check_config(config, error) != MODE_OK)
		return -EINVAL;
	return 0;
}
