/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A capture of a panel's pins, turned into events. Nothing in this folder judges them. */
#ifndef SRCDRV_CAPTURE_CAPTURE_H
#define SRCDRV_CAPTURE_CAPTURE_H

#include "capture/events.h"
#include "pins/wiring.h"

struct capture;

/**
 * struct capture_source - a capture and how to read it
 * @trace: its file
 * @maps: texts of the form ROLE=SIGNAL, and then NULL; or NULL
 * @timescale: overrides the file's, such as "1ns"; or NULL
 * @sample_rate: the logic analyser's, such as "500MHz"; or NULL
 * @bus_clock: the bus clock's rate, if there is no clock wire and each sample is one clock; or NULL
 * @scans_upward: the gate drivers are known to run against the settings, which no pin shows
 */
struct capture_source {
	struct trace_source trace;
	const char *const *maps;
	const char *timescale;
	const char *sample_rate;
	const char *bus_clock;
	bool scans_upward;
};

enum timebase_kind {
	TIMEBASE_MEASURED,	/* a simulator's times, or a free-running analyser's */
	TIMEBASE_SAMPLED,	/* an FPGA's own analyser has sampled the clock wire too */
	TIMEBASE_CLOCKS,	/* each sample is one bus clock */
};

/**
 * struct capture_info - what anyone may know of a capture
 * @trace: its file
 * @wiring: its pins
 * @config: the settings
 * @timebase: how much its times can tell
 * @unit_fs: the file's unit of time
 * @tick_fs: the unit of time of the steps and events
 * @rounding_fs: what a sample's time has been rounded to; a tick, unless the file is coarser
 * @sample_fs: the time between two samples, or 0 if the times are exact
 * @sample_hz: the rate of a free-running analyser, or 0
 * @drawn: the clock wire was not sampled: the file's writer drew it, at a rate of its own
 * @scans_upward: the gate drivers are known to run against the settings, which no pin shows
 * @slots: each bank's clocks of data, up to the last that reaches a column
 * @latches: the latch pulses so far
 * @lines: the latch pulses so far that have reached the outputs
 * @complete_lines: the latch pulses so far that came after all of a line's data
 * @moved: the first bank's pins that have had an edge
 * @end: the last time that has been read
 */
struct capture_info {
	struct trace trace;
	struct wiring wiring;
	struct srcdrv_config config;
	enum timebase_kind timebase;
	double unit_fs;
	double tick_fs;
	double rounding_fs;
	double sample_fs;
	double sample_hz;
	bool drawn;
	bool scans_upward;
	u32 slots[SRCDRV_MAX_BANKS];
	u64 latches;
	u64 lines;
	u64 complete_lines;
	u64 moved;
	u64 end;
};

int capture_open(struct capture **result, const struct capture_source *source,
		 const struct srcdrv_config *config, struct srcdrv_error *error);
const struct capture_info *capture_info(const struct capture *capture);
struct srcdrv_error capture_why_no_data(const struct capture_info *info);
int capture_require_data(const struct capture_info *info, struct srcdrv_error *error);
int capture_read_steps(struct capture *capture, struct trace_step *steps, int room,
		       struct srcdrv_error *error);
int capture_run(struct capture *capture, const struct capture_listener *listener,
		struct srcdrv_error *error);
struct capture_line capture_line(struct capture *capture, u64 index);
const u8 *capture_codes(struct capture *capture, u64 codes);
const u64 *capture_falling_data(struct capture *capture, u64 codes, u32 bank);
const struct srcdrv_pins *capture_line_pins(struct capture *capture, u32 *clocks);
int capture_check(const struct capture *capture, struct srcdrv_error *error);
void capture_close(struct capture *capture);

/* Return: the pins that are there on either bank. */
static inline u64 capture_present_pins(const struct capture_info *info)
{
	return info->wiring.present[0] | info->wiring.present[info->config.banks - 1];
}

/* Return: a bank's inversion pins that the capture lacks and the settings say are high. */
static inline u64 capture_tied_high(const struct capture_info *info, u32 bank)
{
	if (info->config.data_invert != SRCDRV_DATA_INVERT_ON)
		return 0;
	return invert_wires(info->config.chip) & ~info->wiring.present[bank];
}

/* Return: whether the pins give the codes, as far as the data pins are there. */
static inline bool capture_has_codes(const struct capture_info *info)
{
	return capture_present_pins(info) & WIRES_DATA &&
	       (capture_present_pins(info) & WIRES_INVERT ||
		info->config.data_invert != SRCDRV_DATA_INVERT_AUTO);
}

/* Return: whether a clock with this period is far too fast to be a real one for the chip. */
static inline bool clock_is_absurd(const struct srcdrv_chip *chip, double period_fs)
{
	return period_fs * chip->max_clock_khz < 1e12 / 8;
}

bool codes_are_alike(const struct srcdrv_config *config, const u8 *codes, const u8 *others);

#endif /* SRCDRV_CAPTURE_CAPTURE_H */
