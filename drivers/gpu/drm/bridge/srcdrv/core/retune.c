// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Changing the settings of a running panel: only those that need no rewiring. */

#include <srcdrv/config.h>

static int refuse_change(enum srcdrv_key fixed, struct srcdrv_error *error)
{
	unsigned int key, live = 0, listed = 0;

	for (key = 0; key < SRCDRV_KEY_COUNT; key++)
		live += srcdrv_key_is_live(key);

	srcdrv_error_set(error, "%s: cannot change on a wired panel; only", srcdrv_key_name(fixed));
	for (key = 0; key < SRCDRV_KEY_COUNT; key++) {
		if (!srcdrv_key_is_live(key))
			continue;
		if (listed++)
			srcdrv_error_append(error, "%s", listed == live ? " and" : ",");
		srcdrv_error_append(error, " %s", srcdrv_key_name(key));
	}
	srcdrv_error_append(error, " can");
	return -EINVAL;
}

/**
 * srcdrv_config_retune() - apply a config text to a panel that is already wired
 * @config: resolved settings; untouched on failure
 * @text: as for srcdrv_config_parse()
 * @error: receives the reason for a failure
 *
 * The text may repeat the wiring as it is, so a saved config can be written back.
 *
 * Return: 0, -EINVAL or -ERANGE.
 */
int srcdrv_config_retune(struct srcdrv_config *config, struct srcdrv_span text,
			 struct srcdrv_error *error)
{
	struct srcdrv_config tuned = *config;
	unsigned int key;
	int ret;

	ret = srcdrv_config_parse(&tuned, text, error);
	if (ret)
		return ret;
	for (key = 0; key < SRCDRV_KEY_COUNT; key++)
		if (!srcdrv_key_is_live(key) && !srcdrv_config_same(config, &tuned, key))
			return refuse_change(key, error);
	ret = srcdrv_config_resolve(&tuned, error);
	if (!ret)
		*config = tuned;
	return ret;
}
