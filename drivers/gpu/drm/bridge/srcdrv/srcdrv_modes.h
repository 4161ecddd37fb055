/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_MODES_H
#define SRCDRV_MODES_H

#include <drm/drm_modes.h>

#include <srcdrv/config.h>

struct srcdrv_mode srcdrv_mode_from_drm(const struct drm_display_mode *mode);
enum drm_mode_status srcdrv_check_progressive(const struct drm_display_mode *mode,
					      struct srcdrv_error *error);
enum drm_mode_status srcdrv_check_timing(const struct drm_display_mode *mode);
enum drm_mode_status srcdrv_check_config(const struct srcdrv_config *config,
					 struct srcdrv_error *error);

#endif /* SRCDRV_MODES_H */
