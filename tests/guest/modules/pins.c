// SPDX-License-Identifier: GPL-2.0-only
/*
 * "test,pins": a GPIO controller. Its first lines are control pins, whose
 * changes it logs. The rest are the source bus of a chip model, which its
 * "settings" property describes, with the text of a chip file in "description".
 * "high-at-boot" has a bit for each control pin that a bootloader has left high.
 *
 * With "has-ready" line 62 is a timing controller's ready pin, which rises
 * soon after enable. The file "ready" makes it stay low (0), work (1) or stay high
 * (2), and "ready-interrupts" gives it an interrupt. Line 63 is one more control pin.
 */

#include <linux/devm-helpers.h>
#include <linux/gpio/driver.h>
#include <linux/irq.h>
#include <linux/of.h>
#include <linux/seq_file.h>

#include <srcdrv/chip_file.h>
#include <srcdrv/report.h>

#include "board.h"

static const char *const control_names[] = {
	"shift", "outputs", "speed", "enable", "select0", "select1", "gates", "scan"
};

enum {
	PIN_ENABLE = 3,
	PIN_CLOCK = ARRAY_SIZE(control_names),
	PIN_START,
	PIN_LATCH,
	PIN_POLARITY,
	PIN_INVERT,
	PIN_DATA = PIN_INVERT + 2,
	PIN_READY = PIN_DATA + 48,
	PIN_DRAIN,
	LINES
};

enum { READY_LOW, READY_WORKS, READY_HIGH };

#define READY_DELAY_MS	20

struct pins {
	struct gpio_chip chip;
	bool has_ready;
	int ready_irq;
	struct delayed_work ready_work;
	/* Guards the members below. */
	struct mutex lock;
	bool level[LINES];
	u32 ready_mode;
	/* Like the Samsung chips, the model is deaf until its first latch pulse. */
	bool awake;
	/* Later latch pulses, by the level of the polarity pin. */
	u32 latches[2];
	struct srcdrv_store store;
	struct srcdrv_model model;
};

static void clock_model(struct pins *pins)
{
	const struct srcdrv_chip *chip = pins->model.config.chip;
	u32 bits = chip->bits, wire;
	struct srcdrv_pins word = {
		.invert = pins->level[PIN_INVERT] | pins->level[PIN_INVERT + 1] << 1,
		.control = pins->level[PIN_START] != chip->start_active_low ? SRCDRV_PIN_START : 0,
	};

	for (wire = 0; wire < SRCDRV_MAX_LANES * bits; wire++)
		word.data[wire / bits] |= pins->level[PIN_DATA + wire] << wire % bits;
	srcdrv_model_clock(&pins->model, 0, &word);
}

static void update_ready(struct pins *pins)
{
	bool high;

	scoped_guard(mutex, &pins->lock) {
		high = pins->ready_mode == READY_HIGH ||
		       (pins->ready_mode == READY_WORKS && pins->level[PIN_ENABLE]);
		if (high == pins->level[PIN_READY])
			return;
		board_log("ready=%d", high);
		WRITE_ONCE(pins->level[PIN_READY], high);
	}
}

/* The interrupt is nested, as an I2C expander's is, so it must not come from the bridge's call. */
static void ready_work(struct work_struct *work)
{
	struct pins *pins = container_of(work, struct pins, ready_work.work);

	update_ready(pins);
	if (pins->ready_irq)
		handle_nested_irq(pins->ready_irq);
}

