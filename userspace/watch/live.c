// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The settings and the voltages of a running bridge, from its folder in debugfs. Nothing is
 * written there: the frame of the other polarity is worked out from the one that was read.
 */

#include <endian.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

#include <srcdrv/dac.h>

#include "io/configfile.h"
#include "kms/bridge.h"
#include "watch/live.h"

#define MAX_CONFIG_BYTES	8192
#define SLOT_BITS		12

/**
 * struct live - a bridge
 * @folder: the bridge's folder in debugfs
 * @text: the config file as last read
 * @config: the settings of @text, resolved
 * @files: the chip and gate files that @config names
 * @opposites: a hash table from each code's voltage to that in the other polarity
 * @columns: the number of columns in a line
 * @bytes: the size of a frame
 * @uv: the frame last fetched
 */
struct live {
	char folder[PATH_MAX / 2];
	char text[MAX_CONFIG_BYTES];
	struct srcdrv_config config;
	struct part_files files;
	struct opposite {
		bool used;
		u32 uv;
		u32 other_uv;
	} opposites[1 << SLOT_BITS];
	size_t columns;
	size_t bytes;
	u32 *uv;
};

struct path {
	char text[PATH_MAX];
};

static struct path path_of(const struct live *live, const char *name)
{
	struct path path;

	snprintf(path.text, sizeof(path.text), "%s/%s", live->folder, name);
	return path;
}

/* Finds the one bridge. The virtual device's does not count if there is another. */
static int find_only_bridge(struct live *live, struct srcdrv_error *error)
{
	glob_t found = {};
	size_t count = 0, i;

	glob(BRIDGES "/*", 0, NULL, &found);
	srcdrv_error_set(error, "there are several bridges; name one of");
	for (i = 0; i < found.gl_pathc; i++) {
		srcdrv_error_append(error, "%s %s", i ? "," : "", basename(found.gl_pathv[i]));
		if (found.gl_pathc > 1 && !strcmp(found.gl_pathv[i], VIRTUAL_BRIDGE))
			continue;
		snprintf(live->folder, sizeof(live->folder), "%s", found.gl_pathv[i]);
		count++;
	}
	globfree(&found);
	if (!count)
		srcdrv_error_set(error, BRIDGES " has no bridge; load the module, mount debugfs, and be root");
	return count == 1 ? 0 : -ENODEV;
}

/**
 * live_open() - find a bridge
 * @live: receives it; needs live_close() even after a failure
 * @device: its name in debugfs, the path of its folder, or NULL for the only one
 * @error: receives the reason for a failure
 *
 * Return: 0, -ENODEV or -ENOMEM.
 */
int live_open(struct live **live, const char *device, struct srcdrv_error *error)
{
	*live = calloc(1, sizeof(**live));
	if (!*live)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	if (device)
		snprintf((*live)->folder, sizeof((*live)->folder), "%s%s",
			 strchr(device, '/') ? "" : BRIDGES "/", device);
	else if (find_only_bridge(*live, error))
		return -ENODEV;
	if (access(path_of(*live, "voltages").text, R_OK))
		return srcdrv_fail(error, -ENODEV, "%.200s: %s", path_of(*live, "voltages").text,
				   strerror(errno));
	return 0;
}

/* Return: the bytes read, or a negative error number. It closes @fd, which may be -1. */
static ssize_t read_and_close(int fd, void *buffer, size_t size)
{
	ssize_t got = fd < 0 ? -1 : 1;
	size_t done = 0;

	while (got > 0 && done < size) {
		got = read(fd, buffer + done, size - done);
		done += max(got, 0);
	}
	got = got < 0 ? -errno : (ssize_t)done;
	if (fd >= 0)
		close(fd);
	return got;
}

static struct opposite *find_opposite(struct live *live, u32 uv)
{
	u32 slot = uv * 0x9e3779b1U >> (32 - SLOT_BITS);

	while (live->opposites[slot].used && live->opposites[slot].uv != uv)
		slot = (slot + 1) % ARRAY_SIZE(live->opposites);
	return &live->opposites[slot];
}

/* Fills in &live.opposites. */
static void pair_voltages(struct live *live)
{
	struct srcdrv_dac dac;
	u32 code, positive;

	srcdrv_dac_init(&dac, &live->config);
	memset(live->opposites, 0, sizeof(live->opposites));
	for (code = 0; code < BIT(live->config.chip->bits); code++)
		for (positive = 0; positive < 2; positive++)
			*find_opposite(live, dac.uv[positive][code]) = (struct opposite){
				true, dac.uv[positive][code], dac.uv[!positive][code]
			};
}

