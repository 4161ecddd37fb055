// SPDX-License-Identifier: GPL-2.0-only
/*
 * The power sequence. An input above the supply that it belongs to can latch a
 * chip up, so the order is the logic supply, the control inputs, the analogue
 * supply, the references, and the reverse on the way down.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>

#include <srcdrv/plan.h>

#include "srcdrv_bench_pins.h"
#include "srcdrv_modes.h"
#include "srcdrv_power.h"

const char *const srcdrv_step_names[SRCDRV_STEP_COUNT] = {
	"vcc", "control", "avdd", "vref", "vcom"
};

/* Unlike gpiod_set_value_cansleep(), this reports a failure on every kernel. */
static int set_pin(struct gpio_desc *pin, bool high)
{
	return pin ? gpiod_direction_output(pin, high) : 0;
}

/* Tries every pin even after a failure, because powering down must take them all low. */
static int set_select_pins(const struct srcdrv_power *power, u32 index)
{
	unsigned int i;
	int ret = 0;

	for (i = 0; power->select && i < power->select->ndescs; i++)
		ret = set_pin(power->select->desc[i], index & BIT(i)) ?: ret;
	return ret;
}

static int inversion_index(const struct srcdrv_power *power, u32 inversion)
{
	const u8 *found = memchr(power->inversions, inversion, power->inversion_count);

	if (!power->inversion_count)
		return 0;
	return found ? found - power->inversions : -EINVAL;
}

/**
 * srcdrv_power_select_inversion() - tell the timing controller a new inversion mode
 * @power: whose config still has the old mode
 * @inversion: the new mode
 * @error: receives the reason for a failure, after which the old mode is selected
 *
 * Return: 0 or a negative error number.
 */
int srcdrv_power_select_inversion(struct srcdrv_power *power, u32 inversion,
				  struct srcdrv_error *error)
{
	const char *const *names = srcdrv_key_choices(SRCDRV_KEY_INVERSION);
	int index = inversion_index(power, inversion), ret;
	unsigned int i;

	if (index < 0) {
		srcdrv_error_set(error, "inversion: the timing controller has no '%s', only",
				 names[inversion]);
		for (i = 0; i < power->inversion_count; i++)
			srcdrv_error_append(error, "%s %s", i ? "," : "",
					    names[power->inversions[i]]);
		return index;
	}
	if (!test_bit(SRCDRV_STEP_CONTROL, &power->on))
		return 0;
	ret = set_select_pins(power, index);
	if (!ret)
		return 0;
	set_select_pins(power, inversion_index(power, power->config->inversion));
	return srcdrv_fail(error, ret, "inversion: cannot drive the select pins: error %d", ret);
}

/* An unpowered chip must see no high input, so try every pin even after a failure. */
static int controls_off(struct srcdrv_power *power)
{
	int ret = set_pin(power->enable, false);
	unsigned int kind;

	ret = srcdrv_bench_pins_low(power->bench) ?: ret;
	ret = set_select_pins(power, 0) ?: ret;
	for (kind = 0; kind < SRCDRV_GPIO_STRAPS; kind++)
		ret = set_pin(power->strap[kind], false) ?: ret;
	return ret;
}

static int controls_on(struct srcdrv_power *power)
{
	const struct srcdrv_strap *strap;
	struct srcdrv_plan plan;
	int ret = 0;

	srcdrv_plan_init(&plan, power->config);
	for (strap = plan.config.chip->straps; strap->pin && !ret; strap++)
		if (strap->kind < SRCDRV_GPIO_STRAPS)
			ret = set_pin(power->strap[strap->kind],
				      srcdrv_plan_strap(&plan, strap, 0));
	if (!ret)
		ret = set_select_pins(power, inversion_index(power, plan.config.inversion));
	if (!ret)
		ret = set_pin(power->enable, true);
	if (ret)
		controls_off(power);
	return ret;
}

/* regulator_disable() also fails if only the parent regulator fails; ignore that if ours is off. */
static int disable_supply(struct regulator *supply)
{
	int ret = regulator_disable(supply);

	return ret && !regulator_is_enabled(supply) ? 0 : ret;
}

