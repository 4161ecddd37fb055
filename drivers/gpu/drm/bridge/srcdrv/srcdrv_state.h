/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_STATE_H
#define SRCDRV_STATE_H

#include <linux/mutex.h>
#include <linux/rwsem.h>

#include <drm/drm_bridge.h>

#include "srcdrv_bench_pins.h"
#include "srcdrv_composer.h"
#include "srcdrv_firmware.h"
#include "srcdrv_power.h"

/**
 * struct srcdrv_bridge - a timing controller, a cascade of source drivers and their glass
 *
 * This outlives its device for as long as a host has it attached. The locks
 * nest as: @scanout_lock or the modeset locks, then @lock.
 */
struct srcdrv_bridge {
	/** @base: the DRM bridge */
	struct drm_bridge base;
	/** @dev: its device; must not be used after unbind, so @power then stays off */
	struct device *dev;
	/** @panel_bridge: the bridge around the devicetree's panel; NULL on the virtual device */
	struct drm_bridge *panel_bridge;
	/** @panel: that panel */
	struct drm_panel *panel;
	/** @off_for_suspend: the host left the display on, so the bridge switched it off */
	bool off_for_suspend;
	/** @timings: the sampling edge, if the devicetree gives one */
	struct drm_bridge_timings timings;
	/** @wired_format: the input bus as the devicetree gives it, or NULL to negotiate */
	const struct srcdrv_bus_format *wired_format;
	/** @width: of the glass; never changes */
	u32 width;
	/** @height: of the glass; never changes */
	u32 height;

	/** @lock: guards the members from here to @bench */
	struct mutex lock;
	/** @config: the settings, with the mode last set */
	struct srcdrv_config config;
	/** @bus_format: the input bus last set */
	const struct srcdrv_bus_format *bus_format;
	/** @line: the line that debugfs shows */
	u32 line;
	/** @frame: the frame that debugfs shows */
	u32 frame;
	/** @refusal: why a mode, a write or a power-up was last refused */
	struct srcdrv_error refusal;
	/** @power: supplies and control pins */
	struct srcdrv_power power;
	/** @bench: the source bus on GPIOs */
	struct srcdrv_bench bench;

	/** @host_lock: held for reading while @host's state or buffers are in use */
	struct rw_semaphore host_lock;
	/** @host: the DRM device from attach to detach */
	struct drm_device *host;

	/** @host_pushes_frames: the host calls srcdrv_bridge_present() on every flip */
	bool host_pushes_frames;
	/** @scanout_lock: held for reading while @scanout is copied, which delays a flip */
	struct rw_semaphore scanout_lock;
	/** @scanout: what was last presented */
	struct srcdrv_scanout scanout;

	/** @firmware: the parts that the devicetree names, to which @config points */
	struct srcdrv_firmware firmware;
};

struct srcdrv_config srcdrv_bridge_config(struct srcdrv_bridge *bridge);
int srcdrv_bridge_retune(struct srcdrv_bridge *bridge, struct srcdrv_span text);
int srcdrv_bridge_set_inversion(struct srcdrv_bridge *bridge, enum srcdrv_inversion inversion);
int srcdrv_bridge_refuse(struct srcdrv_bridge *bridge, int code, const struct srcdrv_error *error);

#endif /* SRCDRV_STATE_H */
