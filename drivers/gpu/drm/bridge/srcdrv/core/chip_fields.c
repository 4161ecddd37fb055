// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The types of value that only a chip file has: its outputs, straps and ladder. */

#include <srcdrv/chip_file.h>
#include <srcdrv/fields.h>

static const char *const strap_kinds[] = {
	[SRCDRV_STRAP_SHIFT] = "shift",
	[SRCDRV_STRAP_OUTPUTS] = "outputs",
	[SRCDRV_STRAP_SPEED] = "speed",
	[SRCDRV_STRAP_PHASE] = "phase",
	[SRCDRV_STRAP_LOW] = "low",
	[SRCDRV_STRAP_HIGH] = "high",
	/* This kind is written as its numbers of outputs. */
	[SRCDRV_STRAP_CHOICES] = NULL,
};

static int parse_outputs(const struct srcdrv_field *field, struct srcdrv_reading *reading,
			 struct srcdrv_span value)
{
	struct srcdrv_chip *chip = reading->part;
	u32 choices[SRCDRV_MAX_CHOICES], count, i, j;

	if (srcdrv_read_numbers(field, reading, value, choices, ARRAY_SIZE(choices), &count))
		return -EINVAL;
	memset(chip->outputs, 0, sizeof(chip->outputs));
	for (i = 0; i < count; i++) {
		u32 rank = 0;

		for (j = 0; j < count; j++)
			rank += choices[j] < choices[i];
		if (chip->outputs[rank])
			return srcdrv_fail(reading->error, -EINVAL,
					   "outputs: %s has %u twice; each choice may stand once",
					   srcdrv_quote(value).text, choices[i]);
		chip->outputs[rank] = choices[i];
	}
	return 0;
}

static void print_outputs(const struct srcdrv_field *field, const void *part,
			  const struct srcdrv_out *out)
{
	const u32 *outputs = srcdrv_field_at(field, part);
	u32 i;

	for (i = 0; i < srcdrv_chip_choices(part); i++)
		srcdrv_print(out, "%s%u", i ? "," : "", outputs[i]);
}

const struct srcdrv_field_type srcdrv_field_outputs = { parse_outputs, print_outputs };

static int parse_taps(const struct srcdrv_field *field, struct srcdrv_reading *reading,
		      struct srcdrv_span value)
{
	struct srcdrv_chip *chip = reading->part;
	u32 codes[SRCDRV_MAX_TAPS], i;

	if (srcdrv_read_numbers(field, reading, value, codes, ARRAY_SIZE(codes), &chip->taps))
		return -EINVAL;
	memset(chip->tap_codes, 0, sizeof(chip->tap_codes));
	for (i = 0; i < chip->taps; i++) {
		if (chip->taps < 2 || (i ? codes[i] <= codes[i - 1] : codes[i]))
			return srcdrv_fail(reading->error, -EINVAL,
					   "taps: %s is not 2 to %u codes that rise from 0",
					   srcdrv_quote(value).text, SRCDRV_MAX_TAPS);
		chip->tap_codes[i] = codes[i];
	}
	return 0;
}

static void print_taps(const struct srcdrv_field *field, const void *part,
		       const struct srcdrv_out *out)
{
	const u16 *codes = srcdrv_field_at(field, part);
	const struct srcdrv_chip *chip = part;
	u32 i;

	for (i = 0; i < chip->taps; i++)
		srcdrv_print(out, "%s%u", i ? "," : "", codes[i]);
}

const struct srcdrv_field_type srcdrv_field_taps = { parse_taps, print_taps };

/* A run is STEPSxOHMS, or OHMS for one step. The units are milliohms. */
static bool read_run(struct srcdrv_span text, struct srcdrv_run *run)
{
	struct srcdrv_span first;

	run->steps = 1;
	if (!srcdrv_span_cut(&text, "xX*", &first))
		text = first;
	else if (!srcdrv_span_integer(first, &run->steps))
		return false;
	return srcdrv_span_number(srcdrv_span_trim(text), 3, &run->units) && run->units &&
	       run->steps && run->steps <= SRCDRV_MAX_CODES;
}

static int measure_ladder(struct srcdrv_span value, u32 *runs, struct srcdrv_error *error)
{
	struct srcdrv_span rest = value, item;
	struct srcdrv_run run;
	u32 steps = 0;
	u64 mohm = 0;
	bool more;

	do {
		more = srcdrv_cut_item(&rest, ",", &item);
		if (!read_run(item, &run))
			return srcdrv_fail(error, -EINVAL,
					   "ladder: %s is not a run such as 20x300: 1 to %u steps, each of 0.001 ohms or more",
					   srcdrv_quote(item).text, SRCDRV_MAX_CODES);
		steps += run.steps;
		mohm += (u64)run.steps * run.units;
		++*runs;
	} while (more);
	if (steps > SRCDRV_MAX_CODES)
		return srcdrv_fail(error, -EINVAL, "ladder: %s has %u steps, above the limit of %u",
				   srcdrv_quote(value).text, steps, SRCDRV_MAX_CODES);
	if (mohm > 1000ULL * SRCDRV_MAX_LADDER_OHMS)
		return srcdrv_fail(error, -EINVAL,
				   "ladder: %s adds up to %llu ohms, above the limit of %u",
				   srcdrv_quote(value).text, div_u64(mohm + 999, 1000),
				   SRCDRV_MAX_LADDER_OHMS);
	return 0;
}

