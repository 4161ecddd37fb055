// SPDX-License-Identifier: GPL-2.0-only
/* The control pins: the chips' straps, and the pins to and from the timing controller. */

#include <linux/gpio/consumer.h>

#include <srcdrv/plan.h>

#include "srcdrv_controls.h"

/* Unlike gpiod_set_value_cansleep(), this reports a failure on every kernel. */
static int set_pin(struct gpio_desc *pin, bool high)
{
	return pin ? gpiod_direction_output(pin, high) : 0;
}

/* Tries every pin even after a failure, because powering down must take them all low. */
static int set_select_pins(const struct srcdrv_controls *controls, u32 index)
{
	unsigned int i;
	int ret = 0;

	for (i = 0; controls->select && i < controls->select->ndescs; i++)
		ret = set_pin(controls->select->desc[i], index & BIT(i)) ?: ret;
	return ret;
}

static int inversion_index(const struct srcdrv_controls *controls, u32 inversion)
{
	const u8 *found = memchr(controls->inversions, inversion, controls->inversion_count);

	if (!controls->inversion_count)
		return 0;
	return found ? found - controls->inversions : -EINVAL;
}

/**
 * srcdrv_controls_select_inversion() - tell the timing controller a new inversion mode
 * @controls: the pins
 * @old: the mode so far
 * @inversion: the new mode
 * @error: receives the reason for a failure, after which the old mode is selected
 *
 * Return: 0 or a negative error number.
 */
int srcdrv_controls_select_inversion(struct srcdrv_controls *controls, u32 old, u32 inversion,
				     struct srcdrv_error *error)
{
	const char *const *names = srcdrv_key_choices(SRCDRV_KEY_INVERSION);
	int index = inversion_index(controls, inversion), ret;
	unsigned int i;

	if (index < 0) {
		srcdrv_error_set(error, "inversion: the timing controller has no '%s', only",
				 names[inversion]);
		for (i = 0; i < controls->inversion_count; i++)
			srcdrv_error_append(error, "%s %s", i ? "," : "",
					    names[controls->inversions[i]]);
		return index;
	}
	if (!controls->driven)
		return 0;
	ret = set_select_pins(controls, index);
	if (!ret)
		return 0;
	set_select_pins(controls, inversion_index(controls, old));
	return srcdrv_fail(error, ret, "inversion: cannot drive the select pins: error %d", ret);
}

int srcdrv_controls_drain(struct srcdrv_controls *controls, bool drain)
{
	return set_pin(controls->drain, drain);
}

/* An unpowered chip must see no high input, so try every pin even after a failure. */
int srcdrv_controls_off(struct srcdrv_controls *controls)
{
	int ret = set_pin(controls->enable, false);
	unsigned int kind;

	controls->driven = false;
	ret = srcdrv_controls_drain(controls, false) ?: ret;
	ret = set_select_pins(controls, 0) ?: ret;
	for (kind = 0; kind < SRCDRV_GPIO_STRAPS; kind++)
		ret = set_pin(controls->strap[kind], false) ?: ret;
	return set_pin(controls->scan, false) ?: ret;
}

static int set_straps(struct srcdrv_controls *controls, const struct srcdrv_config *config)
{
	const struct srcdrv_strap *strap;
	struct srcdrv_plan plan;
	int ret = 0;

	srcdrv_plan_init(&plan, config);
	for (strap = config->chip->straps; strap->pin && !ret; strap++)
		if (strap->kind < SRCDRV_GPIO_STRAPS)
			ret = set_pin(controls->strap[strap->kind],
				      srcdrv_plan_strap(&plan, strap, 0));
	return ret ?: set_pin(controls->scan, config->scan == SRCDRV_SCAN_FORWARD);
}

/* Sets the straps and starts the timing controller. After a failure every pin is low. */
int srcdrv_controls_on(struct srcdrv_controls *controls, const struct srcdrv_config *config)
{
	int ret;

	/* Without an enable pin the controller runs by itself, and may rightly be ready. */
	controls->ready_was_low = !controls->enable;
	controls->driven = true;
	srcdrv_controls_read_ready(controls);

	ret = set_straps(controls, config);
	if (!ret)
		ret = set_select_pins(controls, inversion_index(controls, config->inversion));
	if (!ret)
		ret = srcdrv_controls_drain(controls, true);
	if (!ret)
		ret = set_pin(controls->enable, true);
	if (ret)
		srcdrv_controls_off(controls);
	return ret;
}

/* Return: whether the ready pin has changed since it was last read. */
bool srcdrv_controls_read_ready(struct srcdrv_controls *controls)
{
	int old = controls->ready_level;

	if (!controls->ready || !controls->driven)
		return false;
	controls->ready_level = gpiod_get_value_cansleep(controls->ready);
	if (!controls->ready_level)
		controls->ready_was_low = true;
	return controls->ready_level != old;
}

/**
 * srcdrv_controls_not_ready() - what the ready pin said when it was last read
 * @controls: the pins
 *
 * The pin has to rise, not just be high: an FPGA without a bitstream pulls its pins up.
 *
 * Return: why the timing controller is not ready, or NULL if it is or has no such pin.
 */
const char *srcdrv_controls_not_ready(const struct srcdrv_controls *controls)
{
	if (!controls->ready)
		return NULL;
	if (controls->ready_level < 0)
		return "the timing controller's ready pin cannot be read";
	if (!controls->ready_level || !controls->driven)
		return "the timing controller's ready pin is low";
	if (!controls->ready_was_low)
		return "the ready pin was high before enable, and has not been low since";
	return NULL;
}
