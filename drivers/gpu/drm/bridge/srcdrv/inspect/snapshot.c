// SPDX-License-Identifier: GPL-2.0-only
/*
 * Snapshots: a copy of the picture on screen, with the settings that go with it.
 *
 * A client may draw into a buffer as soon as it has left the screen. If the
 * host pushes its frames to the bridge, a reader delays the next flip. On other
 * hosts a flip can happen during the copy, which is then compared with the buffer.
 */

#include <linux/crc32.h>
#include <linux/slab.h>

#include <srcdrv/mapper.h>

#include "inspect/composer.h"
#include "inspect/host.h"
#include "inspect/snapshot.h"

#define COPY_ATTEMPTS	4

static u32 *row_of(const struct srcdrv_compose_job *job, u32 line)
{
	return (u32 *)job->context + (size_t)(line - job->first) * job->width;
}

static int copy_line(const struct srcdrv_compose_job *job, u32 line, const u32 *pixels)
{
	memcpy(row_of(job, line), pixels, job->width * sizeof(*pixels));
	return 0;
}

static int compare_line(const struct srcdrv_compose_job *job, u32 line, const u32 *pixels)
{
	return memcmp(row_of(job, line), pixels, job->width * sizeof(*pixels)) ? -EAGAIN : 0;
}

/* Copy the state under the lock; a one-line read starts at debugfs's "line". */
static int copy_state(struct srcdrv_bridge *bridge, struct srcdrv_snapshot *snap,
		      struct srcdrv_compose_job *job)
{
	int ret = 0;

	mutex_lock(&bridge->lock);
	*snap = (struct srcdrv_snapshot){
		bridge->config, bridge->bus_format, bridge->line, bridge->frame
	};
	if (bridge->power.failed)
		ret = srcdrv_fail(&snap->why, -ENODATA, "the panel could not be powered up");
	else if (!srcdrv_power_is_up(&bridge->power))
		ret = srcdrv_fail(&snap->why, -ENODATA, "the display is off");
	mutex_unlock(&bridge->lock);

	job->width = bridge->width;
	job->first = job->count == 1 ? snap->line : 0;
	job->bus = snap->bus_format;
	job->skip_cpu_access_sync = bridge->host_pushes_frames;
	return ret;
}

static int read_scanout(const struct srcdrv_scanout *scanout, struct srcdrv_snapshot *snap,
			const struct srcdrv_compose_job *job)
{
	snap->fourcc = scanout->fourcc;
	return srcdrv_compose_lines(scanout, job, &snap->why);
}

static int read_pushed(struct srcdrv_bridge *bridge, struct srcdrv_snapshot *snap,
		       struct srcdrv_compose_job *job)
{
	int ret = down_read_killable(&bridge->scanout_lock);

	if (ret)
		return ret;
	ret = copy_state(bridge, snap, job);
	if (!ret)
		ret = read_scanout(&bridge->scanout, snap, job);
	up_read(&bridge->scanout_lock);
	return ret;
}

static int try_copy(struct srcdrv_bridge *bridge, struct srcdrv_snapshot *snap,
		    struct srcdrv_compose_job *job)
{
	struct srcdrv_host_picture *picture = srcdrv_host_get_picture(bridge, &snap->why);
	int ret;

	if (IS_ERR(picture))
		return PTR_ERR(picture);
	job->visit = copy_line;
	ret = copy_state(bridge, snap, job);
	if (!ret)
		ret = read_scanout(&picture->scanout, snap, job);
	if (!ret && !srcdrv_host_still_shows(bridge, picture)) {
		job->visit = compare_line;
		ret = read_scanout(&picture->scanout, snap, job);
	}
	if (!ret)
		snap->assumption = picture->assumption;
	srcdrv_host_put_picture(picture);
	if (ret == -EAGAIN)
		srcdrv_error_set(&snap->why, "the picture changes faster than it can be copied");
	return ret;
}

