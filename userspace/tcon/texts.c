// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The assembler reads these files, from the top of the checkout. tcon.mk lists them for make. */

#include "tcon/texts.h"

#define INCLUDE(path)	".incbin \"userspace/tcon/" path "\"\n"
#define MODULE(name)	".ascii \"\\n\"\n" INCLUDE("rtl/srcdrv_tcon_" name ".v")
#define TEXT(symbol, content)						\
	__asm__(".pushsection .rodata\n.global " #symbol "\n.hidden " #symbol "\n" #symbol ":\n" \
		content ".byte 0\n.popsection\n")

TEXT(tcon_modules_text, MODULE("core") MODULE("watchdog") MODULE("video") MODULE("scan")
			MODULE("blackout") MODULE("bars") MODULE("codes") MODULE("gather")
			MODULE("reorder") MODULE("line_buffer") MODULE("line") MODULE("polarity")
			MODULE("gates") MODULE("bus") MODULE("bus_clock") MODULE("invert")
			MODULE("ddr") MODULE("window") MODULE("delay"));
TEXT(tcon_player_text, INCLUDE("project/srcdrv_tcon_player.v"));
TEXT(tcon_rules_text, INCLUDE("project/rules.make"));
