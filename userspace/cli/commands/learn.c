// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The learn subcommand: a panel's files from captures of its original board. */

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/capture-options.h"
#include "io/input.h"
#include "io/output.h"
#include "learn/learn.h"

static const struct option_spec learn_options[] = {
	{ "output", "FOLDER", "where panel.conf and its two files go (needed)", 'o' },
	{ "name", "NAME", "of the chip file and the gate file (default: learned)", 0 },
	{ "bits", "N", "in a lane, if not all data pins are captured", 0 },
	{ "lanes", "N", "on the bus, if not all data pins are captured", 0 },
	{ "force", NULL, "replace files that are there", 0 },
	{ }
};

/* Return: an option's value without its "N:", or NULL if that names another capture. */
static const char *value_for(const char *value, u32 capture)
{
	if (!isdigit((u8)value[0]) || value[1] != ':')
		return value;
	return (u32)(value[0] - '1') == capture ? value + 2 : NULL;
}

static const char *last_value_for(const struct invocation *call, const char *name, u32 capture)
{
	const char *last = NULL, *value;
	unsigned int cursor = 0;

	while ((value = option_next(call, name, &cursor)))
		last = value_for(value, capture) ?: last;
	return last;
}

/* Copies a pipe to a temporary file, since each capture is read more than once. */
static int copy_pipe(struct trace_source *source, struct srcdrv_error *error)
{
	struct stat status;
	char block[32 << 10];
	bool was_read;
	FILE *pipe;
	size_t size;

	if (strcmp(source->path, "-") &&
	    (stat(source->path, &status) || S_ISREG(status.st_mode) || S_ISDIR(status.st_mode)))
		return 0;
	pipe = input_open(source->path);
	source->file = pipe ? input_temporary() : NULL;
	while (source->file && (size = fread(block, 1, sizeof(block), pipe)))
		fwrite(block, 1, size, source->file);
	was_read = pipe && !ferror(pipe);
	input_close(pipe);
	if (was_read && source->file && !fflush(source->file) && !ferror(source->file))
		return 0;
	return srcdrv_fail(error, -EIO, "%.100s: cannot be copied to a temporary file: %s",
			   input_title(source->path), strerror(errno));
}

/*
 * @maps receives each capture's list of --map values and its NULL, so it must have room for
 * one more than all options for each capture.
 */
static int gather_sources(const struct invocation *call, struct learn_request *request,
			  const char **maps, struct srcdrv_error *error)
{
	const char *value;
	int ret = 0;

	for (; !ret && request->count < call->input_count; request->count++) {
		struct capture_source *source = &request->sources[request->count];
		unsigned int cursor = 0;

		*source = capture_source_of(call, call->inputs[request->count]);
		source->timescale = last_value_for(call, "timescale", request->count);
		source->sample_rate = last_value_for(call, "sample-rate", request->count);
		source->bus_clock = last_value_for(call, "bus-clock", request->count);
		source->maps = maps;
		while ((value = option_next(call, "map", &cursor)))
			if (value_for(value, request->count))
				*maps++ = value_for(value, request->count);
		maps++;
		ret = copy_pipe(&source->trace, error);
	}
	return ret;
}

static int find_paths(const struct invocation *call, const char *name, char **paths,
		      struct srcdrv_error *error)
{
	static const char *const suffixes[LEARNED_FILES] = { "conf", "chip", "gate" };
	u32 i;

	for (i = 0; i < LEARNED_FILES; i++) {
		if (asprintf(&paths[i], "%s/%s.%s", option_value(call, "output"),
			     i == LEARNED_CONFIG ? "panel" : name, suffixes[i]) < 0) {
			paths[i] = NULL;
			return srcdrv_fail(error, -ENOMEM, "out of memory");
		}
		if (!option_value(call, "force") && !access(paths[i], F_OK))
			return srcdrv_fail(error, -EEXIST,
					   "%.200s is already there; choose another folder, or give --force",
					   paths[i]);
	}
	return 0;
}

static int write_files(const struct lesson *lesson, const char *folder, char *const *paths,
		       struct srcdrv_error *error)
{
	struct output outputs[LEARNED_FILES] = {};
	int ret = 0;
	u32 i;

	if (mkdir(folder, 0777) && errno != EEXIST)
		return srcdrv_fail(error, -EIO, "-o: cannot make the folder %s: %s",
				   srcdrv_quote(srcdrv_span_of(folder)).text, strerror(errno));
	for (i = 0; !ret && i < LEARNED_FILES; i++) {
		ret = output_open(&outputs[i], paths[i], error);
		if (!ret)
			lesson_write(lesson, i, outputs[i].file);
		ret = ret ?: output_flush(&outputs[i], error);
	}
	for (i = 0; i < LEARNED_FILES; i++) {
		ret = ret ?: output_commit(&outputs[i], error);
		output_discard(&outputs[i]);
	}
	return ret;
}

