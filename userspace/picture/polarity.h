/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The polarity of an output, by its index as from srcdrv_config_output_index(). */
#ifndef SRCDRV_PICTURE_POLARITY_H
#define SRCDRV_PICTURE_POLARITY_H

#include <srcdrv/mapper.h>

/* Each chip numbers its outputs from 1, so an even place on a chip is an odd output. */
static inline bool output_is_positive(const struct srcdrv_config *config, u32 index, u32 line,
				      u32 frame)
{
	bool odd = index % config->outputs % 2 == 0;

	return odd == srcdrv_odd_outputs_positive(config, line, frame);
}

#endif /* SRCDRV_PICTURE_POLARITY_H */
