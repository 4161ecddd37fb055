// SPDX-License-Identifier: GPL-2.0-only
/* The test board's overlay loader, event log and fault counter. */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/seq_buf.h>
#include <linux/slab.h>

#include "board.h"

struct dentry *board_directory;
static atomic_t fail_nth;
static int overlay_id;
static DEFINE_MUTEX(overlay_lock);
static char log_text[1 << 18];
static struct seq_buf log;
static DEFINE_MUTEX(log_lock);

void board_log(const char *format, ...)
{
	struct va_format text;
	va_list args;

	va_start(args, format);
	text = (struct va_format){ format, &args };
	mutex_lock(&log_lock);
	seq_buf_printf(&log, "%lld %pV\n", ktime_to_ms(ktime_get()), &text);
	mutex_unlock(&log_lock);
	va_end(args);
}

bool board_should_fail(void)
{
	return atomic_dec_if_positive(&fail_nth) == 0;
}

static void remove_directory(void *directory)
{
	debugfs_remove_recursive(directory);
}

struct dentry *board_device_directory(struct device *dev)
{
	struct dentry *directory = debugfs_create_dir(dev_name(dev), board_directory);
	int ret = devm_add_action_or_reset(dev, remove_directory, directory);

	return ret ? ERR_PTR(ret) : directory;
}

static ssize_t log_read(struct file *file, char __user *buffer, size_t count, loff_t *position)
{
	size_t used;
	char *copy;
	ssize_t ret;

	/* Parts log while they hold a buffer's lock, so no page fault may happen under ours. */
	scoped_guard(mutex, &log_lock) {
		used = seq_buf_used(&log);
		copy = kvmemdup(log_text, used, GFP_KERNEL);
	}
	if (!copy)
		return -ENOMEM;
	ret = simple_read_from_buffer(buffer, count, position, copy, used);
	kvfree(copy);
	return ret;
}

/* Any write empties the log. */
static ssize_t log_write(struct file *file, const char __user *buffer, size_t count,
			 loff_t *position)
{
	guard(mutex)(&log_lock);
	seq_buf_clear(&log);
	return count;
}

static const struct file_operations log_fops = {
	.owner = THIS_MODULE,
	.read = log_read,
	.write = log_write,
};

/* One write replaces the overlay with a compiled one; a lone newline removes it. */
static ssize_t overlay_write(struct file *file, const char __user *buffer, size_t count,
			     loff_t *position)
{
	void *blob = vmemdup_user(buffer, count);
	int ret;

	if (IS_ERR(blob))
		return PTR_ERR(blob);
	mutex_lock(&overlay_lock);
	ret = overlay_id ? of_overlay_remove(&overlay_id) : 0;
	if (!ret && count > 1)
		ret = of_overlay_fdt_apply(blob, count, &overlay_id, NULL);
	mutex_unlock(&overlay_lock);
	kvfree(blob);
	return ret ?: count;
}

static const struct file_operations overlay_fops = {
	.owner = THIS_MODULE,
	.write = overlay_write,
};

/*
 * The guest's root file system would not survive a suspend. Devices suspend
 * newest first, so this one turns the system back once those made after it
 * have been suspended, and the PM core resumes them.
 */
static int turn_back(struct device *dev)
{
	return -EBUSY;
}

static DEFINE_SIMPLE_DEV_PM_OPS(turnstile_pm_ops, turn_back, NULL);

static struct platform_driver turnstile_driver = {
	.driver = { .name = "test-turnstile", .pm = &turnstile_pm_ops },
};

static struct platform_device *turnstile;

static struct platform_driver *const drivers[] = {
	&board_supply_driver, &board_pins_driver, &board_backlight_driver, &board_host_driver,
	&board_dac_bus_driver, &board_enables_driver, &turnstile_driver
};

static int __init board_init(void)
{
	int ret;

	seq_buf_init(&log, log_text, sizeof(log_text));
	turnstile = platform_device_register_simple("test-turnstile", PLATFORM_DEVID_NONE, NULL, 0);
	if (IS_ERR(turnstile))
		return PTR_ERR(turnstile);
	board_directory = debugfs_create_dir(KBUILD_MODNAME, NULL);
	debugfs_create_file("overlay", 0200, board_directory, NULL, &overlay_fops);
	debugfs_create_file("log", 0600, board_directory, NULL, &log_fops);
	debugfs_create_atomic_t("fail_nth", 0600, board_directory, &fail_nth);
	ret = platform_register_drivers(drivers, ARRAY_SIZE(drivers));
	if (ret) {
		debugfs_remove_recursive(board_directory);
		platform_device_unregister(turnstile);
	}
	return ret;
}
module_init(board_init);

static void __exit board_exit(void)
{
	if (overlay_id)
		of_overlay_remove(&overlay_id);
	platform_unregister_drivers(drivers, ARRAY_SIZE(drivers));
	debugfs_remove_recursive(board_directory);
	platform_device_unregister(turnstile);
}
module_exit(board_exit);

MODULE_DESCRIPTION("A board for testing the srcdrv bridge");
MODULE_LICENSE("GPL");
