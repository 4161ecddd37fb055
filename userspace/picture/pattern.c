// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The built-in test patterns. */

#include "io/suggest.h"
#include "picture/polarity.h"
#include "picture/sources.h"

#define WHITE		0xffffff
#define MID_GREY	128
#define DARK_GREY	64
#define MAX_SEED	999999999

/* A pixel to paint, and the level or the seed that followed the pattern's name. */
struct spot {
	const struct srcdrv_config *config;
	u32 x, line, level, seed;
};

static u32 grey_of(u32 level)
{
	return pixel_of(level, level, level);
}

static u32 bars(const struct spot *at)
{
	static const u32 colours[] = {
		WHITE, 0xffff00, 0x00ffff, 0x00ff00, 0xff00ff, 0xff0000, 0x0000ff, 0x000000
	};

	return colours[at->x * ARRAY_SIZE(colours) / at->config->mode.h.active];
}

static u32 ramp(const struct spot *at)
{
	u32 width = at->config->mode.h.active;

	/* Equal steps where every level fits, and from black to white in any case. */
	return grey_of(width >= 256 ? at->x * 256 / width : at->x * 255 / max(width - 1, 1U));
}

static u32 grey(const struct spot *at)
{
	return grey_of(at->level);
}

static u32 checker(const struct spot *at)
{
	return (at->x + at->line) % 2 ? 0 : WHITE;
}

static u32 border(const struct spot *at)
{
	const struct srcdrv_mode *mode = &at->config->mode;

	return !at->x || !at->line || at->x == mode->h.active - 1 ||
	       at->line == mode->v.active - 1 ? WHITE : 0;
}

/* A black pixel after each 24 makes the period odd, so one line visits both halves of a bus. */
static u32 walking_bit(const struct spot *at)
{
	return BIT((at->x + at->line) % 25) & WHITE;
}

/*
 * SplitMix64's mixing function, applied to the seed and the place. Stored captures are
 * checked against these pixels, so the formula must never change.
 */
static u32 noise(const struct spot *at)
{
	u64 bits = ((u64)at->seed << 32 | at->line << 16 | at->x) + 0x9e3779b97f4a7c15ULL;

	bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9ULL;
	bits = (bits ^ bits >> 27) * 0x94d049bb133111ebULL;
	return bits >> 40;
}

/* Paints each stripe by its output's index among the cascade's outputs in use. */
static u32 by_output(const struct spot *at, u32 (*level_at)(const struct spot *at, u32 index))
{
	const struct srcdrv_config *config = at->config;
	u32 pixel = 0, stripe;

	for (stripe = 0; stripe < 3; stripe++) {
		u32 index = srcdrv_config_output_index(config, 3 * at->x + stripe);

		pixel |= level_at(at, index) << srcdrv_stripe_shift(config, stripe);
	}
	return pixel;
}

static u32 edge_level(const struct spot *at, u32 index)
{
	u32 outputs = at->config->outputs;

	if (index % outputs < 3 || index % outputs >= outputs - 3)
		return 0xff;
	return index / outputs % 2 ? DARK_GREY : 0;
}

static u32 chip_edges(const struct spot *at)
{
	return by_output(at, edge_level);
}

/* Only the stripes that are positive in frame 0 are lit, so they all flicker in phase. */
static u32 flicker_level(const struct spot *at, u32 index)
{
	return output_is_positive(at->config, index, at->line, 0) ? at->level : 0;
}

static u32 flicker(const struct spot *at)
{
	return by_output(at, flicker_level);
}

static const struct pattern {
	const char *name;
	u32 (*paint)(const struct spot *at);
	bool takes_level;
	bool takes_seed;
	bool needs_chip;
} patterns[] = {
	{ "bars", .paint = bars },
	{ "ramp", .paint = ramp },
	{ "grey", .paint = grey, .takes_level = true },
	{ "checker", .paint = checker },
	{ "border", .paint = border },
	{ "chip-edges", .paint = chip_edges, .needs_chip = true },
	{ "walking-bit", .paint = walking_bit },
	{ "noise", .paint = noise, .takes_seed = true },
	{ "flicker", .paint = flicker, .takes_level = true, .needs_chip = true },
};

