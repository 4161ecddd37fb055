// SPDX-License-Identifier: GPL-2.0-only
/*
 * "test,enables": a GPIO controller that never sleeps, for the supplies' enable pins.
 * Its changes go to the console, because nothing else can be read after a crash.
 */

#include <linux/gpio/driver.h>
#include <linux/of.h>

#include "board.h"

static const char *const enable_names[] = { "vcc", "vgl", "avdd", "vref", "vcom", "vgh" };

struct enables {
	struct gpio_chip chip;
	unsigned long levels;
};

static void enables_set_level(struct gpio_chip *chip, unsigned int line, int value)
{
	struct enables *enables = gpiochip_get_data(chip);

	if (test_bit(line, &enables->levels) != !!value)
		pr_alert("test-enables: %s=%d\n", enable_names[line], !!value);
	assign_bit(line, &enables->levels, value);
}

static int enables_set(struct gpio_chip *chip, unsigned int line, int value)
{
	enables_set_level(chip, line, value);
	return 0;
}

static int enables_direction(struct gpio_chip *chip, unsigned int line)
{
	return GPIO_LINE_DIRECTION_OUT;
}

static int enables_probe(struct platform_device *pdev)
{
	struct enables *enables = devm_kzalloc(&pdev->dev, sizeof(*enables), GFP_KERNEL);

	if (!enables)
		return -ENOMEM;
	/* Newer kernels expect .set to return an error number. */
	enables->chip = (struct gpio_chip){
		.label = "test-enables", .parent = &pdev->dev, .owner = THIS_MODULE, .base = -1,
		.ngpio = ARRAY_SIZE(enable_names), .direction_output = enables_set,
		.set = __builtin_choose_expr(__same_type(enables->chip.set, &enables_set),
					     enables_set, enables_set_level),
		.get_direction = enables_direction,
	};
	return devm_gpiochip_add_data(&pdev->dev, &enables->chip, enables);
}

static const struct of_device_id enables_match[] = { { .compatible = "test,enables" }, { } };

struct platform_driver board_enables_driver = {
	.probe = enables_probe,
	.driver = { .name = "test-enables", .of_match_table = enables_match },
};
