// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A project's pin file belongs to its user. It is read as forgivingly as a config, and nextpnr
 * gets a clean copy. The statements that give a port its pin are:
 *
 *	set_io [OPTIONS] NAME PIN		iCE40
 *	LOCATE COMP "NAME" SITE "PIN";		ECP5
 *	IO_LOC "NAME" PIN;			Gowin
 */

#include <stdlib.h>

#include "io/textfile.h"
#include "tcon/board.h"

#define MAX_WORDS	16

static void write_pin(const struct board_wire *wire, enum fpga_family family, FILE *file)
{
	u32 decivolts = wire->uv / 100000;

	if (family == FPGA_ICE40)
		fprintf(file, "set_io %s %s\n", wire->name, wire->pin);
	else if (family == FPGA_ECP5)
		fprintf(file, "LOCATE COMP \"%s\" SITE \"%s\";\nIOBUF PORT \"%s\" IO_TYPE=LVCMOS%u PULLMODE=DOWN;\n",
			wire->name, wire->pin, wire->name, decivolts);
	else
		fprintf(file, "IO_LOC \"%s\" %s;\nIO_PORT \"%s\" IO_TYPE=LVCMOS%u PULL_MODE=DOWN;\n",
			wire->name, wire->pin, wire->name, decivolts);
}

/* Write a new pin file. */
void board_write_pins(const struct board *board, const struct tcon *tcon, FILE *file)
{
	const char *mark = family_of(&tcon->fpga)->comment;
	u32 i;

	fprintf(file, "%s The FPGA and its pins. Change them to suit your board; pclk belongs on a global clock\n"
		"%s input. \"srcdrv tcon --project\" never replaces this file: run it again to bring\n"
		"%s wiring.md up to date. The Makefile reads the next two lines.\n"
		"%s device: %s\n%s package: %s\n\n",
		mark, mark, mark, mark, board->device, mark, board->package);
	if (board_delays_data(tcon) && tcon->fpga.family == FPGA_ICE40)
		fputs("# No other pin of the source bus may share an I/O tile with clock or clock_n.\n",
		      file);
	for (i = 0; i < board->wire_count; i++)
		write_pin(&board->wires[i], tcon->fpga.family, file);
}

static void change_case(char *text, int (*change)(int))
{
	for (; *text; text++)
		*text = change((u8)*text);
}

static int read_part(struct board *board, const struct fpga *fpga, struct srcdrv_span comment,
		     struct srcdrv_error *error)
{
	struct srcdrv_span key, value;
	char *word;

	if (!srcdrv_span_cut(&comment, ":=", &key))
		return 0;
	word = srcdrv_span_is(key, "device") ? board->device :
	       srcdrv_span_is(key, "package") ? board->package : NULL;
	if (!word || !board_next_word(&comment, &value))
		return 0;
	if (board_read_word("the part", value, "-/:", word, BOARD_MAX_WORD, error))
		return -EINVAL;
	if (fpga->family == FPGA_ICE40)
		change_case(word, tolower);
	return 0;
}

static struct board_wire *find_wire(struct board *board, const char *name)
{
	u32 i;

	for (i = 0; i < board->wire_count; i++)
		if (!strcasecmp(board->wires[i].name, name))
			return &board->wires[i];
	return NULL;
}

static int give_pin(struct board *board, struct board_wire *wire, char *pin,
		    struct srcdrv_error *error)
{
	u32 i;

	change_case(pin, toupper);
	if (wire->pin[0])
		return srcdrv_fail(error, -EINVAL, "%s has pin %s already", wire->name, wire->pin);
	for (i = 0; i < board->wire_count; i++)
		if (!strcmp(board->wires[i].pin, pin))
			return srcdrv_fail(error, -EINVAL, "%s and %s are both on pin %s",
					   board->wires[i].name, wire->name, pin);
	return board_read_word(wire->name, srcdrv_span_of(pin), "_", wire->pin, FPGA_PIN_SIZE,
			       error);
}

