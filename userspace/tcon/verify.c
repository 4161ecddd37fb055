// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * make reads tcon.conf and the chips' files afresh, but builds the Verilog as it was written. If
 * the two have drifted apart, the margins would be those of another design than the bitstream's.
 */

#include <stdlib.h>

#include "io/textfile.h"
#include "tcon/board.h"

/* Return: the core's parameters in a top module, as ".NAME(VALUE),..." without spaces, or NULL. */
static char *cut_parameters(const struct tcon *tcon, char *text)
{
	char *from, *to = text, *begin, *end;

	for (from = text; *from; from++)
		if (!isspace((u8)*from))
			*to++ = *from;
	*to = '\0';
	begin = strstr(text, tcon->timing_only ? "srcdrv_tcon_timing#(" : "srcdrv_tcon_core#(");
	end = begin ? strstr(begin, ")core(") : NULL;
	if (!end)
		return NULL;
	*end = '\0';
	return strchr(begin, '(') + 1;
}

/* A parameter that only one side has is passed over, since it comes from another release. */
static int compare(const char *wanted, const char *found, struct srcdrv_error *error)
{
	for (; wanted; wanted = strchr(wanted + 1, '.')) {
		int name = strcspn(wanted, "("), length = strcspn(wanted, ")");
		const char *old = memmem(found, strlen(found), wanted, name + 1);

		if (old && strncmp(old, wanted, length + 1))
			return srcdrv_fail(error, -EINVAL,
					   "it has %.*s), but the settings and the chips' files now give %.*s); run srcdrv tcon again",
					   (int)strcspn(old + 1, ")"), old + 1, length - 1,
					   wanted + 1);
	}
	return 0;
}

/**
 * tcon_verify() - check that a project's top module still has the numbers of its settings
 * @tcon: a design that tcon_choose_fpga() has accepted
 * @path: the project's srcdrv_board.v
 * @error: receives the first number that differs, or the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int tcon_verify(const struct tcon *tcon, const char *path, struct srcdrv_error *error)
{
	char *fresh = NULL, *text = NULL, *found;
	size_t size;
	FILE *stream = open_memstream(&fresh, &size);
	struct board board;
	int ret;

	board_init(&board, tcon);
	if (stream)
		board_write_verilog(&board, tcon, stream);
	if (!stream || fclose(stream))
		ret = srcdrv_fail(error, -ENOMEM, "out of memory");
	else
		ret = textfile_read(path, &text, error);
	if (!ret) {
		found = cut_parameters(tcon, text);
		ret = found ? compare(cut_parameters(tcon, fresh), found, error) :
			      srcdrv_fail(error, -EINVAL, "it does not hold this controller's core");
	}
	if (ret)
		srcdrv_error_prefix(error, "%s: ", srcdrv_quote(srcdrv_span_of(path)).text);
	free(fresh);
	free(text);
	return ret;
}
