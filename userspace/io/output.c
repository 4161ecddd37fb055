// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Output files that appear whole or not at all: a draft, then a rename. */

#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/output.h"

static const int fatal_signals[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGXCPU };
static struct output *drafts;

static void remove_drafts(int number)
{
	const struct output *output;

	for (output = drafts; output; output = output->next)
		unlink(output->draft);
	signal(number, SIG_DFL);
	raise(number);
}

static void catch_signals(void)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(fatal_signals); i++)
		if (signal(fatal_signals[i], remove_drafts) == SIG_IGN)
			signal(fatal_signals[i], SIG_IGN);
	/* A file size limit should fail the write, as a full disk does. */
	signal(SIGXFSZ, SIG_IGN);
}

/* The handler walks the list of drafts, so it must wait while that changes. */
static sigset_t hold_signals(void)
{
	sigset_t all, before;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);
	return before;
}

static void forget_draft(struct output *output)
{
	sigset_t before = hold_signals();
	struct output **link = &drafts;

	while (*link && *link != output)
		link = &(*link)->next;
	if (*link)
		*link = output->next;
	sigprocmask(SIG_SETMASK, &before, NULL);
	free(output->draft);
	free(output->target);
	output->draft = NULL;
	output->target = NULL;
}

static int directory_len(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 - path : 0;
}

static FILE *open_draft(struct output *output, mode_t mode)
{
	int directory = directory_len(output->target), fd;
	sigset_t before;
	char *draft;
	FILE *file;

	if (asprintf(&draft, "%.*s.srcdrv-XXXXXX", directory, output->target) < 0)
		return NULL;
	catch_signals();
	before = hold_signals();
	fd = mkstemp(draft);
	if (fd >= 0) {
		output->draft = draft;
		output->next = drafts;
		drafts = output;
	}
	sigprocmask(SIG_SETMASK, &before, NULL);
	if (fd < 0) {
		free(draft);
		return NULL;
	}
	/* Some file systems have no modes, and the data matters more. */
	(void)fchmod(fd, mode);
	file = fdopen(fd, "w");
	if (!file)
		close(fd);
	return file;
}

/* Follow symbolic links, so that the rename keeps them. The last may point to no file yet. */
static char *follow_links(const char *name)
{
	char *path = strdup(name), *next, target[PATH_MAX];
	ssize_t len;

	while (path && (len = readlink(path, target, sizeof(target))) > 0) {
		if (asprintf(&next, "%.*s%.*s", target[0] == '/' ? 0 : directory_len(path), path,
			     (int)len, target) < 0)
			next = NULL;
		free(path);
		path = next;
	}
	return path;
}

/* Return: the descriptor that a name such as /dev/fd/3 stands for, or -1. */
static int named_descriptor(const char *name)
{
	int fd = -1, end = 0;

	if (!strcmp(name, "/dev/stderr"))
		return STDERR_FILENO;
	if (sscanf(name, "/dev/fd/%9d%n", &fd, &end) < 1 &&
	    sscanf(name, "/proc/self/fd/%9d%n", &fd, &end) < 1)
		return -1;
	return name[end] ? -1 : fd;
}

/* A descriptor is written directly: its file may be open for appending, or have no name. */
static FILE *open_descriptor(int fd)
{
	int copy = dup(fd);
	FILE *file = copy < 0 ? NULL : fdopen(copy, "w");

	if (!file && copy >= 0)
		close(copy);
	return file;
}

static int fail(struct output *output, int cause, struct srcdrv_error *error)
{
	output_discard(output);
	return srcdrv_fail(error, cause == EPIPE ? -EPIPE : -EIO, "cannot write %.200s: %s",
			   strcmp(output->name, "-") ? output->name : "to standard output",
			   strerror(cause));
}

/**
 * output_open() - begin a file
 * @output: must stay where it is until output_commit() or output_discard()
 * @name: the path, or "-" for standard output
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EIO.
 */
int output_open(struct output *output, const char *name, struct srcdrv_error *error)
{
	mode_t mask = umask(0);
	struct stat old;
	bool exists = !stat(name, &old);
	int fd = named_descriptor(name);

	umask(mask);
	*output = (struct output){ .name = name };
	if (!strcmp(name, "-") || !strcmp(name, "/dev/stdout")) {
		output->file = stdout;
	} else if (fd >= 0) {
		output->file = open_descriptor(fd);
	} else if (exists && !S_ISREG(old.st_mode)) {
		output->file = fopen(name, "w");
	} else if (!access(name, W_OK) || (errno == ENOENT && name[0])) {
		output->target = follow_links(name);
		if (output->target)
			output->file = open_draft(output,
						  exists ? old.st_mode & 0777 : 0666 & ~mask);
	}
	return output->file ? 0 : fail(output, errno, error);
}

/**
 * output_flush() - make sure that all that was written so far has arrived
 * @output: from output_open(); closed after a failure
 * @error: receives the reason for a failure, after which an old file is as it was
 *
 * Return: 0, -EIO, or -EPIPE if a pipe's reader has gone.
 */
int output_flush(struct output *output, struct srcdrv_error *error)
{
	FILE *file = output->file;

	/* If an earlier write failed and the flush does not, errno still holds the cause. */
	if (fflush(file) || ferror(file) || (output->draft && fsync(fileno(file))))
		return fail(output, errno ? errno : EIO, error);
	return 0;
}

/**
 * output_commit() - finish a file and put it in place
 * @output: from output_open(); closed whatever the result
 * @error: receives the reason for a failure, after which an old file is as it was
 *
 * Return: as for output_flush().
 */
int output_commit(struct output *output, struct srcdrv_error *error)
{
	FILE *file = output->file;
	int ret = output_flush(output, error);

	if (ret)
		return ret;
	output->file = NULL;
	if ((file != stdout && fclose(file)) ||
	    (output->draft && rename(output->draft, output->target)))
		return fail(output, errno, error);
	forget_draft(output);
	return 0;
}

/**
 * output_discard() - give a file up, leaving an old one as it was
 * @output: from output_open(); may be closed already
 */
void output_discard(struct output *output)
{
	if (output->file && output->file != stdout)
		fclose(output->file);
	output->file = NULL;
	if (output->draft)
		unlink(output->draft);
	forget_draft(output);
}

/**
 * has_extension() - test a file's name
 * @path: the name
 * @extension: with its dot
 *
 * Return: whether the name ends in that, in any letter case.
 */
bool has_extension(const char *path, const char *extension)
{
	const char *dot = strrchr(path, '.');

	return dot && !strcasecmp(dot, extension);
}

static __printf(2, 0) void print_to_file(void *file, const char *format, va_list args)
{
	vfprintf(file, format, args);
}

/**
 * out_to_file() - send the core's reports to a stream
 * @file: the stream
 *
 * Return: the destination to pass to them.
 */
struct srcdrv_out out_to_file(FILE *file)
{
	return (struct srcdrv_out){ print_to_file, file };
}
