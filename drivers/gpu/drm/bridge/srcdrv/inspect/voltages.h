/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_INSPECT_VOLTAGES_H
#define SRCDRV_INSPECT_VOLTAGES_H

#include <linux/fs.h>

extern const struct file_operations srcdrv_voltages_fops;

#endif /* SRCDRV_INSPECT_VOLTAGES_H */
