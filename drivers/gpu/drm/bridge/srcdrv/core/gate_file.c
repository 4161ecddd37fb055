// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The keys of a gate file. Each member of struct srcdrv_gate has a row here.
 * Users' files store these keys: add, but never rename.
 */

#include <srcdrv/duration.h>
#include <srcdrv/fields.h>
#include <srcdrv/gate.h>

#define AT(member)	offsetof(struct srcdrv_gate, member)
#define NO_CODE		U32_MAX
#define MAX_UV		100000000

static int parse_time(const struct srcdrv_field *field, struct srcdrv_reading *reading,
		      struct srcdrv_span value)
{
	return srcdrv_parse_ns(value, field->key, field->max, srcdrv_field_at(field, reading->part),
			       reading->error);
}

static void print_time(const struct srcdrv_field *field, const void *part,
		       const struct srcdrv_out *out)
{
	srcdrv_print(out, "%uns", *(const u32 *)srcdrv_field_at(field, part));
}

/* The entries past the end of the list become @unused. */
static int parse_list(const struct srcdrv_field *field, struct srcdrv_reading *reading,
		      struct srcdrv_span value, u32 unused)
{
	u32 *numbers = srcdrv_field_at(field, reading->part), count;

	if (srcdrv_read_numbers(field, reading, value, numbers, SRCDRV_GATE_CHOICES, &count))
		return -EINVAL;
	while (count < SRCDRV_GATE_CHOICES)
		numbers[count++] = unused;
	return 0;
}

static int parse_outputs(const struct srcdrv_field *field, struct srcdrv_reading *reading,
			 struct srcdrv_span value)
{
	return parse_list(field, reading, value, 0);
}

static int parse_codes(const struct srcdrv_field *field, struct srcdrv_reading *reading,
		       struct srcdrv_span value)
{
	return parse_list(field, reading, value, NO_CODE);
}

/* An entry for each number of outputs. */
static void print_list(const struct srcdrv_field *field, const void *part,
		       const struct srcdrv_out *out)
{
	const u32 *numbers = srcdrv_field_at(field, part);
	const struct srcdrv_gate *gate = part;
	u32 i;

	for (i = 0; i < SRCDRV_GATE_CHOICES && gate->outputs[i]; i++)
		srcdrv_print(out, "%s%u", i ? "," : "", numbers[i]);
}

static int parse_range(const struct srcdrv_field *field, struct srcdrv_reading *reading,
		       struct srcdrv_span value)
{
	struct srcdrv_gate_range *uv = srcdrv_field_at(field, reading->part);
	struct srcdrv_span rest = value, least, most;

	if (srcdrv_cut_item(&rest, ",", &least) && !srcdrv_cut_item(&rest, ",", &most)) {
		if (srcdrv_read_volts(field, reading, least, &uv->min) ||
		    srcdrv_read_volts(field, reading, most, &uv->max))
			return -EINVAL;
		if (uv->min <= uv->max)
			return 0;
	}
	return srcdrv_fail(reading->error, -EINVAL,
			   "%s: %s is not two voltages with a comma, the lower one first",
			   field->key, srcdrv_quote(value).text);
}

static void print_volts(const char *before, s32 uv, const struct srcdrv_out *out)
{
	srcdrv_print(out, "%s%s%s", before, uv < 0 ? "-" : "", SRCDRV_VOLTS(uv < 0 ? -uv : uv));
}

static void print_range(const struct srcdrv_field *field, const void *part,
			const struct srcdrv_out *out)
{
	const struct srcdrv_gate_range *uv = srcdrv_field_at(field, part);

	print_volts("", uv->min, out);
	print_volts(",", uv->max, out);
}

static const struct srcdrv_field_type time_type = { parse_time, print_time };
static const struct srcdrv_field_type outputs_type = { parse_outputs, print_list };
static const struct srcdrv_field_type codes_type = { parse_codes, print_list };
static const struct srcdrv_field_type range_type = { parse_range, print_range };

#define ROW(name, form, member, ...) \
	{ .key = name, .type = &(form), .offset = AT(member), .flags = __VA_ARGS__ }
#define STRAP(name, member) \
	ROW(name, srcdrv_field_pin, member, SRCDRV_FIELD_OPTIONAL | SRCDRV_FIELD_NONE)
#define TIME(name, member) \
	ROW(name, time_type, member, SRCDRV_FIELD_LIMIT, .max = SRCDRV_GATE_MAX_NS)
#define OPTIONAL_TIME(name, member) \
	ROW(name, time_type, member, SRCDRV_FIELD_OPTIONAL, .max = SRCDRV_GATE_MAX_NS)
#define FLAG(name, member, no, yes) \
	ROW(name, srcdrv_field_flag, member, SRCDRV_FIELD_OPTIONAL, \
	    .words = ((const char *const []){ no, yes, NULL }))

