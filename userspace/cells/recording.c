// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Frames of column voltages that were saved from debugfs. They stay on disk. */

#include <endian.h>
#include <stdlib.h>
#include <unistd.h>
#include <sys/stat.h>

#include "cells/recording.h"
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

/* Copying stops just past the limit on frames, so that the caller can report it. */
static int copy_to_spool(struct recording *recording, FILE *file, struct stored_frame *first,
			 off_t *size, struct srcdrv_error *error)
{
	char block[BUFSIZ];
	size_t got;

	recording->spool = recording->spool ?: input_temporary();
	if (!recording->spool)
		return spool_failed(error);
	*first = (struct stored_frame){ recording->spool, ftello(recording->spool) };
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
	struct stored_frame frame = { file, 0 };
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
