/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* From levels to clocks and latch pulses: what the chips would sample. */
#ifndef SRCDRV_CAPTURE_DECODER_H
#define SRCDRV_CAPTURE_DECODER_H

#include "capture/journal.h"

#define DECODER_STEPS	128

struct decoder;

struct decoder *decoder_new(struct capture_info *info, struct journal *journal);
bool decoder_run(struct decoder *decoder, const struct capture_listener *listener,
		 const struct trace_step *steps, int count);
void decoder_finish(struct decoder *decoder);
const struct srcdrv_pins *decoder_line_pins(struct decoder *decoder, u32 *clocks);

#endif /* SRCDRV_CAPTURE_DECODER_H */
