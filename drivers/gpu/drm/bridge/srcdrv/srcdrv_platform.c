// SPDX-License-Identifier: GPL-2.0-only
/* The bridge on a board: a platform driver that gathers its panel, supplies and pins. */

#include <linux/gpio/consumer.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pm_runtime.h>
#include <linux/regulator/consumer.h>

#include <drm/drm_of.h>
#include <drm/drm_panel.h>

#include "compat/bridge.h"
#include "srcdrv_bridge.h"
#include "srcdrv_of.h"
#include "srcdrv_platform.h"

static int get_supply(struct srcdrv_bridge *bridge, enum srcdrv_power_step step, bool optional)
{
	const char *name = srcdrv_step_names[step];
	struct regulator *supply = optional ? devm_regulator_get_optional(bridge->dev, name) :
					      devm_regulator_get(bridge->dev, name);

	if (optional && PTR_ERR(supply) == -ENODEV)
		return 0;
	if (IS_ERR(supply))
		return dev_err_probe(bridge->dev, PTR_ERR(supply), "no %s-supply\n", name);
	bridge->power.supply[step] = supply;
	return 0;
}

static int get_supplies(struct srcdrv_bridge *bridge)
{
	int ret;

	ret = get_supply(bridge, SRCDRV_STEP_VCC, false);
	if (ret)
		return ret;
	ret = get_supply(bridge, SRCDRV_STEP_AVDD, false);
	if (ret)
		return ret;
	ret = get_supply(bridge, SRCDRV_STEP_VREF, true);
	if (ret)
		return ret;
	return get_supply(bridge, SRCDRV_STEP_VCOM, true);
}

/* Every pin starts inactive: the chips have no power yet. */
static int get_pins(struct srcdrv_bridge *bridge)
{
	struct srcdrv_power *power = &bridge->power;
	struct srcdrv_bench *bench = &bridge->bench;
	const struct {
		const char *name;
		struct gpio_desc **one;
		struct gpio_descs **many;
	} *pin, pins[] = {
		{ "shift", &power->strap[SRCDRV_STRAP_SHIFT] },
		{ "outputs", &power->strap[SRCDRV_STRAP_OUTPUTS] },
		{ "speed", &power->strap[SRCDRV_STRAP_SPEED] },
		{ "enable", &power->enable },
		{ "inversion-select", NULL, &power->select },
		{ "clock", &bench->clock },
		{ "start", &bench->start },
		{ "latch", &bench->latch },
		{ "polarity", &bench->polarity },
		{ "invert", NULL, &bench->invert },
		{ "data", NULL, &bench->data },
	};
	int ret;

	for (pin = pins; pin < pins + ARRAY_SIZE(pins); pin++) {
		if (pin->one) {
			*pin->one = devm_gpiod_get_optional(bridge->dev, pin->name, GPIOD_OUT_LOW);
			ret = PTR_ERR_OR_ZERO(*pin->one);
		} else {
			*pin->many = devm_gpiod_get_array_optional(bridge->dev, pin->name,
								   GPIOD_OUT_LOW);
			ret = PTR_ERR_OR_ZERO(*pin->many);
		}
		if (ret)
			return dev_err_probe(bridge->dev, ret, "no %s-gpios\n", pin->name);
	}
	return 0;
}

static int check_select_pins(struct srcdrv_bridge *bridge, const struct srcdrv_config *config,
			     struct srcdrv_error *error)
{
	const struct srcdrv_power *power = &bridge->power;
	u32 pins = power->select ? power->select->ndescs : 0;

	if (pins > SRCDRV_MAX_INVERSION_PINS || power->inversion_count > BIT(pins) ||
	    (pins && !power->inversion_count))
		return srcdrv_fail(error, -EINVAL,
				   "inversion-select-gpios: %u pins, of at most %u, do not suit %u inversion-select-modes",
				   pins, SRCDRV_MAX_INVERSION_PINS, power->inversion_count);
	return srcdrv_power_select_inversion(&bridge->power, config->inversion, error);
}

static int check_bench_pins(const struct srcdrv_bench *bench, const struct srcdrv_config *config,
			    struct srcdrv_error *error)
{
	const struct srcdrv_chip *chip = config->chip;
	int given = !!bench->clock + !!bench->start + !!bench->latch + !!bench->polarity +
		    !!bench->data;

