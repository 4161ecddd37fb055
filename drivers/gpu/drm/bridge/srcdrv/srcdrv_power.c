// SPDX-License-Identifier: GPL-2.0-only
/*
 * The power sequence. It keeps one rule: the analogue supplies are on only
 * while the polarity alternates, because DC ruins liquid crystal.
 *
 * An input above the supply that it belongs to can latch a chip up, so the steps
 * come on in the order of enum srcdrv_power_step, and go off in reverse.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/pm_runtime.h>

#include "bench/pins.h"
#include "compat/panel.h"
#include "srcdrv_power.h"

static const char *logic_obstacle(const struct srcdrv_power *power)
{
	if (power->inherited)
		return "a supply that was on at probe has not gone off";
	if (power->failed)
		return "the panel could not be powered up";
	if (READ_ONCE(power->blocks))
		return "the system is suspending, shutting down or unbinding the bridge";
	return NULL;
}

/**
 * srcdrv_power_obstacle() - why the analogue supplies must be off
 * @power: the power sequence
 *
 * Return: the reason as a sentence for the user, or NULL if they may be on.
 */
const char *srcdrv_power_obstacle(const struct srcdrv_power *power)
{
	const char *obstacle = logic_obstacle(power);

	if (obstacle)
		return obstacle;
	if (power->requested != SRCDRV_POWER_ON)
		return "the display is off";
	/* The bench drive alternates the polarity itself, and needs no video. */
	if (srcdrv_bench_is_wired(power->bench))
		return power->bench->run ? NULL : "no bench run is in progress";
	if (power->video == SRCDRV_VIDEO_AWAITED)
		return "the host has sent no vblanks, so video may not be running";
	if (power->video == SRCDRV_VIDEO_STOPPED)
		return "the host's vblanks have stopped";
	return srcdrv_controls_not_ready(&power->controls);
}

static enum srcdrv_power_level allowed_level(const struct srcdrv_power *power)
{
	if (logic_obstacle(power) || power->requested == SRCDRV_POWER_OFF)
		return SRCDRV_POWER_OFF;
	return srcdrv_power_obstacle(power) ? SRCDRV_POWER_LOGIC : SRCDRV_POWER_ON;
}

/* Whether the picture reaches the columns, or would in a bench run. */
bool srcdrv_power_is_up(const struct srcdrv_power *power)
{
	if (srcdrv_bench_is_wired(power->bench))
		return power->requested == SRCDRV_POWER_ON && !logic_obstacle(power);
	return !srcdrv_power_obstacle(power);
}

/* Whether something is on that should be off. */
bool srcdrv_power_is_stuck(const struct srcdrv_power *power)
{
	return power->unclaimed || power->on >> allowed_level(power);
}

static int switch_controls(struct srcdrv_power *power, bool on)
{
	int ret;

	if (on)
		return srcdrv_controls_on(&power->controls, power->config);
	ret = srcdrv_controls_off(&power->controls);
	return srcdrv_bench_pins_low(power->bench) ?: ret;
}

static int switch_panel(struct drm_panel *panel, bool on)
{
	if (on)
		return compat_panel_prepare(panel);
	drm_panel_unprepare(panel);
	/* panel-dpi keeps its supply on for a second after unprepare. It must go off before vcc. */
	pm_runtime_suspend(panel->dev);
	return 0;
}

static void switch_backlight(struct drm_panel *panel, bool on)
{
	if (on)
		drm_panel_enable(panel);
	else
		drm_panel_disable(panel);
}

static int switch_hardware(struct srcdrv_power *power, enum srcdrv_power_step step, bool on)
{
	switch (step) {
	case SRCDRV_STEP_CONTROL:
		return switch_controls(power, on);
	case SRCDRV_STEP_PANEL:
		return power->panel ? switch_panel(power->panel, on) : 0;
	case SRCDRV_STEP_BACKLIGHT:
		if (power->panel)
			switch_backlight(power->panel, on);
		return 0;
	default:
		return srcdrv_supplies_switch(&power->supplies, step, on);
	}
}

/* The gate supplies appear only on a board that has them, and the panel node only if it fails. */
static void record(struct srcdrv_power *power, enum srcdrv_power_step step, bool on, int error)
{
	const unsigned long optional = BIT(SRCDRV_STEP_VGL) | BIT(SRCDRV_STEP_VGH) |
				       BIT(SRCDRV_STEP_PANEL) | BIT(SRCDRV_STEP_BACKLIGHT);

	if (error || power->supplies.regulator[step] || !(optional & BIT(step)))
		power->history[power->transitions++ % SRCDRV_POWER_HISTORY] =
			(struct srcdrv_transition){ ktime_get(), step, on, error };
}

