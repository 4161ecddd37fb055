// SPDX-License-Identifier: GPL-2.0-only
/*
 * The CRTC. Its vblanks lie on a fixed grid from the moment it came on, so a
 * late or stopped timer loses no count and shifts no timestamp.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "compat/kms.h"
#include "virt/virt.h"

static ktime_t last_vblank(const struct virt *virt)
{
	ktime_t now = ktime_get();
	u32 since_ns;

	div_u64_rem(ktime_sub(now, virt->epoch), virt->frame_ns, &since_ns);
	return ktime_sub_ns(now, since_ns);
}

static int virt_enable_vblank(struct drm_crtc *crtc)
{
	struct virt *virt = to_virt(crtc->dev);

	hrtimer_start(&virt->vblank_timer, ktime_add_ns(last_vblank(virt), virt->frame_ns),
		      HRTIMER_MODE_ABS);
	return 0;
}

/* Do not wait for a running timer: it needs locks that the caller holds, and stops by itself. */
static void virt_disable_vblank(struct drm_crtc *crtc)
{
	hrtimer_try_to_cancel(&to_virt(crtc->dev)->vblank_timer);
}

static enum hrtimer_restart virt_vblank(struct hrtimer *timer)
{
	struct virt *virt = container_of(timer, struct virt, vblank_timer);
	ktime_t next = ktime_add_ns(last_vblank(virt), virt->frame_ns);

	if (!drm_crtc_handle_vblank(&virt->crtc))
		return HRTIMER_NORESTART;
	if (READ_ONCE(virt->crc_wanted))
		queue_work(virt_crc_queue, &virt->crc_work);
	/* Unlike hrtimer_forward(), this is safe against a concurrent virt_enable_vblank(). */
	hrtimer_start(timer, next, HRTIMER_MODE_ABS);
	return HRTIMER_NORESTART;
}

static bool virt_get_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time,
				      bool in_vblank_irq)
{
	const struct virt *virt = to_virt(crtc->dev);

	if (!virt->frame_ns)
		return false;
	*time = last_vblank(virt);
	return true;
}

static void virt_crtc_enable(struct drm_crtc *crtc, struct drm_atomic_state *commit)
{
	const struct drm_display_mode *mode = &drm_atomic_get_new_crtc_state(commit, crtc)->mode;
	struct virt *virt = to_virt(crtc->dev);

	virt->epoch = ktime_get();
	virt->frame_ns = div_u64((u64)mode->htotal * mode->vtotal * NSEC_PER_MSEC, mode->clock);
	virt->running = true;
	drm_crtc_vblank_on(crtc);
	virt_crc_follow_vblank(virt, true);
}

static void virt_crtc_disable(struct drm_crtc *crtc, struct drm_atomic_state *commit)
{
	struct virt *virt = to_virt(crtc->dev);

	virt_crc_follow_vblank(virt, false);
	drm_crtc_vblank_off(crtc);
	hrtimer_cancel(&virt->vblank_timer);
	cancel_work_sync(&virt->crc_work);
	virt->running = false;
}

/* The commit that switches off at unbind can fail for want of memory. */
static void virt_crtc_release(struct drm_device *drm, void *unused)
{
	if (to_virt(drm)->running)
		virt_crtc_disable(&to_virt(drm)->crtc, NULL);
}

/* An ioctl that was waiting for the locks during an unbind must not switch on again. */
static int virt_crtc_check(struct drm_crtc *crtc, struct drm_atomic_state *commit)
{
	const struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, crtc);

	return state->active && state->active_changed && drm_dev_is_unplugged(crtc->dev) ?
	       -ENODEV : 0;
}

static void virt_crtc_flush(struct drm_crtc *crtc, struct drm_atomic_state *commit)
{
	virt_crc_present(to_virt(crtc->dev));
}

/* After the bridge is on, so that a client woken by the event finds its picture in debugfs. */
void virt_crtc_finish_commit(struct virt *virt, struct drm_atomic_state *commit)
{
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, &virt->crtc);

	if (!state || !state->event)
		return;
	spin_lock_irq(&virt->drm.event_lock);
	if (state->active && !drm_crtc_vblank_get(&virt->crtc))
		drm_crtc_arm_vblank_event(&virt->crtc, state->event);
	else
		drm_crtc_send_vblank_event(&virt->crtc, state->event);
	state->event = NULL;
	spin_unlock_irq(&virt->drm.event_lock);
}

static const struct drm_crtc_helper_funcs virt_crtc_helper_funcs = {
	.atomic_check = virt_crtc_check,
	.atomic_enable = virt_crtc_enable,
	.atomic_disable = virt_crtc_disable,
	.atomic_flush = virt_crtc_flush,
};

static const struct drm_crtc_funcs virt_crtc_funcs = {
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = virt_enable_vblank,
	.disable_vblank = virt_disable_vblank,
	.get_vblank_timestamp = virt_get_vblank_timestamp,
	.get_crc_sources = virt_crc_get_sources,
	.verify_crc_source = virt_crc_verify_source,
	.set_crc_source = virt_crc_set_source,
};

int virt_crtc_init(struct virt *virt)
{
	struct drm_plane *primary, *cursor;
	int ret;

	hrtimer_setup(&virt->vblank_timer, virt_vblank, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	virt_crc_init(virt);

	primary = virt_plane_create(virt, DRM_PLANE_TYPE_PRIMARY);
	if (IS_ERR(primary))
		return PTR_ERR(primary);
	cursor = virt_plane_create(virt, DRM_PLANE_TYPE_CURSOR);
	if (IS_ERR(cursor))
		return PTR_ERR(cursor);
	/* Not drmm_: a failure can leave the CRTC on its list, and cleanup then calls .destroy. */
	ret = drm_crtc_init_with_planes(&virt->drm, &virt->crtc, primary, cursor, &virt_crtc_funcs,
					NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&virt->crtc, &virt_crtc_helper_funcs);
	ret = drm_vblank_init(&virt->drm, 1);
	if (ret)
		return ret;
	return drmm_add_action(&virt->drm, virt_crtc_release, NULL);
}