	if (!given && !bench->invert)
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

static int check_board(struct srcdrv_bridge *bridge, struct srcdrv_config *config,
		       struct srcdrv_error *error)
{
	if (srcdrv_power_adopt(&bridge->power, config, error) ||
	    srcdrv_config_resolve(config, error) || srcdrv_check_config(config, error) != MODE_OK ||
	    srcdrv_power_check(&bridge->power, config, error) ||
	    check_select_pins(bridge, config, error) ||
	    check_bench_pins(&bridge->bench, config, error))
		return -EINVAL;
	return 0;
}

static void put_panel(void *data)
{
	struct drm_bridge *panel = data;

	/*
	 * If a host still has the panel bridge in its chain, only unregister it.
	 * Its memory belongs to the panel's device, which frees it later.
	 */
	if (panel->dev)
		drm_bridge_remove(panel);
	else
		drm_panel_bridge_remove(panel);
}

static int get_panel(struct srcdrv_bridge *bridge)
{
	struct device *dev = bridge->dev;
	struct drm_bridge *wrapper;
	struct drm_panel *panel;
	int ret;

	ret = drm_of_find_panel_or_bridge(dev->of_node, 1, 0, &panel, NULL);
	if (ret)
		return dev_err_probe(dev, ret, "no driver for the panel at port@1\n");
	/* The bridge then unbinds before the panel does. */
	if (!device_link_add(dev, panel->dev, DL_FLAG_AUTOREMOVE_CONSUMER))
		return dev_err_probe(dev, -EINVAL, "no device link to the panel\n");

	wrapper = drm_panel_bridge_add_typed(panel, DRM_MODE_CONNECTOR_DPI);
	if (IS_ERR(wrapper))
		return PTR_ERR(wrapper);
	/* The panel's supply and enable pin, for its gate drivers, follow the logic supply. */
	compat_pre_enable_prev_first(wrapper);
	bridge->panel_bridge = wrapper;
	bridge->panel = panel;
	return devm_add_action_or_reset(dev, put_panel, wrapper);
}

/* Most hosts have switched the display off by now. If this one has not, do it here. */
static int srcdrv_suspend(struct device *dev)
{
	struct srcdrv_bridge *bridge = dev_get_drvdata(dev);

	bridge->off_for_suspend = READ_ONCE(bridge->power.requested) == SRCDRV_POWER_ON;
	if (!bridge->off_for_suspend)
		return 0;
	drm_panel_disable(bridge->panel);
	srcdrv_power_limit(&bridge->power, SRCDRV_POWER_LOGIC);
	drm_panel_unprepare(bridge->panel);
	pm_runtime_suspend(bridge->panel->dev);
	srcdrv_power_limit(&bridge->power, SRCDRV_POWER_OFF);
	return 0;
}

/* This runs after all resume hooks, so the host is sending video again. */
static void srcdrv_complete(struct device *dev)
{
	struct srcdrv_bridge *bridge = dev_get_drvdata(dev);

	if (!bridge->off_for_suspend)
		return;
	bridge->off_for_suspend = false;
	srcdrv_power_limit(&bridge->power, SRCDRV_POWER_LOGIC);
	drm_panel_prepare(bridge->panel);
	srcdrv_power_limit(&bridge->power, SRCDRV_POWER_ON);
	drm_panel_enable(bridge->panel);
}

static void switch_off(void *dev)
{
	struct srcdrv_bridge *bridge = dev_get_drvdata(dev);

	srcdrv_suspend(dev);
	srcdrv_power_limit(&bridge->power, SRCDRV_POWER_OFF);
}

static void srcdrv_shutdown(struct platform_device *pdev)
{
	switch_off(&pdev->dev);
}

static int srcdrv_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct srcdrv_bridge *bridge;
	struct srcdrv_config config;
	struct srcdrv_error error;
	int ret;

	bridge = srcdrv_bridge_alloc(dev);
	if (IS_ERR(bridge))
		return PTR_ERR(bridge);
	if (srcdrv_of_read(bridge, &config, &error))
		return dev_err_probe(dev, -EINVAL, "%s\n", error.text);
	ret = get_supplies(bridge);
	if (ret)
		return ret;
	ret = get_pins(bridge);
	if (ret)
		return ret;
	if (check_board(bridge, &config, &error))
		return dev_err_probe(dev, -EINVAL, "%s\n", error.text);
	ret = get_panel(bridge);
	if (ret)
		return ret;

	bridge->base.of_node = dev->of_node;
	platform_set_drvdata(pdev, bridge);
	ret = srcdrv_bridge_register(bridge, &config);
	if (ret)
		return ret;
	return devm_add_action_or_reset(dev, switch_off, dev);
}

static const struct dev_pm_ops srcdrv_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(srcdrv_suspend, NULL)
	.complete = srcdrv_complete,
};

static const struct of_device_id srcdrv_of_match[] = {
	{ .compatible = "hit,hd66350t", .data = "hd66350t" },
	{ .compatible = "hynix,hm10s604", .data = "hm10s604" },
	{ .compatible = "samsung,ks0644", .data = "ks0644" },
	{ .compatible = "samsung,s6c0668", .data = "s6c0668" },
	{ .compatible = "sharp,lh168m", .data = "lh168m" },
	{ }
};
MODULE_DEVICE_TABLE(of, srcdrv_of_match);

struct platform_driver srcdrv_platform_driver = {
	.probe = srcdrv_probe,
	.shutdown = srcdrv_shutdown,
	.driver = {
		.name = "srcdrv",
		.of_match_table = srcdrv_of_match,
		.pm = pm_sleep_ptr(&srcdrv_pm_ops),
	},
};
