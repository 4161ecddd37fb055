// SPDX-License-Identifier: GPL-2.0-only
/*
 * The test host's buffers. Properties of its node make them like real drivers':
 *
 *   no-vmap         the kernel cannot map them, as with omapdrm
 *   uncounted-vmap  all users share one mapping, and any vunmap removes it, as with MediaTek
 *   vmap-fails      vmap gives -ENOMEM; with uncounted-vmap, as with Rockchip without an IOMMU
 */

#include <linux/property.h>
#include <linux/vmalloc.h>

#include <drm/drm_gem_shmem_helper.h>

#include "board.h"
#include "host.h"

struct host_object {
	struct drm_gem_shmem_object shmem;
	bool pinned;
	void *address;
};

#define to_host_object(obj)	container_of(obj, struct host_object, shmem.base)

static int failing_vmap(struct drm_gem_object *obj, struct iosys_map *map)
{
	return -ENOMEM;
}

static int shared_vmap(struct drm_gem_object *obj, struct iosys_map *map)
{
	struct host_object *object = to_host_object(obj);

	if (device_property_read_bool(obj->dev->dev, "vmap-fails"))
		return -ENOMEM;
	if (!object->address)
		object->address = vmap(object->shmem.pages, PFN_UP(obj->size), VM_MAP, PAGE_KERNEL);
	iosys_map_set_vaddr(map, object->address);
	return 0;
}

static void shared_vunmap(struct drm_gem_object *obj, struct iosys_map *map)
{
	struct host_object *object = to_host_object(obj);

	board_log("mapping=removed");
	vunmap(object->address);
	object->address = NULL;
}

/* The pages stay from the first handle on, as DMA memory would. */
static int pin_for_good(struct drm_gem_object *obj, struct drm_file *file)
{
	struct host_object *object = to_host_object(obj);
	int ret = object->pinned ? 0 : drm_gem_shmem_pin(&object->shmem);

	object->pinned = !ret;
	return ret;
}

static void free_pinned(struct drm_gem_object *obj)
{
	struct host_object *object = to_host_object(obj);

	vunmap(object->address);
	if (object->pinned)
		drm_gem_shmem_unpin(&object->shmem);
	drm_gem_shmem_object_free(obj);
}

static const struct drm_gem_object_funcs unmappable_funcs = {
	.free = drm_gem_shmem_object_free,
	.mmap = drm_gem_shmem_object_mmap,
	.vm_ops = &drm_gem_shmem_vm_ops,
};

static const struct drm_gem_object_funcs failing_funcs = {
	.free = drm_gem_shmem_object_free,
	.vmap = failing_vmap,
	.mmap = drm_gem_shmem_object_mmap,
	.vm_ops = &drm_gem_shmem_vm_ops,
};

static const struct drm_gem_object_funcs uncounted_funcs = {
	.open = pin_for_good,
	.free = free_pinned,
	.get_sg_table = drm_gem_shmem_object_get_sg_table,
	.vmap = shared_vmap,
	.vunmap = shared_vunmap,
	.mmap = drm_gem_shmem_object_mmap,
	.vm_ops = &drm_gem_shmem_vm_ops,
};

struct drm_gem_object *host_create_object(struct drm_device *drm, size_t size)
{
	struct host_object *object = kzalloc(sizeof(*object), GFP_KERNEL);

	if (!object)
		return ERR_PTR(-ENOMEM);
	if (device_property_read_bool(drm->dev, "no-vmap"))
		object->shmem.base.funcs = &unmappable_funcs;
	else if (device_property_read_bool(drm->dev, "uncounted-vmap"))
		object->shmem.base.funcs = &uncounted_funcs;
	else if (device_property_read_bool(drm->dev, "vmap-fails"))
		object->shmem.base.funcs = &failing_funcs;
	return &object->shmem.base;
}
