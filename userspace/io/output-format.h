/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The format that an output file's name asks for. */
#ifndef SRCDRV_IO_OUTPUT_FORMAT_H
#define SRCDRV_IO_OUTPUT_FORMAT_H

#include <srcdrv/text.h>

enum output_format {
	OUTPUT_PNG,
	OUTPUT_PPM,
	OUTPUT_BMP,
	OUTPUT_SVG,
	OUTPUT_FIRST_TEXT,
	OUTPUT_VCD = OUTPUT_FIRST_TEXT,
	OUTPUT_READMEMH,
	OUTPUT_DEVICETREE,
	OUTPUT_VERILOG,
};

int output_choose_format(const char *option, const char *name, enum output_format usual,
			 u32 others, struct srcdrv_error *error);
bool output_name_suits_text(const char *name);

/* For an option that writes one format only. Return: 0 or -EINVAL. */
static inline int output_check_name(const char *option, const char *name,
				    enum output_format format, struct srcdrv_error *error)
{
	return output_choose_format(option, name, format, 0, error) < 0 ? -EINVAL : 0;
}

#endif /* SRCDRV_IO_OUTPUT_FORMAT_H */
