// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A test bench for a timing controller: step the chip model with the
 * controller's pins, and probe the columns whenever a line reaches them.
 *
 *	cc testbench.c $(pkg-config --cflags --libs srcdrv)
 *
 * It also compiles as C++. With Verilator, controller() would clock the design
 * and copy its outputs.
 */

#include <stdio.h>
#include <stdlib.h>

#include <srcdrv/srcdrv.h>

#define COLUMNS		768
#define DATA_CLOCKS	(COLUMNS / 6)
#define LINE_CLOCKS	160
#define LINES		4

static int wanted_code(int line, int column)
{
	return (column + line) % 64;
}

/* The design under test: a start pulse, six codes in each clock, then the latch pulse. */
static void controller(int line, int clock, struct srcdrv_bus_word *pins)
{
	int lane;

	pins->start = clock == 0;
	for (lane = 0; lane < 6 && clock >= 1 && clock <= DATA_CLOCKS; lane++)
		pins->data[lane] = wanted_code(line, 6 * (clock - 1) + lane);
	pins->invert = 0;
	pins->latch = clock >= DATA_CLOCKS + 2 && clock < DATA_CLOCKS + 12;
	pins->polarity = line % 2 == 0;
}

static int line_is_right(const struct srcdrv_cascade *cascade, int line)
{
	struct srcdrv_output output;
	int column;

	for (column = 0; column < COLUMNS; column++) {
		srcdrv_cascade_column(cascade, column, &output);
		if (output.code != wanted_code(line, column)) {
			printf("line %d: output %d of chip %d has code %d, not %d\n", line,
			       output.output, output.chip, output.code, wanted_code(line, column));
			return 0;
		}
	}
	srcdrv_cascade_column(cascade, 0, &output);
	printf("line %d: right; column 0 is at %.3f V\n", line, output.microvolts / 1e6);
	return 1;
}

int main(void)
{
	struct srcdrv_bus_word pins = { { 0 }, 0, 0, 0, 0 };
	struct srcdrv_cascade *cascade;
	int line, clock, right = 0;
	char error[256];

	cascade = srcdrv_cascade_new("chip=s6c0668\nmode=256x192\n", error, sizeof(error));
	if (!cascade) {
		fprintf(stderr, "%s\n", error);
		return EXIT_FAILURE;
	}
	for (line = 0; line < LINES; line++) {
		for (clock = 0; clock < LINE_CLOCKS; clock++) {
			controller(line, clock, &pins);
			if (srcdrv_cascade_step(cascade, 0, &pins) == 1)
				right += line_is_right(cascade, line);
		}
	}
	srcdrv_cascade_free(cascade);
	return right == LINES ? EXIT_SUCCESS : EXIT_FAILURE;
}
