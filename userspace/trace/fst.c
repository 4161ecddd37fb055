// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * FST files, which gtkwave's fst2vcd turns into VCD through a pipe. fst2vcd
 * converts what it can of a damaged file and then reports success, so the chain
 * of blocks is checked before it runs, and the last time afterwards.
 */

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "trace/format.h"

/* A block begins with its type and a 64-bit length, which counts all but the type. */
#define BLOCK_HEAD_BYTES	9
#define HEADER_MAGIC		"\0\0\0\0\0\0\0\1\x49"
#define HEADER_END_TIME		17
#define HEADER_CHANGE_BLOCKS	65
#define HEADER_BYTES		330
/* The wrapper is a block with the unpacked size, and then a whole FST file in gzip. */
#define WRAPPER_HEAD_BYTES	17

enum block {
	BLOCK_CHANGES = 1,
	BLOCK_GEOMETRY = 3,
	BLOCK_HIERARCHY,
	BLOCK_CHANGES_ALIASED,
	BLOCK_HIERARCHY_LZ4,
	BLOCK_HIERARCHY_LZ4_TWICE,
	BLOCK_CHANGES_ALIASED_2,
	BLOCK_WRAPPER = 254,
};

/**
 * struct converter - fst2vcd's output as a stream
 * @stream: must be first
 * @pid: the process, or 0 once it has ended
 * @output: the pipe from its standard output
 * @messages: a file with its standard error
 * @end_time: the last time, as the FST file's header has it
 */
struct converter {
	struct trace_stream stream;
	pid_t pid;
	int output;
	int messages;
	u64 end_time;
};

static u64 load_be64(const u8 *bytes)
{
	u64 value;

	memcpy(&value, bytes, sizeof(value));
	return be64toh(value);
}

static bool is_plain(const struct trace_head *head)
{
	return trace_head_begins(head, HEADER_MAGIC, BLOCK_HEAD_BYTES);
}

static bool is_wrapped(const struct trace_head *head)
{
	return head->size >= WRAPPER_HEAD_BYTES + 2 && head->bytes[0] == BLOCK_WRAPPER &&
	       !memcmp(head->bytes + WRAPPER_HEAD_BYTES, "\x1f\x8b", 2);
}

static enum trace_match fst_probe(const struct trace_head *head, const char *path)
{
	(void)path;
	return is_plain(head) || is_wrapped(head) ? TRACE_MATCH_CONTENT : TRACE_MATCH_NONE;
}

/* fst2vcd could unwrap the file too, but would ignore the checksum and the size. */
static int unwrap(struct trace *trace, struct srcdrv_error *error)
{
	u64 size = load_be64(trace->stream->head.bytes + BLOCK_HEAD_BYTES);
	u8 skipped[WRAPPER_HEAD_BYTES];
	int ret;

	if (size > TRACE_MAX_COPY_BYTES)
		return trace_fail(trace, error,
				  "the FST file unpacks to %llu bytes, more than the limit, %llu GiB",
				  size, TRACE_MAX_COPY_BYTES >> 30);
	ret = trace_read_bytes(trace, skipped, sizeof(skipped), error);
	if (ret < 0)
		return ret;
	ret = gzip_format.unwrap(trace, error);
	if (!ret && !is_plain(&trace->stream->head))
		return trace_fail(trace, error, "the FST file is damaged: it has no header");
	return ret;
}

static int check_blocks(struct trace *trace, FILE *file, u64 size, struct srcdrv_error *error)
{
	const struct trace_head *head = &trace->stream->head;
	bool geometry = false, hierarchy = false;
	u64 offset, length, changes = 0;
	u8 block[BLOCK_HEAD_BYTES];

	for (offset = 0; offset < size; offset += 1 + length) {
		if (fseeko(file, offset, SEEK_SET) || !fread(block, sizeof(block), 1, file))
			break;
		length = load_be64(block + 1);
		if (length < sizeof(length) || length >= size - offset ||
		    block[0] > BLOCK_CHANGES_ALIASED_2)
			break;
		changes += block[0] == BLOCK_CHANGES || block[0] == BLOCK_CHANGES_ALIASED ||
			   block[0] == BLOCK_CHANGES_ALIASED_2;
		geometry |= block[0] == BLOCK_GEOMETRY;
		hierarchy |= block[0] == BLOCK_HIERARCHY || block[0] == BLOCK_HIERARCHY_LZ4 ||
			     block[0] == BLOCK_HIERARCHY_LZ4_TWICE;
	}
	if (offset != size || !geometry || !hierarchy || head->size < HEADER_BYTES ||
	    changes != load_be64(head->bytes + HEADER_CHANGE_BLOCKS))
		return trace_fail(trace, error,
				  "the FST file is cut off or damaged at byte %llu; let the simulation end and close it",
				  offset);
	return 0;
}

