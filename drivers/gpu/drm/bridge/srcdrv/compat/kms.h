/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs between kernels for a KMS driver. probe.sh sets the SRCDRV_HAVE_* flags. */
#ifndef SRCDRV_COMPAT_KMS_H
#define SRCDRV_COMPAT_KMS_H

#include <drm/drm_drv.h>

#include "compat/atomic.h"

#ifdef SRCDRV_HAVE_FBDEV_DRIVER_OPS
#ifdef SRCDRV_HAVE_CLIENTS_DIRECTORY
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif
#include <drm/drm_fbdev_shmem.h>
#define compat_console_setup(drm)	drm_client_setup(drm, NULL)
#elif defined(SRCDRV_HAVE_FBDEV_SHMEM_SETUP)
#include <drm/drm_fbdev_shmem.h>
#define compat_console_setup(drm)	drm_fbdev_shmem_setup(drm, 32)
#else
#ifdef SRCDRV_HAVE_FBDEV_GENERIC_HEADER
#include <drm/drm_fbdev_generic.h>
#else
#include <drm/drm_fb_helper.h>
#endif
#define compat_console_setup(drm)	drm_fbdev_generic_setup(drm, 32)
#endif

#ifndef SRCDRV_HAVE_FBDEV_DRIVER_OPS
/* The macro must expand to an initialiser, so use one that changes nothing. */
#define DRM_FBDEV_SHMEM_DRIVER_OPS	.num_ioctls = 0
#endif

#ifdef SRCDRV_HAVE_DRIVER_DATE
#define COMPAT_DRIVER_DATE		.date = "0",
#else
#define COMPAT_DRIVER_DATE
#endif

/* The parameters of a plane's atomic_async_check hook. */
#ifdef SRCDRV_HAVE_ASYNC_CHECK_TAKES_FLIP
#define COMPAT_ASYNC_CHECK_PARAMS(...)	__VA_ARGS__, bool flip
#else
#define COMPAT_ASYNC_CHECK_PARAMS(...)	__VA_ARGS__
#endif

#ifndef SRCDRV_HAVE_BACKGROUND_COLOR
static inline void drm_crtc_attach_background_color_property(struct drm_crtc *crtc)
{
}
#endif

#ifndef SRCDRV_HAVE_SIZE_HINTS
struct drm_plane_size_hint {
	u16 width;
	u16 height;
};

static inline int drm_plane_add_size_hints_property(struct drm_plane *plane,
						    const struct drm_plane_size_hint *hints,
						    int count)
{
	return 0;
}
#endif

#endif /* SRCDRV_COMPAT_KMS_H */
