/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs between kernels for a drm_panel. probe.sh sets the SRCDRV_HAVE_* flags. */
#ifndef SRCDRV_COMPAT_PANEL_H
#define SRCDRV_COMPAT_PANEL_H

#include <linux/device.h>

#include <drm/drm_panel.h>

/* Return: 0, or a negative error number if the panel's driver failed. */
static inline int compat_panel_prepare(struct drm_panel *panel)
{
#ifdef SRCDRV_HAVE_PANEL_PREPARE_IS_VOID
	drm_panel_prepare(panel);
	return panel->prepared ? 0 : -EIO;
#else
	return min(drm_panel_prepare(panel), 0);
#endif
}

/* Undoes drm_of_find_panel_or_bridge(), which takes a reference only since Linux 7.3. */
static inline void compat_panel_put_found(struct drm_panel *panel)
{
#ifdef SRCDRV_HAVE_PANEL_LOOKUP_TAKES_REFERENCE
	drm_panel_put(panel);
#endif
}

#ifndef devm_drm_panel_alloc
static inline void *compat_panel_alloc(struct device *dev, size_t size,
				       const struct drm_panel_funcs *funcs, int connector_type)
{
	struct drm_panel *panel = devm_kzalloc(dev, size, GFP_KERNEL);

	if (!panel)
		return ERR_PTR(-ENOMEM);
	drm_panel_init(panel, dev, funcs, connector_type);
	return panel;
}

#define devm_drm_panel_alloc(dev, type, member, funcs, connector_type)			\
	((type *)compat_panel_alloc(dev, sizeof(type) +					\
				    BUILD_BUG_ON_ZERO(offsetof(type, member)),		\
				    funcs, connector_type))
#endif

#endif /* SRCDRV_COMPAT_PANEL_H */
