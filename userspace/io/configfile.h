/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Config texts as people write and save them. */
#ifndef SRCDRV_IO_CONFIGFILE_H
#define SRCDRV_IO_CONFIGFILE_H

#include <srcdrv/config.h>

#include "lib/files.h"

void config_files_init(struct part_files *files);
int config_file_read(struct srcdrv_config *config, const char *path, struct part_files *files,
		     struct srcdrv_error *error);
int config_file_parse(struct srcdrv_config *config, char *text, struct srcdrv_loader *loader,
		      struct srcdrv_error *error);
void suggest_value(enum srcdrv_key key, struct srcdrv_span value, struct srcdrv_error *error);

#endif /* SRCDRV_IO_CONFIGFILE_H */