/* A statement that gives no pin is copied as it is. One for another design's port is dropped. */
static int read_statement(struct board *board, enum fpga_family family, struct srcdrv_span text,
			  FILE *copy, struct srcdrv_error *error)
{
	static const char *const keywords[] = { "set_io", "locate", "io_loc" };
	char line[512], *words[MAX_WORDS], *word, *rest = line;
	struct board_wire *wire;
	u32 count = 0, name_at, i;

	snprintf(line, sizeof(line), "%.*s", (int)text.len, text.at);
	while (count < MAX_WORDS && (word = strsep(&rest, " \t\";")))
		if (*word)
			words[count++] = word;
	if (!count)
		return 0;
	if (strcasecmp(words[0], keywords[family])) {
		bool of_port = !strcasecmp(words[0], "io_port") || !strcasecmp(words[0], "iobuf");

		name_at = family == FPGA_ECP5 ? 2 : 1;
		if (copy && !(of_port && name_at < count && !find_wire(board, words[name_at])))
			fprintf(copy, "%.*s\n", (int)text.len, text.at);
		return 0;
	}
	if (count < (family == FPGA_ECP5 ? 5 : 3))
		return srcdrv_fail(error, -EINVAL, "%s lacks its port or its pin",
				   srcdrv_quote(text).text);
	name_at = family == FPGA_ECP5 ? 2 : count - 2;
	wire = find_wire(board, words[name_at]);
	if (!wire)
		return 0;
	if (give_pin(board, wire, words[count - 1], error))
		return -EINVAL;
	if (copy && family == FPGA_ICE40) {
		fputs("set_io", copy);
		for (i = 1; i < name_at; i++)
			fprintf(copy, " %s", words[i]);
		fprintf(copy, " %s %s\n", wire->name, wire->pin);
	} else if (copy) {
		fprintf(copy, family == FPGA_ECP5 ? "LOCATE COMP \"%s\" SITE \"%s\";\n" :
			"IO_LOC \"%s\" %s;\n", wire->name, wire->pin);
	}
	return 0;
}

static int read_line(struct board *board, const struct fpga *fpga, struct srcdrv_span line,
		     FILE *copy, struct srcdrv_error *error)
{
	struct srcdrv_span statement;

	srcdrv_span_cut(&line, "#/", &statement);
	while (line.len && strchr("#/", *line.at)) {
		line.at++;
		line.len--;
	}
	if (!statement.len)
		return read_part(board, fpga, line, error);
	return read_statement(board, fpga->family, statement, copy, error);
}

static int check_against_board(const struct board *board, const struct fpga *fpga,
			       struct srcdrv_error *error)
{
	u32 i;

	if (strcasecmp(board->device, fpga->device) || strcasecmp(board->package, fpga->package))
		return srcdrv_fail(error, -EINVAL,
				   "it is for the part %s in %s, but the %s has %s in %s; move the file away to get a new one",
				   board->device, board->package, fpga->file.title, fpga->device,
				   fpga->package);
	for (i = 0; i < board->wire_count; i++) {
		const struct board_wire *wire = &board->wires[i];
		const struct fpga_pin *pin = fpga_find_pin(fpga, wire->pin);

		if (pin && pin->uv != wire->uv)
			return srcdrv_fail(error, -EINVAL,
					   "%s needs a bank at %s V, but pin %s is at %s V",
					   wire->name, SRCDRV_VOLTS(wire->uv), pin->name,
					   SRCDRV_VOLTS(pin->uv));
	}
	return 0;
}

static int read_file(struct board *board, const struct tcon *tcon, const char *path, FILE *copy,
		     struct srcdrv_error *error)
{
	char *text = NULL;
	int ret = textfile_read(path, &text, error);
	struct srcdrv_span rest = srcdrv_span_of(ret ? "" : text), line;
	u32 i;

	for (i = 0; i < board->wire_count; i++)
		board->wires[i].pin[0] = '\0';
	for (i = 1; rest.len && !ret; i++) {
		srcdrv_span_cut(&rest, "\n", &line);
		ret = read_line(board, &tcon->fpga, line, copy, error);
		if (ret)
			srcdrv_error_prefix(error, "line %u: ", i);
	}
	free(text);
	if (!ret && tcon->fpga_named)
		ret = check_against_board(board, &tcon->fpga, error);
	if (ret)
		srcdrv_error_prefix(error, "%s: ", family_of(&tcon->fpga)->pin_file);
	return ret;
}

