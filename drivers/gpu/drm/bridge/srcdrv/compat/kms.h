/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs between kernels for a KMS driver. probe.sh sets the SRCDRV_HAVE_* flags. */
#ifndef SRCDRV_COMPAT_KMS_H
#define SRCDRV_COMPAT_KMS_H

#include <linux/hrtimer.h>

#include <drm/drm_drv.h>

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

#ifndef SRCDRV_HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#endif /* SRCDRV_COMPAT_KMS_H */
