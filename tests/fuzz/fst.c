// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Fuzzes what is checked in an FST file before fst2vcd runs, which it never does here. */

#include "trace.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	setenv("PATH", "/dev/null", 1);
	if (size)
		read_trace(data, size);
	return 0;
}
