// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A string of E96 resistors from avdd to ground that makes the references.
 * Between two pins of one half, every chip's ladder lies in parallel with the
 * string's resistor, so the string must carry more than any ladder segment does.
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

/**
 * struct section - the string between two neighbouring driven pins
 * @pin: the one at its lower end; the number of references for ground
 * @drop_uv: the voltage wanted across it
 * @load_siemens: the cascade's ladders across it; 0 at the rails and between the halves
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

static u32 find_sections(const struct srcdrv_config *config, struct section *sections)
{
	const struct srcdrv_chip *chip = config->chip;
	u32 count = 0, above_uv = config->avdd_uv, pin;

	for (pin = 0; pin <= config->references; pin++) {
		u32 uv = pin < config->references ? config->gamma_uv[pin] : 0;

		if (uv == SRCDRV_TAP_OPEN)
			continue;
		sections[count] = (struct section){ pin, above_uv - uv, 0 };
		if (pin % chip->taps)
			sections[count].load_siemens = config->chips /
				fabs(ladder_ohms(chip, pin) -
				     ladder_ohms(chip, sections[count - 1].pin));
		above_uv = uv;
		count++;
	}
	return count;
}

static double loaded_ohms(const struct section *section, double ohms)
{
	return ohms / (1 + ohms * section->load_siemens);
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
		/* The unloaded sections hold the headroom, which may be at its limit. */
		if (section->load_siemens)
			resistor->ohms = round_e96(section->drop_uv / own_ua, false);
		else
			resistor->ohms = round_e96((section->drop_uv + spare_uv) / own_ua, true);
		above = resistor->below;
	}
}

static void work_out_voltages(struct divider *divider, const struct section *sections)
{
	double ohms = 0, uv = divider->config.avdd_uv;
	u32 i;

	for (i = 0; i < divider->count; i++)
		ohms += loaded_ohms(&sections[i], divider->resistors[i].ohms);
	divider->current_ua = uv / ohms;
	for (i = 0; i + 1 < divider->count; i++) {
		u32 *reference_uv = &divider->config.gamma_uv[sections[i].pin];

		uv -= divider->current_ua * loaded_ohms(&sections[i], divider->resistors[i].ohms);
		divider->deviation_uv = fmax(divider->deviation_uv, fabs(uv - *reference_uv));
		*reference_uv = lround(uv);
	}
}

/* Return: whether any string is legal. */
static bool try_currents(struct divider *best, const struct srcdrv_config *config, double spare_uv)
{
	struct section sections[SRCDRV_MAX_REFERENCES + 1];
	u32 count = find_sections(config, sections), i;
	/* References that are all tied draw nothing, and the string still needs a current. */
	double ladder_ua = 100;
	struct srcdrv_error ignored;

	for (i = 0; i < count; i++)
		ladder_ua = fmax(ladder_ua, sections[i].drop_uv * sections[i].load_siemens);
	best->deviation_uv = INFINITY;
	for (i = 0; i < CURRENTS; i++) {
		struct divider trial = { .count = count, .config = *config };
		double factor = LEAST_CURRENT + (MOST_CURRENT - LEAST_CURRENT) * i / CURRENTS;

		choose_resistors(&trial, sections, factor * ladder_ua, spare_uv);
		work_out_voltages(&trial, sections);
		if (trial.deviation_uv < best->deviation_uv &&
		    !srcdrv_config_resolve(&trial.config, &ignored))
			*best = trial;
	}
	return isfinite(best->deviation_uv);
}

/**
 * divider_design() - choose the resistors
 * @divider: receives the legal string that comes nearest to the references
 * @config: resolved settings, with the references that are wanted
 * @error: receives the reason for a failure
 *
 * Return: 0, or -ERANGE if every string tried breaks a limit.
 */
int divider_design(struct divider *divider, const struct srcdrv_config *config,
		   struct srcdrv_error *error)
{
	u32 spare_uv;

	for (spare_uv = 0; spare_uv <= MOST_SPARE_UV; spare_uv = 2 * spare_uv + FIRST_SPARE_UV)
		if (try_currents(divider, config, spare_uv))
			return 0;
	return srcdrv_fail(error, -ERANGE,
			   "--divider: no string of E96 resistors makes these references within the %s's limits",
			   config->chip->name);
}
