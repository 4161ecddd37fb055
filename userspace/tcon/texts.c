// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The assembler reads these files, from the top of the checkout. tcon.mk lists them for make. */

#include "tcon/texts.h"

#define INCLUDE(path)	".incbin \"userspace/tcon/" path "\"\n"
#define MODULE(name)	".ascii \"\\n\"\n" INCLUDE("rtl/srcdrv_tcon_" name ".v")
#define TEXT(symbol, content)						\
	__asm__(".pushsection .rodata\n.global " #symbol "\n.hidden " #symbol "\n" #symbol ":\n" \
		content ".byte 0\n.popsection\n")

TEXT(tcon_core_text, MODULE("core") MODULE("video") MODULE("scan") MODULE("blackout")
		     MODULE("bars") MODULE("codes") MODULE("gather") MODULE("reorder")
		     MODULE("line_buffer") MODULE("bus") MODULE("bus_clock") MODULE("invert")
		     MODULE("ddr"));
TEXT(tcon_timing_text, MODULE("timing") MODULE("edge"));
TEXT(tcon_common_text, MODULE("watchdog") MODULE("line") MODULE("polarity") MODULE("gates")
		       MODULE("restarts") MODULE("window") MODULE("delay"));
TEXT(tcon_filter_text, MODULE("filter"));
TEXT(tcon_edge_text, MODULE("edge"));
TEXT(tcon_report_text, MODULE("report") MODULE("meter"));

TEXT(tcon_ice40_pads_text, INCLUDE("rtl/pads/ice40.v"));
TEXT(tcon_ecp5_pads_text, INCLUDE("rtl/pads/ecp5.v"));
TEXT(tcon_gowin_pads_text, INCLUDE("rtl/pads/gowin.v"));

TEXT(tcon_player_text, INCLUDE("project/srcdrv_tcon_player.v"));
TEXT(tcon_properties_text, INCLUDE("project/proofs/srcdrv_tcon_properties.v"));
TEXT(tcon_rules_text, INCLUDE("project/rules.make"));
TEXT(tcon_ice40_rules_text, INCLUDE("project/ice40.make"));
TEXT(tcon_ecp5_rules_text, INCLUDE("project/pypi.make") INCLUDE("project/ecp5.make"));
TEXT(tcon_gowin_rules_text, INCLUDE("project/pypi.make") INCLUDE("project/gowin.make"));
