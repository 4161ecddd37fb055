// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reading an FPGA board's file. */

#include <srcdrv/mode.h>

#include "boards/fpga.h"

#define MIN_BANK_UV	1200000
#define MAX_BANK_UV	3300000
#define PINS_PREFIX	"pins-"

const char *const fpga_families[] = { "ice40", "ecp5", "gowin", NULL };

/* Return: the header pin of that name, or NULL. */
const struct fpga_pin *fpga_find_pin(const struct fpga *fpga, const char *name)
{
	u32 i;

	for (i = 0; i < fpga->pin_count; i++)
		if (!strcasecmp(fpga->pins[i].name, name))
			return &fpga->pins[i];
	return NULL;
}

bool fpga_is_clock_pin(const struct fpga *fpga, const char *name)
{
	u32 i;

	for (i = 0; i < fpga->clock_pin_count; i++)
		if (!strcasecmp(fpga->clock_pins[i], name))
			return true;
	return false;
}

static int read_pin(const char *key, struct srcdrv_span value, char *pin,
		    struct srcdrv_error *error)
{
	return board_read_word(key, value, "_", pin, FPGA_PIN_SIZE, error);
}

static int read_volts(const char *key, struct srcdrv_span value, u32 *uv,
		      struct srcdrv_error *error)
{
	if (srcdrv_parse_volts(value, uv) && *uv >= MIN_BANK_UV && *uv <= MAX_BANK_UV)
		return 0;
	return srcdrv_fail(error, -EINVAL, "%s: %s is no voltage from %s to %s", key,
			   srcdrv_quote(value).text, SRCDRV_VOLTS(MIN_BANK_UV),
			   SRCDRV_VOLTS(MAX_BANK_UV));
}

static int read_header_pins(struct fpga *fpga, const char *key, struct srcdrv_span list,
			    struct srcdrv_error *error)
{
	struct srcdrv_span word;
	struct fpga_pin pin;

	if (read_volts(key, srcdrv_span_of(key + strlen(PINS_PREFIX)), &pin.uv, error))
		return -EINVAL;
	while (board_next_word(&list, &word)) {
		if (fpga->pin_count == FPGA_MAX_PINS)
			return srcdrv_fail(error, -EINVAL, "%s: at most %u pins", key,
					   FPGA_MAX_PINS);
		if (read_pin(key, word, pin.name, error))
			return -EINVAL;
		if (fpga_find_pin(fpga, pin.name))
			return srcdrv_fail(error, -EINVAL, "%s: pin %s is listed twice", key,
					   pin.name);
		fpga->pins[fpga->pin_count++] = pin;
	}
	return 0;
}

static int read_clock_pins(struct fpga *fpga, const char *key, struct srcdrv_span list,
			   struct srcdrv_error *error)
{
	struct srcdrv_span word;

	while (board_next_word(&list, &word)) {
		if (fpga->clock_pin_count == FPGA_MAX_CLOCK_PINS)
			return srcdrv_fail(error, -EINVAL, "%s: at most %u pins", key,
					   FPGA_MAX_CLOCK_PINS);
		if (read_pin(key, word, fpga->clock_pins[fpga->clock_pin_count++], error))
			return -EINVAL;
	}
	return 0;
}

static int read_pairs(struct fpga *fpga, const char *key, struct srcdrv_span list,
		      struct srcdrv_error *error)
{
	struct srcdrv_span word, positive;

	for (; board_next_word(&list, &word); fpga->pair_count++) {
		if (fpga->pair_count == FPGA_MAX_PAIRS)
			return srcdrv_fail(error, -EINVAL, "%s: at most %u pairs", key,
					   FPGA_MAX_PAIRS);
		if (!srcdrv_span_cut(&word, "/", &positive))
			return srcdrv_fail(error, -EINVAL, "%s: %s is not two pins with / between them",
					   key, srcdrv_quote(positive).text);
		if (read_pin(key, positive, fpga->pairs[fpga->pair_count][0], error) ||
		    read_pin(key, word, fpga->pairs[fpga->pair_count][1], error))
			return -EINVAL;
	}
	return 0;
}

static int read_key(void *board, const char *key, struct srcdrv_span value,
		    struct srcdrv_error *error)
{
	static const char *const levels[] = { "high", "low", NULL };
	struct fpga *fpga = board;

