// SPDX-License-Identifier: GPL-2.0-only
/* Mapping a host's framebuffers for the kernel, without disturbing their other users. */

#include <linux/dma-direction.h>
#include <linux/mm.h>
#include <linux/scatterlist.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "compat/scanout.h"
#include "inspect/mapping.h"

/*
 * The GEM helpers either count their mappings or never remove them. A driver
 * with a vunmap of its own may do neither: MediaTek's removes the one mapping
 * that the console and every other reader share. Such drivers have no pin hook,
 * because their pages never move, so those pages can be mapped a second time.
 */
static bool needs_own_mapping(const struct drm_gem_object *obj)
{
	return obj->funcs->vunmap && !obj->funcs->pin && obj->funcs->get_sg_table;
}

/* Return: whether @table has @count pages. Memory that is reserved for a device has none. */
static bool list_pages(struct sg_table *table, struct page **pages, unsigned int count)
{
	struct sg_page_iter iter;
	unsigned int found = 0;

	for_each_sgtable_page(table, &iter, 0) {
		if (found == count || !pfn_valid(page_to_pfn(sg_page_iter_page(&iter))))
			break;
		pages[found++] = sg_page_iter_page(&iter);
	}
	return found == count;
}

/* Write-combined, as those drivers map their buffers for the kernel and for userspace. */
static int map_pages(struct drm_gem_object *obj, struct iosys_map *map)
{
	unsigned int count = PFN_UP(obj->size);
	struct sg_table *table;
	struct page **pages;
	void *address = NULL;

	if (drm_gem_is_imported(obj))
		return -EOPNOTSUPP;
	table = obj->funcs->get_sg_table(obj);
	if (IS_ERR_OR_NULL(table))
		return table ? PTR_ERR(table) : -ENOMEM;
	pages = kvmalloc_array(count, sizeof(*pages), GFP_KERNEL);
	if (pages && list_pages(table, pages, count))
		address = vmap(pages, count, VM_MAP, pgprot_writecombine(PAGE_KERNEL));
	kvfree(pages);
	sg_free_table(table);
	kfree(table);
	iosys_map_set_vaddr(map, address);
	return address ? 0 : -ENOMEM;
}

static int map_buffer(struct srcdrv_mapping *mapping)
{
	if (needs_own_mapping(mapping->fb->obj[0]))
		return map_pages(mapping->fb->obj[0], mapping->map);
	return drm_gem_fb_vmap(mapping->fb, mapping->map, NULL);
}

static void unmap_buffer(struct srcdrv_mapping *mapping)
{
	if (needs_own_mapping(mapping->fb->obj[0]))
		vunmap(mapping->map[0].vaddr);
	else
		drm_gem_fb_vunmap(mapping->fb, mapping->map);
}

static int check_readable(const struct srcdrv_mapping *mapping, struct srcdrv_error *why)
{
	const struct drm_framebuffer *fb = mapping->fb;

	if (!mapping->format)
		return srcdrv_fail(why, -EOPNOTSUPP,
				   "the pixel format is not one that srcdrv reads");
	if (fb->modifier != DRM_FORMAT_MOD_LINEAR)
		return srcdrv_fail(why, -EOPNOTSUPP,
				   "the framebuffer is tiled or compressed (modifier %#llx)",
				   fb->modifier);
	if (!fb->obj[0] || !fb->obj[0]->funcs->vmap)
		return srcdrv_fail(why, -EOPNOTSUPP,
				   "the host's driver cannot map its buffers for the kernel");
	return 0;
}

/**
 * srcdrv_mapping_init() - make a framebuffer readable until srcdrv_mapping_release()
 * @mapping: receives the address and the format
 * @fb: the framebuffer
 * @sync: wait for the fences of an imported buffer, and have its caches updated
 * @why: receives the reason for a failure
 *
 * Return: 0, -EOPNOTSUPP if @fb cannot be read, or another negative error number.
 */
int srcdrv_mapping_init(struct srcdrv_mapping *mapping, struct drm_framebuffer *fb, bool sync,
			struct srcdrv_error *why)
{
	int ret;

	*mapping = (struct srcdrv_mapping){
		.fb = fb, .format = srcdrv_pixel_format_find(fb->format->format), .synced = sync
	};
	ret = check_readable(mapping, why);
	if (ret)
		return ret;

	/*
	 * Drivers and the DRM core also report a buffer that has no address as a
	 * lack of memory. If the error repeats, take it to mean that.
	 */
	ret = map_buffer(mapping);
	if (ret == -ENOMEM)
		ret = map_buffer(mapping);
	if (ret && drm_gem_is_imported(fb->obj[0]))
		return srcdrv_fail(why, -EOPNOTSUPP,
				   "the imported framebuffer has no address in the kernel");
	if (ret == -ENOMEM)
		return srcdrv_fail(why, -EOPNOTSUPP,
				   "the host's driver has no kernel address for the framebuffer");
	if (ret)
		return srcdrv_fail(why, ret, "the framebuffer cannot be mapped: error %d", ret);

	ret = sync ? drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE) : 0;
	if (!ret)
		return 0;
	unmap_buffer(mapping);
	return srcdrv_fail(why, ret, "the framebuffer's exporter denies access: error %d", ret);
}

void srcdrv_mapping_release(struct srcdrv_mapping *mapping)
{
	if (mapping->synced)
		drm_gem_fb_end_cpu_access(mapping->fb, DMA_FROM_DEVICE);
	unmap_buffer(mapping);
}
