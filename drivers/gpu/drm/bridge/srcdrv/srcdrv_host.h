/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_HOST_H
#define SRCDRV_HOST_H

#include "srcdrv_state.h"

/**
 * struct srcdrv_host_plane - a host's primary plane; holds references to its buffer and commit
 * @layer: what it shows
 * @commit: the commit that last touched it, or NULL
 */
struct srcdrv_host_plane {
	struct srcdrv_layer layer;
	struct drm_crtc_commit *commit;
};

struct drm_device *srcdrv_host_get(struct srcdrv_bridge *bridge);
void srcdrv_host_put(struct srcdrv_bridge *bridge, struct drm_device *host);
int srcdrv_host_get_plane(struct srcdrv_bridge *bridge, struct srcdrv_host_plane *plane,
			  struct srcdrv_error *why);
void srcdrv_host_put_plane(struct srcdrv_host_plane *plane);

#endif /* SRCDRV_HOST_H */
