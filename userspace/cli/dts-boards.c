// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The parts of an overlay that come from a host's table. */

#include "cli/dts-boards.h"

#define GPIO_PULL_DOWN		32	/* as in dt-bindings/gpio/gpio.h */
#define BCM2835_FSEL_ALT2	6	/* as in dt-bindings/pinctrl/bcm2835.h */
#define AM335X_OUTPUT		0x08	/* as in dt-bindings/pinctrl/am33xx.h */
#define AM335X_INPUT_PULLDOWN	0x20
#define AM335X_MODE_LCD		0
#define AM335X_MODE_GPIO	7

static void print_colour(FILE *file, const struct host *host, enum host_colour colour)
{
	static const char *const names[] = { "blue", "green", "red" };
	u32 lowest = 8 - host_colour_bits(host, colour), bit;
	u32 first = host_colour_pin(host, colour, lowest);
	bool in_a_row = !host->pins[first].name[0];

	for (bit = lowest; bit < 8; bit++)
		in_a_row &= host_colour_pin(host, colour, bit) == first + bit - lowest;
	fputs(" *", file);
	if (in_a_row)
		fprintf(file, " GPIO %u to %u", first, host_colour_pin(host, colour, 7));
	for (bit = lowest; bit < 8 && !in_a_row; bit++)
		fprintf(file, " %s", host_pin_name(host, host_colour_pin(host, colour, bit)).text);
	fprintf(file, "\t%s, bits %u to 7\n", names[colour], lowest);
}

void board_print_wiring(FILE *file, const struct host *host, bool falling)
{
	static const char *const uses[] = {
		[HOST_VCC] = "high switches on vcc",
		[HOST_AVDD] = "high switches on avdd, and with it the references and VCOM",
		[HOST_VGL] = "high switches on VGL",
		[HOST_ENABLE] = "to the timing controller's enable",
		[HOST_READY] = "from its ready",
		[HOST_VGH] = "high switches on VGH",
	};
	unsigned int i;

	fprintf(file, "/*\n * The wiring of the %s.\n", host->file.name);
	if (host->file.note[0])
		fprintf(file, " * %s\n", host->file.note);
	fprintf(file, " *\n * %s\tpixel clock; sample at its %s edge\n * %s\tDE, active high\n",
		host_pin_name(host, host->pclk).text, host_edges[falling],
		host_pin_name(host, host->de).text);
	for (i = 0; i < HOST_COLOURS; i++)
		print_colour(file, host, i);
	for (i = 0; i < HOST_CONTROLS; i++)
		fprintf(file, " * %s\t%s\n", host_pin_name(host, host_control_pin(host, i)).text,
			uses[i]);
	if (host->drains)
		fprintf(file, " * %s\thigh disables the colour wires' buffer\n",
			host_pin_name(host, host->drain).text);
	fputs(" */\n", file);
}

/* Return: a reference to a node, by its label or its path. */
static const char *reference(const char *node, char text[BOARD_MAX_WORD + 3])
{
	snprintf(text, BOARD_MAX_WORD + 3, *node == '/' ? "&{%s}" : "&%s", node);
	return text;
}

static void print_gpio(FILE *file, const struct host *host, const char *property, u32 pin,
		       u32 flags)
{
	u32 bank = host->gpio_count > 1 ? pin / HOST_BANK_PINS : 0;
	char text[BOARD_MAX_WORD + 3];

	fprintf(file, "\t\t%s = <%s %u %u>;\n", property, reference(host->gpio[bank], text),
		pin - bank * HOST_BANK_PINS, flags);
}

/* With a pull-down, a ready pin that is not connected keeps the analogue supplies off. */
void board_print_gpio(FILE *file, const struct host *host, const char *property,
		      enum host_control control)
{
	print_gpio(file, host, property, host_control_pin(host, control),
		   control == HOST_READY ? GPIO_PULL_DOWN : 0);
}

void board_print_drain(FILE *file, const struct host *host)
{
	if (host->drains)
		print_gpio(file, host, "drain-gpios", host->drain, 0);
}

