// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The bits of a bus or an array, which a capture may hold in many variables. */

#include <limits.h>
#include <stdlib.h>

#include "pins/selection.h"

/* Whether two variables are parts of one bus, as d[0] and d[1] are. */
static bool same_bus(const struct trace *trace, const struct trace_variable *a,
		     const struct trace_variable *b)
{
	return a == b || (a->ranged && b->ranged && a->scope == b->scope &&
			  !strcmp(trace->text + a->name, trace->text + b->name));
}

static s32 low_index(const struct trace_variable *variable)
{
	return min(variable->left, variable->right);
}

static s32 high_index(const struct trace_variable *variable)
{
	return max(variable->left, variable->right);
}

/**
 * select_range() - select a part of a bus
 * @trace: the capture
 * @best: a variable that is the bus, or some of it
 * @left: the index of the highest bit
 * @right: the index of the lowest bit
 * @selection: all zeros; receives the bits
 */
void select_range(const struct trace *trace, const struct trace_variable *best, s32 left, s32 right,
		  struct selection *selection)
{
	const struct trace_variable *part = NULL;
	u32 i;

	selection->width = abs(left - right) + 1;
	selection->indexed = best->ranged;
	selection->first_index = min(left, right);
	while ((part = next_variable(trace, part))) {
		if (!part->logic || !same_bus(trace, part, best))
			continue;
		for (i = 0; i < min_t(u32, selection->width, ARRAY_SIZE(selection->bits)); i++) {
			s32 index = left < right ? right - (s32)i : right + (s32)i;

			if (index >= low_index(part) && index <= high_index(part))
				selection->bits[i] = (struct source_bit){
					.variable = part, .bit = abs(index - part->right)
				};
		}
	}
}

/**
 * select_bus() - select a whole bus
 * @trace: the capture
 * @best: a variable that is the bus, or some of it
 * @selection: all zeros; receives the bits
 */
void select_bus(const struct trace *trace, const struct trace_variable *best,
		struct selection *selection)
{
	s32 low = INT_MAX, high = INT_MIN;
	const struct trace_variable *part = NULL;

	while ((part = next_variable(trace, part))) {
		if (!part->logic || !same_bus(trace, part, best))
			continue;
		low = min(low, low_index(part));
		high = max(high, high_index(part));
	}
	if (best->left < best->right)
		select_range(trace, best, low, high, selection);
	else
		select_range(trace, best, high, low, selection);
}

/* Return: the word of @first's array that has this index, or NULL. */
static const struct trace_variable *find_word(const struct trace *trace,
					      const struct trace_variable *first, s32 index)
{
	const struct trace_variable *word = NULL;
	s32 left = 0, right = 0;
	size_t stem = trace_split_range(trace->text + first->name, &left, &right);

	while ((word = next_variable(trace, word)))
		if (word->logic && word->scope == first->scope &&
		    !strncmp(trace->text + word->name, trace->text + first->name, stem + 1) &&
		    trace_split_range(trace->text + word->name, &left, &right) == stem &&
		    left == index && right == index)
			return word;
	return NULL;
}

/**
 * select_array() - select an unpacked array as one vector, its first word in the lowest bits
 * @trace: the capture
 * @first: a variable of its first word
 * @index: the index of the first word
 * @selection: all zeros; receives the bits, up to a word that is missing or has another width
 */
void select_array(const struct trace *trace, const struct trace_variable *first, s32 index,
		  struct selection *selection)
{
	const struct trace_variable *word = first;
	struct selection part;
	u32 each, i;

	select_bus(trace, first, selection);
	selection->indexed = false;
	each = selection->width;
	while (selection->width <= ARRAY_SIZE(selection->bits) &&
	       (word = find_word(trace, first, ++index))) {
		part = (struct selection){};
		select_bus(trace, word, &part);
		if (part.width != each)
			return;
		for (i = 0; i < each && selection->width + i < ARRAY_SIZE(selection->bits); i++)
			selection->bits[selection->width + i] = part.bits[i];
		selection->width += each;
	}
}
