/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_STATE_H
#define SRCDRV_STATE_H

#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/rwsem.h>

#include <drm/drm_bridge.h>

#include "bench/pins.h"
#include "inspect/scanout.h"
#include "srcdrv_firmware.h"
#include "srcdrv_formats.h"
#include "srcdrv_monitor.h"

/* The bus flags that say on which edge of the pixel clock the inputs are sampled. */
#define SRCDRV_EDGE_FLAGS								\
	(DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE | DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE |	\
	 DRM_BUS_FLAG_SYNC_SAMPLE_POSEDGE | DRM_BUS_FLAG_SYNC_SAMPLE_NEGEDGE)

/**
 * struct srcdrv_bridge - a timing controller, a cascade of source drivers and their glass
 *
 * This outlives its device for as long as a host has it attached. The locks
 * nest as: @scanout_lock or the modeset locks, then @lock.
 */
struct srcdrv_bridge {
	/** @base: the DRM bridge */
	struct drm_bridge base;
	/** @dev: its device; use it, the supplies and the pins only after drm_bridge_enter() */
	struct device *dev;
	/** @panel_bridge: describes the panel node to the host; NULL on the virtual device */
	struct drm_bridge *panel_bridge;
	/** @pm_notifier: hears of a system suspend before any device does */
	struct notifier_block pm_notifier;
	/** @reboot_notifier: likewise for a shutdown */
	struct notifier_block reboot_notifier;
	/** @host_notifier: hears that the host's driver is about to be unbound */
	struct notifier_block host_notifier;
	/** @timings: the sampling edge, if the devicetree gives one, and DE's polarity */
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
	/** @bus_format_is_known: every kind of host has been told @bus_format */
	bool bus_format_is_known;
	/** @line: the line that debugfs shows */
	u32 line;
	/** @frame: the frame that debugfs shows */
	u32 frame;
	/** @refusal: why a mode, a write or a power-up was last refused */
	struct srcdrv_error refusal;
	/** @power: supplies and control pins */
	struct srcdrv_power power;
	/** @monitor: gives @power the proof that the polarity alternates */
	struct srcdrv_monitor monitor;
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
void srcdrv_bridge_warn_of_plan(struct srcdrv_bridge *bridge, const struct srcdrv_config *config);
int srcdrv_bridge_refuse(struct srcdrv_bridge *bridge, int code, const struct srcdrv_error *error);

#endif /* SRCDRV_STATE_H */
