/* SPDX-License-Identifier: GPL-2.0-only */
/* The parts of "test,dpi-host". */
#ifndef SRCDRV_TEST_HOST_H
#define SRCDRV_TEST_HOST_H

#include <drm/drm_crtc.h>

#include "compat/kms.h"

/* host_planes.c */
struct drm_plane *host_add_planes(struct drm_device *drm, struct drm_plane **cursor);
int host_add_colors(struct drm_crtc *crtc);

/* host_buffers.c */
struct drm_gem_object *host_create_object(struct drm_device *drm, size_t size);

#endif /* SRCDRV_TEST_HOST_H */
