// SPDX-License-Identifier: GPL-2.0-only
/*
 * The text files in debugfs. Opening one prints it into a buffer, so an open
 * file is consistent and keeps no reference to the device.
 */

#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/module.h>
#include <linux/slab.h>

#include <srcdrv/chip_file.h>
#include <srcdrv/pipeline.h>
#include <srcdrv/report.h>

#include "bench/run.h"
#include "inspect/debugfs.h"
#include "inspect/status.h"
#include "inspect/voltages.h"

#define MAX_WRITE	4096

/**
 * struct text_buffer - an open text file
 * @text: its content
 * @len: the length of that
 * @room: the size of @text's allocation
 * @error: why it cannot be read
 */
struct text_buffer {
	char *text;
	size_t len;
	size_t room;
	int error;
};

struct text_file {
	const char *name;
	int (*print)(struct srcdrv_bridge *bridge, const struct srcdrv_out *out);
	int (*write)(struct srcdrv_bridge *bridge, struct srcdrv_span text);
};

/* What an inode points to. */
struct node {
	struct srcdrv_bridge *bridge;
	const struct text_file *file;
};

static struct dentry *root;

static bool text_buffer_grow(struct text_buffer *buf, size_t needed)
{
	size_t room = max_t(size_t, 2 * needed, PAGE_SIZE);
	char *text = kvmalloc(room, GFP_KERNEL_ACCOUNT);

	if (!text) {
		buf->error = -ENOMEM;
		return false;
	}
	if (buf->text)
		memcpy(text, buf->text, buf->len);
	kvfree(buf->text);
	buf->text = text;
	buf->room = room;
	return true;
}

static __printf(2, 0) void text_buffer_append(void *context, const char *format, va_list args)
{
	struct text_buffer *buf = context;
	size_t end;

	cond_resched();
	while (!buf->error) {
		va_list copy;

		va_copy(copy, args);
		end = buf->len + vsnprintf(buf->text + buf->len, buf->room - buf->len, format,
					   copy);
		va_end(copy);
		if (end < buf->room) {
			buf->len = end;
			return;
		}
		text_buffer_grow(buf, end);
	}
}

static int print_config(struct srcdrv_bridge *bridge, const struct srcdrv_out *out)
{
	struct srcdrv_config config = srcdrv_bridge_config(bridge);

	srcdrv_report_config(&config, out);
	return 0;
}

static int print_chip(struct srcdrv_bridge *bridge, const struct srcdrv_out *out)
{
	srcdrv_part_print(&srcdrv_chip_format, srcdrv_bridge_config(bridge).chip, out);
	return 0;
}

static int print_plan(struct srcdrv_bridge *bridge, const struct srcdrv_out *out)
{
	struct srcdrv_plan plan = { .config = srcdrv_bridge_config(bridge) };

	srcdrv_plan_init(&plan, &plan.config);
	srcdrv_report_plan(&plan, out);
	return 0;
}

static int print_gamma(struct srcdrv_bridge *bridge, const struct srcdrv_out *out)
{
	struct srcdrv_config config = srcdrv_bridge_config(bridge);

	srcdrv_report_gamma(&config, out);
	return 0;
}

/* Return: a pipeline that has been driven with the chosen line, or an ERR_PTR(). */
static struct srcdrv_pipeline *drive_line(struct srcdrv_bridge *bridge)
{
	u32 *pixels = kvmalloc_array(bridge->width, sizeof(*pixels), GFP_KERNEL);
	struct srcdrv_pipeline *pipeline = NULL;
	struct srcdrv_snapshot snap;
	int ret;