static int switch_step(struct srcdrv_power *power, enum srcdrv_power_step step, bool on)
{
	struct regulator *supply = power->supply[step];
	int ret = 0;

	if (test_bit(step, &power->on) == on)
		return 0;
	if (step == SRCDRV_STEP_CONTROL)
		ret = on ? controls_on(power) : controls_off(power);
	else if (supply)
		ret = on ? regulator_enable(supply) : disable_supply(supply);

	power->history[power->transitions++ % SRCDRV_POWER_HISTORY] =
		(struct srcdrv_transition){ ktime_get(), step, on, ret };
	if (ret) {
		srcdrv_error_set(power->refusal, "%s: cannot be switched %s: error %d",
				 srcdrv_step_names[step], on ? "on" : "off", ret);
		dev_err(power->dev, "%s\n", power->refusal->text);
		return ret;
	}
	__assign_bit(step, &power->on, on);
	if (!on)
		power->off_since = ktime_get_boottime();
	/* The datasheets give an order but no times: the board says how long its rails take. */
	if (power->step_delay_ms && (supply || step == SRCDRV_STEP_CONTROL))
		fsleep(power->step_delay_ms * USEC_PER_MSEC);
	return 0;
}

/*
 * If a step fails to go off, retry it once now and again on the next update. The
 * other analogue supplies still go off, but the logic stays on while any is on.
 */
static void power_down(struct srcdrv_power *power, enum srcdrv_power_level level)
{
	int step;

	for (step = SRCDRV_STEP_COUNT - 1; step >= (int)level; step--) {
		if (step < SRCDRV_POWER_LOGIC && power->on >> (step + 1))
			return;
		if (switch_step(power, step, false))
			switch_step(power, step, false);
	}
}

/* Not every regulator can tell its voltage, and then @uv stays as it is. */
static int reported_uv(const struct srcdrv_power *power, enum srcdrv_power_step step, u32 *uv,
		       struct srcdrv_error *error)
{
	int ret = power->supply[step] ? regulator_get_voltage(power->supply[step]) : 0;

	if (ret > 0)
		*uv = ret;
	if (ret >= 0 || ret == -EINVAL)
		return 0;
	return srcdrv_fail(error, ret, "%s: cannot read its regulator's voltage: error %d",
			   srcdrv_step_names[step], ret);
}

static int adopt_voltage(const struct srcdrv_power *power, enum srcdrv_power_step step,
			 struct srcdrv_config *config, enum srcdrv_key key,
			 struct srcdrv_error *error)
{
	u32 uv = 0;
	int ret;

	if (srcdrv_config_has(config, key))
		return 0;
	ret = reported_uv(power, step, &uv, error);
	if (uv)
		srcdrv_config_set_u32(config, key, uv);
	return ret;
}

/**
 * srcdrv_power_adopt() - take the voltages that are not given from the regulators that can tell
 * @power: the supplies
 * @config: settings that are not yet resolved
 * @error: receives the reason for a failure
 *
 * Return: 0, or the error of a regulator that could not be read.
 */
int srcdrv_power_adopt(const struct srcdrv_power *power, struct srcdrv_config *config,
		       struct srcdrv_error *error)
{
	int ret;

	ret = adopt_voltage(power, SRCDRV_STEP_VCC, config, SRCDRV_KEY_VCC, error);
	if (ret)
		return ret;
	ret = adopt_voltage(power, SRCDRV_STEP_AVDD, config, SRCDRV_KEY_AVDD, error);
	if (ret)
		return ret;
	return adopt_voltage(power, SRCDRV_STEP_VCOM, config, SRCDRV_KEY_VCOM, error);
}

/**
 * srcdrv_power_check() - check the voltages that the regulators report
 * @power: the supplies, on or off
 * @config: resolved settings
 * @error: receives the reason if those voltages would break one of the chip's limits
 *
 * Return: 0, -ERANGE, or the error of a regulator that could not be read.
 */
int srcdrv_power_check(const struct srcdrv_power *power, const struct srcdrv_config *config,
		       struct srcdrv_error *error)
{
	struct srcdrv_config real = *config;
	u32 vref_uv = 0;
	int ret;

