/* SPDX-License-Identifier: GPL-2.0-only */
/* DRM's vblank timer and its helpers, for kernels that lack them. */
#ifndef SRCDRV_COMPAT_VBLANK_H
#define SRCDRV_COMPAT_VBLANK_H

#include "compat/atomic.h"

#ifdef SRCDRV_HAVE_VBLANK_TIMER

#include <drm/drm_vblank_helper.h>

#define COMPAT_HANDLE_VBLANK_TIMEOUT(handler)	.handle_vblank_timeout = (handler),

static inline int compat_vblank_timer_init(struct drm_crtc *crtc,
					   bool (*handler)(struct drm_crtc *crtc))
{
	return 0;
}

#else

/* There is no such hook, so compat_vblank_timer_init() takes the handler. */
#define COMPAT_HANDLE_VBLANK_TIMEOUT(...)

#define DRM_CRTC_VBLANK_TIMER_FUNCS			\
	.enable_vblank = compat_vblank_enable,		\
	.disable_vblank = compat_vblank_disable,	\
	.get_vblank_timestamp = compat_vblank_timestamp

int compat_vblank_timer_init(struct drm_crtc *crtc, bool (*handler)(struct drm_crtc *crtc));
int compat_vblank_enable(struct drm_crtc *crtc);
void compat_vblank_disable(struct drm_crtc *crtc);
bool compat_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time,
			     bool in_vblank_irq);
void drm_crtc_vblank_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_commit *commit);

#endif

#endif /* SRCDRV_COMPAT_VBLANK_H */