static bool is_on_the_board_itself(const struct board_wire *wire)
{
	return wire->port.kind == PORT_OSC || wire->port.kind >= PORT_LED;
}

/**
 * board_read_pins() - take the pins from a file that the user may have edited
 * @board: from board_init(); a wire that the file does not name loses its pin
 * @tcon: the design
 * @path: the file
 * @say: takes what the user must still do about it
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int board_read_pins(struct board *board, const struct tcon *tcon, const char *path, tcon_say say,
		    struct srcdrv_error *error)
{
	const char *name = family_of(&tcon->fpga)->pin_file;
	int ret = read_file(board, tcon, path, NULL, error);
	u32 unplaced = 0, hidden = 0, i;

	if (ret)
		return ret;
	for (i = 0; i < board->wire_count; i++) {
		const struct board_wire *wire = &board->wires[i];

		unplaced += !wire->pin[0];
		hidden += tcon->fpga_named && wire->pin[0] && !is_on_the_board_itself(wire) &&
			  !fpga_find_pin(&tcon->fpga, wire->pin);
	}
	if (unplaced)
		say("note: %s was kept, and lacks %u of this design's pins; add those that wiring.md marks with '?', or delete it to get a new one",
		    name, unplaced);
	if (hidden)
		say("warning: %s was kept, and %u of its pins reach no header of the %s; delete it to get a new one",
		    name, hidden, tcon->fpga.file.title);
	return 0;
}

/* The pin file or make's command line may name another part than the design was written for. */
static bool pclk_is_direct(const struct board *board, const struct tcon *tcon, const char *part)
{
	const char *pin = board->wires[0].pin;
	char name[2 * BOARD_MAX_WORD];
	struct srcdrv_error unused;
	struct fpga bare;

	if (tcon->fpga_named)
		return fpga_is_clock_pin(&tcon->fpga, pin);
	snprintf(name, sizeof(name), "%s-%s", board->device, board->package);
	return !fpga_load(&bare, part ?: name, &unused) && fpga_is_clock_pin(&bare, pin);
}

static void write_for_make(const struct board *board, const struct tcon *tcon, const char *part,
			   FILE *file)
{
	const char *mark = family_of(&tcon->fpga)->comment;
	struct srcdrv_string mhz = srcdrv_decimal(tcon->osc_hz, 6);

	fprintf(file, "%s device: %s\n%s package: %s\n%s defines: %s\n", mark, board->device, mark,
		board->package, mark, pclk_is_direct(board, tcon, part) ? "-DSRCDRV_DIRECT" : "");
	if (tcon->fpga.family == FPGA_ICE40)
		fprintf(file, "set_frequency osc_clock %s\n", mhz.text);
	else if (tcon->fpga.family == FPGA_ECP5)
		fprintf(file, "FREQUENCY PORT \"osc\" %s MHZ;\n", mhz.text);
}

/**
 * tcon_print_pins() - check a pin file, and write the clean copy for nextpnr and make
 * @tcon: the design
 * @path: the user's file
 * @part: "DEVICE-PACKAGE" if make has been told another part than the file names, or NULL
 * @file: where
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int tcon_print_pins(const struct tcon *tcon, const char *path, const char *part, FILE *file,
		    struct srcdrv_error *error)
{
	struct board board;
	int ret;
	u32 i;

	board_init(&board, tcon);
	ret = read_file(&board, tcon, path, file, error);
	if (ret)
		return ret;
	write_for_make(&board, tcon, part, file);
	for (i = 0; i < board.wire_count; i++)
		if (!board.wires[i].pin[0])
			return srcdrv_fail(error, -EINVAL, "%s: %s has no pin",
					   family_of(&tcon->fpga)->pin_file, board.wires[i].name);
	return 0;
}
