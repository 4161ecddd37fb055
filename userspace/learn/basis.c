// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The figures that no capture shows: what the user has given, and what must stand in. */

#include <stdlib.h>

#include <srcdrv/chip_file.h>
#include <srcdrv/rails.h>

#include "io/output.h"
#include "learn/lesson.h"

/* Gate files take voltages up to this. */
#define ANY_VOLTS	"100"

static void copy_given_setting(struct lesson *lesson, enum srcdrv_key key)
{
	struct figure *figure =
		figure_set(lesson, LEARNED_CONFIG, srcdrv_key_name(key), GIVEN, "%s", "");
	FILE *file = fmemopen(figure->value, sizeof(figure->value) - 1, "w");
	struct srcdrv_out out = out_to_file(file);

	if (!file)
		abort();
	srcdrv_config_print_value(lesson->request->given, key, &out);
	fclose(file);
}

static void guess_key(struct lesson *lesson, const char *key, const char *value, const char *note)
{
	figure_note(figure_set(lesson, LEARNED_CONFIG, key, GUESSED, "%s", value), "%s", note);
}

/* Sets the config's figures that are given, and those that only the glass itself can settle. */
void basis_settings(struct lesson *lesson)
{
	const struct srcdrv_config *given = lesson->request->given;
	u32 key;

	figure_set(lesson, LEARNED_CONFIG, "chip", MEASURED, "%s.chip", lesson->request->name);
	figure_set(lesson, LEARNED_CONFIG, "gate", MEASURED, "%s.gate", lesson->request->name);
	figure_set(lesson, LEARNED_CONFIG, "mode", GUESSED, "1024x768");
	for (key = 0; key < SRCDRV_KEY_COUNT; key++)
		if (srcdrv_config_has(given, key) && key != SRCDRV_KEY_CHIP &&
		    key != SRCDRV_KEY_GATE && key != SRCDRV_KEY_MODE)
			copy_given_setting(lesson, key);
	guess_key(lesson, "vcom", "", "half of avdd; measure it on the board, and set it here");
	guess_key(lesson, "steady-vcom", "",
		  "look at VCOM with an oscilloscope; if it is a square wave, stop: srcdrv cannot drive this glass");
	guess_key(lesson, "gamma", "",
		  "evenly around half of avdd; measure the references, and learn again with --gamma and --force");
	guess_key(lesson, "order", "rgb", "let the old board show pure red, and see which lane has it");
	guess_key(lesson, "glass", "normally-white", "unless the old board's data pins are low for white");
	guess_key(lesson, "mirror", "",
		  "no, unless the old board sends the right edge first");
	/* Unless a chip names them, the start pin in use counts as the one for shifting right. */
	if (given->mirror && !given->chip)
		guess_key(lesson, "shift", "right",
			  "as on the old board; left, with the direction strap reversed, needs no line buffer");
}

/* Return: the built-in chip from which the chip file borrows what no capture shows. */
static const struct srcdrv_chip *choose_like(const struct lesson *lesson, u32 bits, bool rsds)
{
	const struct srcdrv_chip *given = lesson->request->given->chip;
	const char *name = bits == 8 ? "ks0644" : rsds ? "lh168m" : "s6c0668";

	if (given)
		name = given->origin.file ? given->origin.like ?: name : given->name;
	return srcdrv_part_find(&srcdrv_chip_format, srcdrv_span_of(name));
}

/* The number of references is that of --gamma. Where they lie on the ladder cannot be seen. */
static void guess_ladder(struct lesson *lesson, const struct srcdrv_chip *like, u32 bits)
{
	const struct srcdrv_config *given = lesson->request->given;
	bool has_gamma = srcdrv_config_has(given, SRCDRV_KEY_GAMMA);
	u32 taps = has_gamma ? max(given->references / 2, 2U) : like->taps, tap;
	u32 last = BIT(bits) - 1;
	struct srcdrv_error codes = { "0" };

	if (has_gamma) {
		figure_note(figure_set(lesson, LEARNED_CHIP, "rail-margin", GIVEN, "0"),
			    "the board's references are taken as they are");
		figure_set(lesson, LEARNED_CHIP, "middle-margin", GIVEN, "0");
	}
	if (taps == like->taps && bits == like->bits)
		return;
	for (tap = 1; tap < taps; tap++)
		srcdrv_error_append(&codes, ",%u", min((last + 1) * tap / (taps - 1), last));
	figure_note(figure_set(lesson, LEARNED_CHIP, "taps", GUESSED, "%s", codes.text),
		    "evenly spaced; measure the greys, and correct them with 'srcdrv fit'");
	figure_set(lesson, LEARNED_CHIP, "ladder", GUESSED, "%ux200", last);
}

