// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The watch subcommand. */

#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "cli/glass-options.h"
#include "cli/load-options.h"
#include "draw/painter.h"
#include "watch/live.h"
#include "watch/y4m.h"

#define USUAL_MOST_HZ	60
#define MAX_HZ		1000
#define NS_PER_S	1000000000LL

/**
 * struct watch - a stream under way
 * @call: the command line
 * @live: the bridge
 * @request: the view, and the glass under the bridge's present settings
 * @painter: paints @request
 * @stream: the output; NULL until the settings have been read
 * @millihertz: the stream's frame rate; before it begins, that of --rate or 0
 * @dark: why the last frame was dark, or empty
 */
struct watch {
	const struct invocation *call;
	struct live *live;
	struct view_request request;
	struct painter *painter;
	struct y4m *stream;
	u32 millihertz;
	struct srcdrv_error dark;
};

static const struct option_spec watch_options[] = {
	{ "frames", "N", "end after this many (default: never)", 0 },
	{ "rate", "HZ", "frames in a second (default: the mode's, up to 60)", 0 },
	{ "view", "VIEW", "frame (default), mean, polarity or flicker", 0 },
	{ }
};

static void drop_glass(struct watch *watch)
{
	if (watch->request.sequence)
		sequence_release(watch->request.sequence);
	free(watch->request.sequence);
	free(watch->painter);
	watch->painter = NULL;
}

static int begin_stream(struct watch *watch, const struct srcdrv_mode *mode,
			struct srcdrv_error *error)
{
	watch->stream = y4m_new(mode->h.active, mode->v.active);
	if (!watch->stream)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	watch->millihertz = watch->millihertz ?:
			    min(max(srcdrv_mode_refresh_mhz(mode), 1U), 1000U * USUAL_MOST_HZ);
	y4m_write_header(watch->stream, watch->millihertz, stdout);
	return 0;
}

/*
 * Sets the glass and the painter up for the bridge's new settings. The glass of --curve is not
 * read again: its file may be a pipe, and its greys are those of the first settings.
 */
static int follow_settings(struct watch *watch, struct srcdrv_error *error)
{
	const struct srcdrv_config *config = live_config(watch->live);
	struct frame_sequence *sequence = calloc(1, sizeof(*sequence));
	struct frame_sequence *old = watch->request.sequence;
	struct load_figures figures;
	int ret = 0;

	if (!sequence)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	if (old && option_value(watch->call, "curve")) {
		sequence->glass = old->glass;
		old->glass = (struct glass){};
	} else {
		ret = glass_from_options(&sequence->glass, watch->call, config, error);
	}
	drop_glass(watch);
	watch->request.sequence = sequence;
	sequence->config = *config;
	sequence->read_line = live_read_line;
	sequence->context = watch->live;
	sequence_start(sequence);
	ret = ret ?: load_from_options(&figures, watch->call, config->chip, error) ?:
	      sequence_load(sequence, &figures, error);
	if (ret)
		return ret;
	watch->painter = painter_new(&watch->request);
	if (!watch->painter)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	return watch->stream ? 0 : begin_stream(watch, &config->mode, error);
}

static int paint(struct watch *watch, struct srcdrv_error *error)
{
	u32 pixels[SRCDRV_MAX_SIZE], line;
	int ret = 0;

	for (line = 0; !ret && line < watch->stream->height; line++) {
		ret = painter_line(watch->painter, line, pixels, error);
		if (!ret)
			y4m_set_line(watch->stream, line, pixels);
	}
	return ret;
}

/* A device cannot change its size, so another size means that it has been replaced. */
static bool is_replaced(const struct watch *watch)
{
	const struct srcdrv_mode *mode = &live_config(watch->live)->mode;

	return watch->stream && (mode->h.active != watch->stream->width ||
				 mode->v.active != watch->stream->height);
}

