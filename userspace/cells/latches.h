/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* When the outputs drove the lines of a capture. */
#ifndef SRCDRV_CELLS_LATCHES_H
#define SRCDRV_CELLS_LATCHES_H

#include "cells/cells.h"
#include "cells/load.h"

bool latches_drive(struct capture *capture, const struct scanning *scanning,
		   const struct hold *hold, u32 back, struct drive *drive);

#endif /* SRCDRV_CELLS_LATCHES_H */
