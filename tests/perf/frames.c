// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * bench-frames codes|words|voltages|model: times the core on a random UXGA
 * frame beside its peers, and prints rows for run.sh.
 */

#include <err.h>

#include <libyuv/convert_from_argb.h>
#include <pixman.h>
#include <srcdrv/fastpath.h>
#include <srcdrv/pipeline.h>

#include "bytes.h"
#include "timing.h"

#define WIDTH		1600
#define HEIGHT		1200
#define COLUMNS		(3 * WIDTH)
#define PIXEL_BYTES	(sizeof(u32) * WIDTH * HEIGHT)
#define UV_BYTES	(sizeof(u32) * COLUMNS * HEIGHT)
#define ROUNDS		31
/* Both depths, in each order, mirrored or not. */
#define VARIANTS	(2 * SRCDRV_ORDER_COUNT * 2)

/* A contender does a line at a time, or else the whole frame. */
struct contender {
	void (*line)(const struct contender *self, u32 line);
	void (*frame)(void);
	struct srcdrv_pipeline *pipeline;
	double ms[ROUNDS];
	double median_ms;
};

/* All contenders share these, so that none has a warmer cache. */
static u32 *pixels, *uv, *other_uv;
static u8 *codes;

static void *allocate(size_t size)
{
	void *memory = aligned_alloc(64, DIV_ROUND_UP(size, 64) * 64);

	if (!memory)
		err(1, "%zu bytes", size);
	return memset(memory, 1, size);
}

static struct srcdrv_pipeline *pipeline_of(const char *chip, const char *more)
{
	struct srcdrv_config config = {};
	struct srcdrv_pipeline *pipeline;
	struct srcdrv_error error;
	char text[200];

	snprintf(text, sizeof(text), "mode=%ux%u\nchip=%s\n%s", WIDTH, HEIGHT, chip, more);
	if (srcdrv_config_parse(&config, srcdrv_span_of(text), &error) ||
	    srcdrv_config_resolve(&config, &error))
		errx(1, "%s", error.text);
	pipeline = allocate(srcdrv_pipeline_size(&config));
	srcdrv_pipeline_init(pipeline, &config);
	return pipeline;
}

static struct srcdrv_pipeline *variant_pipeline(u32 variant)
{
	char more[64];

	snprintf(more, sizeof(more), "mirror=%s\norder=%s", variant & 2 ? "yes" : "no",
		 srcdrv_key_choices(SRCDRV_KEY_ORDER)[variant / 4]);
	return pipeline_of(variant & 1 ? "ks0644" : "hm10s604", more);
}

static void run(const struct contender *contender)
{
	u32 line;

	if (contender->frame)
		contender->frame();
	for (line = 0; contender->line && line < HEIGHT; line++)
		contender->line(contender, line);
}

/* Takes turns. An untimed run first leaves the caches as the contender itself would. */
static void race(struct contender *contenders, size_t count)
{
	struct contender *contender;
	u32 round;

	for (round = 0; round < ROUNDS; round++) {
		for (contender = contenders; contender < contenders + count; contender++) {
			double start;

			run(contender);
			start = clock_ms(CLOCK_THREAD_CPUTIME_ID);
			run(contender);
			contender->ms[round] = clock_ms(CLOCK_THREAD_CPUTIME_ID) - start;
		}
	}
	for (contender = contenders; contender < contenders + count; contender++)
		contender->median_ms = median_of(contender->ms, ROUNDS);
}

static void row(const char *work, const struct contender *ours, const char *peer, double peer_ms,
		const char *limit)
{
	printf("%s|%f|%s|%f|ms|%s\n", work, ours->median_ms, peer, peer_ms, limit);
}

static void our_codes(const struct contender *self, u32 line)
{
	srcdrv_line_codes(&self->pipeline->plan.config, pixels + line * WIDTH, line, 0,
			  codes + line * COLUMNS);
}

static void scalar_codes(const struct contender *self, u32 line)
{
	const struct srcdrv_config *config = &self->pipeline->plan.config;
	struct srcdrv_coding coding;

	srcdrv_coding_init(&coding, config, line, 0, config->mirror);
	srcdrv_path_codes(NULL, &coding, pixels + line * WIDTH, WIDTH, codes + line * COLUMNS);
}

static void byte_loop(const struct contender *self, u32 line)
{
	byte_codes(&self->pipeline->plan.config, pixels + line * WIDTH, codes + line * COLUMNS);
}

static void libyuv(void)
{
	ARGBToRAW((const u8 *)pixels, 4 * WIDTH, codes, COLUMNS, WIDTH, HEIGHT);
}

static void pixman(void)
{
	pixman_image_t *from, *to;

	from = pixman_image_create_bits(PIXMAN_x8r8g8b8, WIDTH, HEIGHT, pixels, 4 * WIDTH);
	to = pixman_image_create_bits(PIXMAN_b8g8r8, WIDTH, HEIGHT, (u32 *)codes, COLUMNS);
	pixman_image_composite32(PIXMAN_OP_SRC, from, NULL, to, 0, 0, 0, 0, 0, 0, WIDTH, HEIGHT);
	pixman_image_unref(from);
	pixman_image_unref(to);
}

static void copy_pixels(void)
{
	memcpy(codes, pixels, PIXEL_BYTES);
}

