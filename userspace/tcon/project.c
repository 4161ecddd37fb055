// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A folder in which make simulates, proves and builds the controller. */

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include <srcdrv/report.h>

#include "io/output.h"
#include "tcon/board.h"
#include "tcon/folder.h"
#include "tcon/texts.h"

/* Releases know their own folders by this line. */
#define MAKEFILE_HEAD	"# Written by \"srcdrv tcon --project\", which replaces it.\n"
#define PLAIN_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/._+-"
#define HOST_COPY	"host.board"
#define FPGA_COPY	"fpga.board"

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

/* With tcon.conf, these give srcdrv the same design again. */
static void write_options(const struct tcon *tcon, FILE *file)
{
	u32 i;

	fprintf(file, "OPTIONS = --osc %uHz --pclk-edge %s", tcon->osc_hz,
		host_edges[tcon->falling]);
	if (tcon->host_named)
		fprintf(file, " --board %s --dpi-format %s",
			tcon->host.file.built_in ? tcon->host.file.name : HOST_COPY,
			srcdrv_dpi_formats[tcon->host.format]);
	if (tcon->fpga_named)
		fprintf(file, " --fpga %s",
			tcon->fpga.file.built_in ? tcon->fpga.file.name : FPGA_COPY);
	for (i = 0; i < tcon->inversion_count; i++)
		fprintf(file, "%s%s", i ? "," : " --inversion-select ",
			srcdrv_key_choices(SRCDRV_KEY_INVERSION)[tcon->inversions[i]]);
	fprintf(file, "%s%s%s\n", tcon->test_pattern ? " --test-pattern" : "",
		tcon->timing_only ? " --timing-only" : "",
		tcon->early_pulses ? " --early-pulses" : "");
}

static void write_makefile(const struct tcon *tcon, FILE *file)
{
	const struct fpga *fpga = &tcon->fpga;
	const struct family *family = family_of(fpga);
	struct pll pll = board_pattern_pll(tcon);

	fprintf(file, MAKEFILE_HEAD "# If you edit it, your version is kept too.\n#\n"
		"#   make                  simulate the controller, and check its pins\n"
		"#   make prove            prove low outputs, the watchdog and the pulses' widths\n"
		"#   make bitstream        build tcon.%s with the pins of %s, and judge their timing\n"
		"#   make flash            load it into the board\n"
		"#   make flash-pattern    load colour bars that need no host instead\n"
		"#   make check-bitstream  turn an iCE40's bitstream back into Verilog, and check that\n\n",
		family->suffix, family->pin_file);
	write_own_path(file);
	write_options(tcon, file);
	fprintf(file, "WIRE_SKEW ?= %sns\n\nFAMILY = %s\nPINS = %s\nSUFFIX = %s\n"
		"DEVICE ?= $(or $(call pin_file_says,device),%s)\n"
		"PACKAGE ?= $(or $(call pin_file_says,package),%s)\nSPEED ?= %u\nLOADER ?= %s\n",
		srcdrv_decimal(tcon->wire_skew_ps, 3).text, fpga_families[fpga->family],
		family->pin_file, family->suffix, fpga->device, fpga->package, fpga->speed,
		fpga->loader);
	fprintf(file, "# The rate of the pixel clock's shortest period.\nPCLK_MHZ = %s\n",
		SRCDRV_MHZ(lround(tcon_fastest_khz(tcon))));
	if (pll.khz)
		fprintf(file, "PATTERN_MHZ = %s\n", SRCDRV_MHZ(lround(pll.khz)));
	else
		fprintf(file, "NO_PATTERN = %s\n",
			tcon->timing_only ? "the timing-only controller makes no colours" :
			"the PLL cannot make this pixel clock, or the mode is too narrow for the bars");
	fprintf(file, "%s%s", tcon_rules_text, family->rules);
}

static void write_config(const struct tcon *tcon, FILE *file)
{
	struct srcdrv_out out = out_to_file(file);

	fputs("# The settings that srcdrv_tcon.v was made from. Changing them here does not change it.\n",
	      file);
	srcdrv_report_config(&tcon->plan.config, &out);
}

static void write_host(const struct tcon *tcon, FILE *file)
{
	if (!tcon->host.file.built_in)
		fputs(tcon->host.file.text, file);
}

static void write_fpga(const struct tcon *tcon, FILE *file)
{
	if (!tcon->fpga.file.built_in)
		fputs(tcon->fpga.file.text, file);
}

