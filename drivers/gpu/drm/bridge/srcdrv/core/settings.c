// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Text to settings and back. What depends on another setting is in resolve.c. */

#include <srcdrv/chip_file.h>
#include <srcdrv/config.h>
#include <srcdrv/duration.h>
#include <srcdrv/rails.h>

enum kind {
	KIND_CHIP, KIND_GATE, KIND_MODE, KIND_NUMBER, KIND_CHOICE, KIND_VOLTS, KIND_SIGNED_VOLTS,
	KIND_TIME, KIND_GAMMA
};

#define AT(member)		.offset = offsetof(struct srcdrv_config, member)
#define WORDS(...)		((const char *const []){ __VA_ARGS__, NULL })

#define TYPE_CHIP		.kind = KIND_CHIP
#define TYPE_GATE		.kind = KIND_GATE
#define TYPE_MODE		.kind = KIND_MODE
#define TYPE_NUMBER(m, lo, hi)	.kind = KIND_NUMBER, AT(m), .min = (lo), .max = (hi)
#define TYPE_CHOICE(m, ...)	.kind = KIND_CHOICE, AT(m), .choices = WORDS(__VA_ARGS__)
#define TYPE_VOLTS(m)		.kind = KIND_VOLTS, AT(m)
#define TYPE_SIGNED_VOLTS(m)	.kind = KIND_SIGNED_VOLTS, AT(m)
#define TYPE_TIME(m, hi)	.kind = KIND_TIME, AT(m), .max = (hi)
#define TYPE_GAMMA		.kind = KIND_GAMMA

#define CHANGE_FIXED		.live = false
#define CHANGE_LIVE		.live = true

static_assert(SRCDRV_KEY_COUNT <= 32, "the mask of given settings has 32 bits");

static const struct setting {
	const char *name;
	enum kind kind;
	size_t offset;
	u32 min, max;
	const char *const *choices;
	bool live;
} settings[SRCDRV_KEY_COUNT] = {
#define SETTING(key, name, param, type, change, ...) { name, TYPE_##type, CHANGE_##change },
#include <srcdrv/settings_table.h>
#undef SETTING
};

static u32 read_u32(const struct srcdrv_config *config, const struct setting *setting)
{
	return *(const u32 *)((const char *)config + setting->offset);
}

/**
 * srcdrv_config_get_u32() - the value of a number, a choice or a voltage
 * @config: the settings
 * @key: any setting but chip, gate, mode and gamma
 *
 * Return: the number, the index of the choice, microvolts or nanoseconds. A negative
 * voltage is in two's complement.
 */
u32 srcdrv_config_get_u32(const struct srcdrv_config *config, enum srcdrv_key key)
{
	return read_u32(config, &settings[key]);
}

/**
 * srcdrv_config_set_u32() - give a number, a choice or a voltage
 * @config: the settings
 * @key: any setting but chip, gate, mode and gamma
 * @value: as srcdrv_config_get_u32() returns it; the caller keeps it in the setting's range
 */
void srcdrv_config_set_u32(struct srcdrv_config *config, enum srcdrv_key key, u32 value)
{
	*(u32 *)((char *)config + settings[key].offset) = value;
	srcdrv_config_keep(config, key);
}

/**
 * srcdrv_config_set_gamma() - give the reference voltages
 * @config: the settings
 * @uv: highest first, with SRCDRV_TAP_OPEN for a pin left open; may be @config's own
 * @count: at most SRCDRV_MAX_REFERENCES
 */
void srcdrv_config_set_gamma(struct srcdrv_config *config, const u32 *uv, u32 count)
{
	memmove(config->gamma_uv, uv, count * sizeof(*uv));
	memset(config->gamma_uv + count, 0, (SRCDRV_MAX_REFERENCES - count) * sizeof(*uv));
	config->references = count;
	srcdrv_config_keep(config, SRCDRV_KEY_GAMMA);
}

/**
 * srcdrv_key_name() - a setting's name
 * @key: the setting
 *
 * Return: the name, as in a config text.
 */
const char *srcdrv_key_name(enum srcdrv_key key)
{
	return settings[key].name;
}

