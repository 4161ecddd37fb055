// SPDX-License-Identifier: GPL-2.0-only
/*
 * Composing a scanout into lines of XRGB8888:
 *
 *   background -> each layer, from the bottom up -> colour correction -> DPI bus
 */

#include <linux/export.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include <drm/drm_blend.h>
#include <drm/drm_framebuffer.h>

#include "inspect/color.h"
#include "inspect/composer.h"
#include "inspect/mapping.h"

struct composer {
	const struct srcdrv_scanout *scanout;
	u32 width;
	struct srcdrv_color color;
	struct srcdrv_mapping mappings[SRCDRV_MAX_LAYERS];
	/* Three lines: a layer as fetched, the same as ARGB8888, and the result. */
	u32 *raw;
	u32 *argb;
	u32 pixels[];
};

static u32 step_from(u32 start, u32 steps, bool backwards)
{
	return backwards ? start - steps : start + steps;
}

static void fetch_pixels(const struct srcdrv_mapping *mapping, u32 x, u32 y, u32 count, void *raw)
{
	const struct drm_framebuffer *fb = mapping->fb;
	size_t bytes = mapping->format->bytes;

	iosys_map_memcpy_from(raw, mapping->map,
			      fb->offsets[0] + (size_t)y * fb->pitches[0] + x * bytes,
			      count * bytes);
}

/*
 * A buffer may be uncached or I/O memory, so a line is fetched in one go where possible.
 *
 * Return: whether @raw holds the line from right to left.
 */
static bool fetch_line(const struct srcdrv_layer *layer, const struct srcdrv_mapping *mapping,
		       int line, void *raw)
{
	u32 count = drm_rect_width(&layer->on_glass), row = line - layer->on_glass.y1, i;

	if (!layer->transpose) {
		fetch_pixels(mapping, layer->flip_x ? layer->x - (count - 1) : layer->x,
			     step_from(layer->y, row, layer->flip_y), count, raw);
		return layer->flip_x;
	}
	for (i = 0; i < count; i++)
		fetch_pixels(mapping, step_from(layer->x, row, layer->flip_x),
			     step_from(layer->y, i, layer->flip_y), 1,
			     raw + i * mapping->format->bytes);
	return false;
}

/* With @replace, the layer's colours go straight into the result. */
static void draw_layer(struct composer *composer, unsigned int index, int line, bool replace)
{
	const struct srcdrv_layer *layer = &composer->scanout->layer[index];
	const struct srcdrv_mapping *mapping = &composer->mappings[index];
	u32 *result = composer->pixels + layer->on_glass.x1;
	u32 *unpacked = replace ? result : composer->argb;
	u32 count = drm_rect_width(&layer->on_glass);
	bool backwards = fetch_line(layer, mapping, line, composer->raw);

	srcdrv_format_unpack(mapping->format, composer->raw, count, backwards, !replace, unpacked);
	if (!replace)
		srcdrv_format_blend(unpacked, count, layer->blend_mode, layer->alpha, result);
}

/* Return: whether a layer needs no blending: it is opaque, or premultiplied over black. */
static bool layer_replaces(const struct srcdrv_layer *layer, bool over_black)
{
	return srcdrv_layer_is_opaque(layer) ||
	       (over_black && layer->alpha == DRM_BLEND_ALPHA_OPAQUE &&
		layer->blend_mode == DRM_MODE_BLEND_PREMULTI);
}

static void compose_line(struct composer *composer, int line)
{
	const struct srcdrv_scanout *scanout = composer->scanout;
	bool empty = true;
	unsigned int i;

	for (i = 0; i < scanout->count; i++) {
		const struct srcdrv_layer *layer = &scanout->layer[i];
		bool replace;

		if (!layer->fb || line < layer->on_glass.y1 || line >= layer->on_glass.y2)
			continue;
		replace = layer_replaces(layer, empty && !scanout->background);
		if (empty && !(replace && drm_rect_width(&layer->on_glass) == composer->width))
			memset32(composer->pixels, scanout->background, composer->width);
		empty = false;
		draw_layer(composer, i, line, replace);
	}
	if (empty)
		memset32(composer->pixels, scanout->background, composer->width);
	srcdrv_color_apply(&composer->color, composer->width, composer->pixels);
}

static int visit_lines(struct composer *composer, const struct srcdrv_compose_job *job)
{
	int ret = 0;
	u32 line;

	for (line = job->first; line < job->first + job->count && !ret; line++) {
		if (fatal_signal_pending(current))
			return -EINTR;
		compose_line(composer, line);
		if (job->bus)
			srcdrv_format_cut_to_bus(job->bus, job->width, composer->pixels);
		ret = job->visit(job, line, composer->pixels);
		cond_resched();
	}
	return ret;
}

/**
 * srcdrv_compose_lines() - compose a range of lines and pass each to a callback
 * @scanout: its framebuffers and blobs must stay alive; no modeset lock is needed
 * @job: the lines and the callback
 * @why: receives the reason if the framebuffers cannot be read
 *
 * Return: 0, the callback's error, or another negative error number.
 */
int srcdrv_compose_lines(const struct srcdrv_scanout *scanout, const struct srcdrv_compose_job *job,
			 struct srcdrv_error *why)
{
	struct composer *composer;
	unsigned int mapped;
	int ret = 0;

	composer = kvmalloc(struct_size(composer, pixels, 3 * job->width), GFP_KERNEL);
	if (!composer)
		return srcdrv_fail(why, -ENOMEM, "out of memory");
	composer->scanout = scanout;
	composer->width = job->width;
	composer->raw = composer->pixels + job->width;
	composer->argb = composer->raw + job->width;
	srcdrv_color_init(&composer->color, scanout);

	for (mapped = 0; mapped < scanout->count; mapped++) {
		struct drm_framebuffer *fb = scanout->layer[mapped].fb;

		if (fb)
			ret = srcdrv_mapping_init(&composer->mappings[mapped], fb,
						  !job->skip_cpu_access_sync, why);
		if (ret)
			break;
	}
	if (!ret)
		ret = visit_lines(composer, job);
	while (mapped--)
		if (scanout->layer[mapped].fb)
			srcdrv_mapping_release(&composer->mappings[mapped]);
	kvfree(composer);
	return ret;
}
EXPORT_SYMBOL_GPL(srcdrv_compose_lines);
