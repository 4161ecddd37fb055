// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Text to settings and back. What depends on another setting is in resolve.c. */

#include <srcdrv/config.h>

static const char *const no_yes[] = { "no", "yes", NULL };
static const char *const shifts[] = { "right", "left", NULL };
static const char *const orders[] = { "rgb", "rbg", "grb", "gbr", "brg", "bgr", NULL };
static const char *const data_inverts[] = { "off", "on", "auto", NULL };
static const char *const glasses[] = { "normally-white", "normally-black", NULL };
static const char *const dithers[] = { "none", "frc", NULL };
static const char *const inversions[] = {
	"dot", "column", "2line", "3line", "4line", "5line", "6line", "7line", "8line", "9line",
	"10line", "11line", "12line", "13line", "14line", "15line", "16line", "1+2line", NULL
};

enum kind { KIND_CHIP, KIND_MODE, KIND_NUMBER, KIND_CHOICE, KIND_VOLTS, KIND_GAMMA };

#define AT(member)		.offset = offsetof(struct srcdrv_config, member)
#define NUMBER(member, lo, hi)	.kind = KIND_NUMBER, AT(member), .min = (lo), .max = (hi)
#define CHOICE(member, names)	.kind = KIND_CHOICE, AT(member), .choices = (names)
#define VOLTS(member)		.kind = KIND_VOLTS, AT(member)

static const struct setting {
	const char *name;
	enum kind kind;
	size_t offset;
	u32 min, max;
	const char *const *choices;
	/* Can change on a running panel, with no rewiring. */
	bool live;
} settings[SRCDRV_KEY_COUNT] = {
	[SRCDRV_KEY_CHIP] = { "chip", .kind = KIND_CHIP },
	[SRCDRV_KEY_MODE] = { "mode", .kind = KIND_MODE },
	[SRCDRV_KEY_OUTPUTS] = { "outputs", NUMBER(outputs, 1, SRCDRV_MAX_OUTPUTS) },
	[SRCDRV_KEY_CHIPS] = { "chips", NUMBER(chips, 1, SRCDRV_MAX_CHIPS) },
	[SRCDRV_KEY_BANKS] = { "banks", NUMBER(banks, 1, SRCDRV_MAX_BANKS) },
	[SRCDRV_KEY_OFFSET] = {
		"offset", NUMBER(offset, 0, SRCDRV_MAX_CHIPS * SRCDRV_MAX_OUTPUTS - 3)
	},
	[SRCDRV_KEY_MIRROR] = { "mirror", CHOICE(mirror, no_yes) },
	[SRCDRV_KEY_SHIFT] = { "shift", CHOICE(shift, shifts) },
	[SRCDRV_KEY_ORDER] = { "order", CHOICE(order, orders), .live = true },
	[SRCDRV_KEY_INVERSION] = { "inversion", CHOICE(inversion, inversions), .live = true },
	[SRCDRV_KEY_DATA_INVERT] = {
		"data-invert", CHOICE(data_invert, data_inverts), .live = true
	},
	[SRCDRV_KEY_GLASS] = { "glass", CHOICE(glass, glasses), .live = true },
	[SRCDRV_KEY_DITHER] = { "dither", CHOICE(dither, dithers), .live = true },
	[SRCDRV_KEY_VCC] = { "vcc", VOLTS(vcc_uv) },
	[SRCDRV_KEY_AVDD] = { "avdd", VOLTS(avdd_uv) },
	[SRCDRV_KEY_VCOM] = { "vcom", VOLTS(vcom_uv), .live = true },
	[SRCDRV_KEY_GAMMA] = { "gamma", .kind = KIND_GAMMA, .live = true },
	[SRCDRV_KEY_START_DELAY] = {
		"start-delay", NUMBER(start_delay, 0, SRCDRV_MAX_START_DELAY)
	},
};

static u32 get(const struct srcdrv_config *config, const struct setting *setting)
{
	return *(const u32 *)((const char *)config + setting->offset);
}