/**
 * srcdrv_key_choices() - the words that a setting takes
 * @key: the setting
 *
 * Return: the words, indexed by value and ended by NULL; NULL if it is no choice.
 */
const char *const *srcdrv_key_choices(enum srcdrv_key key)
{
	return settings[key].choices;
}

/**
 * srcdrv_key_is_live() - whether a setting can change on a running panel
 * @key: the setting
 *
 * Return: true if a change needs no rewiring.
 */
bool srcdrv_key_is_live(enum srcdrv_key key)
{
	return settings[key].live;
}

/**
 * srcdrv_key_find() - look a setting up by name
 * @name: in any letter case
 *
 * Return: an &enum srcdrv_key, or -ENOENT.
 */
int srcdrv_key_find(struct srcdrv_span name)
{
	int key;

	for (key = 0; key < SRCDRV_KEY_COUNT; key++)
		if (srcdrv_span_is(name, settings[key].name))
			return key;
	return -ENOENT;
}

static int parse_volts(const char *name, struct srcdrv_span value, u32 *uv,
		       struct srcdrv_error *error)
{
	if (srcdrv_parse_volts(value, uv))
		return 0;
	return srcdrv_fail(error, -EINVAL, "%s: %s is not a voltage such as 3.3, 3.3V or 3300mV%s",
			   name, srcdrv_quote(value).text,
			   memchr(value.at, ',', value.len) ? "; write a decimal point" : "");
}

static int parse_signed_volts(const char *name, struct srcdrv_span value, u32 *field,
			      struct srcdrv_error *error)
{
	bool negative = value.len && value.at[0] == '-';
	u32 uv;

	if (!srcdrv_parse_volts((struct srcdrv_span){ value.at + negative, value.len - negative },
				&uv) || uv > SRCDRV_MAX_RAIL_UV)
		return srcdrv_fail(error, -EINVAL,
				   "%s: %s is not a voltage from -%s to %s V, such as 18, -7.5V or -7500mV",
				   name, srcdrv_quote(value).text, SRCDRV_VOLTS(SRCDRV_MAX_RAIL_UV),
				   SRCDRV_VOLTS(SRCDRV_MAX_RAIL_UV));
	*field = negative ? -uv : uv;
	return 0;
}

static int parse_gamma(struct srcdrv_config *config, struct srcdrv_span value,
		       struct srcdrv_error *error)
{
	static const char hint[] =
		"a decimal comma is ambiguous here, so write points, with commas between values";
	struct srcdrv_span rest = value, item;
	u32 uv[SRCDRV_MAX_REFERENCES] = {}, count = 0;
	bool more;

	if (memchr(value.at, ';', value.len))
		return srcdrv_fail(error, -EINVAL, "gamma: %s has semicolons; %s",
				   srcdrv_quote(value).text, hint);
	do {
		more = srcdrv_span_cut(&rest, ",", &item);
		if (count == SRCDRV_MAX_REFERENCES)
			return srcdrv_fail(error, -EINVAL, "gamma: %s has more than %u values; %s",
					   srcdrv_quote(value).text, count, hint);
		if (srcdrv_span_is(item, "-"))
			uv[count] = SRCDRV_TAP_OPEN;
		else if (!srcdrv_parse_volts(item, &uv[count]))
			return srcdrv_fail(error, -EINVAL,
					   "gamma: value %u, %s, is neither a voltage nor '-'; %s",
					   count + 1, srcdrv_quote(item).text, hint);
		count++;
	} while (more);

	srcdrv_config_set_gamma(config, uv, count);
	return 0;
}

/* @part holds the one in use. A file that a later setting replaces is not even read. */
static int select_part(const struct srcdrv_format *format, enum srcdrv_key key,
		       struct srcdrv_span value, struct srcdrv_loader *loader, const void **part,
		       struct srcdrv_error *error)
{
	if (loader && loader->overridden & BIT(key))
		return 0;
	return srcdrv_part_select(format, value, loader, part, error);
}

static int parse_chip(struct srcdrv_config *config, struct srcdrv_span value,
		      struct srcdrv_loader *loader, struct srcdrv_error *error)
{
	const void *chip = config->chip;
	int ret = select_part(&srcdrv_chip_format, SRCDRV_KEY_CHIP, value, loader, &chip, error);

