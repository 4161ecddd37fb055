// SPDX-License-Identifier: GPL-2.0-only
/*
 * Descriptions of parts as firmware. chip=NAME loads srcdrv/NAME.chip, and a
 * value with a slash or that suffix is the firmware's whole name.
 */

#include <linux/export.h>
#include <linux/firmware.h>
#include <linux/slab.h>

#include "srcdrv_firmware.h"

#define FOLDER	"srcdrv/"

static bool is_safe_name(const char *name)
{
	const char *c;

	for (c = name; *c; c++)
		if (!isascii(*c) || (!isalnum(*c) && !strchr("-_./,+", *c)))
			return false;
	return *name && *name != '/' && !strstr(name, "..");
}

/* Shortens srcdrv/NAME.chip to NAME, unless that would name a built-in part. */
static void shorten(const struct srcdrv_format *format, char *setting)
{
	size_t skip = str_has_prefix(setting, FOLDER), suffix = strlen(format->suffix);
	struct srcdrv_span name = srcdrv_span_of(setting + skip);

	if (!skip || name.len <= suffix || strcmp(name.at + name.len - suffix, format->suffix))
		return;
	name.len -= suffix;
	if (srcdrv_part_is_path(format, name) || srcdrv_part_find(format, name) ||
	    srcdrv_span_is(name, "none"))
		return;
	memmove(setting, name.at, name.len);
	setting[name.len] = '\0';
}

/* The loader goes on to its other paths after a file that is too large, and ends with -ENOENT. */
static bool is_too_large(struct device *dev, const char *name, char *text)
{
	const struct firmware *file;

	if (request_partial_firmware_into_buf(&file, name, dev, text, 1, SRCDRV_MAX_DESCRIPTION))
		return false;
	release_firmware(file);
	return true;
}

/* Reading into a buffer of our own refuses a large file before any of it is in memory. */
static int read_part(struct device *dev, const struct srcdrv_format *format,
		     struct srcdrv_firmware_part *slot, const void **part,
		     struct srcdrv_error *error)
{
	char *text = kmalloc(SRCDRV_MAX_DESCRIPTION, GFP_KERNEL);
	const struct firmware *file;
	int ret;

	ret = text ? request_firmware_into_buf(&file, slot->setting, dev, text,
					       SRCDRV_MAX_DESCRIPTION) : -ENOMEM;
	if (!ret) {
		*part = srcdrv_part_parse(format, &slot->store, slot->setting,
					  (struct srcdrv_span){ text, file->size }, error);
		ret = *part ? 0 : -EINVAL;
		release_firmware(file);
	} else {
		if (ret == -ENOENT && is_too_large(dev, slot->setting, text))
			ret = -EFBIG;
		srcdrv_error_set(error,
				 "cannot be read (error %d); it must be in the firmware path, with 1 to %u bytes",
				 ret, SRCDRV_MAX_DESCRIPTION);
	}
	kfree(text);
	return ret;
}

static int load(struct srcdrv_loader *loader, const struct srcdrv_format *format,
		struct srcdrv_span name, const void **part, struct srcdrv_error *error)
{
	struct srcdrv_firmware *firmware = container_of(loader, struct srcdrv_firmware, loader);
	struct srcdrv_firmware_part *slot = firmware->parts + firmware->used;
	bool bare = !srcdrv_part_is_path(format, name);
	size_t len;
	int ret;

	if (firmware->used == ARRAY_SIZE(firmware->parts))
		return srcdrv_fail(error, -ENOSPC, "%s: %s is above the limit of %u files",
				   format->setting, srcdrv_quote(name).text, firmware->used);
	len = snprintf(slot->setting, sizeof(slot->setting), "%s%.*s%s", bare ? FOLDER : "",
		       (int)name.len, name.at, bare ? format->suffix : "");
	if (len >= sizeof(slot->setting) || !is_safe_name(slot->setting))
		return srcdrv_fail(error, -EINVAL,
				   "%s: %s is no firmware name: a relative path of up to %zu plain characters, without \"..\"",
				   format->setting, srcdrv_quote(name).text,
				   sizeof(slot->setting) - 1);

	ret = read_part(firmware->dev, format, slot, part, error);
	if (ret == -ENOENT && bare)
		return ret;
	if (ret) {
		srcdrv_error_prefix(error, "%s: %s: ", format->setting, slot->setting);
		return -EINVAL;
	}
	shorten(format, slot->setting);
	firmware->used++;
	return 0;
}

/**
 * srcdrv_firmware_init() - set a loader up
 * @firmware: no config may still point to what it held
 * @dev: the device that asks for the firmware
 */
void srcdrv_firmware_init(struct srcdrv_firmware *firmware, struct device *dev)
{
	firmware->loader = (struct srcdrv_loader){ .load = load };
	firmware->dev = dev;
	firmware->used = 0;
}
EXPORT_SYMBOL_GPL(srcdrv_firmware_init);
