// SPDX-License-Identifier: GPL-2.0-only
/* The GPIOs of the bench drive: one bus word or one latch pulse at a time. */

#include <linux/bitmap.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/slab.h>

#include "srcdrv_bench_pins.h"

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

/* Longer than any setup time, hold time or clock phase of these chips. */
static void pause_between_edges(void)
{
	ndelay(20);
}

static void pulse_clock(struct srcdrv_bench *bench)
{
	pause_between_edges();
	gpiod_set_value_cansleep(bench->clock, 1);
	pause_between_edges();
	gpiod_set_value_cansleep(bench->clock, 0);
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
	gpiod_set_value_cansleep(bench->start, !!(pins->control & SRCDRV_PIN_START));
	pulse_clock(bench);
	return ret;
}

/* GPIOs are much slower than the planned bus clock, so time the pulse from the AC table. */
int srcdrv_bench_send_latch(struct srcdrv_bench *bench, const struct srcdrv_chip *chip)
{
	const struct srcdrv_limit *limits = chip->limits;
	int ret = gpiod_direction_output(bench->latch, 1);
	u32 clocks;

	ndelay(limits[SRCDRV_RULE_LATCH_WIDTH].ps / 1000);
	for (clocks = limits[SRCDRV_RULE_LATCH_WIDTH].clocks; clocks; clocks--)
		pulse_clock(bench);
	gpiod_set_value_cansleep(bench->latch, 0);

	/* Give the clocks that the outputs need to stop floating, and the hold times to pass. */
	clocks = max3(chip->float_clocks, limits[SRCDRV_RULE_POLARITY_HOLD].clocks,
		      limits[SRCDRV_RULE_LATCH_TO_START].clocks);
	while (clocks--)
		pulse_clock(bench);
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
