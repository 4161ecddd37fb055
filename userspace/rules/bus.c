// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The rules on the source bus, which are judged step by step. A rule is opened as
 * unchecked, and passes only when something has been measured.
 */

#include <stdlib.h>

#include "rules/idle-level.h"
#include "rules/side-pins.h"
#include "rules/watches.h"

#define STATE_FLAGS	(BUS_RUNNING | BUS_IN_LINE)
#define TAKES_ALL	(BUS_TAKES_START | BUS_TAKES_INVERT | BUS_TAKES_DATA)
#define RARE_FLAGS	(BUS_LATCH_RISES | BUS_LATCH_FALLS | BUS_INVERT_CHANGES |	\
			 BUS_START_CHANGES | BUS_POLARITY_CHANGES | BUS_LINE_BEGINS)

/**
 * struct bank_watch - one bus
 * @timing: its edges in this stretch
 * @latches: its latch pulses so far
 * @last_data: the edge that last took the end of a line's data
 * @period_ticks: the sum of its clock's periods in earlier stretches
 * @periods: the number of periods in @period_ticks
 * @side: its side wires
 * @idle: the watch on whether its start pin or latch is inverted
 */
struct bank_watch {
	struct timing timing;
	u64 latches;
	u64 last_data;
	double period_ticks;
	u64 periods;
	struct side_watch side;
	struct idle_watch idle;
};

struct bus_watch {
	struct limits *limits;
	struct bank_watch banks[SRCDRV_MAX_BANKS];
	struct bus_summary summary;
};

static void check_data_pins(const struct capture_info *info, struct finding *finding)
{
	const struct srcdrv_config *config = &info->config;
	u64 present = capture_present_pins(info), needed = data_wires(config->chip);
	u32 missing = 0, bank = config->banks;
	struct srcdrv_string first;

	/* Inversion pins may all be tied; but if one is in the capture, the others matter too. */
	if (present & WIRES_INVERT || config->data_invert == SRCDRV_DATA_INVERT_AUTO)
		needed |= invert_wires(config->chip);
	while (bank--) {
		u64 absent = needed & ~info->wiring.present[bank];

		missing += __builtin_popcountll(absent);
		if (absent)
			first = wire_name(config, bank, __ffs64(absent));
	}
	if (!(present & WIRES_DATA))
		finding_unchecked(finding, "%s", capture_why_no_data(info).text);
	else if (missing)
		finding_unchecked(finding, "the capture lacks %s (%u pin%s in all)", first.text,
				  missing, missing > 1 ? "s" : "");
	else
		finding_pass(finding);
}

/* A second bank that shares the first one's start pulse shares its copy too. */
static bool has_start_copy(const struct wiring *wiring)
{
	const struct source_bit *first = &wiring->source[0][WIRE_START];
	const struct source_bit *last = &wiring->source[wiring->banks - 1][WIRE_START];

	return wiring->present[0] & WIRE(START_ALL) &&
	       (wiring->present[wiring->banks - 1] & WIRE(START_ALL) ||
		(first->variable->signal == last->variable->signal && first->bit == last->bit));
}

/* A controller's one port of this name feeds every start pin, so there is no copy to compare. */
static bool start_is_a_port(const struct capture_info *info)
{
	const struct trace_variable *start = info->wiring.source[0][WIRE_START].variable;

	return start && !strcasecmp(info->trace.text + start->name, "start") &&
	       !(capture_present_pins(info) & WIRE(START_ALL));
}

