/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The parts of an overlay that come from a host's table. */
#ifndef CLI_DTS_BOARDS_H
#define CLI_DTS_BOARDS_H

#include <stdio.h>

#include "boards/host.h"

void board_print_wiring(FILE *file, const struct host *host, bool falling);
void board_print_gpio(FILE *file, const struct host *host, const char *property,
		      enum host_control control);
void board_print_drain(FILE *file, const struct host *host);
void board_print_host(FILE *file, const struct host *host, const char *endpoint);

#endif /* CLI_DTS_BOARDS_H */
