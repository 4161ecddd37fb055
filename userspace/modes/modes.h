/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Display timings as other programs and displays give them. */
#ifndef SRCDRV_MODES_MODES_H
#define SRCDRV_MODES_MODES_H

#include "lib/files.h"

/* import.c */
int mode_import(struct srcdrv_mode *mode, const void *bytes, size_t size,
		struct srcdrv_error *error);

/* setting.c */
void mode_files_init(struct part_files *files, void (*print)(const char *format, ...));

#endif /* SRCDRV_MODES_MODES_H */
