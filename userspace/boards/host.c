// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reading a host's file, and finding a signal's pin in it. */

#include <stdlib.h>

#include "boards/host.h"

#define NO_PIN		HOST_MAX_PINS
#define MAX_PARENT_KHZ	10000000

const char *const host_edges[] = { "rising", "falling", "either", NULL };

/* Blue, green and red. */
static const u8 format_bits[SRCDRV_DPI_COUNT][HOST_COLOURS] = {
	[SRCDRV_DPI_RGB888] = { 8, 8, 8 },
	[SRCDRV_DPI_RGB666] = { 6, 6, 6 },
	[SRCDRV_DPI_RGB666_PADHI] = { 6, 6, 6 },
	[SRCDRV_DPI_RGB565] = { 5, 6, 5 },
};

static u32 format_pins(u32 format)
{
	return format_bits[format][HOST_BLUE] + format_bits[format][HOST_GREEN] +
	       format_bits[format][HOST_RED];
}

static int read_pin(const char *key, struct srcdrv_span value, u32 *pin, struct srcdrv_error *error)
{
	return srcdrv_span_in_range(value, key, 0, HOST_MAX_PINS - 1, pin, error);
}

/* A list such as "4-9 12 13", which must name exactly @wanted pins. */
static int read_pins(const char *key, struct srcdrv_span list, u32 *pins, u32 wanted, u32 *count,
		     struct srcdrv_error *error)
{
	struct srcdrv_span word, from;
	u32 first, last;

	for (*count = 0; board_next_word(&list, &word);) {
		bool is_range = srcdrv_span_cut(&word, "-", &from);

		if (read_pin(key, from, &first, error) ||
		    srcdrv_span_in_range(is_range ? word : from, key, first, HOST_MAX_PINS - 1,
					 &last, error))
			return -EINVAL;
		for (; first <= last; first++, ++*count)
			if (*count < wanted)
				pins[*count] = first;
	}
	if (*count == wanted)
		return 0;
	return srcdrv_fail(error, -EINVAL, "%s: the list has %u pins, but needs %u", key, *count,
			   wanted);
}

static int read_numbers(const char *key, struct srcdrv_span list, u32 high, u32 *numbers, u32 most,
			u32 *count, struct srcdrv_error *error)
{
	struct srcdrv_span word;

	for (*count = 0; board_next_word(&list, &word); ++*count) {
		if (*count == most)
			return srcdrv_fail(error, -EINVAL, "%s: at most %u numbers", key, most);
		if (srcdrv_span_in_range(word, key, 1, high, &numbers[*count], error))
			return -EINVAL;
	}
	return 0;
}

static int read_label(const char *key, struct srcdrv_span value, char *label,
		      struct srcdrv_error *error)
{
	return board_read_word(key, value, value.len && *value.at == '/' ? "_/@.-" : "_", label,
			       BOARD_MAX_WORD, error);
}

static int read_labels(const char *key, struct srcdrv_span list, char labels[][BOARD_MAX_WORD],
		       u32 most, u32 *count, struct srcdrv_error *error)
{
	struct srcdrv_span word;

	while (board_next_word(&list, &word)) {
		if (*count == most)
			return srcdrv_fail(error, -EINVAL, "%s: at most %u nodes", key, most);
		if (read_label(key, word, labels[(*count)++], error))
			return -EINVAL;
	}
	return 0;
}

/* "NUMBER NAME [PAD]" */
static int read_named_pin(struct host *host, struct srcdrv_span list, struct srcdrv_error *error)
{
	struct srcdrv_span number = {}, name = {}, pad;
	char digits[12], *end;
	u32 pin;

	board_next_word(&list, &number);
	board_next_word(&list, &name);
	if (read_pin("pin", number, &pin, error) ||
	    board_read_word("pin", name, "_.-", host->pins[pin].name, sizeof(host->pins[pin].name),
			    error))
		return -EINVAL;
	if (!board_next_word(&list, &pad))
		return 0;
	if (board_read_word("pin", pad, "", digits, sizeof(digits), error))
		return -EINVAL;
	host->pins[pin].pad = strtoul(digits, &end, 0);
	if (*end)
		return srcdrv_fail(error, -EINVAL, "pin: '%s' is no register offset", digits);
	return 0;
}

static int read_format_key(struct host *host, const char *key, struct srcdrv_span value,
			   struct srcdrv_error *error)
{
	u32 format;

	for (format = 0; format < SRCDRV_DPI_COUNT; format++) {
		struct host_wiring *wiring = &host->wirings[format];
		size_t length = strlen(srcdrv_dpi_formats[format]);

		if (strncmp(key, srcdrv_dpi_formats[format], length))
			continue;
		if (!key[length])
			return read_pins(key, value, wiring->colours, format_pins(format),
					 &wiring->colour_count, error);
		if (!strcmp(key + length, "-control"))
			return read_pins(key, value, wiring->controls, HOST_CONTROLS,
					 &wiring->control_count, error);
		if (!strcmp(key + length, "-refusal"))
			return board_read_word(key, value, " ,'-", wiring->refusal,
					       sizeof(wiring->refusal), error);
	}
	return -ENOENT;
}