	config->chip = chip;
	return ret;
}

static int parse_gate(struct srcdrv_config *config, struct srcdrv_span value,
		      struct srcdrv_loader *loader, struct srcdrv_error *error)
{
	const void *gate = config->gate;
	int ret = 0;

	if (srcdrv_span_is(value, "none"))
		gate = NULL;
	else
		ret = select_part(&srcdrv_gate_format, SRCDRV_KEY_GATE, value, loader, &gate,
				  error);
	config->gate = gate;
	return ret;
}

/**
 * srcdrv_inversion_is_impossible() - recognise an inversion mode that these chips cannot do
 * @name: a value for the inversion setting
 *
 * Return: whether it names a mode in which neighbouring outputs have the same polarity.
 */
bool srcdrv_inversion_is_impossible(struct srcdrv_span name)
{
	static const char *const impossible[] = { "row", "line", "frame", "none", "off" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(impossible); i++)
		if (srcdrv_span_is(name, impossible[i]))
			return true;
	return false;
}

static int refuse_inversion(struct srcdrv_span value, struct srcdrv_error *error)
{
	if (srcdrv_inversion_is_impossible(value))
		return srcdrv_fail(error, -EINVAL,
				   "inversion: %s cannot be had, because neighbouring outputs always have opposite polarity on these chips; the nearest is 'column', which the Hitachi datasheet calls frame inversion",
				   srcdrv_quote(value).text);
	return srcdrv_fail(error, -EINVAL,
			   "inversion: %s is not one of dot, column, 2line to 16line, 1+2line",
			   srcdrv_quote(value).text);
}

static int parse_choice(const struct setting *setting, struct srcdrv_span value, u32 *choice,
			struct srcdrv_error *error)
{
	int ret = srcdrv_span_choice(value, setting->name, setting->choices, choice, error);

	if (ret && setting == &settings[SRCDRV_KEY_INVERSION])
		return refuse_inversion(value, error);
	return ret;
}

/**
 * srcdrv_config_load() - choose one setting, which may name a file
 * @config: the settings; untouched on failure
 * @key: which one
 * @value: its text
 * @loader: reads that file, and must outlive @config and its copies; or NULL
 * @error: receives the reason for a failure
 *
 * Call srcdrv_config_resolve() after the last change.
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_config_load(struct srcdrv_config *config, enum srcdrv_key key, struct srcdrv_span value,
		       struct srcdrv_loader *loader, struct srcdrv_error *error)
{
	const struct setting *setting = &settings[key];
	u32 *field = (u32 *)((char *)config + setting->offset);
	int ret;

	value = srcdrv_span_trim(value);
	switch (setting->kind) {
	case KIND_CHIP:
		ret = parse_chip(config, value, loader, error);
		break;
	case KIND_GATE:
		ret = parse_gate(config, value, loader, error);
		break;
	case KIND_MODE:
		if (loader && loader->load_mode)
			ret = loader->load_mode(loader, value, &config->mode, error);
		else
			ret = srcdrv_mode_parse(&config->mode, value, error);
		break;
	case KIND_NUMBER:
		ret = srcdrv_span_in_range(value, setting->name, setting->min, setting->max, field,
					   error);
		break;
	case KIND_CHOICE:
		ret = parse_choice(setting, value, field, error);
		break;
	case KIND_VOLTS:
		ret = parse_volts(setting->name, value, field, error);
		break;
	case KIND_SIGNED_VOLTS:
		ret = parse_signed_volts(setting->name, value, field, error);
		break;
	case KIND_TIME:
		ret = srcdrv_parse_ns(value, setting->name, setting->max, field, error);
		break;
	default:
		ret = parse_gamma(config, value, error);
	}
	if (!ret)
		srcdrv_config_keep(config, key);
	return ret;
}

static int parse_line(struct srcdrv_config *config, struct srcdrv_span line,
		      struct srcdrv_loader *loader, struct srcdrv_error *error)
{
	struct srcdrv_span value, name;
	int key;

	srcdrv_span_cut(&line, "#", &value);
	if (!value.len)
		return 0;
	if (!srcdrv_span_cut(&value, "=", &name))
		return srcdrv_fail(error, -EINVAL, "%s is not key=value", srcdrv_quote(name).text);
	key = srcdrv_key_find(name);
	if (key >= 0)
		return srcdrv_config_load(config, key, value, loader, error);

	srcdrv_fail(error, -EINVAL, "%s is not a setting; there are", srcdrv_quote(name).text);
	for (key = 0; key < SRCDRV_KEY_COUNT; key++)
		srcdrv_error_append(error, "%s %s", key ? "," : "", settings[key].name);
	return -EINVAL;
}

/**
 * srcdrv_config_load_text() - apply a config text, which may name files
 * @config: the settings; untouched on failure
 * @text: key=value lines; '#' starts a comment, and a later line overrides an earlier
 * @loader: as for srcdrv_config_load()
 * @error: receives the reason for a failure, with the line's number
 *
 * Call srcdrv_config_resolve() after the last change.
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_config_load_text(struct srcdrv_config *config, struct srcdrv_span text,
			    struct srcdrv_loader *loader, struct srcdrv_error *error)
{
	struct srcdrv_config parsed = *config;
	struct srcdrv_span line;
	u32 number;

	for (number = 1; text.len; number++) {
		srcdrv_span_cut(&text, "\n", &line);
		if (parse_line(&parsed, line, loader, error)) {
			srcdrv_error_prefix(error, "line %u: ", number);
			return -EINVAL;
		}
	}
	*config = parsed;
	return 0;
}

/**
 * srcdrv_config_same() - compare one setting of two configs
 * @a: one config
 * @b: the other
 * @key: the setting
 *
 * Return: whether the values are equal, be they given or defaults.
 */
