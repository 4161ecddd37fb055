// SPDX-License-Identifier: GPL-2.0-only
/*
 * A node's regulators, and what switches each. The regulator core does not say which
 * rails share an enable pin, nor where that pin is, so both are read from the devicetree.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include "srcdrv_of_supplies.h"

/* More than any real tree of supplies has, and an end to one that goes in a circle. */
#define MAX_SUPPLY_DEPTH	8

static struct device_node *supply_node(const struct device_node *consumer, const char *name)
{
	char property[sizeof("bias-supply")];

	snprintf(property, sizeof(property), "%s-supply", name);
	return of_parse_phandle(consumer, property, 0);
}

static bool is_fixed(const struct device_node *regulator)
{
	return of_device_is_compatible(regulator, "regulator-fixed");
}

static bool has_no_switch(const struct device_node *regulator)
{
	return is_fixed(regulator) && !of_find_property(regulator, "gpio", NULL) &&
	       !of_find_property(regulator, "gpios", NULL);
}

/* Return: a reference to the node of the nearest regulator that can switch a supply, or NULL. */
static struct device_node *switch_node(struct device *dev, const char *name)
{
	struct device_node *node = supply_node(dev->of_node, name), *parent;
	unsigned int depth;

	for (depth = 0; node && has_no_switch(node) && depth < MAX_SUPPLY_DEPTH; depth++) {
		parent = supply_node(node, "vin");
		of_node_put(node);
		node = parent;
	}
	if (node && !of_property_read_bool(node, "regulator-always-on"))
		return node;
	of_node_put(node);
	return NULL;
}

static bool read_enable_pin(const struct device_node *regulator, struct of_phandle_args *pin)
{
	const char *property = !is_fixed(regulator) ? "enable-gpios" :
			       of_find_property(regulator, "gpios", NULL) ? "gpios" : "gpio";

	return !of_parse_phandle_with_args(regulator, property, "#gpio-cells", 0, pin);
}

static bool have_same_pin(const struct device_node *one, const struct device_node *other)
{
	struct of_phandle_args a = {}, b = {};
	/* Where a GPIO has more than one cell, the last holds its flags. */
	bool same = read_enable_pin(one, &a) && read_enable_pin(other, &b) && a.np == b.np &&
		    !memcmp(a.args, b.args, max(a.args_count - 1, 1) * sizeof(a.args[0]));

	of_node_put(a.np);
	of_node_put(b.np);
	return same;
}

enum shared_switch { SHARES_NOTHING, SHARES_REGULATOR, SHARES_PIN };

static enum shared_switch shared_switch(struct device *dev, const char *one, const char *other)
{
	struct device_node *a = switch_node(dev, one), *b = switch_node(dev, other);
	enum shared_switch shared = SHARES_NOTHING;

	if (a && a == b)
		shared = SHARES_REGULATOR;
	else if (a && b && have_same_pin(a, b))
		shared = SHARES_PIN;
	of_node_put(a);
	of_node_put(b);
	return shared;
}

/*
 * The regulator keeps the pin. Asking again for one that is taken only returns its
 * descriptor, with the polarity that the regulator gave it, so there is nothing to put.
 */
static struct gpio_desc *get_crash_pin(struct device *dev, const char *name)
{
	struct device_node *node = switch_node(dev, name);
	struct gpio_desc *pin = NULL;

	/* A regulator that also feeds the logic may feed the processor too. */
	if (node && !shared_switch(dev, name, "vcc") &&
	    (is_fixed(node) || of_device_is_compatible(node, "regulator-gpio") ||
	     of_device_is_compatible(node, "pwm-regulator")))
		pin = fwnode_gpiod_get_index(of_fwnode_handle(node), is_fixed(node) ? NULL : "enable",
					     0, GPIOD_ASIS | GPIOD_FLAGS_BIT_NONEXCLUSIVE, name);
	of_node_put(node);
	return IS_ERR_OR_NULL(pin) || gpiod_cansleep(pin) ? NULL : pin;
}

static bool is_fed_from_avdd(struct device *dev, const char *name)
{
	struct device_node *node = supply_node(dev->of_node, name), *parent;
	struct device_node *avdd = switch_node(dev, "avdd");
	unsigned int depth;
	bool fed;

	for (depth = 0; node && node != avdd && depth < MAX_SUPPLY_DEPTH; depth++) {
		parent = supply_node(node, "vin");
		of_node_put(node);
		node = parent;
	}
	fed = node && node == avdd;
	of_node_put(node);
	of_node_put(avdd);
	return fed;
}

/*
 * A cell lies between its column and VCOM. Cutting only one of the two would be DC for as
 * long as the system stays down, whereas leaving both is none while the video runs.
 */
static void drop_one_sided_cuts(struct srcdrv_supplies *supplies, struct device *dev)
{
	struct gpio_desc **pins = supplies->crash_pin;
	bool vcom_falls = !supplies->regulator[SRCDRV_STEP_VCOM] || pins[SRCDRV_STEP_VCOM] ||
			  is_fed_from_avdd(dev, "vcom");

	if (pins[SRCDRV_STEP_AVDD] && vcom_falls)
		return;
	pins[SRCDRV_STEP_AVDD] = NULL;
	pins[SRCDRV_STEP_VREF] = NULL;
	pins[SRCDRV_STEP_VCOM] = NULL;
}

