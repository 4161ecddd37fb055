// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Devicetree source with a panel-timing node, or with display-timings, among which native-mode
 * picks one by its label. Any node with an hactive counts. Nothing is included or expanded.
 */

#include <stdlib.h>

#include "modes/forms.h"

#define BLANKS		" \t\n"
#define MARKS		"{}<>=;:&\""
/* Of the figures min, typical and max. */
#define MOST_CELLS	3

enum axis_property { ACTIVE, FRONT, SYNC, BACK, POLARITY, AXIS_PROPERTIES };
enum { VERTICAL = AXIS_PROPERTIES, CLOCK_HZ = 2 * AXIS_PROPERTIES, PROPERTIES };

static const char *const names[PROPERTIES] = {
	"hactive", "hfront-porch", "hsync-len", "hback-porch", "hsync-active",
	"vactive", "vfront-porch", "vsync-len", "vback-porch", "vsync-active",
	"clock-frequency",
};

/**
 * struct node - the properties since the last brace
 * @offer: its rank, and the first fault
 * @values: of the properties that have @names
 * @given: BIT() of each of those
 */
struct node {
	struct mode_offer offer;
	u32 values[PROPERTIES];
	u32 given;
};

static const char *skip_blanks_and_comments(const char *at)
{
	for (;;) {
		at += strspn(at, BLANKS);
		if (at[0] == '/' && at[1] == '/') {
			at = strchrnul(at, '\n');
		} else if (at[0] == '/' && at[1] == '*') {
			for (at += 2; *at && (at[0] != '*' || at[1] != '/'); at++)
				;
			at += *at ? 2 : 0;
		} else {
			return at;
		}
	}
}

/* Return: a word, a string or one of MARKS; empty at the end. */
static struct srcdrv_span next_token(const char **text)
{
	const char *at = skip_blanks_and_comments(*text);
	size_t len = strcspn(at, BLANKS MARKS "/");

	if (*at == '"') {
		len = 1 + strcspn(at + 1, "\"\n");
		len += at[len] == '"';
	} else if (!len) {
		len = !!*at;
	}
	*text = at + len;
	return (struct srcdrv_span){ at, len };
}

static bool take(const char **text, const char *wanted)
{
	const char *after = *text;

	if (!srcdrv_span_is(next_token(&after), wanted))
		return false;
	*text = after;
	return true;
}

static bool read_cells(const char **text, u32 *value)
{
	u32 cells[MOST_CELLS], count = 0;

	while (!take(text, ">")) {
		struct srcdrv_span token = next_token(text);
		char *end;
		u64 cell;

		if (count == MOST_CELLS || !isdigit((u8)*token.at))
			return false;
		cell = strtoull(token.at, &end, 0);
		if (end != token.at + token.len || cell > U32_MAX)
			return false;
		cells[count++] = cell;
	}
	if (count % 2)
		*value = cells[count / 2];
	return count % 2;
}

static void read_property(struct node *node, struct srcdrv_span name, const char **text)
{
	struct srcdrv_error *error = &node->offer.error;
	unsigned int i;

	for (i = 0; i < PROPERTIES; i++) {
		if (!srcdrv_span_is(name, names[i]) || !take(text, "=") || !take(text, "<"))
			continue;
		node->given |= BIT(i);
		if (!read_cells(text, &node->values[i]))
			srcdrv_error_set(error,
					 "mode: the devicetree's %s is not <NUMBER> or <MIN TYPICAL MAX>; macros and sums are not worked out",
					 names[i]);
	}
	if (srcdrv_span_is(name, "interlaced"))
		srcdrv_mode_refuse_scan("interlaced", error);
	if (srcdrv_span_is(name, "doublescan"))
		srcdrv_mode_refuse_scan("double-scanned", error);
	if (srcdrv_span_is(name, "doubleclk"))
		srcdrv_mode_refuse_scan("double-clocked", error);
}

static struct srcdrv_axis axis_of(const u32 *values)
{
	return srcdrv_axis_of_porches(values[ACTIVE], values[FRONT], values[SYNC], values[BACK],
				      values[POLARITY]);
}

static void finish_node(struct mode_choice *choice, struct node *node)
{
	const u32 *values = node->values;
	unsigned int i;

	if (!(node->given & BIT(ACTIVE)))
		return;
	for (i = 0; i < PROPERTIES; i++)
		if (!(node->given & BIT(i)) && i != POLARITY && i != VERTICAL + POLARITY)
			srcdrv_error_set(&node->offer.error, "mode: the devicetree's timing has no %s",
					 names[i]);
	node->offer.mode = (struct srcdrv_mode){
		khz_of_hz(values[CLOCK_HZ]), axis_of(values), axis_of(values + VERTICAL)
	};
	mode_choice_add(choice, &node->offer);
}

/**
 * modes_from_devicetree() - find the timing nodes of devicetree source
 * @choice: is offered each
 * @text: decoded; the properties of one node will do
 */
void modes_from_devicetree(struct mode_choice *choice, const char *text)
{
	struct node node = { .offer.rank = RANK_LISTED };
	struct srcdrv_span token, native = {};
	enum mode_rank next_rank = RANK_LISTED;

	do {
		token = next_token(&text);
		if (!token.len || *token.at == '{' || *token.at == '}') {
			finish_node(choice, &node);
			node = (struct node){ .offer.rank = next_rank };
			next_rank = RANK_LISTED;
		} else if (srcdrv_span_is(token, "native-mode")) {
			if (take(&text, "=") && take(&text, "<") && take(&text, "&"))
				native = next_token(&text);
		} else if (token.len == native.len && !memcmp(token.at, native.at, token.len) &&
			   take(&text, ":")) {
			next_rank = RANK_PREFERRED;
		} else {
			read_property(&node, token, &text);
		}
	} while (token.len);
}