static int set_ready_mode(void *data, u64 mode)
{
	struct pins *pins = data;

	scoped_guard(mutex, &pins->lock)
		pins->ready_mode = mode;
	mod_delayed_work(system_long_wq, &pins->ready_work, 0);
	flush_delayed_work(&pins->ready_work);
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(ready_fops, NULL, set_ready_mode, "%llu\n");

static void follow_enable(struct pins *pins, bool enabled)
{
	if (enabled)
		mod_delayed_work(system_long_wq, &pins->ready_work,
				 msecs_to_jiffies(READY_DELAY_MS));
	else
		update_ready(pins);
}

static void set_level(struct gpio_chip *chip, unsigned int line, int value)
{
	struct pins *pins = gpiochip_get_data(chip);
	const struct srcdrv_chip *driver = pins->model.config.chip;
	bool active = !!value != (line == PIN_LATCH ? driver->latch_active_low :
						      driver->clock_falling);

	if (READ_ONCE(pins->level[line]) == !!value)
		return;
	if (line < PIN_CLOCK || line == PIN_DRAIN)
		board_log("%s=%d", line == PIN_DRAIN ? "drain" : control_names[line], !!value);
	if (line != PIN_CLOCK && line != PIN_LATCH) {
		WRITE_ONCE(pins->level[line], value);
		if (line == PIN_ENABLE && pins->has_ready)
			follow_enable(pins, value);
		return;
	}

	guard(mutex)(&pins->lock);
	pins->level[line] = value;
	if (!pins->awake) {
		pins->awake = line == PIN_LATCH && !active;
	} else if (line == PIN_LATCH) {
		srcdrv_model_latch(&pins->model, 0, active, pins->level[PIN_POLARITY]);
		pins->latches[pins->level[PIN_POLARITY]] += active;
	} else if (active) {
		clock_model(pins);
	}
}

static int pins_set(struct gpio_chip *chip, unsigned int line, int value)
{
	set_level(chip, line, value);
	return 0;
}

static int pins_get(struct gpio_chip *chip, unsigned int line)
{
	return READ_ONCE(((struct pins *)gpiochip_get_data(chip))->level[line]);
}

static int pins_input(struct gpio_chip *chip, unsigned int line)
{
	return line == PIN_READY ? 0 : -EINVAL;
}

static int pins_direction(struct gpio_chip *chip, unsigned int line)
{
	return line == PIN_READY ? GPIO_LINE_DIRECTION_IN : GPIO_LINE_DIRECTION_OUT;
}

static int pins_to_irq(struct gpio_chip *chip, unsigned int line)
{
	return ((struct pins *)gpiochip_get_data(chip))->ready_irq ?: -ENXIO;
}

static int pins_output(struct gpio_chip *chip, unsigned int line, int value)
{
	if (board_should_fail())
		return -EIO;
	return pins_set(chip, line, value);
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

static int add_ready(struct device *dev, struct pins *pins)
{
	pins->has_ready = of_property_read_bool(dev->of_node, "has-ready");
	pins->ready_mode = READY_WORKS;
	if (of_property_read_bool(dev->of_node, "ready-interrupts")) {
		pins->ready_irq = devm_irq_alloc_desc_from(dev, 64, NUMA_NO_NODE);
		if (pins->ready_irq < 0)
			return pins->ready_irq;
		irq_set_chip_and_handler(pins->ready_irq, &dummy_irq_chip, handle_simple_irq);
		irq_modify_status(pins->ready_irq, IRQ_NOREQUEST, IRQ_NESTED_THREAD);
	}
	return devm_delayed_work_autocancel(dev, &pins->ready_work, ready_work);
}

static int pins_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct pins *pins = devm_kzalloc(dev, sizeof(*pins), GFP_KERNEL);
	const char *settings = "chip=s6c0668", *description;
	struct srcdrv_config config = {};
	struct srcdrv_error error;
	struct dentry *directory;
	u32 high = 0, line;
	int ret;

	if (!pins)
		return -ENOMEM;
	of_property_read_string(dev->of_node, "settings", &settings);
	if (srcdrv_config_parse(&config, srcdrv_span_of(settings), &error))
		return dev_err_probe(dev, -EINVAL, "%s\n", error.text);
	if (!of_property_read_string(dev->of_node, "description", &description))
		config.chip = srcdrv_part_parse(&srcdrv_chip_format, &pins->store, "description",
						srcdrv_span_of(description), &error);
	if (!config.chip || srcdrv_config_resolve(&config, &error))
		return dev_err_probe(dev, -EINVAL, "%s\n", error.text);
	srcdrv_model_init(&pins->model, &config);
	mutex_init(&pins->lock);
	/* Newer kernels expect .set to return an error number. */
	pins->chip = (struct gpio_chip){
		.label = "test-pins", .parent = dev, .owner = THIS_MODULE, .base = -1,
		.ngpio = LINES, .can_sleep = true, .direction_output = pins_output,
		.set = __builtin_choose_expr(__same_type(pins->chip.set, &pins_set),
					     pins_set, set_level),
		.get = pins_get, .direction_input = pins_input, .get_direction = pins_direction,
		.to_irq = pins_to_irq,
	};
	of_property_read_u32(dev->of_node, "high-at-boot", &high);
	for (line = 0; line < PIN_CLOCK; line++)
		pins->level[line] = high & BIT(line);
	ret = add_ready(dev, pins);
	if (ret)
		return ret;

	directory = board_device_directory(dev);
	debugfs_create_file("columns", 0400, directory, pins, &columns_fops);
	debugfs_create_file("state", 0400, directory, pins, &state_fops);
	debugfs_create_file_unsafe("ready", 0200, directory, pins, &ready_fops);
	return devm_gpiochip_add_data(dev, &pins->chip, pins);
}

static const struct of_device_id pins_match[] = { { .compatible = "test,pins" }, { } };

struct platform_driver board_pins_driver = {
	.probe = pins_probe,
	.driver = { .name = "test-pins", .of_match_table = pins_match },
};
