// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Fuzzes the reader of Saleae's binary files. The input is a file without its first word. */

#include "trace.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	read_marked("<SALEAE>", 8, data, size);
	return 0;
}
