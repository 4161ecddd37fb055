// SPDX-License-Identifier: GPL-2.0-only
/* The GPIOs of the bench drive: one bus word or one latch pulse at a time. */

#include <linux/bitmap.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/slab.h>

#include "bench/pins.h"

int srcdrv_bench_check_pins(const struct srcdrv_bench *bench, const struct srcdrv_config *config,
			    struct srcdrv_error *error)
{
	const struct srcdrv_chip *chip = config->chip;
	int given = !!bench->clock + !!bench->start + !!bench->latch + !!bench->polarity +
		    !!bench->data;

	if (!srcdrv_bench_has_any_pin(bench))
		return 0;
	if (given != 5)
		return srcdrv_fail(error, -EINVAL,
				   "bench drive needs all of clock-, start-, latch-, polarity- and data-gpios");
	if (chip->rsds || config->banks > 1)
		return srcdrv_fail(error, -EINVAL, "bench drive needs a CMOS bus and one bank");
	if (bench->data->ndescs != chip->lanes * chip->bits)
		return srcdrv_fail(error, -EINVAL, "data-gpios: %u pins, but the %s has %u",
				   bench->data->ndescs, chip->name, chip->lanes * chip->bits);
	if (bench->invert && bench->invert->ndescs != chip->ports)
		return srcdrv_fail(error, -EINVAL, "invert-gpios: %u pins, but the %s has %u",
				   bench->invert->ndescs, chip->name, chip->ports);
	return 0;
}

static int set_wires(struct gpio_descs *pins, u64 levels)
{
	DECLARE_BITMAP(bitmap, 64);

	if (!pins)
		return 0;
	bitmap_from_u64(bitmap, levels);
	return gpiod_set_array_value_cansleep(pins->ndescs, pins->desc, pins->info, bitmap);
}

/**
 * srcdrv_bench_pins_low() - take every bus pin low
 * @bench: with or without pins
 *
 * Return: 0 or a negative error number.
 */
int srcdrv_bench_pins_low(struct srcdrv_bench *bench)
{
	int ret;

	if (!srcdrv_bench_is_wired(bench))
		return 0;
	gpiod_set_value_cansleep(bench->clock, 0);
	gpiod_set_value_cansleep(bench->start, 0);
	gpiod_set_value_cansleep(bench->latch, 0);
	gpiod_set_value_cansleep(bench->polarity, 0);
	ret = set_wires(bench->invert, 0);
	return set_wires(bench->data, 0) ?: ret;
}

/* As long as the longest setup time, hold time or clock phase of the chip. */
static void pause_between_edges(const struct srcdrv_chip *chip)
{
	static const u8 rules[] = {
		SRCDRV_RULE_CLOCK_HIGH, SRCDRV_RULE_CLOCK_LOW, SRCDRV_RULE_LATCH_TO_CLOCK,
		SRCDRV_RULE_DATA_SETUP, SRCDRV_RULE_DATA_HOLD,
		SRCDRV_RULE_INVERT_SETUP, SRCDRV_RULE_INVERT_HOLD,
		SRCDRV_RULE_START_SETUP, SRCDRV_RULE_START_HOLD,
		SRCDRV_RULE_POLARITY_SETUP, SRCDRV_RULE_POLARITY_HOLD,
	};
	s32 half_ps = 1000000000 / 2 / chip->max_clock_khz, ps = half_ps;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rules); i++)
		ps = max(ps, chip->limits[rules[i]].ps);
	/* Longer times of the polarity pin are whole clocks in the plan. */
	ndelay(DIV_ROUND_UP(min(ps, max(1000000, half_ps)), 1000));
}

/* The other pins hold through both edges, so the chip may take them at either. */
static void pulse_clock(struct srcdrv_bench *bench, const struct srcdrv_chip *chip)
{
	pause_between_edges(chip);
	gpiod_set_value_cansleep(bench->clock, 1);
	pause_between_edges(chip);
	gpiod_set_value_cansleep(bench->clock, 0);
	if (chip->clock_falling)
		pause_between_edges(chip);
}

static void set_start(struct srcdrv_bench *bench, const struct srcdrv_chip *chip, bool active)
{
	gpiod_set_value_cansleep(bench->start, active != chip->start_active_low);
}

/* Power-up leaves every pin low, which for an active-low latch is the middle of a pulse. */
static int end_low_latch(struct srcdrv_bench *bench, const struct srcdrv_chip *chip)
{
	return chip->latch_active_low ? gpiod_direction_output(bench->latch, 1) : 0;
}

static void wait_for(const struct srcdrv_chip *chip, enum srcdrv_rule rule)
{
	ndelay(DIV_ROUND_UP(chip->limits[rule].ps, 1000));
}

int srcdrv_bench_send_word(struct srcdrv_bench *bench, const struct srcdrv_chip *chip,
			   const struct srcdrv_pins *pins)
{
	u64 data = 0;
	int lane, ret;

	for (lane = chip->lanes - 1; lane >= 0; lane--)
		data = data << chip->bits | pins->data[lane];
	ret = set_wires(bench->data, data);
	if (!ret)
		ret = set_wires(bench->invert, pins->invert);
	if (!ret && pins->control & SRCDRV_PIN_START)
		ret = end_low_latch(bench, chip);
	set_start(bench, chip, pins->control & SRCDRV_PIN_START);
	pulse_clock(bench, chip);
	return ret;
}

/* GPIOs are much slower than the planned bus clock, so time the pulse from the AC table. */
int srcdrv_bench_send_latch(struct srcdrv_bench *bench, const struct srcdrv_chip *chip)
{
	const struct srcdrv_limit *limits = chip->limits;
	int ret = end_low_latch(bench, chip);
	u32 clocks;

	set_start(bench, chip, false);
	pause_between_edges(chip);
	wait_for(chip, SRCDRV_RULE_DATA_TO_LATCH);
	if (!ret)
		ret = gpiod_direction_output(bench->latch, !chip->latch_active_low);
	wait_for(chip, SRCDRV_RULE_LATCH_WIDTH);
	for (clocks = limits[SRCDRV_RULE_LATCH_WIDTH].clocks; clocks; clocks--)
		pulse_clock(bench, chip);
	gpiod_set_value_cansleep(bench->latch, chip->latch_active_low);
	wait_for(chip, SRCDRV_RULE_LATCH_TO_START);

	/* Give the clocks that the outputs need to stop floating, and the hold times to pass. */
	clocks = max3(chip->float_clocks, limits[SRCDRV_RULE_POLARITY_HOLD].clocks,
		      limits[SRCDRV_RULE_LATCH_TO_START].clocks);
	clocks = max(clocks, chip->float_tail_clocks);
	while (clocks--)
		pulse_clock(bench, chip);
	return ret;
}

/**
 * srcdrv_bench_abort() - free the run, if there is one; the caller must update the power
 * @bench: with or without pins
 */
void srcdrv_bench_abort(struct srcdrv_bench *bench)
{
	kvfree(bench->run);
	bench->run = NULL;
}
