// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The rules on the side wires: straps, the negative wires of RSDS, and the carry output. */

#include <math.h>

#include <srcdrv/plan.h>

#include "io/units.h"
#include "rules/side-pins.h"

/* A speed strap may have either level this near to its threshold. */
#define SPEED_TOLERANCE	0.01

static const char *const level_words[] = { "low", "high" };

static const struct srcdrv_config *config_of(const struct side_watch *watch)
{
	return &watch->timing->limits->info->config;
}

static struct finding *finding_of(const struct side_watch *watch, u32 rule)
{
	return &watch->timing->limits->findings[rule];
}

static struct srcdrv_string name_of(const struct side_watch *watch, enum side_wire wire)
{
	return side_wire_name(config_of(watch), watch->timing->position.bank, wire);
}

static u32 present(const struct side_watch *watch)
{
	return watch->timing->limits->info->wiring.side_present[watch->timing->position.bank];
}

/* Opens the rules of the side wires that a capture has. */
void side_pins_open(const struct limits *limits)
{
	const u32 *sides = limits->info->wiring.side_present;
	u32 wire;

	/* The carry's rule opens when something drives that pin. */
	for (wire = 0; wire < SIDE_COUNT; wire++)
		if ((sides[0] | sides[1]) & ~SIDES_GATE & ~SIDES_POWER & BIT(wire) &&
		    wire != SIDE_CARRY)
			limits_open(limits, wire >= SIDE_STRAP	 ? RULE_STRAP + wire - SIDE_STRAP :
					    wire == SIDE_CLOCK_N ? RULE_CLOCK_PAIR :
								   RULE_DATA_PAIRS);
}

static void watch_straps(struct side_watch *watch, u32 level, u32 unknown)
{
	u32 straps = present(watch) >> SIDE_STRAP, i;
	struct side_record *record = &watch->record;

	for (i = 0; straps >> i; i++) {
		bool high = level >> (SIDE_STRAP + i) & 1;
		enum strap_level now = high ? STRAP_HIGH : STRAP_LOW;

		if (unknown >> (SIDE_STRAP + i) & 1 &&
		    (high || !config_of(watch)->chip->straps[i].pulled_down))
			now = STRAP_UNKNOWN;
		if (!(straps & ~record->seen[now] & BIT(i)))
			continue;
		record->seen[now] |= BIT(i);
		record->first[now][i] = watch->timing->position;
	}
}

static bool gate_level_needed(const struct srcdrv_config *config, enum side_wire wire)
{
	u32 code = config->gate->mode_codes[srcdrv_gate_choice(config->gate, config->gate_outputs)];

	if (wire == SIDE_GATE_SCAN)
		return config->scan == SRCDRV_SCAN_FORWARD;
	return wire == SIDE_GATE_ALL_ON || code & (wire == SIDE_GATE_MODE1 ? 2 : 1);
}

static void watch_gate_straps(struct side_watch *watch, u32 level, u32 unknown)
{
	struct capture_position position = watch->timing->position;
	u32 wire;

	for (wire = SIDE_GATE_SCAN; wire <= SIDE_GATE_MODE0; wire++) {
		u32 rule = wire == SIDE_GATE_SCAN ? RULE_GATE_SCAN : RULE_GATE_STRAPS;
		struct finding *finding = finding_of(watch, rule);
		bool high = level & BIT(wire);

		if (!(present(watch) & BIT(wire)) || finding->verdict == VERDICT_VIOLATION)
			continue;
		if (unknown & BIT(wire))
			finding_note(finding, VERDICT_VIOLATION, position,
				     "%s is neither high nor low", name_of(watch, wire).text);
		else if (high == gate_level_needed(config_of(watch), wire))
			finding_pass(finding);
		else
			finding_note(finding, VERDICT_VIOLATION, position, "%s is %s, %s",
				     name_of(watch, wire).text, level_words[high],
				     wire == SIDE_GATE_SCAN ?
					     "so the gate drivers are scanning upward" :
				     wire == SIDE_GATE_ALL_ON ? "which opens every row" :
								"which goes against gate-outputs");
	}
}