static int parse_ladder(const struct srcdrv_field *field, struct srcdrv_reading *reading,
			struct srcdrv_span value)
{
	struct srcdrv_chip *chip = reading->part;
	struct srcdrv_run *ladder;
	struct srcdrv_span item;
	u32 runs = 0, i;

	(void)field;
	if (measure_ladder(value, &runs, reading->error))
		return -EINVAL;
	ladder = srcdrv_reading_alloc(reading, (runs + 1) * sizeof(*ladder));
	if (!ladder)
		return -EINVAL;
	for (i = 0; i < runs; i++) {
		srcdrv_cut_item(&value, ",", &item);
		read_run(item, &ladder[i]);
	}
	chip->ladder = ladder;
	chip->ladder_unit_mohm = 1;
	return 0;
}

static void print_ladder(const struct srcdrv_field *field, const void *part,
			 const struct srcdrv_out *out)
{
	const struct srcdrv_chip *chip = part;
	const struct srcdrv_run *run;

	(void)field;
	for (run = chip->ladder; run->steps; run++)
		srcdrv_print(out, "%s%ux%s", run == chip->ladder ? "" : ",", run->steps,
			     srcdrv_decimal(run->units * chip->ladder_unit_mohm, 3).text);
}

const struct srcdrv_field_type srcdrv_field_ladder = { parse_ladder, print_ladder };

/* A strap's name in reports is its pin's, in lower case and with '-' for any other mark. */
static struct srcdrv_string report_key(const char *name)
{
	struct srcdrv_string key = {};
	size_t i;

	for (i = 0; name[i]; i++)
		key.text[i] = isalnum(name[i]) ? tolower(name[i]) : '-';
	return key;
}

static int read_strap_kind(struct srcdrv_span text, struct srcdrv_strap *strap,
			   struct srcdrv_error *error)
{
	struct srcdrv_span rest = text, item;
	u32 kind, count = 0, outputs;

	if (!srcdrv_span_choice(text, "straps", strap_kinds, &kind, error)) {
		strap->kind = kind;
		return 0;
	}
	strap->kind = SRCDRV_STRAP_CHOICES;
	do {
		srcdrv_span_cut(&rest, "/", &item);
		if (count == SRCDRV_MAX_CHOICES || !srcdrv_span_integer(item, &outputs) ||
		    !outputs || outputs > SRCDRV_MAX_OUTPUTS) {
			srcdrv_error_append(error, ", or the outputs that it is high for, as 402/420");
			return -EINVAL;
		}
		strap->high_outputs[count++] = outputs;
	} while (rest.len);
	return 0;
}

/* PIN:KIND, and then any of :pulled-down, :optional and a :key=NAME for reports. */
static int read_strap(const struct srcdrv_field *field, struct srcdrv_reading *reading,
		      struct srcdrv_span text, struct srcdrv_strap *strap)
{
	struct srcdrv_string key;
	struct srcdrv_span word, label;
	const char *name;

	srcdrv_span_cut(&text, ":", &word);
	if (srcdrv_read_pin(field, reading, word, &strap->pin))
		return -EINVAL;
	srcdrv_span_cut(&text, ":", &word);
	if (read_strap_kind(word, strap, reading->error))
		return -EINVAL;
	for (name = strap->pin; text.len;) {
		srcdrv_span_cut(&text, ":", &word);
		if (srcdrv_span_is(word, "pulled-down"))
			strap->pulled_down = true;
		else if (srcdrv_span_is(word, "optional"))
			strap->optional = true;
		else if (!srcdrv_span_cut(&word, "=", &label) || !srcdrv_span_is(label, "key"))
			return srcdrv_fail(reading->error, -EINVAL,
					   "straps: %s is not one of pulled-down, optional, key=NAME",
					   srcdrv_quote(label).text);
		else if (srcdrv_read_pin(field, reading, srcdrv_span_trim(word), &name))
			return -EINVAL;
	}
	key = report_key(name);
	strap->key = srcdrv_reading_keep(reading, srcdrv_span_of(key.text));
	return strap->key ? 0 : -EINVAL;
}

