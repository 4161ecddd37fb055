/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The file formats that the sequence of bus clocks is written in. */
#ifndef SRCDRV_WAVE_WRITERS_H
#define SRCDRV_WAVE_WRITERS_H

#include <srcdrv/model.h>

#include "bus/wires.h"

/**
 * struct wave_step - one bus clock
 * @bank: each bank's pins
 * @gate: the SRCDRV_PIN_GATE_* that are high
 * @frame: the frame marker, which no chip has a pin for
 */
struct wave_step {
	struct srcdrv_pins bank[SRCDRV_MAX_BANKS];
	u8 gate;
	bool frame;
};

/**
 * struct vcd_writer - a VCD file being written; set the first three members and zero the rest
 * @file: the stream
 * @config: resolved settings
 * @period_ps: of the bus clock
 * @now_ps: when the next clock begins
 * @numbers: each wire's number in the file
 * @declared: by those numbers, the wires that each bank has
 * @control_levels: the wires that are high for each value of &srcdrv_pins.control
 * @levels: each bank's wires as last written
 */
struct vcd_writer {
	FILE *file;
	const struct srcdrv_config *config;
	u64 period_ps;
	u64 now_ps;
	u8 numbers[WIRE_COUNT];
	u64 declared[SRCDRV_MAX_BANKS];
	u64 control_levels[256];
	u64 levels[SRCDRV_MAX_BANKS];
};

/* vcd-writer.c */
void vcd_writer_begin(struct vcd_writer *vcd);
void vcd_writer_step(struct vcd_writer *vcd, const struct wave_step *step);
void vcd_writer_end(const struct vcd_writer *vcd);

/* readmemh-writer.c */
void vectors_begin(FILE *file, const struct srcdrv_config *config, u64 period_ps);
void vectors_step(FILE *file, const struct srcdrv_config *config, const struct wave_step *step);
void codes_begin(FILE *file, const struct srcdrv_config *config);
void codes_line(FILE *file, const struct srcdrv_model *model, bool known);

#endif /* SRCDRV_WAVE_WRITERS_H */
