/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The mapper joined to the chip model: a line of pixels in, column voltages out. */
#ifndef SRCDRV_PIPELINE_H
#define SRCDRV_PIPELINE_H

#include <srcdrv/mapper.h>
#include <srcdrv/model.h>

/**
 * struct srcdrv_pipeline - a timing controller, its bus and its cascade
 * @plan: the plan
 * @model: the cascade, which shows the line last driven
 * @codes: that line's codes, as from srcdrv_line_codes()
 * @pins: that line's bus words: @plan.clocks for each bank in turn
 */
struct srcdrv_pipeline {
	struct srcdrv_plan plan;
	struct srcdrv_model model;
	u8 codes[3 * SRCDRV_MAX_SIZE];
	struct srcdrv_pins pins[];
};

size_t srcdrv_pipeline_size(const struct srcdrv_config *config);
void srcdrv_pipeline_init(struct srcdrv_pipeline *pipeline, const struct srcdrv_config *config);
void srcdrv_pipeline_drive(struct srcdrv_pipeline *pipeline, const u32 *pixels, u32 line,
			   u32 frame);
void srcdrv_pipeline_voltages(struct srcdrv_pipeline *pipeline, const u32 *pixels, u32 line,
			      u32 frame, u32 *uv);

static inline const struct srcdrv_pins *
srcdrv_pipeline_pins(const struct srcdrv_pipeline *pipeline, u32 bank)
{
	return pipeline->pins + bank * pipeline->plan.clocks;
}

#endif /* SRCDRV_PIPELINE_H */
