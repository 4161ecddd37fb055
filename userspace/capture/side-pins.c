// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The rules on the side wires: straps, the negative wires of RSDS, and the carry output. */

#include <math.h>

#include <srcdrv/plan.h>

#include "capture/state.h"
#include "io/units.h"

/* A speed strap may have either level this near to its threshold. */
#define SPEED_TOLERANCE	0.01

static struct srcdrv_string name_of(const struct capture *capture, const struct bank *bank,
				    enum side_wire wire)
{
	return side_wire_name(&capture->config, bank->timing.position.bank, wire);
}

static u32 present(const struct capture *capture, const struct bank *bank)
{
	return capture->wiring.side_present[bank->timing.position.bank];
}

/**
 * side_pins_open() - open the rules of the side wires that a capture has
 * @capture: with its wiring
 */
void side_pins_open(struct capture *capture)
{
	u32 wires = capture->wiring.side_present[0] | capture->wiring.side_present[1], wire;

	for (wire = 0; wire < SIDE_COUNT; wire++) {
		u32 rule = wire >= SIDE_STRAP ? RULE_STRAP + wire - SIDE_STRAP :
			   wire == SIDE_CLOCK_N ? RULE_CLOCK_PAIR : RULE_DATA_PAIRS;

		/* The carry's rule opens when something drives that pin. */
		if (wires & ~SIDES_GATE & BIT(wire) && wire != SIDE_CARRY)
			finding_unchecked(&capture->findings[rule], "%s", rule_why_unchecked(rule));
	}
}

static void watch_straps(const struct capture *capture, struct bank *bank, u32 level, u32 unknown)
{
	u32 straps = present(capture, bank) >> SIDE_STRAP, i;
	struct side_record *record = &bank->side_record;

	for (i = 0; straps >> i; i++) {
		bool high = level >> (SIDE_STRAP + i) & 1;
		enum strap_level now = high ? STRAP_HIGH : STRAP_LOW;

		if (unknown >> (SIDE_STRAP + i) & 1 &&
		    (high || !capture->config.chip->straps[i].pulled_down))
			now = STRAP_UNKNOWN;
		if (!(straps & ~record->seen[now] & BIT(i)))
			continue;
		record->seen[now] |= BIT(i);
		record->first[now][i] = bank->timing.position;
	}
}

/* The two wires need not cross at the same instant, so most of each half period is enough. */
static void check_clock_pair(struct capture *capture, struct bank *bank, u64 time)
{
	struct finding *finding = &capture->findings[RULE_CLOCK_PAIR];
	const struct side_state *side = &bank->now.side;
	double ticks = time - side->clock_edge.time;

	/* While the clock pauses, its pair may be switched off. */
	if (!side->clock_edge.seen || !bank->now.running ||
	    ticks > 2.0 * bank->timing.shortest_period)
		return;
	if (2.0 * side->alike_ticks > ticks + capture->limits.sample_fs / capture->limits.tick_fs)
		finding_note(finding, VERDICT_VIOLATION, bank->timing.position,
			     "%s is not the opposite of %s",
			     name_of(capture, bank, SIDE_CLOCK_N).text,
			     wire_name(&capture->config, bank->timing.position.bank,
				       WIRE_CLOCK).text);
	else if (finding->verdict < VERDICT_PASS)
		finding_pass(finding);
}

static void check_data_pairs(struct capture *capture, struct bank *bank)
{
	struct finding *finding = &capture->findings[RULE_DATA_PAIRS];
	const struct side_state *side = &bank->now.side;
	u32 number = bank->timing.position.bank;
	u32 pairs = present(capture, bank) & side_partners(bank->now.wanted & ~side->bus_unknown &
							   capture->wiring.present[number]);
	u32 wrong = pairs & (~(side->level ^ side_partners(side->bus)) | side->unknown), wire;
	/* An analyser may see the two wires change in different samples. */
	bool near_change = (bank->timing.position.time - bank->timing.changed[SAMPLED_DATA].time) *
			   capture->limits.tick_fs < 1.5 * capture->limits.sample_fs;

	if (pairs && finding->verdict < VERDICT_PASS)
		finding_pass(finding);
	if (!wrong)
		return;
	wire = __ffs64(wrong);
	finding_note(finding, near_change ? VERDICT_INCONCLUSIVE : VERDICT_VIOLATION,
		     bank->timing.position, "%s is not the opposite of %s when the data is taken",
		     name_of(capture, bank, wire).text,
		     wire_name(&capture->config, number,
			       wire / SIDE_PAIRS * 8 + wire % SIDE_PAIRS).text);
}