static int collect_status(struct converter *converter, struct srcdrv_error *error)
{
	struct trace *trace = converter->stream.trace;
	pid_t pid = converter->pid;
	char said[120] = "";
	int status, i;

	converter->pid = 0;
	if (TEMP_FAILURE_RETRY(waitpid(pid, &status, 0)) < 0 ||
	    pread(converter->messages, said, sizeof(said) - 1, 0) < 0)
		return trace_fail(trace, error, "cannot tell how fst2vcd ended: %s",
				  strerror(errno));
	if (!status && !*said)
		return 0;
	if (WIFSIGNALED(status))
		return trace_fail(trace, error, "fst2vcd failed (%s); the file may be damaged",
				  strsignal(WTERMSIG(status)));
	for (i = 0; isprint((u8)said[i]);)
		i++;
	return trace_fail(trace, error, "fst2vcd failed with status %d%s%.*s", WEXITSTATUS(status),
			  i ? ": " : "", i, said);
}

static int read_converter(struct trace_stream *stream, void *bytes, size_t size,
			  struct srcdrv_error *error)
{
	struct converter *converter = (struct converter *)stream;
	int count = TEMP_FAILURE_RETRY(read(converter->output, bytes, size));

	if (count < 0)
		return trace_fail(stream->trace, error, "cannot read from fst2vcd: %s",
				  strerror(errno));
	if (stream->trace->source.progress)
		stream->trace->source.progress(stream->offset, 0);
	return count || !converter->pid ? count : collect_status(converter, error);
}

static void close_converter(struct trace_stream *stream)
{
	struct converter *converter = (struct converter *)stream;

	if (converter->pid) {
		kill(converter->pid, SIGKILL);
		TEMP_FAILURE_RETRY(waitpid(converter->pid, NULL, 0));
	}
	if (converter->output >= 0)
		close(converter->output);
	if (converter->messages >= 0)
		close(converter->messages);
	free(converter);
}

/*
 * The file goes in as standard input, so no name can be taken for an option, and
 * fst2vcd cannot put its temporary files beside it. Return: 0 or an errno.
 */
static int spawn(struct converter *converter, FILE *file)
{
	static char *const arguments[] = { "fst2vcd", "-f", "/proc/self/fd/0", NULL };
	posix_spawn_file_actions_t actions;
	int ends[2], ret;

	converter->output = -1;
	converter->messages = memfd_create("fst2vcd", MFD_CLOEXEC);
	if (converter->messages < 0 || pipe2(ends, O_CLOEXEC))
		return errno;
	converter->output = ends[0];
	/* If the parent process ignored this signal, the exit status would be lost. */
	signal(SIGCHLD, SIG_DFL);
	posix_spawn_file_actions_init(&actions);
	ret = posix_spawn_file_actions_adddup2(&actions, fileno(file), STDIN_FILENO) ?:
	      posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO) ?:
	      posix_spawn_file_actions_adddup2(&actions, converter->messages, STDERR_FILENO) ?:
	      posix_spawnp(&converter->pid, arguments[0], &actions, NULL, arguments, environ);
	posix_spawn_file_actions_destroy(&actions);
	close(ends[1]);
	return ret;
}

static int start_converter(struct trace *trace, FILE *file, struct srcdrv_error *error)
{
	struct converter *converter = calloc(1, sizeof(*converter));
	int ret;

	if (!converter)
		return trace_fail_file(trace, error, "out of memory");
	converter->stream.read = read_converter;
	converter->stream.close = close_converter;
	converter->end_time = load_be64(trace->stream->head.bytes + HEADER_END_TIME);
	ret = spawn(converter, file);
	if (!ret)
		return trace_push_stream(trace, &converter->stream, error);
	converter->pid = 0;
	close_converter(&converter->stream);
	if (ret == ENOENT)
		return trace_fail(trace, error,
				  "reading FST needs the program fst2vcd, which is not in PATH; install the package gtkwave");
	return trace_fail(trace, error, "cannot run fst2vcd: %s", strerror(ret));
}

static int fst_open(struct trace *trace, struct srcdrv_error *error)
{
	int ret = is_wrapped(&trace->stream->head) ? unwrap(trace, error) : 0;
	FILE *file;
	u64 size;

	return ret ?: trace_seekable(trace, &file, &size, error) ?:
	       check_blocks(trace, file, size, error) ?: start_converter(trace, file, error) ?:
	       vcd_format.open(trace, error);
}

static int fst_read(struct trace *trace, struct trace_step *steps, int room,
		    struct srcdrv_error *error)
{
	const struct converter *converter = (struct converter *)trace->stream;
	int count = vcd_format.read(trace, steps, room, error);

	if (!count && trace->now.time != converter->end_time)
		return trace_fail(trace, error,
				  "fst2vcd stopped at time %llu, but the file ends at %llu; it is damaged",
				  trace->now.time, converter->end_time);
	return count;
}

static void fst_close(struct trace *trace)
{
	vcd_format.close(trace);
}

const struct trace_format fst_format = {
	.name = "FST",
	.probe = fst_probe,
	.open = fst_open,
	.read = fst_read,
	.close = fst_close,
};
