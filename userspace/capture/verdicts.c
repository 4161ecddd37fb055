// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Which rules a capture can decide, and their verdicts at its end. A rule is
 * opened as unchecked, and passes only when something has been measured.
 */

#include <srcdrv/plan.h>

#include "capture/verdicts.h"
#include "io/units.h"

/* With fewer samples than this in a clock, an analyser may lose an edge. */
#define LEAST_SAMPLES	3
/* With this many it loses none, whatever the clock's duty cycle. */
#define ENOUGH_SAMPLES	4

static void open_rule(struct capture *capture, u32 rule)
{
	finding_unchecked(&capture->findings[rule], "%s", rule_why_unchecked(rule));
}

/**
 * verdicts_why_no_data() - explain why a capture has no data pins
 * @capture: one that has none
 *
 * Return: the reason.
 */
struct srcdrv_error verdicts_why_no_data(const struct capture *capture)
{
	struct srcdrv_error reason;

	srcdrv_error_set(&reason, "the capture has no data pins");
	if (capture->timebase.resampler.rsds)
		srcdrv_error_append(&reason,
				    " that can be used: RSDS carries two bits in a clock, so sample at twice the bus clock, with the clock wire");
	else if (capture->trace.left_out.text[0])
		srcdrv_error_append(&reason,
				    ": the simulator says that it left %s out, so dump each lane as a plain vector",
				    capture->trace.left_out.text);
	return reason;
}

static void check_data_pins(struct capture *capture)
{
	const struct srcdrv_config *config = &capture->config;
	struct finding *finding = &capture->findings[RULE_DATA_PINS];
	u64 present = capture_present_pins(capture), needed = data_wires(config->chip);
	u32 missing = 0, bank = config->banks;
	struct srcdrv_string first;

	/* Inversion pins may all be tied; but if one is in the capture, the others matter too. */
	if (present & WIRES_INVERT || config->data_invert == SRCDRV_DATA_INVERT_AUTO)
		needed |= invert_wires(config->chip);
	while (bank--) {
		u64 absent = needed & ~capture->wiring.present[bank];

		missing += __builtin_popcountll(absent);
		if (absent)
			first = wire_name(config, bank, __ffs64(absent));
	}
	if (!(present & WIRES_DATA))
		finding_unchecked(finding, "%s", verdicts_why_no_data(capture).text);
	else if (missing)
		finding_unchecked(finding, "the capture lacks %s (%u pin%s in all)", first.text,
				  missing, missing > 1 ? "s" : "");
	else
		finding_pass(finding);
}

/* A second bank that shares the first one's start pulse shares its copy too. */
static bool has_start_copy(const struct capture *capture)
{
	const struct wiring *wiring = &capture->wiring;
	const struct source_bit *first = &wiring->source[0][WIRE_START];
	const struct source_bit *last = &wiring->source[wiring->banks - 1][WIRE_START];

	return wiring->present[0] & WIRE(START_ALL) &&
	       (wiring->present[wiring->banks - 1] & WIRE(START_ALL) ||
		(first->variable->signal == last->variable->signal && first->bit == last->bit));
}

/* A controller's one port of this name feeds every start pin, so there is no copy to compare. */
static bool start_is_a_port(const struct capture *capture)
{
	const struct trace_variable *start = capture->wiring.source[0][WIRE_START].variable;

	return !strcasecmp(capture->trace.text + start->name, "start") &&
	       !(capture_present_pins(capture) & WIRE(START_ALL));
}

/**
 * verdicts_open() - open every rule that applies, with the reason why nothing may decide it
 * @capture: with its wiring and limits
 */
void verdicts_open(struct capture *capture)
{
	const struct srcdrv_config *config = &capture->config;
	const struct srcdrv_chip *chip = config->chip;
	u64 present = capture_present_pins(capture);
	u32 rule;

	for (rule = 0; rule < RULE_COUNT; rule++)
		if (rule_table[rule].protocol)
			open_rule(capture, rule);
	if (chip->latch_every_line)
		open_rule(capture, RULE_LATCH_EVERY_LINE);
	if (chip->polarity_read_during_latch)
		open_rule(capture, RULE_POLARITY_IN_LATCH);
	if (has_start_copy(capture))
		open_rule(capture, RULE_START_ALL);
	else if (chip->pins.start_all && !start_is_a_port(capture))
		finding_unchecked(&capture->findings[RULE_START_ALL],
				  "the capture does not have both %s and %s for each bank",
				  control_pin_name(config, WIRE_START), chip->pins.start_all);

	if (!(present & WIRES_DATA))
		limits_skip(&capture->limits, SAMPLED_DATA, "data pins");
	if (!(present & WIRES_INVERT))
		limits_skip(&capture->limits, SAMPLED_INVERT, chip->pins.invert[0]);
	if (!(present & WIRE(POLARITY))) {
		limits_skip(&capture->limits, SAMPLED_POLARITY, chip->pins.polarity);
		if (chip->polarity_read_during_latch)
			finding_unchecked(&capture->findings[RULE_POLARITY_IN_LATCH],
					  "the capture has no %s", chip->pins.polarity);
	}
	check_data_pins(capture);
	side_pins_open(capture);
	gate_verdicts_open(capture);

	capture->frame_rules.excerpt = capture->trace.synthetic;
	dc_init(&capture->frame_rules.dc, config,
		present & WIRES_DATA &&
		(present & WIRES_INVERT || config->data_invert != SRCDRV_DATA_INVERT_AUTO));
}

/*
 * Without an inversion setting any pattern of lines will do, once the frames have
 * shown that it leaves no DC. Until then a long run is the only sign of a stuck pin.
 */
