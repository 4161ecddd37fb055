// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Text on a canvas. In an SVG it is outlines, and never markup.
 *
 * Cairo writes with one font at a time, so Fontconfig is asked for another where
 * that one lacks a character. Pango would also join Arabic letters, but every run
 * of the command would then have to load it and GLib.
 */

#include <cairo-ft.h>

#include "draw/canvas.h"
#include "io/escape.h"

#define TEXT_BYTES	1024
#define TITLE_SIZE	16
#define TITLE_PITCH	24

/* Return: the length of the character at @text, which is valid UTF-8. */
static int read_character(const char *text, FcChar32 *character)
{
	return FcUtf8ToUcs4((const FcChar8 *)text, character, strlen(text));
}

/* Cairo gives the whole drawing up at bytes that are not UTF-8, and at a noncharacter. */
static void format_text(char *text, const char *format, va_list args)
{
	FcChar32 character;
	int len;

	vsnprintf(text, TEXT_BYTES, format, args);
	for (plain_text(text); *text; text += len) {
		len = read_character(text, &character);
		if ((character & 0xfffe) == 0xfffe || (character >= 0xfdd0 && character <= 0xfdef))
			memset(text, '?', len);
	}
}

static bool font_has(cairo_t *cairo, const char *text, int len)
{
	cairo_glyph_t *glyphs = NULL;
	int count = 0;
	bool has;

	cairo_scaled_font_text_to_glyphs(cairo_get_scaled_font(cairo), 0, 0, text, len, &glyphs,
					 &count, NULL, NULL, NULL);
	has = !count || glyphs[0].index;
	cairo_glyph_free(glyphs);
	return has;
}

static void use_font_with(cairo_t *cairo, FcChar32 character)
{
	FcPattern *pattern = FcNameParse((const FcChar8 *)CANVAS_FONT);
	FcCharSet *set = FcCharSetCreate();

	if (pattern && set && FcCharSetAddChar(set, character) &&
	    FcPatternAddCharSet(pattern, FC_CHARSET, set)) {
		cairo_font_face_t *face = cairo_ft_font_face_create_for_pattern(pattern);

		cairo_set_font_face(cairo, face);
		cairo_font_face_destroy(face);
	}
	FcCharSetDestroy(set);
	FcPatternDestroy(pattern);
}

/* Return: the width of @len bytes of @text, which are written at the current point if @show. */
static double run_text(cairo_t *cairo, const char *text, size_t len, bool show)
{
	const char *end = text + len;
	cairo_text_extents_t extents;
	char run[TEXT_BYTES];
	double width = 0;

	for (; text < end; text += len) {
		FcChar32 character = 0;
		int size;

		for (len = 0; text + len < end; len += size) {
			size = read_character(text + len, &character);
			if (size > 1 && !font_has(cairo, text + len, size))
				break;
		}
		cairo_save(cairo);
		if (!len) {
			len = read_character(text, &character);
			use_font_with(cairo, character);
		}
		snprintf(run, sizeof(run), "%.*s", (int)len, text);
		cairo_text_extents(cairo, run, &extents);
		width += extents.x_advance;
		if (show)
			cairo_show_text(cairo, run);
		cairo_restore(cairo);
	}
	return width;
}

static void show_text(struct canvas *canvas, double x, double y, const char *text, size_t len)
{
	cairo_move_to(canvas->cairo, round(x), round(y));
	canvas_reach(canvas, x + run_text(canvas->cairo, text, len, true), y + 3);
	cairo_new_path(canvas->cairo);
}

/**
 * canvas_text_width() - measure a text
 * @canvas: the drawing
 * @format: as for printf()
 *
 * Return: its width at the current font size.
 */
double canvas_text_width(struct canvas *canvas, const char *format, ...)
{
	char text[TEXT_BYTES];
	va_list args;

	va_start(args, format);
	format_text(text, format, args);
	va_end(args);
	return run_text(canvas->cairo, text, strlen(text), false);
}

/**
 * canvas_text() - write a line of text
 * @canvas: the drawing
 * @x: where @anchor lies
 * @y: the baseline
 * @anchor: which part of the text lies at @x
 * @format: as for printf()
 */
void canvas_text(struct canvas *canvas, double x, double y, enum anchor anchor,
		 const char *format, ...)
{
	char text[TEXT_BYTES];
	va_list args;

	va_start(args, format);
	format_text(text, format, args);
	va_end(args);
	if (anchor != ANCHOR_LEFT)
		x -= run_text(canvas->cairo, text, strlen(text), false) * anchor / 2;
	show_text(canvas, x, y, text, strlen(text));
}

/**
 * canvas_text_upright() - write the label of a vertical axis, which reads upwards
 * @canvas: the drawing
 * @x: the baseline
 * @y: the text's middle
 * @text: the label
 */
void canvas_text_upright(struct canvas *canvas, double x, double y, const char *text)
{
	cairo_save(canvas->cairo);
	cairo_translate(canvas->cairo, round(x), round(y));
	cairo_rotate(canvas->cairo, -M_PI / 2);
	canvas_text(canvas, 0, 0, ANCHOR_CENTRE, "%s", text);
	cairo_restore(canvas->cairo);
}

/* Return: the bytes of the words that fit in @width; or of the characters, if no word does. */
static size_t fit_line(cairo_t *cairo, const char *text, double width)
{
	size_t len, words = 0, size;
	FcChar32 character;

	for (len = 0; text[len]; len += size) {
		size = read_character(text + len, &character);
		if (character == ' ')
			words = len;
		width -= run_text(cairo, text + len, size, false);
		if (width < 0)
			return words ?: len ?: size;
	}
	return len;
}

static void write_lines(struct canvas *canvas, double width, double size, double pitch,
			const char *text)
{
	size_t len;

	cairo_set_font_size(canvas->cairo, size);
	for (; *text; text += len + strspn(text + len, " ")) {
		len = fit_line(canvas->cairo, text, width);
		show_text(canvas, CANVAS_BORDER, canvas->y + size, text, len);
		canvas->y += pitch;
	}
	cairo_set_font_size(canvas->cairo, TEXT_SIZE);
}

/**
 * canvas_title() - write a heading at &canvas.y, and move that on
 * @canvas: the drawing
 * @width: a longer text goes on in further lines
 * @format: as for printf()
 */
void canvas_title(struct canvas *canvas, double width, const char *format, ...)
{
	char text[TEXT_BYTES];
	va_list args;

	va_start(args, format);
	format_text(text, format, args);
	va_end(args);
	canvas_colour(canvas, CANVAS_INK);
	write_lines(canvas, width, TITLE_SIZE, TITLE_PITCH, text);
}

/**
 * canvas_paragraph() - write a text at &canvas.y, and move that on
 * @canvas: the drawing
 * @width: a longer text goes on in further lines
 * @rgb: its colour
 * @format: as for printf(); an empty text takes no room
 */
void canvas_paragraph(struct canvas *canvas, double width, u32 rgb, const char *format, ...)
{
	char text[TEXT_BYTES];
	va_list args;

	va_start(args, format);
	format_text(text, format, args);
	va_end(args);
	canvas_colour(canvas, rgb);
	write_lines(canvas, width, TEXT_SIZE, TEXT_PITCH, text);
	canvas_colour(canvas, CANVAS_INK);
}
