/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_INSPECT_HOST_H
#define SRCDRV_INSPECT_HOST_H

#include "srcdrv_state.h"

/**
 * struct srcdrv_host_picture - what a host shows; holds references to all that it points to
 * @scanout: the planes and the colour correction
 * @commit: the CRTC's last commit, or NULL
 * @assumption: what the host's state leaves open and had to be assumed, or NULL
 */
struct srcdrv_host_picture {
	struct srcdrv_scanout scanout;
	struct drm_crtc_commit *commit;
	const char *assumption;
};

struct drm_device *srcdrv_host_get(struct srcdrv_bridge *bridge);
void srcdrv_host_put(struct srcdrv_bridge *bridge, struct drm_device *host);
struct srcdrv_host_picture *srcdrv_host_get_picture(struct srcdrv_bridge *bridge,
						    struct srcdrv_error *why);
bool srcdrv_host_still_shows(struct srcdrv_bridge *bridge,
			     const struct srcdrv_host_picture *picture);
void srcdrv_host_put_picture(struct srcdrv_host_picture *picture);

#endif /* SRCDRV_INSPECT_HOST_H */
