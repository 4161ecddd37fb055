// SPDX-License-Identifier: GPL-2.0-only
/*
 * "test,pins": a GPIO controller. Its first lines are control pins, whose
 * changes it logs. The rest are the source bus of a chip model, which its
 * "settings" property describes.
 */

#include <linux/gpio/driver.h>
#include <linux/of.h>
#include <linux/seq_file.h>

#include <srcdrv/report.h>

#include "board.h"

static const char *const control_names[] = {
	"shift", "outputs", "speed", "enable", "select0", "select1", "gates", "spare"
};

enum {
	PIN_CLOCK = ARRAY_SIZE(control_names),
	PIN_START,
	PIN_LATCH,
	PIN_POLARITY,
	PIN_INVERT,
	PIN_DATA = PIN_INVERT + 2,
};

#define LINES	(PIN_DATA + 48)

struct pins {
	struct gpio_chip chip;
	/* Guards the members below. */
	struct mutex lock;
	bool level[LINES];
	/* Like the Samsung chips, the model is deaf until its first latch pulse. */
	bool awake;
	/* Later latch pulses, by the level of the polarity pin. */
	u32 latches[2];
	struct srcdrv_model model;
};

static void clock_model(struct pins *pins)
{
	u32 bits = pins->model.config.chip->bits, wire;
	struct srcdrv_pins word = {
		.invert = pins->level[PIN_INVERT] | pins->level[PIN_INVERT + 1] << 1,
		.control = pins->level[PIN_START] ? SRCDRV_PIN_START : 0,
	};

	for (wire = 0; wire < SRCDRV_MAX_LANES * bits; wire++)
		word.data[wire / bits] |= pins->level[PIN_DATA + wire] << wire % bits;
	srcdrv_model_clock(&pins->model, 0, &word);
}

static void pins_set(struct gpio_chip *chip, unsigned int line, int value)
{
	struct pins *pins = gpiochip_get_data(chip);

	if (READ_ONCE(pins->level[line]) == !!value)
		return;
	if (line < PIN_CLOCK)
		board_log("%s=%d", control_names[line], !!value);
	if (line != PIN_CLOCK && line != PIN_LATCH) {
		WRITE_ONCE(pins->level[line], value);
		return;
	}

	guard(mutex)(&pins->lock);
	pins->level[line] = value;
	if (!pins->awake) {
		pins->awake = line == PIN_LATCH && !value;
	} else if (line == PIN_LATCH) {
		srcdrv_model_latch(&pins->model, 0, value, pins->level[PIN_POLARITY]);
		pins->latches[pins->level[PIN_POLARITY]] += !!value;
	} else if (value) {
		clock_model(pins);
	}
}

static int pins_output(struct gpio_chip *chip, unsigned int line, int value)
{
	if (board_should_fail())
		return -EIO;
	pins_set(chip, line, value);
	return 0;
}

static __printf(2, 0) void print_to_file(void *file, const char *format, va_list args)
{
	seq_vprintf(file, format, args);
}

static int columns_show(struct seq_file *file, void *unused)
{
	struct pins *pins = file->private;

	guard(mutex)(&pins->lock);
	srcdrv_report_columns(&pins->model, &(struct srcdrv_out){ print_to_file, file });
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(columns);

static int state_show(struct seq_file *file, void *unused)
{
	struct pins *pins = file->private;

	guard(mutex)(&pins->lock);
	seq_printf(file, "latches-low=%u\nlatches-high=%u\nfloating=%d\nany-high=%d\n",
		   pins->latches[0], pins->latches[1],
		   srcdrv_model_column(&pins->model, 0).floating,
		   !!memchr(pins->level, true, LINES));
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(state);

static int pins_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct pins *pins = devm_kzalloc(dev, sizeof(*pins), GFP_KERNEL);
	const char *settings = "chip=s6c0668";
	struct srcdrv_config config = {};
	struct srcdrv_error error;
	struct dentry *directory;

	if (!pins)
		return -ENOMEM;
	of_property_read_string(dev->of_node, "settings", &settings);
	if (srcdrv_config_parse(&config, srcdrv_span_of(settings), &error) ||
	    srcdrv_config_resolve(&config, &error))
		return dev_err_probe(dev, -EINVAL, "%s\n", error.text);
	srcdrv_model_init(&pins->model, &config);
	mutex_init(&pins->lock);
	pins->chip = (struct gpio_chip){
		.label = "test-pins", .parent = dev, .owner = THIS_MODULE, .base = -1,
		.ngpio = LINES, .can_sleep = true, .set = pins_set, .direction_output = pins_output,
	};

	directory = board_device_directory(dev);
	debugfs_create_file("columns", 0400, directory, pins, &columns_fops);
	debugfs_create_file("state", 0400, directory, pins, &state_fops);
	return devm_gpiochip_add_data(dev, &pins->chip, pins);
}

static const struct of_device_id pins_match[] = { { .compatible = "test,pins" }, { } };

struct platform_driver board_pins_driver = {
	.probe = pins_probe,
	.driver = { .name = "test-pins", .of_match_table = pins_match },
};
