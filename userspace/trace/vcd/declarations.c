// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A VCD file's declarations: timescale, scopes and variables. */

#include "io/units.h"
#include "trace/vcd/vcd.h"

/* A file with more words than this outside any section is not VCD. */
#define MAX_STRAY_TOKENS	256

/**
 * struct header - what is needed only while the declarations are read
 * @vcd: the reader
 * @error: receives the reason for a failure
 * @words: the section last read, with one space between its tokens
 * @overlong: it did not fit
 */
struct header {
	struct vcd *vcd;
	struct srcdrv_error *error;
	char words[TRACE_MAX_NAME + 256];
	bool overlong;
};

/* Puts the file's name and line before an error from trace/signals.c. */
static int locate_error(struct header *header, int ret)
{
	return ret ? vcd_fail(header->vcd, header->error, "%s", header->error->text) : 0;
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

static int open_scope(struct header *header)
{
	char *name = header->words;

	if (header->overlong)
		return locate_error(header, trace_refuse_long_name(header->error));
	cut_word(&name);
	return locate_error(header, trace_enter_scope(header->vcd->trace, name, header->error));
}

static int close_scope(struct header *header)
{
	trace_leave_scope(header->vcd->trace);
	return 0;
}

static int add_variable(struct header *header)
{
	struct vcd *vcd = header->vcd;
	struct trace *trace = vcd->trace;
	char *name = header->words, *type = cut_word(&name);
	struct srcdrv_span width_text = srcdrv_span_of(cut_word(&name));
	char *id = cut_word(&name);
	u32 width, *signal;
	bool logic;
	int ret;

	if (!header->overlong && !*name)
		return vcd_fail(vcd, header->error,
				"a $var needs a type, a width, an identifier and a name");
	if (!srcdrv_span_integer(width_text, &width) || width > TRACE_MAX_WIDTH)
		return vcd_fail(vcd, header->error, "%s is not a width within the limit, %u bits",
				srcdrv_quote(width_text).text, TRACE_MAX_WIDTH);
	if (header->overlong)
		return locate_error(header, trace_refuse_long_name(header->error));

	logic = !strcasestr(type, "real") && strcasecmp(type, "string") &&
		strcasecmp(type, "event");
	ret = trace_declare(trace, name, width, logic, header->error);
	if (ret)
		return locate_error(header, ret);
	/* Until vcd_index_identifiers(), a variable holds its identifier in place of its signal. */
	signal = &trace->variables[trace->variable_count - 1].signal;
	return locate_error(header, trace_keep_text(trace, id, signal, header->error));
}

static int take_timescale(struct header *header)
{
	header->vcd->trace->tick_fs = parse_timescale_fs(header->words);
	return 0;
}

/* sigrok writes "Acquisition with 8/16 channels at 24 MHz", and GHDL "data is not handled". */
static int take_comment(struct header *header)
{
	static const char marker[] = " channels at ";
	const char *rate = strstr(header->words, marker);
	const char *skipped = strstr(header->words, " is not handled");
	struct trace *trace = header->vcd->trace;

	if (rate)
		trace->sample_hz = parse_rate_hz(rate + strlen(marker));
	if (skipped && !trace->left_out.text[0]) {
		struct srcdrv_span name = { header->words, skipped - header->words };

		trace->left_out = srcdrv_quote(name);
	}
	return 0;
}

static bool written_by(const struct header *header, const char *writer)
{
	return !strncmp(header->words, writer, strlen(writer));
}

/* "Vivado v2023.1" is the hardware manager's analyser; the simulator gives only its number. */
static int take_version(struct header *header)
{
	struct trace *trace = header->vcd->trace;

	trace->synthetic = written_by(header, "srcdrv ");
	trace->counts_samples = written_by(header, "Vivado v");
	trace->draws_clock = written_by(header, "QUARTUS_VCD_EXPORT");
	trace->no_hold_times = trace->counts_samples || trace->draws_clock;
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
		{ "$version", 0, take_version },
	};
	size_t i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(sections); i++) {
		if (!srcdrv_span_is(keyword, sections[i].keyword))
			continue;
		ret = read_section(header, sections[i].literal);
		if (ret)
			return ret;
		return sections[i].take(header);
	}
	return srcdrv_span_is(keyword, "$end") ? 0 : read_section(header, 0);
}

/* Some writers leave $enddefinitions out and go straight on to the values. */
static bool begins_body(const struct vcd *vcd, struct srcdrv_span token)
{
	return vcd->trace->variable_count &&
	       (token.at[0] == '#' || srcdrv_span_is(token, "$dumpvars"));
}

/**
 * vcd_read_declarations() - read the declarations
 * @vcd: a reader at the start of its file
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int vcd_read_declarations(struct vcd *vcd, struct srcdrv_error *error)
{
	struct header header = { .vcd = vcd, .error = error };
	struct srcdrv_span token;
	unsigned int strays = 0;
	int ret;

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
	if (ret)
		return ret;
	return vcd_index_identifiers(vcd, error);
}
