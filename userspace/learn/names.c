// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the names in the captures tell: the pins, the bus's form, and glass of another kind. */

#include <stdlib.h>

#include "io/input.h"
#include "learn/lesson.h"
#include "pins/signal-search.h"

#define NAMES(...)	((const char *const []){ __VA_ARGS__, NULL })

/**
 * struct usual_pin - the names that panels give a pin
 * @file: the learned file that names the pin
 * @key: the pin's key in @file
 * @other_key: the key of the pin at the cascade's other end, or NULL
 * @names: the first stands in if none is found; with @other_key, they come in pairs
 */
struct usual_pin {
	enum learned_file file;
	const char *key;
	const char *other_key;
	const char *const *names;
};

static const struct usual_pin usual_pins[] = {
	{ LEARNED_CHIP, "pin-clock", NULL,
	  NAMES("DCLK", "CLK2", "CKP", "CL2", "CPH", "CKH", "HCK", "HCLK", "XCLK", "DCK", "CLKP",
		"CLK") },
	{ LEARNED_CHIP, "pin-start-right", "pin-start-left",
	  NAMES("STHL", "STHR", "DIO1", "DIO2", "EIO1", "EIO2", "DEIO1", "DEIO2", "SPOI", "SPIO",
		"STH1", "STH2", "SPL", "SPR", "STH", "STH_OUT", "HST", "HST_OUT") },
	{ LEARNED_CHIP, "pin-latch", NULL,
	  NAMES("LD", "CLK1", "CL1", "LS", "LOAD", "TP", "TP1", "STB", "LP", "LE") },
	{ LEARNED_CHIP, "pin-polarity", NULL, NAMES("POL", "POLC", "M", "REV") },
	{ LEARNED_GATE, "pin-clock", NULL, NAMES("CPV", "CKV", "VCK", "YCLK", "CLKV", "CLS") },
	{ LEARNED_GATE, "pin-start-forward", "pin-start-reverse",
	  NAMES("STV", "STV_OUT", "STVU", "STVD", "STV1", "STV2", "SPS", "SPS_OUT", "VST",
		"VST_OUT") },
	{ LEARNED_GATE, "pin-off", NULL, NAMES("OE", "OEV", "GOE", "XOE") },
};

static const char *const usual_inverts[] = {
	"INV", "REV", "DATPOL", "DATPOL1,DATPOL2", "RVRS1,RVRS2", "POL1,POL2", "INV1,INV2", "REV1,REV2"
};

static const char *const usual_lanes[][SRCDRV_MAX_LANES] = {
	{ "R", "G", "B" },
	{ "D0", "D1", "D2", "D3", "D4", "D5" },
	{ "DA", "DB", "DC", "DD", "DE", "DF" },
	{ "X", "Y", "Z" },
	{ "RA", "GA", "BA", "RB", "GB", "BB" },
	{ "RO", "GO", "BO", "RE", "GE", "BE" },
};

/**
 * struct bus_form - the data pins under one set of names
 * @names: the lanes' names
 * @wires: how many data wires were found
 * @width: the highest wire of a lane, plus one
 * @lanes: the highest lane, plus one
 * @rsds: the wires are RSDS pairs
 */
struct bus_form {
	const char *const *names;
	u32 wires;
	u32 width;
	u32 lanes;
	bool rsds;
};

/* The declarations of all captures. */
struct declarations {
	struct trace *traces;
	u32 count;
};

/* Return: the width of the signal with this name, or 0 if there is none. */
static __printf(3, 4) u32 find_width(const struct trace *trace, struct selection *found,
				     const char *format, ...)
{
	static const struct wiring nothing;
	struct srcdrv_error ambiguous;
	char name[64];
	va_list args;

	va_start(args, format);
	vsnprintf(name, sizeof(name), format, args);
	va_end(args);
	/* A name that occurs twice is there; the clock's scope will decide which is meant. */
	if (signal_search_pin(trace, name, &nothing, found, &ambiguous))
		*found = (struct selection){ .width = 1 };
	return found->width;
}

