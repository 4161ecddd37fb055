// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A VCD file's declarations: timescale, scopes and variables. */

#include <stdlib.h>

#include "io/escape.h"
#include "io/units.h"
#include "trace/vcd/vcd.h"

/* Words outside any section, before a file is taken for something else. */
#define MAX_STRAY_TOKENS	256

/**
 * struct header - what is needed only while the declarations are read
 * @vcd: the reader
 * @error: receives the reason for a failure
 * @scope: the open one
 * @last_child: the scope last opened in one of each depth, or 0
 * @text_room: the bytes allocated for &vcd.text
 * @words: the section last read, with one space between its tokens
 * @overlong: it did not fit
 */
struct header {
	struct vcd *vcd;
	struct srcdrv_error *error;
	u32 scope;
	u32 last_child[VCD_MAX_DEPTH];
	size_t text_room;
	char words[VCD_MAX_NAME + 256];
	bool overlong;
};

static int out_of_memory(struct header *header)
{
	return vcd_fail(header->vcd, header->error, "out of memory");
}

static int next_token(struct header *header, struct srcdrv_span *token)
{
	int ret = vcd_token(header->vcd, token, header->error);

	if (!ret)
		return vcd_fail(header->vcd, header->error,
				"the file ends before $enddefinitions; it is cut off, or no VCD file");
	return min(ret, 0);
}

/* The first @literal tokens cannot end the section: an identifier may well be "$end". */
static int read_section(struct header *header, unsigned int literal)
{
	struct srcdrv_span token;
	size_t len = 0;
	int ret;

	header->overlong = false;
	while (!(ret = next_token(header, &token))) {
		if (literal)
			literal--;
		else if (srcdrv_span_is(token, "$end"))
			break;
		header->overlong |= len + token.len + 2 > sizeof(header->words);
		if (header->overlong)
			continue;
		if (len)
			header->words[len++] = ' ';
		memcpy(header->words + len, token.at, token.len);
		len += token.len;
	}
	header->words[len] = '\0';
	return ret;
}

static char *cut_word(char **rest)
{
	char *word = *rest;

	*rest += strcspn(word, " ");
	if (**rest)
		*(*rest)++ = '\0';
	return word;
}

static int keep_text(struct header *header, const char *text, u32 *offset)
{
	struct vcd *vcd = header->vcd;
	size_t size = strlen(text) + 1;

	if (vcd->text_size + size > VCD_MAX_TEXT)
		return vcd_fail(vcd, header->error, "the names take more than the limit, %u MiB",
				VCD_MAX_TEXT >> 20);
	if (vcd->text_size + size > header->text_room) {
		size_t room = max(2 * header->text_room, 2 * sizeof(header->words));
		char *grown = realloc(vcd->text, room);

		if (!grown)
			return out_of_memory(header);
		vcd->text = grown;
		header->text_room = room;
	}
	*offset = vcd->text_size;
	memcpy(vcd->text + vcd->text_size, text, size);
	vcd->text_size += size;
	return 0;
}

static int keep_name(struct header *header, char *name, u32 *offset)
{
	if (header->overlong ||
	    header->vcd->scopes[header->scope].length + strlen(name) > VCD_MAX_NAME)
		return vcd_fail(header->vcd, header->error,
				"a name with its scopes is longer than the limit, %u bytes",
				VCD_MAX_NAME);
	plain_text(name);
	return keep_text(header, name, offset);
}

/* Return: @array with room for entry @count, or NULL. It doubles at each power of two. */
static void *make_room(struct header *header, void *array, u32 count, size_t size, const char *what)
{
	if (count >= VCD_MAX_VARIABLES) {
		vcd_fail(header->vcd, header->error, "more %s than the limit, %u", what,
			 VCD_MAX_VARIABLES);
		return NULL;
	}
	if (!(count & (count - 1)))
		array = reallocarray(array, 2 * count + 1, size);
	if (!array)
		out_of_memory(header);
	return array;
}

