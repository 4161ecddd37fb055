// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * sigrok sessions, as PulseView and sigrok-cli save them: a zip archive in which
 * "metadata" names the channels, and "logic-1-1", "logic-1-2" and so on hold the
 * samples. Each sample is "unitsize" bytes, with the first channel in the lowest bit.
 */

#include <stdlib.h>

#include "io/units.h"
#include "trace/sigrok/archive.h"
#include "trace/taps.h"

#define MAX_CHANNELS		256
#define MAX_SAMPLE_BYTES	(MAX_CHANNELS / 8)
#define MAX_METADATA_BYTES	(64 << 10)
#define MAX_STEM_BYTES		64
#define BLOCK_BYTES		(128 << 10)

/**
 * struct session - the reader's state
 * @archive: the file
 * @stem: what the names of the members with samples begin with
 * @chunks: how many such members there are; 0 if there is one, named @stem alone
 * @chunks_begun: how many have been opened
 * @sample_bytes: the size of a sample
 * @signals: each channel's signal, or 0 if it was switched off
 * @named: a bit for each channel that has one
 * @first_sample: the number of the sample at the start of @buffer
 * @at: the offset of the last sample that was handed out or passed over
 * @size: the bytes in @buffer
 * @begun: the first sample has been handed out
 * @ended: so has the last
 * @buffer: samples, and room to load a word at the last of them
 */
struct session {
	struct archive archive;
	char stem[MAX_STEM_BYTES + 1];
	u32 chunks;
	u32 chunks_begun;
	u32 sample_bytes;
	u32 signals[MAX_CHANNELS];
	u64 named[MAX_CHANNELS / 64];
	u64 first_sample;
	size_t at;
	size_t size;
	bool begun;
	bool ended;
	u8 buffer[BLOCK_BYTES + sizeof(u64)];
};

static inline u64 load_word(const u8 *at)
{
	__le64 word;

	memcpy(&word, at, sizeof(word));
	return le64_to_cpu(word);
}

static int begin_chunk(struct session *session, struct srcdrv_error *error)
{
	char name[MAX_STEM_BYTES + 16];

	snprintf(name, sizeof(name), "%s-%u", session->stem, ++session->chunks_begun);
	return archive_begin_member(&session->archive, session->chunks ? name : session->stem,
				    error);
}

/* Keeps the sample at &session.at. Return: the bytes added, or a negative error number. */
static int refill(struct session *session, struct srcdrv_error *error)
{
	int ret;

	session->first_sample += session->at / session->sample_bytes;
	session->size -= session->at;
	memmove(session->buffer, session->buffer + session->at, session->size);
	session->at = 0;
	for (;;) {
		ret = archive_read(&session->archive, session->buffer + session->size,
				   BLOCK_BYTES - session->size, error);
		if (ret || session->chunks_begun >= max(session->chunks, 1U))
			break;
		ret = begin_chunk(session, error);
		if (ret)
			break;
	}
	if (!ret && session->size % session->sample_bytes)
		return trace_fail(session->archive.trace, error, "the last sample is cut off");
	session->size += max(ret, 0);
	return ret;
}

/*
 * Moves on to the next sample that differs from the one before it, by comparing the
 * buffer with itself one sample later. Return: false if it came to the last one instead.
 */
static bool find_change(struct session *session)
{
	u32 bytes = session->sample_bytes;
	u32 last = session->size - (u32)session->size % bytes - bytes, i;

	for (i = session->at; i < last; i += sizeof(u64)) {
		u64 differs = load_word(session->buffer + i) ^
			      load_word(session->buffer + i + bytes);

		if (differs) {
			i += __ffs64(differs) / 8;
			break;
		}
	}
	session->at = i < last ? i - i % bytes + bytes : last;
	return i < last;
}

static void take_sample(struct trace *trace, struct session *session, struct trace_step *step)
{
	const u8 *sample = session->buffer + session->at;
	u32 bytes = session->sample_bytes, word;

	for (word = 0; 8 * word < bytes; word++, sample += sizeof(u64)) {
		u64 levels = load_word(sample), changed = session->named[word];

		if (session->begun)
			changed &= levels ^ load_word(sample - bytes);
		for (; changed; changed &= changed - 1) {
			u32 bit = __ffs64(changed);

			trace_set_value(trace, &trace->signals[session->signals[64 * word + bit]],
					levels >> bit & 1);
		}
	}
	session->begun = true;
	trace->now.time = session->first_sample + (u32)session->at / bytes;
	*step = trace->now;
}

static int session_read(struct trace *trace, struct trace_step *steps, int room,
			struct srcdrv_error *error)
{
	struct session *session = trace->reader;
	int count = 0, ret;

	while (count < room && !session->ended) {
		if (session->begun ? find_change(session) :
				     session->size >= session->sample_bytes) {
			take_sample(trace, session, &steps[count++]);
			continue;
		}
		ret = refill(session, error);
		if (ret < 0)
			return ret;
		session->ended = !ret;
		if (session->ended && session->first_sample > trace->now.time) {
			trace->now.time = session->first_sample;
			steps[count++] = trace->now;
		}
	}
	return count;
}

static int session_verify(struct trace *trace, struct srcdrv_error *error)
{
	struct session *session = trace->reader;
	int ret;

	do
		ret = archive_read(&session->archive, session->buffer, BLOCK_BYTES, error);
	while (ret > 0);
	return ret;
}

static int declare(struct session *session, struct srcdrv_span number, struct srcdrv_span name,
		   struct srcdrv_error *error)
{
	struct trace *trace = session->archive.trace;
	char text[TRACE_MAX_NAME + 2];
	u32 channel;

