/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Renewing the files of a folder that the user may have edited. */
#ifndef SRCDRV_TCON_FOLDER_H
#define SRCDRV_TCON_FOLDER_H

#include "tcon/tcon.h"

#define FOLDER_MAX_FILES	12

/**
 * struct folder_file - a file to write
 * @name: within the folder
 * @text: its new content
 * @may_stay: an edited one stays in place for as long as @text is what was last written
 */
struct folder_file {
	const char *name;
	char *text;
	bool may_stay;
};

bool folder_has(const char *folder, const char *name);
bool folder_has_record(const char *folder);
int folder_write(const char *folder, const struct folder_file *files, u32 count, tcon_say say,
		 struct srcdrv_error *error);

#endif /* SRCDRV_TCON_FOLDER_H */