static int open_scope(struct header *header)
{
	struct vcd *vcd = header->vcd;
	struct vcd_scope parent = vcd->scopes[header->scope], *scopes;
	char *name = header->words;
	u32 offset, *last;

	cut_word(&name);
	if (parent.depth == VCD_MAX_DEPTH)
		return vcd_fail(vcd, header->error, "scopes nest deeper than the limit, %u",
				VCD_MAX_DEPTH);
	/* Icarus Verilog opens a scope anew for each variable that $dumpvars lists. */
	last = &header->last_child[parent.depth];
	if (*last && vcd->scopes[*last].parent == header->scope &&
	    !strcmp(vcd->text + vcd->scopes[*last].name, name)) {
		header->scope = *last;
		return 0;
	}
	scopes = make_room(header, vcd->scopes, vcd->scope_count, sizeof(*scopes), "scopes");
	if (!scopes)
		return -EINVAL;
	vcd->scopes = scopes;
	if (keep_name(header, name, &offset))
		return -EINVAL;
	scopes[vcd->scope_count] = (struct vcd_scope){
		offset, header->scope, parent.depth + 1, parent.length + strlen(name) + !!*name
	};
	*last = vcd->scope_count++;
	header->scope = *last;
	return 0;
}

static int close_scope(struct header *header)
{
	header->scope = header->vcd->scopes[header->scope].parent;
	return 0;
}

/**
 * vcd_split_range() - find the "[7:0]" or "[3]" at the end of a name
 * @name: the name; angle brackets and parentheses will do too
 * @left: receives the first index
 * @right: receives the second, or the first again
 *
 * Return: the length of the name before the range and its space; all of it if there is none.
 */
size_t vcd_split_range(const char *name, s32 *left, s32 *right)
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
	second = *end == ':' ? strtol(end + 1, &end, 10) : first;
	end += *end == ' ';
	if (end != name + len - 1 || min(first, second) < -(1L << 29) ||
	    max(first, second) > 1L << 29)
		return len;
	*left = first;
	*right = second;
	return open - (name[open - 1] == ' ');
}

static void take_range(struct vcd_variable *variable, char *name)
{
	s32 left = 0, right = 0;
	size_t len = vcd_split_range(name, &left, &right);

	/* A range of another width, such as a memory word's address, is part of the name. */
	variable->ranged = name[len] && abs(left - right) + 1U == variable->width;
	variable->left = variable->ranged ? left : (s32)variable->width - 1;
	variable->right = variable->ranged ? right : 0;
	if (variable->ranged)
		name[len] = '\0';
}

static int add_variable(struct header *header)
{
	struct vcd *vcd = header->vcd;
	char *name = header->words, *type = cut_word(&name);
	struct srcdrv_span width = srcdrv_span_of(cut_word(&name));
	struct vcd_variable variable = { .scope = header->scope }, *variables;
	char *id = cut_word(&name);

	if (!header->overlong && !*name)
		return vcd_fail(vcd, header->error,
				"a $var needs a type, a width, an identifier and a name");
	if (!srcdrv_span_integer(width, &variable.width) || variable.width > VCD_MAX_WIDTH)
		return vcd_fail(vcd, header->error, "%s is not a width within the limit, %u bits",
				srcdrv_quote(width).text, VCD_MAX_WIDTH);
	variable.logic = variable.width && !strcasestr(type, "real") &&
			 strcasecmp(type, "string") && strcasecmp(type, "event");
	take_range(&variable, name);

	variables = make_room(header, vcd->variables, vcd->variable_count, sizeof(variable),
			      "variables");
	if (!variables)
		return -EINVAL;
	vcd->variables = variables;
	/* Until index_signals(), a variable holds its identifier in place of its signal. */
	if (keep_name(header, name, &variable.name) || keep_text(header, id, &variable.signal))
		return -EINVAL;
	variables[vcd->variable_count++] = variable;
	return 0;
}

static int take_timescale(struct header *header)
{
	header->vcd->tick_fs = parse_timescale_fs(header->words);
	return 0;
}

/* sigrok writes "Acquisition with 8/16 channels at 24 MHz". */
static int take_comment(struct header *header)
{
	static const char marker[] = " channels at ";
	const char *rate = strstr(header->words, marker);

	if (rate)
		header->vcd->sample_hz = parse_rate_hz(rate + strlen(marker));
	return 0;
}