static void watch_pairs(struct capture *capture, struct bank *bank, const struct trace_step *step)
{
	u32 number = bank->timing.position.bank;
	struct side_state *side = &bank->now.side;

	if (side->unknown & BIT(SIDE_CLOCK_N) ||
	    !(side->level & BIT(SIDE_CLOCK_N)) == !(side->bus & WIRE(CLOCK)))
		side->alike_ticks += step->time - side->time;
	if (!((step->level[number] ^ side->bus) & ~step->unknown[number] & WIRE(CLOCK)))
		return;
	if (present(capture, bank) & BIT(SIDE_CLOCK_N))
		check_clock_pair(capture, bank, step->time);
	if (present(capture, bank) & SIDES_DATA_N)
		check_data_pairs(capture, bank);
	side->clock_edge = timing_now(&bank->timing);
	side->alike_ticks = 0;
}

/*
 * Chip n passes the start pulse on so that the next one samples it n chips' worth of
 * clocks after the first did. The pin may be any chip's, but always the same one's.
 */
static void carry_rises(struct capture *capture, struct bank *bank)
{
	const struct srcdrv_chip *chip = capture->config.chip;
	struct finding *finding = &capture->findings[RULE_CARRY];
	const struct limits *limits = &capture->limits;
	const struct timing *timing = &bank->timing;
	u32 each = capture->model.chip_clocks, *chips = &bank->side_record.carry_chips;
	u32 most = capture->model.bank[timing->position.bank].chips;
	double period_fs = timing->last_period * limits->tick_fs, early_fs;
	double setup_fs = chip->limits[SRCDRV_RULE_START_SETUP].ps * FS_PER_PS;
	s64 clocks_left;

	if (bank->now.side.carried)
		return;
	bank->now.side.carried = true;
	*chips = *chips ?: min_t(u64, max_t(u64, (bank->now.age + each / 2) / each, 1), most);
	clocks_left = (s64)*chips * each - bank->now.age;
	early_fs = clocks_left * period_fs -
		   (timing->position.time - timing->clock[!chip->rsds].time) * limits->tick_fs;
	if (early_fs > max(chip->carry_clocks, 1U) * (period_fs + limits->sample_fs) +
		       limits->tick_fs * chip->carry_clocks ||
	    early_fs + 2 * limits->sample_fs < fmin(setup_fs, limits->tick_fs / 2))
		finding_note(finding, VERDICT_VIOLATION, timing->position,
			     "%s rises %llu clocks after the start pulse, but chip %u's is to be sampled after %u",
			     name_of(capture, bank, SIDE_CARRY).text, bank->now.age, *chips,
			     *chips * each);
	else if (early_fs < setup_fs + limits->sample_fs)
		finding_note(finding, VERDICT_INCONCLUSIVE, timing->position,
			     "%s leaves the next chip %s of the %s that its start pulse needs",
			     name_of(capture, bank, SIDE_CARRY).text, format_time(early_fs).text,
			     format_time(setup_fs).text);
	else
		finding_pass(finding);
}

static void watch_carry(struct capture *capture, struct bank *bank, u32 level, u32 unknown)
{
	const struct side_state *side = &bank->now.side;
	struct finding *finding = &capture->findings[RULE_CARRY];

	if (!(present(capture, bank) & (level | ~unknown) & BIT(SIDE_CARRY)) || !bank->now.running)
		return;
	if (finding->verdict == VERDICT_ABSENT)
		finding_unchecked(finding, "%s", rule_why_unchecked(RULE_CARRY));
	bank->side_record.carry_driven = true;
	if (level & ~unknown & (~side->level | side->unknown) & BIT(SIDE_CARRY) &&
	    bank->now.next.started)
		carry_rises(capture, bank);
}

