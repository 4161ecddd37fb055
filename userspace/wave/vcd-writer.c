// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Bus clocks as a value change dump. Every pin is a wire of its own, since
 * sigrok reads no vectors.
 */

#include <srcdrv/report.h>

#include "io/output.h"
#include "wave/writers.h"

/* Where each wire lies in a bank's word of levels. */
enum wire {
	WIRE_CLOCK,
	WIRE_START,
	WIRE_START_ALL,
	WIRE_LATCH,
	WIRE_POLARITY,
	WIRE_FRAME,
	WIRE_INVERT,
	WIRE_DATA = WIRE_INVERT + SRCDRV_MAX_PORTS,
	WIRE_COUNT = WIRE_DATA + 8 * SRCDRV_MAX_LANES
};

/* Return: the pin's name without its bank, which is empty if there is no such pin. */
static struct srcdrv_string wire_name(const struct srcdrv_config *config, u32 bank, u32 wire)
{
	const struct srcdrv_chip *chip = config->chip;
	const struct srcdrv_pin_names *pins = &chip->pins;
	bool left = config->shift == SRCDRV_SHIFT_LEFT;
	const char *controls[WIRE_DATA] = {
		[WIRE_CLOCK] = pins->clock,
		[WIRE_START] = left ? pins->start_left : pins->start_right,
		[WIRE_START_ALL] = pins->start_all,
		[WIRE_LATCH] = pins->latch,
		[WIRE_POLARITY] = pins->polarity,
		[WIRE_FRAME] = bank ? NULL : "FRAME",
		[WIRE_INVERT] = pins->invert[0], pins->invert[1],
	};
	u32 lane = (wire - WIRE_DATA) / 8, bit = (wire - WIRE_DATA) % 8;
	struct srcdrv_string name = {};

	if (wire < WIRE_DATA)
		snprintf(name.text, sizeof(name.text), "%s", controls[wire] ?: "");
	else if (lane < chip->lanes && bit < srcdrv_chip_lane_wires(chip))
		snprintf(name.text, sizeof(name.text), "%s%u%s", pins->lanes[lane], bit,
			 pins->wire_suffix);
	return name;
}

/* From '%' on, because simple readers take '#' for a time and '$' for a keyword. */
static void put_identifier(FILE *file, u32 bank, u32 wire)
{
	putc_unlocked('%' + wire, file);
	if (bank)
		putc_unlocked('b', file);
}

/**
 * dump_begin() - write the header
 * @vcd: the file
 */
void dump_begin(const struct vcd_writer *vcd)
{
	struct srcdrv_out out = out_to_file(vcd->file);
	u32 bank, wire;

	fputs("$version srcdrv " SRCDRV_VERSION " $end\n$comment\n", vcd->file);
	srcdrv_report_config(vcd->config, &out);
	fprintf(vcd->file, "$end\n$timescale 1ps $end\n$scope module %s $end\n",
		vcd->config->chip->name);
	for (bank = 0; bank < vcd->config->banks; bank++) {
		for (wire = 0; wire < WIRE_COUNT; wire++) {
			struct srcdrv_string name = wire_name(vcd->config, bank, wire);

			if (!name.text[0])
				continue;
			fputs("$var wire 1 ", vcd->file);
			put_identifier(vcd->file, bank, wire);
			fprintf(vcd->file, " %s%s $end\n", name.text, bank ? "_b" : "");
		}
	}
	fputs("$upscope $end\n$enddefinitions $end\n", vcd->file);
}

static u64 declared_wires(const struct srcdrv_config *config, u32 bank)
{
	u64 wires = 0;
	u32 wire;

	for (wire = 0; wire < WIRE_COUNT; wire++)
		if (wire_name(config, bank, wire).text[0])
			wires |= BIT_ULL(wire);
	return wires;
}

static u64 levels_of(const struct srcdrv_chip *chip, const struct wave_step *step, u32 bank,
		     bool second_half)
{
	const struct srcdrv_pins *pins = &step->bank[bank];
	const u8 *data = pins->data + (chip->rsds && second_half ? chip->lanes : 0);
	u64 levels = (u64)pins->invert << WIRE_INVERT;
	u32 lane;

	if (pins->control & SRCDRV_PIN_START)
		levels |= BIT(WIRE_START) | (chip->pins.start_all ? BIT(WIRE_START_ALL) : 0);
	if (pins->control & SRCDRV_PIN_LATCH)
		levels |= BIT(WIRE_LATCH);
	if (pins->control & SRCDRV_PIN_POLARITY)
		levels |= BIT(WIRE_POLARITY);
	if (step->frame && !bank)
		levels |= BIT(WIRE_FRAME);
	for (lane = 0; lane < chip->lanes; lane++)
		levels |= (u64)data[lane] << (WIRE_DATA + 8 * lane);
	return levels;
}

static void put_quarter(struct vcd_writer *vcd, const struct wave_step *step, u32 quarter,
			bool clock)
{
	u64 time_ps = vcd->now_ps + vcd->period_ps * quarter / 4;
	bool stamped = false;
	u32 bank;

	for (bank = 0; bank < vcd->config->banks; bank++) {
		u64 levels = levels_of(vcd->config->chip, step, bank, quarter >= 2) |
			     clock << WIRE_CLOCK;
		u64 changes = time_ps ? levels ^ vcd->levels[bank] :
					declared_wires(vcd->config, bank);

		if (changes && !stamped) {
			fprintf(vcd->file, "#%llu\n%s", time_ps, time_ps ? "" : "$dumpvars\n");
			stamped = true;
		}
		for (; changes; changes &= changes - 1) {
			putc_unlocked('0' + (levels >> __ffs64(changes) & 1), vcd->file);
			put_identifier(vcd->file, bank, __ffs64(changes));
			putc_unlocked('\n', vcd->file);
		}
		vcd->levels[bank] = levels;
	}
	if (!time_ps)
		fputs("$end\n", vcd->file);
}

/**
 * dump_step() - write one bus clock
 * @vcd: the file
 * @step: the pins' levels
 *
 * Pins change midway between the edges that sample them: at the falling edge on
 * a CMOS bus, and a quarter of a period before each edge on RSDS.
 */
void dump_step(struct vcd_writer *vcd, const struct wave_step *step)
{
	if (vcd->config->chip->rsds) {
		put_quarter(vcd, step, 0, true);
		put_quarter(vcd, step, 1, false);
		put_quarter(vcd, step, 2, false);
		put_quarter(vcd, step, 3, true);
	} else {
		put_quarter(vcd, step, 0, false);
		put_quarter(vcd, step, 2, true);
	}
	vcd->now_ps += vcd->period_ps;
}

/**
 * dump_end() - mark the end of the last clock
 * @vcd: the file
 */
void dump_end(const struct vcd_writer *vcd)
{
	fprintf(vcd->file, "#%llu\n", vcd->now_ps);
}
