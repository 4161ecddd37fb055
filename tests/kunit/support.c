// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Fixtures, seeded random input, and the rules of the mapping in their plainest form. */

#include "support.h"

void *test_alloc(struct kunit *test, size_t size)
{
	void *memory = kunit_kzalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);
	return memory;
}

static __printf(2, 0) void append(void *context, const char *format, va_list args)
{
	struct test_text *text = context;
	size_t room = sizeof(text->text) - text->len;
	size_t len = vsnprintf(text->text + text->len, room, format, args);

	text->len += min(len, room - 1);
}

struct test_text *test_text(struct kunit *test)
{
	struct test_text *text = test_alloc(test, sizeof(*text));

	text->out = (struct srcdrv_out){ append, text };
	return text;
}

void expect_contains(struct kunit *test, const char *text, const char *part)
{
	KUNIT_EXPECT_TRUE_MSG(test, strstr(text, part), "no '%s' in '%.400s'", part, text);
}

/* Parses a config text from scratch and resolves it. */
int test_parse(struct srcdrv_config *config, const char *text, struct srcdrv_error *error)
{
	int ret;

	memset(config, 0, sizeof(*config));
	error->text[0] = '\0';
	ret = srcdrv_config_parse(config, srcdrv_span_of(text), error);
	return ret ? ret : srcdrv_config_resolve(config, error);
}

struct srcdrv_config *test_config(struct kunit *test, const char *format, ...)
{
	struct srcdrv_config *config = test_alloc(test, sizeof(*config));
	struct test_text *text = test_text(test);
	struct srcdrv_error error;
	va_list args;

	va_start(args, format);
	append(text, format, args);
	va_end(args);
	KUNIT_ASSERT_EQ_MSG(test, test_parse(config, text->text, &error), 0, "%s", error.text);
	kunit_kfree(test, text);
	return config;
}

struct srcdrv_pipeline *test_pipeline(struct kunit *test, const struct srcdrv_config *config)
{
	struct srcdrv_pipeline *pipeline = test_alloc(test, srcdrv_pipeline_size(config));

	/* Callers need not clear it. */
	memset(pipeline, 0xa5, srcdrv_pipeline_size(config));
	srcdrv_pipeline_init(pipeline, config);
	return pipeline;
}

/* A counter through a hash, so that neighbouring seeds have nothing in common. */
u32 test_random(u32 *seed)
{
	u32 x = *seed += 0x9e3779b9;

	x = (x ^ x >> 16) * 0x85ebca6b;
	x = (x ^ x >> 13) * 0xc2b2ae35;
	return x ^ x >> 16;
}

u32 test_below(u32 *seed, u32 limit)
{
	return test_random(seed) % limit;
}

void test_random_pixels(u32 *seed, u32 *pixels, u32 count)
{
	while (count--)
		*pixels++ = test_random(seed);
}

static void choose(struct srcdrv_config *config, enum srcdrv_key key, u32 *seed)
{
	const char *const *choices = srcdrv_key_choices(key);
	struct srcdrv_error error;
	u32 count = 0;

	while (choices && choices[count])
		count++;
	if (count)
		srcdrv_config_set(config, key, srcdrv_span_of(choices[test_below(seed, count)]),
				  &error);
}

/* Any legal settings, up to six chips long. A third of the lines are very short. */
struct srcdrv_config *test_random_config(struct kunit *test, u32 *seed)
{
	const struct srcdrv_chip *chip = &srcdrv_chips[test_below(seed, SRCDRV_CHIP_COUNT)];
	u32 outputs = chip->outputs[test_below(seed, srcdrv_chip_choices(chip))];
	u32 width = 1 + test_below(seed, test_below(seed, 3) ? 450 : 40);
	u32 offset = test_below(seed, 2) ? test_below(seed, 500) : 0;
	u32 chips = DIV_ROUND_UP(offset + 3 * width, outputs) + test_below(seed, 2);
	u32 banks = 1 + test_below(seed, min(chips, 2U));
	u32 delay = test_below(seed, 2) ? chip->start_delay : test_below(seed, 17), key;
	struct srcdrv_config *config;

	config = test_config(test,
			     "chip=%s\nmode=%ux600\noutputs=%u\nchips=%u\nbanks=%u\noffset=%u\nstart-delay=%u",
			     chip->name, width, outputs, chips, banks, offset, delay);
	for (key = 0; key < SRCDRV_KEY_COUNT; key++)
		choose(config, key, seed);
	return config;
}

/* Which of the outputs in use, from 0 on chip 1, drives a column. */
u32 reference_place(const struct srcdrv_config *config, u32 column)
{
	return config->offset + (config->mirror ? 3 * config->mode.h.active - 1 - column : column);
}

u8 reference_code(const struct srcdrv_config *config, const u32 *pixels, u32 column, u32 line,
		  u32 frame)
{
	/* By pair of frames, then by line and by pair of pixels. */
	static const u8 dither[4][2][2] = {
		{ { 0, 2 }, { 1, 3 } }, { { 2, 1 }, { 3, 0 } },
		{ { 1, 3 }, { 0, 2 } }, { { 3, 0 }, { 2, 1 } },
	};
	char colour = srcdrv_key_choices(SRCDRV_KEY_ORDER)[config->order][column % 3];
	u32 x = column / 3, bits = config->chip->bits;
	u32 level = pixels[x] >> (colour == 'r' ? 16 : colour == 'g' ? 8 : 0) & 0xff, code;

	if (bits == 6 && config->dither == SRCDRV_DITHER_FRC)
		level += dither[frame / 2 % 4][line % 2][x / 2 % 2];
	code = min(level, 255U) >> (8 - bits);
	return config->glass == SRCDRV_GLASS_NORMALLY_BLACK ? BIT(bits) - 1 - code : code;
}

bool reference_positive(const struct srcdrv_config *config, u32 column, u32 line, u32 frame)
{
	const char *name = srcdrv_key_choices(SRCDRV_KEY_INVERSION)[config->inversion];
	u32 lines = 0, group;

	if (name[0] == 'd') {
		group = line;
	} else if (name[0] == 'c') {
		group = 0;
	} else if (name[1] == '+') {
		group = (line + 1) / 2;
	} else {
		for (; *name != 'l'; name++)
			lines = 10 * lines + *name - '0';
		group = line / lines;
	}
	/* Every chip has an even number of outputs, so even places are odd outputs. */
	return (frame + group + reference_place(config, column)) % 2 == 0;
}
