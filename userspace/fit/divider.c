// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A string of E96 resistors from avdd to ground that makes the references.
 * Between two pins of one half, every chip's ladder lies in parallel with the
 * string's resistor, so the string must carry more than any ladder segment does.
 * The ladders' resistance varies widely from lot to lot, and moves the references.
 * Behind buffers the string has no load, and so needs other resistors.
 */

#include <math.h>

#include "fit/divider.h"
#include "fit/references.h"

#define SERIES		96
/* Each current rounds differently, so try many multiples of the largest ladder current. */
#define LEAST_CURRENT	1.5
#define MOST_CURRENT	3.0
#define CURRENTS	2000
/* Headroom to add, if rounding takes every string past a limit. */
#define FIRST_SPARE_UV	1000
#define MOST_SPARE_UV	200000
/* Under a limit to the current, try those from this share of it upwards. */
#define LEAST_OF_LIMIT	0.8
/* With buffers, the current unless one is given. Their inputs draw next to nothing. */
#define BUFFERED_MA	1
/* For a chip whose datasheet gives none. It is the narrowest in the other datasheets. */
#define USUAL_TOLERANCE	0.3
/* The ladders' tolerance may add this much to the error: about the least step that shows. */
#define TOLERATED_ERROR	1.0

/**
 * struct section - the string between two neighbouring driven pins
 * @pin: the one at its lower end; the number of references for ground
 * @drop_uv: the voltage wanted across it
 * @load_siemens: the cascade's ladders across it; 0 at the rails, between the halves
 *	and behind buffers
 */
struct section {
	u32 pin;
	double drop_uv;
	double load_siemens;
};

/* The series is the 96th roots of ten, to three figures. */
static double e96(int index)
{
	int decade = floor((double)index / SERIES);

	return round(100 * pow(10, (double)(index - decade * SERIES) / SERIES)) *
	       pow(10, decade - 2);
}

static double round_e96(double ohms, bool up)
{
	int index;

	if (!ohms)
		return 0;
	for (index = floor(SERIES * log10(ohms)) - 1; e96(index) < ohms; index++)
		;
	return up || e96(index) - ohms < ohms - e96(index - 1) ? e96(index) : e96(index - 1);
}

static double ladder_ohms(const struct srcdrv_chip *chip, u32 pin)
{
	return srcdrv_chip_ladder_units(chip, pin_tap_code(chip, pin)) / 1e3 *
	       chip->ladder_unit_mohm;
}

static u32 find_sections(const struct srcdrv_config *config, bool buffered,
			 struct section *sections)
{
	const struct srcdrv_chip *chip = config->chip;
	u32 count = 0, above_uv = config->avdd_uv, pin;

	for (pin = 0; pin <= config->references; pin++) {
		u32 uv = pin < config->references ? config->gamma_uv[pin] : 0;

		if (uv == SRCDRV_TAP_OPEN)
			continue;
		sections[count] = (struct section){ pin, above_uv - uv, 0 };
		if (pin % chip->taps && !buffered)
			sections[count].load_siemens = config->chips /
				fabs(ladder_ohms(chip, pin) -
				     ladder_ohms(chip, sections[count - 1].pin));
		above_uv = uv;
		count++;
	}
	return count;
}

static void choose_resistors(struct divider *divider, const struct section *sections,
			     double current_ua, double spare_uv)
{
	const struct srcdrv_config *config = &divider->config;
	const char *above = "avdd";
	u32 i;

	for (i = 0; i < divider->count; i++) {
		const struct section *section = &sections[i];
		struct divider_resistor *resistor = &divider->resistors[i];
		double own_ua = current_ua - section->drop_uv * section->load_siemens;

		resistor->above = above;
		resistor->below = section->pin < config->references ?
				  config->chip->references[section->pin] : "ground";
		/* The sections outside the halves hold the headroom, which may be at its limit. */
		if (section->pin % config->chip->taps)
			resistor->ohms = round_e96(section->drop_uv / own_ua, false);
		else
			resistor->ohms = round_e96((section->drop_uv + spare_uv) / own_ua, true);
		above = resistor->below;
	}
}

