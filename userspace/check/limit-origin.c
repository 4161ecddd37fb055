// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Says where a limit comes from, if it is not simply a figure of the part's own datasheet. */

#include <srcdrv/chip_file.h>

#include "check/report-parts.h"

#define GATE_AT(member)	offsetof(struct srcdrv_gate, member)

/* Return: the gate driver from which the member at @offset is borrowed; or NULL. */
static const char *gate_lender(const struct srcdrv_gate *gate, size_t offset)
{
	return srcdrv_part_borrows(&srcdrv_gate_format, gate, offset) ? gate->origin.like : NULL;
}

/* A gate driver passes the start pulse on at the clock's fall, so the next one's times apply. */
static const char *explain_clock(const struct srcdrv_gate *gate, bool high, double limit_ns,
				 struct srcdrv_error *sum)
{
	u32 own_ns = high ? gate->clock_high_ns : gate->clock_low_ns;

	if (limit_ns <= own_ns)
		return gate_lender(gate, high ? GATE_AT(clock_high_ns) : GATE_AT(clock_low_ns));
	srcdrv_error_set(sum, "the next gate driver's %s, since the start pulse is passed on at the clock's fall; %s alone is %u ns",
			 high ? "start-hold" : "start-setup", high ? "clock-high" : "clock-low",
			 own_ns);
	return gate_lender(gate, high ? GATE_AT(start_hold_ns) : GATE_AT(start_setup_ns));
}

/* Explains a row's time to open or shut in @sum. Return: its &limit_origin.lender. */
static const char *explain_row(const struct srcdrv_config *config, u32 rule, double limit_ns,
			       struct srcdrv_error *sum)
{
	const struct srcdrv_gate *gate = config->gate;
	double delay_ns = limit_ns - config->row_delay_ns;
	bool by_clock = delay_ns == gate->clock_delay_ns && delay_ns != gate->off_delay_ns;
	bool own = rule == RULE_ROW_OPEN && gate->row_open_ns;

	if (own || gate->row_shut_ns) {
		srcdrv_error_set(sum, "row-delay %u ns + %s %u ns", config->row_delay_ns,
				 own ? "row-open" : "row-shut",
				 own ? gate->row_open_ns : gate->row_shut_ns);
		return NULL;
	}
	srcdrv_error_set(sum, "row-delay %u ns + %s %u ns", config->row_delay_ns,
			 by_clock ? "clock-delay" : "off-delay",
			 by_clock ? gate->clock_delay_ns : gate->off_delay_ns);
	if (!by_clock && delay_ns != gate->off_delay_ns)
		srcdrv_error_append(sum, " or clock-delay %u ns, whichever ends first",
				    gate->clock_delay_ns);
	return gate_lender(gate, by_clock ? GATE_AT(clock_delay_ns) : GATE_AT(off_delay_ns));
}

/* Return: the origin of the limit that a rule's worst time was held to. */
struct limit_origin limit_origin(const struct srcdrv_config *config, u32 rule,
				 const struct finding *finding)
{
	static const size_t gate_figures[RULE_COUNT] = {
		[RULE_GATE_CLOCK_PERIOD] = GATE_AT(max_clock_khz),
		[RULE_GATE_START_SETUP] = GATE_AT(start_setup_ns),
		[RULE_GATE_START_HOLD] = GATE_AT(start_hold_ns),
		[RULE_GATE_OFF_WIDTH] = GATE_AT(off_width_ns),
	};
	double slack_fs = finding->measured ? tolerance_fs(config, rule) : 0;
	double limit_ns = (finding->worst.limit_fs + slack_fs) / FS_PER_NS;
	const struct srcdrv_chip *chip = config->chip;
	struct limit_origin origin = {};

	if (rule == RULE_ROW_CHARGE) {
		srcdrv_error_set(&origin.sum, "the source driver's settling");
		rule = SRCDRV_RULE_SETTLING;
	}
	if (rule < SRCDRV_RULE_COUNT) {
		const struct srcdrv_limit *limit = &chip->limits[rule];

		origin.lender = srcdrv_chip_borrows_rule(chip, rule) ? chip->origin.like : NULL;
		if (limit->clocks)
			srcdrv_error_set(&origin.sum, "%u clock%s", (u32)limit->clocks,
					 limit->clocks > 1 ? "s" : "");
		if (limit->clocks && limit->ps)
			srcdrv_error_append(&origin.sum, " + %s",
					    format_time(limit->ps * FS_PER_PS).text);
	} else if (rule == RULE_GATE_CLOCK_HIGH || rule == RULE_GATE_CLOCK_LOW) {
		origin.lender = explain_clock(config->gate, rule == RULE_GATE_CLOCK_HIGH, limit_ns,
					      &origin.sum);
	} else if (rule == RULE_ROW_OPEN || rule == RULE_ROW_SHUT) {
		origin.lender = explain_row(config, rule, limit_ns, &origin.sum);
	} else if (gate_figures[rule]) {
		origin.lender = gate_lender(config->gate, gate_figures[rule]);
	}
	if (slack_fs)
		srcdrv_error_append(&origin.sum, "%s %s a tolerance of %s",
				    origin.sum.text[0] ? "," : "the file's",
				    rule_table[rule].maximum ? "plus" : "less",
				    format_time(slack_fs).text);
	if (!finding->measured)
		origin.sum.text[0] = '\0';
	return origin;
}
