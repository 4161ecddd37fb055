// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The binary export of Saleae's Logic 2: a file for each channel, read side by side.
 * All numbers are little-endian, and times are doubles in seconds.
 *
 *	"<SALEAE>", u32 version, u32 type
 *	version 0: one chunk:   u32 level,       begin, end, u64 count, the changes' times
 *	version 1: u64 chunks:  u32 level, rate, begin, end, u64 count, the changes' times
 */

#include <dirent.h>
#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "io/input.h"
#include "io/units.h"
#include "trace/format.h"
#include "trace/taps.h"

#define MAGIC		"<SALEAE>"
#define MAGIC_BYTES	(sizeof(MAGIC) - 1)
#define TYPE_DIGITAL	0
#define TYPE_ANALOG	1
#define MAX_CHANNELS	64
/* In picoseconds, twice this still fits in 63 bits. */
#define MAX_SECONDS	1e6
#define NEVER		INT64_MAX

enum event { EVENT_BEGIN, EVENT_CHANGE, EVENT_END };

/**
 * struct channel - one file
 * @name: the file's name without its folder
 * @file: the file, or NULL if it is the trace's own stream
 * @version: of its layout
 * @chunks: how many are still to begin
 * @changes: how many of this chunk's are still to be read
 * @level: before the next change
 * @recording: the current time is within a chunk
 * @event: what happens next
 * @event_ps: and when, or NEVER
 * @end_ps: when the chunk ends
 * @at: the next byte in @buffer
 * @size: the bytes in @buffer
 * @buffer: the part of the file that is in memory
 */
struct channel {
	char name[NAME_MAX + 1];
	FILE *file;
	u32 version;
	u64 chunks;
	u64 changes;
	bool level;
	bool recording;
	enum event event;
	s64 event_ps;
	s64 end_ps;
	size_t at;
	size_t size;
	u8 buffer[16 << 10];
};

/**
 * struct saleae - the reader's state
 * @trace: what it fills
 * @error: receives the reason for a failure of the current call
 * @origin_ps: what becomes time 0
 * @bytes: how many have been read from a folder's files
 * @count: the entries in @channels
 * @channels: in the order of their signals, with room for a file that is being tried
 */
struct saleae {
	struct trace *trace;
	struct srcdrv_error *error;
	s64 origin_ps;
	u64 bytes;
	u32 count;
	struct channel channels[MAX_CHANNELS + 1];
};

static int fail(struct saleae *saleae, const struct channel *channel, const char *reason)
{
	if (!channel->file)
		return trace_fail_file(saleae->trace, saleae->error, reason);
	return trace_fail(saleae->trace, saleae->error, "%s: %s",
			  srcdrv_quote(srcdrv_span_of(channel->name)).text, reason);
}

static int refill(struct saleae *saleae, struct channel *channel)
{
	size_t kept = channel->size - channel->at, room = sizeof(channel->buffer) - kept;
	struct trace *trace = saleae->trace;
	int count;

	memmove(channel->buffer, channel->buffer + channel->at, kept);
	if (channel->file) {
		count = fread(channel->buffer + kept, 1, room, channel->file);
		if (ferror(channel->file))
			return fail(saleae, channel, strerror(errno));
		saleae->bytes += count;
		if (trace->source.progress)
			trace->source.progress(saleae->bytes, trace->size);
	} else {
		count = trace_read_bytes(trace, channel->buffer + kept, room, saleae->error);
	}
	channel->at = 0;
	channel->size = kept + max(count, 0);
	return min(count, 0);
}

static inline int take(struct saleae *saleae, struct channel *channel, size_t size, u64 *value)
{
	int ret = channel->size - channel->at < size ? refill(saleae, channel) : 0;
	__le64 bytes = 0;

	*value = 0;
	if (ret || channel->size - channel->at < size)
		return ret ?: fail(saleae, channel, "the file is cut off");
	memcpy(&bytes, channel->buffer + channel->at, size);
	channel->at += size;
	*value = le64_to_cpu(bytes);
	return 0;
}

static int take_double(struct saleae *saleae, struct channel *channel, double *value)
{
	u64 bits;
	int ret = take(saleae, channel, sizeof(bits), &bits);

	memcpy(value, &bits, sizeof(bits));
	return ret;
}

static int take_time(struct saleae *saleae, struct channel *channel, s64 earliest_ps, s64 *ps)
{
	double seconds;
	int ret = take_double(saleae, channel, &seconds);

	if (ret)
		return ret;
	if (!(fabs(seconds) <= MAX_SECONDS))
		return fail(saleae, channel, "a time is past the limit, 1000000 s");
	*ps = llround(seconds * (FS_PER_S / FS_PER_PS));
	if (*ps < earliest_ps)
		return fail(saleae, channel, "time runs backwards; the file is damaged");
	return 0;
}

