// SPDX-License-Identifier: GPL-2.0-only
/*
 * Proof that the polarity alternates: the host's vblanks, and the timing
 * controller's ready pin.
 *
 * A host can fail to start its video, or lose it, without telling any bridge. So
 * the count of vblanks is polled for as long as the display is on:
 *
 *	awaited --two vblanks--> runs --silence--> stopped --two vblanks--> runs
 *
 * One vblank is not enough, since it may be an interrupt left over from earlier.
 * Silence is counted in polls, not by the clock, so a stalled CPU is no silence.
 */

#include <linux/device.h>
#include <linux/iopoll.h>

#include <drm/drm_crtc.h>
#include <drm/drm_vblank.h>

#include "bench/pins.h"
#include "srcdrv_monitor.h"

#define PROOF_VBLANKS		2
#define SILENCE_FRAMES		4
#define MIN_SILENCE_US		(200 * USEC_PER_MSEC)

#define POLL_MS			50
#define READY_POLL_MS		10
#define FIRST_RETRY_MS		1000
#define LAST_RETRY_MS		64000

/* A modeset waits this long for proof. The timing controller may take four frames. */
#define WAIT_FRAMES		6
#define WAIT_MARGIN_US		(100 * USEC_PER_MSEC)
#define WAIT_POLL_US		2000

static u32 frame_us(const struct srcdrv_monitor *monitor)
{
	return 1000 * USEC_PER_SEC / srcdrv_mode_refresh_mhz(&monitor->power->config->mode);
}

/* Whether proof would switch the analogue supplies on. */
static bool wants_proof(const struct srcdrv_power *power)
{
	return power->requested == SRCDRV_POWER_ON && !power->failed && !READ_ONCE(power->blocks) &&
	       !srcdrv_bench_is_wired(power->bench);
}

static void forget_vblanks(struct srcdrv_monitor *monitor)
{
	if (monitor->has_vblank)
		drm_crtc_vblank_put(monitor->crtc);
	monitor->has_vblank = false;
	monitor->advances = 0;
	monitor->silent_us = 0;
}

/* Return: whether the state of the video has changed. */
static bool count_vblanks(struct srcdrv_monitor *monitor, u32 elapsed_us)
{
	struct srcdrv_power *power = monitor->power;
	enum srcdrv_video old = power->video;
	u64 last = monitor->vblanks;

	/* This fails until the host switches its vblanks on, which it may do after the bridge. */
	if (!monitor->has_vblank) {
		monitor->has_vblank = !drm_crtc_vblank_get(monitor->crtc);
		monitor->vblanks = drm_crtc_vblank_count(monitor->crtc);
		return false;
	}

	monitor->vblanks = drm_crtc_vblank_count(monitor->crtc);
	if (monitor->vblanks != last) {
		monitor->silent_us = 0;
		if (monitor->advances < PROOF_VBLANKS && ++monitor->advances == PROOF_VBLANKS)
			power->video = SRCDRV_VIDEO_RUNS;
	} else if (monitor->advances) {
		monitor->silent_us += elapsed_us;
		if (monitor->silent_us < max_t(u32, SILENCE_FRAMES * frame_us(monitor),
					       MIN_SILENCE_US))
			return false;
		monitor->advances = 0;
		if (old == SRCDRV_VIDEO_RUNS)
			power->video = SRCDRV_VIDEO_STOPPED;
	}
	return power->video != old;
}

/* A supply that would not go off is tried again, at intervals that double. */
void srcdrv_monitor_schedule(struct srcdrv_monitor *monitor)
{
	struct srcdrv_power *power = monitor->power;

	if (READ_ONCE(power->blocks))
		return;
	if (!srcdrv_power_is_stuck(power)) {
		monitor->retry_ms = 0;
	} else if (!monitor->retry_ms || time_after_eq(jiffies, monitor->retry_at)) {
		monitor->retry_ms = clamp_t(u32, 2 * monitor->retry_ms, FIRST_RETRY_MS,
					    LAST_RETRY_MS);
		monitor->retry_at = jiffies + msecs_to_jiffies(monitor->retry_ms);
	}

	if (wants_proof(power) && power->controls.ready)
		monitor->poll_ms = monitor->ready_has_irq ? POLL_MS : READY_POLL_MS;
	else if (wants_proof(power) && monitor->crtc)
		monitor->poll_ms = POLL_MS;
	else if (monitor->retry_ms)
		monitor->poll_ms = FIRST_RETRY_MS;
	else
		return;
	mod_delayed_work(system_long_wq, &monitor->work, msecs_to_jiffies(monitor->poll_ms));
}

static void poll_proof(struct srcdrv_monitor *monitor, u32 elapsed_us)
{
	struct srcdrv_power *power = monitor->power;
	bool was_on = test_bit(SRCDRV_STEP_AVDD, &power->on), changed;

	if (!wants_proof(power))
		return;
	changed = srcdrv_controls_read_ready(&power->controls);
	if (monitor->crtc && count_vblanks(monitor, elapsed_us))
		changed = true;
	if (!changed)
		return;
	srcdrv_power_update(power);
	if (was_on && srcdrv_power_obstacle(power))
		dev_warn_ratelimited(power->dev, "switching the analogue supplies off: %s\n",
				     srcdrv_power_obstacle(power));
}