static int copy_from_host(struct srcdrv_bridge *bridge, struct srcdrv_snapshot *snap,
			  struct srcdrv_compose_job *job)
{
	int attempts = COPY_ATTEMPTS, ret = copy_state(bridge, snap, job);
	struct drm_device *host;

	if (ret)
		return ret;
	host = srcdrv_host_get(bridge);
	if (IS_ERR(host))
		return srcdrv_fail(&snap->why, PTR_ERR(host), "the host has gone");
	do {
		ret = try_copy(bridge, snap, job);
	} while (ret == -EAGAIN && --attempts);
	srcdrv_host_put(bridge, host);
	return ret;
}

static int copy_lines(struct srcdrv_bridge *bridge, struct srcdrv_snapshot *snap, u32 count,
		      u32 *pixels)
{
	struct srcdrv_compose_job job = { .count = count, .visit = copy_line, .context = pixels };

	if (bridge->host_pushes_frames)
		return read_pushed(bridge, snap, &job);
	return copy_from_host(bridge, snap, &job);
}

/**
 * srcdrv_snapshot_line() - copy the chosen line of the picture now on screen
 * @bridge: the bridge
 * @snap: receives the state that goes with it, or the reason for a failure
 * @pixels: receives the glass's width of XRGB8888 pixels
 *
 * Return: 0, -ENODATA if the display is off, or another negative error number.
 */
int srcdrv_snapshot_line(struct srcdrv_bridge *bridge, struct srcdrv_snapshot *snap, u32 *pixels)
{
	return copy_lines(bridge, snap, 1, pixels);
}

/**
 * srcdrv_snapshot_frame() - copy the whole picture now on screen
 * @bridge: the bridge
 * @snap: receives the state that goes with it, or the reason for a failure
 * @pixels: receives every line of XRGB8888 pixels, without padding
 *
 * Return: as srcdrv_snapshot_line().
 */
int srcdrv_snapshot_frame(struct srcdrv_bridge *bridge, struct srcdrv_snapshot *snap, u32 *pixels)
{
	return copy_lines(bridge, snap, bridge->height, pixels);
}

/**
 * srcdrv_bridge_present() - tell the bridge what is on screen from now on
 * @bridge: one with host_pushes_frames set
 * @scanout: its framebuffers and blobs must stay alive until the next call returns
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
	struct srcdrv_snapshot snap;
	const atomic_t *cancel;
	u32 crc;
	u8 codes[];
};

static int add_line(const struct srcdrv_compose_job *job, u32 line, const u32 *pixels)
{
	struct checksum *sum = job->context;

	if (sum->cancel && atomic_read(sum->cancel))
		return -ECANCELED;
	srcdrv_line_codes(&sum->snap.config, pixels, line, 0, sum->codes);
	sum->crc = crc32_le(sum->crc, sum->codes, 3 * job->width);
	return 0;
}

/**
 * srcdrv_bridge_crc() - a checksum of the picture last presented
 * @bridge: one with host_pushes_frames set
 * @cancel: ends the work early by becoming nonzero; may be NULL
 * @crc: receives the CRC-32, as zlib computes it, of frame 0's codes: a byte for
 *	each column, in the order of the outputs, line by line
 *
 * Return: -ECANCELED, or as srcdrv_snapshot_line().
 */
int srcdrv_bridge_crc(struct srcdrv_bridge *bridge, const atomic_t *cancel, u32 *crc)
{
	struct checksum *sum = kvmalloc(struct_size(sum, codes, 3 * bridge->width), GFP_KERNEL);
	struct srcdrv_compose_job job = {
		.count = bridge->height, .visit = add_line, .context = sum
	};
	int ret;

	if (!sum)
		return -ENOMEM;
	sum->cancel = cancel;
	sum->crc = ~0;
	ret = read_pushed(bridge, &sum->snap, &job);
	*crc = ~sum->crc;
	kvfree(sum);
	return ret;
}
EXPORT_SYMBOL_GPL(srcdrv_bridge_crc);