/* The logic's supplies come on before the polarity alternates, and stay on after it has stopped. */
static void warn_of_early_rails(const struct srcdrv_supplies *supplies, struct device *dev)
{
	unsigned int logic, rail;

	for (logic = SRCDRV_STEP_VCC; logic <= SRCDRV_STEP_VGL; logic++)
		for (rail = SRCDRV_STEP_AVDD; rail < SRCDRV_STEP_COUNT; rail++)
			if (supplies->regulator[logic] && supplies->regulator[rail] &&
			    shared_switch(dev, srcdrv_step_names[logic], srcdrv_step_names[rail]))
				dev_warn(dev, "%s: comes on with %s, which can put DC on the glass\n",
					 srcdrv_step_names[rail], srcdrv_step_names[logic]);
}

static int get_regulator(struct device *dev, const char *name, bool optional,
			 struct regulator **regulator)
{
	struct regulator *found = optional ? devm_regulator_get_optional(dev, name) :
					     devm_regulator_get(dev, name);

	if (optional && PTR_ERR(found) == -ENODEV)
		return 0;
	if (IS_ERR(found))
		return dev_err_probe(dev, PTR_ERR(found), "no %s-supply\n", name);
	*regulator = found;
	return 0;
}

/* A regulator that gives no voltage reports its parent's, which is wrong for a charge pump. */
static bool has_own_voltage(struct device *dev, const char *name)
{
	struct device_node *node = supply_node(dev->of_node, name);
	struct device_node *avdd = supply_node(dev->of_node, "avdd");
	bool given = node != avdd && of_find_property(node, "regulator-min-microvolt", NULL);

	of_node_put(node);
	of_node_put(avdd);
	return given;
}

/* A regulator that is on from boot holds a shared pin up until a user switches it off. */
static int release_shared_pin(struct device *dev, const char *name, struct regulator *regulator)
{
	int ret = regulator_is_enabled(regulator) > 0 ?
		  regulator_enable(regulator) ?: regulator_disable(regulator) : 0;

	return ret ? dev_err_probe(dev, ret, "%s: cannot be taken over\n", name) : 0;
}

/* Switching such a rail would switch avdd: for VGL, before the polarity alternates. */
static int get_bias_rail(struct regulator **rail, struct device *dev, const char *name)
{
	struct device_node *node = supply_node(dev->of_node, name);
	bool has_pin = shared_switch(dev, name, "avdd") == SHARES_PIN && !has_no_switch(node);
	struct regulator *regulator = NULL;
	int ret;

	of_node_put(node);
	ret = get_regulator(dev, name, true, &regulator);
	if (ret || !regulator)
		return ret;
	if (has_own_voltage(dev, name))
		*rail = regulator;
	return has_pin ? release_shared_pin(dev, name, regulator) : 0;
}

static int get_supply(struct srcdrv_supplies *supplies, struct device *dev,
		      enum srcdrv_power_step step)
{
	bool required = step == SRCDRV_STEP_VCC || step == SRCDRV_STEP_AVDD;
	const char *name = srcdrv_step_names[step];
	int ret;

	if (!required && shared_switch(dev, name, "avdd"))
		return get_bias_rail(&supplies->rail[step], dev, name);
	ret = get_regulator(dev, name, !required, &supplies->rail[step]);
	if (ret)
		return ret;
	supplies->regulator[step] = supplies->rail[step];
	if (step >= SRCDRV_STEP_AVDD)
		supplies->crash_pin[step] = get_crash_pin(dev, name);
	return 0;
}

/**
 * srcdrv_of_get_supplies() - get a node's regulators
 * @supplies: receives them
 * @dev: the bridge's device
 *
 * Return: 0, or a negative error number that has been logged.
 */
int srcdrv_of_get_supplies(struct srcdrv_supplies *supplies, struct device *dev)
{
	static const enum srcdrv_power_step steps[] = {
		SRCDRV_STEP_VCC, SRCDRV_STEP_AVDD, SRCDRV_STEP_VREF, SRCDRV_STEP_VCOM,
		SRCDRV_STEP_VGL, SRCDRV_STEP_VGH,
	};
	unsigned int i;
	int ret = 0;

	for (i = 0; i < ARRAY_SIZE(steps) && !ret; i++)
		ret = get_supply(supplies, dev, steps[i]);
	if (ret)
		return ret;
	drop_one_sided_cuts(supplies, dev);
	warn_of_early_rails(supplies, dev);
	if (!of_find_property(dev->of_node, "bias-supply", NULL))
		return 0;
	if (shared_switch(dev, "bias", "avdd") != SHARES_REGULATOR)
		return dev_err_probe(dev, -EINVAL,
				     "bias-supply: must be the regulator that switches avdd-supply\n");
	/* A rail without a switch always reads as on, so only its parent can tell the truth. */
	return get_regulator(dev, "bias", false, &supplies->regulator[SRCDRV_STEP_AVDD]);
}
