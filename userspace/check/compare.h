/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A capture's lines against the picture that they should show. */
#ifndef SRCDRV_CHECK_COMPARE_H
#define SRCDRV_CHECK_COMPARE_H

#include "check/expectation.h"

struct expectation *expectation_new(struct capture *capture, const struct picture *picture,
				    const u32 *first_line);
capture_line_fn expectation_take;

#endif /* SRCDRV_CHECK_COMPARE_H */
