/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs between kernels for a bridge. probe.sh sets the SRCDRV_HAVE_* flags. */
#ifndef SRCDRV_COMPAT_BRIDGE_H
#define SRCDRV_COMPAT_BRIDGE_H

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_bridge.h>

#include "compat/atomic.h"

/* The second argument of the enable and disable hooks, and the commit that it is part of. */
#ifdef SRCDRV_HAVE_HOOK_TAKES_COMMIT
#define compat_hook_state		drm_atomic_commit
#define compat_hook_commit(hook_state)	(hook_state)
#else
#define compat_hook_state		drm_bridge_state
#define compat_hook_commit(hook_state)	((hook_state)->base.state)
#endif

/* The hook's second parameter, where it has one. */
#ifdef SRCDRV_HAVE_ATTACH_TAKES_ENCODER
#define COMPAT_ATTACH_ENCODER		struct drm_encoder *encoder,
#else
#define COMPAT_ATTACH_ENCODER
#endif

#ifndef SRCDRV_HAVE_BRIDGE_CREATE_STATE
#define atomic_create_state			atomic_reset
#define drm_atomic_helper_bridge_create_state	drm_atomic_helper_bridge_reset
#endif

#ifndef SRCDRV_HAVE_BRIDGE_UNPLUG
bool drm_bridge_enter(struct drm_bridge *bridge, int *idx);
void drm_bridge_exit(int idx);
void drm_bridge_unplug(struct drm_bridge *bridge);
#endif

#ifdef SRCDRV_HAVE_BRIDGE_ALLOC
static inline void compat_bridges_exit(void)
{
}
#else
void *compat_bridge_alloc(struct device *dev, size_t size, const struct drm_bridge_funcs *funcs);
void compat_bridges_exit(void);

#define devm_drm_bridge_alloc(dev, type, member, funcs)					\
	((type *)compat_bridge_alloc(dev, sizeof(type) +				\
				     BUILD_BUG_ON_ZERO(offsetof(type, member)), funcs))
#endif

#endif /* SRCDRV_COMPAT_BRIDGE_H */