static void open_rules(struct limits *limits)
{
	const struct capture_info *info = limits->info;
	const struct srcdrv_chip *chip = limits->chip;
	u64 present = capture_present_pins(info);
	u32 rule;

	for (rule = 0; rule < RULE_COUNT; rule++)
		if (rule_table[rule].protocol)
			limits_open(limits, rule);
	if (chip->polarity_read_during_latch)
		limits_open(limits, RULE_POLARITY_IN_LATCH);
	if (has_start_copy(&info->wiring))
		limits_open(limits, RULE_START_ALL);
	else if (chip->pins.start_all && !start_is_a_port(info))
		finding_unchecked(&limits->findings[RULE_START_ALL],
				  "the capture does not have both %s and %s for each bank",
				  control_pin_name(&info->config, WIRE_START),
				  chip->pins.start_all);

	if (!(present & WIRES_DATA))
		limits_skip(limits, SAMPLED_DATA, "data pins");
	if (!(present & WIRES_INVERT))
		limits_skip(limits, SAMPLED_INVERT, chip->pins.invert[0]);
	if (info->wiring.slow)
		limits_skip(limits, SAMPLED_START, chip->pins.clock);
	if (!(present & WIRE(POLARITY))) {
		limits_skip(limits, SAMPLED_POLARITY, chip->pins.polarity);
		if (chip->polarity_read_during_latch)
			finding_unchecked(&limits->findings[RULE_POLARITY_IN_LATCH],
					  "the capture has no %s", chip->pins.polarity);
	}
	check_data_pins(info, &limits->findings[RULE_DATA_PINS]);
	side_pins_open(limits);
}

/* Return: the watch, which needs free(); or NULL if out of memory. */
struct bus_watch *bus_watch_new(struct limits *limits)
{
	struct bus_watch *watch = calloc(1, sizeof(*watch));
	u32 number;

	if (!watch)
		return NULL;
	watch->limits = limits;
	open_rules(limits);
	for (number = 0; number < SRCDRV_MAX_BANKS; number++) {
		struct bank_watch *bank = &watch->banks[number];

		timing_init(&bank->timing, limits, (struct capture_position){ .bank = number });
		bank->side.timing = &bank->timing;
	}
	return watch;
}

static void take_rare_flags(struct bus_watch *watch, struct bank_watch *bank, u32 flags, bool start)
{
	struct moment last_data = { flags & BUS_LATCH_ENDS_LINE, bank->last_data };
	struct timing *timing = &bank->timing;
	double *shortest = &watch->summary.latch_fs;
	double fs = (timing->position.time - timing->latch[1].time) * watch->limits->tick_fs;

	if (flags & BUS_LINE_BEGINS)
		timing->position.line = bank->latches;
	if (flags & BUS_LATCH_RISES)
		timing->position.line = bank->latches++;
	if (flags & BUS_LATCH_FALLS && timing->latch[1].seen && (!*shortest || fs < *shortest))
		*shortest = fs;
	if (flags & (BUS_LATCH_RISES | BUS_LATCH_FALLS))
		timing_latch(timing, flags & BUS_LATCH_RISES, last_data);
	if (flags & BUS_INVERT_CHANGES)
		timing_change(timing, SAMPLED_INVERT);
	if (flags & BUS_START_CHANGES && start)
		timing->position.line = bank->latches;
	if (flags & BUS_START_CHANGES)
		timing_start(timing, start);
	if (flags & BUS_POLARITY_CHANGES)
		timing_polarity(timing);
}

static __always_inline void take_step(struct bus_watch *watch, u32 number,
				      const struct trace_step *step, const struct bus_step *bus)
{
	struct bank_watch *bank = &watch->banks[number];
	struct timing *timing = &bank->timing;
	u32 flags = bus->flags;

	timing->position.time = step->time;
	/* The two halves of a clock in mid-line, which are most of a capture. */
	if ((flags & ~STATE_FLAGS) == (BUS_CLOCK_FALLS | BUS_DATA_CHANGES)) {
		timing_clock(timing, false);
		timing_change(timing, SAMPLED_DATA);
		return;
	}
	if ((flags & ~STATE_FLAGS) == (BUS_CLOCK_RISES | TAKES_ALL)) {
		timing_clock(timing, true);
		timing_sample(timing, SAMPLED_START);
		timing_sample(timing, SAMPLED_INVERT);
		timing_sample(timing, SAMPLED_DATA);
		return;
	}
	if (flags & BUS_CLOCK_RISES)
		timing_clock(timing, true);
	else if (flags & BUS_CLOCK_FALLS)
		timing_clock(timing, false);
	if (flags & BUS_TAKES_START)
		timing_sample(timing, SAMPLED_START);
	if (flags & BUS_TAKES_INVERT)
		timing_sample(timing, SAMPLED_INVERT);
	if (flags & BUS_TAKES_DATA)
		timing_sample(timing, SAMPLED_DATA);
	if (flags & BUS_TAKES_LAST_DATA)
		bank->last_data = step->time;
	if (flags & RARE_FLAGS)
		take_rare_flags(watch, bank, flags,
				step->level[number] & ~step->unknown[number] & WIRE(START));
	if (flags & BUS_DATA_CHANGES)
		timing_change(timing, SAMPLED_DATA);
}

