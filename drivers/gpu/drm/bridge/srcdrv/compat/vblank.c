// SPDX-License-Identifier: GPL-2.0-only
/*
 * A vblank timer for a device with one CRTC, kept in its dev_private. The
 * vblanks lie on a fixed grid from the moment it starts, so a late timer loses
 * no count and shifts no timestamp.
 */

#include <linux/hrtimer.h>

#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "compat/vblank.h"

#ifndef SRCDRV_HAVE_VBLANK_TIMER

struct vblank_timer {
	struct hrtimer timer;
	struct drm_crtc *crtc;
	bool (*handler)(struct drm_crtc *crtc);
	/* Guards the members below. */
	spinlock_t lock;
	ktime_t last_vblank;
	/* 0 while the timer is stopped. */
	u32 frame_ns;
};

static void schedule_vblank(struct vblank_timer *vblank)
{
	hrtimer_start(&vblank->timer, ktime_add_ns(vblank->last_vblank, vblank->frame_ns),
		      HRTIMER_MODE_ABS);
}

static enum hrtimer_restart vblank_timeout(struct hrtimer *timer)
{
	struct vblank_timer *vblank = container_of(timer, struct vblank_timer, timer);
	unsigned long flags;
	bool running;

	spin_lock_irqsave(&vblank->lock, flags);
	running = vblank->frame_ns;
	if (running) {
		ktime_t now = ktime_get();
		u32 late_ns;

		div_u64_rem(ktime_sub(now, vblank->last_vblank), vblank->frame_ns, &late_ns);
		vblank->last_vblank = ktime_sub_ns(now, late_ns);
		/* Unlike hrtimer_forward(), this is safe if the timer was just started again. */
		schedule_vblank(vblank);
	}
	spin_unlock_irqrestore(&vblank->lock, flags);
	if (running)
		vblank->handler(vblank->crtc);
	return HRTIMER_NORESTART;
}

int compat_vblank_enable(struct drm_crtc *crtc)
{
	struct vblank_timer *vblank = crtc->dev->dev_private;
	int frame_ns = crtc->dev->vblank[drm_crtc_index(crtc)].framedur_ns;
	unsigned long flags;

	if (frame_ns <= 0)
		return -EINVAL;
	spin_lock_irqsave(&vblank->lock, flags);
	vblank->frame_ns = frame_ns;
	vblank->last_vblank = ktime_get();
	schedule_vblank(vblank);
	spin_unlock_irqrestore(&vblank->lock, flags);
	return 0;
}

/* Do not wait for a running timer: it needs locks that the caller holds. */
void compat_vblank_disable(struct drm_crtc *crtc)
{
	struct vblank_timer *vblank = crtc->dev->dev_private;
	unsigned long flags;

	spin_lock_irqsave(&vblank->lock, flags);
	vblank->frame_ns = 0;
	hrtimer_try_to_cancel(&vblank->timer);
	spin_unlock_irqrestore(&vblank->lock, flags);
}

bool compat_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time,
			     bool in_vblank_irq)
{
	struct vblank_timer *vblank = crtc->dev->dev_private;
	unsigned long flags;

	spin_lock_irqsave(&vblank->lock, flags);
	*time = vblank->frame_ns ? vblank->last_vblank : ktime_get();
	spin_unlock_irqrestore(&vblank->lock, flags);
	return true;
}

static void release_timer(struct drm_device *drm, void *data)
{
	struct vblank_timer *vblank = data;

	hrtimer_cancel(&vblank->timer);
}

int compat_vblank_timer_init(struct drm_crtc *crtc, bool (*handler)(struct drm_crtc *crtc))
{
	struct vblank_timer *vblank = drmm_kzalloc(crtc->dev, sizeof(*vblank), GFP_KERNEL);

	if (!vblank)
		return -ENOMEM;
	vblank->crtc = crtc;
	vblank->handler = handler;
	spin_lock_init(&vblank->lock);
#ifdef SRCDRV_HAVE_HRTIMER_SETUP
	hrtimer_setup(&vblank->timer, vblank_timeout, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
#else
	hrtimer_init(&vblank->timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	vblank->timer.function = vblank_timeout;
#endif
	crtc->dev->dev_private = vblank;
	return drmm_add_action(crtc->dev, release_timer, vblank);
}

/* Sends the commit's event at the next vblank, or at once if there will be none. */
void drm_crtc_vblank_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, crtc);

	if (!state->event)
		return;
	spin_lock_irq(&crtc->dev->event_lock);
	if (state->active && !drm_crtc_vblank_get(crtc))
		drm_crtc_arm_vblank_event(crtc, state->event);
	else
		drm_crtc_send_vblank_event(crtc, state->event);
	state->event = NULL;
	spin_unlock_irq(&crtc->dev->event_lock);
}

#endif
