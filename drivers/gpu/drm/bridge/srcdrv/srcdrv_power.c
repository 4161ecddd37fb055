// SPDX-License-Identifier: GPL-2.0-only
/*
 * The power sequence. It keeps one rule: the analogue supplies are on only
 * while the polarity alternates, because DC ruins liquid crystal.
 *
 * An input above the supply that it belongs to can latch a chip up, so the steps
 * come on in the order of enum srcdrv_power_step, and go off in reverse.
 *
 * A cell keeps the last voltage that it was given. So where the board has the means,
 * every row gets the smallest swing before VGH goes off. Where VGH has no switch of its
 * own, as with a bias chip, rows are written until avdd goes off. The references or VCOM
 * going to ground just before that would leave the other's whole voltage on them.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/pm_runtime.h>

#include "bench/pins.h"
#include "compat/panel.h"
#include "srcdrv_power.h"

/* One frame writes every row, but a controller may stretch it to get into step with the video. */
#define DRAIN_FRAMES	2
#define DRAIN_POLL_US	(10 * USEC_PER_MSEC)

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

/* fsleep() counts long times in ticks, and so ends early if the ticks were running late. */
static void sleep_at_least(unsigned long us)
{
	usleep_range(us, us + USEC_PER_MSEC);
}

/* If the scan has stopped, waiting would drain nothing and would prolong the DC. */
static void wait_for_frames(struct srcdrv_power *power)
{
	u32 frame_us;
	ktime_t end;

	if (srcdrv_bench_is_wired(power->bench) || power->video != SRCDRV_VIDEO_RUNS)
		return;
	frame_us = 1000 * USEC_PER_SEC / srcdrv_mode_refresh_mhz(&power->config->mode);
	end = ktime_add_us(ktime_get(), DRAIN_FRAMES * frame_us);
	while (!srcdrv_controls_not_ready(&power->controls) && ktime_before(ktime_get(), end)) {
		sleep_at_least(DRAIN_POLL_US);
		srcdrv_controls_read_ready(&power->controls);
	}
}

static int switch_picture(struct srcdrv_power *power, bool on)
{
	int pin_ret = srcdrv_controls_drain(&power->controls, !on);
	int dac_ret = srcdrv_dacs_set(&power->dacs, power->config,
				      on ? SRCDRV_TUNER_PICTURE : SRCDRV_TUNER_DRAIN);

	if (!on && ((power->controls.drain && !pin_ret) ||
		    (power->dacs.tuner.references && !dac_ret)))
		wait_for_frames(power);
	return pin_ret ?: dac_ret;
}

/* Whether @step, which is vref or vcom, comes from DACs. */
static bool has_dac(const struct srcdrv_power *power, enum srcdrv_power_step step)
{
	const struct srcdrv_tuner *tuner = &power->dacs.tuner;

	return step == SRCDRV_STEP_VCOM ? srcdrv_tuner_has_vcom(tuner) : tuner->references;
}

/* Whether the bridge takes vref or vcom to ground by a step that comes while rows are written. */
static bool grounds_open_rows(const struct srcdrv_power *power, enum srcdrv_power_step step)
{
	return !power->supplies.regulator[SRCDRV_STEP_VGH] &&
	       (has_dac(power, step) || power->supplies.regulator[step]);
}

/* Whether a switch-off writes rows with references at ground against a VCOM that is still up. */
bool srcdrv_power_charges_at_switch_off(const struct srcdrv_power *power)
{
	return grounds_open_rows(power, SRCDRV_STEP_VREF) &&
	       !grounds_open_rows(power, SRCDRV_STEP_VCOM);
}

/* For use once the DACs are at ground. A regulator may be stuck, or have another user. */
static bool has_grounded(const struct srcdrv_power *power, enum srcdrv_power_step step)
{
	return grounds_open_rows(power, step) &&
	       (has_dac(power, step) || !srcdrv_supplies_is_on(&power->supplies, step));
}

static int switch_dacs(struct srcdrv_power *power, bool on)
{
	int ret = srcdrv_dacs_set(&power->dacs, power->config,
				  on ? SRCDRV_TUNER_DRAIN : SRCDRV_TUNER_OFF);

	/*
	 * With or without DACs, this is the last step before avdd. If everything else is at
	 * ground, a scan empties the rows that were written on the way down.
	 */
	if (!on && !ret && has_grounded(power, SRCDRV_STEP_VREF) &&
	    has_grounded(power, SRCDRV_STEP_VCOM))
		wait_for_frames(power);
	return ret;
}

static int switch_hardware(struct srcdrv_power *power, enum srcdrv_power_step step, bool on)
{
	switch (step) {
	case SRCDRV_STEP_CONTROL:
		return switch_controls(power, on);
	case SRCDRV_STEP_PANEL:
		return power->panel ? switch_panel(power->panel, on) : 0;
	case SRCDRV_STEP_DAC:
		return switch_dacs(power, on);
	case SRCDRV_STEP_PICTURE:
		return switch_picture(power, on);
	case SRCDRV_STEP_BACKLIGHT:
		if (power->panel)
			switch_backlight(power->panel, on);
		return 0;
	default:
		return srcdrv_supplies_switch(&power->supplies, step, on);
	}
}

