// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Finds and reads the description files that settings name. For chip=VALUE:
 *
 *   a path       that file, from the folder of the config file that names it
 *   a bare NAME  NAME.chip beside that config file, else the kernel's firmware
 *
 * A config file called "config" may be debugfs's, or a copy of it. The file
 * "chip" beside it is then what the board has loaded, and so comes first for
 * a bare NAME, and last for a path.
 */

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/files.h"

#define FIRMWARE_FOLDER	"/lib/firmware/srcdrv/"
/* A text of the greatest length can take four times as many bytes in UTF-32. */
#define MAX_FILE_BYTES	(4 * SRCDRV_MAX_DESCRIPTION)
#define MAX_TITLE	100

struct part_file {
	struct part_file *next;
	const struct srcdrv_format *format;
	char *setting;
	const void *part;
	struct srcdrv_store store;
};

static __printf(1, 2) char *new_string(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	if (vasprintf(&text, format, args) < 0)
		text = NULL;
	va_end(args);
	return text;
}

/* Writes as %XX what a config file or a VCD comment would change, or take for its own syntax. */
static char *escape_path(const char *path)
{
	char *escaped = malloc(3 * strlen(path) + 1), *to = escaped;

	for (; escaped && *path; path++) {
		bool plain = *path >= ' ' && *path <= '~' && !strchr("#%$\"'", *path) &&
			     (*path != ' ' || path[1]);

		to += snprintf(to, sizeof("%XX"), plain ? "%c" : "%%%02X", (u8)*path);
	}
	return escaped;
}

static void unescape_path(char *path)
{
	char *to = path, digits[3] = "";

	for (; *path; to++) {
		if (*path == '%' && isxdigit((u8)path[1]) && isxdigit((u8)path[2])) {
			*to = strtoul(memcpy(digits, path + 1, 2), NULL, 16);
			path += 3;
		} else {
			*to = *path++;
		}
	}
	*to = '\0';
}

/* Return: the length of the config file's folder with its slash; 0 for a pipe, which has none. */
static int folder_length(const char *config_path)
{
	const char *slash = config_path ? strrchr(config_path, '/') : NULL;
	struct stat status;

	if (!slash || stat(config_path, &status) || !S_ISREG(status.st_mode) ||
	    !strcmp(config_path, "/dev/stdin"))
		return 0;
	return slash + 1 - config_path;
}

/* Of two allocated paths, keeps @path unless only @other exists. Either may be NULL. */
static char *either(char *path, char *other)
{
	bool take_other = other && (!path || access(path, F_OK)) && !access(other, F_OK);

	free(take_other ? path : other);
	return take_other ? other : path;
}

/* Return: the path to be freed, or NULL. That of a missing file is only good for a message. */
static char *find_file(const struct part_files *files, const struct srcdrv_format *format,
		       struct srcdrv_span name)
{
	const char *config = files->config_path ?: "";
	int folder = folder_length(files->config_path), len = name.len;
	char *path = NULL, *board = NULL, *plain;

	if (!strcmp(config + folder, "config"))
		board = new_string("%.*s%s", folder, config, format->setting);
	if (!srcdrv_part_is_path(format, name)) {
		if (*config)
			path = new_string("%.*s%.*s%s", folder, config, len, name.at,
					  format->suffix);
		plain = new_string(FIRMWARE_FOLDER "%.*s%s", len, name.at, format->suffix);
		return either(either(board, path), plain);
	}
	if (name.at[0] == '/')
		folder = 0;
	path = new_string("%.*s%.*s", folder, config, len, name.at);
	plain = path ? strdup(path) : NULL;
	if (plain)
		unescape_path(plain + folder);
	return either(either(path, plain), board);
}

static int out_of_memory(struct srcdrv_error *error)
{
	return srcdrv_fail(error, -ENOMEM, "out of memory");
}

/* Takes @setting over, even on failure. */
static int add_part(struct part_files *files, const struct srcdrv_format *format, char *setting,
		    struct srcdrv_span text, const void **part, struct srcdrv_error *error)
{
	struct part_file *file = setting ? malloc(sizeof(*file)) : NULL;

	if (!file) {
		free(setting);
		return out_of_memory(error);
	}
	file->next = files->loaded;
	file->format = format;
	file->setting = setting;
	file->part = files->parse(format, &file->store, setting, text, error);
	files->loaded = file;
	if (!file->part)
		return -EINVAL;
	*part = file->part;
	return 0;
}