/**
 * side_pins_step() - take one bank's side wires at a timestamp
 * @capture: the capture
 * @number: of a bank that has some, and whose bus has had this step
 * @step: the levels
 */
void side_pins_step(struct capture *capture, u32 number, const struct trace_step *step)
{
	struct bank *bank = &capture->banks[number];
	struct side_state *side = &bank->now.side;
	u32 level = step->level[SIDE_WORD] >> number * SIDE_BANK_BITS;
	u32 unknown = step->unknown[SIDE_WORD] >> number * SIDE_BANK_BITS;
	u32 changed = (level ^ side->level) | (unknown ^ side->unknown);

	if (present(capture, bank) & (BIT(SIDE_CARRY) - 1))
		watch_pairs(capture, bank, step);
	if (changed & SIDES_DATA_N && side->clock_edge.seen)
		timing_change(&bank->timing, SAMPLED_DATA);
	/* Look at the slow pins when they change, and just after each start pulse. */
	if (bank->now.running && (changed >> SIDE_CARRY || bank->now.age <= 1)) {
		watch_straps(capture, bank, level, unknown);
		watch_carry(capture, bank, level, unknown);
		if (!number && present(capture, bank) & SIDES_GATE)
			gate_watch_straps(capture, level, unknown);
	}
	side->level = level;
	side->unknown = unknown;
	side->bus = step->level[number];
	side->bus_unknown = step->unknown[number];
	side->time = step->time;
}

/**
 * side_pins_end_line() - make sure that a line has had its carry
 * @capture: the capture
 * @number: of the bank whose latch is rising
 */
void side_pins_end_line(struct capture *capture, u32 number)
{
	struct bank *bank = &capture->banks[number];
	const struct side_record *record = &bank->side_record;
	u32 chips = record->carry_chips ?: capture->model.bank[number].chips;

	if (record->carry_driven && bank->now.next.started && !bank->now.side.carried &&
	    bank->now.age > chips * capture->model.chip_clocks)
		finding_note(&capture->findings[RULE_CARRY], VERDICT_VIOLATION,
			     bank->timing.position,
			     "%s does not rise in the %llu clocks after the start pulse",
			     name_of(capture, bank, SIDE_CARRY).text, bank->now.age);
}

/* Return: a bit for each level that a chip of the bank needs. */
static u32 levels_needed(const struct capture *capture, const struct bank *bank,
			 const struct srcdrv_strap *strap)
{
	const struct srcdrv_config *config = &capture->config;
	double khz = FS_PER_S / 1000 / decoder_mean_period_fs(capture, bank);
	struct srcdrv_plan plan;
	u32 levels = 0, chip;

	srcdrv_plan_init(&plan, config);
	for (chip = bank->timing.position.bank; chip < config->chips; chip += config->banks) {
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

static void judge_strap(struct capture *capture, const struct bank *bank, u32 index)
{
	static const char *const words[] = { "low", "high" };
	const struct srcdrv_strap *strap = &capture->config.chip->straps[index];
	struct finding *finding = &capture->findings[RULE_STRAP + index];
	struct srcdrv_string name = name_of(capture, bank, SIDE_STRAP + index);
	const struct side_record *record = &bank->side_record;
	u32 needed = levels_needed(capture, bank, strap), level;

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

/**
 * side_pins_close() - judge the straps
 * @capture: one with a complete line, after its last step
 */
void side_pins_close(struct capture *capture)
{
	u32 number, index;

	for (number = 0; number < capture->config.banks; number++)
		for (index = 0; index < SRCDRV_MAX_STRAPS; index++)
			if (capture->wiring.side_present[number] & BIT(SIDE_STRAP + index))
				judge_strap(capture, &capture->banks[number], index);
}
