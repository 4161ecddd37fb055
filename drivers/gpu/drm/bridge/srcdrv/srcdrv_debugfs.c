// SPDX-License-Identifier: GPL-2.0-only
/*
 * The text files in debugfs. Opening one prints it into a buffer, so an open
 * file is one snapshot and holds on to nothing of the device.
 */

#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/module.h>
#include <linux/slab.h>

#include <srcdrv/pipeline.h>
#include <srcdrv/report.h>

#include "srcdrv_debugfs.h"

#define MAX_WRITE	4096

/**
 * struct snapshot - an open text file
 * @text: its content
 * @len: the length of that
 * @room: the size of @text's allocation
 * @error: why it cannot be read
 */
struct snapshot {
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

static bool grow(struct snapshot *snapshot, size_t needed)
{
	size_t room = max_t(size_t, 2 * needed, PAGE_SIZE);
	char *text = kvmalloc(room, GFP_KERNEL_ACCOUNT);

	if (!text) {
		snapshot->error = -ENOMEM;
		return false;
	}
	if (snapshot->text)
		memcpy(text, snapshot->text, snapshot->len);
	kvfree(snapshot->text);
	snapshot->text = text;
	snapshot->room = room;
	return true;
}

static __printf(2, 0) void append(void *context, const char *format, va_list args)
{
	struct snapshot *snapshot = context;
	size_t end;

	cond_resched();
	while (!snapshot->error) {
		va_list copy;

		va_copy(copy, args);
		end = snapshot->len + vsnprintf(snapshot->text + snapshot->len,
						snapshot->room - snapshot->len, format, copy);
		va_end(copy);
		if (end < snapshot->room) {
			snapshot->len = end;
			return;
		}
		grow(snapshot, end);
	}
}

static int print_config(struct srcdrv_bridge *bridge, const struct srcdrv_out *out)
{
	struct srcdrv_config config = srcdrv_bridge_config(bridge);

	srcdrv_report_config(&config, out);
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

/* Return: a panel that has been driven with the chosen line, or an ERR_PTR(). */
static struct srcdrv_pipeline *drive_line(struct srcdrv_bridge *bridge)
{
	u32 *pixels = kvmalloc_array(bridge->width, sizeof(*pixels), GFP_KERNEL);
	struct srcdrv_pipeline *panel = NULL;
	struct srcdrv_view view;
	int ret;

	ret = pixels ? srcdrv_picture_line(bridge, &view, pixels) : -ENOMEM;
	if (!ret)
		panel = kvmalloc(srcdrv_pipeline_size(&view.config), GFP_KERNEL);
	if (panel) {
		srcdrv_pipeline_init(panel, &view.config);
		srcdrv_pipeline_drive(panel, pixels, view.line, view.frame);
	}
	kvfree(pixels);
	return panel ?: ERR_PTR(ret ?: -ENOMEM);
}

static int print_columns(struct srcdrv_bridge *bridge, const struct srcdrv_out *out)
{
	struct srcdrv_pipeline *panel = drive_line(bridge);

	if (IS_ERR(panel))
		return PTR_ERR(panel);
	srcdrv_report_columns(&panel->model, out);
	kvfree(panel);
	return 0;
}

static int print_bus(struct srcdrv_bridge *bridge, const struct srcdrv_out *out)
{
	struct srcdrv_pipeline *panel = drive_line(bridge);

	if (IS_ERR(panel))
		return PTR_ERR(panel);
	srcdrv_report_bus(&panel->plan.config, panel->pins, panel->plan.clocks, out);
	kvfree(panel);
	return 0;
}

static int print_status(struct srcdrv_bridge *bridge, const struct srcdrv_out *out)
{
	u32 *pixels = kvmalloc_array(bridge->width, sizeof(*pixels), GFP_KERNEL);
	struct srcdrv_view view;
	int ret;

	/* Only trying tells whether the picture can be read. */
	ret = pixels ? srcdrv_picture_line(bridge, &view, pixels) : -ENOMEM;
	kvfree(pixels);
	if (srcdrv_error_is_passing(ret))
		return ret;
	srcdrv_report_status(bridge, &view, ret, out);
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
	int ret = 0;
	u32 number;

	text = srcdrv_span_trim(text);
	mutex_lock(&bridge->lock);
	if (srcdrv_span_integer(text, &number) && number <= most)
		WRITE_ONCE(*field, number);
	else
		ret = srcdrv_fail(&bridge->refusal, -EINVAL,
				  "%s: %s is not a whole number from 0 to %u", name,
				  srcdrv_quote(text).text, most);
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
	struct snapshot *snapshot = file->private_data;

	kvfree(snapshot->text);
	kfree(snapshot);
	return 0;
}

static int text_open(struct inode *inode, struct file *file)
{
	const struct node *node = inode->i_private;
	struct snapshot *snapshot;
	int ret;

	/* File modes do not stop root. */
	if (file->f_mode & FMODE_WRITE && !node->file->write)
		return -EACCES;
	snapshot = kzalloc(sizeof(*snapshot), GFP_KERNEL_ACCOUNT);
	if (!snapshot)
		return -ENOMEM;
	file->private_data = snapshot;
	if (file->f_mode & FMODE_READ && grow(snapshot, 0)) {
		ret = node->file->print(node->bridge, &(struct srcdrv_out){ append, snapshot });
		snapshot->error = snapshot->error ?: ret;
	}
	ret = snapshot->error;
	if (!srcdrv_error_is_passing(ret))
		return 0;
	text_release(inode, file);
	return ret;
}

static ssize_t text_read(struct file *file, char __user *buffer, size_t count, loff_t *position)
{
	const struct snapshot *snapshot = file->private_data;

	if (snapshot->error)
		return snapshot->error;
	return simple_read_from_buffer(buffer, count, position, snapshot->text, snapshot->len);
}

static ssize_t text_write(struct file *file, const char __user *buffer, size_t count,
			  loff_t *position)
{
	const struct node *node = file_inode(file)->i_private;
	struct srcdrv_error error;
	char *text;
	int ret;

	if (count > MAX_WRITE) {
		srcdrv_fail(&error, 0, "%s: a write of %zu bytes is above the limit of %u",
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
	const struct snapshot *snapshot = file->private_data;

	return generic_file_llseek_size(file, offset, whence, MAX_LFS_FILESIZE, snapshot->len);
}

static const struct file_operations text_fops = {
	.owner = THIS_MODULE,
	.open = text_open,
	.read = text_read,
	.write = text_write,
	.llseek = text_llseek,
	.release = text_release,
};

/* This waits for the file operations in progress. */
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
