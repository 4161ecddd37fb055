// SPDX-License-Identifier: GPL-2.0-only
/* Reading and changing the settings of a bridge, under its lock. */

#include <linux/export.h>

#include <srcdrv/plan.h>

#include "srcdrv_state.h"

/* Keeps the reason for debugfs, and returns @code. */
int srcdrv_bridge_refuse(struct srcdrv_bridge *bridge, int code, const struct srcdrv_error *error)
{
	mutex_lock(&bridge->lock);
	bridge->refusal = *error;
	mutex_unlock(&bridge->lock);
	return code;
}

/**
 * srcdrv_bridge_config() - the settings now in force
 * @bridge: the bridge
 *
 * Return: a copy of them.
 */
struct srcdrv_config srcdrv_bridge_config(struct srcdrv_bridge *bridge)
{
	struct srcdrv_config config;

	mutex_lock(&bridge->lock);
	config = bridge->config;
	mutex_unlock(&bridge->lock);
	return config;
}
EXPORT_SYMBOL_GPL(srcdrv_bridge_config);

/* Logs what is doubtful in settings that real glass gets. */
noinline_for_stack void srcdrv_bridge_warn_of_plan(struct srcdrv_bridge *bridge,
						   const struct srcdrv_config *config)
{
	struct srcdrv_error warning;
	struct srcdrv_plan plan;
	unsigned int next = 0;

	srcdrv_plan_init(&plan, config);
	while (srcdrv_plan_next_warning(&plan, &next, &warning))
		dev_warn(bridge->dev, "%s\n", warning.text);
}

static int select_inversion(struct srcdrv_bridge *bridge, u32 inversion)
{
	return srcdrv_controls_select_inversion(&bridge->power.controls, bridge->config.inversion,
						inversion, &bridge->refusal);
}

static int apply_config(struct srcdrv_bridge *bridge, const struct srcdrv_config *config)
{
	int ret = select_inversion(bridge, config->inversion);

	if (ret)
		return ret;
	ret = srcdrv_power_retune(&bridge->power, config);
	if (!ret) {
		bridge->config = *config;
		return 0;
	}
	/* If the select pins will not go back, they keep the new mode, and so must the model. */
	if (config->inversion != bridge->config.inversion &&
	    srcdrv_controls_select_inversion(&bridge->power.controls, config->inversion,
					     bridge->config.inversion, &bridge->refusal))
		srcdrv_config_set_u32(&bridge->config, SRCDRV_KEY_INVERSION, config->inversion);
	/* A switch-off may have left a supply stuck, which the monitor then keeps trying. */
	srcdrv_monitor_schedule(&bridge->monitor);
	return ret;
}

/**
 * srcdrv_bridge_retune() - change settings that need no rewiring, all or nothing
 * @bridge: the bridge
 * @text: key=value lines
 *
 * Return: 0, or a negative error number with the reason kept for debugfs.
 */
int srcdrv_bridge_retune(struct srcdrv_bridge *bridge, struct srcdrv_span text)
{
	struct srcdrv_config config;
	int ret = -EINVAL;

	mutex_lock(&bridge->lock);
	config = bridge->config;
	if (!srcdrv_config_retune(&config, text, &bridge->refusal) &&
	    !srcdrv_tuner_round(&bridge->power.dacs.tuner, &bridge->config, &config,
				&bridge->refusal))
		ret = apply_config(bridge, &config);
	mutex_unlock(&bridge->lock);
	if (!ret && bridge->power.dacs.tuner.count)
		srcdrv_bridge_warn_of_plan(bridge, &config);
	return ret;
}
EXPORT_SYMBOL_GPL(srcdrv_bridge_retune);

/**
 * srcdrv_bridge_set_inversion() - change the inversion mode
 * @bridge: the bridge
 * @inversion: the new mode
 *
 * Return: 0, or a negative error number with the reason kept for debugfs.
 */
int srcdrv_bridge_set_inversion(struct srcdrv_bridge *bridge, enum srcdrv_inversion inversion)
{
	int ret;

	mutex_lock(&bridge->lock);
	ret = select_inversion(bridge, inversion);
	if (!ret)
		srcdrv_config_set_u32(&bridge->config, SRCDRV_KEY_INVERSION, inversion);
	mutex_unlock(&bridge->lock);
	return ret;
}
EXPORT_SYMBOL_GPL(srcdrv_bridge_set_inversion);
