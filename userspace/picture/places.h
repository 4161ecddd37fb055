/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A column's place is the number of its output among all the cascade's outputs in use, from 0. */
#ifndef SRCDRV_PICTURE_PLACES_H
#define SRCDRV_PICTURE_PLACES_H

#include <srcdrv/mapper.h>

static inline u32 column_place(const struct srcdrv_config *config, u32 column)
{
	u32 last = srcdrv_config_columns(config) - 1;

	return config->offset + (config->mirror ? last - column : column);
}

/* Every chip uses an even number of outputs, numbered from 1, so an even place is an odd output. */
static inline bool place_is_positive(const struct srcdrv_config *config, u32 place, u32 line,
				     u32 frame)
{
	return (place % 2 == 0) == srcdrv_odd_outputs_positive(config, line, frame);
}

#endif /* SRCDRV_PICTURE_PLACES_H */
