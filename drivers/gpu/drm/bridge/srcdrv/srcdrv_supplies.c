// SPDX-License-Identifier: GPL-2.0-only
/*
 * The regulators: switching one, setting VCOM, and checking their voltages.
 *
 * A PWM regulator that is off reports the voltage of a duty cycle of zero, or
 * -ENOTRECOVERABLE. So each voltage is read again once its supply is on.
 */

#include <linux/regulator/consumer.h>

#include <srcdrv/rails.h>

#include "srcdrv_modes.h"
#include "srcdrv_supplies.h"

const char *const srcdrv_step_names[SRCDRV_STEP_COUNT] = {
	[SRCDRV_STEP_VCC] = "vcc",
	[SRCDRV_STEP_VGL] = "vgl",
	[SRCDRV_STEP_CONTROL] = "control",
	[SRCDRV_STEP_PANEL] = "panel",
	[SRCDRV_STEP_AVDD] = "avdd",
	[SRCDRV_STEP_DAC] = "dac",
	[SRCDRV_STEP_VREF] = "vref",
	[SRCDRV_STEP_VCOM] = "vcom",
	[SRCDRV_STEP_VGH] = "vgh",
	[SRCDRV_STEP_PICTURE] = "picture",
	[SRCDRV_STEP_BACKLIGHT] = "backlight",
};

int srcdrv_supplies_switch(struct srcdrv_supplies *supplies, enum srcdrv_power_step step, bool on)
{
	struct regulator *regulator = supplies->regulator[step];
	int ret;

	if (!regulator)
		return 0;
	if (on)
		return regulator_enable(regulator);
	ret = regulator_disable(regulator);
	/* That also fails if only the parent regulator does; ignore it if ours is off. */
	return ret && !regulator_is_enabled(regulator) ? 0 : ret;
}

/* Return: 1 if the supply was on and the bridge now uses it, 0 if it is off, or an error. */
int srcdrv_supplies_claim(struct srcdrv_supplies *supplies, enum srcdrv_power_step step)
{
	struct regulator *regulator = supplies->regulator[step];
	int ret = regulator ? regulator_is_enabled(regulator) : 0;

	/* As in the regulator core, one that cannot tell counts as off. */
	if (ret <= 0)
		return ret == -EINVAL ? 0 : ret;
	return regulator_enable(regulator) ?: 1;
}

/* What the regulator says, whoever has switched it on. */
bool srcdrv_supplies_is_on(const struct srcdrv_supplies *supplies, enum srcdrv_power_step step)
{
	return supplies->regulator[step] && regulator_is_enabled(supplies->regulator[step]) > 0;
}

static int read_voltage(struct srcdrv_supplies *supplies, enum srcdrv_power_step step,
			struct srcdrv_error *error)
{
	int ret = supplies->rail[step] ? regulator_get_voltage(supplies->rail[step]) : 0;

	supplies->uv[step] = max(ret, 0);
	if (ret >= 0 || ret == -EINVAL ||
	    (ret == -ENOTRECOVERABLE && !srcdrv_supplies_is_on(supplies, step)))
		return 0;
	return srcdrv_fail(error, ret, "%s: cannot read its regulator's voltage: error %d",
			   srcdrv_step_names[step], ret);
}

static int read_voltages(struct srcdrv_supplies *supplies, struct srcdrv_error *error)
{
	unsigned int step;
	int ret = 0;

	for (step = 0; step < SRCDRV_STEP_COUNT && !ret; step++) {
		if (step == SRCDRV_STEP_VCOM && supplies->vcom_is_set)
			supplies->uv[step] = supplies->vcom_uv;
		else
			ret = read_voltage(supplies, step, error);
	}
	return ret;
}

static void adopt_voltage(struct srcdrv_config *config, enum srcdrv_key key, u32 uv)
{
	if (uv && !srcdrv_config_has(config, key))
		srcdrv_config_set_u32(config, key, uv);
}

/**
 * srcdrv_supplies_adopt() - take the voltages that are not given from the regulators that can tell
 * @supplies: the regulators
 * @config: settings that are not yet resolved
 * @error: receives the reason for a failure
 *
 * Return: 0, or the error of a regulator that could not be read.
 */