/* The two wires need not cross at the same instant, so most of each half period is enough. */
static void check_clock_pair(struct side_watch *watch)
{
	struct finding *finding = finding_of(watch, RULE_CLOCK_PAIR);
	const struct timing *timing = watch->timing;
	double ticks = timing->position.time - watch->now.clock_edge.time;

	/* While the clock pauses, its pair may be switched off. */
	if (!watch->now.clock_edge.seen || ticks > 2.0 * timing->shortest_period)
		return;
	if (2.0 * watch->now.alike_ticks >
	    ticks + timing->limits->sample_fs / timing->limits->tick_fs)
		finding_note(finding, VERDICT_VIOLATION, timing->position,
			     "%s is not the opposite of %s", name_of(watch, SIDE_CLOCK_N).text,
			     wire_name(config_of(watch), timing->position.bank, WIRE_CLOCK).text);
	else if (finding->verdict < VERDICT_PASS)
		finding_pass(finding);
}

static void check_data_pairs(struct side_watch *watch, u64 wanted)
{
	struct finding *finding = finding_of(watch, RULE_DATA_PAIRS);
	const struct timing *timing = watch->timing;
	const struct limits *limits = timing->limits;
	const struct side_state *side = &watch->now;
	u32 bank = timing->position.bank, wire;
	u32 pairs = present(watch) &
		    side_partners(wanted & ~side->bus_unknown & limits->info->wiring.present[bank]);
	u32 wrong = pairs & (~(side->level ^ side_partners(side->bus)) | side->unknown);
	/* An analyser may see the two wires change in different samples. */
	bool near_change = (timing->position.time - timing->changed[SAMPLED_DATA].time) *
			   limits->tick_fs < 1.5 * limits->sample_fs;

	if (pairs && finding->verdict < VERDICT_PASS)
		finding_pass(finding);
	if (!wrong)
		return;
	wire = __ffs64(wrong);
	finding_note(finding, near_change ? VERDICT_INCONCLUSIVE : VERDICT_VIOLATION,
		     timing->position, "%s is not the opposite of %s when the data is taken",
		     name_of(watch, wire).text,
		     wire_name(config_of(watch), bank, wire / SIDE_PAIRS * 8 + wire % SIDE_PAIRS)
			     .text);
}

static void watch_pairs(struct side_watch *watch, const struct trace_step *step,
			const struct bus_step *bus)
{
	u32 bank = watch->timing->position.bank;
	struct side_state *side = &watch->now;

	if (side->unknown & BIT(SIDE_CLOCK_N) ||
	    !(side->level & BIT(SIDE_CLOCK_N)) == !(side->bus & WIRE(CLOCK)))
		side->alike_ticks += step->time - side->time;
	if (!((step->level[bank] ^ side->bus) & ~step->unknown[bank] & WIRE(CLOCK)))
		return;
	if (present(watch) & BIT(SIDE_CLOCK_N) && bus->flags & BUS_RUNNING)
		check_clock_pair(watch);
	if (present(watch) & SIDES_DATA_N)
		check_data_pairs(watch, bus->wanted);
	side->clock_edge = timing_now(watch->timing);
	side->alike_ticks = 0;
}

static u32 chip_clocks(const struct side_watch *watch)
{
	return config_of(watch)->outputs / config_of(watch)->chip->lanes;
}

static u32 chips_in_bank(const struct side_watch *watch)
{
	const struct srcdrv_config *config = config_of(watch);

	return (config->chips + config->banks - 1 - watch->timing->position.bank) / config->banks;
}

/*
 * Chip n passes the start pulse on so that the next one samples it n chips' worth of
 * clocks after the first did. The pin may be any chip's, but always the same one's.
 */