static int read_key(void *board, const char *key, struct srcdrv_span value,
		    struct srcdrv_error *error)
{
	static const char *const bindings[] = { "bcm2835", "rp1", "am335x", NULL };
	static const char *const answers[] = { "no", "yes", NULL };
	struct host *host = board;
	u32 count;

	if (!strcmp(key, "pclk"))
		return read_pin(key, value, &host->pclk, error);
	if (!strcmp(key, "de"))
		return read_pin(key, value, &host->de, error);
	if (!strcmp(key, "drain"))
		return read_pin(key, value, &host->drain, error);
	if (!strcmp(key, "drain-disable"))
		return read_label(key, value, host->drain_rival, error);
	if (!strcmp(key, "pin"))
		return read_named_pin(host, value, error);
	if (!strcmp(key, "format"))
		return srcdrv_span_choice(value, key, srcdrv_dpi_formats, &host->format, error);
	if (!strcmp(key, "sample-edge"))
		return srcdrv_span_choice(value, key, host_edges, &host->edge, error);
	if (!strcmp(key, "min-clock-khz"))
		return srcdrv_span_in_range(value, key, 1, SRCDRV_MAX_CLOCK_KHZ,
					    &host->min_clock_khz, error);
	if (!strcmp(key, "max-clock-khz"))
		return srcdrv_span_in_range(value, key, 1, SRCDRV_MAX_CLOCK_KHZ,
					    &host->max_clock_khz, error);
	if (!strcmp(key, "width-multiple"))
		return srcdrv_span_in_range(value, key, 1, 256, &host->width_multiple, error);
	if (!strcmp(key, "clock-parents-khz"))
		return read_numbers(key, value, MAX_PARENT_KHZ, host->parents_khz, HOST_MAX_PARENTS,
				    &host->parent_count, error);
	if (!strcmp(key, "divider-bits"))
		return read_numbers(key, value, 12, host->divider_bits, 2, &count, error);
	if (!strcmp(key, "display"))
		return read_label(key, value, host->display, error);
	if (!strcmp(key, "endpoint"))
		return board_read_word(key, value, "_", host->endpoint, BOARD_MAX_WORD, error);
	if (!strcmp(key, "gpio"))
		return read_labels(key, value, host->gpio, HOST_MAX_BANKS, &host->gpio_count,
				   error);
	if (!strcmp(key, "pin-controller"))
		return read_label(key, value, host->pin_controller, error);
	if (!strcmp(key, "pin-binding"))
		return srcdrv_span_choice(value, key, bindings, &host->pin_binding, error);
	if (!strcmp(key, "clear-default-pins"))
		return srcdrv_span_choice(value, key, answers, &host->clear_default_pins, error);
	if (!strcmp(key, "disable"))
		return read_labels(key, value, host->disabled, HOST_MAX_DISABLED,
				   &host->disabled_count, error);
	return read_format_key(host, key, value, error);
}

static int check_wiring(const struct host *host, u32 format, struct srcdrv_error *error)
{
	const struct host_wiring *wiring = &host->wirings[format];
	u32 pins[3 + HOST_CONTROLS + ARRAY_SIZE(wiring->colours)] = { host->pclk, host->de };
	const char *name = srcdrv_dpi_formats[format];
	u32 count = 2 + HOST_CONTROLS + wiring->colour_count, i;
	bool used[HOST_MAX_PINS] = {};

	if (!wiring->control_count)
		return srcdrv_fail(error, -EINVAL, "the file lacks the key %s-control", name);
	memcpy(pins + 2, wiring->controls, sizeof(wiring->controls));
	memcpy(pins + 2 + HOST_CONTROLS, wiring->colours, sizeof(wiring->colours));
	if (host->drain != NO_PIN)
		pins[count++] = host->drain;
	for (i = 0; i < count; i++) {
		if (used[pins[i]])
			return srcdrv_fail(error, -EINVAL, "%s: pin %u has two uses", name,
					   pins[i]);
		if (host->gpio_count > 1 && pins[i] >= host->gpio_count * HOST_BANK_PINS)
			return srcdrv_fail(error, -EINVAL, "%s: pin %u is beyond the %u banks of gpio",
					   name, pins[i], host->gpio_count);
		if (host->pin_binding == HOST_AM335X && !host->pins[pins[i]].name[0])
			return srcdrv_fail(error, -EINVAL,
					   "%s: pin %u needs a line pin=%u NAME OFFSET", name,
					   pins[i], pins[i]);
		used[pins[i]] = true;
	}
	return 0;
}

static const char *missing_key(const struct host *host)
{
	if (host->pclk == NO_PIN)
		return "pclk";
	if (host->de == NO_PIN)
		return "de";
	if (host->format == SRCDRV_DPI_COUNT)
		return "format";
	if (!host->wirings[host->format].colour_count)
		return srcdrv_dpi_formats[host->format];
	if (host->parent_count && !host->divider_bits[0])
		return "divider-bits";
	if (!host->display[0])
		return "display";
	if (!host->gpio_count)
		return "gpio";
	if (!host->pin_controller[0])
		return "pin-controller";
	return host->pin_binding == U32_MAX ? "pin-binding" : NULL;
}

