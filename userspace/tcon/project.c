// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A folder in which make simulates and checks the controller, and builds its bitstream. */

#include <limits.h>
#include <math.h>
#include <sys/stat.h>
#include <unistd.h>

#include <srcdrv/report.h>

#include "io/output.h"
#include "tcon/board.h"
#include "tcon/texts.h"

#define MAKEFILE_HEAD	"# Written by \"srcdrv tcon --project\", which replaces it.\n"
#define PLAIN_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/._+-"

struct project {
	const struct tcon *tcon;
	struct board board;
};

/* The command need not be installed, so the Makefile names this one if make can take its path. */
static void write_own_path(FILE *file)
{
	char path[PATH_MAX] = "";

	if (readlink("/proc/self/exe", path, sizeof(path) - 1) > 0 &&
	    !path[strspn(path, PLAIN_CHARACTERS)])
		fprintf(file, "SRCDRV ?= $(or $(wildcard %s),srcdrv)\n", path);
	else
		fputs("SRCDRV ?= srcdrv\n", file);
}

static void write_makefile(const struct project *project, FILE *file)
{
	fprintf(file, MAKEFILE_HEAD "#\n"
		"#   make                  simulate the controller, and check its pins\n"
		"#   make bitstream        build tcon.bin for an iCE40, with the pins of pins.pcf\n"
		"#   make check-bitstream  turn tcon.bin back into Verilog, and check that\n\n"
		"DEVICE ?= $(or $(shell sed -n 's/^. device: *//p' pins.pcf),%s)\n"
		"PACKAGE ?= $(or $(shell sed -n 's/^. package: *//p' pins.pcf),%s)\n"
		"PCLK_MHZ = %s\nOSC_MHZ = %s\n",
		project->board.device, project->board.package,
		SRCDRV_MHZ(project->tcon->plan.config.mode.clock_khz),
		srcdrv_decimal(project->tcon->osc_hz, 6).text);
	write_own_path(file);
	fputs(tcon_rules_text, file);
}

static void write_verilog(const struct project *project, FILE *file)
{
	tcon_write_verilog(project->tcon, file);
}

static void write_config(const struct project *project, FILE *file)
{
	struct srcdrv_out out = out_to_file(file);

	fputs("# The settings that srcdrv_tcon.v was made from. Changing them here does not change it.\n",
	      file);
	srcdrv_report_config(&project->tcon->plan.config, &out);
}

/* Rounded up to whole picoseconds, so that a clock at the chip's limit is not above it. */
static double half_period_ns(double hz)
{
	return ceil(0.5e12 / hz) / 1000;
}

/* The value of the select pins that gives the settings' inversion mode. */
static u32 selected_inversion(const struct tcon *tcon)
{
	u32 choice = 0;

	while (tcon->inversions[choice] != tcon->plan.config.inversion)
		choice++;
	return choice;
}

static void write_player(const struct tcon *tcon, FILE *file)
{
	const struct srcdrv_mode *mode = &tcon->plan.config.mode;

	fprintf(file, "\n\tsrcdrv_tcon_player #(\n"
		"\t\t.H_ACTIVE(%u), .H_TOTAL(%u), .V_ACTIVE(%u), .V_TOTAL(%u), .READY_FRAMES(%u),\n"
		"\t\t.PCLK_HALF_NS(%.3f), .OSC_HALF_NS(%.3f)\n\t) player (\n"
		"\t\t.pclk(pclk), .de(de), .red(red), .green(green), .blue(blue), .enable(enable),\n"
		"\t\t.osc(osc), .ready(ready)\n\t);\n",
		mode->h.active, mode->h.total, mode->v.active, mode->v.total,
		tcon_ready_frames(tcon), half_period_ns(mode->clock_khz * 1e3),
		half_period_ns(tcon->osc_hz));
	if (tcon->inversion_count)
		fprintf(file, "\tassign inversion_select = %u;\n", selected_inversion(tcon));
	if (tcon->test_pattern)
		fputs("\tassign test_pattern = 1'b0;\n", file);
}

static void write_bench(const struct project *project, FILE *file)
{
	struct port ports[MAX_PORTS];
	u32 count = ports_list(project->tcon, ports), i;

	fputs("// Feeds picture.ppm to the controller, and dumps its outputs to tcon.vcd.\n\n"
	      "`timescale 1ns / 1ps\n\nmodule bench;\n\n\t/* verilator tracing_off */\n", file);
	for (i = 0; i < count; i++)
		fprintf(file, "%s\t%s;\n",
			ports[i].kind == PORT_CLOCK && !ports[i].bank ?
			"\t/* verilator tracing_on */\n" : "", port_declaration(&ports[i]).text);
	write_player(project->tcon, file);
	fputs("\n\tsrcdrv_tcon controller (\n", file);
	for (i = 0; i < count; i++)
		fprintf(file, "\t\t.%s(%s)%s\n", ports[i].name, ports[i].name,
			i + 1 < count ? "," : "");
	fputs("\t);\n\n\tinitial begin\n\t\t$dumpfile(\"tcon.vcd\");\n\t\t$dumpvars(0", file);
	for (i = 0; i < count; i++)
		if (!port_is_input(&ports[i]))
			fprintf(file, ", %s", ports[i].name);
	fprintf(file, ");\n\tend\n\nendmodule\n\n%s", tcon_player_text);
}

