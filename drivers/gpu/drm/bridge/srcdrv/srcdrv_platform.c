// SPDX-License-Identifier: GPL-2.0-only
/* The bridge on a board: a platform driver that gathers its panel, supplies and pins. */

#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/reboot.h>
#include <linux/suspend.h>

#include "compat/bridge.h"
#include "srcdrv_bridge.h"
#include "srcdrv_crash.h"
#include "srcdrv_of.h"
#include "srcdrv_of_supplies.h"
#include "srcdrv_panel.h"
#include "srcdrv_platform.h"

/* @control is how to request the outputs that keep the timing controller and the chips running. */
static int get_pins(struct srcdrv_bridge *bridge, enum gpiod_flags control)
{
	struct srcdrv_controls *controls = &bridge->power.controls;
	struct srcdrv_bench *bench = &bridge->bench;
	const struct {
		const char *name;
		enum gpiod_flags flags;
		struct gpio_desc **one;
		struct gpio_descs **many;
	} *pin, pins[] = {
		{ "enable", control, &controls->enable },
		{ "inversion-select", control, NULL, &controls->select },
		{ "shift", control, &controls->strap[SRCDRV_STRAP_SHIFT] },
		{ "outputs", control, &controls->strap[SRCDRV_STRAP_OUTPUTS] },
		{ "speed", control, &controls->strap[SRCDRV_STRAP_SPEED] },
		{ "scan", control, &controls->scan },
		{ "drain", control, &controls->drain },
		{ "ready", GPIOD_IN, &controls->ready },
		{ "clock", GPIOD_OUT_LOW, &bench->clock },
		{ "start", GPIOD_OUT_LOW, &bench->start },
		{ "latch", GPIOD_OUT_LOW, &bench->latch },
		{ "polarity", GPIOD_OUT_LOW, &bench->polarity },
		{ "invert", GPIOD_OUT_LOW, NULL, &bench->invert },
		{ "data", GPIOD_OUT_LOW, NULL, &bench->data },
	};

	for (pin = pins; pin < pins + ARRAY_SIZE(pins); pin++) {
		void *found;

		if (pin->one)
			found = devm_gpiod_get_optional(bridge->dev, pin->name, pin->flags);
		else
			found = devm_gpiod_get_array_optional(bridge->dev, pin->name, pin->flags);
		/* As for the panel: while a supply is on, the probe may not get to defer. */
		if (PTR_ERR(found) == -EPROBE_DEFER && bridge->power.on >> SRCDRV_POWER_LOGIC)
			return -EPROBE_DEFER;
		if (IS_ERR(found))
			return dev_err_probe(bridge->dev, PTR_ERR(found), "no %s-gpios\n",
					     pin->name);
		if (pin->one)
			*pin->one = found;
		else
			*pin->many = found;
	}
	return 0;
}

/*
 * A bootloader may have left the panel running. Bring it down in order, even if
 * the probe then fails: its video will stop when the kernel cuts unused clocks.
 */
static int take_over(struct srcdrv_bridge *bridge)
{
	struct srcdrv_power *power = &bridge->power;
	struct srcdrv_error dac_error;
	bool analogue_is_on;
	int dac_ret, ret;

	ret = srcdrv_of_get_supplies(&power->supplies, bridge->dev);
	if (ret)
		return ret;
	dac_ret = srcdrv_dacs_get(&power->dacs, bridge->dev, &dac_error);
	mutex_lock(&bridge->lock);
	srcdrv_power_take_over(power);
	analogue_is_on = (power->on | power->unclaimed) >> SRCDRV_POWER_LOGIC;
	mutex_unlock(&bridge->lock);

	ret = get_pins(bridge, analogue_is_on ? GPIOD_ASIS : GPIOD_OUT_LOW);
	mutex_lock(&bridge->lock);
	srcdrv_power_update(power);
	mutex_unlock(&bridge->lock);
	/* With a supply stuck on, the probe will not defer, and a reason for that would leak. */
	if (ret || !dac_ret || (dac_ret == -EPROBE_DEFER && power->on))
		return ret ?: dac_ret;
	return dev_err_probe(bridge->dev, dac_ret, "%s\n", dac_error.text);
}