/* Return: LIVE_GONE, another state if the stream has a frame, or a negative error number. */
static int take_frame(struct watch *watch, struct srcdrv_error *error)
{
	int state, ret;

	while ((state = live_fetch(watch->live, error)) == LIVE_NEW_SETTINGS ||
	       (state == LIVE_BUSY && !watch->stream)) {
		if (is_replaced(watch))
			return LIVE_GONE;
		ret = state == LIVE_BUSY ? 0 : follow_settings(watch, error);
		if (ret)
			return ret;
	}
	if (state == LIVE_DARK && strcmp(watch->dark.text, error->text)) {
		watch->dark = *error;
		message("the glass is dark:%s", error->text);
		y4m_set_black(watch->stream);
	}
	if (state != LIVE_PICTURE)
		return state;
	watch->dark.text[0] = '\0';
	return paint(watch, error);
}

static s64 now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

/*
 * A frame is read only once it is due and its reader has room, so it is never old. Those whose
 * time has passed by then are left out.
 */
static void wait_for_turn(const struct watch *watch, s64 *due_ns)
{
	s64 period_ns = 1000 * NS_PER_S / watch->millihertz;
	struct timespec due;

	*due_ns = max(*due_ns + period_ns, now_ns());
	due = (struct timespec){ *due_ns / NS_PER_S, *due_ns % NS_PER_S };
	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);
	poll(&(struct pollfd){ STDOUT_FILENO, POLLOUT, 0 }, 1, -1);
}

static int stream_frames(struct watch *watch, u32 frames, struct srcdrv_error *error)
{
	s64 due_ns = now_ns();
	u32 count;
	int state;

	for (count = 0; !frames || count < frames; count++) {
		if (count)
			wait_for_turn(watch, &due_ns);
		state = take_frame(watch, error);
		if (state < 0)
			return state;
		if (state == LIVE_GONE) {
			message("%.200s has gone", live_folder(watch->live));
			break;
		}
		y4m_write_frame(watch->stream, stdout);
		if (fflush(stdout) || ferror(stdout))
			break;
	}
	return 0;
}

static enum status run_watch(struct invocation *call)
{
	struct watch watch = { .call = call };
	struct srcdrv_error error;
	u32 frames = 0;
	int ret, cause;

	signal(SIGPIPE, SIG_IGN);
	ret = view_find(option_value(call, "view") ?: view_names[VIEW_FRAME], VIEW_FLICKER,
			&watch.request.view, &error) ?:
	      option_number(call, "frames", 1, U32_MAX - 1, &frames, &error) ?:
	      option_number(call, "rate", 1, MAX_HZ, &watch.millihertz, &error);
	watch.millihertz *= 1000;
	if (!ret && isatty(STDOUT_FILENO))
		ret = srcdrv_fail(&error, -EINVAL,
				  "watch writes video; pipe it into 'ffplay -', or redirect it to FILE.y4m");
	ret = ret ?: live_open(&watch.live, call->inputs[0], &error) ?:
	      stream_frames(&watch, frames, &error);
	/* main() reports a failed write by errno, unless the reader has just gone. */
	cause = errno;
	drop_glass(&watch);
	live_close(watch.live);
	free(watch.stream);
	errno = cause;
	return ret ? complain(ret, &error) : STATUS_OK;
}

static const struct command watch_command = {
	.name = "watch",
	.arguments = "[DEVICE] [--frames N] [--view VIEW]",
	.summary = "stream the glass of a running bridge as video",
	.details = "It writes YUV4MPEG2 to standard output, and needs root for debugfs. DEVICE is\n"
		   "the bridge's name there, if there are several, or the path of its folder.\n\n"
		   "The settings are the bridge's, as they change. The glass is black while the\n"
		   "display is off. Frames that the reader or the processor has no time for are\n"
		   "left out. The views are those of 'srcdrv render --bare'.\n",
	.examples = "ssh root@board srcdrv watch --rate 10 | ffplay -\n"
		    "srcdrv watch --view flicker --kickback 0.3 --frames 100 > flicker.y4m\n",
	.options = { watch_options, glass_options, load_options, deviation_options },
	.no_settings = true,
	.max_inputs = 1,
	.run = run_watch,
};

REGISTER_COMMAND(watch_command);
