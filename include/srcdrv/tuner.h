/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* References and VCOM that come from DACs: the codes for them, and a safe order of writes. */
#ifndef SRCDRV_TUNER_H
#define SRCDRV_TUNER_H

#include <srcdrv/config.h>

#define SRCDRV_MAX_CHANNELS	(SRCDRV_MAX_REFERENCES + 1)

/**
 * struct srcdrv_channel - one output of a DAC, seen after its amplifier
 * @bottom_uv: the voltage of code 0
 * @top_uv: the voltage of the last code, at least a microvolt a code higher
 * @top_code: the last code
 */
struct srcdrv_channel {
	s32 bottom_uv;
	s32 top_uv;
	u32 top_code;
};

/**
 * struct srcdrv_tuner - a board's DAC outputs
 * @count: the number of outputs; 0 on a board without any
 * @references: how many outputs drive references, highest first; one more drives VCOM
 * @channel: each output's range
 */
struct srcdrv_tuner {
	u32 count;
	u32 references;
	struct srcdrv_channel channel[SRCDRV_MAX_CHANNELS];
};

enum srcdrv_tuner_level {
	SRCDRV_TUNER_OFF,	/* every output is at ground */
	SRCDRV_TUNER_DRAIN,	/* every code gives the least swing that the chip allows */
	SRCDRV_TUNER_PICTURE,	/* the outputs are as the settings say */
};

static inline bool srcdrv_tuner_has_vcom(const struct srcdrv_tuner *tuner)
{
	return tuner->count > tuner->references;
}

s32 srcdrv_channel_uv(const struct srcdrv_channel *channel, u32 code);
int srcdrv_tuner_assign(struct srcdrv_tuner *tuner, const struct srcdrv_config *config,
			struct srcdrv_error *error);
int srcdrv_tuner_round(const struct srcdrv_tuner *tuner, const struct srcdrv_config *wired,
		       struct srcdrv_config *config, struct srcdrv_error *error);
void srcdrv_tuner_codes(const struct srcdrv_tuner *tuner, const struct srcdrv_config *config,
			enum srcdrv_tuner_level level, u32 *codes);
int srcdrv_tuner_next(const u32 *codes, const u32 *wanted, u32 count);

#endif /* SRCDRV_TUNER_H */