int srcdrv_supplies_adopt(struct srcdrv_supplies *supplies, struct srcdrv_config *config,
			  struct srcdrv_error *error)
{
	int ret = read_voltages(supplies, error);

	if (ret)
		return ret;
	if (srcdrv_config_has(config, SRCDRV_KEY_VCOM))
		supplies->vcom_given_uv = config->vcom_uv;
	supplies->vcom_uv = supplies->uv[SRCDRV_STEP_VCOM];
	adopt_voltage(config, SRCDRV_KEY_VCC, supplies->uv[SRCDRV_STEP_VCC]);
	adopt_voltage(config, SRCDRV_KEY_AVDD, supplies->uv[SRCDRV_STEP_AVDD]);
	adopt_voltage(config, SRCDRV_KEY_VCOM, supplies->vcom_uv);
	return 0;
}

/* regulator_set_voltage() would round up, and any error in VCOM is DC on the glass. */
static int nearest_step_uv(struct regulator *regulator, int wanted_uv)
{
	int i, best_uv = 0, count = regulator_count_voltages(regulator);

	for (i = 0; i < count; i++) {
		int uv = regulator_list_voltage(regulator, i);

		if (uv > 0 && (!best_uv || abs(uv - wanted_uv) < abs(best_uv - wanted_uv)))
			best_uv = uv;
	}
	return best_uv ?: wanted_uv;
}

/**
 * srcdrv_supplies_set_vcom() - set the VCOM that was given, if its regulator allows that
 * @supplies: after srcdrv_supplies_adopt()
 * @config: resolved settings; they get the real voltage where that is known
 * @error: receives the reason for a failure
 *
 * Return: 0, or the error of a regulator that could have been set but failed.
 */
int srcdrv_supplies_set_vcom(struct srcdrv_supplies *supplies, struct srcdrv_config *config,
			     struct srcdrv_error *error)
{
	struct regulator *regulator = supplies->rail[SRCDRV_STEP_VCOM];
	int uv, ret;

	if (!regulator || !supplies->vcom_given_uv)
		return 0;
	uv = nearest_step_uv(regulator, supplies->vcom_given_uv);
	if (uv <= config->avdd_uv && regulator_is_supported_voltage(regulator, uv, uv) > 0) {
		ret = regulator_set_voltage(regulator, uv, uv);
		if (ret)
			return srcdrv_fail(error, ret,
					   "vcom: cannot set its regulator to %s V: error %d",
					   SRCDRV_VOLTS(uv), ret);
		supplies->vcom_uv = uv;
		supplies->vcom_is_set = true;
	}
	if (supplies->vcom_uv)
		config->vcom_uv = supplies->vcom_uv;
	return 0;
}

/* Whether the regulator is known to give another VCOM than the devicetree asks for. */
bool srcdrv_supplies_vcom_differs(const struct srcdrv_supplies *supplies)
{
	return supplies->vcom_given_uv && supplies->vcom_uv &&
	       abs((int)supplies->vcom_uv - (int)supplies->vcom_given_uv) >
	       SRCDRV_VCOM_TOLERANCE_UV;
}

/* @uv is a magnitude, as @low_uv and @high_uv are, or 0 if it is not known. */
static int check_gate_voltage(const char *name, u32 uv, u32 low_uv, u32 high_uv,
			      const struct srcdrv_gate *gate, struct srcdrv_error *error)
{
	if (!uv || (uv >= low_uv && uv <= high_uv))
		return 0;
	return srcdrv_fail(error, -ERANGE,
			   "%s: %s V is outside the %s's %s to %s V (by the regulators' voltages)",
			   name, SRCDRV_VOLTS(uv), gate->name, SRCDRV_VOLTS(low_uv),
			   SRCDRV_VOLTS(high_uv));
}

/* A regulator reports no sign, so VGL's gives its magnitude. */
static int check_gate_voltages(const u32 *uv, const struct srcdrv_gate *gate,
			       struct srcdrv_error *error)
{
	u32 vgh_uv = uv[SRCDRV_STEP_VGH], vgl_uv = uv[SRCDRV_STEP_VGL];

