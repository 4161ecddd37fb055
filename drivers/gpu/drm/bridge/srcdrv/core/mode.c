// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Display timings: the standard ones by size and rate, and what makes any valid. */

#include <srcdrv/mode.h>

/* The constants of VESA CVT with full blanking. */
#define CVT_CELL		8
#define CVT_CLOCK_STEP_KHZ	250
#define CVT_V_FRONT		3
#define CVT_MIN_V_BACK		7
#define CVT_MIN_SYNC_BACK_PS	550000000U
#define CVT_MIN_BLANK_PPM	200000

/* Those that differ with its first kind of reduced blanking. */
#define REDUCED_H_FRONT		48
#define REDUCED_H_SYNC		32
#define REDUCED_H_BACK		80
#define REDUCED_MIN_V_BLANK_PS	460000000U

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

static void cvt_reduced(struct srcdrv_mode *mode, u32 width, u32 height, u32 refresh_mhz)
{
	u64 frame_ps = div_u64(1000000000000000ULL, refresh_mhz);
	u64 line_ps = div_u64(frame_ps - REDUCED_MIN_V_BLANK_PS, height);
	u32 vsync = cvt_vsync_lines(width, height), steps;
	u32 blank = max_t(u32, div64_u64(REDUCED_MIN_V_BLANK_PS, line_ps) + 1,
			  CVT_V_FRONT + vsync + CVT_MIN_V_BACK);

	mode->h = srcdrv_axis_of_porches(width, REDUCED_H_FRONT, REDUCED_H_SYNC, REDUCED_H_BACK,
					 true);
	mode->v = srcdrv_axis_of_porches(height, CVT_V_FRONT, vsync, blank - CVT_V_FRONT - vsync,
					 false);
	steps = div_u64((u64)refresh_mhz * mode->h.total * mode->v.total,
			CVT_CLOCK_STEP_KHZ * 1000000);
	mode->clock_khz = max(steps, 1U) * CVT_CLOCK_STEP_KHZ;
}

static int check_size(u32 width, u32 height, struct srcdrv_error *error)
{
	if (width && width <= SRCDRV_MAX_SIZE && height && height <= SRCDRV_MAX_SIZE)
		return 0;
	return srcdrv_fail(error, -EINVAL, "mode: %ux%u is outside 1x1 to %ux%u",
			   width, height, SRCDRV_MAX_SIZE, SRCDRV_MAX_SIZE);
}

static int check_size_and_rate(u32 width, u32 height, u32 refresh_mhz, struct srcdrv_error *error)
{
	if (check_size(width, height, error))
		return -EINVAL;
	if (refresh_mhz < 1000 || refresh_mhz > SRCDRV_MAX_REFRESH_HZ * 1000)
		return srcdrv_fail(error, -EINVAL, "mode: %s Hz is outside 1 to %u Hz",
				   srcdrv_decimal(refresh_mhz, 3).text, SRCDRV_MAX_REFRESH_HZ);
	return 0;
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
	if (check_size_and_rate(width, height, refresh_mhz, error))
		return -EINVAL;
	if (refresh_mhz % 1000 || !srcdrv_dmt_find(mode, width, height, refresh_mhz / 1000))
		cvt(mode, width, height, refresh_mhz);
	return 0;
}

/**
 * srcdrv_mode_reduced() - the VESA timing with reduced blanking for a size and rate
 * @mode: receives DMT's timing where it has one, else CVT's
 * @width: in pixels
 * @height: in lines
 * @refresh_mhz: in millihertz
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_mode_reduced(struct srcdrv_mode *mode, u32 width, u32 height, u32 refresh_mhz,
			struct srcdrv_error *error)
{
	if (check_size_and_rate(width, height, refresh_mhz, error))
		return -EINVAL;
	if (refresh_mhz % 1000 || !srcdrv_dmt_find_reduced(mode, width, height, refresh_mhz / 1000))
		cvt_reduced(mode, width, height, refresh_mhz);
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

/**
 * srcdrv_mode_refuse_scan() - refuse a timing that does not send each pixel once in a frame
 * @kind: such as "interlaced"
 * @error: receives the reason
 *
 * Return: -EINVAL.
 */
int srcdrv_mode_refuse_scan(const char *kind, struct srcdrv_error *error)
{
	return srcdrv_fail(error, -EINVAL,
			   "mode: the timing is %s; bare glass needs a progressive one, with each pixel once in every frame",
			   kind);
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
 * srcdrv_mode_nominal_hz() - recognise a timing of srcdrv_mode_standard()
 * @mode: a timing that srcdrv_mode_check() accepts
 *
 * Return: the whole rate that gives this timing, or 0 if none does.
 */
u32 srcdrv_mode_nominal_hz(const struct srcdrv_mode *mode)
{
	u32 hz = max(srcdrv_mode_refresh_mhz(mode) / 1000, 1U), nominal;
	struct srcdrv_mode standard;

	/* CVT rounds its clock down, so the nominal rate may lie a little higher. */
	for (nominal = hz; nominal <= min_t(u32, hz + 2, SRCDRV_MAX_REFRESH_HZ); nominal++) {
		if (!srcdrv_dmt_find(&standard, mode->h.active, mode->v.active, nominal))
			cvt(&standard, mode->h.active, mode->v.active, nominal * 1000);
		if (srcdrv_mode_equal(&standard, mode))
			return nominal;
	}
	return 0;
}
