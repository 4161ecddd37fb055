// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The order of the stages of learning. */

#include <stdlib.h>

#include "learn/lesson.h"
#include "modes/nearest.h"

static int refuse_without_voltages(const struct srcdrv_config *given, struct srcdrv_error *error)
{
	bool vcc = srcdrv_config_has(given, SRCDRV_KEY_VCC);
	bool avdd = srcdrv_config_has(given, SRCDRV_KEY_AVDD);

	if (vcc && avdd)
		return 0;
	return srcdrv_fail(error, -EINVAL,
			   "a capture shows no voltages, and a wrong one destroys the chips. On the running board, measure %s%s%s against ground at the flex",
			   vcc ? "" : "the logic supply (VCC or DVDD) for --vcc",
			   vcc || avdd ? "" : ", and ",
			   avdd ? "" : "the source drivers' analogue supply (AVDD or VDDA) for --avdd");
}

/*
 * Until the real sizes are known, the settings only have to resolve: with two chips, so that
 * there can be two banks, or with the counts that the user has given.
 */
static void set_provisional_sizes(struct lesson *lesson)
{
	const struct srcdrv_config *given = lesson->request->given;
	bool has_outputs = srcdrv_config_has(given, SRCDRV_KEY_OUTPUTS);
	u32 outputs = has_outputs ? given->outputs : 384;
	u32 chips = srcdrv_config_has(given, SRCDRV_KEY_CHIPS) ? given->chips : 2;
	u32 columns = max(chips * outputs, given->offset) - given->offset;

	figure_set(lesson, LEARNED_CHIP, "outputs", GUESSED, "%u", outputs);
	figure_set(lesson, LEARNED_CONFIG, "mode", GUESSED, "%ux64", max(columns, 3U) / 3);
	figure_set(lesson, LEARNED_GATE, "outputs", GUESSED, "%u",
		   srcdrv_config_has(given, SRCDRV_KEY_GATE_OUTPUTS) ? given->gate_outputs : 256);
}

static int survey_all(struct lesson *lesson, struct srcdrv_error *error)
{
	struct survey *survey;
	int ret;

	/* The survey must see the pins' real levels. */
	figure_set(lesson, LEARNED_CHIP, "clock-edge", GUESSED, "rising");
	figure_set(lesson, LEARNED_CHIP, "start-active", GUESSED, "high");
	figure_set(lesson, LEARNED_CHIP, "latch-active", GUESSED, "high");
	ret = lesson_resolve(lesson, error);
	for (survey = lesson->surveys; survey < lesson->surveys_end; survey++)
		ret = ret ?: survey_read(survey, &lesson->config, error);
	return ret ?: bus_learn(lesson, error);
}

/*
 * The gate drivers' far start pin pulses too, but after the frame's lines. So the two pins
 * are swapped if only the "carry" pulses, or if it follows the "start" by just a few lines.
 */
static bool gate_start_is_the_carry(const struct survey *survey)
{
	u32 lines_between = 0, lines_after = 0, i;
	double start_fs = 0, carry_fs = 0;

	if (!survey_edges(survey, LEVEL_GATE_CARRY))
		return false;
	for (i = 0; i < survey->change_count; i++) {
		const struct change *change = &survey->changes[i];

		if (change->edges & WIRE(GATE_START) && !start_fs)
			start_fs = change->fs;
		if (change->edges & LEVEL_GATE_CARRY && start_fs && !carry_fs)
			carry_fs = change->fs;
	}
	if (!start_fs)
		return true;
	if (!carry_fs)
		return false;
	for (i = 0; i < survey->line_count; i++) {
		if (survey->lines[i].sent_fs > carry_fs)
			lines_after++;
		else if (survey->lines[i].sent_fs > start_fs)
			lines_between++;
	}
	return lines_between < 8 && 4 * lines_between < lines_after;
}

static int learn_pins(struct lesson *lesson, struct srcdrv_error *error)
{
	int ret = survey_all(lesson, error);
	const struct survey *survey;
	bool gate_swapped = false;

	for (survey = lesson->surveys; !ret && survey < lesson->surveys_end; survey++)
		gate_swapped |= gate_start_is_the_carry(survey);
	if (gate_swapped)
		figure_swap(lesson, LEARNED_GATE, "pin-start-forward", "pin-start-reverse");
	if (!ret && (bus_swap_misnamed_pins(lesson) || gate_swapped))
		ret = survey_all(lesson, error);
	ret = ret ?: probes_refuse_spoilt(lesson, error);
	if (!ret)
		gate_learn_senses(lesson);
	return ret;
}