/* A ready pin that cannot interrupt is polled. */
static void get_ready_irq(struct srcdrv_bridge *bridge)
{
	struct gpio_desc *ready = bridge->power.controls.ready;
	int irq = ready ? gpiod_to_irq(ready) : 0;

	if (irq > 0 &&
	    !devm_request_threaded_irq(bridge->dev, irq, NULL, srcdrv_monitor_ready_irq,
				       IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING | IRQF_ONESHOT,
				       "srcdrv-ready", &bridge->monitor))
		bridge->monitor.ready_has_irq = true;
}

static int check_select_pins(struct srcdrv_controls *controls, const struct srcdrv_config *config,
			     struct srcdrv_error *error)
{
	u32 pins = controls->select ? controls->select->ndescs : 0;

	if (pins > SRCDRV_MAX_INVERSION_PINS || controls->inversion_count > BIT(pins) ||
	    (pins && !controls->inversion_count))
		return srcdrv_fail(error, -EINVAL,
				   "inversion-select-gpios: %u pins, of at most %u, do not suit %u inversion-select-modes",
				   pins, SRCDRV_MAX_INVERSION_PINS, controls->inversion_count);
	return srcdrv_controls_select_inversion(controls, config->inversion, config->inversion,
						error);
}

static int check_board(struct srcdrv_bridge *bridge, struct srcdrv_config *config,
		       struct srcdrv_error *error)
{
	struct srcdrv_supplies *supplies = &bridge->power.supplies;
	struct srcdrv_tuner *tuner = &bridge->power.dacs.tuner;

	if (srcdrv_tuner_assign(tuner, config, error))
		return -EINVAL;
	/* Beside a DAC, vcom-supply only feeds the amplifier, and its voltage is not VCOM. */
	if (srcdrv_tuner_has_vcom(tuner))
		supplies->rail[SRCDRV_STEP_VCOM] = NULL;
	if (srcdrv_supplies_adopt(supplies, config, error) ||
	    srcdrv_config_resolve(config, error) || srcdrv_check_config(config, error) != MODE_OK ||
	    srcdrv_tuner_round(tuner, config, config, error) ||
	    srcdrv_supplies_set_vcom(supplies, config, error) ||
	    srcdrv_supplies_check(supplies, config, error) ||
	    check_select_pins(&bridge->power.controls, config, error) ||
	    srcdrv_bench_check_pins(&bridge->bench, config, error))
		return -EINVAL;
	return 0;
}

/* What the bridge cannot put right, but the user should know. */
static void warn_of_board(struct srcdrv_bridge *bridge, const struct srcdrv_config *config)
{
	const struct srcdrv_supplies *supplies = &bridge->power.supplies;
	unsigned int step;

	srcdrv_bridge_warn_of_plan(bridge, config);
	if (srcdrv_supplies_vcom_differs(supplies))
		dev_warn(bridge->dev, "vcom: its regulator gives %s V, not the %s V given\n",
			 SRCDRV_VOLTS(supplies->vcom_uv), SRCDRV_VOLTS(supplies->vcom_given_uv));
	if (srcdrv_power_charges_at_switch_off(&bridge->power))
		dev_warn(bridge->dev,
			 "the references go off before the rows shut, which leaves VCOM's voltage on the cells; give VGH or VCOM a switch of its own, or VCOM a DAC\n");
	for (step = SRCDRV_POWER_LOGIC; step < SRCDRV_STEP_COUNT; step++)
		if (srcdrv_supplies_is_on(supplies, step))
			dev_warn(bridge->dev, "%s: does not go off, which can put DC on the glass\n",
				 srcdrv_step_names[step]);
}

static void set_block(struct srcdrv_bridge *bridge, enum srcdrv_power_block reason, bool blocked)
{
	int idx;

	if (!drm_bridge_enter(&bridge->base, &idx))
		return;
	if (blocked)
		srcdrv_monitor_block(&bridge->monitor, reason);
	else
		srcdrv_monitor_unblock(&bridge->monitor, reason);
	drm_bridge_exit(idx);
}

/*
 * A device's own suspend hook would be too late. By then a host may have stopped
 * its video without telling the bridge, and the PM core keeps the panel node's
 * supply on until after vcc has gone.
 */
