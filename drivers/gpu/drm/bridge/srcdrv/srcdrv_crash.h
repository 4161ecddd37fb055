/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_CRASH_H
#define SRCDRV_CRASH_H

#include "srcdrv_power.h"

int srcdrv_crash_register(struct srcdrv_power *power);

#endif /* SRCDRV_CRASH_H */
