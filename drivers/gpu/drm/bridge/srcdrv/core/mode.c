// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Display timings: standard ones by size and rate, and modelines. */

#include <srcdrv/mode.h>

/* The constants of VESA CVT with full blanking. */
#define CVT_CELL		8
#define CVT_CLOCK_STEP_KHZ	250
#define CVT_V_FRONT		3
#define CVT_MIN_V_BACK		7
#define CVT_MIN_SYNC_BACK_PS	550000000U
#define CVT_MIN_BLANK_PPM	200000

/* CVT tells the aspect ratio by the length of the vertical sync pulse. */
static u32 cvt_vsync_lines(u32 width, u32 height)
{
	static const struct {
		u8 x, y, lines;
	} aspects[] = { { 4, 3, 4 }, { 16, 9, 5 }, { 16, 10, 6 }, { 5, 4, 7 }, { 15, 9, 7 } };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(aspects); i++)
		if (height * aspects[i].x / aspects[i].y == width)
			return aspects[i].lines;
	return 10;
}

static void cvt(struct srcdrv_mode *mode, u32 width, u32 height, u32 refresh_mhz)
{
	u64 frame_ps = div_u64(1000000000000000ULL, refresh_mhz);
	u64 line_ps = div_u64(frame_ps - CVT_MIN_SYNC_BACK_PS, height + CVT_V_FRONT);
	u32 cells = DIV_ROUND_UP(width, CVT_CELL), vsync = cvt_vsync_lines(width, height);
	u32 sync_back = div64_u64(CVT_MIN_SYNC_BACK_PS, line_ps) + 1;
	u64 shrink_ppm = div_u64(line_ps * 3, 1000);
	u32 blank_ppm = CVT_MIN_BLANK_PPM, blank, hsync, total, steps;

	/* The blanking is 30 % of the line, less 0.3 % for each microsecond. */
	if (shrink_ppm < 300000 - CVT_MIN_BLANK_PPM)
		blank_ppm = 300000 - shrink_ppm;
	blank = div_u64((u64)cells * blank_ppm, 2 * (1000000 - blank_ppm));
	/* The lower limits matter only for sizes far below those that CVT is meant for. */
	blank = max(blank, 1U) * 2 * CVT_CELL;
	total = cells * CVT_CELL + blank;
	hsync = max(total * 8 / 100 / CVT_CELL, 1U) * CVT_CELL;
	steps = div64_u64(total * (1000000000ULL / CVT_CLOCK_STEP_KHZ), line_ps);

	mode->clock_khz = max(steps, 1U) * CVT_CLOCK_STEP_KHZ;
	mode->h = (struct srcdrv_axis){
		width, total - blank / 2 - hsync, total - blank / 2, total, false
	};
	mode->v = (struct srcdrv_axis){
		height, height + CVT_V_FRONT, height + CVT_V_FRONT + vsync,
		height + CVT_V_FRONT + max(sync_back, vsync + CVT_MIN_V_BACK), true
	};
}

static int check_size(u32 width, u32 height, struct srcdrv_error *error)
{
	if (width && width <= SRCDRV_MAX_SIZE && height && height <= SRCDRV_MAX_SIZE)
		return 0;
	return srcdrv_fail(error, -EINVAL, "mode: %ux%u is outside 1x1 to %ux%u",
			   width, height, SRCDRV_MAX_SIZE, SRCDRV_MAX_SIZE);
}

