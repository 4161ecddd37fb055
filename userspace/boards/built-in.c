// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The assembler reads these files, from the top of the checkout. boards.mk lists them for make. */

#include "boards/built-in.h"

#define BOARD(name)	".incbin \"userspace/boards/data/" name ".board\"\n.byte 0\n"
#define TEXTS(symbol, content)						\
	__asm__(".pushsection .rodata\n.global " #symbol "\n.hidden " #symbol "\n" #symbol ":\n" \
		content ".byte 0\n.popsection\n")

TEXTS(built_in_hosts, BOARD("raspberry-pi-4") BOARD("raspberry-pi-zero-2-w")
		      BOARD("raspberry-pi-5") BOARD("beaglebone-black"));
TEXTS(built_in_fpgas, BOARD("icebreaker") BOARD("icestick") BOARD("hx8k-breakout")
		      BOARD("ulx3s-12f") BOARD("tang-nano-9k"));
TEXTS(built_in_bare_fpgas, BOARD("hx1k-tq144") BOARD("hx8k-ct256"));