static int refuse_number(const struct invocation *call, const char *option, const char *value,
			 struct srcdrv_error *error)
{
	return srcdrv_fail(error, -EINVAL, "--%s: %s is for capture %c, but they count from 1 to %u",
			   option, srcdrv_quote(srcdrv_span_of(value)).text, value[0],
			   call->input_count);
}

static int check_usage(const struct invocation *call, struct srcdrv_error *error)
{
	static const char *const shared[] = { "map", "timescale", "sample-rate", "bus-clock" };
	const char *name = option_value(call, "name") ?: "a", *value;
	unsigned int cursor, i;

	if (!option_value(call, "output"))
		return srcdrv_fail(error, -EINVAL, "learn needs -o FOLDER");
	if (!*name || strlen(name) > SRCDRV_MAX_NAME ||
	    name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-_")])
		return srcdrv_fail(error, -EINVAL,
				   "--name: %s is not up to %u small letters, digits, - and _",
				   srcdrv_quote(srcdrv_span_of(name)).text, SRCDRV_MAX_NAME);
	for (i = 0; i < ARRAY_SIZE(shared); i++)
		for (cursor = 0; (value = option_next(call, shared[i], &cursor));)
			if (value_for(value, 0) != value &&
			    (u32)(value[0] - '1') >= call->input_count)
				return refuse_number(call, shared[i], value, error);
	return 0;
}

/* Reads an option that must be one of some @numbers; @number stays as it is without the option. */
static int read_choice(const struct invocation *call, const char *name, const char *const *numbers,
		       u32 *number, struct srcdrv_error *error)
{
	const char *value = option_value(call, name);
	char option[16];
	u32 choice;

	if (!value)
		return 0;
	snprintf(option, sizeof(option), "--%s", name);
	if (srcdrv_span_choice(srcdrv_span_of(value), option, numbers, &choice, error))
		return -EINVAL;
	*number = strtoul(numbers[choice], NULL, 10);
	return 0;
}

static enum status run_learn(struct invocation *call)
{
	static const char *const bits[] = { "5", "6", "8", NULL };
	static const char *const lanes[] = { "3", "6", NULL };
	const char **maps = calloc(call->input_count * (call->option_count + 1), sizeof(*maps));
	const char *mode = option_value(call, "mode") ?: "";
	struct learn_request request = {
		.given = &call->config,
		.size_only = isdigit((u8)*mode) && mode[strspn(mode, "0123456789")] == 'x',
		.name = option_value(call, "name") ?: "learned",
	};
	char *paths[LEARNED_FILES] = {};
	struct lesson *lesson = NULL;
	struct srcdrv_error error;
	int ret = maps ? 0 : srcdrv_fail(&error, -ENOMEM, "out of memory");
	u32 i;

	ret = ret ?: read_choice(call, "bits", bits, &request.bits, &error) ?:
	      read_choice(call, "lanes", lanes, &request.lanes, &error) ?:
	      find_paths(call, request.name, paths, &error) ?:
	      gather_sources(call, &request, maps, &error) ?: learn(&lesson, &request, &error);
	progress_clear();
	if (ret && request.count > 1 && strstr(error.text, "--map"))
		srcdrv_error_append(&error, "; begin each value with its capture's number, as in 2:latch=D0. Slow pins alone need no clock");
	ret = ret ?: write_files(lesson, option_value(call, "output"), paths, &error);
	if (!ret) {
		printf("%s: ", paths[LEARNED_CONFIG]);
		lesson_report(lesson, stdout);
	}
	lesson_free(lesson);
	for (i = 0; i < request.count; i++)
		input_close(request.sources[i].trace.file);
	for (i = 0; i < LEARNED_FILES; i++)
		free(paths[i]);
	free(maps);
	return ret ? complain(ret, &error) : STATUS_OK;
}

static const struct command learn_command = {
	.name = "learn",
	.arguments = "CAPTURE... -o FOLDER --vcc VOLTS --avdd VOLTS [options] [settings]",
	.summary = "write a panel's files from captures of its original board",
	.details = "Capture three frames while the board shows white, or give two captures: a few\n"
		   "lines with the clock, and the slow pins over three frames. An option for reading\n"
		   "applies to one capture if its value begins with that one's number and a colon.\n"
		   "Settings that you give win, and --mode WxH gives only the size. The exit status\n"
		   "is 1 if the board leaves DC or breaks the protocol, or the captures are too short.\n",
	.examples = "srcdrv learn board.vcd -o panel --vcc 3.3 --avdd 10.4\n"
		    "srcdrv learn fast.sr slow.sr -o panel --vcc 3.3 --avdd 10.4 --map 2:latch=D0\n",
	.options = { learn_options, capture_options },
	.min_inputs = 1,
	.max_inputs = LEARN_MAX_CAPTURES,
	.check_usage = check_usage,
	.run = run_learn,
};

REGISTER_COMMAND(learn_command);