static void bench_codes(void)
{
	static struct contender all[4 + VARIANTS] = {
		{ .frame = libyuv }, { .frame = pixman }, { .frame = copy_pixels },
		{ .line = our_codes },
	};
	struct contender *ours = all + 4, *slowest = ours;
	u32 i;

	all[3].pipeline = pipeline_of("hm10s604", "dither=frc");
	for (i = 0; i < VARIANTS; i++)
		ours[i] = (struct contender){ .line = our_codes, .pipeline = variant_pipeline(i) };
	race(all, ARRAY_SIZE(all));
	for (i = 0; i < VARIANTS; i++)
		if (ours[i].median_ms > slowest->median_ms)
			slowest = &ours[i];
	row("codes, 6 bit", &ours[0], "libyuv ARGBToRAW", all[0].median_ms, "");
	row("codes, 8 bit", &ours[1], "libyuv ARGBToRAW", all[0].median_ms, "");
	row("codes, slowest depth, order and mirror", slowest, "libyuv ARGBToRAW", all[0].median_ms,
	    "");
	row("codes, 6 bit, dither", &all[3], "libyuv ARGBToRAW", all[0].median_ms, "");
	row("codes, 6 bit", &ours[0], "pixman", all[1].median_ms, "");
	row("codes, 6 bit", &ours[0], "memcpy of the frame", all[2].median_ms, "");
}

static void bench_scalar(void)
{
	static struct contender all[2 * VARIANTS];
	struct contender *pair, *slowest = all;

	for (pair = all; pair < all + ARRAY_SIZE(all); pair += 2) {
		pair[0].line = scalar_codes;
		pair[1].line = byte_loop;
		pair[0].pipeline = variant_pipeline((pair - all) / 2);
		pair[1].pipeline = pair[0].pipeline;
		run(&pair[0]);
		memcpy(uv, codes, COLUMNS * HEIGHT);
		run(&pair[1]);
		if (memcmp(uv, codes, COLUMNS * HEIGHT))
			errx(1, "the byte loop gives other codes");
	}
	race(all, ARRAY_SIZE(all));
	for (pair = all; pair < all + ARRAY_SIZE(all); pair += 2)
		if (pair->median_ms / pair[1].median_ms >
		    slowest->median_ms / slowest[1].median_ms)
			slowest = pair;
	row("kernel's codes, 6 bit", all, "byte loop", all[1].median_ms, "");
	row("kernel's codes, slowest depth, order and mirror", slowest, "byte loop",
	    slowest[1].median_ms, "");
}

static void our_voltages(const struct contender *self, u32 line)
{
	srcdrv_pipeline_voltages(self->pipeline, pixels + line * WIDTH, line, 0,
				 uv + line * COLUMNS);
}

/* For the default order and inversion only. */
static void table_loop(const struct contender *self, u32 line)
{
	const struct srcdrv_dac *dac = &self->pipeline->model.dac;
	u32 drop = 8 - self->pipeline->plan.config.chip->bits, *out = uv + line * COLUMNS, x;

	for (x = 0; x < WIDTH; x++, out += 3) {
		u32 pixel = pixels[line * WIDTH + x], even = (line + x) % 2 == 0;

		out[0] = dac->uv[even][(pixel >> 16 & 0xff) >> drop];
		out[1] = dac->uv[!even][(pixel >> 8 & 0xff) >> drop];
		out[2] = dac->uv[even][(pixel & 0xff) >> drop];
	}
}

static void copy_voltages(void)
{
	memcpy(uv, other_uv, UV_BYTES);
}

static void bench_voltages(void)
{
	struct contender all[] = {
		{ .line = our_voltages, .pipeline = variant_pipeline(0) },
		{ .line = our_voltages, .pipeline = variant_pipeline(1) },
		{ .line = table_loop, .pipeline = variant_pipeline(1) },
		{ .frame = copy_voltages },
	};

	run(&all[1]);
	memcpy(other_uv, uv, UV_BYTES);
	run(&all[2]);
	if (memcmp(other_uv, uv, UV_BYTES))
		errx(1, "the table loop gives other voltages");
	race(all, ARRAY_SIZE(all));
	row("microvolts, 6 bit", &all[0], "memcpy of the result", all[3].median_ms, "");
	row("microvolts, 8 bit", &all[1], "memcpy of the result", all[3].median_ms, "");
	row("microvolts, 8 bit", &all[1], "table loop", all[2].median_ms, "");
}

static void drive(const struct contender *self, u32 line)
{
	srcdrv_pipeline_drive(self->pipeline, pixels + line * WIDTH, line, 0);
}

static void bench_model(void)
{
	struct contender all[] = {
		{ .line = drive, .pipeline = pipeline_of("ks0644", "banks=2") },
		{ .line = drive, .pipeline = pipeline_of("ks0644", "banks=2\ndata-invert=auto") },
	};
	double real_ms = 1e6 / srcdrv_mode_refresh_mhz(&all[0].pipeline->plan.config.mode);

	race(all, ARRAY_SIZE(all));
	row("mapper and model, 12 chips on two banks", &all[0], "the chips at 60 Hz", real_ms,
	    "0.5");
	row("the same, data-invert=auto", &all[1], "the chips at 60 Hz", real_ms, "");
}

int main(int argc, char **argv)
{
	static const struct {
		const char *name;
		void (*run)(void);
	} cases[] = {
		{ "codes", bench_codes }, { "words", bench_scalar }, { "voltages", bench_voltages },
		{ "model", bench_model },
	};
	u32 i;

	pixels = allocate(PIXEL_BYTES);
	codes = allocate(PIXEL_BYTES);
	uv = allocate(UV_BYTES);
	other_uv = allocate(UV_BYTES);
	for (i = 0; i < WIDTH * HEIGHT; i++)
		pixels[i] = mrand48();
	for (i = 0; argc == 2 && i < ARRAY_SIZE(cases); i++) {
		if (!strcmp(argv[1], cases[i].name)) {
			cases[i].run();
			return 0;
		}
	}
	errx(2, "usage: bench-frames codes|words|voltages|model");
}
