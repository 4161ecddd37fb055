// SPDX-License-Identifier: GPL-2.0-only
/* The lifetime of a bridge, for kernels that lack the helpers for it. */

#include <linux/device.h>
#include <linux/slab.h>
#include <linux/srcu.h>

#include "compat/bridge.h"

#ifndef SRCDRV_HAVE_BRIDGE_UNPLUG

/* The driver does not use driver_private, so here any pointer in it means unplugged. */
DEFINE_STATIC_SRCU(in_use);

bool drm_bridge_enter(struct drm_bridge *bridge, int *idx)
{
	*idx = srcu_read_lock(&in_use);
	/* The callers' sections are not annotated, as in the kernel's own version. */
	__release(&in_use);
	if (!READ_ONCE(bridge->driver_private))
		return true;
	drm_bridge_exit(*idx);
	return false;
}

void drm_bridge_exit(int idx)
{
	__acquire(&in_use);
	srcu_read_unlock(&in_use, idx);
}

void drm_bridge_unplug(struct drm_bridge *bridge)
{
	WRITE_ONCE(bridge->driver_private, bridge);
	synchronize_srcu(&in_use);
	drm_bridge_remove(bridge);
}

#endif

#ifndef SRCDRV_HAVE_BRIDGE_ALLOC

/*
 * A host that has open files keeps its chain of bridges after the bridges' own
 * devices are gone. Without reference counts, such a bridge stays on a list until
 * the host detaches it.
 */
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
