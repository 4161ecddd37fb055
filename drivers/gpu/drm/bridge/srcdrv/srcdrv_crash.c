// SPDX-License-Identifier: GPL-2.0-only
/*
 * A panic or an emergency restart: drop the analogue supplies' enable pins.
 *
 * Nothing may sleep or take a lock here, so the pins are set behind the regulator
 * core's back. The timing controller is left running, because that keeps the polarity
 * alternating for any supply that cannot be reached.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/panic_notifier.h>

#include "compat/kmsg.h"
#include "srcdrv_crash.h"

/**
 * struct srcdrv_crash - the hooks of one bridge
 * @power: its power sequence
 * @panic: hears of a panic
 * @dumper: hears of an emergency restart, which calls no notifier
 */
struct srcdrv_crash {
	struct srcdrv_power *power;
	struct notifier_block panic;
	struct kmsg_dumper dumper;
};

static void srcdrv_crash_cut_supplies(struct srcdrv_power *power)
{
	struct gpio_desc *const *pins = power->supplies.crash_pin;
	int step;

	/* During an emergency restart, another processor may be part way through a power-up. */
	set_bit(SRCDRV_BLOCK_SHUTDOWN, &power->blocks);
	for (step = SRCDRV_STEP_COUNT - 1; step >= SRCDRV_POWER_LOGIC; step--)
		if (pins[step])
			gpiod_set_value(pins[step], 0);
}

static int srcdrv_crash_panic(struct notifier_block *notifier, unsigned long event, void *unused)
{
	srcdrv_crash_cut_supplies(container_of(notifier, struct srcdrv_crash, panic)->power);
	return NOTIFY_DONE;
}

/* An oops comes here too, but the system survives that. */
static void srcdrv_crash_dump(struct kmsg_dumper *dumper, COMPAT_DUMP_DETAIL detail)
{
	if (compat_dump_reason(detail) == KMSG_DUMP_EMERG)
		srcdrv_crash_cut_supplies(container_of(dumper, struct srcdrv_crash, dumper)->power);
}

static void srcdrv_crash_unregister(void *data)
{
	struct srcdrv_crash *crash = data;

	kmsg_dump_unregister(&crash->dumper);
	atomic_notifier_chain_unregister(&panic_notifier_list, &crash->panic);
}

/**
 * srcdrv_crash_register() - guard a board's supplies until its device is unbound
 * @power: with its supplies
 *
 * Return: 0 or -ENOMEM.
 */
int srcdrv_crash_register(struct srcdrv_power *power)
{
	struct srcdrv_crash *crash;

	if (!memchr_inv(power->supplies.crash_pin, 0, sizeof(power->supplies.crash_pin)))
		return 0;
	crash = devm_kzalloc(power->dev, sizeof(*crash), GFP_KERNEL);
	if (!crash)
		return -ENOMEM;
	crash->power = power;
	crash->panic.notifier_call = srcdrv_crash_panic;
	/* Before any notifier that may never return. */
	crash->panic.priority = INT_MAX;
	crash->dumper.dump = srcdrv_crash_dump;
	crash->dumper.max_reason = KMSG_DUMP_EMERG;
	atomic_notifier_chain_register(&panic_notifier_list, &crash->panic);
	/* This fails only on a kernel without printk, which has no dumpers. */
	kmsg_dump_register(&crash->dumper);
	return devm_add_action_or_reset(power->dev, srcdrv_crash_unregister, crash);
}