static bool has_wire(const struct declarations *all, const char *name)
{
	struct selection found;
	u32 i;

	for (i = 0; i < all->count; i++)
		if (find_width(&all->traces[i], &found, "%.*s", (int)strcspn(name, ","), name) == 1)
			return true;
	return false;
}

static void name_pin(struct lesson *lesson, const struct declarations *all,
		     const struct usual_pin *pin)
{
	enum origin origin;
	u32 i = 0;

	while (pin->names[i] && !has_wire(all, pin->names[i]))
		i++;
	origin = pin->names[i] ? MEASURED : GUESSED;
	i = pin->names[i] ? i : 0;
	figure_set(lesson, pin->file, pin->key, origin, "%s", pin->names[i]);
	if (pin->other_key)
		figure_set(lesson, pin->file, pin->other_key,
			   has_wire(all, pin->names[i ^ 1]) ? MEASURED : GUESSED, "%s",
			   pin->names[i ^ 1]);
}

static void name_invert(struct lesson *lesson, const struct declarations *all, u32 lanes)
{
	const char *polarity = figure_find(lesson, LEARNED_CHIP, "pin-polarity")->value;
	u32 i;

	for (i = 0; i < ARRAY_SIZE(usual_inverts); i++)
		if (has_wire(all, usual_inverts[i]) && strcmp(usual_inverts[i], polarity) &&
		    (lanes == 6 || !strchr(usual_inverts[i], ',')))
			break;
	if (i < ARRAY_SIZE(usual_inverts))
		figure_set(lesson, LEARNED_CHIP, "pin-invert", MEASURED, "%s", usual_inverts[i]);
	else
		figure_set(lesson, LEARNED_CHIP, "pin-invert", GUESSED, "%s", usual_inverts[0]);
}

static void count_lane(const struct trace *trace, struct bus_form *form, u32 lane)
{
	const char *name = form->names[lane];
	u32 before = form->wires, wire;
	struct selection found;
	bool pair = find_width(trace, &found, "%sP", name) > 1;

	if (pair || find_width(trace, &found, "%s", name) > 1) {
		/* A few wires of a lane show its width by their indices. */
		wire = found.width < 5 && found.indexed ? max(found.first_index, 0) : 0;
		form->wires += found.width;
		form->width = max(form->width, wire + found.width);
		form->rsds |= pair || (*name >= 'X' && found.width <= 4);
	}
	for (wire = 0; wire < 8; wire++) {
		pair = find_width(trace, &found, "%s%uP", name, wire) == 1;
		if (!pair && find_width(trace, &found, "%s%u", name, wire) != 1 &&
		    find_width(trace, &found, "%s_%u", name, wire) != 1)
			continue;
		form->wires++;
		form->width = max(form->width, wire + 1);
		form->rsds |= pair;
	}
	if (form->wires > before)
		form->lanes = lane + 1;
}

/*
 * A bus that is one vector, or a list of single wires, shows only the number of its wires.
 * @places counts the gaps in the list too, and @named does not. Return: the smallest form with
 * room for @places; one of the narrow forms only if it has exactly @named wires.
 */
static struct bus_form form_of_wires(u32 named, u32 places)
{
	static const struct bus_form forms[] = {
		{ NULL, 9, 3, 3, true }, { NULL, 12, 4, 3, true }, { NULL, 15, 5, 3, false },
		{ NULL, 18, 6, 3, false }, { NULL, 24, 8, 3, false }, { NULL, 36, 6, 6, false },
		{ NULL, 48, 8, 6, false },
	};
	const struct bus_form *form = forms;
	struct bus_form result;

	while (form->wires < 48 &&
	       (form->wires < places || (form->width < 6 && form->wires != named)))
		form++;
	result = *form;
	result.names = usual_lanes[form->lanes == 6];
	result.wires = named;
	return result;
}

/* Return: the form that the list of --map data= shows. */
static struct bus_form form_of_map(const struct trace *trace, const char *list)
{
	struct srcdrv_span rest = srcdrv_span_of(list), entry;
	u32 entries = 0, named = 0, width = 1;
	struct srcdrv_error unknown;
	struct selection found;
	struct trace_name name;
	bool more = true;