static void carry_rises(struct side_watch *watch, u64 age)
{
	struct finding *finding = finding_of(watch, RULE_CARRY);
	const struct timing *timing = watch->timing;
	const struct limits *limits = timing->limits;
	const struct srcdrv_chip *chip = limits->chip;
	u32 each = chip_clocks(watch), *chips = &watch->record.carry_chips;
	double period_fs = timing->last_period * limits->tick_fs, early_fs;
	double setup_fs = chip->limits[SRCDRV_RULE_START_SETUP].ps * FS_PER_PS;

	watch->now.carry_due = false;
	*chips = *chips ?: min_t(u64, max_t(u64, (age + each / 2) / each, 1), chips_in_bank(watch));
	early_fs = ((double)*chips * each - age) * period_fs -
		   (timing->position.time - timing->clock[!chip->rsds].time) * limits->tick_fs;
	if (early_fs > max(chip->carry_clocks, 1U) * (period_fs + limits->sample_fs) +
		       limits->tick_fs * chip->carry_clocks ||
	    early_fs + 2 * limits->sample_fs < fmin(setup_fs, limits->tick_fs / 2))
		finding_note(finding, VERDICT_VIOLATION, timing->position,
			     "%s rises %llu clocks after the start pulse, but chip %u's is to be sampled after %u",
			     name_of(watch, SIDE_CARRY).text, age, *chips, *chips * each);
	else if (early_fs < setup_fs + limits->sample_fs)
		finding_note(finding, VERDICT_INCONCLUSIVE, timing->position,
			     "%s leaves the next chip %s of the %s that its start pulse needs",
			     name_of(watch, SIDE_CARRY).text, format_time(early_fs).text,
			     format_time(setup_fs).text);
	else
		finding_pass(finding);
}

static void watch_carry(struct side_watch *watch, u32 level, u32 unknown, u32 age)
{
	const struct side_state *side = &watch->now;

	if (!(present(watch) & (level | ~unknown) & BIT(SIDE_CARRY)))
		return;
	if (!watch->record.carry_driven && !finding_of(watch, RULE_CARRY)->verdict)
		limits_open(watch->timing->limits, RULE_CARRY);
	watch->record.carry_driven = true;
	if (level & ~unknown & (~side->level | side->unknown) & BIT(SIDE_CARRY) && side->carry_due)
		carry_rises(watch, age);
}

static void end_line(struct side_watch *watch, u32 age)
{
	if (watch->record.carry_driven && watch->now.carry_due &&
	    age > (watch->record.carry_chips ?: chips_in_bank(watch)) * chip_clocks(watch))
		finding_note(finding_of(watch, RULE_CARRY), VERDICT_VIOLATION,
			     watch->timing->position,
			     "%s does not rise in the %u clocks after the start pulse",
			     name_of(watch, SIDE_CARRY).text, age);
	watch->now.carry_due = false;
}

/* Takes a bank's side wires at a timestamp, after &side_watch.timing has taken its bus. */
void side_pins_step(struct side_watch *watch, const struct trace_step *step,
		    const struct bus_step *bus)
{
	u32 bank = watch->timing->position.bank;
	struct side_state *side = &watch->now;
	u32 level = step->level[SIDE_WORD] >> bank * SIDE_BANK_BITS;
	u32 unknown = step->unknown[SIDE_WORD] >> bank * SIDE_BANK_BITS;
	u32 changed = (level ^ side->level) | (unknown ^ side->unknown);

	side->carry_due |= bus->flags & BUS_LINE_BEGINS;
	if (bus->flags & BUS_LATCH_RISES)
		end_line(watch, bus->age);
	if (present(watch) & (BIT(SIDE_CARRY) - 1))
		watch_pairs(watch, step, bus);
	if (changed & SIDES_DATA_N && side->clock_edge.seen)
		timing_change(watch->timing, SAMPLED_DATA);
	/* Look at the slow pins when they change, and just after each start pulse. */
	if (bus->flags & BUS_RUNNING && (changed >> SIDE_CARRY || bus->age <= 1)) {
		watch_straps(watch, level, unknown);
		watch_carry(watch, level, unknown, bus->age);
		if (!bank && present(watch) & SIDES_GATE)
			watch_gate_straps(watch, level, unknown);
	}
	side->level = level;
	side->unknown = unknown;
	side->bus = step->level[bank];
	side->bus_unknown = step->unknown[bank];
	side->time = step->time;
}