bool srcdrv_config_same(const struct srcdrv_config *a, const struct srcdrv_config *b,
			enum srcdrv_key key)
{
	switch (settings[key].kind) {
	case KIND_CHIP:
		return a->chip == b->chip;
	case KIND_GATE:
		return a->gate == b->gate;
	case KIND_MODE:
		return srcdrv_mode_equal(&a->mode, &b->mode);
	case KIND_GAMMA:
		return a->references == b->references &&
		       !memcmp(a->gamma_uv, b->gamma_uv, a->references * sizeof(*a->gamma_uv));
	default:
		return srcdrv_config_get_u32(a, key) == srcdrv_config_get_u32(b, key);
	}
}

/**
 * srcdrv_config_print_value() - write one setting as srcdrv_config_set() reads it
 * @config: resolved settings
 * @key: which one
 * @out: receives the value, without a newline
 */
void srcdrv_config_print_value(const struct srcdrv_config *config, enum srcdrv_key key,
			       const struct srcdrv_out *out)
{
	const struct setting *setting = &settings[key];
	u32 i;

	switch (setting->kind) {
	case KIND_CHIP:
		srcdrv_print(out, "%s", srcdrv_part_setting(&srcdrv_chip_format, config->chip));
		break;
	case KIND_GATE:
		srcdrv_print(out, "%s", !config->gate ? "none" :
			     srcdrv_part_setting(&srcdrv_gate_format, config->gate));
		break;
	case KIND_MODE:
		srcdrv_mode_print(&config->mode, out);
		break;
	case KIND_NUMBER:
		srcdrv_print(out, "%u", read_u32(config, setting));
		break;
	case KIND_CHOICE:
		srcdrv_print(out, "%s", setting->choices[read_u32(config, setting)]);
		break;
	case KIND_VOLTS:
		srcdrv_print(out, "%s", SRCDRV_VOLTS(read_u32(config, setting)));
		break;
	case KIND_SIGNED_VOLTS:
		srcdrv_print(out, "%s", SRCDRV_SIGNED_VOLTS(read_u32(config, setting)));
		break;
	case KIND_TIME:
		srcdrv_print(out, "%sus", srcdrv_decimal(read_u32(config, setting), 3).text);
		break;
	case KIND_GAMMA:
		for (i = 0; i < config->references; i++) {
			struct srcdrv_string volts = srcdrv_decimal(config->gamma_uv[i], 6);

			srcdrv_print(out, "%s%s", i ? "," : "",
				     config->gamma_uv[i] == SRCDRV_TAP_OPEN ? "-" : volts.text);
		}
	}
}
