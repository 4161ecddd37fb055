// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The part of the wiring table that no FPGA pin drives, and the levels between FPGA and glass. */

#include <srcdrv/rails.h>

#include "bus/wires.h"
#include "tcon/wiring-glass.h"

/* The LH168M's typical swing. No other datasheet here has RSDS. */
#define RSDS_SWING_UV		200000
#define RSDS_END_OHMS		100
/* With the two series resistors beside it, this looks about like the pair's own 100 ohms. */
#define RSDS_SOURCE_OHMS	120

/**
 * wiring_host_header() - where a host's pin is on its header
 * @host: the host
 * @pin: the GPIO's number
 *
 * Return: the place, or an empty text if the board's file does not give it.
 */
struct srcdrv_string wiring_host_header(const struct host *host, u32 pin)
{
	struct srcdrv_string number;

	if (host->pins[pin].name[0])
		return host_pin_name(host, pin);
	snprintf(number.text, sizeof(number.text), "%u", pin);
	return board_header_place(&host->file, number.text);
}

/**
 * wiring_bank_warning() - notice a controller whose high level does not suit the chips' supply
 * @config: resolved settings
 * @bank_uv: the highest supply of an FPGA bank that has a wire to the glass
 * @warning: receives the explanation
 *
 * Return: whether there is a warning.
 */
bool wiring_bank_warning(const struct srcdrv_config *config, u32 bank_uv,
			 struct srcdrv_error *warning)
{
	if (bank_uv < WIRING_HIGH_SHARE * config->vcc_uv) {
		srcdrv_error_set(warning,
				 "the controller's pins are at %s V, too far below the %s's vcc of %s V to count as high: shift their levels",
				 SRCDRV_VOLTS(bank_uv), config->chip->name,
				 SRCDRV_VOLTS(config->vcc_uv));
		return true;
	}
	if (bank_uv <= config->vcc_uv)
		return false;
	srcdrv_error_set(warning,
			 "the controller's pins are at %s V, above the %s's vcc of %s V, which can destroy it: %s",
			 SRCDRV_VOLTS(bank_uv), config->chip->name, SRCDRV_VOLTS(config->vcc_uv),
			 bank_uv <= config->chip->vcc_uv.max ? "raise vcc to match" :
							       "shift their levels");
	return true;
}

static void write_volts(const char *pin, const char *source, s32 uv, FILE *file)
{
	fprintf(file, "| %s | %s | %s V |\n", pin, source, SRCDRV_SIGNED_VOLTS(uv));
}

static void write_level(const struct srcdrv_config *config, const char *pin, const char *owner,
			bool high, FILE *file)
{
	if (pin)
		fprintf(file, "| %s%s | %s | %s, %s V |\n", pin, owner, high ? "vcc" : "ground",
			high ? "high" : "low", SRCDRV_VOLTS(high ? config->vcc_uv : 0));
}

/*
 * A file that names no strap, such as a learned one, does not show that the chip has none. With
 * the direction strap wrong, @start would be a carry output, and fight the controller's pin.
 */
static void write_unknown_straps(const char *chips, const char *start, FILE *file)
{
	fprintf(file, "| %s drivers' straps, if any | as on the old board; but if that drove the other start pin, reverse the direction strap, so that %s is an input | **not known**: their file names none |\n",
		chips, start);
}

static void write_straps(const struct srcdrv_plan *plan, FILE *file)
{
	const struct srcdrv_config *config = &plan->config;
	const struct srcdrv_strap *strap;
	char owner[32] = "";
	u32 chip;

	if (!config->chip->straps[0].pin)
		write_unknown_straps("Source", control_pin_name(config, WIRE_START), file);
	for (strap = config->chip->straps; strap->pin; strap++) {
		if (strap->kind != SRCDRV_STRAP_PHASE) {
			write_level(config, strap->pin, "", srcdrv_plan_strap(plan, strap, 0),
				    file);
			continue;
		}
		for (chip = 0; chip < config->chips; chip++) {
			snprintf(owner, sizeof(owner), " of chip %u", chip + 1);
			write_level(config, strap->pin, owner, srcdrv_plan_strap(plan, strap, chip),
				    file);
		}
	}
}

