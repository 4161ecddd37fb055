/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Input files that can be looked into before they are read, pipes included. */
#ifndef SRCDRV_IO_INPUT_H
#define SRCDRV_IO_INPUT_H

#include <srcdrv/text.h>

FILE *input_open(const char *name);
void input_close(FILE *file);
size_t input_peek(const char *name, void *bytes, size_t size);
FILE *input_temporary(void);
const char *input_title(const char *name);

#endif /* SRCDRV_IO_INPUT_H */
