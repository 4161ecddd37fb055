/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_VIRT_H
#define SRCDRV_VIRT_H

#include <linux/hrtimer.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>

#include "srcdrv_bridge.h"

/**
 * struct virt - a KMS device with one CRTC and one connector, and the bridge between them
 */
struct virt {
	/** @drm: the DRM device */
	struct drm_device drm;
	/** @bridge: stays until the encoder is cleaned up, after the last file is closed */
	struct srcdrv_bridge *bridge;
	/** @config: the module's parameters */
	const struct srcdrv_config *config;
	/** @crtc: the CRTC */
	struct drm_crtc crtc;
	/** @connector: the connector */
	struct drm_connector connector;
	/** @inversion_property: on the connector */
	struct drm_property *inversion_property;
	/** @scanout: the planes as last committed */
	struct srcdrv_scanout scanout;

	/** @vblank_timer: fires at each vblank while anybody waits for one */
	struct hrtimer vblank_timer;
	/** @epoch: when the CRTC came on; changes only while vblanks are off */
	ktime_t epoch;
	/** @frame_ns: the frame period; likewise */
	u32 frame_ns;
	/** @running: the CRTC is on */
	bool running;

	/** @crc_work: checksums the picture after a vblank */
	struct work_struct crc_work;
	/** @crc_lock: guards the members below, and keeps flips out of a checksum */
	struct mutex crc_lock;
	/** @crc_wanted: userspace is reading checksums */
	bool crc_wanted;
	/** @crc_has_vblank: a vblank reference is held for that */
	bool crc_has_vblank;
	/** @crc_frame: the next frame to report; it shows the picture last presented */
	u64 crc_frame;
	/** @crc_unpin_work: lets the device and the module go after the CRC file is closed */
	struct delayed_work crc_unpin_work;
	/** @crc_release_work: wakes a reader that holds up an unplug */
	struct delayed_work crc_release_work;
};

static inline struct virt *to_virt(struct drm_device *drm)
{
	return container_of(drm, struct virt, drm);
}

/* virt_params.c */
int virt_read_params(struct srcdrv_config *config, struct srcdrv_error *error);

/* virt_plane.c */
struct drm_plane *virt_plane_create(struct virt *virt, enum drm_plane_type type);

/* virt_crtc.c */
int virt_crtc_init(struct virt *virt);
void virt_crtc_finish_commit(struct virt *virt, struct drm_atomic_state *commit);

/* virt_crc.c */
extern struct workqueue_struct *virt_crc_queue;
void virt_crc_init(struct virt *virt);
void virt_crc_release_readers(struct virt *virt);
void virt_crc_present(struct virt *virt);
void virt_crc_follow_vblank(struct virt *virt, bool on);
const char *const *virt_crc_get_sources(struct drm_crtc *crtc, size_t *count);
int virt_crc_verify_source(struct drm_crtc *crtc, const char *source, size_t *values);
int virt_crc_set_source(struct drm_crtc *crtc, const char *source);

/* virt_output.c */
int virt_output_init(struct virt *virt);
void virt_output_commit(struct virt *virt, struct drm_atomic_state *commit);

#endif /* SRCDRV_VIRT_H */