static int read_bytes(const char *path, char *bytes, size_t *size, struct srcdrv_error *error)
{
	FILE *file = fopen(path, "re");
	int ret = 0;

	*size = file ? fread(bytes, 1, MAX_FILE_BYTES + 1, file) : 0;
	if (!file || ferror(file))
		ret = srcdrv_fail(error, -EIO, "%m");
	else if (*size > MAX_FILE_BYTES)
		ret = srcdrv_fail(error, -EINVAL, "the file is larger than the limit of %u bytes",
				  SRCDRV_MAX_DESCRIPTION);
	if (file)
		fclose(file);
	return ret;
}

/* The full path is kept, so that a printed config finds the file from anywhere. */
static char *setting_for(const char *path)
{
	char *full = realpath(path, NULL), *setting = escape_path(full ?: path);

	free(full);
	return setting;
}

static int read_part(struct part_files *files, const struct srcdrv_format *format, const char *path,
		     const void **part, struct srcdrv_error *error)
{
	char *setting = setting_for(path), *bytes;
	const struct part_file *file;
	size_t size = 0;
	int ret;

	/* A pipe can be read only once. */
	for (file = files->loaded; setting && file; file = file->next) {
		if (file->part && file->format == format && !strcmp(file->setting, setting)) {
			free(setting);
			*part = file->part;
			return 0;
		}
	}
	bytes = malloc(MAX_FILE_BYTES + 1);
	ret = bytes ? read_bytes(path, bytes, &size, error) : out_of_memory(error);
	if (ret)
		free(setting);
	else
		ret = add_part(files, format, setting, (struct srcdrv_span){ bytes, size }, part,
			       error);
	free(bytes);
	return ret;
}

static int load(struct srcdrv_loader *loader, const struct srcdrv_format *format,
		struct srcdrv_span name, const void **part, struct srcdrv_error *error)
{
	struct part_files *files = (struct part_files *)loader;
	char *path = find_file(files, format, name), *c;
	size_t len = path ? strlen(path) : 0;
	int ret;

	if (!srcdrv_part_is_path(format, name) && (!path || access(path, F_OK)))
		ret = -ENOENT;
	else
		ret = path ? read_part(files, format, path, part, error) : out_of_memory(error);
	if (ret && ret != -ENOENT && path) {
		for (c = path; *c; c++)
			*c = iscntrl((u8)*c) ? '?' : *c;
		srcdrv_error_prefix(error, "%s: %s%s: ", format->setting, len > MAX_TITLE ? "..." : "",
				    path + len - min_t(size_t, len, MAX_TITLE));
	}
	free(path);
	return ret;
}

/**
 * part_files_init() - set a loader up
 * @files: needs part_files_free() once no config points to what it has loaded
 */
void part_files_init(struct part_files *files)
{
	*files = (struct part_files){ .loader.load = load, .parse = srcdrv_part_parse };
}

/**
 * part_files_path() - where a file lies that a setting names
 * @files: says which config file is being read
 * @name: the setting's value; not empty
 *
 * Return: the path, to be freed; or NULL for lack of memory.
 */
char *part_files_path(const struct part_files *files, struct srcdrv_span name)
{
	int folder = name.at[0] == '/' ? 0 : folder_length(files->config_path);

	return new_string("%.*s%.*s", folder, files->config_path ?: "", (int)name.len, name.at);
}

/**
 * part_files_add_text() - read a description that is in no file
 * @files: keeps the part
 * @format: its kind
 * @text: the description
 * @part: receives the part, which settings call by its name and the format's suffix
 * @error: receives the reason for a failure
 *
 * Return: 0, -EINVAL or -ENOMEM.
 */
int part_files_add_text(struct part_files *files, const struct srcdrv_format *format,
			const char *text, const void **part, struct srcdrv_error *error)
{
	size_t room = SRCDRV_MAX_NAME + strlen(format->suffix) + 1;
	int ret = add_part(files, format, calloc(1, room), srcdrv_span_of(text), part, error);

	if (ret)
		srcdrv_error_prefix(error, "%s: ", format->setting);
	else
		snprintf(files->loaded->setting, room, "%s%s", srcdrv_part_name(format, *part),
			 format->suffix);
	return ret;
}

/**
 * part_files_free() - release every part that was loaded
 * @files: from part_files_init(), or all zeros
 */
void part_files_free(struct part_files *files)
{
	while (files->loaded) {
		struct part_file *file = files->loaded;

		files->loaded = file->next;
		free(file->setting);
		free(file);
	}
}
