/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Escapes names from a file for a terminal, for JSON and for a spreadsheet. */
#ifndef SRCDRV_IO_ESCAPE_H
#define SRCDRV_IO_ESCAPE_H

#include <srcdrv/text.h>

void plain_text(char *text);
void put_json_string(const char *text, FILE *file);
void put_csv_field(const char *text, FILE *file);

#endif /* SRCDRV_IO_ESCAPE_H */