	if (!strcmp(key, "family"))
		return srcdrv_span_choice(value, key, fpga_families, &fpga->family, error);
	if (!strcmp(key, "device"))
		return board_read_word(key, value, "-/", fpga->device, BOARD_MAX_WORD, error);
	if (!strcmp(key, "package"))
		return board_read_word(key, value, "-:", fpga->package, BOARD_MAX_WORD, error);
	if (!strcmp(key, "speed"))
		return srcdrv_span_in_range(value, key, 6, 8, &fpga->speed, error);
	if (!strcmp(key, "loader"))
		return board_read_word(key, value, " -_", fpga->loader, sizeof(fpga->loader),
				       error);
	if (!strcmp(key, "max-clock-khz"))
		return srcdrv_span_in_range(value, key, 1, SRCDRV_MAX_CLOCK_KHZ,
					    &fpga->max_clock_khz, error);
	if (!strcmp(key, "osc"))
		return read_pin(key, value, fpga->osc, error);
	if (!strcmp(key, "osc-khz"))
		return srcdrv_span_in_range(value, key, 1000, 500000, &fpga->osc_khz, error);
	if (!strcmp(key, "led"))
		return read_pin(key, value, fpga->led.name, error);
	if (!strcmp(key, "led-active"))
		return srcdrv_span_choice(value, key, levels, &fpga->led_low, error);
	if (!strcmp(key, "led-volts"))
		return read_volts(key, value, &fpga->led.uv, error);
	if (!strcmp(key, "serial"))
		return read_pin(key, value, fpga->serial, error);
	if (!strcmp(key, "clock-pins"))
		return read_clock_pins(fpga, key, value, error);
	if (!strcmp(key, "pairs"))
		return read_pairs(fpga, key, value, error);
	if (!strncmp(key, PINS_PREFIX, strlen(PINS_PREFIX)))
		return read_header_pins(fpga, key, value, error);
	return -ENOENT;
}

static const char *missing_key(const struct fpga *fpga)
{
	if (fpga->family == U32_MAX)
		return "family";
	if (!fpga->device[0])
		return "device";
	if (!fpga->package[0])
		return "package";
	if (!fpga->osc[0])
		return "osc";
	if (!fpga->osc_khz)
		return "osc-khz";
	return fpga->pin_count ? NULL : "pins-3.3v";
}

/**
 * fpga_read() - read and check an FPGA board's file
 * @fpga: all zeros, but for an opened file
 * @error: receives the reason for a failure
 *
 * A clock pin or a pair that is not among the header pins is never given out, so a user who
 * wants a pin for something else need only take it off that list.
 *
 * Return: 0 or -EINVAL.
 */
int fpga_read(struct fpga *fpga, struct srcdrv_error *error)
{
	const char *const own[] = { fpga->osc, fpga->led.name, fpga->serial };
	size_t i;

	fpga->family = U32_MAX;
	fpga->speed = 6;
	fpga->led.uv = MAX_BANK_UV;
	if (board_file_read(&fpga->file, BOARD_FPGA, read_key, fpga, error))
		return -EINVAL;
	if (missing_key(fpga))
		return srcdrv_fail(error, -EINVAL, "the file lacks the key %s", missing_key(fpga));
	for (i = 0; i < ARRAY_SIZE(own); i++)
		if (own[i][0] && (fpga_find_pin(fpga, own[i]) ||
				  !strcasecmp(own[i], own[(i + 1) % ARRAY_SIZE(own)])))
			return srcdrv_fail(error, -EINVAL,
					   "pin %s has two uses among osc, led, serial and the header's pins",
					   own[i]);
	return 0;
}

/**
 * fpga_load() - get the board that --fpga names
 * @fpga: receives it
 * @name: a built-in board's, or a path
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int fpga_load(struct fpga *fpga, const char *name, struct srcdrv_error *error)
{
	int ret;

	memset(fpga, 0, sizeof(*fpga));
	ret = board_file_open(&fpga->file, name, BIT(BOARD_FPGA), error);
	if (!ret)
		ret = fpga_read(fpga, error);
	if (ret)
		srcdrv_error_prefix(error, "--fpga: ");
	return ret;
}
