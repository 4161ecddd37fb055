/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_PLATFORM_H
#define SRCDRV_PLATFORM_H

#include <linux/platform_device.h>

extern struct platform_driver srcdrv_platform_driver;

#endif /* SRCDRV_PLATFORM_H */
