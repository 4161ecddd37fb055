/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_COMPAT_ATOMIC_H
#define SRCDRV_COMPAT_ATOMIC_H

/* First, because it declares a function of the same name, which the macro hides. */
#include <drm/drm_atomic.h>

#ifndef SRCDRV_HAVE_ATOMIC_COMMIT
#define drm_atomic_commit	drm_atomic_state
#endif

#endif /* SRCDRV_COMPAT_ATOMIC_H */
