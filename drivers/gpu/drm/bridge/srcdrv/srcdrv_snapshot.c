// SPDX-License-Identifier: GPL-2.0-only
/*
 * Taking one picture under one config.
 *
 * A client may draw into a buffer as soon as it has left the screen. A host
 * that presents its flips lets a reader delay them. On any other host a flip
 * can overtake the copy, which is then checked against the buffer.
 */

#include <linux/crc32.h>
#include <linux/slab.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

#include <srcdrv/mapper.h>

#include "srcdrv_host.h"
#include "srcdrv_snapshot.h"

#define COPY_ATTEMPTS	4

static u32 *row_of(const struct srcdrv_walk *walk, u32 line)
{
	return (u32 *)walk->context + (size_t)(line - walk->first) * walk->width;
}

static int copy_line(const struct srcdrv_walk *walk, u32 line, const u32 *pixels)
{
	memcpy(row_of(walk, line), pixels, walk->width * sizeof(*pixels));
	return 0;
}

static int compare_line(const struct srcdrv_walk *walk, u32 line, const u32 *pixels)
{
	return memcmp(row_of(walk, line), pixels, walk->width * sizeof(*pixels)) ? -EAGAIN : 0;
}

/* A walk of one line is aimed at the chosen line. */
static int take_view(struct srcdrv_bridge *bridge, struct srcdrv_view *view,
		     struct srcdrv_walk *walk)
{
	int ret = 0;

	mutex_lock(&bridge->lock);
	*view = (struct srcdrv_view){
		bridge->config, bridge->bus_format, bridge->line, bridge->frame
	};
	if (bridge->power.failed)
		ret = srcdrv_fail(&view->why, -ENODATA, "the panel could not be powered up");
	else if (!srcdrv_power_is_up(&bridge->power))
		ret = srcdrv_fail(&view->why, -ENODATA, "the display is off");
	mutex_unlock(&bridge->lock);

	walk->width = bridge->width;
	walk->first = walk->count == 1 ? view->line : 0;
	walk->bus = view->bus_format;
	walk->ready = bridge->presents;
	return ret;
}

static int walk_scanout(const struct srcdrv_scanout *scanout, struct srcdrv_view *view,
			const struct srcdrv_walk *walk)
{
	const struct drm_framebuffer *fb = scanout->layer[SRCDRV_LAYER_PRIMARY].fb;

	view->fourcc = fb ? fb->format->format : 0;
	return srcdrv_scanout_walk(scanout, walk, &view->why);
}

static int walk_presented(struct srcdrv_bridge *bridge, struct srcdrv_view *view,
			  struct srcdrv_walk *walk)
{
	int ret = down_read_killable(&bridge->scanout_lock);

	if (ret)
		return ret;
	ret = take_view(bridge, view, walk) ?: walk_scanout(&bridge->scanout, view, walk);
	up_read(&bridge->scanout_lock);
	return ret;
}

/* The same buffer may have left the screen and come back, so this goes by the commit. */
static bool still_shown(struct srcdrv_bridge *bridge, const struct srcdrv_host_plane *plane)
{
	struct srcdrv_host_plane now;
	struct srcdrv_error ignored;
	bool same;

	if (srcdrv_host_get_plane(bridge, &now, &ignored))
		return false;
	same = now.commit == plane->commit && now.layer.fb == plane->layer.fb;
	srcdrv_host_put_plane(&now);
	return same;
}

static int try_copy(struct srcdrv_bridge *bridge, struct srcdrv_view *view,
		    struct srcdrv_walk *walk)
{
	struct srcdrv_scanout scanout = {};
	struct srcdrv_host_plane plane;
	int ret;

	ret = srcdrv_host_get_plane(bridge, &plane, &view->why);
	if (ret)
		return ret;
	scanout.layer[SRCDRV_LAYER_PRIMARY] = plane.layer;
	walk->visit = copy_line;
	ret = take_view(bridge, view, walk) ?: walk_scanout(&scanout, view, walk);
	if (!ret && !still_shown(bridge, &plane)) {
		walk->visit = compare_line;
		ret = walk_scanout(&scanout, view, walk);
	}
	srcdrv_host_put_plane(&plane);
	if (ret == -EAGAIN)
		srcdrv_fail(&view->why, 0, "the picture changes faster than it can be copied");
	return ret;
}