static void print_am335x_pad(FILE *file, const struct host *host, u32 pin, u32 options, u32 mode)
{
	fprintf(file, "\t\t\t0x%02x 0x%02x %u\t/* %s */\n", host->pins[pin].pad, options, mode,
		host->pins[pin].name);
}

/* The syncs are left out, since the controller finds its frames from DE. */
static void print_pin_group(FILE *file, const struct host *host)
{
	const struct host_wiring *wiring = &host->wirings[host->format];
	u32 pins[2 + ARRAY_SIZE(wiring->colours)] = { host->pclk, host->de };
	u32 count = 2 + wiring->colour_count, i;

	memcpy(pins + 2, wiring->colours, sizeof(wiring->colours));
	switch (host->pin_binding) {
	case HOST_BCM2835:
		for (i = 0; i < count; i++)
			fprintf(file, "%s%u", i ? " " : "\t\tbrcm,pins = <", pins[i]);
		fprintf(file, ">;\n\t\tbrcm,function = <%u>; /* ALT2 */\n", BCM2835_FSEL_ALT2);
		break;
	case HOST_RP1:
		for (i = 0; i < count; i++)
			fprintf(file, "%s\"gpio%u\"",
				!i ? "\t\tpins = " : i % 7 ? ", " : ",\n\t\t       ", pins[i]);
		fputs(";\n\t\tfunction = \"dpi\";\n\t\tbias-disable;\n", file);
		break;
	case HOST_AM335X:
		fputs("\t\tpinctrl-single,pins = <\n", file);
		for (i = 0; i < count; i++)
			print_am335x_pad(file, host, pins[i], AM335X_OUTPUT, AM335X_MODE_LCD);
		for (i = 0; i < HOST_CONTROLS; i++)
			print_am335x_pad(file, host, wiring->controls[i], AM335X_INPUT_PULLDOWN,
					 AM335X_MODE_GPIO);
		if (host->drains)
			print_am335x_pad(file, host, host->drain, AM335X_INPUT_PULLDOWN,
					 AM335X_MODE_GPIO);
		fputs("\t\t>;\n", file);
		break;
	}
}

/* Switches the DPI port on, with @endpoint as the label of its output. */
void board_print_host(FILE *file, const struct host *host, const char *endpoint)
{
	char text[BOARD_MAX_WORD + 3];
	u32 i;

	for (i = 0; i < host->disabled_count; i++)
		fprintf(file, "%s {\n\tstatus = \"disabled\";\n};\n\n",
			reference(host->disabled[i], text));
	if (host->drains && host->drain_rival[0])
		fprintf(file, "%s {\n\tstatus = \"disabled\";\n};\n\n",
			reference(host->drain_rival, text));

	fprintf(file, "%s {\n%s\tlcd_dpi_pins: lcd-dpi-pins {\n",
		reference(host->pin_controller, text),
		host->clear_default_pins ? "\tpinctrl-0 = <>;\n\n" : "");
	print_pin_group(file, host);
	fprintf(file,
		"\t};\n"
		"};\n\n"
		"%s {\n"
		"\tpinctrl-names = \"default\";\n"
		"\tpinctrl-0 = <&lcd_dpi_pins>;\n"
		"\tstatus = \"okay\";\n", reference(host->display, text));
	/* An AM335x swaps red and blue between its 16-bit and its 24-bit formats. */
	if (host->pin_binding == HOST_AM335X)
		fprintf(file, "\tblue-and-red-wiring = \"%s\";\n",
			host->format == SRCDRV_DPI_RGB565 ? "straight" : "crossed");
	if (host->endpoint[0])
		fprintf(file, "};\n\n&%s {\n\tremote-endpoint = <&srcdrv_in>;\n};\n", endpoint);
	else
		fprintf(file,
			"\n\tport {\n"
			"\t\t%s: endpoint {\n"
			"\t\t\tremote-endpoint = <&srcdrv_in>;\n"
			"\t\t};\n"
			"\t};\n"
			"};\n", endpoint);
}
