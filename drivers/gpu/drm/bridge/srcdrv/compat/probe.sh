#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# probe.sh INCLUDE_DIR: print a -D flag for each feature that a kernel's headers
# have. Stable kernels backport interfaces, so version numbers cannot tell.

include=$1

# probe NAME HEADER PATTERN: the pattern may span lines.
probe() {
	if [ -e "$include/$2" ] && tr -s '\n\t' '  ' <"$include/$2" | grep -qE "$3"; then
		printf -- '-DSRCDRV_HAVE_%s ' "$1"
	fi
}

probe PREV_FIRST drm/drm_bridge.h 'bool pre_enable_prev_first;'
probe HOOK_TAKES_COMMIT drm/drm_bridge.h '\(\*atomic_enable\)\([^)]*struct drm_atomic_state'
probe ATTACH_TAKES_ENCODER drm/drm_bridge.h '\(\*attach\)\([^)]*struct drm_encoder'
probe BRIDGE_ALLOC drm/drm_bridge.h 'define devm_drm_bridge_alloc'
probe DRIVER_DATE drm/drm_drv.h 'char \*date;'
probe FBDEV_SHMEM_SETUP drm/drm_fbdev_shmem.h 'void drm_fbdev_shmem_setup'
probe FBDEV_DRIVER_OPS drm/drm_fbdev_shmem.h 'DRM_FBDEV_SHMEM_DRIVER_OPS'
probe FBDEV_GENERIC_HEADER drm/drm_fbdev_generic.h 'drm_fbdev_generic_setup'
probe CLIENTS_DIRECTORY drm/clients/drm_client_setup.h 'drm_client_setup'
probe HRTIMER_SETUP linux/hrtimer.h 'void hrtimer_setup\('
