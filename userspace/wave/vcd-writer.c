// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Bus clocks as a value change dump. Every pin is a wire of its own, since
 * sigrok reads no vectors.
 */

#include <srcdrv/report.h>

#include "io/output.h"
#include "wave/writers.h"

/*
 * The writer numbers the wires in the order of the wire table. A wire's number
 * gives its identifier, and its bit in &vcd_writer.levels.
 */
static void number_wires(struct vcd_writer *vcd)
{
	const struct wire_group *group;
	u32 low = srcdrv_pins_active_low(vcd->config->chip) |
		  srcdrv_gate_active_low(vcd->config->gate);
	u32 number = 0, bank, i;

	for (group = wire_groups; group->count; group++) {
		for (i = 0; i < group->count; i++, number++) {
			vcd->numbers[group->first + i] = number;
			for (bank = 0; bank < vcd->config->banks; bank++)
				if (wire_exists(vcd->config, bank, group->first + i))
					vcd->declared[bank] |= BIT_ULL(number);
		}
		for (i = 0; i < ARRAY_SIZE(vcd->control_levels); i++)
			if ((i ^ low) & group->control)
				vcd->control_levels[i] |= BIT_ULL(vcd->numbers[group->first]);
	}
}

/* Identifiers begin at '%', because simple readers take '#' for a time and '$' for a keyword. */
static void put_identifier(FILE *file, u32 bank, u32 number)
{
	putc_unlocked('%' + number, file);
	if (bank)
		putc_unlocked('b', file);
}

static void declare_wire(const struct vcd_writer *vcd, u32 bank, const struct wire_group *group,
			 enum wire wire)
{
	if (!(vcd->declared[bank] & BIT_ULL(vcd->numbers[wire])))
		return;
	fputs("$var wire 1 ", vcd->file);
	put_identifier(vcd->file, bank, vcd->numbers[wire]);
	if (group->written_name)
		fprintf(vcd->file, " %s%s $end\n", group->written_name, bank_suffix(bank));
	else
		fprintf(vcd->file, " %s $end\n", wire_name(vcd->config, bank, wire).text);
}

/**
 * vcd_writer_begin() - write the header
 * @vcd: the file
 */
void vcd_writer_begin(struct vcd_writer *vcd)
{
	struct srcdrv_out out = out_to_file(vcd->file);
	const struct wire_group *group;
	u32 bank, i;

	number_wires(vcd);
	fputs("$version srcdrv " SRCDRV_VERSION " $end\n$comment\n", vcd->file);
	srcdrv_report_config(vcd->config, &out);
	fprintf(vcd->file, "$end\n$timescale 1ps $end\n$scope module %s $end\n",
		vcd->config->chip->name);
	for (bank = 0; bank < vcd->config->banks; bank++)
		for (group = wire_groups; group->count; group++)
			for (i = 0; i < group->count; i++)
				declare_wire(vcd, bank, group, group->first + i);
	fputs("$upscope $end\n$enddefinitions $end\n", vcd->file);
}

static u64 levels_of(const struct vcd_writer *vcd, const struct wave_step *step, u32 bank,
		     bool second_half, bool clock)
{
	const struct srcdrv_chip *chip = vcd->config->chip;
	const struct srcdrv_pins *pins = &step->bank[bank];
	const u8 *data = pins->data + (chip->rsds && second_half ? chip->lanes : 0);
	u64 levels = vcd->control_levels[pins->control | step->gate];
	u32 lane;

	levels |= (u64)(clock != chip->clock_falling) << vcd->numbers[WIRE_CLOCK];
	levels |= (u64)step->frame << vcd->numbers[WIRE_FRAME];
	levels |= (u64)pins->invert << vcd->numbers[WIRE_INVERT];
	for (lane = 0; lane < chip->lanes; lane++)
		levels |= (u64)data[lane] << vcd->numbers[WIRE_DATA + 8 * lane];
	return levels & vcd->declared[bank];
}

static void put_quarter(struct vcd_writer *vcd, const struct wave_step *step, u32 quarter,
			bool clock)
{
	u64 time_ps = vcd->now_ps + vcd->period_ps * quarter / 4;
	bool stamped = false;
	u32 bank;

	for (bank = 0; bank < vcd->config->banks; bank++) {
		u64 levels = levels_of(vcd, step, bank, quarter >= 2, clock);
		u64 changes = time_ps ? levels ^ vcd->levels[bank] : vcd->declared[bank];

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
 * vcd_writer_step() - write one bus clock
 * @vcd: the file
 * @step: the pins' levels
 *
 * Pins change midway between the edges that sample them: at the falling edge on
 * a CMOS bus, and a quarter of a period before each edge on RSDS.
 */
void vcd_writer_step(struct vcd_writer *vcd, const struct wave_step *step)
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
 * vcd_writer_end() - mark the end of the last clock
 * @vcd: the file
 */
void vcd_writer_end(const struct vcd_writer *vcd)
{
	fprintf(vcd->file, "#%llu\n", vcd->now_ps);
}
