// SPDX-License-Identifier: GPL-2.0-only
/*
 * The DRM CRC interface, over the codes that reach the chips.
 *
 * As in hardware, the picture is read between two vblanks and its checksum is
 * there at the second. If the processor is too slow for that, the second vblank
 * is held back, and all the frames that it stands for get that checksum.
 *
 * Clients give a flip only a few frames. So a commit cuts short the reading of a
 * picture that already has a checksum, and the vblank after it is never held back.
 */

#include <linux/module.h>

#include <drm/drm_crtc.h>
#include <drm/drm_debugfs_crc.h>
#include <drm/drm_drv.h>
#include <drm/drm_vblank.h>

#include "virt/virt.h"

/* After a stall, older frames than this go unreported rather than flood the queue. */
#define MAX_FRAMES_AT_ONCE	64
/* DRM gives up waiting for a vblank after three seconds. */
#define MAX_VBLANK_DELAY	(2 * HZ)

static const char *const sources[] = { "auto" };

/* The module's exit drains it, since its work can drop the module's last reference. */
struct workqueue_struct *virt_crc_queue;

static bool is_capturing(const struct virt *virt)
{
	return virt->crc_wanted && virt->crc_possible;
}

static void crc_work(struct work_struct *work)
{
	struct virt *virt = container_of(work, struct virt, crc_work);
	int ret = -ENODATA;
	u32 crc = 0;

	mutex_lock(&virt->present_lock);
	if (is_capturing(virt))
		ret = srcdrv_bridge_crc(virt->bridge, virt->crc_valid ? &virt->crc_commits : NULL,
					&crc);
	spin_lock_irq(&virt->crc_lock);
	if (ret != -ECANCELED) {
		virt->crc = crc;
		virt->crc_valid = !ret;
		virt->crc_ready = true;
	}
	spin_unlock_irq(&virt->crc_lock);
	mutex_unlock(&virt->present_lock);
}

static void request_checksum(struct virt *virt)
{
	lockdep_assert_held(&virt->crc_lock);
	virt->crc_ready = false;
	virt->crc_deadline = jiffies + MAX_VBLANK_DELAY;
	queue_work(virt_crc_queue, &virt->crc_work);
}

static void report_finished_frames(struct virt *virt)
{
	u64 end = drm_crtc_accurate_vblank_count(&virt->crtc) + 1;

	lockdep_assert_held(&virt->crc_lock);
	if (end > virt->crc_frame + MAX_FRAMES_AT_ONCE)
		virt->crc_frame = end - MAX_FRAMES_AT_ONCE;
	for (; virt->crc_frame < end; virt->crc_frame++)
		if (virt->crc_valid)
			drm_crtc_add_crc_entry(&virt->crtc, true, virt->crc_frame, &virt->crc);
}

/* Called by the vblank timer. Return: whether the vblank may be signalled. */
bool virt_crc_vblank(struct virt *virt)
{
	unsigned long flags;
	bool signal = true;

	spin_lock_irqsave(&virt->crc_lock, flags);
	if (is_capturing(virt) && virt->crc_ready) {
		report_finished_frames(virt);
		request_checksum(virt);
	} else if (is_capturing(virt)) {
		signal = virt->crc_passes_vblank || time_after(jiffies, virt->crc_deadline);
	}
	virt->crc_passes_vblank = false;
	spin_unlock_irqrestore(&virt->crc_lock, flags);
	return signal;
}

/* Lets the next vblank be signalled without its checksum, which then comes with a later one. */
void virt_crc_pass_vblank(struct virt *virt)
{
	spin_lock_irq(&virt->crc_lock);
	virt->crc_passes_vblank = is_capturing(virt);
	spin_unlock_irq(&virt->crc_lock);
}

/* Takes present_lock, once the old picture has a checksum. */
void virt_crc_begin_picture(struct virt *virt)
{
	atomic_inc(&virt->crc_commits);
	flush_work(&virt->crc_work);
	mutex_lock(&virt->present_lock);
	atomic_dec(&virt->crc_commits);
}

