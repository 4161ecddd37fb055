/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The inside of a capture, for capture/ and for check/, which reports on it. */
#ifndef SRCDRV_CAPTURE_STATE_H
#define SRCDRV_CAPTURE_STATE_H

#include "capture/capture.h"
#include "capture/decoder.h"
#include "capture/gate.h"
#include "capture/idle-level.h"
#include "capture/rows.h"
#include "capture/timebase.h"

typedef void capture_steps_fn(void *context, const struct trace_step *steps, int count);

/**
 * struct capture - a capture being read
 * @trace: its file
 * @wiring: its pins
 * @timebase: what its times mean
 * @config: the settings
 * @sample_hz: the logic analyser's rate, or 0
 * @model: the cascade
 * @limits: the AC table
 * @findings: one for each rule
 * @framing: the current line and frame
 * @frame_rules: what they are held to
 * @idle: each bank's start pin and latch
 * @lost_start: a start pulse fell between two clock edges
 * @latches: latch pulses delivered to @on_line
 * @complete_lines: those that were complete
 * @pulses: each bank's last latch pulse
 * @banks: the buses
 * @gate: the gate drivers
 * @rows: the glass, if they decide its rows
 * @pins: room for capture_line_pins()
 * @on_line: is handed each latch pulse; or NULL
 * @context: its first argument
 * @error: its last
 * @result: what it last returned
 * @on_steps: is shown the pins before they are decoded; or NULL
 * @steps_context: its first argument
 */
struct capture {
	struct trace trace;
	struct wiring wiring;
	struct timebase timebase;
	struct srcdrv_config config;
	double sample_hz;
	struct srcdrv_model model;
	struct limits limits;
	struct finding findings[RULE_COUNT];
	struct framing framing;
	struct frame_rules frame_rules;
	struct idle_watch idle[SRCDRV_MAX_BANKS];
	bool lost_start;
	u64 latches;
	u64 complete_lines;
	struct pulse pulses[SRCDRV_MAX_BANKS];
	struct bank banks[SRCDRV_MAX_BANKS];
	struct gate gate;
	struct rows rows;
	struct srcdrv_pins pins[SRCDRV_MAX_BANKS * MAX_LINE_CLOCKS];
	capture_line_fn *on_line;
	void *context;
	struct srcdrv_error *error;
	int result;
	capture_steps_fn *on_steps;
	void *steps_context;
};

/* Return: the pins that are there on either bank. */
static inline u64 capture_present_pins(const struct capture *capture)
{
	return capture->wiring.present[0] | capture->wiring.present[capture->config.banks - 1];
}

#endif /* SRCDRV_CAPTURE_STATE_H */
