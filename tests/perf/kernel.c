// SPDX-License-Identifier: GPL-2.0-only
/*
 * Loading this times the kernel's path beside DRM's own converter, on a random
 * UXGA frame. The medians appear as read-only parameters.
 */

#include <linux/iosys-map.h>
#include <linux/ktime.h>
#include <linux/module.h>
#include <linux/random.h>
#include <linux/sched.h>
#include <linux/sort.h>
#include <linux/vmalloc.h>

#include <drm/drm_format_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_rect.h>

#include <srcdrv/mapper.h>

#define WIDTH	1600
#define HEIGHT	1200
#define ROUNDS	31

static unsigned int srcdrv_us, drm_us;
module_param(srcdrv_us, uint, 0444);
module_param(drm_us, uint, 0444);

struct bench {
	u32 pixels[HEIGHT][WIDTH];
	u8 codes[HEIGHT][3 * WIDTH];
	struct srcdrv_config config;
	struct srcdrv_error error;
	struct drm_framebuffer fb;
	u32 srcdrv_us[ROUNDS];
	u32 drm_us[ROUNDS];
};

static void run_srcdrv(struct bench *bench)
{
	u32 line;

	for (line = 0; line < HEIGHT; line++)
		srcdrv_line_codes(&bench->config, bench->pixels[line], line, 0, bench->codes[line]);
}

static void run_drm(struct bench *bench)
{
	struct iosys_map from = IOSYS_MAP_INIT_VADDR(bench->pixels);
	struct iosys_map to = IOSYS_MAP_INIT_VADDR(bench->codes);
	struct drm_rect clip = DRM_RECT_INIT(0, 0, WIDTH, HEIGHT);
#ifdef DRM_FORMAT_CONV_STATE_INIT
	struct drm_format_conv_state state = DRM_FORMAT_CONV_STATE_INIT;

	drm_fb_xrgb8888_to_rgb888(&to, NULL, &from, &bench->fb, &clip, &state);
	drm_format_conv_state_release(&state);
#else
	drm_fb_xrgb8888_to_rgb888(&to, NULL, &from, &bench->fb, &clip);
#endif
}

static u32 time_us(void (*run)(struct bench *bench), struct bench *bench)
{
	ktime_t start;

	cond_resched();
	start = ktime_get();
	run(bench);
	return ktime_us_delta(ktime_get(), start);
}

static int by_value(const void *a, const void *b)
{
	return *(const u32 *)a - *(const u32 *)b;
}

static u32 median(u32 *us)
{
	sort(us, ROUNDS, sizeof(*us), by_value, NULL);
	return us[ROUNDS / 2];
}

static int __init bench_init(void)
{
	struct srcdrv_span text = srcdrv_span_of("chip=hm10s604\nmode=1600x1200");
	struct bench *bench = vzalloc(sizeof(*bench));
	int round, ret;

	if (!bench)
		return -ENOMEM;
	get_random_bytes(bench->pixels, sizeof(bench->pixels));
	bench->fb.format = drm_format_info(DRM_FORMAT_XRGB8888);
	bench->fb.pitches[0] = sizeof(*bench->pixels);
	ret = srcdrv_config_parse(&bench->config, text, &bench->error) ?:
	      srcdrv_config_resolve(&bench->config, &bench->error);
	for (round = 0; !ret && round < ROUNDS; round++) {
		bench->srcdrv_us[round] = time_us(run_srcdrv, bench);
		bench->drm_us[round] = time_us(run_drm, bench);
	}
	srcdrv_us = median(bench->srcdrv_us);
	drm_us = median(bench->drm_us);
	vfree(bench);
	return ret;
}

static void __exit bench_exit(void)
{
}

module_init(bench_init);
module_exit(bench_exit);

MODULE_DESCRIPTION("Benchmark of srcdrv's pixel path");
MODULE_LICENSE("GPL");