static int pm_event(struct notifier_block *notifier, unsigned long event, void *unused)
{
	struct srcdrv_bridge *bridge = container_of(notifier, struct srcdrv_bridge, pm_notifier);

	switch (event) {
	case PM_SUSPEND_PREPARE:
	case PM_HIBERNATION_PREPARE:
	case PM_RESTORE_PREPARE:
		set_block(bridge, SRCDRV_BLOCK_SUSPEND, true);
		break;
	case PM_POST_SUSPEND:
	case PM_POST_HIBERNATION:
	case PM_POST_RESTORE:
		set_block(bridge, SRCDRV_BLOCK_SUSPEND, false);
		break;
	}
	return NOTIFY_DONE;
}

/* Likewise, this comes before any device shuts down. */
static int reboot_event(struct notifier_block *notifier, unsigned long event, void *unused)
{
	set_block(container_of(notifier, struct srcdrv_bridge, reboot_notifier),
		  SRCDRV_BLOCK_SHUTDOWN, true);
	return NOTIFY_DONE;
}

static void remove_pm_notifier(void *notifier)
{
	unregister_pm_notifier(notifier);
}

static int add_notifiers(struct srcdrv_bridge *bridge)
{
	int ret;

	bridge->pm_notifier.notifier_call = pm_event;
	ret = register_pm_notifier(&bridge->pm_notifier);
	if (ret)
		return ret;
	ret = devm_add_action_or_reset(bridge->dev, remove_pm_notifier, &bridge->pm_notifier);
	if (ret)
		return ret;
	bridge->reboot_notifier.notifier_call = reboot_event;
	return devm_register_reboot_notifier(bridge->dev, &bridge->reboot_notifier);
}

static int set_up(struct srcdrv_bridge *bridge)
{
	struct srcdrv_config config;
	struct srcdrv_error error;
	int bad_delays, ret;

	bad_delays = srcdrv_of_read_delays(&bridge->power, &error);
	ret = take_over(bridge);
	if (ret)
		return ret;
	if (bad_delays || srcdrv_of_read(bridge, &config, &error) ||
	    check_board(bridge, &config, &error))
		return dev_err_probe(bridge->dev, -EINVAL, "%s\n", error.text);
	ret = srcdrv_panel_get(bridge);
	if (ret)
		return ret;
	warn_of_board(bridge, &config);

	get_ready_irq(bridge);
	ret = add_notifiers(bridge) ?: srcdrv_crash_register(&bridge->power);
	if (ret)
		return ret;
	bridge->base.of_node = bridge->dev->of_node;
	return srcdrv_bridge_register(bridge, &config);
}

static void stop_monitor(void *data)
{
	struct srcdrv_monitor *monitor = data;

	srcdrv_monitor_block(monitor, SRCDRV_BLOCK_UNBIND);
	cancel_delayed_work_sync(&monitor->work);
}

static int srcdrv_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct srcdrv_bridge *bridge;
	int ret;

	bridge = srcdrv_bridge_alloc(dev);
	if (IS_ERR(bridge))
		return PTR_ERR(bridge);
	ret = set_up(bridge);
	if (!ret || !bridge->power.on)
		return ret;

	/* Failing would release the enable pin, and leave that supply on for good. */
	dev_err(dev, "error %d, but staying bound without a display: a supply will not go off\n",
		ret);
	srcdrv_monitor_request(&bridge->monitor, SRCDRV_POWER_OFF);
	return devm_add_action_or_reset(dev, stop_monitor, &bridge->monitor);
}

static const struct of_device_id srcdrv_of_match[] = {
	{ .compatible = "hit,hd66350t", .data = "hd66350t" },
	{ .compatible = "hynix,hm10s604", .data = "hm10s604" },
	{ .compatible = "lcd-source-driver" },
	{ .compatible = "samsung,ks0644", .data = "ks0644" },
	{ .compatible = "samsung,s6c0668", .data = "s6c0668" },
	{ .compatible = "sharp,lh168m", .data = "lh168m" },
	{ }
};
MODULE_DEVICE_TABLE(of, srcdrv_of_match);

struct platform_driver srcdrv_platform_driver = {
	.probe = srcdrv_probe,
	.driver = {
		.name = "srcdrv",
		.of_match_table = srcdrv_of_match,
	},
};