static void write_wiring(const struct project *project, FILE *file)
{
	board_write_wiring(&project->board, project->tcon, file);
}

static void write_pins(const struct project *project, FILE *file)
{
	board_write_pins(&project->board, file);
}

enum { MAKEFILE, VERILOG, CONFIG, BENCH, WIRING, PINS, FILE_COUNT };

static const struct project_file {
	const char *name;
	void (*write)(const struct project *project, FILE *file);
} files[FILE_COUNT] = {
	[MAKEFILE] = { "Makefile", write_makefile },
	[VERILOG] = { "srcdrv_tcon.v", write_verilog },
	[CONFIG] = { "tcon.conf", write_config },
	[BENCH] = { "bench.v", write_bench },
	[WIRING] = { "wiring.md", write_wiring },
	[PINS] = { "pins.pcf", write_pins },
};

/* A folder is ours to write in if it has our Makefile, or none of the files that we replace. */
static int check_folder(char paths[][PATH_MAX], struct srcdrv_error *error)
{
	char line[sizeof(MAKEFILE_HEAD)] = "";
	FILE *makefile = fopen(paths[MAKEFILE], "r");
	struct stat status;
	bool ours = false;
	u32 i;

	if (makefile) {
		ours = fgets(line, sizeof(line), makefile) && !strcmp(line, MAKEFILE_HEAD);
		fclose(makefile);
	}
	for (i = 0; i < FILE_COUNT && !ours; i++)
		if (i != PINS && !lstat(paths[i], &status))
			return srcdrv_fail(error, -EINVAL,
					   "--project: the folder has a %s that srcdrv did not write; choose another folder",
					   files[i].name);
	return 0;
}

/* The files belong together, so none replaces an old one until all are whole. */
static int write_files(const struct project *project, char paths[][PATH_MAX], const bool *wanted,
		       struct srcdrv_error *error)
{
	struct output outputs[FILE_COUNT] = {};
	int ret = 0;
	u32 i;

	for (i = 0; i < FILE_COUNT && !ret; i++) {
		if (!wanted[i])
			continue;
		ret = output_open(&outputs[i], paths[i], error);
		if (ret)
			break;
		files[i].write(project, outputs[i].file);
		ret = output_flush(&outputs[i], error);
	}
	for (i = 0; i < FILE_COUNT; i++) {
		if (wanted[i] && !ret)
			ret = output_commit(&outputs[i], error);
		output_discard(&outputs[i]);
	}
	return ret;
}

/**
 * tcon_write_project() - write or renew a project folder; a pin file that is there stays
 * @tcon: a design that tcon_design() has accepted
 * @folder: it is made if need be
 * @note: receives what the user must do about the pin file, or else an empty text
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int tcon_write_project(const struct tcon *tcon, const char *folder, struct srcdrv_error *note,
		       struct srcdrv_error *error)
{
	struct project project = { .tcon = tcon };
	char paths[FILE_COUNT][PATH_MAX];
	bool wanted[FILE_COUNT];
	FILE *pins;
	u32 i;

	note->text[0] = '\0';
	for (i = 0; i < FILE_COUNT; i++) {
		wanted[i] = true;
		if (snprintf(paths[i], PATH_MAX, "%s/%s", folder, files[i].name) >= PATH_MAX)
			return srcdrv_fail(error, -EINVAL, "--project: the folder's name is too long");
	}
	if (mkdir(folder, 0777) && errno != EEXIST)
		return srcdrv_fail(error, -EIO, "--project: cannot make the folder %s: %s",
				   srcdrv_quote(srcdrv_span_of(folder)).text, strerror(errno));
	if (check_folder(paths, error))
		return -EINVAL;

	board_init(&project.board, tcon);
	pins = fopen(paths[PINS], "r");
	wanted[PINS] = !pins && errno == ENOENT;
	if (pins) {
		board_read_pins(&project.board, pins);
		fclose(pins);
	}
	if (project.board.unplaced)
		srcdrv_error_set(note,
				 "pins.pcf was kept, and lacks %u of this design's pins; add those that wiring.md marks with '?', or delete it to get a new one",
				 project.board.unplaced);
	return write_files(&project, paths, wanted, error);
}