static int next_chunk(struct saleae *saleae, struct channel *channel)
{
	struct trace *trace = saleae->trace;
	double rate_hz = 0;
	u64 level;
	int ret;

	if (!channel->chunks--) {
		channel->event_ps = NEVER;
		ret = refill(saleae, channel);
		if (!ret && channel->size)
			return fail(saleae, channel, "bytes follow the last change; the file is damaged");
		return ret;
	}
	ret = take(saleae, channel, sizeof(u32), &level);
	if (!ret && channel->version)
		ret = take_double(saleae, channel, &rate_hz);
	ret = ret ?: take_time(saleae, channel, channel->end_ps, &channel->event_ps) ?:
	      take_time(saleae, channel, channel->event_ps, &channel->end_ps) ?:
	      take(saleae, channel, sizeof(u64), &channel->changes);
	if (!ret && level > 1)
		return fail(saleae, channel, "the first level is not 0 or 1; the file is damaged");
	if (rate_hz >= 1 && rate_hz <= 1e12 && (!trace->sample_hz || rate_hz < trace->sample_hz))
		trace->sample_hz = rate_hz;
	channel->level = level;
	channel->event = EVENT_BEGIN;
	return ret;
}

/* Lets a channel's event happen, and reads the next. */
static int take_event(struct saleae *saleae, struct channel *channel, struct trace_signal *signal)
{
	int ret;

	channel->recording = channel->event != EVENT_END;
	if (!channel->recording)
		return next_chunk(saleae, channel);
	channel->level ^= channel->event == EVENT_CHANGE;
	trace_set_value(saleae->trace, signal, channel->level);
	if (!channel->changes--) {
		channel->event = EVENT_END;
		/* A change may come at the very end, and needs a step of its own. */
		channel->event_ps = channel->end_ps + 1;
		return 0;
	}
	channel->event = EVENT_CHANGE;
	ret = take_time(saleae, channel, channel->event_ps, &channel->event_ps);
	if (!ret && channel->event_ps > channel->end_ps)
		return fail(saleae, channel, "a change comes after the end; the file is damaged");
	return ret;
}

static s64 next_event_ps(const struct saleae *saleae)
{
	s64 ps = NEVER;
	u32 i;

	for (i = 0; i < saleae->count; i++)
		ps = min(ps, saleae->channels[i].event_ps);
	return ps;
}

static int saleae_read(struct trace *trace, struct trace_step *steps, int room,
		       struct srcdrv_error *error)
{
	struct saleae *saleae = trace->reader;
	int count, ret = 0;
	s64 ps;
	u32 i;

	saleae->error = error;
	for (count = 0; count < room && (ps = next_event_ps(saleae)) != NEVER; count++) {
		bool gap = false;

		for (i = 0; i < saleae->count; i++) {
			struct channel *channel = &saleae->channels[i];
			struct trace_signal *signal = &trace->signals[i + 1];
			const u64 *mask = signal->tap.mask;

			while (!ret && channel->event_ps <= ps)
				ret = take_event(saleae, channel, signal);
			gap |= !channel->recording && (mask[0] | mask[1] | mask[2]);
		}
		if (ret)
			return ret;
		trace_set_gap(trace, gap);
		trace->now.time = ps - saleae->origin_ps;
		steps[count] = trace->now;
	}
	return count;
}

/* digital_3.bin is "Channel 3", and a file that was renamed CLK2.bin is "CLK2". */
static int declare(struct saleae *saleae, const struct channel *channel)
{
	const char *stem = channel->name, *prefix = "";
	char name[sizeof(channel->name) + 16];

	if (!strncmp(stem, "digital_", strlen("digital_"))) {
		stem += strlen("digital_");
		prefix = "Channel ";
	}
	snprintf(name, sizeof(name), "%s%.*s", prefix, (int)strcspn(stem, "."), stem);
	if (trace_declare(saleae->trace, name, 1, true, saleae->error))
		return fail(saleae, channel, saleae->error->text);
	return 0;
}

/* Return: 1, 0 for a file that holds no digital channel, or a negative error number. */
static int read_header(struct saleae *saleae, struct channel *channel)
{
	u64 version, type;
	int ret = refill(saleae, channel);

	if (ret)
		return ret;
	if (channel->size < MAGIC_BYTES || memcmp(channel->buffer, MAGIC, MAGIC_BYTES))
		return strncmp(channel->name, "digital_", strlen("digital_")) ||
		       !strstr(channel->name, ".bin") ? 0 :
		       fail(saleae, channel, "the file is cut off or damaged");
	channel->at = MAGIC_BYTES;
	ret = take(saleae, channel, sizeof(u32), &version) ?:
	      take(saleae, channel, sizeof(u32), &type);
	if (ret || type == TYPE_ANALOG)
		return ret;
	if (version > 1 || type != TYPE_DIGITAL)
		return fail(saleae, channel,
			    "this is not version 0 or 1 of Saleae's binary export; export the raw data from Logic 2");
	channel->version = version;
	channel->chunks = 1;
	channel->end_ps = -NEVER;
	if (version)
		ret = take(saleae, channel, sizeof(u64), &channel->chunks);
	return ret ?: next_chunk(saleae, channel) ?: declare(saleae, channel) ?: 1;
}

