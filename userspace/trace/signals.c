// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A trace's scopes and variables: how a reader declares them, and their names. */

#include <stdlib.h>

#include "io/escape.h"
#include "trace/format.h"

static int out_of_memory(struct srcdrv_error *error)
{
	return srcdrv_fail(error, -ENOMEM, "out of memory");
}

/**
 * trace_keep_text() - store a string for as long as the trace is open
 * @trace: the trace
 * @text: the string
 * @offset: receives where it is in &trace.text
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int trace_keep_text(struct trace *trace, const char *text, u32 *offset, struct srcdrv_error *error)
{
	size_t size = strlen(text) + 1, needed = trace->text_size + size;

	if (needed > TRACE_MAX_TEXT)
		return srcdrv_fail(error, -EINVAL, "the names take more than the limit, %u MiB",
				   TRACE_MAX_TEXT >> 20);
	if (needed > trace->text_room) {
		char *grown = realloc(trace->text, 2 * needed);

		if (!grown)
			return out_of_memory(error);
		trace->text = grown;
		trace->text_room = 2 * needed;
	}
	*offset = trace->text_size;
	memcpy(trace->text + trace->text_size, text, size);
	trace->text_size += size;
	return 0;
}

/**
 * trace_refuse_long_name() - refuse a name that is past TRACE_MAX_NAME
 * @error: receives the reason
 *
 * Return: -EINVAL.
 */
int trace_refuse_long_name(struct srcdrv_error *error)
{
	return srcdrv_fail(error, -EINVAL,
			   "a name with its scopes is longer than the limit, %u bytes",
			   TRACE_MAX_NAME);
}

static int keep_name(struct trace *trace, char *name, u32 *offset, struct srcdrv_error *error)
{
	if (trace->scopes[trace->open_scope].length + strlen(name) > TRACE_MAX_NAME)
		return trace_refuse_long_name(error);
	plain_text(name);
	return trace_keep_text(trace, name, offset, error);
}

/* Return: @array with room for entry @count, or NULL. It doubles at each power of two. */
static void *make_room(void *array, u32 count, size_t size, const char *what,
		       struct srcdrv_error *error)
{
	if (count >= TRACE_MAX_VARIABLES) {
		srcdrv_fail(error, -EINVAL, "more %s than the limit, %u", what,
			    TRACE_MAX_VARIABLES);
		return NULL;
	}
	if (!(count & (count - 1)))
		array = reallocarray(array, 2 * count + 1, size);
	if (!array)
		out_of_memory(error);
	return array;
}

/**
 * trace_enter_scope() - open a scope within the open one
 * @trace: the trace
 * @name: may be empty; unprintable bytes in it are replaced
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int trace_enter_scope(struct trace *trace, char *name, struct srcdrv_error *error)
{
	struct trace_scope parent = trace->scopes[trace->open_scope], *scopes;
	u32 offset = 0, *last;
	int ret;

	if (parent.depth == TRACE_MAX_DEPTH)
		return srcdrv_fail(error, -EINVAL, "scopes nest deeper than the limit, %u",
				   TRACE_MAX_DEPTH);
	/* Icarus Verilog opens a scope anew for each variable that $dumpvars lists. */
	last = &trace->last_child[parent.depth];
	if (*last && trace->scopes[*last].parent == trace->open_scope &&
	    !strcmp(trace->text + trace->scopes[*last].name, name)) {
		trace->open_scope = *last;
		return 0;
	}
	scopes = make_room(trace->scopes, trace->scope_count, sizeof(*scopes), "scopes", error);
	if (!scopes)
		return -EINVAL;
	trace->scopes = scopes;
	ret = keep_name(trace, name, &offset, error);
	if (ret)
		return ret;
	scopes[trace->scope_count] = (struct trace_scope){
		offset, trace->open_scope, parent.depth + 1, parent.length + strlen(name) + !!*name
	};
	*last = trace->scope_count++;
	trace->open_scope = *last;
	return 0;
}

/**
 * trace_leave_scope() - go back to the scope around the open one, if there is any
 * @trace: the trace
 */
void trace_leave_scope(struct trace *trace)
{
	trace->open_scope = trace->scopes[trace->open_scope].parent;
}

