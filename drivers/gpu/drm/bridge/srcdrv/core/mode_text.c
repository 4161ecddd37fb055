// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Display timings as text: names, sizes with a rate, and modelines. */

#include <srcdrv/mode.h>

/* No panel has both such a clock and such a rate. With the clock in kHz, many do. */
#define ABSURD_CLOCK_KHZ	2000000
#define ABSURD_REFRESH_MHZ	5000000
/* The clock is in kHz up to here, and in Hz from here. */
#define LEAST_CLOCK_HZ		1000000

static const struct {
	const char *name;
	u16 width, height;
} names[] = {
	{ "qvga", 320, 240 }, { "hvga", 480, 320 }, { "vga", 640, 480 }, { "wvga", 800, 480 },
	{ "svga", 800, 600 }, { "wsvga", 1024, 600 }, { "xga", 1024, 768 }, { "xga+", 1152, 864 },
	{ "720p", 1280, 720 }, { "sxga", 1280, 1024 }, { "fwxga", 1366, 768 },
	{ "sxga+", 1400, 1050 }, { "wxga+", 1440, 900 }, { "hd+", 1600, 900 },
	{ "uxga", 1600, 1200 }, { "wsxga+", 1680, 1050 }, { "fhd", 1920, 1080 },
	{ "1080p", 1920, 1080 }, { "wuxga", 1920, 1200 }, { "qxga", 2048, 1536 },
	{ "qhd", 2560, 1440 }, { "wqhd", 2560, 1440 }, { "wqxga", 2560, 1600 },
	{ "uhd", 3840, 2160 },
};

/* Makers give each of these to several sizes. */
static const struct {
	const char *name, *sizes;
} vague_names[] = {
	{ "wxga", "1280x768, 1280x800 or 1366x768" },
	{ "wqvga", "400x240, 432x240 or 480x272" },
	{ "hd", "1280x720, 1366x768 or 1920x1080" },
};

static bool cut_suffix(struct srcdrv_span *text, const char *suffix)
{
	size_t len = strlen(suffix);

	if (text->len <= len ||
	    !srcdrv_span_is((struct srcdrv_span){ text->at + text->len - len, len }, suffix))
		return false;
	*text = srcdrv_span_trim((struct srcdrv_span){ text->at, text->len - len });
	return true;
}

static bool parse_size(struct srcdrv_span text, u32 *width, u32 *height)
{
	struct srcdrv_span first;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(names); i++) {
		if (srcdrv_span_is(text, names[i].name)) {
			*width = names[i].width;
			*height = names[i].height;
			return true;
		}
	}
	return srcdrv_span_cut(&text, "xX", &first) && srcdrv_span_integer(first, width) &&
	       srcdrv_span_integer(srcdrv_span_trim(text), height);
}

/* Return: 0, -EINVAL, or -ENOENT without a message if the text has another form. */
static int parse_standard(struct srcdrv_mode *mode, struct srcdrv_span text,
			  struct srcdrv_error *error)
{
	struct srcdrv_span size, rate = text;
	bool rated = srcdrv_span_cut(&rate, "@", &size), reduced, interlaced;
	u32 width, height, rate_mhz = 60000, i;

	rate = srcdrv_span_trim(rate);
	reduced = cut_suffix(&rate, "r") || cut_suffix(&rate, "rb") || cut_suffix(&size, "r");
	interlaced = cut_suffix(&rate, "i") || cut_suffix(&size, "i");
	cut_suffix(&rate, "hz");
	for (i = 0; i < ARRAY_SIZE(vague_names); i++)
		if (srcdrv_span_is(size, vague_names[i].name))
			return srcdrv_fail(error, -EINVAL, "mode: %s may mean %s; give the size",
					   srcdrv_quote(size).text, vague_names[i].sizes);
	if (!parse_size(size, &width, &height) ||
	    (rated && !srcdrv_span_number(rate, 3, &rate_mhz)))
		return -ENOENT;
	if (interlaced)
		return srcdrv_mode_refuse_scan("interlaced", error);
	return reduced ? srcdrv_mode_reduced(mode, width, height, rate_mhz, error) :
			 srcdrv_mode_standard(mode, width, height, rate_mhz, error);
}

/* Commas separate too, since spaces are awkward in a module parameter. */
static struct srcdrv_span next_word(struct srcdrv_span *text)
{
	struct srcdrv_span word = { text->at, 0 };

	while (text->len && !word.len)
		srcdrv_span_cut(text, " \t,", &word);
	return word;
}

/* Return: as parse_standard(). */
static int parse_flags(struct srcdrv_mode *mode, struct srcdrv_span text,
		       struct srcdrv_error *error)
{
	struct srcdrv_span word;

	for (word = next_word(&text); word.len; word = next_word(&text)) {
		if (srcdrv_span_is(word, "+hsync") || srcdrv_span_is(word, "-hsync"))
			mode->h.sync_positive = word.at[0] == '+';
		else if (srcdrv_span_is(word, "+vsync") || srcdrv_span_is(word, "-vsync"))
			mode->v.sync_positive = word.at[0] == '+';
		else if (srcdrv_span_is(word, "interlace") || srcdrv_span_is(word, "interlaced"))
			return srcdrv_mode_refuse_scan("interlaced", error);
		else if (srcdrv_span_is(word, "doublescan"))
			return srcdrv_mode_refuse_scan("double-scanned", error);
		else
			return -ENOENT;
	}
	return 0;
}

