/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The polarity of an output, by its index as from srcdrv_config_output_index(). */
#ifndef SRCDRV_PICTURE_POLARITY_H
#define SRCDRV_PICTURE_POLARITY_H

#include <srcdrv/mapper.h>

/* Every chip uses an even number of outputs, numbered from 1, so an even index is an odd output. */
static inline bool output_is_positive(const struct srcdrv_config *config, u32 index, u32 line,
				      u32 frame)
{
	return (index % 2 == 0) == srcdrv_odd_outputs_positive(config, line, frame);
}

#endif /* SRCDRV_PICTURE_POLARITY_H */
