/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_INSPECT_STATUS_H
#define SRCDRV_INSPECT_STATUS_H

#include "inspect/snapshot.h"

void srcdrv_report_status(struct srcdrv_bridge *bridge, const struct srcdrv_snapshot *snap,
			  int picture_error, const struct srcdrv_out *out);

#endif /* SRCDRV_INSPECT_STATUS_H */
