/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_POWER_H
#define SRCDRV_POWER_H

#include <linux/ktime.h>
#include <linux/mutex.h>

#include "srcdrv_controls.h"
#include "srcdrv_dacs.h"
#include "srcdrv_supplies.h"

struct drm_panel;
struct srcdrv_bench;

/* Each is the number of steps that are on. */
enum srcdrv_power_level {
	SRCDRV_POWER_OFF = 0,
	SRCDRV_POWER_LOGIC = SRCDRV_STEP_AVDD,
	SRCDRV_POWER_ON = SRCDRV_STEP_COUNT,
};

/* Reasons to be off whatever the host asks for. */
enum srcdrv_power_block {
	SRCDRV_BLOCK_SUSPEND,
	SRCDRV_BLOCK_SHUTDOWN,
	SRCDRV_BLOCK_UNBIND,
};

enum srcdrv_video {
	SRCDRV_VIDEO_AWAITED,
	SRCDRV_VIDEO_RUNS,
	SRCDRV_VIDEO_STOPPED,
};

/* One power-up and one power-down of the steps that the bridge switches itself. */
#define SRCDRV_POWER_HISTORY	18

/**
 * struct srcdrv_power - a board's power sequence; any of its parts may be missing
 * @dev: the bridge's device, for messages
 * @lock: the bridge's lock
 * @config: the bridge's settings
 * @bench: the bench drive, whose pins and run end with the power
 * @refusal: receives the reason when switching fails
 * @supplies: the regulators
 * @dacs: the outputs that make the references and VCOM
 * @controls: the pins to and from the timing controller, and the straps
 * @panel: the devicetree's panel node, with its own supply and the backlight
 * @step_delay_ms: the pause after each step
 * @min_off_ms: how long everything stays off before it may come on again
 * @requested: what the DRM hooks last asked for
 * @blocks: a bit for each &enum srcdrv_power_block; may be set without @lock
 * @video: whether the host has proved that it sends video
 * @failed: a power-up went wrong: off until the display is switched off and on
 * @inherited: the board was on at probe, and has not been off since
 * @unclaimed: BIT(step) for each supply that may have been on at probe and is not yet in @on
 * @on: BIT(step) for each step that is on
 * @off_since: when the last step went off
 * @history: the last transitions, a ring
 * @transitions: how many there have been
 */
struct srcdrv_power {
	struct device *dev;
	struct mutex *lock;	/* guards every member that changes */
	struct srcdrv_config *config;
	struct srcdrv_bench *bench;
	struct srcdrv_error *refusal;

	struct srcdrv_supplies supplies;
	struct srcdrv_dacs dacs;
	struct srcdrv_controls controls;
	struct drm_panel *panel;
	u32 step_delay_ms;
	u32 min_off_ms;

	enum srcdrv_power_level requested;
	unsigned long blocks;
	enum srcdrv_video video;
	bool failed;
	bool inherited;
	unsigned long unclaimed;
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

static inline bool srcdrv_power_can_drain(const struct srcdrv_power *power)
{
	return power->controls.drain || power->dacs.tuner.references;
}

/* All of these need the bridge's lock. */
void srcdrv_power_take_over(struct srcdrv_power *power);
void srcdrv_power_request(struct srcdrv_power *power, enum srcdrv_power_level level);
int srcdrv_power_update(struct srcdrv_power *power);
int srcdrv_power_retune(struct srcdrv_power *power, const struct srcdrv_config *config);
const char *srcdrv_power_obstacle(const struct srcdrv_power *power);
bool srcdrv_power_charges_at_switch_off(const struct srcdrv_power *power);
bool srcdrv_power_is_up(const struct srcdrv_power *power);
bool srcdrv_power_is_stuck(const struct srcdrv_power *power);

#endif /* SRCDRV_POWER_H */