static void monitor_work(struct work_struct *work)
{
	struct srcdrv_monitor *monitor = container_of(work, struct srcdrv_monitor, work.work);
	struct srcdrv_power *power = monitor->power;
	bool retry;

	mutex_lock(power->lock);
	poll_proof(monitor, monitor->poll_ms * USEC_PER_MSEC);
	retry = monitor->retry_ms && time_after_eq(jiffies, monitor->retry_at);
	if (retry && !READ_ONCE(power->blocks))
		srcdrv_power_update(power);
	srcdrv_monitor_schedule(monitor);
	mutex_unlock(power->lock);
}

/* The threaded handler for both edges of the ready pin. */
irqreturn_t srcdrv_monitor_ready_irq(int irq, void *data)
{
	struct srcdrv_monitor *monitor = data;

	mutex_lock(monitor->power->lock);
	poll_proof(monitor, 0);
	mutex_unlock(monitor->power->lock);
	return IRQ_HANDLED;
}

void srcdrv_monitor_init(struct srcdrv_monitor *monitor, struct srcdrv_power *power)
{
	monitor->power = power;
	INIT_DELAYED_WORK(&monitor->work, monitor_work);
}

static bool wait_is_over(struct srcdrv_monitor *monitor)
{
	struct srcdrv_power *power = monitor->power;
	bool over;

	mutex_lock(power->lock);
	poll_proof(monitor, WAIT_POLL_US);
	/* Without a reference, the host starts its video only after the caller has returned. */
	over = !wants_proof(power) || !srcdrv_power_obstacle(power) ||
	       (monitor->crtc && !monitor->has_vblank);
	mutex_unlock(power->lock);
	return over;
}

/*
 * Normally the picture is on the glass when a modeset returns. Proof that comes
 * later is left to the work. Drops the lock.
 */
static void unlock_and_wait(struct srcdrv_monitor *monitor)
{
	bool over = !wants_proof(monitor->power);
	u32 timeout_us = over ? 0 : WAIT_FRAMES * frame_us(monitor) + WAIT_MARGIN_US;

	srcdrv_monitor_schedule(monitor);
	mutex_unlock(monitor->power->lock);
	if (!over)
		read_poll_timeout(wait_is_over, over, over, WAIT_POLL_US, timeout_us, false,
				  monitor);
}

/* A host without vblanks can give no proof, so the bridge has to take its word. */
static void await_video(struct srcdrv_monitor *monitor)
{
	forget_vblanks(monitor);
	monitor->power->video = monitor->crtc ? SRCDRV_VIDEO_AWAITED : SRCDRV_VIDEO_RUNS;
}

/**
 * srcdrv_monitor_enable() - switch the analogue supplies on, whenever there is proof
 * @monitor: the monitor
 * @crtc: the CRTC that should now be sending video, or NULL if it has no vblanks
 */
void srcdrv_monitor_enable(struct srcdrv_monitor *monitor, struct drm_crtc *crtc)
{
	mutex_lock(monitor->power->lock);
	if (!monitor->host_is_leaving) {
		forget_vblanks(monitor);
		monitor->crtc = crtc;
		await_video(monitor);
		srcdrv_power_request(monitor->power, SRCDRV_POWER_ON);
	}
	unlock_and_wait(monitor);
}

static void request(struct srcdrv_monitor *monitor, enum srcdrv_power_level level)
{
	srcdrv_power_request(monitor->power, level);
	forget_vblanks(monitor);
	monitor->crtc = NULL;
	srcdrv_monitor_schedule(monitor);
}

/**
 * srcdrv_monitor_request() - go to a level that needs no video
 * @monitor: the monitor
 * @level: SRCDRV_POWER_OFF or SRCDRV_POWER_LOGIC
 */
void srcdrv_monitor_request(struct srcdrv_monitor *monitor, enum srcdrv_power_level level)
{
	mutex_lock(monitor->power->lock);
	request(monitor, level);
	mutex_unlock(monitor->power->lock);
}

/**
 * srcdrv_monitor_set_host_leaving() - keep the analogue supplies off while a host goes away
 * @monitor: the monitor
 * @leaving: true before the host's driver is unbound, false once the host has gone
 */
void srcdrv_monitor_set_host_leaving(struct srcdrv_monitor *monitor, bool leaving)
{
	mutex_lock(monitor->power->lock);
	monitor->host_is_leaving = leaving;
	request(monitor, leaving ? min(monitor->power->requested, SRCDRV_POWER_LOGIC) :
				   SRCDRV_POWER_OFF);
	mutex_unlock(monitor->power->lock);
}

/**
 * srcdrv_monitor_block() - switch everything off, whatever the host asks for
 * @monitor: the monitor, which then leaves the hardware alone
 * @reason: why
 */
void srcdrv_monitor_block(struct srcdrv_monitor *monitor, enum srcdrv_power_block reason)
{
	/* Before the lock, so that a power-up in progress goes no further. */
	set_bit(reason, &monitor->power->blocks);
	mutex_lock(monitor->power->lock);
	srcdrv_power_update(monitor->power);
	await_video(monitor);
	mutex_unlock(monitor->power->lock);
}

/**
 * srcdrv_monitor_unblock() - follow the host again, with new proof
 * @monitor: the monitor
 * @reason: as given to srcdrv_monitor_block()
 */
void srcdrv_monitor_unblock(struct srcdrv_monitor *monitor, enum srcdrv_power_block reason)
{
	mutex_lock(monitor->power->lock);
	clear_bit(reason, &monitor->power->blocks);
	srcdrv_power_update(monitor->power);
	unlock_and_wait(monitor);
}