/* Drops present_lock. The frames so far keep the old picture's checksum. */
void virt_crc_end_picture(struct virt *virt)
{
	spin_lock_irq(&virt->crc_lock);
	if (is_capturing(virt)) {
		report_finished_frames(virt);
		virt->crc_valid = false;
		request_checksum(virt);
	}
	spin_unlock_irq(&virt->crc_lock);
	mutex_unlock(&virt->present_lock);
}

/* Sets one of the two conditions of is_capturing(). */
static void set_condition(struct virt *virt, bool *condition, bool value)
{
	mutex_lock(&virt->present_lock);
	spin_lock_irq(&virt->crc_lock);
	WRITE_ONCE(*condition, value);
	virt->crc_passes_vblank = false;
	if (is_capturing(virt)) {
		virt->crc_frame = drm_crtc_accurate_vblank_count(&virt->crtc) + 1;
		virt->crc_valid = false;
		request_checksum(virt);
	}
	spin_unlock_irq(&virt->crc_lock);
	mutex_unlock(&virt->present_lock);
}

void virt_crc_set_possible(struct virt *virt, bool possible)
{
	set_condition(virt, &virt->crc_possible, possible);
	if (!possible)
		cancel_work_sync(&virt->crc_work);
}

/*
 * The DRM core's CRC file holds no reference to the device, yet uses the CRTC
 * when it is closed, even after an unbind. So an open file pins both the device
 * and this module, until the core has finished with it.
 */
static void pin_device(struct virt *virt)
{
	__module_get(THIS_MODULE);
	drm_dev_get(&virt->drm);
}

static void unpin_device(struct virt *virt)
{
	drm_dev_put(&virt->drm);
	module_put(THIS_MODULE);
}

static void unpin_later(struct virt *virt)
{
	/* If the work is already pending it drops only one reference, so drop ours now. */
	if (!queue_delayed_work(virt_crc_queue, &virt->crc_unpin_work, 1))
		unpin_device(virt);
}

static void crc_unpin_work(struct work_struct *work)
{
	struct virt *virt = container_of(work, struct virt, crc_unpin_work.work);
	bool closing = false;

#ifdef CONFIG_DEBUG_FS
	spin_lock_irq(&virt->crtc.crc.lock);
	closing = virt->crtc.crc.entries && !READ_ONCE(virt->crc_wanted);
	spin_unlock_irq(&virt->crtc.crc.lock);
#endif
	if (closing)
		unpin_later(virt);
	else
		unpin_device(virt);
}

/*
 * With the CRTC off, a reader waits in the DRM core for a checksum that never
 * comes, and removing its file waits for the reader. So an unplug that has
 * stalled adds dummy checksums, until the file is gone.
 */
static void crc_release_work(struct work_struct *work)
{
	struct virt *virt = container_of(work, struct virt, crc_release_work.work);
	u32 none = 0;

	mutex_lock(&virt->present_lock);
	if (virt->crc_wanted && !virt->crc_possible)
		drm_crtc_add_crc_entry(&virt->crtc, false, 0, &none);
	mutex_unlock(&virt->present_lock);
	virt_crc_release_readers(virt);
}

/* Wakes blocked readers four times a second, until crc_release_work is cancelled. */
void virt_crc_release_readers(struct virt *virt)
{
	queue_delayed_work(virt_crc_queue, &virt->crc_release_work, HZ / 4);
}

void virt_crc_init(struct virt *virt)
{
	spin_lock_init(&virt->crc_lock);
	INIT_WORK(&virt->crc_work, crc_work);
	INIT_DELAYED_WORK(&virt->crc_unpin_work, crc_unpin_work);
	INIT_DELAYED_WORK(&virt->crc_release_work, crc_release_work);
}

const char *const *virt_crc_get_sources(struct drm_crtc *crtc, size_t *count)
{
	*count = ARRAY_SIZE(sources);
	return sources;
}

int virt_crc_verify_source(struct drm_crtc *crtc, const char *source, size_t *values)
{
	*values = 1;
	return !source || !strcmp(source, sources[0]) ? 0 : -EINVAL;
}

int virt_crc_set_source(struct drm_crtc *crtc, const char *source)
{
	struct virt *virt = to_virt(crtc->dev);

	if (source)
		pin_device(virt);
	set_condition(virt, &virt->crc_wanted, source);
	if (!source)
		unpin_later(virt);
	return 0;
}
