/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The timing controller: from a plan to Verilog, and to a folder that builds it. */
#ifndef SRCDRV_TCON_TCON_H
#define SRCDRV_TCON_TCON_H

#include <srcdrv/plan.h>

#define TCON_DEFAULT_OSC_HZ	12000000
/* The watchdog takes up to ten periods of a slow osc, and has a millisecond. */
#define TCON_MIN_OSC_HZ		20000
#define TCON_MAX_OSC_HZ		500000000
#define TCON_MAX_INVERSIONS	16
#define TCON_READY_FRAMES	4

/**
 * struct tcon - a controller; the caller fills in the members up to @test_pattern
 * @plan: its panel's plan
 * @osc_hz: the free-running clock
 * @inversions: the &enum srcdrv_inversion for each value of the select pins
 * @inversion_count: how many; 0 for no select pins
 * @test_pattern: it has an input that replaces the video with colour bars
 * @echo_clocks: the pixel clocks that the watchdog asks for
 * @echo_timeout: in how many periods of the free-running clock
 */
struct tcon {
	struct srcdrv_plan plan;
	u32 osc_hz;
	u32 inversions[TCON_MAX_INVERSIONS];
	u32 inversion_count;
	bool test_pattern;

	u32 echo_clocks;
	u32 echo_timeout;
};

/* design.c */
int tcon_design(struct tcon *tcon, struct srcdrv_error *error);
bool tcon_watchdog_warning(const struct tcon *tcon, struct srcdrv_error *warning);
u32 tcon_ready_frames(const struct tcon *tcon);
u32 tcon_select_pins(const struct tcon *tcon);
bool tcon_has_line_buffer(const struct tcon *tcon);

/* verilog.c */
void tcon_write_verilog(const struct tcon *tcon, FILE *file);

/* project.c */
int tcon_write_project(const struct tcon *tcon, const char *folder, struct srcdrv_error *note,
		       struct srcdrv_error *error);

#endif /* SRCDRV_TCON_TCON_H */
