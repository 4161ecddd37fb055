/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The description files that settings name, for the library and the command alike. */
#ifndef SRCDRV_LIB_FILES_H
#define SRCDRV_LIB_FILES_H

#include <srcdrv/fields.h>

/**
 * struct part_files - a loader, and the owner of all that it has loaded
 * @loader: for srcdrv_config_load()
 * @config_path: the config file being read, whose folder relative names start
 *	from; or NULL for the current folder
 * @parse: srcdrv_part_parse(), or a more forgiving stand-in
 * @loaded: the files so far
 */
struct part_files {
	struct srcdrv_loader loader;
	const char *config_path;
	__typeof__(srcdrv_part_parse) *parse;
	struct part_file *loaded;
};

void part_files_init(struct part_files *files);
void part_files_free(struct part_files *files);
char *part_files_path(const struct part_files *files, struct srcdrv_span name);
int part_files_add_text(struct part_files *files, const struct srcdrv_format *format,
			const char *text, const void **part, struct srcdrv_error *error);

#endif /* SRCDRV_LIB_FILES_H */