/**
 * srcdrv_config_get_u32() - the value of a number, a choice or a voltage
 * @config: the settings
 * @key: any setting but chip, mode and gamma
 *
 * Return: the number, the index of the choice, or microvolts.
 */
u32 srcdrv_config_get_u32(const struct srcdrv_config *config, enum srcdrv_key key)
{
	return get(config, &settings[key]);
}

/**
 * srcdrv_config_set_u32() - give a number, a choice or a voltage
 * @config: the settings
 * @key: any setting but chip, mode and gamma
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

/**
 * srcdrv_parse_volts() - read a voltage
 * @text: a number with the unit V, mV or uV; volts if there is none
 * @uv: receives microvolts
 *
 * Return: whether @text is a voltage.
 */
bool srcdrv_parse_volts(struct srcdrv_span text, u32 *uv)
{
	struct srcdrv_span number = { text.at, 0 }, unit;
	unsigned int decimals;

	while (number.len < text.len && !isalpha((u8)text.at[number.len]))
		number.len++;
	unit = (struct srcdrv_span){ text.at + number.len, text.len - number.len };
	unit = srcdrv_span_trim(unit);
	if (!unit.len || srcdrv_span_is(unit, "v"))
		decimals = 6;
	else if (srcdrv_span_is(unit, "mv"))
		decimals = 3;
	else if (srcdrv_span_is(unit, "uv"))
		decimals = 0;
	else
		return false;
	return srcdrv_span_number(srcdrv_span_trim(number), decimals, uv);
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

	memcpy(config->gamma_uv, uv, sizeof(uv));
	config->references = count;
	return 0;
}

static int parse_chip(struct srcdrv_config *config, struct srcdrv_span value,
		      struct srcdrv_error *error)
{
	const struct srcdrv_chip *chip = srcdrv_chip_find(value);

	if (chip) {
		config->chip = chip;
		return 0;
	}
	srcdrv_fail(error, -EINVAL, "chip: %s is not one of", srcdrv_quote(value).text);
	srcdrv_error_append_chips(error);
	return -EINVAL;
}

static int refuse_inversion(struct srcdrv_span value, struct srcdrv_error *error)
{
	static const char *const impossible[] = { "row", "line", "frame", "none", "off" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(impossible); i++)
		if (srcdrv_span_is(value, impossible[i]))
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

	return ret && setting->choices == inversions ? refuse_inversion(value, error) : ret;
}

static int parse_number(const struct setting *setting, struct srcdrv_span value, u32 *number,
			struct srcdrv_error *error)
{
	u32 parsed;

	if (!srcdrv_span_integer(value, &parsed) || parsed < setting->min || parsed > setting->max)
		return srcdrv_fail(error, -EINVAL, "%s: %s is not a whole number from %u to %u",
				   setting->name, srcdrv_quote(value).text, setting->min,
				   setting->max);
	*number = parsed;
	return 0;
}

