// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* From the identifiers in a VCD file to the numbers of its signals. */

#include <stdlib.h>

#include "trace/vcd/vcd.h"

/**
 * vcd_id_slot() - look an identifier up
 * @vcd: the reader
 * @id: not empty
 *
 * Return: where its signal's number is kept, which is 0 if it has none.
 */
u32 *vcd_id_slot(struct vcd *vcd, struct srcdrv_span id)
{
	u64 hash = 0;
	size_t i;

	if (id.len <= 2)
		return &vcd->short_ids[(u8)id.at[0] | (id.len == 2 ? (u8)id.at[1] << 8 : 0)];
	for (i = 0; i < id.len; i++)
		hash = (hash ^ hash >> 29 ^ (u8)id.at[i]) * 0x9e3779b97f4a7c15ULL;
	for (hash >>= 32;; hash++) {
		u32 *slot = &vcd->long_ids[hash & vcd->long_mask];
		const char *known;

		if (!*slot)
			return slot;
		known = vcd->trace->text + vcd->trace->signals[*slot].id;
		if (!strncmp(known, id.at, id.len) && !known[id.len])
			return slot;
	}
}

/**
 * vcd_index_identifiers() - give the variables one signal for each identifier
 * @vcd: a reader whose variables hold their identifier's offset in place of a signal
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int vcd_index_identifiers(struct vcd *vcd, struct srcdrv_error *error)
{
	struct trace *trace = vcd->trace;
	u32 i;

	while (vcd->long_mask < 2 * trace->variable_count)
		vcd->long_mask = 2 * vcd->long_mask + 1;
	vcd->long_ids = calloc(vcd->long_mask + 1, sizeof(*vcd->long_ids));
	if (!vcd->long_ids || trace_create_signals(trace, error))
		return vcd_fail(vcd, error, "out of memory");

	trace->signal_count = 1;
	for (i = 0; i < trace->variable_count; i++) {
		struct trace_variable *variable = &trace->variables[i];
		u32 *slot = vcd_id_slot(vcd, srcdrv_span_of(trace->text + variable->signal));

		if (!*slot) {
			*slot = trace->signal_count++;
			trace->signals[*slot].id = variable->signal;
		}
		variable->signal = *slot;
	}
	return 0;
}

/**
 * vcd_id_may_be_cut() - check an identifier that stands at the very end of the file
 * @vcd: the reader
 * @id: the identifier
 *
 * Return: whether it might be what is left of a longer one.
 */
bool vcd_id_may_be_cut(const struct vcd *vcd, struct srcdrv_span id)
{
	u32 i;

	for (i = 1; i < vcd->trace->signal_count; i++) {
		const char *known = vcd->trace->text + vcd->trace->signals[i].id;

		if (!strncmp(known, id.at, id.len) && known[id.len])
			return true;
	}
	return false;
}