	if (check_gate_voltage("vgh", vgh_uv, gate->vgh_uv.min, gate->vgh_uv.max, gate, error) ||
	    check_gate_voltage("-vgl", vgl_uv, -gate->vgl_uv.max, -gate->vgl_uv.min, gate, error))
		return -ERANGE;
	return check_gate_voltage("vgh - vgl", vgh_uv && vgl_uv ? vgh_uv + vgl_uv : 0,
				  gate->swing_uv.min, gate->swing_uv.max, gate, error);
}

static int check_voltages(const u32 *uv, const struct srcdrv_config *config,
			  struct srcdrv_error *error)
{
	s32 vgh_uv = min_t(u32, uv[SRCDRV_STEP_VGH], SRCDRV_MAX_RAIL_UV);
	s32 vgl_uv = min_t(u32, uv[SRCDRV_STEP_VGL], SRCDRV_MAX_RAIL_UV);
	struct srcdrv_config real = *config;

	srcdrv_config_set_u32(&real, SRCDRV_KEY_VCC, uv[SRCDRV_STEP_VCC] ?: config->vcc_uv);
	srcdrv_config_set_u32(&real, SRCDRV_KEY_AVDD, uv[SRCDRV_STEP_AVDD] ?: config->avdd_uv);
	srcdrv_config_set_u32(&real, SRCDRV_KEY_VCOM, uv[SRCDRV_STEP_VCOM] ?: config->vcom_uv);
	srcdrv_config_keep(&real, SRCDRV_KEY_GAMMA);
	if (vgh_uv && srcdrv_config_has(config, SRCDRV_KEY_VGH))
		real.vgh_uv = vgh_uv;
	if (vgl_uv && srcdrv_config_has(config, SRCDRV_KEY_VGL))
		real.vgl_uv = -vgl_uv;
	if (srcdrv_config_resolve(&real, error) || srcdrv_check_config(&real, error) != MODE_OK) {
		srcdrv_error_append(error, " (by the regulators' voltages)");
		return -ERANGE;
	}
	if (uv[SRCDRV_STEP_VREF] > real.avdd_uv)
		return srcdrv_fail(error, -ERANGE, "vref: its regulator's %s V is above avdd, %s V",
				   SRCDRV_VOLTS(uv[SRCDRV_STEP_VREF]), SRCDRV_VOLTS(real.avdd_uv));
	/* A node that gives no vgh is not held to the margin, but only to what cannot work. */
	if (vgh_uv && vgh_uv <= real.gamma_uv[0])
		return srcdrv_fail(error, -ERANGE,
				   "vgh: its regulator's %s V cannot pass the highest column, %s V",
				   SRCDRV_VOLTS(vgh_uv), SRCDRV_VOLTS(real.gamma_uv[0]));
	return config->gate ? check_gate_voltages(uv, config->gate, error) : 0;
}

/**
 * srcdrv_supplies_check() - check the voltages that the regulators report
 * @supplies: the regulators, on or off
 * @config: resolved settings
 * @error: receives the reason if those voltages would break one of the chips' limits
 *
 * Return: 0, -ERANGE, or the error of a regulator that could not be read.
 */
int srcdrv_supplies_check(struct srcdrv_supplies *supplies, const struct srcdrv_config *config,
			  struct srcdrv_error *error)
{
	return read_voltages(supplies, error) ?: check_voltages(supplies->uv, config, error);
}

/**
 * srcdrv_supplies_confirm() - check the voltage of a supply that has just come on
 * @supplies: after srcdrv_supplies_check()
 * @step: any step
 * @config: resolved settings; they get the real VCOM if that has changed
 * @error: receives the reason for a failure
 *
 * Return: as srcdrv_supplies_check().
 */
int srcdrv_supplies_confirm(struct srcdrv_supplies *supplies, enum srcdrv_power_step step,
			    struct srcdrv_config *config, struct srcdrv_error *error)
{
	u32 before_uv = supplies->uv[step], uv;
	int ret;

	ret = read_voltage(supplies, step, error);
	uv = supplies->uv[step];
	if (!ret && uv != before_uv)
		ret = check_voltages(supplies->uv, config, error);
	if (!ret && step == SRCDRV_STEP_VCOM && uv && uv != supplies->vcom_uv) {
		supplies->vcom_uv = uv;
		srcdrv_config_set_u32(config, SRCDRV_KEY_VCOM, uv);
	}
	return ret;
}
