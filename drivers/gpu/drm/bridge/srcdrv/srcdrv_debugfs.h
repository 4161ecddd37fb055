/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_DEBUGFS_H
#define SRCDRV_DEBUGFS_H

#include <linux/fs.h>

#include "srcdrv_snapshot.h"

/* srcdrv_debugfs.c */
void srcdrv_debugfs_init(void);
void srcdrv_debugfs_exit(void);
int srcdrv_debugfs_add(struct srcdrv_bridge *bridge);

/* Errors that fail an open. Any other says that there is no picture, and fails the reads. */
static inline bool srcdrv_error_is_passing(int error)
{
	return error == -ENOMEM || error == -EINTR || error == -ERESTARTSYS;
}

/* srcdrv_status.c */
void srcdrv_report_status(struct srcdrv_bridge *bridge, const struct srcdrv_view *view,
			  int picture_error, const struct srcdrv_out *out);

/* srcdrv_voltages.c */
extern const struct file_operations srcdrv_voltages_fops;

#endif /* SRCDRV_DEBUGFS_H */
