// SPDX-License-Identifier: GPL-2.0-only
/*
 * "test,supply": a regulator that logs its switching, can fail, and reports any
 * voltage. With "regulator-boot-on" it starts on, as a bootloader would leave it.
 *
 * "pwm" makes it settable within its limits and, like a pwm-regulator, unable to
 * tell its voltage while off; with "zero-duty-microvolt" it reports that instead.
 * "microvolt-step" makes it settable in such steps.
 */

#include <linux/of.h>
#include <linux/regulator/consumer.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>

#include "board.h"

struct supply {
	const char *name;
	bool on;
	/* It fails to go off. */
	bool sticks;
	/* 0 if it cannot tell. */
	u32 uv;
	bool is_pwm;
	u32 zero_duty_uv;
	struct regulator_desc desc;
	struct regulator_init_data init_data;
};

static int switch_supply(struct regulator_dev *regulator, bool on)
{
	struct supply *supply = rdev_get_drvdata(regulator);

	if (board_should_fail() || (supply->sticks && !on))
		return -EIO;
	supply->on = on;
	board_log("%s=%d", supply->name, on);
	return 0;
}

static int supply_enable(struct regulator_dev *regulator)
{
	return switch_supply(regulator, true);
}

static int supply_disable(struct regulator_dev *regulator)
{
	return switch_supply(regulator, false);
}

static int supply_is_enabled(struct regulator_dev *regulator)
{
	return ((struct supply *)rdev_get_drvdata(regulator))->on;
}

static int supply_get_voltage(struct regulator_dev *regulator)
{
	const struct supply *supply = rdev_get_drvdata(regulator);

	if (supply->is_pwm && !supply->on)
		return supply->zero_duty_uv ?: -ENOTRECOVERABLE;
	return board_should_fail() ? -EIO : supply->uv ?: -EINVAL;
}

static int supply_set_voltage(struct regulator_dev *regulator, int min_uv, int max_uv,
			      unsigned int *selector)
{
	struct supply *supply = rdev_get_drvdata(regulator);

	supply->uv = min_uv;
	*selector = supply->is_pwm ? 0 : regulator_map_voltage_linear(regulator, min_uv, max_uv);
	return 0;
}

static const struct regulator_ops fixed_ops = {
	.enable = supply_enable,
	.disable = supply_disable,
	.is_enabled = supply_is_enabled,
	.get_voltage = supply_get_voltage,
};

static const struct regulator_ops pwm_ops = {
	.enable = supply_enable,
	.disable = supply_disable,
	.is_enabled = supply_is_enabled,
	.get_voltage = supply_get_voltage,
	.set_voltage = supply_set_voltage,
};

static const struct regulator_ops stepped_ops = {
	.enable = supply_enable,
	.disable = supply_disable,
	.is_enabled = supply_is_enabled,
	.get_voltage = supply_get_voltage,
	.set_voltage = supply_set_voltage,
	.list_voltage = regulator_list_voltage_linear,
};

static void describe(struct supply *supply, const struct device_node *node)
{
	struct regulation_constraints *limits = &supply->init_data.constraints;
	struct regulator_desc *desc = &supply->desc;

	*desc = (struct regulator_desc){
		.name = "test-supply", .type = REGULATOR_VOLTAGE, .owner = THIS_MODULE,
		.ops = &fixed_ops,
	};
	limits->valid_ops_mask = REGULATOR_CHANGE_STATUS;
	limits->always_on = of_property_read_bool(node, "regulator-always-on");
	of_property_read_u32(node, "regulator-enable-ramp-delay", &limits->enable_time);
	if (of_property_present(node, "vin-supply"))
		supply->init_data.supply_regulator = "vin";
	supply->on = of_property_read_bool(node, "regulator-boot-on");
	of_property_read_u32(node, "regulator-min-microvolt", &supply->uv);

	supply->is_pwm = of_property_read_bool(node, "pwm");
	of_property_read_u32(node, "zero-duty-microvolt", &supply->zero_duty_uv);
	if (of_property_read_u32(node, "microvolt-step", &desc->uV_step) && !supply->is_pwm)
		return;
	limits->valid_ops_mask |= REGULATOR_CHANGE_VOLTAGE;
	limits->min_uV = supply->uv;
	of_property_read_s32(node, "regulator-max-microvolt", &limits->max_uV);
	desc->ops = supply->is_pwm ? &pwm_ops : &stepped_ops;
	desc->min_uV = supply->uv;
	desc->continuous_voltage_range = supply->is_pwm;
	if (!supply->is_pwm)
		desc->n_voltages = (limits->max_uV - limits->min_uV) / desc->uV_step + 1;
}

/* After a failure upstream the regulator core keeps a count there, and warns of it at the end. */
static int release_upstream(void *regulator, u64 unused)
{
	struct regulator *upstream = ((struct regulator_dev *)regulator)->supply;

	return upstream ? regulator_disable(upstream) : -ENODEV;
}
DEFINE_DEBUGFS_ATTRIBUTE(release_fops, NULL, release_upstream, "%llu\n");

static int supply_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct supply *supply = devm_kzalloc(dev, sizeof(*supply), GFP_KERNEL);
	struct regulator_config config = {
		.dev = dev, .of_node = dev->of_node, .driver_data = supply
	};
	struct regulator_dev *regulator;
	struct dentry *directory;

	if (!supply)
		return -ENOMEM;
	describe(supply, dev->of_node);
	config.init_data = &supply->init_data;
	supply->name = strrchr(dev_name(dev), '-') + 1;
	supply->sticks = of_property_read_bool(dev->of_node, "sticks");
	directory = board_device_directory(dev);
	debugfs_create_u32("microvolts", 0600, directory, &supply->uv);
	debugfs_create_bool("sticks", 0600, directory, &supply->sticks);
	regulator = devm_regulator_register(dev, &supply->desc, &config);
	if (!IS_ERR(regulator))
		debugfs_create_file_unsafe("release", 0200, directory, regulator, &release_fops);
	return PTR_ERR_OR_ZERO(regulator);
}

static const struct of_device_id supply_match[] = { { .compatible = "test,supply" }, { } };

struct platform_driver board_supply_driver = {
	.probe = supply_probe,
	.driver = { .name = "test-supply", .of_match_table = supply_match },
};