	for (; more; entries++) {
		more = srcdrv_span_cut(&rest, ",", &entry);
		snprintf(name.text, sizeof(name.text), "%.*s", (int)entry.len, entry.at);
		if (!strcmp(name.text, "-") ||
		    signal_search_name(trace, name.text, &found, &unknown))
			continue;
		width = found.width;
		named += width;
	}
	if (width < 3 || width > 8)
		return form_of_wires(named, entries * width);
	return (struct bus_form){ usual_lanes[entries > 3], named, width, entries, width < 5 };
}

static struct bus_form find_form(const struct trace *trace, const char *const *maps)
{
	struct bus_form best = { .names = usual_lanes[0] };
	struct selection found;
	u32 set, lane;

	for (; maps && *maps; maps++)
		if (!strncmp(*maps, "data=", strlen("data=")))
			return form_of_map(trace, *maps + strlen("data="));
	for (set = 0; set < ARRAY_SIZE(usual_lanes); set++) {
		struct bus_form form = { .names = usual_lanes[set] };

		for (lane = 0; lane < SRCDRV_MAX_LANES && form.names[lane]; lane++)
			count_lane(trace, &form, lane);
		if (form.wires > best.wires)
			best = form;
	}
	if (!best.wires && find_width(trace, &found, "data") > 8)
		return form_of_wires(found.width, found.width);
	return best;
}

static void set_lane_names(struct lesson *lesson, enum origin origin, const char *const *names,
			   u32 lanes)
{
	struct srcdrv_error list = {};
	u32 lane;

	names = names[lanes - 1] ? names : usual_lanes[1];
	for (lane = 0; lane < lanes; lane++)
		srcdrv_error_append(&list, "%s%s", lane ? "," : "", names[lane]);
	figure_set(lesson, LEARNED_CHIP, "pin-lanes", origin, "%s", list.text);
}

/* Sets the bus's kind, its bits, its lanes and their names. Return: the number of lanes. */
static u32 name_bus(struct lesson *lesson, const struct declarations *all)
{
	const struct learn_request *request = lesson->request;
	struct bus_form form = { .names = usual_lanes[0] };
	u32 bits, lanes, i;
	enum origin origin;

	for (i = 0; i < all->count; i++) {
		struct bus_form own = find_form(&all->traces[i], request->sources[i].maps);

		if (own.wires > form.wires)
			form = own;
	}
	lanes = form.lanes > 3 ? 6 : 3;
	bits = form.width << form.rsds;
	origin = form.wires == lanes * form.width && bits >= 5 ? MEASURED : GUESSED;
	bits = bits > 6 ? 8 : bits == 5 && origin == MEASURED ? 5 : 6;
	figure_note(figure_set(lesson, LEARNED_CHIP, "bits", request->bits ? GIVEN : origin, "%u",
			       request->bits ?: bits),
		    "%s", request->bits || origin == MEASURED ? "" :
		    "count the flex's data pins, and learn again with --bits and --lanes");
	lanes = request->lanes ?: lanes;
	figure_set(lesson, LEARNED_CHIP, "lanes", request->lanes ? GIVEN : origin, "%u", lanes);
	figure_set(lesson, LEARNED_CHIP, "bus", form.wires ? MEASURED : GUESSED, "%s",
		   form.rsds ? "rsds" : "cmos");
	set_lane_names(lesson, form.wires ? MEASURED : GUESSED, form.names, lanes);
	return lanes;
}