static void write_source_drivers(const struct srcdrv_plan *plan, FILE *file)
{
	const struct srcdrv_config *config = &plan->config;
	const struct srcdrv_pin_names *pins = &config->chip->pins;
	bool left = config->shift == SRCDRV_SHIFT_LEFT;
	u32 pin;

	write_volts("Source drivers' logic supply", "vcc", config->vcc_uv, file);
	write_volts("Source drivers' analogue supply", "avdd", config->avdd_uv, file);
	write_volts("Source drivers' grounds, logic and analogue", "ground", 0, file);
	for (pin = 0; pin < config->references; pin++) {
		const char *name = config->chip->references[pin];

		if (config->gamma_uv[pin] == SRCDRV_TAP_OPEN)
			fprintf(file, "| %s | nothing | open |\n", name);
		else
			write_volts(name, "the divider, or a DAC", config->gamma_uv[pin], file);
	}
	write_straps(plan, file);
	fprintf(file, "| %s | %s of the chip that fills next%s; open on the last | output |\n",
		left ? pins->start_right : pins->start_left,
		control_pin_name(config, WIRE_START),
		config->banks > 1 ? " in its bank" : "");
}

static void write_gate_rail(const struct srcdrv_config *config, enum srcdrv_key key,
			    const char *pin, const struct srcdrv_gate_range *range, FILE *file)
{
	const char *name = srcdrv_key_name(key);

	if (srcdrv_config_has(config, key))
		write_volts(pin, name, srcdrv_config_get_u32(config, key), file);
	else if (range && range->max - range->min < SRCDRV_MAX_RAIL_UV)
		fprintf(file, "| %s | %s | **not set**: the glass's own, within %s to %s V |\n",
			pin, name, SRCDRV_SIGNED_VOLTS(range->min),
			SRCDRV_SIGNED_VOLTS(range->max));
	else
		fprintf(file, "| %s | %s | **not set**: the glass's own |\n", pin, name);
}

static void write_gate_drivers(const struct srcdrv_config *config, FILE *file)
{
	static const char owner[] = " of the gate drivers";
	const struct srcdrv_gate *gate = config->gate;
	bool forward = config->scan == SRCDRV_SCAN_FORWARD;
	const char *start;
	u32 code;

	write_volts("Gate drivers' logic supply", "vcc", config->vcc_uv, file);
	write_volts("Gate drivers' ground", "ground", 0, file);
	write_gate_rail(config, SRCDRV_KEY_VGH, "VGH", gate ? &gate->vgh_uv : NULL, file);
	write_gate_rail(config, SRCDRV_KEY_VGL, "VGL", gate ? &gate->vgl_uv : NULL, file);
	if (!gate) {
		fputs("| Gate drivers' other pins | your own logic | **not known**: gate is not set |\n",
		      file);
		return;
	}
	start = forward ? gate->pins.start_forward : gate->pins.start_reverse;
	code = gate->mode_codes[srcdrv_gate_choice(gate, config->gate_outputs)];
	if (!gate->pins.scan && !gate->pins.mode[0] && !gate->pins.mode[1] && !gate->pins.all_on)
		write_unknown_straps("Gate", start, file);
	write_level(config, gate->pins.scan, owner, forward, file);
	write_level(config, gate->pins.mode[0], owner, code & 2, file);
	write_level(config, gate->pins.mode[1], owner, code & 1, file);
	write_level(config, gate->pins.all_on, owner, true, file);
	fprintf(file, "| %s%s | %s of the one below; open on the last | output |\n",
		forward ? gate->pins.start_reverse : gate->pins.start_forward, owner, start);
}

/**
 * wiring_write_glass() - write a table of the glass's supplies, references, straps and grounds
 * @plan: the plan
 * @file: where
 */