static int copy_from_host(struct srcdrv_bridge *bridge, struct srcdrv_view *view,
			  struct srcdrv_walk *walk)
{
	int attempts = COPY_ATTEMPTS, ret = take_view(bridge, view, walk);
	struct drm_device *host;

	if (ret)
		return ret;
	host = srcdrv_host_get(bridge);
	if (IS_ERR(host))
		return srcdrv_fail(&view->why, PTR_ERR(host), "the host has gone");
	do {
		ret = try_copy(bridge, view, walk);
	} while (ret == -EAGAIN && --attempts);
	srcdrv_host_put(bridge, host);
	return ret;
}

static int copy(struct srcdrv_bridge *bridge, struct srcdrv_view *view, u32 count, u32 *pixels)
{
	struct srcdrv_walk walk = { .count = count, .visit = copy_line, .context = pixels };

	return bridge->presents ? walk_presented(bridge, view, &walk) :
				  copy_from_host(bridge, view, &walk);
}

/**
 * srcdrv_picture_line() - copy the chosen line of the picture now on screen
 * @bridge: the bridge
 * @view: receives the state that goes with it, or the reason for a failure
 * @pixels: receives the glass's width of XRGB8888 pixels
 *
 * Return: 0, -ENODATA if the display is off, or another negative error number.
 */
int srcdrv_picture_line(struct srcdrv_bridge *bridge, struct srcdrv_view *view, u32 *pixels)
{
	return copy(bridge, view, 1, pixels);
}

/**
 * srcdrv_picture_frame() - copy the whole picture now on screen
 * @bridge: the bridge
 * @view: receives the state that goes with it, or the reason for a failure
 * @pixels: receives every line of XRGB8888 pixels, without padding
 *
 * Return: as srcdrv_picture_line().
 */
int srcdrv_picture_frame(struct srcdrv_bridge *bridge, struct srcdrv_view *view, u32 *pixels)
{
	return copy(bridge, view, bridge->height, pixels);
}

/**
 * srcdrv_bridge_present() - tell the bridge what is on screen from now on
 * @bridge: one whose presents member is set
 * @scanout: its framebuffers must stay alive until the next call returns
 *
 * Waits until nobody is reading the previous picture.
 */
void srcdrv_bridge_present(struct srcdrv_bridge *bridge, const struct srcdrv_scanout *scanout)
{
	down_write(&bridge->scanout_lock);
	bridge->scanout = *scanout;
	up_write(&bridge->scanout_lock);
}
EXPORT_SYMBOL_GPL(srcdrv_bridge_present);

struct checksum {
	struct srcdrv_view view;
	u32 crc;
	u8 codes[];
};

static int add_line(const struct srcdrv_walk *walk, u32 line, const u32 *pixels)
{
	struct checksum *sum = walk->context;

	srcdrv_line_codes(&sum->view.config, pixels, line, 0, sum->codes);
	sum->crc = crc32_le(sum->crc, sum->codes, 3 * walk->width);
	return 0;
}

/**
 * srcdrv_bridge_crc() - a checksum of the picture last presented
 * @bridge: one whose presents member is set
 * @crc: receives the CRC-32, as zlib computes it, of frame 0's codes: a byte for
 *	each column, in the order of the outputs, line by line
 *
 * Return: as srcdrv_picture_line().
 */
int srcdrv_bridge_crc(struct srcdrv_bridge *bridge, u32 *crc)
{
	struct checksum *sum = kvmalloc(struct_size(sum, codes, 3 * bridge->width), GFP_KERNEL);
	struct srcdrv_walk walk = { .count = bridge->height, .visit = add_line, .context = sum };
	int ret;

	if (!sum)
		return -ENOMEM;
	sum->crc = ~0;
	ret = walk_presented(bridge, &sum->view, &walk);
	*crc = ~sum->crc;
	kvfree(sum);
	return ret;
}
EXPORT_SYMBOL_GPL(srcdrv_bridge_crc);
