/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Display timings. */
#ifndef SRCDRV_MODE_H
#define SRCDRV_MODE_H

#include <srcdrv/text.h>

#define SRCDRV_MAX_SIZE		8192		/* pixels or lines */
#define SRCDRV_MAX_TOTAL	65535		/* the same with blanking, as in DRM */
#define SRCDRV_MAX_CLOCK_KHZ	100000000
#define SRCDRV_MAX_REFRESH_HZ	500		/* of a mode that is given by its rate */

/**
 * struct srcdrv_axis - one direction of a mode, in pixels or lines
 * @active: the visible part
 * @sync_start: where the sync pulse begins
 * @sync_end: where it ends
 * @total: the whole period
 * @sync_positive: the pulse is high
 */
struct srcdrv_axis {
	u32 active;
	u32 sync_start;
	u32 sync_end;
	u32 total;
	bool sync_positive;
};

/**
 * struct srcdrv_mode - a progressive display timing
 * @clock_khz: the pixel clock
 * @h: along a line
 * @v: down the frame
 */
struct srcdrv_mode {
	u32 clock_khz;
	struct srcdrv_axis h;
	struct srcdrv_axis v;
};

/* A sum too great for a mode stays too great, instead of wrapping around. */
static inline struct srcdrv_axis srcdrv_axis_of_porches(u32 active, u32 front, u32 sync, u32 back,
							bool sync_positive)
{
	u64 start = (u64)active + front;

	return (struct srcdrv_axis){
		active, min_t(u64, start, U32_MAX), min_t(u64, start + sync, U32_MAX),
		min_t(u64, start + sync + back, U32_MAX), sync_positive
	};
}

/* dmt.c */
bool srcdrv_dmt_find(struct srcdrv_mode *mode, u32 width, u32 height, u32 refresh_hz);
bool srcdrv_dmt_find_reduced(struct srcdrv_mode *mode, u32 width, u32 height, u32 refresh_hz);

/* mode.c */
int srcdrv_mode_standard(struct srcdrv_mode *mode, u32 width, u32 height, u32 refresh_mhz,
			 struct srcdrv_error *error);
int srcdrv_mode_reduced(struct srcdrv_mode *mode, u32 width, u32 height, u32 refresh_mhz,
			struct srcdrv_error *error);
int srcdrv_mode_check(const struct srcdrv_mode *mode, struct srcdrv_error *error);
int srcdrv_mode_refuse_scan(const char *kind, struct srcdrv_error *error);
bool srcdrv_mode_equal(const struct srcdrv_mode *a, const struct srcdrv_mode *b);
u32 srcdrv_mode_refresh_mhz(const struct srcdrv_mode *mode);
u32 srcdrv_mode_nominal_hz(const struct srcdrv_mode *mode);

/* mode_text.c */
int srcdrv_mode_parse(struct srcdrv_mode *mode, struct srcdrv_span text,
		      struct srcdrv_error *error);
void srcdrv_mode_print(const struct srcdrv_mode *mode, const struct srcdrv_out *out);
void srcdrv_modeline_print(const struct srcdrv_mode *mode, const struct srcdrv_out *out);

#endif /* SRCDRV_MODE_H */