static int refuse_clock_unit(u32 number, struct srcdrv_error *error)
{
	bool hz = number >= LEAST_CLOCK_HZ;

	return srcdrv_fail(error, -EINVAL,
			   "mode: the clock, %u, looks like %s, but a modeline's is in MHz; write %s",
			   number, hz ? "Hz" : "kHz", srcdrv_decimal(number, hz ? 6 : 3).text);
}

static bool has_porches(const struct srcdrv_axis *typed)
{
	return typed->sync_start < typed->active && typed->sync_end < typed->active &&
	       typed->total < typed->active;
}

static struct srcdrv_axis add_porches(const struct srcdrv_axis *typed)
{
	if (!has_porches(typed))
		return *typed;
	return srcdrv_axis_of_porches(typed->active, typed->sync_start, typed->sync_end,
				      typed->total, false);
}

/* A datasheet's table gives lengths, where a modeline has positions. */
static int refuse_porches(const struct srcdrv_mode *typed, struct srcdrv_error *error)
{
	struct srcdrv_axis h = add_porches(&typed->h), v = add_porches(&typed->v);

	return srcdrv_fail(error, -EINVAL,
			   "mode: these look like porches, but a modeline adds them up; if they are size, front porch, sync and back porch, write %u %u %u %u %u %u %u %u after the clock",
			   h.active, h.sync_start, h.sync_end, h.total,
			   v.active, v.sync_start, v.sync_end, v.total);
}

/* Return: as parse_standard(). */
static int parse_modeline(struct srcdrv_mode *mode, struct srcdrv_span text,
			  struct srcdrv_error *error)
{
	u32 *const figures[] = {
		&mode->h.active, &mode->h.sync_start, &mode->h.sync_end, &mode->h.total,
		&mode->v.active, &mode->v.sync_start, &mode->v.sync_end, &mode->v.total,
	};
	struct srcdrv_span word = next_word(&text);
	u32 clock, i;
	int ret;

	if (srcdrv_span_is(word, "modeline"))
		word = next_word(&text);
	/* The mode's name. A shell may have taken its quotes. */
	if (!srcdrv_span_number(word, 0, &clock))
		word = next_word(&text);
	if (!srcdrv_span_number(word, 0, &clock))
		return -ENOENT;
	for (i = 0; i < ARRAY_SIZE(figures); i++)
		if (!srcdrv_span_integer(next_word(&text), figures[i]))
			return -ENOENT;
	ret = parse_flags(mode, text, error);
	if (ret)
		return ret;
	if (has_porches(&mode->h) || has_porches(&mode->v))
		return refuse_porches(mode, error);
	if (!srcdrv_span_number(word, 3, &mode->clock_khz) ||
	    mode->clock_khz > SRCDRV_MAX_CLOCK_KHZ)
		return refuse_clock_unit(clock, error);
	if (srcdrv_mode_check(mode, error))
		return -EINVAL;
	if (mode->clock_khz >= ABSURD_CLOCK_KHZ &&
	    srcdrv_mode_refresh_mhz(mode) >= ABSURD_REFRESH_MHZ)
		return refuse_clock_unit(clock, error);
	return 0;
}

/**
 * srcdrv_mode_parse() - read the value of the "mode" setting
 * @mode: receives the timing; untouched on failure
 * @text: a modeline; or WIDTHxHEIGHT or a name such as XGA, which @HZ may
 *	follow, and then R for reduced blanking
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_mode_parse(struct srcdrv_mode *mode, struct srcdrv_span text,
		      struct srcdrv_error *error)
{
	struct srcdrv_mode parsed = {};
	int ret = parse_standard(&parsed, text, error);

	if (ret == -ENOENT)
		ret = parse_modeline(&parsed, text, error);
	if (ret == -ENOENT)
		return srcdrv_fail(error, -EINVAL,
				   "mode: %s is not like 1024x768, XGA, 1024x768@60, 1280x800@60R or the modeline 65 1024 1048 1184 1344 768 771 777 806 -hsync -vsync",
				   srcdrv_quote(text).text);
	if (!ret)
		*mode = parsed;
	return ret;
}

/**
 * srcdrv_modeline_print() - write every figure of a timing
 * @mode: the timing
 * @out: receives the text, without a newline
 */
void srcdrv_modeline_print(const struct srcdrv_mode *mode, const struct srcdrv_out *out)
{
	const struct srcdrv_axis *h = &mode->h, *v = &mode->v;

	srcdrv_print(out, "%s %u %u %u %u %u %u %u %u %chsync %cvsync", SRCDRV_MHZ(mode->clock_khz),
		     h->active, h->sync_start, h->sync_end, h->total,
		     v->active, v->sync_start, v->sync_end, v->total,
		     h->sync_positive ? '+' : '-', v->sync_positive ? '+' : '-');
}

/**
 * srcdrv_mode_print() - write a standard timing's size and rate, or any other's modeline
 * @mode: a timing that srcdrv_mode_check() accepts
 * @out: receives the text, without a newline
 */
void srcdrv_mode_print(const struct srcdrv_mode *mode, const struct srcdrv_out *out)
{
	u32 hz = srcdrv_mode_nominal_hz(mode);

	if (hz)
		srcdrv_print(out, "%ux%u@%u", mode->h.active, mode->v.active, hz);
	else
		srcdrv_modeline_print(mode, out);
}