	if (!srcdrv_span_integer(number, &channel) || !channel || channel > MAX_CHANNELS)
		return trace_fail(trace, error, "channel %s is not within the limit, 1 to %u",
				  srcdrv_quote(number).text, MAX_CHANNELS);
	if (session->signals[--channel])
		return trace_fail(trace, error, "the metadata names channel %u twice", channel + 1);
	snprintf(text, sizeof(text), "%.*s", (int)name.len, name.at);
	if (trace_declare(trace, text, 1, true, error))
		return trace_fail(trace, error, "%s", error->text);
	session->signals[channel] = trace->variable_count;
	session->named[channel / 64] |= BIT_ULL(channel % 64);
	return 0;
}

static int take_setting(struct session *session, struct srcdrv_span key, struct srcdrv_span value,
			struct srcdrv_error *error)
{
	struct trace *trace = session->archive.trace;
	size_t len = strlen("probe");
	struct srcdrv_string rate;

	if (srcdrv_span_is(key, "samplerate")) {
		snprintf(rate.text, sizeof(rate.text), "%.*s", (int)value.len, value.at);
		trace->sample_hz = parse_rate_hz(rate.text);
	} else if (srcdrv_span_is(key, "capturefile")) {
		snprintf(session->stem, sizeof(session->stem), "%.*s", (int)value.len, value.at);
	} else if (srcdrv_span_is(key, "unitsize")) {
		if (srcdrv_span_in_range(value, "unitsize", 1, MAX_SAMPLE_BYTES,
					 &session->sample_bytes, error))
			return trace_fail(trace, error, "%s", error->text);
	} else if (key.len > len && !strncmp(key.at, "probe", len)) {
		return declare(session, (struct srcdrv_span){ key.at + len, key.len - len }, value,
			       error);
	}
	return 0;
}

static int read_metadata(struct session *session, struct srcdrv_error *error)
{
	struct srcdrv_span rest = { (char *)session->buffer, 0 }, line, key;
	struct archive *archive = &session->archive;
	int ret = archive_begin_member(archive, "metadata", error);

	if (ret)
		return ret;
	if (archive->member_left > MAX_METADATA_BYTES)
		return trace_fail(archive->trace, error,
				  "the metadata is larger than the limit, %u KiB",
				  MAX_METADATA_BYTES >> 10);
	while ((ret = archive_read(archive, session->buffer + rest.len, BLOCK_BYTES - rest.len,
				   error)) > 0)
		rest.len += ret;
	session->buffer[rest.len] = '\0';
	while (!ret && rest.len) {
		srcdrv_span_cut(&rest, "\n", &line);
		if (srcdrv_span_is(line, "[device 2]"))
			return trace_fail(archive->trace, error,
					  "the session has more devices than the limit, 1");
		if (srcdrv_span_cut(&line, "=", &key))
			ret = take_setting(session, key, srcdrv_span_trim(line), error);
	}
	return ret;
}

/* Other analysers' own files are zip archives too. */
static const char *what_else(const struct archive *archive)
{
	if (archive_has(archive, "meta.json"))
		return "this is Saleae's own file; in Logic 2, export raw data as CSV or binary";
	if (archive_has(archive, "header"))
		return "this is DSView's own file; export it as CSV, VCD or a sigrok session";
	if (archive_has(archive, "waveform.csv"))
		return "this is Vivado's own file; unzip waveform.csv from it";
	if (archive_has(archive, "xl/workbook.xml") || archive_has(archive, "content.xml"))
		return "this is a spreadsheet; save it as CSV";
	return "this zip archive is no sigrok session, since it has no metadata; unzip it";
}

static int session_open(struct trace *trace, struct srcdrv_error *error)
{
	struct session *session = calloc(1, sizeof(*session));
	char prefix[MAX_STEM_BYTES + 2];
	u32 channel;
	int ret;

	if (!session)
		return trace_fail_file(trace, error, "out of memory");
	trace->reader = session;
	ret = archive_open(&session->archive, trace, error);
	if (ret)
		return ret;
	if (!archive_has(&session->archive, "metadata"))
		return trace_fail_file(trace, error, what_else(&session->archive));
	ret = read_metadata(session, error);
	if (ret)
		return ret;
	if (!*session->stem || !session->sample_bytes || !trace->variable_count)
		return trace_fail_file(trace, error, "the sigrok session has no logic channels");
	for (channel = 8 * session->sample_bytes; channel < MAX_CHANNELS; channel++)
		if (session->signals[channel])
			return trace_fail(trace, error, "channel %u does not fit in a unitsize of %u",
					  channel + 1, session->sample_bytes);
	snprintf(prefix, sizeof(prefix), "%s-", session->stem);
	session->chunks = archive_count(&session->archive, prefix);
	trace->sampled = true;
	trace->tick_fs = trace->sample_hz ? FS_PER_S / trace->sample_hz : 0;
	return trace_create_signals(trace, error);
}

static void session_close(struct trace *trace)
{
	struct session *session = trace->reader;

	if (session)
		archive_close(&session->archive);
	free(session);
}

static enum trace_match session_probe(const struct trace_head *head, const char *path)
{
	(void)path;
	return trace_head_begins(head, "PK\3\4", 4) ? TRACE_MATCH_CONTENT : TRACE_MATCH_NONE;
}

const struct trace_format sigrok_format = {
	.name = "sigrok session",
	.no_timescale = "the session gives no sample rate, so the time of one sample is unknown",
	.probe = session_probe,
	.open = session_open,
	.read = session_read,
	.verify = session_verify,
	.close = session_close,
};