static const struct srcdrv_field fields[] = {
	ROW("name", srcdrv_field_name, name, 0),
	ROW("outputs", outputs_type, outputs, SRCDRV_FIELD_LIMIT, .min = 1,
	    .max = SRCDRV_GATE_MAX_OUTPUTS),
	ROW("mode-codes", codes_type, mode_codes, SRCDRV_FIELD_OPTIONAL, .max = 3),

	ROW("pin-clock", srcdrv_field_pin, pins.clock, 0, .heading = "The pins"),
	ROW("pin-start-forward", srcdrv_field_pin, pins.start_forward, 0),
	ROW("pin-start-reverse", srcdrv_field_pin, pins.start_reverse, 0),
	ROW("pin-off", srcdrv_field_pin, pins.off, SRCDRV_FIELD_NONE),
	STRAP("pin-scan", pins.scan),
	STRAP("pin-all-on", pins.all_on),
	STRAP("pin-mode1", pins.mode[0]),
	STRAP("pin-mode0", pins.mode[1]),
	FLAG("clock-edge", clock_falling, "rising", "falling"),
	FLAG("start-active", start_active_low, "high", "low"),
	FLAG("off-active", off_active_low, "high", "low"),

	ROW("max-clock-khz", srcdrv_field_number, max_clock_khz, SRCDRV_FIELD_LIMIT, .min = 1,
	    .max = 10000, .heading = "The AC table: least times, and then longest delays"),
	TIME("clock-high", clock_high_ns),
	TIME("clock-low", clock_low_ns),
	TIME("start-setup", start_setup_ns),
	TIME("start-hold", start_hold_ns),
	TIME("off-width", off_width_ns),
	TIME("clock-delay", clock_delay_ns),
	TIME("off-delay", off_delay_ns),
	OPTIONAL_TIME("row-shut", row_shut_ns),
	OPTIONAL_TIME("row-open", row_open_ns),
	OPTIONAL_TIME("tolerance", tolerance_ns),

	ROW("vcc", range_type, vcc_uv, SRCDRV_FIELD_LIMIT, .min = 1000000, .max = 6000000,
	    .heading = "The supplies in volts: least, most"),
	ROW("times-vcc", range_type, times_vcc_uv, SRCDRV_FIELD_OPTIONAL, .max = 6000000),
	ROW("vgh", range_type, vgh_uv, SRCDRV_FIELD_LIMIT, .max = MAX_UV),
	ROW("vgl", range_type, vgl_uv, SRCDRV_FIELD_LIMIT, .min = -MAX_UV),
	ROW("vgh-to-vgl", range_type, swing_uv, SRCDRV_FIELD_LIMIT, .max = 2 * MAX_UV),
};

static_assert(!AT(origin), "a part begins with its origin");

static const void *builtin_gate(u32 index)
{
	return index ? NULL : &srcdrv_gate_nv1047;
}

/* Another chip's mode straps would select the wrong thing for a file's own outputs. */
static int adapt_gate(struct srcdrv_reading *reading)
{
	struct srcdrv_gate *gate = reading->part;

	if (!srcdrv_reading_has(reading, AT(outputs)) ||
	    srcdrv_reading_has(reading, AT(mode_codes)))
		return 0;
	memset(gate->mode_codes, 0, sizeof(gate->mode_codes));
	if (!srcdrv_reading_has(reading, AT(pins.mode[0])))
		gate->pins.mode[0] = NULL;
	if (!srcdrv_reading_has(reading, AT(pins.mode[1])))
		gate->pins.mode[1] = NULL;
	return 0;
}

static int check_choice(const struct srcdrv_gate *gate, u32 choice, struct srcdrv_error *error)
{
	u32 straps = (gate->pins.mode[0] ? 2 : 0) | (gate->pins.mode[1] ? 1 : 0);
	u32 outputs = gate->outputs[choice], code = gate->mode_codes[choice], earlier;

	if (choice && outputs <= gate->outputs[choice - 1])
		return srcdrv_fail(error, -EINVAL, "outputs: %u must be above the %u before it",
				   outputs, gate->outputs[choice - 1]);
	if (code == NO_CODE)
		return srcdrv_fail(error, -EINVAL, "mode-codes: there is none for %u outputs",
				   outputs);
	if (code & ~straps)
		return srcdrv_fail(error, -EINVAL, "mode-codes: %u needs pin-mode%u, which is none",
				   code, code & ~straps & 2 ? 1 : 0);
	for (earlier = 0; straps && earlier < choice; earlier++)
		if (gate->mode_codes[earlier] == code)
			return srcdrv_fail(error, -EINVAL,
					   "mode-codes: %u cannot select both %u and %u outputs",
					   code, gate->outputs[earlier], outputs);
	return 0;
}

static int check_gate(const void *part, struct srcdrv_error *error)
{
	const struct srcdrv_gate *gate = part;
	s32 least_uv = gate->vgh_uv.min - gate->vgl_uv.max;
	s32 most_uv = gate->vgh_uv.max - gate->vgl_uv.min;
	u32 choice;

	if (!strcmp(gate->name, "none"))
		return srcdrv_fail(error, -EINVAL, "name: 'none' means that there is no gate driver");
	for (choice = 0; choice < SRCDRV_GATE_CHOICES && gate->outputs[choice]; choice++)
		if (check_choice(gate, choice, error))
			return -EINVAL;
	if (gate->swing_uv.max < least_uv || gate->swing_uv.min > most_uv)
		return srcdrv_fail(error, -EINVAL,
				   "vgh-to-vgl: %s to %s V is outside the %s to %s V that vgh and vgl allow",
				   SRCDRV_VOLTS(gate->swing_uv.min),
				   SRCDRV_VOLTS(gate->swing_uv.max),
				   SRCDRV_VOLTS(least_uv), SRCDRV_VOLTS(most_uv));
	return 0;
}

const struct srcdrv_format srcdrv_gate_format = {
	.setting = "gate",
	.suffix = ".gate",
	.size = sizeof(struct srcdrv_gate),
	.fields = fields,
	.field_count = ARRAY_SIZE(fields),
	.builtin = builtin_gate,
	.adapt = adapt_gate,
	.check = check_gate,
};