/* Takes the steps as &capture_listener.on_steps gets them. */
void bus_take_steps(struct bus_watch *watch, const struct trace_step *steps,
		    const struct bus_steps *buses, int count)
{
	const struct wiring *wiring = &watch->limits->info->wiring;
	bool sides = (wiring->side_present[0] | wiring->side_present[1]) & ~SIDES_POWER;
	u32 banks = wiring->banks, bank;
	int i;

	for (bank = 0; bank < banks; bank++)
		idle_level_watch(&watch->banks[bank].idle, bank, steps, count);
	for (i = 0; banks == 1 && !sides && i < count; i++)
		take_step(watch, 0, &steps[i], &buses[i].bank[0]);
	for (; i < count; i++) {
		take_step(watch, 0, &steps[i], &buses[i].bank[0]);
		if (banks == 2)
			take_step(watch, 1, &steps[i], &buses[i].bank[1]);
		for (bank = 0; sides && bank < banks && !(steps[i].level[0] & TRACE_GAP); bank++)
			side_pins_step(&watch->banks[bank].side, &steps[i], &buses[i].bank[bank]);
	}
}

/* Takes an oddity as &capture_listener.on_oddity gets it. */
void bus_take_oddity(struct bus_watch *watch, enum oddity oddity, struct capture_position position,
		     u64 number)
{
	static const char *const whens[] = {
		[ODD_UNKNOWN_AT_CLOCK] = "at a clock edge",
		[ODD_UNKNOWN_DATA] = "when the data is taken",
		[ODD_UNKNOWN_AT_LATCH] = "at the latch pulse",
		[ODD_UNKNOWN_IN_LINE] = "within a line",
		[ODD_UNKNOWN_BETWEEN_LINES] = "between lines",
		[ODD_UNKNOWN_GATE_PIN] = "while lines are sent",
	};
	const struct capture_info *info = watch->limits->info;
	struct finding *findings = watch->limits->findings;

	watch->summary.lost_start |= oddity == ODD_START_UNSAMPLED;
	if (oddity < ARRAY_SIZE(whens))
		finding_note(&findings[RULE_UNKNOWN_LEVEL], VERDICT_VIOLATION, position,
			     "%s is neither high nor low %s",
			     wire_name(&info->config, position.bank, __ffs64(number)).text,
			     whens[oddity]);
	else if (oddity == ODD_SECOND_START)
		finding_note(&findings[RULE_SECOND_START], VERDICT_VIOLATION, position,
			     "another start pulse after %llu clocks, with no latch pulse between",
			     number);
	else if (oddity == ODD_SHORT_LINE)
		finding_note(&findings[RULE_SHORT_LINE], VERDICT_VIOLATION, position,
			     "%llu clocks of data before the latch pulse, but a line of %u pixels needs %u",
			     number, info->config.mode.h.active, info->slots[position.bank]);
	else if (oddity == ODD_START_UNSAMPLED && number)
		finding_note(&findings[RULE_MISSING_START], VERDICT_VIOLATION, position,
			     "no clock edge samples the start pulse");
	else if (oddity == ODD_START_COPY)
		finding_note(&findings[RULE_START_ALL], VERDICT_VIOLATION, position,
			     "it is %s at a clock edge where the start pulse is %s",
			     number ? "not high" : "high", number ? "high" : "not");
}

