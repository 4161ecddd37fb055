/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The bits of a bus or an array, which a capture may hold in many variables. */
#ifndef SRCDRV_PINS_SELECTION_H
#define SRCDRV_PINS_SELECTION_H

#include "pins/wiring.h"

/**
 * struct selection - the bits that a name stands for
 * @width: the number of bits; 0 if the name was not found
 * @bits: lowest first, up to a bus's worth; a bus of single wires can have gaps
 * @indexed: the bits came with indices
 * @first_index: the lowest index
 */
struct selection {
	u32 width;
	struct source_bit bits[WIRE_INVERT];
	bool indexed;
	s32 first_index;
};

/* Return: the variable after @variable, the first one for NULL, or NULL after the last. */
static inline const struct trace_variable *next_variable(const struct trace *trace,
							 const struct trace_variable *variable)
{
	size_t next = variable ? variable - trace->variables + 1 : 0;

	return next < trace->variable_count ? &trace->variables[next] : NULL;
}

void select_range(const struct trace *trace, const struct trace_variable *best, s32 left, s32 right,
		  struct selection *selection);
void select_bus(const struct trace *trace, const struct trace_variable *best,
		struct selection *selection);
void select_array(const struct trace *trace, const struct trace_variable *first, s32 index,
		  struct selection *selection);

#endif /* SRCDRV_PINS_SELECTION_H */