/**
 * host_read() - read and check a host's file
 * @host: all zeros, but for an opened file
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int host_read(struct host *host, struct srcdrv_error *error)
{
	u32 format;

	host->pclk = NO_PIN;
	host->de = NO_PIN;
	host->drain = NO_PIN;
	host->format = SRCDRV_DPI_COUNT;
	host->pin_binding = U32_MAX;
	host->edge = HOST_EDGE_EITHER;
	host->min_clock_khz = 1;
	host->max_clock_khz = SRCDRV_MAX_CLOCK_KHZ;
	host->width_multiple = 1;
	if (board_file_read(&host->file, BOARD_HOST, read_key, host, error))
		return -EINVAL;
	if (missing_key(host))
		return srcdrv_fail(error, -EINVAL, "the file lacks the key %s", missing_key(host));
	for (format = 0; format < SRCDRV_DPI_COUNT; format++)
		if (host->wirings[format].colour_count && check_wiring(host, format, error))
			return -EINVAL;
	return 0;
}

static int choose_format(struct host *host, const char *name, struct srcdrv_error *error)
{
	const char *separator = "; use ";
	u32 format;

	if (srcdrv_span_choice(srcdrv_span_of(name), "--dpi-format", srcdrv_dpi_formats, &format,
			       error))
		return -EINVAL;
	if (host->wirings[format].colour_count) {
		host->format = format;
		return 0;
	}
	srcdrv_error_set(error, "--dpi-format: on the %s, %s %s", host->file.name,
			 srcdrv_dpi_formats[format],
			 host->wirings[format].refusal[0] ? host->wirings[format].refusal :
							    "has no pins");
	for (format = 0; format < SRCDRV_DPI_COUNT; format++) {
		if (!host->wirings[format].colour_count)
			continue;
		srcdrv_error_append(error, "%s%s", separator, srcdrv_dpi_formats[format]);
		separator = " or ";
	}
	return -EINVAL;
}

/**
 * host_load() - get the host that --board and --dpi-format name
 * @host: receives it
 * @name: a built-in host's, or a path
 * @format: a DPI format, or NULL for the host's default
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int host_load(struct host *host, const char *name, const char *format, struct srcdrv_error *error)
{
	int ret;

	memset(host, 0, sizeof(*host));
	ret = board_file_open(&host->file, name, BIT(BOARD_HOST), error);
	if (!ret)
		ret = host_read(host, error);
	if (ret) {
		srcdrv_error_prefix(error, "--board: ");
		return ret;
	}
	return format ? choose_format(host, format, error) : 0;
}

/**
 * host_choose_edge() - decide at which edge of the pixel clock the video is sampled
 * @host: the host, or NULL if none is named
 * @wanted: the value of --pclk-edge, or NULL
 * @falling: the default, which is replaced if the host or the option decides
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int host_choose_edge(const struct host *host, const char *wanted, bool *falling,
		     struct srcdrv_error *error)
{
	const char *const names[] = { host_edges[0], host_edges[1], NULL };
	u32 fixed = host ? host->edge : HOST_EDGE_EITHER, edge = fixed;

	if (wanted &&
	    srcdrv_span_choice(srcdrv_span_of(wanted), "--pclk-edge", names, &edge, error))
		return -EINVAL;
	if (fixed != HOST_EDGE_EITHER && edge != fixed)
		return srcdrv_fail(error, -EINVAL,
				   "--pclk-edge: the %s's data changes at the %s edge, so it can be sampled only at the %s one",
				   host->file.name, host_edges[edge], host_edges[fixed]);
	if (edge != HOST_EDGE_EITHER)
		*falling = edge == HOST_EDGE_FALLING;
	return 0;
}

u32 host_colour_bits(const struct host *host, enum host_colour colour)
{
	return format_bits[host->format][colour];
}

/**
 * host_colour_pin() - the pin for one of a colour's eight bits
 * @host: the host
 * @colour: the colour
 * @bit: 0 to 7. The top bits serve as the low ones that the format lacks, so white stays white.
 *
 * Return: the pin's number.
 */
u32 host_colour_pin(const struct host *host, enum host_colour colour, u32 bit)
{
	u32 bits = host_colour_bits(host, colour), index = bits - 1 - (7 - bit) % bits;

	while (colour-- != HOST_BLUE)
		index += host_colour_bits(host, colour);
	return host->wirings[host->format].colours[index];
}

/* Return: text such as "GPIO 4" or "P8_45". */
struct srcdrv_string host_pin_name(const struct host *host, u32 pin)
{
	struct srcdrv_string name;

	if (host->pins[pin].name[0])
		snprintf(name.text, sizeof(name.text), "%s", host->pins[pin].name);
	else
		snprintf(name.text, sizeof(name.text), "GPIO %u", pin);
	return name;
}