static int take_settings(struct live *live, char *text, struct srcdrv_error *error)
{
	struct path path = path_of(live, "config");
	struct srcdrv_error cause;

	strcpy(live->text, text);
	part_files_free(&live->files);
	config_files_init(&live->files);
	live->files.config_path = path.text;
	live->config = (struct srcdrv_config){};
	if (config_file_parse(&live->config, text, &live->files.loader, &cause) ||
	    srcdrv_config_resolve(&live->config, &cause))
		return srcdrv_fail(error, -EINVAL, "%.150s: %s", path.text, cause.text);
	live->files.config_path = NULL;
	pair_voltages(live);
	live->columns = srcdrv_config_columns(&live->config);
	live->bytes = sizeof(*live->uv) * live->columns * live->config.mode.v.active;
	free(live->uv);
	live->uv = malloc(live->bytes);
	return live->uv ? LIVE_NEW_SETTINGS : srcdrv_fail(error, -ENOMEM, "out of memory");
}

/* Return: the &enum live_state for a read that gave @got and no frame; or an error number. */
static int state_of(const struct live *live, ssize_t got, struct srcdrv_error *error)
{
	struct srcdrv_error reason;

	if (got == -ENOENT || got == -EIO || got == -ENODEV)
		return LIVE_GONE;
	if (got == -EAGAIN || got == -EINTR)
		return LIVE_BUSY;
	if (got == -ENODATA || got == -EOPNOTSUPP) {
		if (bridge_read(path_of(live, "status").text, "voltages", &reason, error))
			return LIVE_BUSY;
		srcdrv_error_set(error, "%s", reason.text + strcspn(reason.text, " "));
		return strncmp(reason.text, "none:", strlen("none:")) ? LIVE_BUSY : LIVE_DARK;
	}
	if (got < 0)
		return srcdrv_fail(error, -EIO, "%.200s: %s", live->folder, strerror(-got));
	return srcdrv_fail(error, -EIO, "%.200s has %zd bytes, but a frame has %zu",
			   path_of(live, "voltages").text, got, live->bytes);
}

/**
 * live_fetch() - read the picture that is on screen now
 * @live: from live_open()
 * @error: receives the reason for a failure; for LIVE_DARK, a space and the bridge's reason
 *
 * Opening the voltages takes their snapshot. If the config is the same after that as before,
 * then it is the one that made them.
 *
 * Return: an &enum live_state, or a negative error number.
 */
int live_fetch(struct live *live, struct srcdrv_error *error)
{
	int fd = open(path_of(live, "voltages").text, O_RDONLY | O_CLOEXEC);
	char text[MAX_CONFIG_BYTES] = "";
	ssize_t got = fd < 0 ? -errno :
		      read_and_close(open(path_of(live, "config").text, O_RDONLY | O_CLOEXEC), text,
				     sizeof(text) - 1);

	if (got < 0 || !live->uv || strcmp(text, live->text)) {
		if (fd >= 0)
			close(fd);
		return got < 0 ? state_of(live, got, error) : take_settings(live, text, error);
	}
	got = read_and_close(fd, live->uv, live->bytes);
	return got == (ssize_t)live->bytes ? LIVE_PICTURE : state_of(live, got, error);
}

const struct srcdrv_config *live_config(const struct live *live)
{
	return &live->config;
}

const char *live_folder(const struct live *live)
{
	return live->folder;
}

/* For &frame_sequence.read_line. Frame 0 is the one last fetched, and frame 1 its opposite. */
int live_read_line(void *context, u32 frame, u32 line, u32 *uv, struct srcdrv_error *error)
{
	const bool big_endian = le32toh(1) != 1;
	struct live *live = context;
	size_t column;

	(void)error;
	memcpy(uv, live->uv + line * live->columns, sizeof(*uv) * live->columns);
	for (column = 0; big_endian && column < live->columns; column++)
		uv[column] = le32toh(uv[column]);
	for (column = 0; frame && column < live->columns; column++) {
		const struct opposite *opposite = find_opposite(live, uv[column]);

		uv[column] = opposite->used ? opposite->other_uv : uv[column];
	}
	return 0;
}

/* Releases a bridge from live_open(), which may be NULL. */
void live_close(struct live *live)
{
	if (!live)
		return;
	part_files_free(&live->files);
	free(live->uv);
	free(live);
}