/**
 * srcdrv_config_set() - choose one setting
 * @config: the settings; untouched on failure
 * @key: which one
 * @value: its text
 * @error: receives the reason for a failure
 *
 * Call srcdrv_config_resolve() after the last change.
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_config_set(struct srcdrv_config *config, enum srcdrv_key key, struct srcdrv_span value,
		      struct srcdrv_error *error)
{
	const struct setting *setting = &settings[key];
	u32 *field = (u32 *)((char *)config + setting->offset);
	int ret;

	value = srcdrv_span_trim(value);
	switch (setting->kind) {
	case KIND_CHIP:
		ret = parse_chip(config, value, error);
		break;
	case KIND_MODE:
		ret = srcdrv_mode_parse(&config->mode, value, error);
		break;
	case KIND_NUMBER:
		ret = parse_number(setting, value, field, error);
		break;
	case KIND_CHOICE:
		ret = parse_choice(setting, value, field, error);
		break;
	case KIND_VOLTS:
		ret = parse_volts(setting->name, value, field, error);
		break;
	default:
		ret = parse_gamma(config, value, error);
	}
	if (!ret)
		config->given |= BIT(key);
	return ret;
}

static int parse_line(struct srcdrv_config *config, struct srcdrv_span line,
		      struct srcdrv_error *error)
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
		return srcdrv_config_set(config, key, value, error);

	srcdrv_fail(error, -EINVAL, "%s is not a setting; there are", srcdrv_quote(name).text);
	for (key = 0; key < SRCDRV_KEY_COUNT; key++)
		srcdrv_error_append(error, "%s %s", key ? "," : "", settings[key].name);
	return -EINVAL;
}

static void prefix_line_number(struct srcdrv_error *error, u32 number)
{
	char prefix[sizeof("line 4294967295: ")];
	size_t len = snprintf(prefix, sizeof(prefix), "line %u: ", number);

	memmove(error->text + len, error->text, sizeof(error->text) - len);
	memcpy(error->text, prefix, len);
	error->text[sizeof(error->text) - 1] = '\0';
}

/**
 * srcdrv_config_parse() - apply a config text
 * @config: the settings; untouched on failure
 * @text: key=value lines; '#' starts a comment, and a later line overrides an earlier
 * @error: receives the reason for a failure, with the line's number
 *
 * Call srcdrv_config_resolve() after the last change.
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_config_parse(struct srcdrv_config *config, struct srcdrv_span text,
			struct srcdrv_error *error)
{
	struct srcdrv_config parsed = *config;
	struct srcdrv_span line;
	u32 number;

	for (number = 1; text.len; number++) {
		srcdrv_span_cut(&text, "\n", &line);
		if (parse_line(&parsed, line, error)) {
			prefix_line_number(error, number);
			return -EINVAL;
		}
	}
	*config = parsed;
	return 0;
}

static bool rewired(const struct srcdrv_config *a, const struct srcdrv_config *b,
		    const struct setting *setting)
{
	if (setting->live)
		return false;
	if (setting->kind == KIND_CHIP)
		return a->chip != b->chip;
	if (setting->kind == KIND_MODE)
		return !srcdrv_mode_equal(&a->mode, &b->mode);
	return get(a, setting) != get(b, setting);
}

/**
 * srcdrv_config_retune() - apply a config text to a panel that is already wired
 * @config: resolved settings; untouched on failure
 * @text: as for srcdrv_config_parse()
 * @error: receives the reason for a failure
 *
 * The text may repeat the wiring as it is, so a saved config can be written back.
 *
 * Return: 0, -EINVAL or -ERANGE.
 */
int srcdrv_config_retune(struct srcdrv_config *config, struct srcdrv_span text,
			 struct srcdrv_error *error)
{
	struct srcdrv_config tuned = *config;
	const struct setting *setting;
	int ret;

	ret = srcdrv_config_parse(&tuned, text, error);
	if (ret)
		return ret;
	for (setting = settings; setting < settings + SRCDRV_KEY_COUNT; setting++)
		if (rewired(config, &tuned, setting))
			return srcdrv_fail(error, -EINVAL,
					   "%s: cannot change on a wired panel; only order, inversion, data-invert, glass, dither, vcom and gamma can",
					   setting->name);
	ret = srcdrv_config_resolve(&tuned, error);
	if (!ret)
		*config = tuned;
	return ret;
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
		srcdrv_print(out, "%s", config->chip->name);
		break;
	case KIND_MODE:
		srcdrv_mode_print(&config->mode, out);
		break;
	case KIND_NUMBER:
		srcdrv_print(out, "%u", get(config, setting));
		break;
	case KIND_CHOICE:
		srcdrv_print(out, "%s", setting->choices[get(config, setting)]);
		break;
	case KIND_VOLTS:
		srcdrv_print(out, "%s", SRCDRV_VOLTS(get(config, setting)));
		break;
	case KIND_GAMMA:
		for (i = 0; i < config->references; i++) {
			struct srcdrv_string volts = srcdrv_decimal(config->gamma_uv[i], 6);

			srcdrv_print(out, "%s%s", i ? "," : "",
				     config->gamma_uv[i] == SRCDRV_TAP_OPEN ? "-" : volts.text);
		}
	}
}
