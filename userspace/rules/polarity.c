// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The rule that the polarity alternates from line to line, as the inversion setting says. */

#include "rules/polarity.h"

/* Return: how many lines in a row have one polarity, for any inversion but column. */
static u32 lines_per_group(const struct srcdrv_config *config)
{
	if (config->inversion == SRCDRV_INVERSION_DOT)
		return 1;
	if (config->inversion == SRCDRV_INVERSION_1_2LINE)
		return 2;
	return config->inversion;
}

/* Return: whether the polarity has stayed the same for more lines than the inversion allows. */
static bool run_too_long(struct alternation *state, const struct polarity_line *line,
			 const struct srcdrv_config *config)
{
	u32 group = lines_per_group(config), height = config->mode.v.active;
	u64 before = state->long_run_at;

	if (config->inversion == SRCDRV_INVERSION_COLUMN)
		return !line->has_frame_signal &&
		       state->run > min(2 * height - 1, config->mode.v.total);
	/* A frame's last group and the next one's first can have the same polarity. */
	if (state->run != group + 1 || !srcdrv_config_has(config, SRCDRV_KEY_INVERSION))
		return state->run > 2 * group;
	state->long_run_at = line->number;
	return line->frame_start_seen || (before && line->number - before < height / 2);
}

/**
 * polarity_check() - check one line of one bank
 * @state: that bank's; the caller clears &alternation.run where lines are not consecutive
 * @line: a line whose polarity is known
 * @config: resolved settings
 * @finding: receives a violation, and never a pass: that needs the frames of rules/dc.c
 */
void polarity_check(struct alternation *state, const struct polarity_line *line,
		    const struct srcdrv_config *config, struct finding *finding)
{
	if (state->run && line->level != state->level)
		state->run = 0;
	state->level = line->level;
	state->run++;
	if (run_too_long(state, line, config))
		finding_note(finding, VERDICT_VIOLATION, line->position,
			     "the polarity does not alternate for %llu lines, more than inversion=%s allows",
			     state->run,
			     srcdrv_key_choices(SRCDRV_KEY_INVERSION)[config->inversion]);
}
