/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_TEST_HOST_VIDEO_H
#define SRCDRV_TEST_HOST_VIDEO_H

#include "compat/atomic.h"

int host_video_init(struct drm_crtc *crtc);
int host_video_enable_vblank(struct drm_crtc *crtc);
void host_video_disable_vblank(struct drm_crtc *crtc);
void host_video_crtc_enable(struct drm_crtc *crtc, struct drm_atomic_commit *commit);
void host_video_crtc_disable(struct drm_crtc *crtc, struct drm_atomic_commit *commit);
void host_video_encoder_enable(struct drm_encoder *encoder, struct drm_atomic_commit *commit);
void host_video_encoder_disable(struct drm_encoder *encoder, struct drm_atomic_commit *commit);
void host_video_finish_commit(struct drm_atomic_commit *commit);
void host_video_shutdown(struct drm_device *drm);

#endif /* SRCDRV_TEST_HOST_VIDEO_H */
