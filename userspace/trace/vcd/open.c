// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* VCD as a trace format: recognising a file, its encoding, opening and closing. */

#include <stdlib.h>

#include "trace/vcd/vcd.h"

/* The first keyword must come within this many characters. */
#define PROBED_CHARACTERS	256U

static bool is_utf16(const char *bytes, size_t size, bool *high_first)
{
	if (size < 3)
		return false;
	*high_first = !memcmp(bytes, "\xfe\xff", 2);
	return *high_first || !memcmp(bytes, "\xff\xfe", 2);
}

static enum trace_match vcd_probe(const struct trace_head *head, const char *path)
{
	const char *extension = strrchr(path, '.');
	char text[TRACE_HEAD_BYTES];
	size_t size = head->size, i;
	bool high_first;

	memcpy(text, head->bytes, size);
	if (is_utf16(text, size, &high_first))
		size = vcd_narrow(text, size, high_first);
	size = min_t(size_t, size, PROBED_CHARACTERS);
	/* Some tools put a line of their own before the first keyword. */
	for (i = 0; i + 1 < size && ((u8)text[i] >= ' ' || isspace((u8)text[i])); i++)
		if (text[i] == '$' && islower((u8)text[i + 1]))
			return TRACE_MATCH_CONTENT;
	return extension && !strcasecmp(extension, ".vcd") ? TRACE_MATCH_NAME : TRACE_MATCH_NONE;
}

static void take_byte_order_mark(struct vcd *vcd)
{
	size_t size = vcd->end - vcd->at;

	if (size >= 3 && !memcmp(vcd->at, "\xef\xbb\xbf", 3))
		vcd->at += 3;
	vcd->utf16 = is_utf16(vcd->buffer, size, &vcd->high_first);
	if (vcd->utf16) {
		vcd->end = vcd->buffer + vcd_narrow(vcd->buffer, size, vcd->high_first);
		vcd->last_byte = vcd->end[-1];
		vcd->at++;
	}
}

static int vcd_open(struct trace *trace, struct srcdrv_error *error)
{
	struct vcd *vcd = calloc(1, sizeof(*vcd));
	int ret;

	if (!vcd)
		return trace_fail_file(trace, error, "out of memory");
	trace->reader = vcd;
	vcd->trace = trace;
	vcd->buffer = malloc(VCD_MAX_TOKEN + VCD_BLOCK_BYTES);
	vcd->value = malloc(VCD_MAX_TOKEN);
	if (!vcd->buffer || !vcd->value)
		return trace_fail_file(trace, error, "out of memory");
	vcd->at = vcd->buffer;
	vcd->end = vcd->buffer;
	ret = vcd_refill(vcd, error);
	if (ret < 0)
		return ret;
	take_byte_order_mark(vcd);
	if (vcd->at == vcd->end)
		return trace_fail_file(trace, error, "the file is empty");
	return vcd_read_declarations(vcd, error);
}

static void vcd_close(struct trace *trace)
{
	struct vcd *vcd = trace->reader;

	if (!vcd)
		return;
	free(vcd->buffer);
	free(vcd->value);
	free(vcd->long_ids);
	free(vcd);
}

const struct trace_format vcd_format = {
	.name = "VCD",
	.no_timescale = "the $timescale is missing, zero or unreadable",
	.probe = vcd_probe,
	.open = vcd_open,
	.read = vcd_read,
	.close = vcd_close,
};
