/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The timing controller: from a plan to Verilog, and to a folder that builds it. */
#ifndef SRCDRV_TCON_TCON_H
#define SRCDRV_TCON_TCON_H

#include <srcdrv/plan.h>

#include "boards/fpga.h"
#include "boards/host-clock.h"

#define TCON_DEFAULT_OSC_HZ	12000000
/* The watchdog takes up to ten periods of a slow osc, and has a millisecond. */
#define TCON_MIN_OSC_HZ		20000
#define TCON_MAX_OSC_HZ		500000000
#define TCON_MAX_INVERSIONS	16
#define TCON_READY_FRAMES	4
#define TCON_BARS		8
#define TCON_DEFAULT_SKEW_PS	500
/* The timing-only wiring asks for a buffer whose outputs are this close to each other. */
#define TCON_BUFFER_SKEW_PS	1500

/**
 * struct tcon - a controller; the caller fills in the members up to @fpga_named
 * @plan: its panel's plan
 * @osc_hz: the free-running clock
 * @inversions: the &enum srcdrv_inversion for each value of the select pins
 * @inversion_count: how many; 0 for no select pins
 * @test_pattern: it has an input that replaces the video with colour bars
 * @timing_only: the host's clock and colours go straight to the glass
 * @falling: it samples the video at the falling edge of the pixel clock
 * @wire_skew_ps: what the wires may add between any two pins
 * @host: the host whose pins the wiring table names
 * @host_named: the user chose @host, so its real clock counts
 * @fpga: the FPGA board, or else the bare iCE40 that tcon_choose_fpga() puts here
 * @fpga_named: the user chose @fpga
 * @early_pulses: on its FPGA, a timing-only controller changes its pins a whole clock before the
 *	chips take them, and not half a clock. tcon_foresee_pins() decides.
 * @clock: the pixel clock as it arrives
 * @echo_clocks: the pixel clocks that the watchdog asks for
 * @echo_timeout: in how many periods of the free-running clock
 * @rate_bits: the width of the counter that notices a fast pixel clock; 0 for none
 * @rate_least: the periods of the free-running clock that half of its range must take
 */
struct tcon {
	struct srcdrv_plan plan;
	u32 osc_hz;
	u32 inversions[TCON_MAX_INVERSIONS];
	u32 inversion_count;
	bool test_pattern;
	bool timing_only;
	bool falling;
	u32 wire_skew_ps;
	struct host host;
	bool host_named;
	struct fpga fpga;
	bool fpga_named;

	bool early_pulses;
	struct host_clock clock;
	u32 echo_clocks;
	u32 echo_timeout;
	u32 rate_bits;
	u32 rate_least;
};

/* Two banks, and chips that fill from the right edge, need each line held back in memory. */
static inline bool tcon_has_line_buffer(const struct tcon *tcon)
{
	const struct srcdrv_config *config = &tcon->plan.config;

	return config->banks > 1 || !config->mirror != (config->shift == SRCDRV_SHIFT_RIGHT);
}

/* Takes a warning or a note for the user. */
typedef void (*tcon_say)(const char *format, ...);

/* design.c */
int tcon_design(struct tcon *tcon, struct srcdrv_error *error);
bool tcon_watchdog_warning(const struct tcon *tcon, struct srcdrv_error *warning);
u32 tcon_ready_frames(const struct tcon *tcon);
u32 tcon_select_pins(const struct tcon *tcon);
u32 tcon_quarters_given(const struct srcdrv_plan *plan, enum srcdrv_rule rule);
double tcon_fastest_khz(const struct tcon *tcon);

/* timing-only.c */
int timing_only_check(const struct tcon *tcon, struct srcdrv_error *error);
u32 timing_only_start_clocks(const struct tcon *tcon);
enum host_colour timing_only_lane_colour(const struct tcon *tcon, u32 lane);
bool timing_only_inverts_clock(const struct tcon *tcon);
bool timing_only_inverts_colours(const struct tcon *tcon);

/* verilog.c */
void tcon_write_verilog(const struct tcon *tcon, FILE *file);

/* board.c */
int tcon_choose_fpga(struct tcon *tcon, tcon_say say, struct srcdrv_error *error);

/* pin-file.c */
int tcon_print_pins(const struct tcon *tcon, const char *path, const char *part, FILE *file,
		    struct srcdrv_error *error);

/* margins.c */
void tcon_foresee_pins(struct tcon *tcon, tcon_say say);
int tcon_judge(const struct tcon *tcon, const char *sdf_path, const char *part, FILE *file,
	       struct srcdrv_error *error);

/* verify.c */
int tcon_verify(const struct tcon *tcon, const char *path, struct srcdrv_error *error);

/* project.c */
int tcon_write_project(const struct tcon *tcon, const char *folder, tcon_say say,
		       struct srcdrv_error *error);

#endif /* SRCDRV_TCON_TCON_H */
