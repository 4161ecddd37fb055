/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A YUV4MPEG2 stream: three whole planes a frame, in the studio range of BT.601. */
#ifndef SRCDRV_WATCH_Y4M_H
#define SRCDRV_WATCH_Y4M_H

#include <srcdrv/text.h>

/**
 * struct y4m - a stream, and the frame that is being made
 * @width: in pixels
 * @height: in lines
 * @planes: Y, Cb and Cr
 */
struct y4m {
	u32 width;
	u32 height;
	u8 planes[];
};

struct y4m *y4m_new(u32 width, u32 height);
void y4m_set_line(struct y4m *stream, u32 line, const u32 *pixels);
void y4m_set_black(struct y4m *stream);
void y4m_write_header(const struct y4m *stream, u32 millihertz, FILE *file);
void y4m_write_frame(const struct y4m *stream, FILE *file);

#endif /* SRCDRV_WATCH_Y4M_H */