/**
 * srcdrv_mode_standard() - the VESA timing for a size and rate
 * @mode: receives DMT's timing where it has one, else CVT's
 * @width: in pixels
 * @height: in lines
 * @refresh_mhz: in millihertz
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_mode_standard(struct srcdrv_mode *mode, u32 width, u32 height, u32 refresh_mhz,
			 struct srcdrv_error *error)
{
	if (check_size(width, height, error))
		return -EINVAL;
	if (refresh_mhz < 1000 || refresh_mhz > SRCDRV_MAX_REFRESH_HZ * 1000)
		return srcdrv_fail(error, -EINVAL, "mode: %s Hz is outside 1 to %u Hz",
				   srcdrv_decimal(refresh_mhz, 3).text, SRCDRV_MAX_REFRESH_HZ);
	if (refresh_mhz % 1000 || !srcdrv_dmt_find(mode, width, height, refresh_mhz / 1000))
		cvt(mode, width, height, refresh_mhz);
	return 0;
}

static int check_axis(const struct srcdrv_axis *axis, const char *name, struct srcdrv_error *error)
{
	if (axis->active <= axis->sync_start && axis->sync_start <= axis->sync_end &&
	    axis->sync_end <= axis->total && axis->total <= SRCDRV_MAX_TOTAL)
		return 0;
	return srcdrv_fail(error, -EINVAL,
			   "mode: the %s figures %u %u %u %u must rise, to at most %u", name,
			   axis->active, axis->sync_start, axis->sync_end, axis->total,
			   SRCDRV_MAX_TOTAL);
}

/**
 * srcdrv_mode_check() - whether a timing makes sense, whatever the chip
 * @mode: the timing
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_mode_check(const struct srcdrv_mode *mode, struct srcdrv_error *error)
{
	if (!mode->clock_khz || mode->clock_khz > SRCDRV_MAX_CLOCK_KHZ)
		return srcdrv_fail(error, -EINVAL,
				   "mode: a pixel clock of %s MHz is outside 0.001 to %u MHz",
				   SRCDRV_MHZ(mode->clock_khz), SRCDRV_MAX_CLOCK_KHZ / 1000);
	if (check_size(mode->h.active, mode->v.active, error) ||
	    check_axis(&mode->h, "horizontal", error) || check_axis(&mode->v, "vertical", error))
		return -EINVAL;
	return 0;
}

static bool parse_size_and_rate(struct srcdrv_span text, u32 *width, u32 *height, u32 *rate_mhz)
{
	struct srcdrv_span w, h, rate;

	*rate_mhz = 60000;
	if (!srcdrv_span_cut(&text, "xX", &w) || !srcdrv_span_integer(w, width))
		return false;
	if (srcdrv_span_cut(&text, "@", &h)) {
		rate = srcdrv_span_trim(text);
		if (rate.len > 2 &&
		    srcdrv_span_is((struct srcdrv_span){ rate.at + rate.len - 2, 2 }, "hz"))
			rate.len -= 2;
		if (!srcdrv_span_number(srcdrv_span_trim(rate), 3, rate_mhz))
			return false;
	}
	return srcdrv_span_integer(h, height);
}

/* Commas separate too, since spaces are awkward in a module parameter. */
static struct srcdrv_span next_word(struct srcdrv_span *text)
{
	struct srcdrv_span word = { text->at, 0 };

	while (text->len && !word.len)
		srcdrv_span_cut(text, " \t,", &word);
	return word;
}

static bool parse_modeline(struct srcdrv_span text, struct srcdrv_mode *mode)
{
	u32 *const figures[] = {
		&mode->h.active, &mode->h.sync_start, &mode->h.sync_end, &mode->h.total,
		&mode->v.active, &mode->v.sync_start, &mode->v.sync_end, &mode->v.total,
	};
	struct srcdrv_span word = next_word(&text);
	unsigned int i;

	if (srcdrv_span_is(word, "modeline"))
		word = next_word(&text);
	/* The mode's name. A shell may have taken its quotes. */
	if (!srcdrv_span_number(word, 3, &mode->clock_khz) &&
	    !srcdrv_span_number(next_word(&text), 3, &mode->clock_khz))
		return false;
	for (i = 0; i < ARRAY_SIZE(figures); i++)
		if (!srcdrv_span_integer(next_word(&text), figures[i]))
			return false;
	for (word = next_word(&text); word.len; word = next_word(&text)) {
		if (srcdrv_span_is(word, "+hsync") || srcdrv_span_is(word, "-hsync"))
			mode->h.sync_positive = word.at[0] == '+';
		else if (srcdrv_span_is(word, "+vsync") || srcdrv_span_is(word, "-vsync"))
			mode->v.sync_positive = word.at[0] == '+';
		else
			return false;
	}
	return true;
}

