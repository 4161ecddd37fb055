/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Small text files, however an editor or a spreadsheet saved them. */
#ifndef SRCDRV_IO_TEXTFILE_H
#define SRCDRV_IO_TEXTFILE_H

#include <srcdrv/config.h>

#define TEXTFILE_MAX_BYTES	(4 << 20)

const char *textfile_wide_encoding(const u8 *bytes, size_t size);
int textfile_decode(const void *bytes, size_t size, char **text, struct srcdrv_error *error);
int textfile_read(const char *path, char **text, struct srcdrv_error *error);

#endif /* SRCDRV_IO_TEXTFILE_H */
