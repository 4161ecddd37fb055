/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Which rules a capture can decide, and their verdicts at its end. */
#ifndef SRCDRV_CAPTURE_VERDICTS_H
#define SRCDRV_CAPTURE_VERDICTS_H

#include "capture/state.h"

void verdicts_open(struct capture *capture);
void verdicts_close(struct capture *capture);
struct srcdrv_error verdicts_why_no_data(const struct capture *capture);

#endif /* SRCDRV_CAPTURE_VERDICTS_H */