	ret = reported_uv(power, SRCDRV_STEP_VCC, &real.vcc_uv, error);
	if (ret)
		return ret;
	ret = reported_uv(power, SRCDRV_STEP_AVDD, &real.avdd_uv, error);
	if (ret)
		return ret;
	ret = reported_uv(power, SRCDRV_STEP_VREF, &vref_uv, error);
	if (ret)
		return ret;
	ret = reported_uv(power, SRCDRV_STEP_VCOM, &real.vcom_uv, error);
	if (ret)
		return ret;

	srcdrv_config_keep(&real, SRCDRV_KEY_VCC);
	srcdrv_config_keep(&real, SRCDRV_KEY_AVDD);
	srcdrv_config_keep(&real, SRCDRV_KEY_VCOM);
	srcdrv_config_keep(&real, SRCDRV_KEY_GAMMA);
	if (srcdrv_config_resolve(&real, error) || srcdrv_check_config(&real, error) != MODE_OK) {
		srcdrv_error_append(error, " (by the regulators' voltages)");
		return -ERANGE;
	}
	if (vref_uv > real.avdd_uv)
		return srcdrv_fail(error, -ERANGE, "vref: its regulator's %s V is above avdd, %s V",
				   SRCDRV_VOLTS(vref_uv), SRCDRV_VOLTS(real.avdd_uv));
	return 0;
}

static int power_up(struct srcdrv_power *power, enum srcdrv_power_level level)
{
	unsigned int step;
	s64 wait_us;
	int ret;

	if (power->on == BIT(level) - 1)
		return 0;
	/* A rail that has not yet drained would come up out of order. */
	wait_us = (s64)power->min_off_ms * USEC_PER_MSEC -
		  ktime_us_delta(ktime_get_boottime(), power->off_since);
	if (!power->on && wait_us > 0)
		fsleep(wait_us);

	ret = srcdrv_power_check(power, power->config, power->refusal);
	if (ret)
		dev_err(power->dev, "staying off: %s\n", power->refusal->text);
	for (step = 0; step < level && !ret; step++)
		ret = switch_step(power, step, true);
	return ret;
}

/**
 * srcdrv_power_update() - bring the supplies and pins to the requested level, or the cap
 * @power: the supplies and pins
 *
 * Return: 0, or the error of a power-up, which has then been undone.
 */
int srcdrv_power_update(struct srcdrv_power *power)
{
	enum srcdrv_power_level level = min(power->requested, power->ceiling);
	int ret;

	lockdep_assert_held(power->lock);
	if (power->failed)
		level = SRCDRV_POWER_OFF;
	if (level != SRCDRV_POWER_ON)
		srcdrv_bench_abort(power->bench);
	/* With bench drive, nothing alternates the polarity between runs. */
	else if (srcdrv_bench_is_wired(power->bench) && !power->bench->run)
		level = SRCDRV_POWER_LOGIC;

	power_down(power, level);
	ret = level == SRCDRV_POWER_OFF ? 0 : power_up(power, level);
	if (ret) {
		power->failed = true;
		srcdrv_bench_abort(power->bench);
		power_down(power, SRCDRV_POWER_OFF);
	}
	return ret;
}

/**
 * srcdrv_power_request() - follow the display being switched on or off
 * @power: the supplies and pins
 * @level: what the display needs now
 */
void srcdrv_power_request(struct srcdrv_power *power, enum srcdrv_power_level level)
{
	power->requested = level;
	if (level == SRCDRV_POWER_OFF)
		power->failed = false;
	/* The regulators of an unbound device are gone. */
	if (power->ceiling != SRCDRV_POWER_OFF)
		srcdrv_power_update(power);
}

/**
 * srcdrv_power_limit() - cap the power level, whatever the host asks for
 * @power: the supplies and pins
 * @ceiling: the most that is allowed from now on
 */
void srcdrv_power_limit(struct srcdrv_power *power, enum srcdrv_power_level ceiling)
{
	mutex_lock(power->lock);
	power->ceiling = ceiling;
	srcdrv_power_update(power);
	mutex_unlock(power->lock);
}