/* Return: a bit for each level that a chip of the bank needs. */
static u32 levels_needed(const struct side_watch *watch, const struct srcdrv_strap *strap,
			 double period_fs)
{
	const struct srcdrv_config *config = config_of(watch);
	double khz = FS_PER_S / 1000 / period_fs;
	struct srcdrv_plan plan;
	u32 levels = 0, chip;

	srcdrv_plan_init(&plan, config);
	for (chip = watch->timing->position.bank; chip < config->chips; chip += config->banks) {
		/* The clock is the capture's own, whatever the mode says. */
		plan.bus_clock_khz = fmin(khz * (1 - SPEED_TOLERANCE), U32_MAX);
		levels |= BIT(srcdrv_plan_strap(&plan, strap, chip));
		plan.bus_clock_khz = fmin(khz * (1 + SPEED_TOLERANCE), U32_MAX);
		levels |= BIT(srcdrv_plan_strap(&plan, strap, chip));
	}
	return levels;
}

static const char *strap_reason(const struct srcdrv_strap *strap)
{
	switch (strap->kind) {
	case SRCDRV_STRAP_SHIFT:
		return "the shift setting";
	case SRCDRV_STRAP_OUTPUTS:
	case SRCDRV_STRAP_PHASE:
		return "the outputs setting";
	case SRCDRV_STRAP_SPEED:
		return "this clock";
	default:
		return "normal operation";
	}
}

static void judge_strap(const struct side_watch *watch, u32 index, double period_fs)
{
	const struct srcdrv_strap *strap = &config_of(watch)->chip->straps[index];
	struct finding *finding = finding_of(watch, RULE_STRAP + index);
	struct srcdrv_string name = name_of(watch, SIDE_STRAP + index);
	const struct side_record *record = &watch->record;
	u32 needed = levels_needed(watch, strap, period_fs), level;
	const char *const *words = level_words;

	if (strap->kind == SRCDRV_STRAP_SPEED && !period_fs) {
		finding_unchecked(finding, "the capture has no whole clock");
		return;
	}
	if (record->seen[STRAP_UNKNOWN] & BIT(index))
		finding_note(finding, VERDICT_VIOLATION, record->first[STRAP_UNKNOWN][index],
			     "%s is neither high nor low", name.text);
	for (level = STRAP_LOW; level <= STRAP_HIGH; level++) {
		struct capture_position position = record->first[level][index];

		if (!(record->seen[level] & BIT(index)))
			continue;
		if (!(needed & BIT(level)) && strap->optional)
			finding_note(finding, VERDICT_PASS, position,
				     "%s, which changes only the drive strength; the plan has it %s",
				     words[level], words[!level]);
		else if (!(needed & BIT(level)))
			finding_note(finding, VERDICT_VIOLATION, position,
				     "%s is %s, but %s needs it %s", name.text, words[level],
				     strap_reason(strap), words[!level]);
		else if (level && needed & BIT(STRAP_LOW) && record->seen[STRAP_LOW] & BIT(index))
			finding_note(finding, VERDICT_VIOLATION, position,
				     "%s changes while the chips run", name.text);
		else if (strap->kind == SRCDRV_STRAP_PHASE && needed & BIT(!level))
			finding_note(finding, VERDICT_INCONCLUSIVE, position,
				     "%s is %s, which suits only every other chip; each needs its own",
				     name.text, words[level]);
		else
			finding_note(finding, VERDICT_PASS, position, "%s", words[level]);
	}
}

/* Judges a bank's straps, after the last step; @period_fs is its clock's, or 0. */
void side_pins_judge(const struct side_watch *watch, double period_fs)
{
	u32 index;

	for (index = 0; index < SRCDRV_MAX_STRAPS; index++)
		if (present(watch) & BIT(SIDE_STRAP + index))
			judge_strap(watch, index, period_fs);
}
