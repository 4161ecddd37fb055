/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A gate driver, as constant data: a shift register that opens one row at a time. */
#ifndef SRCDRV_GATE_H
#define SRCDRV_GATE_H

#include <srcdrv/description.h>

#define SRCDRV_GATE_CHOICES		4
#define SRCDRV_GATE_MODE_PINS		2
#define SRCDRV_GATE_MAX_OUTPUTS		4096
#define SRCDRV_GATE_MAX_NS		100000	/* of any one time or delay */
#define SRCDRV_DEFAULT_ROW_DELAY_NS	1000

/* In &srcdrv_pins.control, for reports and waveforms. The source drivers never see them. */
#define SRCDRV_PIN_GATE_CLOCK	0x08
#define SRCDRV_PIN_GATE_START	0x10
#define SRCDRV_PIN_GATE_OFF	0x20
#define SRCDRV_PINS_GATE (SRCDRV_PIN_GATE_CLOCK | SRCDRV_PIN_GATE_START | SRCDRV_PIN_GATE_OFF)

/**
 * struct srcdrv_gate_pin_names - the pins, as on the datasheet
 * @clock: each rising edge moves the open row on by one
 * @start_forward: the start pulse's input when output 1 comes first
 * @start_reverse: its input when the last output does
 * @off: high shuts every row, without clearing the shift register; or NULL
 * @scan: a strap that is high to scan forward; or NULL
 * @all_on: a strap that is held high, since low opens every row; or NULL
 * @mode: the straps that select the number of outputs, highest bit first; or NULL
 */
struct srcdrv_gate_pin_names {
	const char *clock;
	const char *start_forward;
	const char *start_reverse;
	const char *off;
	const char *scan;
	const char *all_on;
	const char *mode[SRCDRV_GATE_MODE_PINS];
};

/* Both ends are included. */
struct srcdrv_gate_range {
	s32 min;
	s32 max;
};

/**
 * struct srcdrv_gate - all that srcdrv knows of one gate driver
 * @origin: where it comes from
 * @name: the value of the "gate" setting
 * @outputs: the numbers of outputs that can be in use, rising; then zeros
 * @mode_codes: for each of @outputs, the levels of the mode straps as a binary number
 * @pins: the pins' names
 * @clock_falling: the clock's falling edge moves the row, not its rising one
 * @start_active_low: the start pulse is low
 * @off_active_low: the off pin shuts the rows when it is low
 * @max_clock_khz: the top clock, which is the line rate
 * @clock_high_ns: the least time for which the clock is high
 * @clock_low_ns: the least time for which it is low
 * @start_setup_ns: the least time from a change of the start pin to the clock's rise
 * @start_hold_ns: the least time from that rise to the next change
 * @off_width_ns: the shortest pulse on the off pin
 * @clock_delay_ns: the longest time from the clock's rise to an output's change
 * @off_delay_ns: the longest time from either edge of the off pin to an output's change
 * @row_shut_ns: if not 0, the least time from the edge that shuts a row to the columns' change.
 *	It takes the place of the two delays, which then only space the pins' edges.
 * @row_open_ns: if not 0, the least time for which a row is open, in place of the two delays
 * @tolerance_ns: the times were measured, so a capture's may be this much shorter
 * @vcc_uv: the logic supply
 * @times_vcc_uv: the part of @vcc_uv for which the times are given; zeros if all of it
 * @vgh_uv: the supply that opens a row
 * @vgl_uv: the negative supply that shuts it
 * @swing_uv: VGH less VGL
 */
struct srcdrv_gate {
	struct srcdrv_origin origin;
	const char *name;
	u32 outputs[SRCDRV_GATE_CHOICES];
	u32 mode_codes[SRCDRV_GATE_CHOICES];
	struct srcdrv_gate_pin_names pins;
	bool clock_falling;
	bool start_active_low;
	bool off_active_low;

	u32 max_clock_khz;
	u32 clock_high_ns;
	u32 clock_low_ns;
	u32 start_setup_ns;
	u32 start_hold_ns;
	u32 off_width_ns;
	u32 clock_delay_ns;
	u32 off_delay_ns;
	u32 row_shut_ns;
	u32 row_open_ns;
	u32 tolerance_ns;

	struct srcdrv_gate_range vcc_uv;
	struct srcdrv_gate_range times_vcc_uv;
	struct srcdrv_gate_range vgh_uv;
	struct srcdrv_gate_range vgl_uv;
	struct srcdrv_gate_range swing_uv;
};

/* An exclusive or with this turns the SRCDRV_PIN_GATE_* that are active into the pins' levels. */
static inline u8 srcdrv_gate_active_low(const struct srcdrv_gate *gate)
{
	if (!gate)
		return 0;
	return (gate->clock_falling ? SRCDRV_PIN_GATE_CLOCK : 0) |
	       (gate->start_active_low ? SRCDRV_PIN_GATE_START : 0) |
	       (gate->pins.off && gate->off_active_low ? SRCDRV_PIN_GATE_OFF : 0);
}

/* The gate driver's part of the time that a row takes to shut, by the off pin or by the clock. */
static inline u32 srcdrv_gate_shut_ns(const struct srcdrv_gate *gate, bool by_off)
{
	return gate->row_shut_ns ?: by_off ? gate->off_delay_ns : gate->clock_delay_ns;
}

/* The gate driver's part of the time that a row takes to open; by default, as for shutting. */
static inline u32 srcdrv_gate_open_ns(const struct srcdrv_gate *gate, bool by_off)
{
	return gate->row_open_ns ?: srcdrv_gate_shut_ns(gate, by_off);
}

struct srcdrv_config;

extern const struct srcdrv_gate srcdrv_gate_nv1047;
extern const struct srcdrv_format srcdrv_gate_format;

int srcdrv_gate_choice(const struct srcdrv_gate *gate, u32 outputs);
int srcdrv_gate_resolve(struct srcdrv_config *config, struct srcdrv_error *error);

#endif /* SRCDRV_GATE_H */
