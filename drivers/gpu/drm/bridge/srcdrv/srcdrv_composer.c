// SPDX-License-Identifier: GPL-2.0-only
/* Composing framebuffers into lines of XRGB8888. */

#include <linux/dma-direction.h>
#include <linux/iosys-map.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "srcdrv_composer.h"

struct mapping {
	const struct srcdrv_pixel_format *format;
	struct iosys_map map[DRM_FORMAT_MAX_PLANES];
};

static int map_layer(struct drm_framebuffer *fb, bool skip_sync, struct mapping *mapping,
		     struct srcdrv_error *why)
{
	int ret;

	mapping->format = srcdrv_pixel_format_find(fb->format->format);
	if (!mapping->format)
		return srcdrv_fail(why, -EOPNOTSUPP, "the pixel format is not one that srcdrv reads");
	if (fb->modifier != DRM_FORMAT_MOD_LINEAR)
		return srcdrv_fail(why, -EOPNOTSUPP,
				   "the framebuffer is tiled or compressed (modifier %#llx)",
				   fb->modifier);
	if (!fb->obj[0] || !fb->obj[0]->funcs->vmap)
		return srcdrv_fail(why, -EOPNOTSUPP,
				   "the host's driver cannot map its buffers for the kernel");

	ret = drm_gem_fb_vmap(fb, mapping->map, NULL);
	/* The DRM core reports a buffer that has no address as a lack of memory. */
	if (ret && fb->obj[0]->import_attach)
		return srcdrv_fail(why, -EOPNOTSUPP,
				   "the imported framebuffer has no address in the kernel");
	if (ret)
		return srcdrv_fail(why, ret, "the framebuffer cannot be mapped: error %d", ret);
	ret = skip_sync ? 0 : drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE);
	if (!ret)
		return 0;
	drm_gem_fb_vunmap(fb, mapping->map);
	return srcdrv_fail(why, ret, "the framebuffer's exporter denies access: error %d", ret);
}

static void unmap_layer(struct drm_framebuffer *fb, bool skip_sync, struct mapping *mapping)
{
	if (!skip_sync)
		drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);
	drm_gem_fb_vunmap(fb, mapping->map);
}

/* A buffer may be uncached or I/O memory, so each line is fetched in one go, into @raw. */
static void compose(const struct srcdrv_scanout *scanout, const struct mapping *mappings, int line,
		    void *raw, u32 *pixels)
{
	unsigned int i;

	for (i = 0; i < SRCDRV_LAYER_COUNT; i++) {
		const struct srcdrv_layer *layer = &scanout->layer[i];
		const struct srcdrv_pixel_format *format = mappings[i].format;
		const struct drm_rect *area = &layer->on_glass;
		u32 count = drm_rect_width(area);
		size_t offset;

		if (!layer->fb || line < area->y1 || line >= area->y2)
			continue;
		offset = layer->fb->offsets[0] + (size_t)layer->x * format->bytes +
			 (size_t)(layer->y + line - area->y1) * layer->fb->pitches[0];
		iosys_map_memcpy_from(raw, mappings[i].map, offset, count * format->bytes);
		if (i == SRCDRV_LAYER_CURSOR)
			srcdrv_format_blend(raw, count, pixels + area->x1);
		else
			srcdrv_format_unpack(format, raw, count, pixels + area->x1);
	}
}

static int visit_lines(const struct srcdrv_scanout *scanout, const struct mapping *mappings,
		       const struct srcdrv_compose_job *job, struct srcdrv_error *why)
{
	u32 *pixels = kvmalloc_array(2 * job->width, sizeof(*pixels), GFP_KERNEL);
	int ret = 0;
	u32 line;

	if (!pixels)
		return srcdrv_fail(why, -ENOMEM, "out of memory");
	for (line = job->first; line < job->first + job->count && !ret; line++) {
		memset(pixels, 0, job->width * sizeof(*pixels));
		compose(scanout, mappings, line, pixels + job->width, pixels);
		srcdrv_format_cut_to_bus(job->bus, job->width, pixels);
		ret = fatal_signal_pending(current) ? -EINTR : job->visit(job, line, pixels);
		cond_resched();
	}
	kvfree(pixels);
	return ret;
}

/**
 * srcdrv_compose_lines() - compose a range of lines and pass each to a callback
 * @scanout: its framebuffers must stay alive; no modeset lock is needed
 * @job: the lines and the callback
 * @why: receives the reason if the framebuffers cannot be read
 *
 * Return: 0, the callback's error, or another negative error number.
 */
int srcdrv_compose_lines(const struct srcdrv_scanout *scanout, const struct srcdrv_compose_job *job,
			 struct srcdrv_error *why)
{
	struct mapping mappings[SRCDRV_LAYER_COUNT] = {};
	bool skip_sync = job->skip_cpu_access_sync;
	unsigned int mapped;
	int ret = 0;

	for (mapped = 0; mapped < SRCDRV_LAYER_COUNT; mapped++) {
		if (scanout->layer[mapped].fb)
			ret = map_layer(scanout->layer[mapped].fb, skip_sync, &mappings[mapped],
					why);
		if (ret)
			break;
	}
	if (!ret)
		ret = visit_lines(scanout, mappings, job, why);
	while (mapped--)
		if (scanout->layer[mapped].fb)
			unmap_layer(scanout->layer[mapped].fb, skip_sync, &mappings[mapped]);
	return ret;
}