	ret = pixels ? srcdrv_snapshot_line(bridge, &snap, pixels) : -ENOMEM;
	if (!ret)
		pipeline = kvmalloc(srcdrv_pipeline_size(&snap.config), GFP_KERNEL);
	if (pipeline) {
		srcdrv_pipeline_init(pipeline, &snap.config);
		srcdrv_pipeline_drive(pipeline, pixels, snap.line, snap.frame);
		srcdrv_gate_mark_line(&pipeline->plan, snap.line, pipeline->pins);
	}
	kvfree(pixels);
	if (ret)
		return ERR_PTR(ret);
	return pipeline ?: ERR_PTR(-ENOMEM);
}

static int print_columns(struct srcdrv_bridge *bridge, const struct srcdrv_out *out)
{
	struct srcdrv_pipeline *pipeline = drive_line(bridge);

	if (IS_ERR(pipeline))
		return PTR_ERR(pipeline);
	srcdrv_report_columns(&pipeline->model, out);
	kvfree(pipeline);
	return 0;
}

static int print_bus(struct srcdrv_bridge *bridge, const struct srcdrv_out *out)
{
	struct srcdrv_pipeline *pipeline = drive_line(bridge);

	if (IS_ERR(pipeline))
		return PTR_ERR(pipeline);
	srcdrv_report_bus(&pipeline->plan.config, pipeline->pins, pipeline->plan.clocks, out);
	kvfree(pipeline);
	return 0;
}

static int print_status(struct srcdrv_bridge *bridge, const struct srcdrv_out *out)
{
	u32 *pixels = kvmalloc_array(bridge->width, sizeof(*pixels), GFP_KERNEL);
	struct srcdrv_snapshot snap;
	int ret;

	/* Read one line to find out whether the picture is available. */
	ret = pixels ? srcdrv_snapshot_line(bridge, &snap, pixels) : -ENOMEM;
	kvfree(pixels);
	if (srcdrv_error_is_transient(ret))
		return ret;
	srcdrv_report_status(bridge, &snap, ret, out);
	return 0;
}

static int print_line(struct srcdrv_bridge *bridge, const struct srcdrv_out *out)
{
	srcdrv_print(out, "%u\n", READ_ONCE(bridge->line));
	return 0;
}

static int print_frame(struct srcdrv_bridge *bridge, const struct srcdrv_out *out)
{
	srcdrv_print(out, "%u\n", READ_ONCE(bridge->frame));
	return 0;
}

static int print_bench(struct srcdrv_bridge *bridge, const struct srcdrv_out *out)
{
	mutex_lock(&bridge->lock);
	srcdrv_print(out, "running=%s\nlines=%u\n", bridge->bench.run ? "yes" : "no",
		     bridge->bench.lines);
	mutex_unlock(&bridge->lock);
	return 0;
}

static int write_number(struct srcdrv_bridge *bridge, const char *name, struct srcdrv_span text,
			u32 most, u32 *field)
{
	u32 number;
	int ret;

	text = srcdrv_span_trim(text);
	mutex_lock(&bridge->lock);
	ret = srcdrv_span_in_range(text, name, 0, most, &number, &bridge->refusal);
	if (!ret)
		WRITE_ONCE(*field, number);
	mutex_unlock(&bridge->lock);
	return ret;
}

static int write_line(struct srcdrv_bridge *bridge, struct srcdrv_span text)
{
	return write_number(bridge, "line", text, bridge->height - 1, &bridge->line);
}

static int write_frame(struct srcdrv_bridge *bridge, struct srcdrv_span text)
{
	return write_number(bridge, "frame", text, U32_MAX - 1, &bridge->frame);
}

static const struct text_file text_files[] = {
	{ "config", print_config, srcdrv_bridge_retune },
	{ "chip", print_chip },
	{ "plan", print_plan },
	{ "gamma", print_gamma },
	{ "columns", print_columns },
	{ "bus", print_bus },
	{ "status", print_status },
	{ "line", print_line, write_line },
	{ "frame", print_frame, write_frame },
	/* Last, because only a board with bench pins has it. */
	{ "bench", print_bench, srcdrv_bench_command },
};

