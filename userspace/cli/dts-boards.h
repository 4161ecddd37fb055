/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The boards for which "srcdrv dts" can write a whole overlay. */
#ifndef CLI_DTS_BOARDS_H
#define CLI_DTS_BOARDS_H

#include <stdio.h>

#include <srcdrv/text.h>

enum board_pin { BOARD_VCC, BOARD_AVDD, BOARD_VGL, BOARD_ENABLE, BOARD_READY, BOARD_VGH };

struct board;

int board_find(const char *name, const struct board **board, const char **dpi_format,
	       struct srcdrv_error *error);
void board_print_wiring(FILE *file, const struct board *board, const char *dpi_format);
void board_print_gpio(FILE *file, const struct board *board, const char *property,
		      enum board_pin pin);
void board_print_host(FILE *file, const struct board *board, const char *dpi_format,
		      const char *endpoint);

#endif /* CLI_DTS_BOARDS_H */