/**
 * suggest_pattern() - add the pattern that a word may have meant to a message
 * @typed: a pattern's name, with or without something like the prefix
 * @error: holds a message
 */
void suggest_pattern(const char *typed, struct srcdrv_error *error)
{
	const char *colon = strchr(typed, ':');
	struct suggestion suggestion = { .typed = colon ? colon + 1 : typed };
	unsigned int i;

	/* A name with a directory or an extension was meant as a file's. */
	for (i = 0; i < ARRAY_SIZE(patterns) && !strpbrk(typed, "./"); i++)
		suggest_consider(&suggestion, patterns[i].name);
	suggest_append(&suggestion, PATTERN_PREFIX, error);
}

static const struct pattern *find_pattern(struct srcdrv_span name, struct srcdrv_error *error)
{
	char typed[32];
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(patterns); i++)
		if (srcdrv_span_is(name, patterns[i].name))
			return &patterns[i];
	srcdrv_fail(error, -EINVAL, "pattern: %s is not one of", srcdrv_quote(name).text);
	for (i = 0; i < ARRAY_SIZE(patterns); i++)
		srcdrv_error_append(error, "%s %s", i ? "," : "", patterns[i].name);
	snprintf(typed, sizeof(typed), "%.*s", (int)name.len, name.at);
	suggest_pattern(typed, error);
	return NULL;
}

/**
 * pattern_has_prefix() - whether an INPUT names a built-in pattern and not a file
 * @input: as on the command line
 *
 * Return: whether it begins with "pattern:".
 */
bool pattern_has_prefix(const char *input)
{
	return !strncmp(input, PATTERN_PREFIX, strlen(PATTERN_PREFIX));
}

/**
 * pattern_needs_chip() - whether an INPUT is a pattern that depends on more than its size
 * @input: as on the command line
 *
 * Return: whether picture_paint() needs resolved settings for it.
 */
bool pattern_needs_chip(const char *input)
{
	struct srcdrv_span rest = srcdrv_span_of(input), name;
	const struct pattern *pattern;
	struct srcdrv_error ignored;

	srcdrv_span_cut(&rest, ":", &name);
	srcdrv_span_cut(&rest, ":", &name);
	pattern = pattern_has_prefix(input) ? find_pattern(name, &ignored) : NULL;
	return pattern && pattern->needs_chip;
}

static int read_number(const struct pattern *pattern, struct srcdrv_span text, struct spot *at,
		       struct srcdrv_error *error)
{
	u32 *number = pattern->takes_seed ? &at->seed : &at->level;
	u32 most = pattern->takes_seed ? MAX_SEED : 0xff;

	if (!pattern->takes_level && !pattern->takes_seed)
		return srcdrv_fail(error, -EINVAL, "pattern: %s takes no level", pattern->name);
	if (srcdrv_span_integer(text, number) && *number <= most)
		return 0;
	return srcdrv_fail(error, -EINVAL, "pattern: the %s %s is not a whole number from 0 to %u",
			   pattern->takes_seed ? "seed" : "level", srcdrv_quote(text).text, most);
}

/**
 * picture_paint() - paint a pattern at the mode's size
 * @picture: receives it
 * @input: pattern:NAME, pattern:NAME:LEVEL or pattern:noise:SEED
 * @config: settings with a mode; resolved if pattern_needs_chip()
 * @error: receives the reason for a failure
 *
 * Return: 0, -EINVAL or -ENOMEM.
 */
int picture_paint(struct picture *picture, const char *input, const struct srcdrv_config *config,
		  struct srcdrv_error *error)
{
	struct srcdrv_span number = srcdrv_span_of(input + strlen(PATTERN_PREFIX)), head;
	bool has_number = srcdrv_span_cut(&number, ":", &head);
	const struct pattern *pattern = find_pattern(head, error);
	struct spot at = { .config = config, .level = MID_GREY };
	int ret;

	if (!pattern || (has_number && read_number(pattern, number, &at, error)))
		return -EINVAL;
	ret = picture_alloc(picture, config->mode.h.active, config->mode.v.active, error);
	for (; !ret && at.line < picture->height; at.line++)
		for (at.x = 0; at.x < picture->width; at.x++)
			picture_line(picture, at.line)[at.x] = pattern->paint(&at);
	return ret;
}