static void set_gate_figures(struct lesson *lesson)
{
	const struct srcdrv_config *given = lesson->request->given;
	const struct figure *offset = figure_find(lesson, LEARNED_CONFIG, "gate-offset");
	u32 outputs = lesson->mode.v.active + (offset ? strtoul(offset->value, NULL, 10) : 0);

	if (srcdrv_config_has(given, SRCDRV_KEY_GATE_OUTPUTS))
		figure_set(lesson, LEARNED_GATE, "outputs", GIVEN, "%u", given->gate_outputs);
	else
		figure_note(figure_set(lesson, LEARNED_GATE, "outputs", GUESSED, "%u",
				       min_t(u32, outputs, SRCDRV_GATE_MAX_OUTPUTS)),
			    "all rows on one chip; the pins are the same with several");
	if (lesson->has_gate)
		figure_note(figure_set(lesson, LEARNED_CONFIG, "row-delay", MEASURED, "0ns"),
			    "the gate file's row-shut includes it");
	else if (given->gate)
		figure_set(lesson, LEARNED_CONFIG, "gate", BORROWED, "%s.gate",
			   lesson->request->name);
	else if (!srcdrv_config_has(given, SRCDRV_KEY_GATE))
		figure_note(figure_set(lesson, LEARNED_CONFIG, "gate", GUESSED, "%s", ""),
			    "none, so no row will light; capture the gate clock, start and off pins too, name them with --map, or give --gate nv1047");
}

static void advise_on_mode(struct lesson *lesson)
{
	struct srcdrv_error reason;
	struct srcdrv_plan plan;

	srcdrv_plan_init(&plan, &lesson->config);
	if (!srcdrv_plan_check(&plan, &reason))
		return;
	srcdrv_error_set(&lesson->advice, "The plan cannot keep all the board's times in this mode");
	append_nearest_mode(&lesson->config, &lesson->advice);
	srcdrv_error_append(&lesson->advice, ".");
}

/**
 * learn() - learn a panel from captures of its board
 * @result: receives what was learned, which needs lesson_free() even after a failure
 * @request: the captures, and what the user has given; must outlive @result
 * @error: receives the reason for a failure
 *
 * Return: 0; -ERANGE if the board or a capture is at fault; or another negative error number.
 */
int learn(struct lesson **result, const struct learn_request *request, struct srcdrv_error *error)
{
	struct lesson *lesson = calloc(1, sizeof(*lesson));
	int ret;
	u32 i;

	*result = lesson;
	if (!lesson)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	lesson->request = request;
	lesson->surveys_end = lesson->surveys + request->count;
	part_files_init(&lesson->files);
	for (i = 0; i < request->count; i++)
		lesson->surveys[i].source = &request->sources[i];
	figure_set(lesson, LEARNED_CHIP, "name", GIVEN, "%s", request->name);
	figure_set(lesson, LEARNED_GATE, "name", GIVEN, "%s", request->name);
	basis_settings(lesson);
	if (srcdrv_config_has(request->given, SRCDRV_KEY_GATE) && !request->given->gate)
		figure_set(lesson, LEARNED_CONFIG, "gate", GIVEN, "%s", "");
	ret = names_learn(lesson, error) ?: refuse_without_voltages(request->given, error);
	if (ret)
		return ret;
	basis_parts(lesson);
	set_provisional_sizes(lesson);
	times_relax(lesson);
	ret = learn_pins(lesson, error) ?: frames_learn(lesson, error);
	ret = ret ?: width_learn(lesson, error);
	if (ret)
		return ret;
	set_gate_figures(lesson);
	ret = lesson_resolve(lesson, error);
	if (!ret && lesson->has_gate)
		gate_learn_order(lesson);
	ret = ret ?: times_learn(lesson, error);
	if (!ret)
		advise_on_mode(lesson);
	return ret;
}

/* Releases a lesson from learn(), which may be NULL. */
void lesson_free(struct lesson *lesson)
{
	struct survey *survey;

	if (!lesson)
		return;
	for (survey = lesson->surveys; survey < lesson->surveys_end; survey++) {
		free(survey->changes);
		free(survey->lines);
	}
	part_files_free(&lesson->files);
	free(lesson);
}
