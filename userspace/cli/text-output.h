/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The names that a file of plain text may be written under. */
#ifndef SRCDRV_CLI_TEXT_OUTPUT_H
#define SRCDRV_CLI_TEXT_OUTPUT_H

#include "cli/command.h"
#include "io/output-format.h"

/*
 * A testbench may read its vectors from "bus.v" or "codes.csv", so the name of another text
 * format only gets a warning. Return: 0, or -EINVAL for the name of a binary format.
 */
static inline int check_text_output(const char *option, const char *name,
				    enum output_format format, struct srcdrv_error *error)
{
	if (!output_check_name(option, name, format, error))
		return 0;
	if (!output_name_suits_text(name))
		return -EINVAL;
	message("warning: %s", error->text);
	return 0;
}

#endif /* SRCDRV_CLI_TEXT_OUTPUT_H */