/**
 * trace_split_range() - find the "[7:0]" or "[3]" at the end of a name
 * @name: the name; angle brackets and parentheses will do too
 * @left: receives the first index
 * @right: receives the second, or the first again
 *
 * Return: the length of the name before the range and its space; all of it if there is none.
 */
size_t trace_split_range(const char *name, s32 *left, s32 *right)
{
	size_t len = strlen(name), open = len - 1;
	long first, second;
	char *end;

	if (!len || !strchr("]>)", name[len - 1]))
		return len;
	while (open && !strchr("[<(", name[open]))
		open--;
	first = strtol(name + open + 1, &end, 10);
	if (!open || end == name + open + 1)
		return len;
	end += *end == ' ';
	/* Quartus writes [7..0]. */
	if (*end == ':' || !strncmp(end, "..", 2))
		second = strtol(end + 1 + (*end == '.'), &end, 10);
	else
		second = first;
	end += *end == ' ';
	if (end != name + len - 1 || min(first, second) < -(1L << 29) ||
	    max(first, second) > 1L << 29)
		return len;
	*left = first;
	*right = second;
	return open - (name[open - 1] == ' ');
}

static void take_range(struct trace_variable *variable, char *name)
{
	s32 left = 0, right = 0;
	size_t len = trace_split_range(name, &left, &right);

	/* A range of another width, such as a memory word's address, is part of the name. */
	variable->ranged = name[len] && abs(left - right) + 1U == variable->width;
	variable->left = variable->ranged ? left : (s32)variable->width - 1;
	variable->right = variable->ranged ? right : 0;
	if (variable->ranged)
		name[len] = '\0';
}

/**
 * trace_declare() - add a variable to the open scope
 * @trace: the trace
 * @name: perhaps with a range such as "[7:0]", which is cut off in place
 * @width: in bits, up to TRACE_MAX_WIDTH
 * @logic: it holds logic levels
 * @error: receives the reason for a failure
 *
 * The first variable gets signal 1, the second signal 2, and so on. A format in
 * which variables share signals renumbers them after trace_create_signals().
 *
 * Return: 0 or a negative error number.
 */
int trace_declare(struct trace *trace, char *name, u32 width, bool logic,
		  struct srcdrv_error *error)
{
	struct trace_variable *variables, variable = {
		.scope = trace->open_scope,
		.signal = trace->variable_count + 1,
		.width = width,
		.logic = logic && width,
	};
	int ret;

	take_range(&variable, name);
	variables = make_room(trace->variables, trace->variable_count, sizeof(variable),
			      "variables", error);
	if (!variables)
		return -EINVAL;
	trace->variables = variables;
	ret = keep_name(trace, name, &variable.name, error);
	if (ret)
		return ret;
	variables[trace->variable_count++] = variable;
	return 0;
}

/**
 * trace_create_signals() - end the declarations, and make a signal for each variable
 * @trace: the trace
 * @error: receives the reason for a failure
 *
 * Return: 0 or -ENOMEM.
 */
int trace_create_signals(struct trace *trace, struct srcdrv_error *error)
{
	trace->signal_count = trace->variable_count + 1;
	trace->signals = calloc(trace->signal_count, sizeof(*trace->signals));
	return trace->signals ? 0 : out_of_memory(error);
}

/**
 * trace_full_name() - a variable's name after those of its scopes
 * @trace: the trace
 * @variable: one of its variables
 * @range: add the indices if the variable is only a part of a bus
 * @name: receives the names, joined by dots
 */
void trace_full_name(const struct trace *trace, const struct trace_variable *variable, bool range,
		     struct trace_name *name)
{
	const struct trace_scope *scope = &trace->scopes[variable->scope];
	char *end = stpcpy(name->text + scope->length, trace->text + variable->name);

	for (; scope->depth; scope = &trace->scopes[scope->parent]) {
		size_t start = trace->scopes[scope->parent].length;

		if (scope->length == start)
			continue;
		memcpy(name->text + start, trace->text + scope->name, scope->length - start);
		name->text[scope->length - 1] = '.';
	}
	if (range && variable->ranged && variable->width == 1)
		sprintf(end, "[%d]", variable->left);
	else if (range && min(variable->left, variable->right) && variable->ranged)
		sprintf(end, "[%d:%d]", variable->left, variable->right);
}
