/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_DACS_H
#define SRCDRV_DACS_H

#include <linux/types.h>

#include <srcdrv/tuner.h>

struct device;
struct iio_channel;

/**
 * struct srcdrv_dacs - the IIO outputs that make the references and VCOM
 * @tuner: their ranges, and what each drives
 * @channels: in the same order
 * @codes: what each was last given
 * @unsure: the outputs whose last write failed; each may be above its entry in @codes
 */
struct srcdrv_dacs {
	struct srcdrv_tuner tuner;
	struct iio_channel *channels;
	u32 codes[SRCDRV_MAX_CHANNELS];
	DECLARE_BITMAP(unsure, SRCDRV_MAX_CHANNELS);
};

int srcdrv_dacs_get(struct srcdrv_dacs *dacs, struct device *dev, struct srcdrv_error *error);
/* This needs the bridge's lock. */
int srcdrv_dacs_set(struct srcdrv_dacs *dacs, const struct srcdrv_config *config,
		    enum srcdrv_tuner_level level);

#endif /* SRCDRV_DACS_H */