/* Whether a step moves a voltage, which then needs time to settle. */
static bool moves_rail(const struct srcdrv_power *power, enum srcdrv_power_step step)
{
	return step == SRCDRV_STEP_DAC ? power->dacs.tuner.count :
					 !!power->supplies.regulator[step];
}

/* Most steps appear only on a board that has them, and the panel node only if it fails. */
static void record(struct srcdrv_power *power, enum srcdrv_power_step step, bool on, int error)
{
	const unsigned long always = BIT(SRCDRV_STEP_VCC) | BIT(SRCDRV_STEP_CONTROL) |
				     BIT(SRCDRV_STEP_AVDD) | BIT(SRCDRV_STEP_VREF) |
				     BIT(SRCDRV_STEP_VCOM);

	if (error || always & BIT(step) || moves_rail(power, step) ||
	    (step == SRCDRV_STEP_PICTURE && srcdrv_power_can_drain(power)))
		power->history[power->transitions++ % SRCDRV_POWER_HISTORY] =
			(struct srcdrv_transition){ ktime_get(), step, on, error };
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
		/* These steps can fail part way, and must then be undone. */
		if (step == SRCDRV_STEP_DAC || step == SRCDRV_STEP_PICTURE)
			__set_bit(step, &power->on);
		return ret;
	}
	__assign_bit(step, &power->on, on);
	if (!on)
		power->off_since = ktime_get_boottime();
	/* The datasheets give an order but no times: the board says how long its rails take. */
	if (power->step_delay_ms && (moves_rail(power, step) || step == SRCDRV_STEP_CONTROL))
		sleep_at_least(power->step_delay_ms * USEC_PER_MSEC);
	return 0;
}

/*
 * If rows are written with the references up until avdd goes off, VCOM must last as long.
 * It is no input of the chips, so avdd can go first, and the steps up to vcom one place later.
 */
static enum srcdrv_power_step step_to_switch_off(const struct srcdrv_power *power, int place)
{
	if (place < SRCDRV_STEP_AVDD || place > SRCDRV_STEP_VCOM ||
	    grounds_open_rows(power, SRCDRV_STEP_VREF) ||
	    !grounds_open_rows(power, SRCDRV_STEP_VCOM))
		return place;
	return place == SRCDRV_STEP_VCOM ? SRCDRV_STEP_AVDD : place + 1;
}

/*
 * If a step fails to go off, retry it once now and again on the next update. The
 * other analogue supplies still go off, but the logic stays on while any is on.
 */
static void power_down(struct srcdrv_power *power, enum srcdrv_power_level level)
{
	int place;

	for (place = SRCDRV_STEP_COUNT - 1; place >= (int)level; place--) {
		enum srcdrv_power_step step = step_to_switch_off(power, place);

		if (place < SRCDRV_POWER_LOGIC && (power->on | power->unclaimed) >> (place + 1))
			return;
		if (switch_step(power, step, false))
			switch_step(power, step, false);
		/* Once the rows are shut, it is too late to drain them. */
		if (step == SRCDRV_STEP_PICTURE)
			__clear_bit(step, &power->on);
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
		/* DACs that would not go off may be anywhere between ground and their values. */
		if (step == SRCDRV_STEP_DAC && !test_bit(SRCDRV_STEP_PICTURE, &power->on))
			__clear_bit(step, &power->on);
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
	if (power->dacs.tuner.count)
		power->on |= BIT(SRCDRV_STEP_DAC);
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

/**
 * srcdrv_power_retune() - move the DACs of a running panel to new settings
 * @power: the power sequence, whose own settings are still the old ones
 * @config: the new ones, from srcdrv_tuner_round()
 *
 * Return: 0, or a negative error number. The DACs then have their old values
 * again, or else the panel has been switched off.
 */
int srcdrv_power_retune(struct srcdrv_power *power, const struct srcdrv_config *config)
{
	int ret;

	if (!power->dacs.tuner.count)
		return 0;
	ret = srcdrv_supplies_check(&power->supplies, config, power->refusal);
	if (ret)
		return ret == -ERANGE ? -EINVAL : ret;
	if (!test_bit(SRCDRV_STEP_PICTURE, &power->on))
		return 0;
	ret = srcdrv_dacs_set(&power->dacs, config, SRCDRV_TUNER_PICTURE);
	if (!ret)
		return 0;
	if (srcdrv_dacs_set(&power->dacs, power->config, SRCDRV_TUNER_PICTURE)) {
		power->failed = true;
		srcdrv_power_update(power);
	}
	srcdrv_error_set(power->refusal, "dac: a write failed with error %d, so %s", ret,
			 power->failed ? "the panel was switched off" : "the old values are back");
	dev_err(power->dev, "%s\n", power->refusal->text);
	return ret;
}
