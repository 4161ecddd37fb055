#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# probe.sh INCLUDE_DIR: print a -D flag for each feature that a kernel's headers
# have. Stable kernels backport interfaces, so version numbers cannot tell.

include=$1

# has HEADER PATTERN: the pattern may span lines.
has() {
	[ -e "$include/$1" ] && tr -s '\n\t' '  ' <"$include/$1" | grep -qE "$2"
}

define() {
	printf -- '-DSRCDRV_HAVE_%s ' "$1"
}

# make ignores the status of a script, so this prints a flag that the compiler refuses.
unknown() {
	echo "srcdrv: $include/$2 has no form of $1 that this driver knows" >&2
	printf -- '--srcdrv-unknown-kernel-interface=%s ' "$1"
}

# changed NAME HEADER NEW OLD [OLD_HEADER]: an interface that has one of two forms.
changed() {
	if has "$2" "$3"; then
		define "$1"
	elif ! has "${5:-$2}" "$4"; then
		unknown "$1" "$2"
	fi
}

# added NAME HEADER PATTERN: a feature that every kernel with struct drm_atomic_commit
# has. If such a kernel seems to lack it, then it has changed again.
added() {
	if has "$2" "$3"; then
		define "$1"
	elif ! has drm/drm_atomic.h 'struct drm_atomic_state \{'; then
		unknown "$1" "$2"
	fi
}

# removed NAME HEADER PATTERN: a feature of older kernels. Its absence selects the newest code.
removed() {
	! has "$2" "$3" || define "$1"
}

changed ATOMIC_COMMIT drm/drm_atomic.h 'struct drm_atomic_commit \{' 'struct drm_atomic_state \{'

# The bridge
changed HOOK_TAKES_COMMIT drm/drm_bridge.h \
	'\(\*atomic_enable\)\([^)]*struct drm_atomic_(state|commit)' \
	'\(\*atomic_enable\)\([^)]*struct drm_bridge_state'
changed ATTACH_TAKES_ENCODER drm/drm_bridge.h '\(\*attach\)\([^)]*struct drm_encoder' \
	'\(\*attach\)\(struct drm_bridge \*bridge, enum drm_bridge_attach_flags'
added BRIDGE_ALLOC drm/drm_bridge.h 'struct kref refcount;'
added BRIDGE_UNPLUG drm/drm_bridge.h 'void drm_bridge_unplug\('
changed BRIDGE_CREATE_STATE drm/drm_bridge.h '\(\*atomic_create_state\)' '\(\*atomic_reset\)'
changed PANEL_PREPARE_IS_VOID drm/drm_panel.h 'void drm_panel_prepare\(' 'int drm_panel_prepare\('
# No declaration shows this one, so it goes by a function that moved in the same release, 7.3.
changed PANEL_LOOKUP_TAKES_REFERENCE drm/drm_of.h 'int drm_of_get_panel_orientation\(' \
	'int of_drm_get_panel_orientation\(' drm/drm_panel.h
removed DUMP_TAKES_REASON linux/kmsg_dump.h '\(\*dump\)\([^)]*enum kmsg_dump_reason'

# The composer and the virtual device
added BACKGROUND_COLOR drm/drm_crtc.h 'u64 background_color;'
added SHARPNESS drm/drm_crtc.h 'u8 sharpness_strength;'
added COLOR_PIPELINE drm/drm_plane.h 'struct drm_colorop \*color_pipeline;'
added SIZE_HINTS drm/drm_plane.h 'int drm_plane_add_size_hints_property\('
added GEM_IS_IMPORTED drm/drm_gem.h 'bool drm_gem_is_imported\('
added VBLANK_TIMER drm/drm_vblank_helper.h 'define DRM_CRTC_VBLANK_TIMER_FUNCS'
changed ASYNC_CHECK_TAKES_FLIP drm/drm_modeset_helper_vtables.h \
	'\(\*atomic_async_check\)\([^)]*, bool flip\)' \
	'\(\*atomic_async_check\)\([^)]*struct drm_atomic_state \*state\)'
removed DRIVER_DATE drm/drm_drv.h 'char \*date;'
removed FBDEV_SHMEM_SETUP drm/drm_fbdev_shmem.h 'void drm_fbdev_shmem_setup'
removed FBDEV_GENERIC_HEADER drm/drm_fbdev_generic.h 'drm_fbdev_generic_setup'
added FBDEV_DRIVER_OPS drm/drm_fbdev_shmem.h 'DRM_FBDEV_SHMEM_DRIVER_OPS'
added CLIENTS_DIRECTORY drm/clients/drm_client_setup.h 'drm_client_setup'
added HRTIMER_SETUP linux/hrtimer.h 'void hrtimer_setup\('