void wiring_write_glass(const struct srcdrv_plan *plan, FILE *file)
{
	fputs("\n## The glass's other pins\n\n"
	      "Join the grounds of the host, the FPGA, the supplies and the glass. The divider's resistors are\n"
	      "in the comments of `srcdrv fit`. The backlight needs a supply of its own. If the chip's file was\n"
	      "learned, it says which names and references are guessed or borrowed.\n\n"
	      "| Glass pin | Goes to | Level |\n|---|---|---|\n", file);
	write_source_drivers(plan, file);
	write_gate_drivers(&plan->config, file);
	write_volts("VCOM, the common electrode", "a buffer, from a trimmer or a DAC",
		    plan->config.vcom_uv, file);
}

/**
 * wiring_write_rsds() - write the resistors that make an RSDS pair of two logic pins
 * @bank_uv: the supply of their bank
 * @file: where
 */
void wiring_write_rsds(u32 bank_uv, FILE *file)
{
	/* The E24 values that banks of 1.2 to 3.3 V can need. */
	static const u32 series[] = { 430, 390, 360, 330, 300, 270, 240, 220, 200, 180, 160, 150,
				      130 };
	double load_ohms = 1 / (1.0 / RSDS_END_OHMS + 1.0 / RSDS_SOURCE_OHMS), swing_uv;
	unsigned int i;

	for (i = 0; ; i++) {
		swing_uv = bank_uv * load_ohms / (2 * series[i] + load_ohms);
		if (swing_uv >= RSDS_SWING_UV || i + 1 == ARRAY_SIZE(series))
			break;
	}
	fprintf(file,
		"\n## RSDS\n\n"
		"Each clock and data pair needs these resistors. They give %.0f mV of swing about %s V,\n"
		"less a little for the pins' own resistance.\n\n"
		"| Resistor | Ohms |\n|---|---|\n"
		"| In each wire, at the FPGA | %u |\n"
		"| Across the pair, just behind those | %u |\n"
		"| Across the pair, at its far end, unless the glass has one | %u |\n",
		swing_uv / 1000, SRCDRV_VOLTS(bank_uv / 2), series[i], RSDS_SOURCE_OHMS,
		RSDS_END_OHMS);
}

/**
 * wiring_write_enables() - write which host pin switches each supply
 * @host: the host
 * @file: where
 */
void wiring_write_enables(const struct host *host, FILE *file)
{
	static const struct {
		const char *name;
		enum host_control control;
		bool gated;
	} supplies[] = {
		{ "vcc", HOST_VCC, false },
		{ "vgl", HOST_VGL, false },
		{ "avdd, with the references and VCOM", HOST_AVDD, true },
		{ "vgh", HOST_VGH, true },
	};
	unsigned int i;

	fputs("\n## The supplies' enables\n\n"
	      "High is on. Pull each down, on both sides of an AND gate. Feed those gates from the host's\n"
	      "3.3 V. They take the voltages off the glass when the controller stops, even if the host has crashed.\n\n"
	      "| Supply | Enable | SoC header |\n|---|---|---|\n", file);
	for (i = 0; i < ARRAY_SIZE(supplies); i++) {
		u32 pin = host_control_pin(host, supplies[i].control);

		fprintf(file, "| %s | %s%s | %s |\n", supplies[i].name,
			host_pin_name(host, pin).text, supplies[i].gated ? " AND `ready`" : "",
			wiring_host_header(host, pin).text);
	}
}

/**
 * wiring_write_drain() - write how to keep the last picture from staying in the cells
 * @host: the board whose GPIO does it
 * @high: the colour wires are high for the smallest swing
 * @file: receives the section
 */
void wiring_write_drain(const struct host *host, bool high, FILE *file)
{
	bool has_pin = host->drain < HOST_MAX_PINS;

	fprintf(file,
		"\n## Switching off\n\n"
		"**Without this, or DACs for the references, the cells keep the last picture's voltages until\n"
		"they leak away.** Give the colour wires, but not the clock, a buffer of their own, and make\n"
		"the overlay with `srcdrv dts --drain`.\n\n"
		"| That buffer's | Goes to | SoC header |\n|---|---|---|\n"
		"| output enable, active low | %s | %s |\n"
		"| outputs | %s, each through 10 kilohms | |\n",
		has_pin ? host_pin_name(host, host->drain).text : "a spare GPIO",
		has_pin ? wiring_host_header(host, host->drain).text : "",
		high ? "its supply" : "ground");
}
