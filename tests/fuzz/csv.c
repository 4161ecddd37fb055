// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Fuzzes the reader of captures in CSV. */

#include "trace.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	if (size)
		read_trace(data, size);
	return 0;
}
