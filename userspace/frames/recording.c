// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Frames of column voltages that were saved or captured. They stay on disk. */

#include <endian.h>
#include <stdlib.h>
#include <unistd.h>
#include <sys/stat.h>

#include "frames/recording.h"
#include "io/input.h"

static size_t line_bytes(const struct recording *recording)
{
	return sizeof(u32) * srcdrv_config_columns(recording->config);
}

static off_t frame_bytes(const struct recording *recording)
{
	return (off_t)line_bytes(recording) * recording->config->mode.v.active;
}

/**
 * recording_probe() - whether an INPUT is a saved debugfs voltages file
 * @input: as on the command line; read it through input_open() afterwards
 *
 * The file has no header, but no chip reaches 2^24 microvolts.
 *
 * Return: whether it begins with a pixel's worth of such numbers.
 */
bool recording_probe(const char *input)
{
	u8 head[3 * sizeof(u32)];

	return input_peek(input, head, sizeof(head)) == sizeof(head) &&
	       !head[3] && !head[7] && !head[11];
}

static int spool_failed(struct srcdrv_error *error)
{
	return srcdrv_fail(error, -EIO,
			   "cannot keep the frames in a temporary file: %s; set TMPDIR",
			   strerror(errno));
}

static int open_spool(struct recording *recording, struct srcdrv_error *error)
{
	recording->spool = recording->spool ?: input_temporary();
	return recording->spool ? 0 : spool_failed(error);
}

/* Copying stops just past the limit on frames, so that the caller can report it. */
static int copy_to_spool(struct recording *recording, FILE *file, struct stored_frame *first,
			 off_t *size, struct srcdrv_error *error)
{
	char block[BUFSIZ];
	size_t got;

	if (open_spool(recording, error))
		return -EIO;
	*first = (struct stored_frame){ recording->spool, ftello(recording->spool), 0 };
	for (*size = 0; *size <= RECORDING_MAX_FRAMES * frame_bytes(recording); *size += got) {
		got = fread(block, 1, sizeof(block), file);
		if (!got)
			break;
		if (fwrite(block, 1, got, recording->spool) != got)
			return spool_failed(error);
	}
	if (ferror(file))
		return srcdrv_fail(error, -EIO, "%s", strerror(errno));
	return fflush(recording->spool) ? spool_failed(error) : 0;
}

static int add_frames(struct recording *recording, FILE *file, struct srcdrv_error *error)
{
	const struct srcdrv_mode *mode = &recording->config->mode;
	off_t each = frame_bytes(recording), size;
	struct stored_frame frame = { file, 0, 0 };
	struct stat status;

	/* In debugfs itself the file has no size. */
	size = !fstat(fileno(file), &status) && S_ISREG(status.st_mode) ? status.st_size : 0;
	if (!size && copy_to_spool(recording, file, &frame, &size, error))
		return -EIO;
	if (size > (RECORDING_MAX_FRAMES - recording->count) * each)
		return srcdrv_fail(error, -EINVAL, "at %ux%u this is beyond the limit of %u frames",
				   mode->h.active, mode->v.active, RECORDING_MAX_FRAMES);
	if (!size || size % each)
		return srcdrv_fail(error, -EINVAL,
				   "%lld bytes, but a frame of voltages at %ux%u has %lld; give the --mode or --config that it was saved with",
				   (s64)size, mode->h.active, mode->v.active, (s64)each);
	for (; size; size -= each, frame.offset += each)
		recording->frames[recording->count++] = frame;
	recording->lines = mode->v.active;
	return 0;
}

/**
 * recording_add_voltages() - append a saved voltages file, or several joined end to end
 * @recording: the frames so far
 * @input: as on the command line
 * @error: receives the reason for a failure, with the file's name
 *
 * Return: 0, -EINVAL or -EIO.
 */
int recording_add_voltages(struct recording *recording, const char *input,
			   struct srcdrv_error *error)
{
	FILE *file = input_open(input);
	struct srcdrv_error cause;
	int ret = file ? add_frames(recording, file, &cause) :
			 srcdrv_fail(&cause, -EIO, "%s", strerror(errno));

	if (ret) {
		input_close(file);
		return srcdrv_fail(error, ret, "%.100s: %s", input_title(input), cause.text);
	}
	recording->files[recording->file_count++] = file;
	return 0;
}

/**
 * recording_end_frame() - finish the frame of a capture that is arriving
 * @recording: the frames so far
 *
 * A capture begins and ends anywhere, so only its tallest frames are kept.
 */