static void copy_given_parts(struct lesson *lesson)
{
	const struct srcdrv_config *given = lesson->request->given;
	const struct srcdrv_pin_names *pins = given->chip ? &given->chip->pins : NULL;
	const struct srcdrv_gate_pin_names *gate = given->gate ? &given->gate->pins : NULL;

	if (gate)
		figure_set(lesson, LEARNED_GATE, "pin-off", GUESSED, "%s", gate->off ?: "none");
	if (!pins)
		return;
	figure_set(lesson, LEARNED_CHIP, "bits", GIVEN, "%u", given->chip->bits);
	figure_set(lesson, LEARNED_CHIP, "lanes", GIVEN, "%u", given->chip->lanes);
	figure_set(lesson, LEARNED_CHIP, "bus", GIVEN, "%s", given->chip->rsds ? "rsds" : "cmos");
	set_lane_names(lesson, GIVEN, pins->lanes, given->chip->lanes);
	figure_set(lesson, LEARNED_CHIP, "pin-clock", GIVEN, "%s", pins->clock);
	figure_set(lesson, LEARNED_CHIP, "pin-start-right", GIVEN, "%s", pins->start_right);
	figure_set(lesson, LEARNED_CHIP, "pin-start-left", GIVEN, "%s", pins->start_left);
	figure_set(lesson, LEARNED_CHIP, "pin-latch", GIVEN, "%s", pins->latch);
	figure_set(lesson, LEARNED_CHIP, "pin-polarity", GIVEN, "%s", pins->polarity);
	figure_set(lesson, LEARNED_CHIP, "pin-invert", GIVEN, "%s%s%s", pins->invert[0],
		   pins->invert[1] ? "," : "", pins->invert[1] ?: "");
}

static const struct trace_variable *variable_named(const struct trace *trace,
						   const char *const *names)
{
	const struct trace_variable *variable = NULL;
	u32 i;

	while ((variable = next_variable(trace, variable)))
		for (i = 0; names[i]; i++)
			if (!strcasecmp(trace->text + variable->name, names[i]))
				return variable;
	return NULL;
}

/* Refuses glass with analogue video, which its pins' names show, or with a VCOM that moves. */
static int refuse_other_glass(struct trace *trace, struct srcdrv_error *error)
{
	const struct trace_variable *vcom =
		variable_named(trace,
			       NAMES("VCOM", "COM", "VCOM_AC", "VCOMAC", "PCOM", "REVC", "FRP"));
	const struct trace_variable *red = variable_named(trace, NAMES("VR", "VRED", "R", "RED"));
	const struct trace_variable *phase = variable_named(trace, NAMES("CPH3", "CKH3"));
	struct trace_step steps[64];
	int count = 1;

	if (red && red->logic && tolower((u8)trace->text[red->name]) != 'v')
		red = NULL;
	if (red || phase)
		return srcdrv_fail(error, -ERANGE,
				   "%.100s: %s shows glass with analogue video inputs, which has no digital source bus and which srcdrv cannot drive",
				   input_title(trace->source.path),
				   trace->text + (red ?: phase)->name);
	while (vcom && vcom->logic && count > 0 && trace->signals[vcom->signal].changes <= 2)
		count = trace_read(trace, steps, ARRAY_SIZE(steps), error);
	if (count < 0)
		return count;
	if (vcom && vcom->logic && trace->signals[vcom->signal].changes > 2)
		return srcdrv_fail(error, -ERANGE,
				   "%.100s: %s is a square wave, so this is glass with an alternating VCOM, which srcdrv cannot drive",
				   input_title(trace->source.path), trace->text + vcom->name);
	return 0;
}

/* Sets the pins' names and the bus's form. Return: 0 or a negative error number. */
int names_learn(struct lesson *lesson, struct srcdrv_error *error)
{
	const struct learn_request *request = lesson->request;
	struct declarations all = { .traces = calloc(request->count, sizeof(*all.traces)) };
	int ret = all.traces ? 0 : srcdrv_fail(error, -ENOMEM, "out of memory");
	u32 lanes, i;

	for (; !ret && all.count < request->count; all.count++) {
		struct capture_source source = source_again(&request->sources[all.count], true);

		ret = trace_open(&all.traces[all.count], &source.trace, error);
		ret = ret ?: refuse_other_glass(&all.traces[all.count], error);
	}
	if (!ret) {
		lanes = name_bus(lesson, &all);
		for (i = 0; i < ARRAY_SIZE(usual_pins); i++)
			name_pin(lesson, &all, &usual_pins[i]);
		name_invert(lesson, &all, lanes);
		copy_given_parts(lesson);
	}
	for (i = 0; i < all.count; i++)
		trace_close(&all.traces[i]);
	free(all.traces);
	return ret;
}