/* fsleep() counts long times in ticks, and so ends early if the ticks were running late. */
static void sleep_at_least(unsigned long us)
{
	usleep_range(us, us + USEC_PER_MSEC);
}

static int switch_step(struct srcdrv_power *power, enum srcdrv_power_step step, bool on)
{
	int ret;

	if (test_bit(step, &power->on) == on)
		return 0;
	ret = switch_hardware(power, step, on);
	record(power, step, on, ret);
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
	if (power->step_delay_ms &&
	    (power->supplies.regulator[step] || step == SRCDRV_STEP_CONTROL))
		sleep_at_least(power->step_delay_ms * USEC_PER_MSEC);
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
		if (step < SRCDRV_POWER_LOGIC && (power->on | power->unclaimed) >> (step + 1))
			return;
		if (switch_step(power, step, false))
			switch_step(power, step, false);
	}
}

/* A rail that has not yet drained would come up out of order. */
static void wait_until_drained(const struct srcdrv_power *power)
{
	s64 wait_us = (s64)power->min_off_ms * USEC_PER_MSEC -
		      ktime_us_delta(ktime_get_boottime(), power->off_since);

	if (!power->on && wait_us > 0)
		sleep_at_least(wait_us);
}

/* The steps take time, so each asks again what is allowed: ready may fall, or an unbind begin. */
static int power_up(struct srcdrv_power *power)
{
	unsigned int step;
	int ret;

	if (!(~power->on & (BIT(allowed_level(power)) - 1)))
		return 0;
	wait_until_drained(power);

	ret = srcdrv_supplies_check(&power->supplies, power->config, power->refusal);
	for (step = 0; step < allowed_level(power) && !ret; step++) {
		if (test_bit(step, &power->on))
			continue;
		ret = switch_step(power, step, true);
		if (ret)
			return ret;
		ret = srcdrv_supplies_confirm(&power->supplies, step, power->config,
					      power->refusal);
		srcdrv_controls_read_ready(&power->controls);
	}
	if (ret)
		dev_err(power->dev, "staying off: %s\n", power->refusal->text);
	return ret;
}

/* Only a user of a regulator can switch it off, so become one of each that is on. */
static void claim_supplies(struct srcdrv_power *power)
{
	unsigned int step;
	int ret;

	for_each_set_bit(step, &power->unclaimed, SRCDRV_STEP_COUNT) {
		ret = srcdrv_supplies_claim(&power->supplies, step);
		if (ret < 0) {
			srcdrv_error_set(power->refusal, "%s: cannot be taken over: error %d",
					 srcdrv_step_names[step], ret);
			dev_err(power->dev, "%s\n", power->refusal->text);
			continue;
		}
		__clear_bit(step, &power->unclaimed);
		if (ret)
			power->on |= BIT(step) | BIT(SRCDRV_STEP_CONTROL);
	}
}

/**
 * srcdrv_power_take_over() - switch off the analogue supplies that a bootloader left on
 * @power: with its supplies, but no pins yet: requesting one may stop the timing controller
 *
 * The next srcdrv_power_update() switches off the pins and the logic supplies.
 */
void srcdrv_power_take_over(struct srcdrv_power *power)
{
	power->inherited = true;
	power->unclaimed = BIT(SRCDRV_STEP_COUNT) - 1;
	claim_supplies(power);
	/* As in power_down(), a failure gets a second try at once. */
	claim_supplies(power);
	power_down(power, SRCDRV_POWER_LOGIC);
}

/**
 * srcdrv_power_update() - bring the supplies and pins to the level that is allowed now
 * @power: the power sequence
 *
 * Return: 0, or the error of a power-up, which has then been undone.
 */
int srcdrv_power_update(struct srcdrv_power *power)
{
	enum srcdrv_power_level level;
	int ret;

	lockdep_assert_held(power->lock);
	claim_supplies(power);
	srcdrv_controls_read_ready(&power->controls);
	level = allowed_level(power);
	power_down(power, level);
	if (!power->on && !power->unclaimed)
		power->inherited = false;

	ret = power_up(power);
	if (ret)
		power->failed = true;
	if (ret || allowed_level(power) != level)
		power_down(power, allowed_level(power));
	if (allowed_level(power) != SRCDRV_POWER_ON)
		srcdrv_bench_abort(power->bench);
	return ret;
}

/**
 * srcdrv_power_request() - follow the display being switched on or off
 * @power: the power sequence
 * @level: what the display needs now
 */
void srcdrv_power_request(struct srcdrv_power *power, enum srcdrv_power_level level)
{
	power->requested = level;
	if (level == SRCDRV_POWER_OFF)
		power->failed = false;
	srcdrv_power_update(power);
}
