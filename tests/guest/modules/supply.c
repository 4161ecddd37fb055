// SPDX-License-Identifier: GPL-2.0-only
/* "test,supply": a regulator that logs its switching, can fail, and reports any voltage. */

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

	return board_should_fail() ? -EIO : supply->uv ?: -EINVAL;
}

static const struct regulator_ops supply_ops = {
	.enable = supply_enable,
	.disable = supply_disable,
	.is_enabled = supply_is_enabled,
	.get_voltage = supply_get_voltage,
};

static const struct regulator_desc supply_desc = {
	.name = "test-supply",
	.type = REGULATOR_VOLTAGE,
	.owner = THIS_MODULE,
	.ops = &supply_ops,
};

static const struct regulator_init_data switchable = {
	.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS,
};

static const struct regulator_init_data fed = {
	.supply_regulator = "vin",
	.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS,
};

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
	config.init_data = of_property_present(dev->of_node, "vin-supply") ? &fed : &switchable;
	supply->name = strrchr(dev_name(dev), '-') + 1;
	of_property_read_u32(dev->of_node, "regulator-min-microvolt", &supply->uv);
	directory = board_device_directory(dev);
	debugfs_create_u32("microvolts", 0600, directory, &supply->uv);
	debugfs_create_bool("sticks", 0600, directory, &supply->sticks);
	regulator = devm_regulator_register(dev, &supply_desc, &config);
	if (!IS_ERR(regulator))
		debugfs_create_file_unsafe("release", 0200, directory, regulator, &release_fops);
	return PTR_ERR_OR_ZERO(regulator);
}

static const struct of_device_id supply_match[] = { { .compatible = "test,supply" }, { } };

struct platform_driver board_supply_driver = {
	.probe = supply_probe,
	.driver = { .name = "test-supply", .of_match_table = supply_match },
};
