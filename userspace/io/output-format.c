// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A file must not have one format's name and another's content. A name that
 * promises no format is always taken: scripts write to /dev/fd/3, to "out" and
 * to mktemp's "tmp.Xa81".
 */

#include "io/output-format.h"

/* Each list of extensions begins with the one that a message suggests. */
static const struct {
	const char *name;
	const char *extensions;
} formats[] = {
	[OUTPUT_PNG] = { "PNG", "png" },
	[OUTPUT_PPM] = { "PPM", "ppm pnm" },
	[OUTPUT_BMP] = { "BMP", "bmp" },
	[OUTPUT_SVG] = { "SVG", "svg" },
	[OUTPUT_VCD] = { "VCD", "vcd txt" },
	[OUTPUT_READMEMH] = { "$readmemh text", "hex mem memh vmem vh txt" },
	[OUTPUT_DEVICETREE] = { "devicetree source", "dtso dts dtsi overlay txt" },
	[OUTPUT_VERILOG] = { "Verilog", "v sv vh txt" },
};

/* Formats other than plain text that srcdrv never writes. */
static const char foreign_extensions[] =
	"jpg jpeg jpe jfif jp2 jxl gif tif tiff webp avif heic heif tga ico pcx qoi exr xpm xbm\n"
	"pgm pbm pam psd xcf yuv mp4 avi mkv webm pdf ps eps emf wmf svgz\n"
	"fst ghw lxt lxt2 vzt fsdb wlf vpd sr sal dsl wav xls xlsx ods doc docx\n"
	"dtb dtbo gz bz2 xz zst zip tar tgz 7z";

/* The formats of plain text that it never writes. */
static const char foreign_text_extensions[] =
	"rgb mif coe ihex srec csv tsv json xml yaml yml html htm vhd vhdl";

static bool is_listed(const char *extension, const char *list)
{
	struct srcdrv_span rest = srcdrv_span_of(list), word;

	while (rest.len) {
		srcdrv_span_cut(&rest, "\n ", &word);
		if (word.len == strlen(extension) && !strncasecmp(word.at, extension, word.len))
			return true;
	}
	return false;
}

static int refuse(const char *option, const char *name, u32 offered, struct srcdrv_error *error)
{
	const char *joint = "";
	unsigned int i;

	srcdrv_fail(error, -EINVAL, "%s: %.100s is the name of another format; this writes",
		    option, name);
	for (i = 0; i < ARRAY_SIZE(formats); i++) {
		if (!(offered & BIT(i)))
			continue;
		srcdrv_error_append(error, "%s %s (.%.*s)", joint, formats[i].name,
				    (int)strcspn(formats[i].extensions, " "),
				    formats[i].extensions);
		joint = hweight32(offered >> i) == 2 ? " or" : ",";
	}
	return -EINVAL;
}

/**
 * output_choose_format() - find the format that a file's name asks for
 * @option: the option that gave the name, such as "-o"; for the message
 * @name: as for output_open()
 * @usual: the format for a name that asks for none
 * @others: BIT() of each further format that the caller can write
 * @error: receives the reason for a failure
 *
 * Return: an &enum output_format, or -EINVAL if the name asks for any other.
 */
int output_choose_format(const char *option, const char *name, enum output_format usual,
			 u32 others, struct srcdrv_error *error)
{
	const char *dot = strrchr(name, '.');
	u32 offered = others | BIT(usual);
	bool known;
	unsigned int i;

	if (!dot)
		return usual;
	known = is_listed(dot + 1, foreign_extensions) ||
		is_listed(dot + 1, foreign_text_extensions);
	for (i = 0; i < ARRAY_SIZE(formats); i++) {
		if (!is_listed(dot + 1, formats[i].extensions))
			continue;
		if (offered & BIT(i))
			return i;
		known = true;
	}
	return known ? refuse(option, name, offered, error) : (int)usual;
}

/**
 * output_name_suits_text() - whether plain text may be stored under a name
 * @name: as for output_open()
 *
 * Return: false for the name of an image, an archive or another binary format.
 */
bool output_name_suits_text(const char *name)
{
	const char *dot = strrchr(name, '.');
	unsigned int i;

	if (!dot)
		return true;
	for (i = 0; i < OUTPUT_FIRST_TEXT; i++)
		if (is_listed(dot + 1, formats[i].extensions))
			return false;
	return !is_listed(dot + 1, foreign_extensions);
}
