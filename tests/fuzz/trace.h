/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the fuzzers of capture formats share: reading a file to its end, with bits tapped. */
#ifndef SRCDRV_FUZZ_TRACE_H
#define SRCDRV_FUZZ_TRACE_H

#include <stdlib.h>

#include "trace/trace.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

static void tap_some(struct trace *trace)
{
	u32 i;

	for (i = 0; i < min(trace->variable_count, 60U); i++) {
		const struct trace_variable *variable = &trace->variables[i];

		if (variable->logic)
			trace_tap(trace, variable->signal, variable->width - 1, i % TRACE_WORDS, i);
	}
}

/* Aborts if time runs backwards, or if a failure has no message. */
static void read_trace(const void *data, size_t size)
{
	struct trace_source source = {
		.path = "input.csv", .file = fmemopen((void *)data, size, "r")
	};
	struct srcdrv_error error = {};
	struct trace_step steps[7];
	struct trace trace;
	u64 time = 0;
	int ret, i;

	if (!source.file)
		abort();
	ret = trace_open(&trace, &source, &error);
	if (!ret)
		tap_some(&trace);
	while (ret >= 0 && (ret = trace_read(&trace, steps, ARRAY_SIZE(steps), &error)) > 0) {
		for (i = 0; i < ret; time = steps[i++].time)
			if (steps[i].time < time)
				abort();
	}
	if (ret && !error.text[0])
		abort();
	trace_close(&trace);
	fclose(source.file);
}

/* For a format with a mark at its beginning, which the input then need not keep. */
static inline void read_marked(const char *mark, size_t len, const u8 *data, size_t size)
{
	u8 *file = malloc(len + size);

	if (!file)
		abort();
	memcpy(mempcpy(file, mark, len), data, size);
	read_trace(file, len + size);
	free(file);
}

#endif /* SRCDRV_FUZZ_TRACE_H */
