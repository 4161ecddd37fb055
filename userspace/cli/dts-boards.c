// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Boards with a Broadcom DPI port, whose clock, DE, syncs and data lie on GPIO 0 upwards. */

#include <srcdrv/binding.h>

#include "cli/dts-boards.h"

#define FIRST_DATA_GPIO		4
#define GPIO_PULL_DOWN		32	/* as in dt-bindings/gpio/gpio.h */
#define BCM2835_FSEL_ALT2	6	/* as in dt-bindings/pinctrl/bcm2835.h */

/**
 * struct board - what an overlay must know of a board's own devicetree
 * @name: for --board
 * @gpio: by &enum board_pin; all are pulled down from reset, so nothing comes on at boot
 * @displaced: the labels of the devices that have DPI pins there, ended by NULL
 */
struct board {
	const char *name;
	u8 gpio[BOARD_VGH + 1];
	const char *displaced[4];
};

static const struct board raspberry_pi_4 = {
	.name = "raspberry-pi-4",
	.gpio = {
		[BOARD_VCC] = 22, [BOARD_AVDD] = 23, [BOARD_VGL] = 24,
		[BOARD_ENABLE] = 25, [BOARD_READY] = 26, [BOARD_VGH] = 27,
	},
	.displaced = { "i2c0mux", "i2c1", "uart1" },
};

/* The formats that leave GPIO 22 to 27 free, the default first. */
static const struct wiring {
	enum srcdrv_dpi_format format;
	u8 bits[3];	/* of blue, green and red, in the order of the pins */
} wirings[] = {
	{ SRCDRV_DPI_RGB666, { 6, 6, 6 } },
	{ SRCDRV_DPI_RGB565, { 5, 6, 5 } },
};

static const struct wiring *find_wiring(const char *dpi_format)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(wirings); i++)
		if (!dpi_format || !strcmp(dpi_format, srcdrv_dpi_formats[wirings[i].format]))
			return &wirings[i];
	return NULL;
}

/* If @dpi_format points to NULL, it receives the board's default. */
int board_find(const char *name, const struct board **board, const char **dpi_format,
	       struct srcdrv_error *error)
{
	const char *const names[] = { raspberry_pi_4.name, NULL };
	const struct wiring *wiring = find_wiring(*dpi_format);
	u32 choice;

	if (srcdrv_span_choice(srcdrv_span_of(name), "--board", names, &choice, error))
		return -EINVAL;
	if (!wiring)
		return srcdrv_fail(error, -EINVAL,
				   "--dpi-format: %s takes the pins that the %s needs for the supplies; use rgb666 or rgb565",
				   *dpi_format, names[choice]);
	*board = &raspberry_pi_4;
	*dpi_format = srcdrv_dpi_formats[wiring->format];
	return 0;
}

void board_print_wiring(FILE *file, const struct board *board, const char *dpi_format)
{
	static const char *const colours[] = { "blue", "green", "red" };
	static const char *const uses[] = {
		[BOARD_VCC] = "high switches on vcc",
		[BOARD_AVDD] = "high switches on avdd, and with it the references and VCOM",
		[BOARD_VGL] = "high switches on VGL",
		[BOARD_ENABLE] = "to the timing controller's enable",
		[BOARD_READY] = "from its ready",
		[BOARD_VGH] = "high switches on VGH",
	};
	const u8 *bits = find_wiring(dpi_format)->bits;
	unsigned int gpio = FIRST_DATA_GPIO, i;

	fprintf(file,
		"/*\n * The wiring of the %s. It loses its serial console and the I2C pins.\n *\n"
		" * GPIO 0\tpixel clock; sample at its rising edge\n"
		" * GPIO 1\tDE, active high\n"
		" * GPIO 2, 3\tvsync, hsync\n", board->name);
	for (i = 0; i < ARRAY_SIZE(colours); gpio += bits[i++])
		fprintf(file, " * GPIO %u to %u\t%s, bits %u to 7\n", gpio, gpio + bits[i] - 1,
			colours[i], 8 - bits[i]);
	for (i = 0; i < ARRAY_SIZE(uses); i++)
		fprintf(file, " * GPIO %u\t%s\n", board->gpio[i], uses[i]);
	fputs(" */\n", file);
}

/* With a pull-down, a ready pin that is not connected keeps the analogue supplies off. */
void board_print_gpio(FILE *file, const struct board *board, const char *property,
		      enum board_pin pin)
{
	fprintf(file, "\t\t%s = <&gpio %u %u>;\n", property, board->gpio[pin],
		pin == BOARD_READY ? GPIO_PULL_DOWN : 0);
}

/* Switches the DPI port on, with @endpoint as the label of its output. */
void board_print_host(FILE *file, const struct board *board, const char *dpi_format,
		      const char *endpoint)
{
	const u8 *bits = find_wiring(dpi_format)->bits;
	unsigned int pins = FIRST_DATA_GPIO + bits[0] + bits[1] + bits[2], gpio;
	const char *const *label;

	for (label = board->displaced; *label; label++)
		fprintf(file, "&%s {\n\tstatus = \"disabled\";\n};\n\n", *label);

	fputs("&gpio {\n\tlcd_dpi_pins: lcd-dpi-pins {\n\t\tbrcm,pins = <0", file);
	for (gpio = 1; gpio < pins; gpio++)
		fprintf(file, " %u", gpio);
	fprintf(file,
		">;\n"
		"\t\tbrcm,function = <%u>; /* ALT2 */\n"
		"\t};\n"
		"};\n\n"
		"&dpi {\n"
		"\tpinctrl-names = \"default\";\n"
		"\tpinctrl-0 = <&lcd_dpi_pins>;\n"
		"\tstatus = \"okay\";\n\n"
		"\tport {\n"
		"\t\t%s: endpoint {\n"
		"\t\t\tremote-endpoint = <&srcdrv_in>;\n"
		"\t\t};\n"
		"\t};\n"
		"};\n", BCM2835_FSEL_ALT2, endpoint);
}
