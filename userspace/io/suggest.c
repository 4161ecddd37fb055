// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Guessing what a mistyped name was meant to be. */

#include "io/suggest.h"

#define MAX_NAME	64

static bool same_letter(char a, char b)
{
	return tolower((u8)a) == tolower((u8)b);
}

/* Insertions, deletions, replacements and swaps of neighbours count one each. */
static size_t edits(const char *a, size_t a_len, const char *b, size_t b_len)
{
	u8 cost[MAX_NAME + 1][MAX_NAME + 1];
	size_t i, j;

	for (i = 0; i <= a_len; i++) {
		for (j = 0; j <= b_len; j++) {
			int best = i + j;

			if (i && j) {
				best = min(cost[i - 1][j], cost[i][j - 1]) + 1;
				best = min(best, cost[i - 1][j - 1] +
					   !same_letter(a[i - 1], b[j - 1]));
			}
			if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
			    same_letter(a[i - 2], b[j - 1]))
				best = min(best, cost[i - 2][j - 2] + 1);
			cost[i][j] = best;
		}
	}
	return cost[a_len][b_len];
}

/**
 * suggest_consider() - offer one of the valid names
 * @suggestion: the search
 * @name: must outlive the search
 */
void suggest_consider(struct suggestion *suggestion, const char *name)
{
	size_t typed_len = strlen(suggestion->typed), len = strlen(name), distance;

	if (typed_len > MAX_NAME || len > MAX_NAME)
		return;
	distance = edits(suggestion->typed, typed_len, name, len);
	if (distance > (len + 2) / 3 || (suggestion->best && distance >= suggestion->distance))
		return;
	suggestion->best = name;
	suggestion->distance = distance;
}

/**
 * suggest_append() - add "did you mean" to a message, if a name was near
 * @suggestion: the search
 * @prefix: what goes before the name, such as "--"
 * @error: holds a message
 */
void suggest_append(const struct suggestion *suggestion, const char *prefix,
		    struct srcdrv_error *error)
{
	if (suggestion->best)
		srcdrv_error_append(error, "; did you mean '%s%s'?", prefix, suggestion->best);
}
