/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the portable top module and the one for a board share. */
#ifndef SRCDRV_TCON_VERILOG_H
#define SRCDRV_TCON_VERILOG_H

#include "tcon/ports.h"

/**
 * struct core_use - how a top module connects the core; the texts are Verilog
 * @clock: the pixel clock
 * @osc: the free-running clock
 * @enable: the enable input
 * @video: what comes before "de", "red", "green" and "blue" in the names of the video's wires
 * @has_bars: whether the colour bars are built in
 * @bars_wanted: whether they are shown
 * @in_step: a name for the wire that is high while the scan follows the video
 * @reset: a name for the wire that is high during the core's reset
 * @for_pads: the source bus goes to I/O cells
 * @early: a timing-only controller's pins change a whole clock before the chips take them,
 *	and not half a clock
 */
struct core_use {
	const char *clock;
	const char *osc;
	const char *enable;
	const char *video;
	const char *has_bars;
	const char *bars_wanted;
	const char *in_step;
	const char *reset;
	bool for_pads;
	bool early;
};

void verilog_write_ports(const struct tcon *tcon, FILE *file);
void verilog_write_core(const struct tcon *tcon, const struct core_use *use, FILE *file);
void verilog_write_register(const struct tcon *tcon, const struct core_use *use,
			    const struct port *port, FILE *file);
struct srcdrv_string verilog_core_bit(const struct port *port, u32 bit, bool second);
bool verilog_outputs_fall(const struct tcon *tcon, bool early);

#endif /* SRCDRV_TCON_VERILOG_H */
