/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_OF_SUPPLIES_H
#define SRCDRV_OF_SUPPLIES_H

#include "srcdrv_supplies.h"

int srcdrv_of_get_supplies(struct srcdrv_supplies *supplies, struct device *dev);

#endif /* SRCDRV_OF_SUPPLIES_H */
