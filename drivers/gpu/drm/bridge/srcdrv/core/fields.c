// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The usual types of a description's fields. Names go into VCD, Verilog, JSON
 * and devicetree files as they are, so they keep to characters that all allow.
 */

#include <srcdrv/fields.h>

#define MAX_WORDS	63
#define MAX_SYMBOL	23
#define MAX_CLOCKS	255

static const char *const no_yes[] = { "no", "yes", NULL };

static bool is_letter(char c)
{
	return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static bool is_plain(struct srcdrv_span text, size_t most, const char *others)
{
	size_t i;

	for (i = 0; i < text.len; i++)
		if (!is_letter(text.at[i]) && !isdigit((u8)text.at[i]) &&
		    (!i || !strchr(others, text.at[i])))
			return false;
	return text.len && text.len <= most;
}

static char *read_text(const struct srcdrv_field *field, struct srcdrv_reading *reading,
		       struct srcdrv_span value, size_t most, const char *others)
{
	if (is_plain(value, most, others))
		return srcdrv_reading_keep(reading, value);
	srcdrv_error_set(reading->error,
			 "%s: %s is not 1 to %zu letters and digits, with any of \"%s\" after the first",
			 field->key, srcdrv_quote(value).text, most, others);
	return NULL;
}

static int parse_text(const struct srcdrv_field *field, struct srcdrv_reading *reading,
		      struct srcdrv_span value, size_t most, const char *others)
{
	const char **text = srcdrv_field_at(field, reading->part);

	*text = NULL;
	if (field->flags & SRCDRV_FIELD_NONE && srcdrv_span_is(value, "none"))
		return 0;
	*text = read_text(field, reading, value, most, others);
	return *text ? 0 : -EINVAL;
}

static void print_text(const struct srcdrv_field *field, const void *part,
		       const struct srcdrv_out *out)
{
	const char *text = *(const char **)srcdrv_field_at(field, part);

	srcdrv_print(out, "%s", text && *text ? text : "none");
}

static int parse_name(const struct srcdrv_field *field, struct srcdrv_reading *reading,
		      struct srcdrv_span value)
{
	char *name = read_text(field, reading, value, SRCDRV_MAX_NAME, "-_"), *c;

	if (!name)
		return -EINVAL;
	for (c = name; *c; c++)
		*c = tolower(*c);
	*(const char **)srcdrv_field_at(field, reading->part) = name;
	return 0;
}

const struct srcdrv_field_type srcdrv_field_name = { parse_name, print_text };

static int parse_words(const struct srcdrv_field *field, struct srcdrv_reading *reading,
		       struct srcdrv_span value)
{
	return parse_text(field, reading, value, MAX_WORDS, " -_.,&+/()");
}

const struct srcdrv_field_type srcdrv_field_words = { parse_words, print_text };

#define SYMBOL_MARKS	"-_()/."
#define PIN_MARKS	"-_/"

static int parse_symbol(const struct srcdrv_field *field, struct srcdrv_reading *reading,
			struct srcdrv_span value)
{
	return parse_text(field, reading, value, MAX_SYMBOL, SYMBOL_MARKS);
}

const struct srcdrv_field_type srcdrv_field_symbol = { parse_symbol, print_text };

/**
 * srcdrv_read_pin() - read a pin's name
 * @field: what it is part of
 * @reading: the description being read
 * @value: the name
 * @pin: receives a copy that lasts as long as the part
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_read_pin(const struct srcdrv_field *field, struct srcdrv_reading *reading,
		    struct srcdrv_span value, const char **pin)
{
	if (srcdrv_span_is(value, "none"))
		return srcdrv_fail(reading->error, -EINVAL,
				   "%s: %s cannot be modelled; this pin must have a name",
				   field->key, srcdrv_quote(value).text);
	*pin = read_text(field, reading, value, SRCDRV_MAX_PIN_NAME, PIN_MARKS);
	return *pin ? 0 : -EINVAL;
}

static int parse_pin(const struct srcdrv_field *field, struct srcdrv_reading *reading,
		     struct srcdrv_span value)
{
	if (field->flags & SRCDRV_FIELD_NONE)
		return parse_text(field, reading, value, SRCDRV_MAX_PIN_NAME, PIN_MARKS);
	return srcdrv_read_pin(field, reading, value, srcdrv_field_at(field, reading->part));
}

const struct srcdrv_field_type srcdrv_field_pin = { parse_pin, print_text };

static int refuse_long_list(const struct srcdrv_field *field, struct srcdrv_reading *reading,
			    struct srcdrv_span value, u32 most)
{
	return srcdrv_fail(reading->error, -EINVAL, "%s: %s has more than the limit of %u values",
			   field->key, srcdrv_quote(value).text, most);
}

static int parse_pins(const struct srcdrv_field *field, struct srcdrv_reading *reading,
		      struct srcdrv_span value)
{
	const char **pins = srcdrv_field_at(field, reading->part);
	struct srcdrv_span rest = value, item;
	s32 count = 0;
	bool more;

	memset(pins, 0, field->max * sizeof(*pins));
	do {
		more = srcdrv_cut_item(&rest, ",", &item);
		if (count == field->max)
			return refuse_long_list(field, reading, value, field->max);
		if (srcdrv_read_pin(field, reading, item, &pins[count++]))
			return -EINVAL;
	} while (more);
	return 0;
}

static void print_pins(const struct srcdrv_field *field, const void *part,
		       const struct srcdrv_out *out)
{
	const char **pins = srcdrv_field_at(field, part);
	s32 i;

	for (i = 0; i < field->max && pins[i]; i++)
		srcdrv_print(out, "%s%s", i ? "," : "", pins[i]);
}

const struct srcdrv_field_type srcdrv_field_pins = { parse_pins, print_pins };

static int parse_flag(const struct srcdrv_field *field, struct srcdrv_reading *reading,
		      struct srcdrv_span value)
{
	u32 choice;

	if (srcdrv_span_choice(value, field->key, field->words ?: no_yes, &choice, reading->error))
		return -EINVAL;
	*(bool *)srcdrv_field_at(field, reading->part) = choice;
	return 0;
}

static void print_flag(const struct srcdrv_field *field, const void *part,
		       const struct srcdrv_out *out)
{
	srcdrv_print(out, "%s", (field->words ?: no_yes)[*(bool *)srcdrv_field_at(field, part)]);
}

const struct srcdrv_field_type srcdrv_field_flag = { parse_flag, print_flag };

static int parse_number(const struct srcdrv_field *field, struct srcdrv_reading *reading,
			struct srcdrv_span value)
{
	u32 *number = srcdrv_field_at(field, reading->part), choice;

	if (field->words &&
	    srcdrv_span_choice(value, field->key, field->words, &choice, reading->error))
		return -EINVAL;
	return srcdrv_span_in_range(value, field->key, field->min, field->max, number,
				    reading->error);
}

static void print_number(const struct srcdrv_field *field, const void *part,
			 const struct srcdrv_out *out)
{
	srcdrv_print(out, "%u", *(u32 *)srcdrv_field_at(field, part));
}

const struct srcdrv_field_type srcdrv_field_number = { parse_number, print_number };

/**
 * srcdrv_read_numbers() - read whole numbers with commas between them
 * @field: gives the bounds of each
 * @reading: the description being read
 * @value: the list
 * @numbers: receives them
 * @most: the room in @numbers
 * @count: receives how many there are, which is at least 1
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_read_numbers(const struct srcdrv_field *field, struct srcdrv_reading *reading,
			struct srcdrv_span value, u32 *numbers, u32 most, u32 *count)
{
	struct srcdrv_span rest = value, item;
	bool more;

	*count = 0;
	do {
		more = srcdrv_cut_item(&rest, ",", &item);
		if (*count == most)
			return refuse_long_list(field, reading, value, most);
		if (srcdrv_span_in_range(item, field->key, field->min, field->max,
					 &numbers[(*count)++], reading->error))
			return -EINVAL;
	} while (more);
	return 0;
}

static bool cut_minus(struct srcdrv_span *value)
{
	if (!value->len || value->at[0] != '-')
		return false;
	value->at++;
	value->len--;
	return true;
}

static struct srcdrv_string signed_decimal(s32 value, unsigned int decimals)
{
	struct srcdrv_string number = srcdrv_decimal(value < 0 ? -value : value, decimals);

	if (value < 0) {
		memmove(number.text + 1, number.text, sizeof(number.text) - 1);
		number.text[0] = '-';
	}
	return number;
}

/**
 * srcdrv_read_volts() - read a voltage, which may be negative
 * @field: gives its bounds
 * @reading: the description being read
 * @value: as for srcdrv_parse_volts()
 * @uv: receives microvolts
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_read_volts(const struct srcdrv_field *field, struct srcdrv_reading *reading,
		      struct srcdrv_span value, s32 *uv)
{
	struct srcdrv_span digits = value;
	s64 sign = cut_minus(&digits) ? -1 : 1;
	u32 size;

	if (srcdrv_parse_volts(digits, &size) && sign * size >= field->min &&
	    sign * size <= field->max) {
		*uv = sign * size;
		return 0;
	}
	srcdrv_error_set(reading->error, "%s: %s is not a voltage from ", field->key,
			 srcdrv_quote(value).text);
	srcdrv_error_append(reading->error, "%s to %s V", signed_decimal(field->min, 6).text,
			    signed_decimal(field->max, 6).text);
	return -EINVAL;
}

static int parse_volts(const struct srcdrv_field *field, struct srcdrv_reading *reading,
		       struct srcdrv_span value)
{
	return srcdrv_read_volts(field, reading, value, srcdrv_field_at(field, reading->part));
}

static void print_volts(const struct srcdrv_field *field, const void *part,
			const struct srcdrv_out *out)
{
	srcdrv_print(out, "%s", signed_decimal(*(s32 *)srcdrv_field_at(field, part), 6).text);
}

const struct srcdrv_field_type srcdrv_field_volts = { parse_volts, print_volts };

static int parse_supply(const struct srcdrv_field *field, struct srcdrv_reading *reading,
			struct srcdrv_span value)
{
	struct srcdrv_supply *supply = srcdrv_field_at(field, reading->part);
	struct srcdrv_span rest = value, item;
	s32 uv[3];
	u32 i;

	for (i = 0; i < ARRAY_SIZE(uv); i++) {
		if (srcdrv_cut_item(&rest, ",", &item) != (i + 1 < ARRAY_SIZE(uv)))
			break;
		if (srcdrv_read_volts(field, reading, item, &uv[i]))
			return -EINVAL;
		if (i && uv[i] < uv[i - 1])
			break;
	}
	if (i < ARRAY_SIZE(uv))
		return srcdrv_fail(reading->error, -EINVAL,
				   "%s: %s is not three voltages in rising order: the least, the default and the most",
				   field->key, srcdrv_quote(value).text);
	*supply = (struct srcdrv_supply){ uv[0], uv[1], uv[2] };
	return 0;
}

static void print_supply(const struct srcdrv_field *field, const void *part,
			 const struct srcdrv_out *out)
{
	const struct srcdrv_supply *supply = srcdrv_field_at(field, part);

	srcdrv_print(out, "%s,%s,%s", signed_decimal(supply->min, 6).text,
		     signed_decimal(supply->typical, 6).text, signed_decimal(supply->max, 6).text);
}

const struct srcdrv_field_type srcdrv_field_supply = { parse_supply, print_supply };

/* Takes a number and its unit from the front of @rest, and adds them to @limit. */
static bool cut_term(const struct srcdrv_field *field, struct srcdrv_span *rest,
		     struct srcdrv_limit *limit)
{
	struct srcdrv_span number, unit;
	s64 sign = cut_minus(rest) ? -1 : 1;
	u32 size;

	for (number = *rest, number.len = 0; number.len < rest->len; number.len++)
		if (is_letter(number.at[number.len]))
			break;
	for (unit.at = number.at + number.len, unit.len = 0; number.len + unit.len < rest->len;
	     unit.len++)
		if (!is_letter(unit.at[unit.len]))
			break;
	rest->at += number.len + unit.len;
	rest->len -= number.len + unit.len;
	*rest = srcdrv_span_trim(*rest);
	number = srcdrv_span_trim(number);

	if (srcdrv_span_is(unit, "clk"))
		return field->flags & SRCDRV_FIELD_CLOCKS && sign > 0 && !limit->clocks &&
		       srcdrv_span_integer(number, &limit->clocks) && limit->clocks <= MAX_CLOCKS;
	if (!srcdrv_span_is(unit, "ns") && !srcdrv_span_is(unit, "us"))
		return false;
	if (limit->ps || !srcdrv_span_number(number, srcdrv_span_is(unit, "ns") ? 3 : 6, &size) ||
	    sign * size < min(field->min, 0) || sign * size > field->max)
		return false;
	limit->ps = sign * size;
	return true;
}

static int refuse_time(const struct srcdrv_field *field, struct srcdrv_reading *reading,
		       struct srcdrv_span value)
{
	struct srcdrv_error *error = reading->error;

	srcdrv_error_set(error, "%s: %s is not a time from ", field->key, srcdrv_quote(value).text);
	srcdrv_error_append(error, "%sns to %sns", signed_decimal(field->min, 3).text,
			    signed_decimal(field->max, 3).text);
	if (field->flags & SRCDRV_FIELD_CLOCKS)
		srcdrv_error_append(error, ", up to %uclk, or a sum such as 1clk+5ns", MAX_CLOCKS);
	if (field->flags & SRCDRV_FIELD_NONE)
		srcdrv_error_append(error, ", or none");
	return -EINVAL;
}

static int parse_time(const struct srcdrv_field *field, struct srcdrv_reading *reading,
		      struct srcdrv_span value)
{
	struct srcdrv_limit *limit = srcdrv_field_at(field, reading->part);
	struct srcdrv_span rest = value, ignored;
	bool valid;

	*limit = (struct srcdrv_limit){};
	if (field->flags & SRCDRV_FIELD_NONE && srcdrv_span_is(value, "none"))
		return 0;
	valid = cut_term(field, &rest, limit);
	if (valid && rest.len && rest.at[0] == '+') {
		srcdrv_span_cut(&rest, "+", &ignored);
		valid = cut_term(field, &rest, limit);
	}
	if (!valid || (limit->clocks ? limit->ps < 0 : limit->ps < field->min))
		return refuse_time(field, reading, value);
	limit->symbol = rest.len ? read_text(field, reading, rest, MAX_SYMBOL, SYMBOL_MARKS) :
				   field->key;
	return limit->symbol ? 0 : -EINVAL;
}

/**
 * srcdrv_limit_text() - a time as a description gives it, without its symbol
 * @limit: the time
 *
 * Return: such as "200ns", "2clk" or "1clk+5ns".
 */
struct srcdrv_string srcdrv_limit_text(const struct srcdrv_limit *limit)
{
	struct srcdrv_string time;
	size_t len = 0;

	if (limit->clocks)
		len = snprintf(time.text, sizeof(time.text), "%uclk%s", limit->clocks,
			       limit->ps ? "+" : "");
	if (limit->ps || !limit->clocks)
		snprintf(time.text + len, sizeof(time.text) - len, "%.16sns",
			 signed_decimal(limit->ps, 3).text);
	return time;
}

static void print_time(const struct srcdrv_field *field, const void *part,
		       const struct srcdrv_out *out)
{
	const struct srcdrv_limit *limit = srcdrv_field_at(field, part);

	srcdrv_print(out, "%s", limit->symbol ? srcdrv_limit_text(limit).text : "none");
	if (limit->symbol && strcmp(limit->symbol, field->key))
		srcdrv_print(out, " %s", limit->symbol);
}

const struct srcdrv_field_type srcdrv_field_time = { parse_time, print_time };
