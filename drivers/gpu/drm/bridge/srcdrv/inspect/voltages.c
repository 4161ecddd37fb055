// SPDX-License-Identifier: GPL-2.0-only
/*
 * The voltages file in debugfs. It is three times the size of the picture, so
 * an open file keeps the picture and computes lines as they are read.
 */

#include <linux/module.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include <srcdrv/pipeline.h>

#include "inspect/snapshot.h"
#include "inspect/voltages.h"

struct voltages {
	/* Why there is no picture, or 0. */
	int error;
	u32 width;
	u32 height;
	struct srcdrv_snapshot snap;
	u32 *pixels;
	/* Guards the members below it against two reads through one open file. */
	struct mutex lock;
	struct srcdrv_pipeline *pipeline;
	u32 cached_line;
	u32 uv[];
};

static u32 line_bytes(const struct voltages *voltages)
{
	return 3 * voltages->width * sizeof(*voltages->uv);
}

static int voltages_release(struct inode *inode, struct file *file)
{
	struct voltages *voltages = file->private_data;

	mutex_destroy(&voltages->lock);
	kvfree(voltages->pipeline);
	kvfree(voltages->pixels);
	kvfree(voltages);
	return 0;
}

static int take_picture(struct voltages *voltages, struct srcdrv_bridge *bridge)
{
	int ret;

	voltages->pixels = kvmalloc_array(voltages->width * voltages->height, sizeof(u32),
					  GFP_KERNEL_ACCOUNT | __GFP_NOWARN);
	if (!voltages->pixels)
		return -ENOMEM;
	ret = srcdrv_snapshot_frame(bridge, &voltages->snap, voltages->pixels);
	if (ret)
		return ret;
	voltages->pipeline = kvmalloc(srcdrv_pipeline_size(&voltages->snap.config),
				      GFP_KERNEL_ACCOUNT);
	if (!voltages->pipeline)
		return -ENOMEM;
	srcdrv_pipeline_init(voltages->pipeline, &voltages->snap.config);
	return 0;
}

static int voltages_open(struct inode *inode, struct file *file)
{
	struct srcdrv_bridge *bridge = inode->i_private;
	struct voltages *voltages;
	int ret;

	if (file->f_mode & FMODE_WRITE)
		return -EACCES;
	voltages = kvzalloc(struct_size(voltages, uv, 3 * bridge->width), GFP_KERNEL_ACCOUNT);
	if (!voltages)
		return -ENOMEM;
	file->private_data = voltages;
	mutex_init(&voltages->lock);
	voltages->width = bridge->width;
	voltages->height = bridge->height;
	voltages->cached_line = U32_MAX;

	ret = take_picture(voltages, bridge);
	voltages->error = ret;
	if (!srcdrv_error_is_transient(ret))
		return 0;
	voltages_release(inode, file);
	return ret;
}

static void compute_line(struct voltages *voltages, u32 line)
{
	if (line == voltages->cached_line)
		return;
	srcdrv_pipeline_voltages(voltages->pipeline, voltages->pixels + line * voltages->width,
				 line, voltages->snap.frame, voltages->uv);
	cpu_to_le32_array(voltages->uv, 3 * voltages->width);
	voltages->cached_line = line;
}

static ssize_t voltages_read(struct file *file, char __user *buffer, size_t count, loff_t *position)
{
	struct voltages *voltages = file->private_data;
	u32 stride = line_bytes(voltages);
	size_t done = 0;
	int ret;

	if (voltages->error)
		return voltages->error;
	ret = mutex_lock_interruptible(&voltages->lock);
	if (ret)
		return ret;
	/* The largest frame is less than 4 GiB. */
	while (done < count && *position < stride * voltages->height && !ret) {
		u32 offset = (u32)*position % stride;
		size_t piece = min_t(size_t, count - done, stride - offset);

		compute_line(voltages, (u32)*position / stride);
		if (copy_to_user(buffer + done, (u8 *)voltages->uv + offset, piece)) {
			ret = -EFAULT;
			break;
		}
		done += piece;
		*position += piece;
		ret = fatal_signal_pending(current) ? -EINTR : 0;
		cond_resched();
	}
	mutex_unlock(&voltages->lock);
	return done ?: ret;
}

static loff_t voltages_llseek(struct file *file, loff_t offset, int whence)
{
	const struct voltages *voltages = file->private_data;

	return generic_file_llseek_size(file, offset, whence, MAX_LFS_FILESIZE,
					line_bytes(voltages) * voltages->height);
}

const struct file_operations srcdrv_voltages_fops = {
	.owner = THIS_MODULE,
	.open = voltages_open,
	.read = voltages_read,
	.llseek = voltages_llseek,
	.release = voltages_release,
};