void recording_end_frame(struct recording *recording)
{
	if (recording->arriving.lines > recording->lines) {
		recording->lines = recording->arriving.lines;
		recording->count = 0;
	}
	if (recording->lines && recording->arriving.lines == recording->lines &&
	    recording->count < RECORDING_MAX_FRAMES) {
		recording->frames[recording->count++] = (struct stored_frame){
			recording->spool, recording->arriving.offset, recording->arriving.frame
		};
		recording->arriving.offset += (off_t)line_bytes(recording) * recording->lines;
	}
	recording->arriving.lines = 0;
}

/**
 * recording_unbroken() - count the frames of a capture up to the first that is missing
 * @recording: the frames
 *
 * Frames must follow each other, or their polarities would be paired wrongly.
 *
 * Return: how many do, from the first.
 */
u32 recording_unbroken(const struct recording *recording)
{
	u32 count = 0;

	while (count < recording->count &&
	       recording->frames[count].number == recording->frames[0].number + count)
		count++;
	return count;
}

/**
 * recording_select() - keep only some frames of a capture
 * @recording: the frames
 * @span: those to keep, as far as they have been recorded
 *
 * Return: false, with nothing changed, if the first of them has not been recorded.
 */
bool recording_select(struct recording *recording, struct frame_span span)
{
	u32 first = 0;

	while (first < recording->count && recording->frames[first].number != span.first)
		first++;
	if (first == recording->count || !span.count)
		return false;
	recording->count -= first;
	memmove(recording->frames, recording->frames + first,
		recording->count * sizeof(*recording->frames));
	recording->count = min(recording_unbroken(recording), span.count);
	return true;
}

/* The cells of a line that was never written are uncharged. */
static int spool_line(struct recording *recording, const struct srcdrv_model *model,
		      struct srcdrv_error *error)
{
	const struct srcdrv_config *config = recording->config;
	off_t offset = (off_t)line_bytes(recording) * recording->arriving.lines;
	u32 column;

	if (fseeko(recording->spool, recording->arriving.offset + offset, SEEK_SET))
		return spool_failed(error);
	for (column = 0; column < srcdrv_config_columns(config); column++) {
		u32 word = htole32(model ? srcdrv_model_column(model, column).uv : config->vcom_uv);

		fwrite_unlocked(&word, sizeof(word), 1, recording->spool);
	}
	recording->arriving.lines++;
	return fflush(recording->spool) || ferror(recording->spool) ? spool_failed(error) : 0;
}

/**
 * recording_add_line() - take a line of a capture; end with recording_end_frame()
 * @context: the &struct recording
 * @line: the latch pulse
 * @error: receives the reason for a failure
 *
 * Return: as a capture_line_fn does.
 */
int recording_add_line(void *context, const struct capture_line *line, struct srcdrv_error *error)
{
	struct recording *recording = context;
	u32 height = recording->config->mode.v.active;

	if (!line->complete || line->line >= height)
		return 0;
	if (line->frame != recording->arriving.frame || line->line < recording->arriving.lines)
		recording_end_frame(recording);
	/* A number that is used again shows that those frames were dummy lines. */
	while (recording->count && recording->frames[recording->count - 1].number >= line->frame)
		recording->arriving.offset = recording->frames[--recording->count].offset;
	if (recording->lines == height && recording->count >= recording->wanted)
		return CAPTURE_STOP;
	recording->arriving.frame = line->frame;
	if (open_spool(recording, error))
		return -EIO;
	while (recording->arriving.lines <= line->line)
		if (spool_line(recording,
			       recording->arriving.lines == line->line ? line->model : NULL, error))
			return -EIO;
	return 0;
}

/**
 * recording_read() - fetch a line
 * @recording: the frames
 * @frame: from 0
 * @line: from 0
 * @uv: receives each column's voltage, from the left
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EIO.
 */
int recording_read(const struct recording *recording, u32 frame, u32 line, u32 *uv,
		   struct srcdrv_error *error)
{
	const struct stored_frame *stored = &recording->frames[frame];
	ssize_t size = line_bytes(recording);
	ssize_t got = pread(fileno(stored->file), uv, size, stored->offset + (off_t)size * line);
	u32 column;

	if (got != size)
		return srcdrv_fail(error, -EIO, "cannot read line %u of frame %u: %s", line, frame,
				   got < 0 ? strerror(errno) : "the file has shrunk");
	for (column = 0; column < srcdrv_config_columns(recording->config); column++)
		uv[column] = le32toh(uv[column]);
	return 0;
}

/**
 * recording_free() - close a recording's files
 * @recording: may be all zeros
 */
void recording_free(struct recording *recording)
{
	while (recording->file_count)
		input_close(recording->files[--recording->file_count]);
	input_close(recording->spool);
}