static int parse_straps(const struct srcdrv_field *field, struct srcdrv_reading *reading,
			struct srcdrv_span value)
{
	struct srcdrv_chip *chip = reading->part;
	struct srcdrv_span rest = value, item;
	bool more = !srcdrv_span_is(value, "none");
	u32 count;

	memset(chip->straps, 0, sizeof(chip->straps));
	for (count = 0; more; count++) {
		if (count == SRCDRV_MAX_STRAPS)
			return srcdrv_fail(reading->error, -EINVAL,
					   "straps: %s has more than the limit of %u",
					   srcdrv_quote(value).text, SRCDRV_MAX_STRAPS);
		more = srcdrv_cut_item(&rest, ",", &item);
		if (read_strap(field, reading, item, &chip->straps[count]))
			return -EINVAL;
	}
	return 0;
}

static void print_straps(const struct srcdrv_field *field, const void *part,
			 const struct srcdrv_out *out)
{
	const struct srcdrv_strap *first = srcdrv_field_at(field, part), *strap;
	u32 i;

	if (!first->pin)
		srcdrv_print(out, "none");
	for (strap = first; strap->pin; strap++) {
		srcdrv_print(out, "%s%s:%s", strap == first ? "" : ",", strap->pin,
			     strap_kinds[strap->kind] ?: "");
		for (i = 0; i < SRCDRV_MAX_CHOICES && strap->high_outputs[i]; i++)
			srcdrv_print(out, "%s%u", i ? "/" : "", strap->high_outputs[i]);
		srcdrv_print(out, "%s%s", strap->pulled_down ? ":pulled-down" : "",
			     strap->optional ? ":optional" : "");
		if (strcmp(strap->key, report_key(strap->pin).text))
			srcdrv_print(out, ":key=%s", strap->key);
	}
}

const struct srcdrv_field_type srcdrv_field_straps = { parse_straps, print_straps };

/* One voltage for both halves of the ladder, or the upper half's and then the lower's. */
static int parse_margins(const struct srcdrv_field *field, struct srcdrv_reading *reading,
			 struct srcdrv_span value)
{
	s32 *uv = srcdrv_field_at(field, reading->part);
	struct srcdrv_span upper;

	if (!srcdrv_cut_item(&value, ",", &upper))
		value = upper;
	if (srcdrv_read_volts(field, reading, upper, &uv[0]))
		return -EINVAL;
	return srcdrv_read_volts(field, reading, srcdrv_span_trim(value), &uv[1]);
}

static void print_margins(const struct srcdrv_field *field, const void *part,
			  const struct srcdrv_out *out)
{
	const u32 *uv = srcdrv_field_at(field, part);

	srcdrv_print(out, "%s", SRCDRV_VOLTS(uv[0]));
	if (uv[1] != uv[0])
		srcdrv_print(out, ",%s", SRCDRV_VOLTS(uv[1]));
}

const struct srcdrv_field_type srcdrv_field_margins = { parse_margins, print_margins };

static int parse_figure(const struct srcdrv_field *field, struct srcdrv_reading *reading,
			struct srcdrv_span value)
{
	struct srcdrv_rating *figure = srcdrv_field_at(field, reading->part);
	u32 pair[2] = {}, count;

	if (srcdrv_read_numbers(field, reading, value, pair, ARRAY_SIZE(pair), &count))
		return -EINVAL;
	if (pair[1] && pair[0] > pair[1])
		return srcdrv_fail(reading->error, -EINVAL,
				   "%s: the typical value, %u, is above the greatest, %u",
				   field->key, pair[0], pair[1]);
	figure->typical = pair[0];
	figure->max = pair[1];
	return 0;
}

static void print_figure(const struct srcdrv_field *field, const void *part,
			 const struct srcdrv_out *out)
{
	const struct srcdrv_rating *figure = srcdrv_field_at(field, part);

	srcdrv_print(out, "%u,%u", figure->typical, figure->max);
}

const struct srcdrv_field_type srcdrv_field_figure = { parse_figure, print_figure };

static int parse_polarity_pin(const struct srcdrv_field *field, struct srcdrv_reading *reading,
			      struct srcdrv_span value)
{
	if (!value.len || srcdrv_span_is(value, "none"))
		return srcdrv_fail(reading->error, -EINVAL,
				   "pin-polarity: %s means one ladder and an alternating VCOM, which cannot be modelled; the chip must have a polarity pin",
				   srcdrv_quote(value).text);
	return srcdrv_field_pin.parse(field, reading, value);
}

static void print_polarity_pin(const struct srcdrv_field *field, const void *part,
			       const struct srcdrv_out *out)
{
	srcdrv_field_pin.print(field, part, out);
}

const struct srcdrv_field_type srcdrv_field_polarity_pin = {
	parse_polarity_pin, print_polarity_pin
};