/* Return: the string's current, with each ladder @scale times its typical resistance. */
static double work_out_voltages(const struct divider *divider, const struct section *sections,
				double scale, struct srcdrv_config *config)
{
	double ohms[SRCDRV_MAX_REFERENCES + 1], total_ohms = 0, uv = config->avdd_uv;
	u32 i;

	for (i = 0; i < divider->count; i++) {
		double own_ohms = divider->resistors[i].ohms;

		ohms[i] = own_ohms / (1 + own_ohms * sections[i].load_siemens / scale);
		total_ohms += ohms[i];
	}
	for (i = 0; i + 1 < divider->count; i++) {
		uv -= config->avdd_uv / total_ohms * ohms[i];
		config->gamma_uv[sections[i].pin] = lround(uv);
	}
	return config->avdd_uv / total_ohms;
}

static double furthest_uv(const struct srcdrv_config *a, const struct srcdrv_config *b)
{
	double most_uv = 0;
	u32 pin;

	for (pin = 0; pin < a->references; pin++)
		most_uv = fmax(most_uv, fabs((double)a->gamma_uv[pin] - b->gamma_uv[pin]));
	return most_uv;
}

/* The resistors of a ladder are made together, so all are taken to err by the same factor. */
static void work_out_corners(struct divider *divider, const struct section *sections)
{
	const struct srcdrv_chip *chip = divider->config.chip;
	double typical_ohms = ladder_ohms(chip, chip->taps - 1);
	struct divider_corner *corner = divider->corners;
	struct srcdrv_error ignored;

	corner[0].ladder_ohms = chip->ladder_min_ohms ?:
				round(typical_ohms * (1 - USUAL_TOLERANCE));
	corner[1].ladder_ohms = chip->ladder_max_ohms ?:
				round(typical_ohms * (1 + USUAL_TOLERANCE));
	divider->corners_legal = true;
	for (; corner < divider->corners + ARRAY_SIZE(divider->corners); corner++) {
		struct srcdrv_config *config = &corner->config;

		*config = divider->config;
		work_out_voltages(divider, sections, corner->ladder_ohms / typical_ohms, config);
		divider->shift_uv = fmax(divider->shift_uv, furthest_uv(config, &divider->config));
		divider->corners_legal &= !srcdrv_config_resolve(config, &ignored);
	}
}

/**
 * struct search - the strings to try
 * @config: resolved settings, with the references that are wanted
 * @sections: from avdd down
 * @count: how many
 * @least_ua: the least current
 * @most_ua: the greatest
 * @at_corners: a string must be legal over the ladders' tolerance too
 */
struct search {
	const struct srcdrv_config *config;
	struct section sections[SRCDRV_MAX_REFERENCES + 1];
	u32 count;
	double least_ua;
	double most_ua;
	bool at_corners;
};

/* Return: whether any string is legal. */
static bool try_currents(struct divider *best, const struct search *search, double spare_uv)
{
	double span_ua = search->most_ua - search->least_ua;
	struct srcdrv_error ignored;
	u32 i;

	best->deviation_uv = INFINITY;
	for (i = 0; i < CURRENTS; i++) {
		struct divider trial = { .count = search->count, .config = *search->config };

		choose_resistors(&trial, search->sections,
				 search->least_ua + span_ua * i / CURRENTS, spare_uv);
		trial.current_ua = work_out_voltages(&trial, search->sections, 1, &trial.config);
		trial.deviation_uv = furthest_uv(&trial.config, search->config);
		if (trial.deviation_uv >= best->deviation_uv ||
		    srcdrv_config_resolve(&trial.config, &ignored))
			continue;
		work_out_corners(&trial, search->sections);
		if (trial.corners_legal || !search->at_corners)
			*best = trial;
	}
	return isfinite(best->deviation_uv);
}

/**
 * divider_design() - choose the resistors
 * @divider: receives the legal string that comes nearest to the references
 * @config: resolved settings, with the references that are wanted
 * @most_ma: about how much current to spend, on a string that is legal with any ladder;
 *	or 0 for a light string, which need only be legal with the typical one
 * @buffered: each reference has a buffer of gain 1 between the string and the chips
 * @error: receives the reason for a failure
 *
 * Return: 0, or -ERANGE if every string tried breaks a limit.
 */
