/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_VIRT_H
#define SRCDRV_VIRT_H

#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_writeback.h>

#include "compat/kms.h"
#include "inspect/composer.h"
#include "inspect/snapshot.h"
#include "srcdrv_bridge.h"
#include "srcdrv_modes.h"

#define VIRT_PLANES	3

/**
 * struct virt - a KMS device with one CRTC, and the bridge between that and its connector
 */
struct virt {
	/** @drm: the DRM device */
	struct drm_device drm;
	/** @bridge: stays until the encoder is cleaned up, after the last file is closed */
	struct srcdrv_bridge *bridge;
	/** @config: the module's parameters */
	const struct srcdrv_config *config;
	/** @crtc: the only CRTC, which feeds both connectors */
	struct drm_crtc crtc;
	/** @connector: DPI-1, behind which the bridge and the glass are */
	struct drm_connector connector;
	/** @inversion_property: the "inversion" property of @connector */
	struct drm_property *inversion_property;
	/** @writeback: the connector that writes the CRTC's picture to memory */
	struct drm_writeback_connector writeback;
	/** @writeback_jobs: how many writeback jobs have been prepared and not yet cleaned up */
	atomic_t writeback_jobs;
	/** @running: the CRTC is on, and holds a reference to its vblank */
	bool running;

	/** @present_lock: guards from here to @scanout, and keeps a new picture out of a CRC */
	struct mutex present_lock;
	/** @width: of the mode as last committed, which is the glass's if the bridge is on */
	u32 width;
	/** @height: of the mode as last committed */
	u32 height;
	/** @layers: each plane as last committed, by its index */
	struct srcdrv_layer layers[VIRT_PLANES];
	/** @zpos: each plane's zpos as last committed, by its index */
	u32 zpos[VIRT_PLANES];
	/** @scanout: the visible @layers from the bottom up, and the colour correction */
	struct srcdrv_scanout scanout;

	/** @crc_wanted: userspace is reading checksums; set under @present_lock and @crc_lock */
	bool crc_wanted;
	/** @crc_possible: the CRTC and the bridge are on; set under @present_lock and @crc_lock */
	bool crc_possible;
	/** @crc_lock: guards the members from here to @crc_frame against the vblank timer */
	spinlock_t crc_lock;
	/** @crc: the newest checksum of the picture last presented */
	u32 crc;
	/** @crc_valid: @crc could be worked out */
	bool crc_valid;
	/** @crc_ready: @crc_work has run since the last vblank */
	bool crc_ready;
	/** @crc_passes_vblank: the next vblank follows a commit, and waits for nothing */
	bool crc_passes_vblank;
	/** @crc_deadline: in jiffies; until then a vblank waits for @crc_ready */
	unsigned long crc_deadline;
	/** @crc_frame: the next frame to report */
	u64 crc_frame;
	/** @crc_commits: how many commits are waiting for @crc_work to give way */
	atomic_t crc_commits;
	/** @crc_work: checksums the picture for the next vblank */
	struct work_struct crc_work;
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
int virt_planes_complete(struct virt *virt);
void virt_planes_present(struct virt *virt, struct drm_atomic_commit *commit);

/* virt_crtc.c */
int virt_crtc_init(struct virt *virt);
void virt_crtc_finish_commit(struct virt *virt, struct drm_atomic_commit *commit);

/* virt_crc.c */
extern struct workqueue_struct *virt_crc_queue;
void virt_crc_init(struct virt *virt);
void virt_crc_release_readers(struct virt *virt);
void virt_crc_begin_picture(struct virt *virt);
void virt_crc_end_picture(struct virt *virt);
void virt_crc_pass_vblank(struct virt *virt);
bool virt_crc_vblank(struct virt *virt);
void virt_crc_set_possible(struct virt *virt, bool possible);
const char *const *virt_crc_get_sources(struct drm_crtc *crtc, size_t *count);
int virt_crc_verify_source(struct drm_crtc *crtc, const char *source, size_t *values);
int virt_crc_set_source(struct drm_crtc *crtc, const char *source);

/* virt_output.c */
int virt_get_modes(struct drm_connector *connector);
int virt_output_init(struct virt *virt);
void virt_output_commit(struct virt *virt, struct drm_atomic_commit *commit);

/* virt_writeback.c */
int virt_writeback_init(struct virt *virt);

#endif /* SRCDRV_VIRT_H */
