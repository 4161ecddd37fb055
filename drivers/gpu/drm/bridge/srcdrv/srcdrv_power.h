/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_POWER_H
#define SRCDRV_POWER_H

#include <linux/ktime.h>
#include <linux/mutex.h>

#include <srcdrv/config.h>

struct device;
struct gpio_desc;
struct gpio_descs;
struct regulator;
struct srcdrv_bench;

/* In the order of switching on. */
enum srcdrv_power_step {
	SRCDRV_STEP_VCC,
	SRCDRV_STEP_CONTROL,
	SRCDRV_STEP_AVDD,
	SRCDRV_STEP_VREF,
	SRCDRV_STEP_VCOM,
	SRCDRV_STEP_COUNT
};

/* Each is the number of steps that are on. */
enum srcdrv_power_level {
	SRCDRV_POWER_OFF = 0,
	SRCDRV_POWER_LOGIC = SRCDRV_STEP_AVDD,
	SRCDRV_POWER_ON = SRCDRV_STEP_COUNT,
};

/* The kinds of strap that a GPIO can drive: shift, outputs and speed. */
#define SRCDRV_GPIO_STRAPS		(SRCDRV_STRAP_SPEED + 1)
#define SRCDRV_MAX_INVERSION_PINS	4
#define SRCDRV_POWER_HISTORY		(2 * SRCDRV_STEP_COUNT)

/**
 * struct srcdrv_power - a board's supplies and control pins; any may be missing
 * @dev: the bridge's device, for messages
 * @lock: the bridge's lock
 * @config: the bridge's settings
 * @bench: the bench drive, whose pins and run end with the power
 * @refusal: receives the reason when switching fails
 * @supply: by step
 * @strap: by &enum srcdrv_strap_kind
 * @enable: starts the timing controller
 * @select: tell the timing controller the inversion mode, as an index into @inversions
 * @inversions: the modes that the timing controller has
 * @inversion_count: how many
 * @step_delay_ms: the pause after each step
 * @min_off_ms: how long everything stays off before it may come on again
 * @requested: what the DRM hooks last asked for
 * @ceiling: the most that is allowed: less than on for suspend, shutdown and unbind
 * @failed: a power-up went wrong: off until the display is switched off and on
 * @on: BIT(step) for each step that is on
 * @off_since: when the last step went off
 * @history: the last transitions, a ring
 * @transitions: how many there have been
 */
struct srcdrv_power {
	struct device *dev;
	struct mutex *lock;	/* guards every member that changes */
	const struct srcdrv_config *config;
	struct srcdrv_bench *bench;
	struct srcdrv_error *refusal;

	struct regulator *supply[SRCDRV_STEP_COUNT];
	struct gpio_desc *strap[SRCDRV_GPIO_STRAPS];
	struct gpio_desc *enable;
	struct gpio_descs *select;
	u8 inversions[BIT(SRCDRV_MAX_INVERSION_PINS)];
	u32 inversion_count;
	u32 step_delay_ms;
	u32 min_off_ms;

	enum srcdrv_power_level requested;
	enum srcdrv_power_level ceiling;
	bool failed;
	unsigned long on;
	ktime_t off_since;
	struct srcdrv_transition {
		ktime_t time;
		enum srcdrv_power_step step;
		bool on;
		int error;
	} history[SRCDRV_POWER_HISTORY];
	unsigned long transitions;
};

extern const char *const srcdrv_step_names[SRCDRV_STEP_COUNT];

/* Whether full power is requested and allowed, and powering up has not failed. */
static inline bool srcdrv_power_is_up(const struct srcdrv_power *power)
{
	return min(power->requested, power->ceiling) == SRCDRV_POWER_ON && !power->failed;
}

/* These need the bridge's lock, once it is registered. */
void srcdrv_power_request(struct srcdrv_power *power, enum srcdrv_power_level level);
int srcdrv_power_update(struct srcdrv_power *power);
int srcdrv_power_adopt(const struct srcdrv_power *power, struct srcdrv_config *config,
		       struct srcdrv_error *error);
int srcdrv_power_check(const struct srcdrv_power *power, const struct srcdrv_config *config,
		       struct srcdrv_error *error);
int srcdrv_power_select_inversion(struct srcdrv_power *power, u32 inversion,
				  struct srcdrv_error *error);

void srcdrv_power_limit(struct srcdrv_power *power, enum srcdrv_power_level ceiling);

#endif /* SRCDRV_POWER_H */
