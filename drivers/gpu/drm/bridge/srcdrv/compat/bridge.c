// SPDX-License-Identifier: GPL-2.0-only
/*
 * devm_drm_bridge_alloc() for kernels that do not count references to bridges.
 *
 * A host that has open files keeps its chain of bridges after the bridges' own
 * devices are gone. Such a bridge stays on a list until the host detaches it.
 */

#include <linux/device.h>
#include <linux/slab.h>

#include "compat/bridge.h"

#ifndef SRCDRV_HAVE_BRIDGE_ALLOC

struct allocation {
	struct list_head link;
	/* The first member of the caller's larger structure. */
	struct drm_bridge bridge;
};

static LIST_HEAD(unbound);
static DEFINE_MUTEX(unbound_lock);

static void free_detached(void)
{
	struct allocation *allocation, *next;

	mutex_lock(&unbound_lock);
	list_for_each_entry_safe(allocation, next, &unbound, link) {
		/* Clearing this is the last that drm_bridge_detach() does to a bridge. */
		if (READ_ONCE(allocation->bridge.dev))
			continue;
		list_del(&allocation->link);
		kfree(allocation);
	}
	mutex_unlock(&unbound_lock);
}

static void release(void *data)
{
	struct allocation *allocation = data;

	mutex_lock(&unbound_lock);
	list_add(&allocation->link, &unbound);
	mutex_unlock(&unbound_lock);
	free_detached();
}

void *compat_bridge_alloc(struct device *dev, size_t size, const struct drm_bridge_funcs *funcs)
{
	struct allocation *allocation;
	int ret;

	allocation = kzalloc(offsetof(struct allocation, bridge) + size, GFP_KERNEL);
	if (!allocation)
		return ERR_PTR(-ENOMEM);
	allocation->bridge.funcs = funcs;
	ret = devm_add_action_or_reset(dev, release, allocation);
	return ret ? ERR_PTR(ret) : &allocation->bridge;
}

/* An attached bridge pins the module, so none is left now. */
void compat_bridges_exit(void)
{
	free_detached();
}

#endif
