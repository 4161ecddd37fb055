/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* From a name to the bits of a capture's variables. */
#ifndef SRCDRV_PINS_SIGNAL_SEARCH_H
#define SRCDRV_PINS_SIGNAL_SEARCH_H

#include "pins/selection.h"

int signal_search_name(const struct trace *trace, const char *name, struct selection *selection,
		       struct srcdrv_error *error);
int signal_search_pin(const struct trace *trace, const char *pin, const struct wiring *wiring,
		      struct selection *selection, struct srcdrv_error *error);
int signal_search_array(const struct trace *trace, const char *name, const struct wiring *wiring,
			struct selection *selection, struct srcdrv_error *error);
u32 signal_depth(const struct trace *trace, const struct trace_variable *variable, const char *pin);
bool signal_is_channel(const struct trace *trace, const char *lane, const struct wiring *wiring);

#endif /* SRCDRV_PINS_SIGNAL_SEARCH_H */