int divider_design(struct divider *divider, const struct srcdrv_config *config, u32 most_ma,
		   bool buffered, struct srcdrv_error *error)
{
	struct search search = { .config = config, .at_corners = most_ma };
	/* References that are all tied draw nothing, and the string still needs a current. */
	double ladder_ua = 100;
	u32 spare_uv, i;

	if (buffered && !most_ma)
		most_ma = BUFFERED_MA;
	search.count = find_sections(config, buffered, search.sections);
	for (i = 0; i < search.count; i++)
		ladder_ua = fmax(ladder_ua,
				 search.sections[i].drop_uv * search.sections[i].load_siemens);
	search.most_ua = most_ma ? most_ma * 1e3 : MOST_CURRENT * ladder_ua;
	search.least_ua = fmax(LEAST_CURRENT * ladder_ua, LEAST_OF_LIMIT * most_ma * 1e3);
	if (search.least_ua > search.most_ua)
		return srcdrv_fail(error, -ERANGE,
				   "--divider-ma: %u is below the %.0f mA that %u chips' ladders need",
				   most_ma, ceil(search.least_ua / 1e3), config->chips);
	for (spare_uv = 0; spare_uv <= MOST_SPARE_UV; spare_uv = 2 * spare_uv + FIRST_SPARE_UV)
		if (try_currents(divider, &search, spare_uv))
			return 0;
	return srcdrv_fail(error, -ERANGE,
			   "--divider: no string of E96 resistors makes these references within the %s's limits",
			   config->chip->name);
}

/**
 * divider_worst_error() - judge a string over the ladders' tolerance
 * @divider: from divider_design()
 * @target: what the fit aimed at
 *
 * Return: the worst L* error with the least, the typical and the greatest ladder.
 */
double divider_worst_error(const struct divider *divider, const struct target *target)
{
	return fmax(target_error(target, &divider->config),
		    fmax(target_error(target, &divider->corners[0].config),
			 target_error(target, &divider->corners[1].config)));
}

/**
 * divider_needs_buffer() - tell whether the string can drive the ladders by itself
 * @divider: from divider_design()
 * @target: what the fit aimed at
 *
 * Return: whether their tolerance can break a limit or change the picture visibly.
 */
bool divider_needs_buffer(const struct divider *divider, const struct target *target)
{
	return !divider->corners_legal || divider_worst_error(divider, target) >
					  target_error(target, &divider->config) + TOLERATED_ERROR;
}

/**
 * divider_stiff_ma() - find a current at which no buffer is needed
 * @divider: a string that needs one
 * @config: as for divider_design()
 * @target: what the fit aimed at
 *
 * Return: a value for divider_design(), or 0 if none of those tried will do.
 */
u32 divider_stiff_ma(const struct divider *divider, const struct srcdrv_config *config,
		     const struct target *target)
{
	static const u32 currents_ma[] = { 5, 10, 15, 20, 30, 50, 70, DIVIDER_MAX_MA };
	struct srcdrv_error ignored;
	struct divider trial;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(currents_ma); i++)
		if (currents_ma[i] * 1e3 > divider->current_ua &&
		    !divider_design(&trial, config, currents_ma[i], false, &ignored) &&
		    !divider_needs_buffer(&trial, target))
			return currents_ma[i];
	return 0;
}

/**
 * trimmer_design() - choose the resistors on either side of a trimmer for VCOM
 * @trimmer: receives them
 * @config: resolved settings, with the VCOM that is wanted
 * @ohms: the trimmer's resistance
 *
 * It reaches about avdd / 8 each way, as far as plan accepts for kickback, or else to the rail.
 */
void trimmer_design(struct trimmer *trimmer, const struct srcdrv_config *config, u32 ohms)
{
	double avdd_uv = config->avdd_uv, total_ohms;
	double low_uv = fmax(config->vcom_uv - avdd_uv / 8, 0);
	double high_uv = fmin(config->vcom_uv + avdd_uv / 8, avdd_uv);

	trimmer->ohms = ohms;
	trimmer->upper_ohms = round_e96(ohms * (avdd_uv - high_uv) / (high_uv - low_uv), false);
	trimmer->lower_ohms = round_e96(ohms * low_uv / (high_uv - low_uv), false);
	total_ohms = trimmer->upper_ohms + ohms + trimmer->lower_ohms;
	trimmer->low_uv = avdd_uv * trimmer->lower_ohms / total_ohms;
	trimmer->high_uv = avdd_uv * (trimmer->lower_ohms + ohms) / total_ohms;
	trimmer->position = (config->vcom_uv - trimmer->low_uv) /
			    (trimmer->high_uv - trimmer->low_uv);
}