static void limit_supply_to(struct lesson *lesson, const char *key, u32 uv)
{
	struct srcdrv_string volts = srcdrv_decimal(uv, 6);

	figure_note(figure_set(lesson, LEARNED_CHIP, key, GIVEN, "%s,%s,%s", volts.text, volts.text,
			       volts.text),
		    "only this voltage is known to be safe");
}

static void limit_rail_to(struct lesson *lesson, const char *key, s32 uv)
{
	figure_note(figure_set(lesson, LEARNED_GATE, key, GIVEN, "%s,%s", SRCDRV_SIGNED_VOLTS(uv),
			       SRCDRV_SIGNED_VOLTS(uv)), "only this voltage is known to be safe");
}

/* A gate file must have ranges for the rails. Where none is known, it gets the widest. */
static void guess_rail(struct lesson *lesson, const char *key, const char *range)
{
	figure_note(figure_set(lesson, LEARNED_GATE, key, GUESSED, "%s", range),
		    "not known; measure it on the board, and learn again with --%s and --force",
		    key);
}

static void basis_gate(struct lesson *lesson)
{
	const struct srcdrv_config *given = lesson->request->given;
	const char *like = given->gate && !given->gate->origin.file ? given->gate->name : NULL;

	figure_note(figure_set(lesson, LEARNED_GATE, "like", BORROWED, "%s",
			       like ?: srcdrv_gate_nv1047.name), "whatever is not in this file");
	figure_set(lesson, LEARNED_GATE, "vcc", GIVEN, "%s,%s", SRCDRV_VOLTS(given->vcc_uv),
		   SRCDRV_VOLTS(given->vcc_uv));
	if (like)
		return;
	if (srcdrv_config_has(given, SRCDRV_KEY_VGH) && given->vgh_uv > 0)
		limit_rail_to(lesson, "vgh", given->vgh_uv);
	else
		guess_rail(lesson, "vgh", "0," ANY_VOLTS);
	if (srcdrv_config_has(given, SRCDRV_KEY_VGL) && given->vgl_uv <= 0)
		limit_rail_to(lesson, "vgl", given->vgl_uv);
	else
		guess_rail(lesson, "vgl", "-" ANY_VOLTS ",0");
	figure_set(lesson, LEARNED_GATE, "vgh-to-vgl", GUESSED, "0," ANY_VOLTS);
	figure_note(figure_set(lesson, LEARNED_GATE, "pin-scan", GUESSED, "none"),
		    "tie the gate drivers' straps as the board does");
	figure_set(lesson, LEARNED_GATE, "pin-all-on", GUESSED, "none");
}

/* Sets the parts' figures that follow from the bus's form and from the given voltages. */
void basis_parts(struct lesson *lesson)
{
	const struct srcdrv_config *given = lesson->request->given;
	u32 bits = strtoul(figure_find(lesson, LEARNED_CHIP, "bits")->value, NULL, 10);
	bool rsds = !strcmp(figure_find(lesson, LEARNED_CHIP, "bus")->value, "rsds");
	const struct srcdrv_chip *like = choose_like(lesson, bits, rsds);

	figure_note(figure_set(lesson, LEARNED_CHIP, "like", BORROWED, "%s", like->name),
		    "whatever is not in this file, such as the ladder and the currents");
	limit_supply_to(lesson, "vcc", given->vcc_uv);
	limit_supply_to(lesson, "avdd", given->avdd_uv);
	guess_ladder(lesson, like, bits);
	if (!given->chip || given->chip->origin.file)
		figure_note(figure_set(lesson, LEARNED_CHIP, "straps", GUESSED, "none"),
			    "tie the source drivers' straps as the board does");
	basis_gate(lesson);
}
