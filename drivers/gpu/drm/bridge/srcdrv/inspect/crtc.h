/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_INSPECT_CRTC_H
#define SRCDRV_INSPECT_CRTC_H

#include <srcdrv/text.h>

#include "inspect/scanout.h"

int srcdrv_inspect_crtc(struct drm_crtc *crtc, u32 width, u32 height,
			struct srcdrv_scanout *scanout, const char **assumption,
			struct srcdrv_error *why);

#endif /* SRCDRV_INSPECT_CRTC_H */
