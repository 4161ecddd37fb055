/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the binary and the hexadecimal form of an EDID share. */
#ifndef SRCDRV_MODES_EDID_H
#define SRCDRV_MODES_EDID_H

#include <srcdrv/shim.h>

#define EDID_HEADER_BYTES	8
#define EDID_BLOCK_BYTES	128

static inline bool edid_has_header(const u8 *bytes, size_t size)
{
	return size >= EDID_HEADER_BYTES &&
	       !memcmp(bytes, "\0\xff\xff\xff\xff\xff\xff\0", EDID_HEADER_BYTES);
}

#endif /* SRCDRV_MODES_EDID_H */
