/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the files of hosts and of FPGA boards share: finding one, and reading its lines. */
#ifndef SRCDRV_BOARDS_BOARD_FILE_H
#define SRCDRV_BOARDS_BOARD_FILE_H

#include <srcdrv/text.h>

#define BOARD_MAX_TEXT		8192
#define BOARD_MAX_WORD		48

enum board_kind { BOARD_HOST, BOARD_FPGA };

/**
 * struct board_file - the part of a board that is the same for both kinds
 * @name: the value of --board or --fpga, if the board is built in
 * @title: what people call the board
 * @note: what its user must know, or an empty text
 * @built_in: it was given by name and not as a file
 * @text: the whole file
 */
struct board_file {
	char name[BOARD_MAX_WORD];
	char title[80];
	char note[200];
	bool built_in;
	char text[BOARD_MAX_TEXT];
};

/* Returns 0, -EINVAL, or -ENOENT for a key that it does not know. */
typedef int (*board_key_reader)(void *board, const char *key, struct srcdrv_span value,
				struct srcdrv_error *error);

struct srcdrv_string board_built_in_name(enum board_kind kind, unsigned int index);
int board_file_open(struct board_file *file, const char *name, u32 kinds,
		    struct srcdrv_error *error);
bool board_file_is_host(const struct board_file *file);
int board_file_read(struct board_file *file, enum board_kind kind, board_key_reader read_key,
		    void *board, struct srcdrv_error *error);
struct srcdrv_string board_header_place(const struct board_file *file, const char *pin);

bool board_next_word(struct srcdrv_span *rest, struct srcdrv_span *word);
int board_read_word(const char *key, struct srcdrv_span value, const char *punctuation, char *word,
		    size_t size, struct srcdrv_error *error);

#endif /* SRCDRV_BOARDS_BOARD_FILE_H */
