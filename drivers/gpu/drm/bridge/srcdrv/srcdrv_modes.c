// SPDX-License-Identifier: GPL-2.0-only
/* DRM modes: converting them, and checking that the chips can follow them. */

#include <linux/export.h>

#include <srcdrv/plan.h>

#include "srcdrv_modes.h"

/*
 * The DRM core warns when it has waited 100 ms for a vblank, and a frame rate
 * in the kilohertz would overload the host with interrupts.
 */
#define MIN_REFRESH_HZ	12
#define MAX_REFRESH_HZ	1000

struct srcdrv_mode srcdrv_mode_from_drm(const struct drm_display_mode *mode)
{
	return (struct srcdrv_mode){
		.clock_khz = mode->clock,
		.h = { mode->hdisplay, mode->hsync_start, mode->hsync_end, mode->htotal,
		       mode->flags & DRM_MODE_FLAG_PHSYNC },
		.v = { mode->vdisplay, mode->vsync_start, mode->vsync_end, mode->vtotal,
		       mode->flags & DRM_MODE_FLAG_PVSYNC },
	};
}

/* Return: MODE_OK if a mode sends each pixel once and in order; else @error has the reason. */
enum drm_mode_status srcdrv_check_progressive(const struct drm_display_mode *mode,
					      struct srcdrv_error *error)
{
	srcdrv_error_set(error,
			 "mode: interlace and repeated lines or clocks need a frame memory, and there is none");
	if (mode->flags & DRM_MODE_FLAG_INTERLACE)
		return MODE_NO_INTERLACE;
	if (mode->flags & DRM_MODE_FLAG_DBLSCAN)
		return MODE_NO_DBLESCAN;
	if (mode->vscan > 1)
		return MODE_NO_VSCAN;
	if (mode->flags & (DRM_MODE_FLAG_DBLCLK | DRM_MODE_FLAG_CLKDIV2))
		return MODE_BAD;
	return MODE_OK;
}

static enum drm_mode_status check_refresh(const struct srcdrv_mode *mode,
					  struct srcdrv_error *error)
{
	u32 refresh_mhz = srcdrv_mode_refresh_mhz(mode);

	if (refresh_mhz >= MIN_REFRESH_HZ * 1000 && refresh_mhz <= MAX_REFRESH_HZ * 1000)
		return MODE_OK;
	srcdrv_error_set(error,
			 "mode: %s Hz is outside the %u to %u Hz that a DRM device can run at",
			 srcdrv_decimal(refresh_mhz, 3).text, MIN_REFRESH_HZ, MAX_REFRESH_HZ);
	return MODE_VSYNC;
}

/**
 * srcdrv_check_timing() - whether a CRTC could run a mode, whatever the glass
 * @mode: the mode
 *
 * Return: MODE_OK, or the status that names the broken limit.
 */
enum drm_mode_status srcdrv_check_timing(const struct drm_display_mode *mode)
{
	struct srcdrv_mode timing = srcdrv_mode_from_drm(mode);
	struct srcdrv_error ignored;

	if (srcdrv_mode_check(&timing, &ignored))
		return MODE_BAD;
	return srcdrv_check_progressive(mode, &ignored) ?: check_refresh(&timing, &ignored);
}
EXPORT_SYMBOL_GPL(srcdrv_check_timing);

/**
 * srcdrv_check_config() - whether a bridge could run with these settings
 * @config: resolved settings, whose mode may since have been replaced by any other
 * @error: receives the reason if it could not
 *
 * Return: MODE_OK, or the status that names the broken limit.
 */
enum drm_mode_status srcdrv_check_config(const struct srcdrv_config *config,
					 struct srcdrv_error *error)
{
	static const enum drm_mode_status statuses[] = {
		[SRCDRV_FITS] = MODE_OK,
		[SRCDRV_CLOCK_TOO_FAST] = MODE_CLOCK_HIGH,
		[SRCDRV_CLOCK_TOO_SLOW] = MODE_CLOCK_LOW,
		[SRCDRV_BLANKING_TOO_SHORT] = MODE_HBLANK_NARROW,
		[SRCDRV_LINE_TOO_SHORT] = MODE_HSYNC,
		[SRCDRV_GATE_TOO_FAST] = MODE_HSYNC,
		[SRCDRV_ROW_TOO_SHORT] = MODE_HSYNC,
	};
	const struct srcdrv_mode *mode = &config->mode;
	struct srcdrv_plan plan;

	if (srcdrv_mode_check(mode, error)) {
		if (mode->clock_khz > SRCDRV_MAX_CLOCK_KHZ)
			return MODE_CLOCK_HIGH;
		return mode->clock_khz ? MODE_BAD : MODE_CLOCK_LOW;
	}
	srcdrv_plan_init(&plan, config);
	return statuses[srcdrv_plan_check(&plan, error)] ?: check_refresh(mode, error);
}
EXPORT_SYMBOL_GPL(srcdrv_check_config);