/**
 * srcdrv_mode_parse() - read the value of the "mode" setting
 * @mode: receives the timing; untouched on failure
 * @text: WIDTHxHEIGHT, WIDTHxHEIGHT@HZ, or a modeline
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_mode_parse(struct srcdrv_mode *mode, struct srcdrv_span text,
		      struct srcdrv_error *error)
{
	struct srcdrv_mode parsed = {};
	u32 width, height, rate_mhz;

	if (parse_size_and_rate(text, &width, &height, &rate_mhz))
		return srcdrv_mode_standard(mode, width, height, rate_mhz, error);
	if (!parse_modeline(text, &parsed))
		return srcdrv_fail(error, -EINVAL,
				   "mode: %s is not like 1024x768, 1024x768@60 or the progressive modeline 65 1024 1048 1184 1344 768 771 777 806 -hsync -vsync",
				   srcdrv_quote(text).text);
	if (srcdrv_mode_check(&parsed, error))
		return -EINVAL;
	*mode = parsed;
	return 0;
}

static bool axis_equal(const struct srcdrv_axis *a, const struct srcdrv_axis *b)
{
	return a->active == b->active && a->sync_start == b->sync_start &&
	       a->sync_end == b->sync_end && a->total == b->total &&
	       a->sync_positive == b->sync_positive;
}

/**
 * srcdrv_mode_equal() - compare two timings
 * @a: one
 * @b: the other
 *
 * Return: whether every figure is the same.
 */
bool srcdrv_mode_equal(const struct srcdrv_mode *a, const struct srcdrv_mode *b)
{
	return a->clock_khz == b->clock_khz && axis_equal(&a->h, &b->h) && axis_equal(&a->v, &b->v);
}

/**
 * srcdrv_mode_refresh_mhz() - the true frame rate
 * @mode: a timing that srcdrv_mode_check() accepts
 *
 * Return: the rate in millihertz, at most U32_MAX.
 */
u32 srcdrv_mode_refresh_mhz(const struct srcdrv_mode *mode)
{
	u32 pixels = mode->h.total * mode->v.total;

	return min_t(u64, div_u64(mode->clock_khz * 1000000ULL + pixels / 2, pixels), U32_MAX);
}

/**
 * srcdrv_mode_print() - write the shortest text that parses to a timing
 * @mode: a timing that srcdrv_mode_check() accepts
 * @out: receives the text, without a newline
 */
void srcdrv_mode_print(const struct srcdrv_mode *mode, const struct srcdrv_out *out)
{
	const struct srcdrv_axis *h = &mode->h, *v = &mode->v;
	u32 hz = max(srcdrv_mode_refresh_mhz(mode) / 1000, 1U), nominal;
	struct srcdrv_mode standard;

	/* CVT rounds its clock down, so the nominal rate may lie a little higher. */
	for (nominal = hz; nominal <= min_t(u32, hz + 2, SRCDRV_MAX_REFRESH_HZ); nominal++) {
		if (!srcdrv_dmt_find(&standard, h->active, v->active, nominal))
			cvt(&standard, h->active, v->active, nominal * 1000);
		if (srcdrv_mode_equal(&standard, mode)) {
			srcdrv_print(out, "%ux%u@%u", h->active, v->active, nominal);
			return;
		}
	}
	srcdrv_print(out, "%s %u %u %u %u %u %u %u %u %chsync %cvsync", SRCDRV_MHZ(mode->clock_khz),
		     h->active, h->sync_start, h->sync_end, h->total,
		     v->active, v->sync_start, v->sync_end, v->total,
		     h->sync_positive ? '+' : '-', v->sync_positive ? '+' : '-');
}
