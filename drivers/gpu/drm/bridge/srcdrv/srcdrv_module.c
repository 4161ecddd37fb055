// SPDX-License-Identifier: GPL-2.0-only
/* The srcdrv module. */

#include <linux/module.h>

#include "compat/bridge.h"
#include "inspect/debugfs.h"
#include "srcdrv_platform.h"

/* What the virtual device needs of the core, which itself knows nothing of modules. */
EXPORT_SYMBOL_GPL(srcdrv_config_load);
EXPORT_SYMBOL_GPL(srcdrv_config_resolve);
EXPORT_SYMBOL_GPL(srcdrv_dmt_find);
EXPORT_SYMBOL_GPL(srcdrv_key_choices);
EXPORT_SYMBOL_GPL(srcdrv_mode_equal);
EXPORT_SYMBOL_GPL(srcdrv_span_of);

static int __init srcdrv_init(void)
{
	int ret = 0;

	srcdrv_debugfs_init();
	if (IS_ENABLED(CONFIG_OF))
		ret = platform_driver_register(&srcdrv_platform_driver);
	if (ret)
		srcdrv_debugfs_exit();
	return ret;
}
module_init(srcdrv_init);

static void __exit srcdrv_exit(void)
{
	if (IS_ENABLED(CONFIG_OF))
		platform_driver_unregister(&srcdrv_platform_driver);
	srcdrv_debugfs_exit();
	compat_bridges_exit();
}
module_exit(srcdrv_exit);

MODULE_DESCRIPTION("DRM bridge for cascades of TFT-LCD source drivers");
MODULE_LICENSE("GPL");
