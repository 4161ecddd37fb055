// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Fuzzes the unpacking of gzip. The input is a file without its first three bytes. */

#include "trace.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	read_marked("\x1f\x8b\x08", 3, data, size);
	return 0;
}
