// SPDX-License-Identifier: GPL-2.0-only
/* "test,backlight": a backlight that logs its switching. */

#include <linux/backlight.h>
#include <linux/of.h>

#include "board.h"

static int update_status(struct backlight_device *backlight)
{
	bool *was_on = bl_get_data(backlight), on = !backlight_is_blank(backlight);

	if (on != *was_on)
		board_log("backlight=%d", on);
	*was_on = on;
	return 0;
}

static const struct backlight_ops backlight_ops = { .update_status = update_status };

static int backlight_probe(struct platform_device *pdev)
{
	const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW, .max_brightness = 1, .power = BACKLIGHT_POWER_OFF
	};
	struct device *dev = &pdev->dev;
	bool *on = devm_kzalloc(dev, sizeof(*on), GFP_KERNEL);

	if (!on)
		return -ENOMEM;
	return PTR_ERR_OR_ZERO(devm_backlight_device_register(dev, dev_name(dev), dev, on,
							      &backlight_ops, &properties));
}

static const struct of_device_id backlight_match[] = { { .compatible = "test,backlight" }, { } };

struct platform_driver board_backlight_driver = {
	.probe = backlight_probe,
	.driver = { .name = "test-backlight", .of_match_table = backlight_match },
};