static int take_section(struct header *header, struct srcdrv_span keyword)
{
	static const struct {
		const char *keyword;
		unsigned int literal;
		int (*take)(struct header *header);
	} sections[] = {
		{ "$var", 3, add_variable },
		{ "$scope", 0, open_scope },
		{ "$upscope", 0, close_scope },
		{ "$timescale", 0, take_timescale },
		{ "$comment", 0, take_comment },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(sections); i++)
		if (srcdrv_span_is(keyword, sections[i].keyword))
			return read_section(header, sections[i].literal) ?:
			       sections[i].take(header);
	return srcdrv_span_is(keyword, "$end") ? 0 : read_section(header, 0);
}

static int index_signals(struct header *header)
{
	struct vcd *vcd = header->vcd;
	u32 i;

	while (vcd->long_mask < 2 * vcd->variable_count)
		vcd->long_mask = 2 * vcd->long_mask + 1;
	vcd->short_ids = calloc(U16_MAX + 1, sizeof(*vcd->short_ids));
	vcd->long_ids = calloc(vcd->long_mask + 1, sizeof(*vcd->long_ids));
	vcd->signals = calloc(vcd->variable_count + 1, sizeof(*vcd->signals));
	if (!vcd->short_ids || !vcd->long_ids || !vcd->signals)
		return out_of_memory(header);

	vcd->signal_count = 1;
	for (i = 0; i < vcd->variable_count; i++) {
		struct vcd_variable *variable = &vcd->variables[i];
		u32 *slot = vcd_id_slot(vcd, srcdrv_span_of(vcd->text + variable->signal));

		if (!*slot) {
			*slot = vcd->signal_count++;
			vcd->signals[*slot].id = variable->signal;
		}
		variable->signal = *slot;
	}
	return 0;
}

/* Some writers leave $enddefinitions out and go straight on to the values. */
static bool begins_body(const struct vcd *vcd, struct srcdrv_span token)
{
	return vcd->variable_count && (token.at[0] == '#' || srcdrv_span_is(token, "$dumpvars"));
}

/**
 * vcd_read_header() - read the declarations
 * @vcd: a reader at the start of its file
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int vcd_read_header(struct vcd *vcd, struct srcdrv_error *error)
{
	struct header header = { .vcd = vcd, .error = error };
	struct srcdrv_span token;
	unsigned int strays = 0;
	int ret;

	vcd->scopes = calloc(1, sizeof(*vcd->scopes));
	if (!vcd->scopes)
		return out_of_memory(&header);
	vcd->scope_count = 1;

	while (!(ret = next_token(&header, &token)) && !srcdrv_span_is(token, "$enddefinitions")) {
		if (begins_body(vcd, token)) {
			vcd->at = token.at;
			break;
		}
		if (token.at[0] == '$')
			ret = take_section(&header, token);
		else if (++strays > MAX_STRAY_TOKENS)
			ret = vcd_fail(vcd, error, "%s is outside any section; this is no VCD file",
				       srcdrv_quote(token).text);
		if (ret)
			break;
	}
	return ret ?: index_signals(&header);
}

/**
 * vcd_full_name() - a variable's name after those of its scopes
 * @vcd: the reader
 * @variable: one of its variables
 * @range: add the indices if the variable is only a part of a bus
 * @name: receives the names, joined by dots
 */
void vcd_full_name(const struct vcd *vcd, const struct vcd_variable *variable, bool range,
		   struct vcd_name *name)
{
	const struct vcd_scope *scope = &vcd->scopes[variable->scope];
	char *end = stpcpy(name->text + scope->length, vcd->text + variable->name);

	for (; scope->depth; scope = &vcd->scopes[scope->parent]) {
		size_t start = vcd->scopes[scope->parent].length;

		if (scope->length == start)
			continue;
		memcpy(name->text + start, vcd->text + scope->name, scope->length - start);
		name->text[scope->length - 1] = '.';
	}
	if (range && variable->ranged && variable->width == 1)
		sprintf(end, "[%d]", variable->left);
	else if (range && min(variable->left, variable->right) && variable->ranged)
		sprintf(end, "[%d:%d]", variable->left, variable->right);
}
