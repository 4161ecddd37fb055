/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* From a name to the bits of a capture's variables. */
#ifndef SRCDRV_CAPTURE_SIGNAL_SEARCH_H
#define SRCDRV_CAPTURE_SIGNAL_SEARCH_H

#include "capture/wiring.h"

/**
 * struct selection - the bits that a name stands for
 * @width: how many; 0 if the name was not found
 * @bits: lowest first, up to a bus's worth; a bus of single wires can have gaps
 * @indexed: they came with indices
 * @first_index: the lowest of those
 */
struct selection {
	u32 width;
	struct source_bit bits[WIRE_INVERT];
	bool indexed;
	s32 first_index;
};

int signal_search_name(const struct trace *trace, const char *name, struct selection *selection,
		       struct srcdrv_error *error);
int signal_search_pin(const struct trace *trace, const char *pin, const struct wiring *wiring,
		      struct selection *selection, struct srcdrv_error *error);
bool signal_is_channel(const struct trace *trace, const char *lane, const struct wiring *wiring);

#endif /* SRCDRV_CAPTURE_SIGNAL_SEARCH_H */