static int text_release(struct inode *inode, struct file *file)
{
	struct text_buffer *buf = file->private_data;

	kvfree(buf->text);
	kfree(buf);
	return 0;
}

static int text_open(struct inode *inode, struct file *file)
{
	const struct node *node = inode->i_private;
	struct text_buffer *buf;
	int ret;

	/* Root can open a read-only file for writing, so check here. */
	if (file->f_mode & FMODE_WRITE && !node->file->write)
		return -EACCES;
	buf = kzalloc(sizeof(*buf), GFP_KERNEL_ACCOUNT);
	if (!buf)
		return -ENOMEM;
	file->private_data = buf;
	if (file->f_mode & FMODE_READ && text_buffer_grow(buf, 0)) {
		const struct srcdrv_out out = { text_buffer_append, buf };

		ret = node->file->print(node->bridge, &out);
		buf->error = buf->error ?: ret;
	}
	ret = buf->error;
	if (!srcdrv_error_is_transient(ret))
		return 0;
	text_release(inode, file);
	return ret;
}

static ssize_t text_read(struct file *file, char __user *buffer, size_t count, loff_t *position)
{
	const struct text_buffer *buf = file->private_data;

	if (buf->error)
		return buf->error;
	return simple_read_from_buffer(buffer, count, position, buf->text, buf->len);
}

static ssize_t text_write(struct file *file, const char __user *buffer, size_t count,
			  loff_t *position)
{
	const struct node *node = file_inode(file)->i_private;
	struct srcdrv_error error;
	char *text;
	int ret;

	if (count > MAX_WRITE) {
		srcdrv_error_set(&error, "%s: a write of %zu bytes is above the limit of %u",
				 node->file->name, count, MAX_WRITE);
		return srcdrv_bridge_refuse(node->bridge, -EINVAL, &error);
	}
	text = memdup_user_nul(buffer, count);
	if (IS_ERR(text))
		return PTR_ERR(text);
	ret = node->file->write(node->bridge, (struct srcdrv_span){ text, count });
	kfree(text);
	return ret ?: count;
}

static loff_t text_llseek(struct file *file, loff_t offset, int whence)
{
	const struct text_buffer *buf = file->private_data;

	return generic_file_llseek_size(file, offset, whence, MAX_LFS_FILESIZE, buf->len);
}

static const struct file_operations text_fops = {
	.owner = THIS_MODULE,
	.open = text_open,
	.read = text_read,
	.write = text_write,
	.llseek = text_llseek,
	.release = text_release,
};

/*
 * This waits for the file operations in progress, and makes later reads fail. An
 * open voltages file therefore never follows its config to a chip that has gone.
 */
static void remove_directory(void *directory)
{
	debugfs_remove_recursive(directory);
}

int srcdrv_debugfs_add(struct srcdrv_bridge *bridge)
{
	unsigned int i, count = ARRAY_SIZE(text_files) - !srcdrv_bench_is_wired(&bridge->bench);
	struct node *nodes = devm_kcalloc(bridge->dev, count, sizeof(*nodes), GFP_KERNEL);
	struct dentry *directory;

	if (!nodes)
		return -ENOMEM;
	directory = debugfs_create_dir(dev_name(bridge->dev), root);
	for (i = 0; i < count; i++) {
		nodes[i] = (struct node){ bridge, &text_files[i] };
		debugfs_create_file(text_files[i].name, text_files[i].write ? 0600 : 0400,
				    directory, &nodes[i], &text_fops);
	}
	debugfs_create_file_size("voltages", 0400, directory, bridge, &srcdrv_voltages_fops,
				 3 * sizeof(u32) * bridge->width * bridge->height);
	return devm_add_action_or_reset(bridge->dev, remove_directory, directory);
}

void srcdrv_debugfs_init(void)
{
	root = debugfs_create_dir("srcdrv", NULL);
}

void srcdrv_debugfs_exit(void)
{
	debugfs_remove_recursive(root);
}
