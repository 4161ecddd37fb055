// SPDX-License-Identifier: GPL-2.0-only
/* The DRM CRC interface, over the codes that reach the chips. */

#include <linux/module.h>

#include <drm/drm_crtc.h>
#include <drm/drm_debugfs_crc.h>
#include <drm/drm_drv.h>
#include <drm/drm_vblank.h>

#include "virt/virt.h"

/* After a stall, older frames than this go unreported rather than flood the queue. */
#define MAX_FRAMES_AT_ONCE	32

static const char *const sources[] = { "auto" };

/* The module's exit drains it, since its work can drop the module's last reference. */
struct workqueue_struct *virt_crc_queue;

static void crc_work(struct work_struct *work)
{
	struct virt *virt = container_of(work, struct virt, crc_work);
	u64 now;
	u32 crc;

	mutex_lock(&virt->crc_lock);
	now = drm_crtc_vblank_count(&virt->crtc);
	if (virt->crc_has_vblank && virt->crc_frame <= now &&
	    !srcdrv_bridge_crc(virt->bridge, &crc)) {
		if (now - virt->crc_frame >= MAX_FRAMES_AT_ONCE)
			virt->crc_frame = now - MAX_FRAMES_AT_ONCE + 1;
		for (; virt->crc_frame <= now; virt->crc_frame++)
			drm_crtc_add_crc_entry(&virt->crtc, true, virt->crc_frame, &crc);
	}
	mutex_unlock(&virt->crc_lock);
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

	mutex_lock(&virt->crc_lock);
	if (virt->crc_wanted && !virt->crc_has_vblank)
		drm_crtc_add_crc_entry(&virt->crtc, false, 0, &none);
	mutex_unlock(&virt->crc_lock);
	virt_crc_release_readers(virt);
}

/* Wakes blocked readers four times a second, until crc_release_work is cancelled. */
void virt_crc_release_readers(struct virt *virt)
{
	queue_delayed_work(virt_crc_queue, &virt->crc_release_work, HZ / 4);
}

void virt_crc_init(struct virt *virt)
{
	mutex_init(&virt->crc_lock);
	INIT_WORK(&virt->crc_work, crc_work);
	INIT_DELAYED_WORK(&virt->crc_unpin_work, crc_unpin_work);
	INIT_DELAYED_WORK(&virt->crc_release_work, crc_release_work);
}

static void skip_to_next_frame(struct virt *virt)
{
	if (virt->crc_has_vblank)
		virt->crc_frame = drm_crtc_accurate_vblank_count(&virt->crtc) + 1;
}

/* Hands the planes to the bridge. No frame is reported with another frame's picture. */
void virt_crc_present(struct virt *virt)
{
	flush_work(&virt->crc_work);
	mutex_lock(&virt->crc_lock);
	srcdrv_bridge_present(virt->bridge, &virt->scanout);
	skip_to_next_frame(virt);
	mutex_unlock(&virt->crc_lock);
}

/* Checksums need the vblank timer, which can run only while the CRTC is @on. */
void virt_crc_follow_vblank(struct virt *virt, bool on)
{
	mutex_lock(&virt->crc_lock);
	on = on && virt->crc_wanted;
	if (on && !virt->crc_has_vblank) {
		virt->crc_has_vblank = !drm_crtc_vblank_get(&virt->crtc);
		skip_to_next_frame(virt);
	} else if (!on && virt->crc_has_vblank) {
		drm_crtc_vblank_put(&virt->crtc);
		virt->crc_has_vblank = false;
	}
	mutex_unlock(&virt->crc_lock);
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
	mutex_lock(&virt->crc_lock);
	WRITE_ONCE(virt->crc_wanted, source);
	mutex_unlock(&virt->crc_lock);
	virt_crc_follow_vblank(virt, true);
	if (!source)
		unpin_later(virt);
	return 0;
}