/* Return: the time from a line's &capture_line.time until all its columns begin to settle. */
double bus_settling_delay_fs(const struct bus_watch *watch, const struct capture_line *line)
{
	double delay_fs = 0, tick_fs = watch->limits->tick_fs;
	u32 bank;

	for (bank = 0; bank < watch->limits->info->config.banks; bank++) {
		const struct pulse *pulse = &line->pulses[bank];
		double high_fs = (pulse->changed - pulse->position.time) * tick_fs;

		delay_fs = max(delay_fs, ((double)pulse->changed - line->time) * tick_fs +
					 timing_float_fs(&watch->banks[bank].timing, high_fs));
	}
	return delay_fs;
}

void bus_end_stretch(struct bus_watch *watch)
{
	struct bank_watch *bank;

	for (bank = watch->banks; bank < watch->banks + SRCDRV_MAX_BANKS; bank++) {
		bank->period_ticks += bank->timing.period_sum;
		bank->periods += bank->timing.period_count;
		bank->timing.position.line = bank->latches;
		timing_init(&bank->timing, watch->limits, bank->timing.position);
		bank->side.now = (struct side_state){};
	}
}

static double mean_period_fs(const struct bus_watch *watch, u32 number)
{
	const struct bank_watch *bank = &watch->banks[number];

	return bank->periods ? watch->limits->tick_fs * bank->period_ticks / bank->periods : 0;
}

static void note_no_line(const struct bus_watch *watch, struct finding *finding)
{
	const struct capture_info *info = watch->limits->info;
	u64 still = info->wiring.present[0] & ~info->moved &
		    (WIRE(START) | WIRE(LATCH) | WIRE(POLARITY) | WIRES_GATE);
	struct capture_position end = { info->end, info->latches, 0 };
	const char *separator = "; these pins never change:";

	finding_note(finding, VERDICT_VIOLATION, end,
		     "the capture holds no complete line: a start pulse, %u clocks of data and a whole latch pulse",
		     info->slots[0]);
	if (!watch->banks[0].periods)
		still |= info->wiring.present[0] & WIRE(CLOCK);
	for (; still; still &= still - 1, separator = ",") {
		const struct trace_variable *pin = info->wiring.source[0][__ffs64(still)].variable;

		srcdrv_error_append(&finding->detail, "%s %.20s", separator,
				    info->trace.text + pin->name);
	}
}

/* Passes the rules that nothing has broken. Return: the facts on how well it was sampled. */
struct bus_summary bus_finish(struct bus_watch *watch)
{
	struct limits *limits = watch->limits;
	const struct capture_info *info = limits->info;
	struct finding *findings = limits->findings;
	bool slow = info->wiring.slow;
	u32 rule, bank;

	watch->summary.clock_fs = mean_period_fs(watch, 0);
	for (bank = 0; bank < info->config.banks; bank++)
		idle_level_judge(limits, &watch->banks[bank].idle, bank);
	if (slow ? !info->latches : !info->complete_lines) {
		note_no_line(watch, &findings[RULE_COMPLETE_LINE]);
		return watch->summary;
	}
	limits_finish(limits);
	if (slow)
		limits_open(limits, RULE_COMPLETE_LINE);
	else
		finding_pass(&findings[RULE_COMPLETE_LINE]);
	for (bank = 0; bank < info->config.banks; bank++)
		side_pins_judge(&watch->banks[bank].side, mean_period_fs(watch, bank));
	for (rule = 0; rule < RULE_COUNT; rule++)
		if (rule_table[rule].protocol && !(slow && rule_table[rule].counts_clocks))
			finding_pass(&findings[rule]);
	if (has_start_copy(&info->wiring))
		finding_pass(&findings[RULE_START_ALL]);
	if (limits->chip->polarity_read_during_latch && info->wiring.present[0] & WIRE(POLARITY))
		finding_pass(&findings[RULE_POLARITY_IN_LATCH]);
	return watch->summary;
}
