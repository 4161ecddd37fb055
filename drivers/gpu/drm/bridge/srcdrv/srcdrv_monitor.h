/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_MONITOR_H
#define SRCDRV_MONITOR_H

#include <linux/interrupt.h>
#include <linux/workqueue.h>

#include "srcdrv_power.h"

struct drm_crtc;

/**
 * struct srcdrv_monitor - watches the host's vblanks and the ready pin for the power sequence
 * @power: the power sequence, whose lock guards these members too
 * @work: the next poll
 * @ready_has_irq: the ready pin interrupts on both edges, so it needs no quick polls
 * @host_is_leaving: the host's driver is being unbound, so its CRTC must be left alone
 * @crtc: the CRTC while the display is on, or NULL if the host has no vblanks
 * @has_vblank: a vblank reference is held on @crtc
 * @vblanks: @crtc's count of vblanks at the last poll
 * @advances: how many polls have found that count changed, since the last silence
 * @silent_us: for how long polls have found it unchanged
 * @poll_ms: the time from the last poll to the next
 * @retry_ms: the time until the next attempt to switch a stuck supply off, or 0
 * @retry_at: that attempt's time in jiffies
 */
struct srcdrv_monitor {
	struct srcdrv_power *power;
	struct delayed_work work;
	bool ready_has_irq;
	bool host_is_leaving;

	struct drm_crtc *crtc;
	bool has_vblank;
	u64 vblanks;
	u32 advances;
	u32 silent_us;
	u32 poll_ms;
	u32 retry_ms;
	unsigned long retry_at;
};

void srcdrv_monitor_init(struct srcdrv_monitor *monitor, struct srcdrv_power *power);
irqreturn_t srcdrv_monitor_ready_irq(int irq, void *data);

/* This needs the bridge's lock. */
void srcdrv_monitor_schedule(struct srcdrv_monitor *monitor);

/* These take the bridge's lock. */
void srcdrv_monitor_enable(struct srcdrv_monitor *monitor, struct drm_crtc *crtc);
void srcdrv_monitor_request(struct srcdrv_monitor *monitor, enum srcdrv_power_level level);
void srcdrv_monitor_set_host_leaving(struct srcdrv_monitor *monitor, bool leaving);
void srcdrv_monitor_block(struct srcdrv_monitor *monitor, enum srcdrv_power_block reason);
void srcdrv_monitor_unblock(struct srcdrv_monitor *monitor, enum srcdrv_power_block reason);

#endif /* SRCDRV_MONITOR_H */
