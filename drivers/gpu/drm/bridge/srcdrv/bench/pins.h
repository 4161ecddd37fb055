/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_BENCH_PINS_H
#define SRCDRV_BENCH_PINS_H

#include <linux/workqueue.h>

#include <srcdrv/config.h>
#include <srcdrv/pins.h>

struct gpio_desc;
struct gpio_descs;
struct srcdrv_bench_run;

/**
 * struct srcdrv_bench - the source bus on GPIOs, in place of a timing controller
 * @clock: NULL on a board that has no such pins
 * @start: the start pulse
 * @latch: the line latch
 * @polarity: the polarity
 * @invert: a pin for each port, or NULL if they are tied low
 * @data: every lane's wires, the first lane's bit 0 first
 * @work: sends the next line
 * @run: the run in progress, or NULL
 * @lines: how many lines the last run has sent
 */
struct srcdrv_bench {
	struct gpio_desc *clock;
	struct gpio_desc *start;
	struct gpio_desc *latch;
	struct gpio_desc *polarity;
	struct gpio_descs *invert;
	struct gpio_descs *data;
	struct delayed_work work;
	struct srcdrv_bench_run *run;
	u32 lines;
};

static inline bool srcdrv_bench_is_wired(const struct srcdrv_bench *bench)
{
	return IS_ENABLED(CONFIG_DRM_SRCDRV_BENCH) && bench->clock;
}

static inline bool srcdrv_bench_has_any_pin(const struct srcdrv_bench *bench)
{
	return bench->clock || bench->start || bench->latch || bench->polarity || bench->invert ||
	       bench->data;
}

#if IS_ENABLED(CONFIG_DRM_SRCDRV_BENCH)
int srcdrv_bench_check_pins(const struct srcdrv_bench *bench, const struct srcdrv_config *config,
			    struct srcdrv_error *error);

/* These need the bridge's lock. */
int srcdrv_bench_send_word(struct srcdrv_bench *bench, const struct srcdrv_chip *chip,
			   const struct srcdrv_pins *pins);
int srcdrv_bench_send_latch(struct srcdrv_bench *bench, const struct srcdrv_chip *chip);
int srcdrv_bench_pins_low(struct srcdrv_bench *bench);
void srcdrv_bench_abort(struct srcdrv_bench *bench);
#else
/* Such a board has no timing controller, so following the host's video would leave DC. */
static inline int srcdrv_bench_check_pins(const struct srcdrv_bench *bench,
					  const struct srcdrv_config *config,
					  struct srcdrv_error *error)
{
	if (!srcdrv_bench_has_any_pin(bench))
		return 0;
	return srcdrv_fail(error, -EINVAL, "bench drive's pins need CONFIG_DRM_SRCDRV_BENCH");
}

static inline int srcdrv_bench_pins_low(struct srcdrv_bench *bench)
{
	return 0;
}

static inline void srcdrv_bench_abort(struct srcdrv_bench *bench) { }
#endif

#endif /* SRCDRV_BENCH_PINS_H */