/* A file without a name is the pin file. One for which nothing is written is left out. */
static const struct project_file {
	const char *name;
	void (*write)(const struct tcon *tcon, FILE *file);
	void (*write_with_pins)(const struct board *board, const struct tcon *tcon, FILE *file);
	bool may_stay;
} project_files[] = {
	{ "Makefile", .write = write_makefile, .may_stay = true },
	{ "srcdrv_tcon.v", .write = tcon_write_verilog },
	{ "tcon.conf", .write = write_config },
	{ "bench.v", .write = write_bench, .may_stay = true },
	{ "wiring.md", .write_with_pins = board_write_wiring, .may_stay = true },
	{ "srcdrv_board.v", .write_with_pins = board_write_verilog },
	{ "srcdrv_board_bench.v", .write = board_write_bench },
	{ "srcdrv_proofs.v", .write = write_proofs },
	{ HOST_COPY, .write = write_host },
	{ FPGA_COPY, .write = write_fpga },
	{ NULL, .write_with_pins = board_write_pins },
};

/* A folder is ours to write in if we have written in it, or if it has none of our files' names. */
static int check_folder(const char *folder, struct srcdrv_error *error)
{
	char line[sizeof(MAKEFILE_HEAD)] = "", path[PATH_MAX];
	const struct project_file *file;
	FILE *makefile;

	snprintf(path, sizeof(path), "%s/Makefile", folder);
	makefile = fopen(path, "r");
	if (makefile) {
		if (!fgets(line, sizeof(line), makefile))
			line[0] = '\0';
		fclose(makefile);
	}
	if (!strcmp(line, MAKEFILE_HEAD) || folder_has_record(folder))
		return 0;
	for (file = project_files; file->write != write_host; file++)
		if (folder_has(folder, file->name))
			return srcdrv_fail(error, -EINVAL,
					   "--project: the folder has a %s that srcdrv did not write; choose another folder",
					   file->name);
	return 0;
}

static int write_files(const struct board *board, const struct tcon *tcon, const char *folder,
		       bool has_pins, tcon_say say, struct srcdrv_error *error)
{
	struct folder_file files[FOLDER_MAX_FILES];
	u32 count = 0, i;
	int ret = 0;

	for (i = 0; i < ARRAY_SIZE(project_files) - has_pins && !ret; i++) {
		const struct project_file *source = &project_files[i];
		const char *name = source->name ?: family_of(&tcon->fpga)->pin_file;
		char *text = NULL;
		size_t size = 0;
		FILE *stream = open_memstream(&text, &size);

		if (stream && source->write)
			source->write(tcon, stream);
		else if (stream)
			source->write_with_pins(board, tcon, stream);
		if (!stream || fclose(stream))
			ret = srcdrv_fail(error, -ENOMEM, "out of memory");
		if (!ret && size)
			files[count++] = (struct folder_file){ name, text, source->may_stay };
		else
			free(text);
	}
	if (!ret)
		ret = folder_write(folder, files, count, say, error);
	while (count--)
		free(files[count].text);
	return ret;
}

/**
 * tcon_write_project() - write or renew a project folder; a pin file that is there stays
 * @tcon: a design that tcon_design() and tcon_choose_fpga() have accepted
 * @folder: it is made if need be
 * @say: takes what the user must know about the files
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int tcon_write_project(const struct tcon *tcon, const char *folder, tcon_say say,
		       struct srcdrv_error *error)
{
	const char *pin_file = family_of(&tcon->fpga)->pin_file;
	bool has_pins = folder_has(folder, pin_file);
	char pin_path[PATH_MAX];
	struct board board;
	int ret;

	if (snprintf(pin_path, PATH_MAX, "%s/%s", folder, pin_file) >= PATH_MAX)
		return srcdrv_fail(error, -EINVAL, "--project: the folder's name is too long");
	if (mkdir(folder, 0777) && errno != EEXIST)
		return srcdrv_fail(error, -EIO, "--project: cannot make the folder %s: %s",
				   srcdrv_quote(srcdrv_span_of(folder)).text, strerror(errno));
	board_init(&board, tcon);
	ret = check_folder(folder, error);
	if (!ret && has_pins)
		ret = board_read_pins(&board, tcon, pin_path, say, error);
	return ret ?: write_files(&board, tcon, folder, has_pins, say, error);
}