static void close_alternation(struct capture *capture)
{
	struct frame_rules *rules = &capture->frame_rules;
	struct finding *dc = &rules->dc.finding;
	bool pattern_matters = srcdrv_config_has(&capture->config, SRCDRV_KEY_INVERSION) ||
			       rules->dc.shown.count < 2;

	dc_finish(&rules->dc);
	if (!(capture->wiring.present[0] & WIRE(POLARITY)) && dc->verdict < VERDICT_PASS)
		finding_unchecked(dc, "the capture has no %s", capture->config.chip->pins.polarity);
	capture->findings[RULE_ALTERNATION] =
		pattern_matters && rules->runs.verdict > dc->verdict ? rules->runs : *dc;
	if (!pattern_matters && rules->runs.count && dc->verdict == VERDICT_PASS)
		srcdrv_error_append(&capture->findings[RULE_ALTERNATION].detail,
				    "; the lines are not in dot inversion, which --inversion dot would require");
}

static void close_protocol(struct capture *capture)
{
	struct capture_position end = { timebase_end(capture), capture->latches, 0 };
	struct finding *findings = capture->findings;
	u32 rule;

	if (!capture->complete_lines) {
		finding_note(&findings[RULE_COMPLETE_LINE], VERDICT_VIOLATION, end,
			     "the capture holds no complete line: a start pulse, %u clocks of data and a whole latch pulse",
			     capture->banks[0].slots);
		return;
	}
	finding_pass(&findings[RULE_COMPLETE_LINE]);
	limits_finish(&capture->limits);
	side_pins_close(capture);
	for (rule = 0; rule < RULE_COUNT; rule++)
		if (rule_table[rule].protocol)
			finding_pass(&findings[rule]);
	if (has_start_copy(capture))
		finding_pass(&findings[RULE_START_ALL]);
	if (capture->config.chip->polarity_read_during_latch &&
	    capture->wiring.present[0] & WIRE(POLARITY))
		finding_pass(&findings[RULE_POLARITY_IN_LATCH]);
}

static bool counts_clocks(const struct capture *capture, u32 rule)
{
	if (rule >= SRCDRV_RULE_COUNT)
		return rule_table[rule].counts_clocks;
	return rule <= SRCDRV_RULE_START_WIDTH_MAX || capture->config.chip->limits[rule].clocks;
}

/*
 * A clock that is faster than half the sample rate shows as a slower one, which can
 * look sound. Then lines are short, and start pulses fall between the edges that remain.
 */
static bool may_have_lost_edges(const struct capture *capture, double samples)
{
	const struct srcdrv_config *config = &capture->config;
	struct srcdrv_plan plan;

	if (samples < LEAST_SAMPLES)
		return true;
	if (capture->sample_hz >= LEAST_SAMPLES * 1000.0 * config->chip->max_clock_khz)
		return false;
	srcdrv_plan_init(&plan, config);
	return capture->lost_start ||
	       (capture->sample_hz < 2000.0 * plan.bus_clock_khz &&
		capture->findings[RULE_SHORT_LINE].verdict == VERDICT_VIOLATION);
}

/* Faults that lost edges would explain are not the controller's, but the capture fails. */
static void close_sample_rate(struct capture *capture)
{
	struct finding *finding = &capture->findings[RULE_SAMPLE_RATE];
	double period_fs = decoder_mean_period_fs(capture, &capture->banks[0]);
	double samples = period_fs / capture->limits.sample_fs;
	bool lossy = may_have_lost_edges(capture, samples), spoilt = false;
	struct capture_position start = {};
	u32 rule;

	for (rule = 0; lossy && rule < RULE_COUNT; rule++)
		spoilt |= counts_clocks(capture, rule) &&
			  capture->findings[rule].verdict == VERDICT_VIOLATION;
	spoilt |= lossy && capture->lost_start;
	if (!lossy && samples >= ENOUGH_SAMPLES - 0.01) {
		finding_note(finding, VERDICT_PASS, start, "%.1f samples in a clock", samples);
		return;
	}
	finding_note(finding, spoilt ? VERDICT_VIOLATION : VERDICT_INCONCLUSIVE, start,
		     "the sample rate is too low: %.4g MHz gives %.1f samples in each clock that shows%s; sample at %u times the bus clock or more",
		     capture->sample_hz / 1e6, samples,
		     lossy ? ", and the real clock may be faster" : "", ENOUGH_SAMPLES);
	for (rule = 0; spoilt && rule < RULE_COUNT; rule++) {
		if (!counts_clocks(capture, rule) ||
		    capture->findings[rule].verdict <= VERDICT_UNCHECKED)
			continue;
		capture->findings[rule] = (struct finding){};
		finding_unchecked(&capture->findings[rule], "the sample rate is too low to tell");
	}
	if (spoilt)
		capture->frame_rules.dc.finding = capture->findings[RULE_ALTERNATION];
}

/**
 * verdicts_close() - give the verdicts that need the whole capture
 * @capture: after decoder_finish()
 */
void verdicts_close(struct capture *capture)
{
	close_alternation(capture);
	close_protocol(capture);
	gate_verdicts_close(capture);
	if (capture->sample_hz && capture->banks[0].periods)
		close_sample_rate(capture);
	else if (capture->sample_hz)
		open_rule(capture, RULE_SAMPLE_RATE);
	else if (capture->trace.sampled && capture->timebase.kind != TIMEBASE_CLOCKS &&
		 capture->timebase.kind != TIMEBASE_SAMPLED)
		finding_unchecked(&capture->findings[RULE_SAMPLE_RATE],
				  "the file does not give the analyser's rate, so its times count as exact; add --sample-rate");
}
