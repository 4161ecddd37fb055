// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The command's "mode" setting: what the core reads, else a file, else a text of another form. */

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

#include "io/configfile.h"
#include "io/input.h"
#include "io/textfile.h"
#include "modes/forms.h"
#include "modes/modes.h"

#define MODE_PREFIX	"mode: "
#define FORMS		"an EDID, a Modeline, 'xrandr --verbose', a Raspberry Pi's dpi_timings or DPI overlay, 'kmsprint', 'modetest', 'fbset' or a panel-timing in devicetree source"

/* The settings may be applied twice, and a pipe can be read only once. */
static struct {
	char path[PATH_MAX];
	struct srcdrv_mode mode;
} last_file;

static void (*warn)(const char *format, ...);

/* As mode_import(), and passes its warning on: once, though the settings be applied twice. */
static int import_and_warn(struct srcdrv_mode *mode, const void *bytes, size_t size,
			   struct srcdrv_error *error)
{
	static struct srcdrv_error last;
	int ret = mode_import(mode, bytes, size, error);

	if (!ret && *error->text && strcmp(error->text, last.text)) {
		warn("warning: %s", error->text);
		last = *error;
	}
	return ret;
}

/* A file may also hold just what the setting would. */
static int parse_plain(struct srcdrv_mode *mode, const char *bytes, size_t size,
		       struct srcdrv_error *error)
{
	int ret = srcdrv_fail(error, -EINVAL, MODE_PREFIX "this is not " FORMS);
	struct srcdrv_span rest, line;
	struct srcdrv_error ignored;
	char *text;

	if (textfile_decode(bytes, size, &text, &ignored))
		return ret;
	rest = srcdrv_span_of(text);
	line = next_line(&rest);
	if (line.len && !next_line(&rest).len)
		ret = srcdrv_mode_parse(mode, line, error);
	free(text);
	return ret;
}

static int read_file(struct srcdrv_mode *mode, const char *path, struct srcdrv_error *error)
{
	FILE *file = input_open(path);
	char *bytes = file ? malloc(TEXTFILE_MAX_BYTES + 1) : NULL;
	size_t size = bytes ? fread(bytes, 1, TEXTFILE_MAX_BYTES + 1, file) : 0;
	int ret;

	if (!bytes || ferror(file))
		ret = srcdrv_fail(error, -EINVAL, MODE_PREFIX "%s", strerror(errno));
	else if (size > TEXTFILE_MAX_BYTES)
		ret = srcdrv_fail(error, -EINVAL,
				  MODE_PREFIX "the file is larger than the limit of %u MiB",
				  TEXTFILE_MAX_BYTES >> 20);
	else if (!size)
		ret = srcdrv_fail(error, -EINVAL, MODE_PREFIX "the file is empty");
	else
		ret = import_and_warn(mode, bytes, size, error);
	if (ret == -ENOENT)
		ret = parse_plain(mode, bytes, size, error);
	free(bytes);
	input_close(file);
	return ret;
}

static int load_file(struct srcdrv_mode *mode, const char *path, struct srcdrv_error *error)
{
	struct srcdrv_error cause;

	if (strcmp(path, last_file.path)) {
		if (read_file(&last_file.mode, path, &cause))
			return srcdrv_fail(error, -EINVAL, MODE_PREFIX "%.100s: %s",
					   input_title(path), cause.text + strlen(MODE_PREFIX));
		snprintf(last_file.path, sizeof(last_file.path), "%s", path);
	}
	*mode = last_file.mode;
	return 0;
}

/* Return: whether it is one word, with a slash or an ending such as ".edid". */
static bool looks_like_path(struct srcdrv_span value)
{
	const char *dot = memrchr(value.at, '.', value.len);
	size_t i;

	for (i = 0; i < value.len; i++)
		if (!isgraph((u8)value.at[i]) || value.at[i] == ',')
			return false;
	return memchr(value.at, '/', value.len) ||
	       (dot && dot + 1 < value.at + value.len && isalpha((u8)dot[1]));
}

static int load_mode(struct srcdrv_loader *loader, struct srcdrv_span value,
		     struct srcdrv_mode *mode, struct srcdrv_error *error)
{
	int ret = srcdrv_mode_parse(mode, value, error);
	char *path;

	if (!ret || !value.len)
		return ret;
	path = part_files_path((struct part_files *)loader, value);
	if (!path)
		return srcdrv_fail(error, -EINVAL, "out of memory");
	if (!strcmp(path, "-") || !access(path, F_OK) || looks_like_path(value))
		ret = loader->overridden & BIT(SRCDRV_KEY_MODE) ? 0 : load_file(mode, path, error);
	else
		ret = import_and_warn(mode, value.at, value.len, error);
	free(path);
	return ret ? -EINVAL : 0;
}

/**
 * mode_files_init() - set up a loader that takes a mode in any form, as text or as a file
 * @files: as for config_files_init()
 * @print: writes a warning, as printf() would
 */
void mode_files_init(struct part_files *files, void (*print)(const char *format, ...))
{
	warn = print;
	config_files_init(files);
	files->loader.load_mode = load_mode;
}