/* Takes @file over, which is NULL for the trace's own stream. */
static int add_channel(struct saleae *saleae, const char *name, FILE *file)
{
	struct channel *channel = &saleae->channels[saleae->count];
	int ret;

	*channel = (struct channel){ .file = file };
	snprintf(channel->name, sizeof(channel->name), "%s", name);
	ret = read_header(saleae, channel);
	if (ret > 0 && saleae->count == MAX_CHANNELS)
		ret = trace_fail(saleae->trace, saleae->error, "more channels than the limit, %u",
				 MAX_CHANNELS);
	if (ret > 0)
		saleae->count++;
	else
		input_close(file);
	return min(ret, 0);
}

static int add_file(struct saleae *saleae, const char *name)
{
	struct trace *trace = saleae->trace;
	char path[PATH_MAX + NAME_MAX + 2];
	struct stat status;
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s", trace->source.path, name);
	if (*name == '.' || (!stat(path, &status) && !S_ISREG(status.st_mode)))
		return 0;
	file = fopen(path, "re");
	if (!file)
		return trace_fail(trace, saleae->error, "%s: %s",
				  srcdrv_quote(srcdrv_span_of(name)).text, strerror(errno));
	trace->size += status.st_size;
	return add_channel(saleae, name, file);
}

static int add_folder(struct saleae *saleae)
{
	struct dirent **entries;
	int count = scandir(saleae->trace->source.path, &entries, NULL, versionsort), i, ret = 0;

	if (count < 0)
		return trace_fail_file(saleae->trace, saleae->error, strerror(errno));
	for (i = 0; i < count; i++) {
		ret = ret ?: add_file(saleae, entries[i]->d_name);
		free(entries[i]);
	}
	free(entries);
	return ret;
}

/* Logic 2 exports into a folder without emptying it. Version 0 has no gaps to explain this. */
static int refuse_leftovers(struct saleae *saleae)
{
	const struct channel *first = saleae->channels, *channel;

	for (channel = first + 1; channel < first + saleae->count; channel++) {
		if (first->version || channel->version ||
		    llabs(channel->event_ps - first->event_ps) +
		    llabs(channel->end_ps - first->end_ps) <=
		    (first->end_ps - first->event_ps) / 100)
			continue;
		return trace_fail(saleae->trace, saleae->error,
				  "%s and %s cover different times, so they are not from one export",
				  srcdrv_quote(srcdrv_span_of(first->name)).text,
				  srcdrv_quote(srcdrv_span_of(channel->name)).text);
	}
	return 0;
}

static int saleae_open(struct trace *trace, struct srcdrv_error *error)
{
	struct saleae *saleae = calloc(1, sizeof(*saleae));
	int ret;

	if (!saleae)
		return trace_fail_file(trace, error, "out of memory");
	trace->reader = saleae;
	trace->tick_fs = FS_PER_PS;
	trace->sampled = true;
	saleae->trace = trace;
	saleae->error = error;
	if (trace->folder)
		ret = add_folder(saleae);
	else
		ret = add_channel(saleae, trace->size ? basename(trace->source.path) : "digital_0",
				  NULL);
	if (ret)
		return ret;
	if (!saleae->count)
		return trace_fail_file(trace, error,
				       trace->folder ?
				       "Is a directory, without Saleae's digital channels" :
				       "this is an analogue channel; the digital ones are digital_N.bin");
	if (!trace->folder)
		trace_warn(trace, "this is one channel; give its folder to read them all");
	saleae->origin_ps = min(next_event_ps(saleae), 0LL);
	return refuse_leftovers(saleae) ?: trace_create_signals(trace, error);
}

static void saleae_close(struct trace *trace)
{
	struct saleae *saleae = trace->reader;

	while (saleae && saleae->count)
		input_close(saleae->channels[--saleae->count].file);
	free(saleae);
}

static enum trace_match saleae_probe(const struct trace_head *head, const char *path)
{
	struct stat status;

	if (trace_head_begins(head, MAGIC, MAGIC_BYTES) ||
	    (!head->size && !stat(path, &status) && S_ISDIR(status.st_mode)))
		return TRACE_MATCH_CONTENT;
	return TRACE_MATCH_NONE;
}

const struct trace_format saleae_format = {
	.name = "Saleae binary",
	.probe = saleae_probe,
	.open = saleae_open,
	.read = saleae_read,
	.close = saleae_close,
};
