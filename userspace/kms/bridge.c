// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The bridge behind a display, through its files in debugfs. */

#include <fcntl.h>
#include <glob.h>
#include <unistd.h>

#include "kms/bridge.h"

/**
 * bridge_find() - find a display's bridge
 * @bridge: receives it
 * @screen: the display
 * @error: receives the reason for a failure
 *
 * Return: 0, or -ENODEV unless exactly one bridge can be the display's.
 */
int bridge_find(struct bridge *bridge, const struct screen *screen, struct srcdrv_error *error)
{
	unsigned int found = 0;
	glob_t folders = {};
	size_t i;

	bridge->is_virtual = screen_is_virtual(screen);
	glob(BRIDGES "/*", 0, NULL, &folders);
	for (i = 0; i < folders.gl_pathc; i++) {
		const char *folder = folders.gl_pathv[i];

		if (bridge->is_virtual != !strcmp(folder, VIRTUAL_BRIDGE))
			continue;
		found++;
		snprintf(bridge->config, sizeof(bridge->config), "%s/config", folder);
		snprintf(bridge->status, sizeof(bridge->status), "%s/status", folder);
	}
	globfree(&folders);
	if (found == 1)
		return 0;
	return srcdrv_fail(error, -ENODEV, BRIDGES " has %s", found ?
			   "several bridges, and does not say which is this display's" :
			   "no bridge for this display; mount debugfs, and be root");
}

/**
 * bridge_read() - read one line of a bridge's key=value file
 * @path: the file
 * @key: the line's key
 * @value: receives the rest of it
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EIO.
 */
int bridge_read(const char *path, const char *key, struct srcdrv_error *value,
		struct srcdrv_error *error)
{
	FILE *file = fopen(path, "re");
	size_t length = strlen(key);
	bool found = false;
	char line[512];

	if (!file)
		return srcdrv_fail(error, -EIO, "%.200s: %s", path, strerror(errno));
	while (!found && fgets(line, sizeof(line), file))
		found = !strncmp(line, key, length) && line[length] == '=';
	fclose(file);
	if (!found)
		return srcdrv_fail(error, -EIO, "%.200s has no '%s'; the module may be older than this command",
				   path, key);
	line[strcspn(line, "\n")] = '\0';
	srcdrv_error_set(value, "%s", line + length + 1);
	return 0;
}

/**
 * bridge_set_vcom() - retune VCOM
 * @bridge: the bridge
 * @uv: the voltage, which it rounds to what its DAC can make
 * @error: receives the reason for a failure, in the bridge's own words if it has any
 *
 * Return: 0, -EINVAL if the voltage was refused, or -EIO.
 */
int bridge_set_vcom(const struct bridge *bridge, u32 uv, struct srcdrv_error *error)
{
	int fd = open(bridge->config, O_WRONLY | O_CLOEXEC), cause;

	if (fd < 0)
		return srcdrv_fail(error, -EIO, "%.200s: %s", bridge->config, strerror(errno));
	cause = dprintf(fd, "vcom=%uuV\n", uv) < 0 ? errno : 0;
	close(fd);
	if (!cause)
		return 0;
	if (bridge_read(bridge->status, "refusal", error, error))
		return -EIO;
	return cause == EINVAL ? -EINVAL : -EIO;
}
