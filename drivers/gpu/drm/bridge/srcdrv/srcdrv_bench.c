// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bench drive: one line of the picture, clocked out over GPIOs again and again,
 * so that a chip can be measured before any timing controller exists.
 *
 * A chip holds its outputs for as long as it has power, and DC harms the glass.
 * So a run alternates the polarity, ends by itself, and has the analogue
 * supplies on only while it lasts.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/slab.h>

#include <srcdrv/mapper.h>

#include "srcdrv_bridge.h"
#include "srcdrv_snapshot.h"

#define DEFAULT_SECONDS		10
#define MAX_SECONDS		600
#define MAX_HOLD_SECONDS	30
#define DEFAULT_DWELL_MS	20
#define MAX_DWELL_MS		5000

struct request {
	u32 seconds;
	u32 dwell_ms;
	bool hold;
	bool stop;
};

struct srcdrv_bench_run {
	struct request request;
	unsigned long end;
	struct srcdrv_view view;
	struct srcdrv_plan plan;
	u32 pixels[SRCDRV_MAX_SIZE];
	u8 codes[3 * SRCDRV_MAX_SIZE];
	struct srcdrv_pins pins[];
};

static int set_wires(struct gpio_descs *pins, u64 levels)
{
	DECLARE_BITMAP(bitmap, 64);

	if (!pins)
		return 0;
	bitmap_from_u64(bitmap, levels);
	return gpiod_set_array_value_cansleep(pins->ndescs, pins->desc, pins->info, bitmap);
}

/**
 * srcdrv_bench_rest() - take every bus pin low
 * @bench: with or without pins
 *
 * Return: 0 or a negative error number.
 */
int srcdrv_bench_rest(struct srcdrv_bench *bench)
{
	int ret;

	if (!srcdrv_bench_is_wired(bench))
		return 0;
	gpiod_set_value_cansleep(bench->clock, 0);
	gpiod_set_value_cansleep(bench->start, 0);
	gpiod_set_value_cansleep(bench->latch, 0);
	gpiod_set_value_cansleep(bench->polarity, 0);
	ret = set_wires(bench->invert, 0);
	return set_wires(bench->data, 0) ?: ret;
}

/* Longer than any setup time, hold time or clock phase of these chips. */
static void pause_between_edges(void)
{
	ndelay(20);
}

static void tick(struct srcdrv_bench *bench)
{
	pause_between_edges();
	gpiod_set_value_cansleep(bench->clock, 1);
	pause_between_edges();
	gpiod_set_value_cansleep(bench->clock, 0);
}

static int send_word(struct srcdrv_bench *bench, const struct srcdrv_chip *chip,
		     const struct srcdrv_pins *pins)
{
	u64 data = 0;
	int lane, ret;

	for (lane = chip->lanes - 1; lane >= 0; lane--)
		data = data << chip->bits | pins->data[lane];
	ret = set_wires(bench->data, data) ?: set_wires(bench->invert, pins->invert);
	gpiod_set_value_cansleep(bench->start, !!(pins->control & SRCDRV_PIN_START));
	tick(bench);
	return ret;
}

/* The plan's latch pulse is counted in fast clocks, so this one is made from the limits. */
static int send_latch(struct srcdrv_bench *bench, const struct srcdrv_chip *chip)
{
	const struct srcdrv_limit *limits = chip->limits;
	int ret = gpiod_direction_output(bench->latch, 1);
	u32 clocks;

	ndelay(limits[SRCDRV_RULE_LATCH_WIDTH].ps / 1000);
	for (clocks = limits[SRCDRV_RULE_LATCH_WIDTH].clocks; clocks; clocks--)
		tick(bench);
	gpiod_set_value_cansleep(bench->latch, 0);

	/* Some outputs float, and some rules run, until enough clocks have passed. */
	clocks = max3(chip->float_clocks, limits[SRCDRV_RULE_POLARITY_HOLD].clocks,
		      limits[SRCDRV_RULE_LATCH_TO_START].clocks);
	while (clocks--)
		tick(bench);
	return ret;
}

static int send_line(struct srcdrv_bridge *bridge)
{
	struct srcdrv_bench *bench = &bridge->bench;
	struct srcdrv_bench_run *run = bench->run;
	const struct srcdrv_config *config = &run->plan.config;
	u32 frame = run->view.frame + (run->request.hold ? 0 : bench->lines), clock;
	int ret;

	srcdrv_line_codes(config, run->pixels, run->view.line, run->view.frame, run->codes);
	srcdrv_map_line(&run->plan, run->codes, run->view.line, frame, 0, run->pins);
	/* A dead polarity or latch pin means DC. Setting a direction reports a failure. */
	ret = gpiod_direction_output(bench->polarity, !!(run->pins->control & SRCDRV_PIN_POLARITY));
	/* After power-up, some chips take no data until they have seen a latch pulse. */
	if (!ret && !test_bit(SRCDRV_STEP_AVDD, &bridge->power.on))
		ret = send_latch(bench, config->chip);
	for (clock = 0; clock < run->plan.latch_clock && !ret; clock++) {
		ret = send_word(bench, config->chip, &run->pins[clock]);
		cond_resched();
	}
	ret = ret ?: send_latch(bench, config->chip);
	bench->lines += !ret;
	return ret;
}

/**
 * srcdrv_bench_abort() - forget the run, if there is one; the caller sees to the power
 * @bench: with or without pins
 */
void srcdrv_bench_abort(struct srcdrv_bench *bench)
{
	kvfree(bench->run);
	bench->run = NULL;
}

static void finish(struct srcdrv_bridge *bridge)
{
	srcdrv_bench_abort(&bridge->bench);
	srcdrv_power_update(bridge);
	srcdrv_bench_rest(&bridge->bench);
}

static int step(struct srcdrv_bridge *bridge)
{
	struct srcdrv_bench *bench = &bridge->bench;
	const struct request *request = &bench->run->request;
	u32 wait_ms = request->hold ? request->seconds * MSEC_PER_SEC : request->dwell_ms;
	int ret = send_line(bridge);

	if (ret)
		srcdrv_fail(&bridge->refusal, 0, "bench: cannot drive the pins: error %d", ret);
	else
		ret = srcdrv_power_update(bridge);
	if (ret)
		finish(bridge);
	else
		mod_delayed_work(system_long_wq, &bench->work, msecs_to_jiffies(wait_ms));
	return ret;
}

static void bench_work(struct work_struct *work)
{
	struct srcdrv_bridge *bridge = container_of(work, struct srcdrv_bridge, bench.work.work);
	struct srcdrv_bench *bench = &bridge->bench;

	mutex_lock(&bridge->lock);
	/* If the work is pending again, this call is left over from an earlier run. */
	if (bench->run && !delayed_work_pending(&bench->work)) {
		/* An even number of lines leaves no DC behind. */
		if (bench->run->request.hold ||
		    (time_after_eq(jiffies, bench->run->end) && bench->lines % 2 == 0))
			finish(bridge);
		else
			step(bridge);
	}
	mutex_unlock(&bridge->lock);
}

void srcdrv_bench_init(struct srcdrv_bench *bench)
{
	INIT_DELAYED_WORK(&bench->work, bench_work);
}

static int parse_number(const char *name, struct srcdrv_span value, u32 most, u32 *number,
			struct srcdrv_error *error)
{
	if (srcdrv_span_integer(value, number) && *number && *number <= most)
		return 0;
	return srcdrv_fail(error, -EINVAL, "bench: %s: %s is not a whole number from 1 to %u", name,
			   srcdrv_quote(value).text, most);
}

static int parse(struct srcdrv_span text, struct request *request, struct srcdrv_error *error)
{
	struct srcdrv_span word, name;
	int ret = 0;

	*request = (struct request){ DEFAULT_SECONDS, DEFAULT_DWELL_MS };
	text = srcdrv_span_trim(text);
	srcdrv_span_cut(&text, " ", &word);
	request->stop = srcdrv_span_is(word, "stop") && !text.len;
	if (!request->stop && !srcdrv_span_is(word, "start"))
		return srcdrv_fail(error, -EINVAL, "bench: %s is neither start nor a lone stop",
				   srcdrv_quote(word).text);
	while (text.len && !ret) {
		srcdrv_span_cut(&text, " ", &word);
		srcdrv_span_cut(&word, "=", &name);
		if (srcdrv_span_is(name, "seconds"))
			ret = parse_number("seconds", word, MAX_SECONDS, &request->seconds, error);
		else if (srcdrv_span_is(name, "dwell-ms"))
			ret = parse_number("dwell-ms", word, MAX_DWELL_MS, &request->dwell_ms,
					   error);
		else if (srcdrv_span_is(name, "hold") && !word.len)
			request->hold = true;
		else if (name.len)
			ret = srcdrv_fail(error, -EINVAL,
					  "bench: %s is not one of seconds=N, dwell-ms=N, hold",
					  srcdrv_quote(name).text);
	}
	if (!ret && request->hold && request->seconds > MAX_HOLD_SECONDS)
		ret = srcdrv_fail(error, -EINVAL, "bench: seconds: %u is above the %u of a hold",
				  request->seconds, MAX_HOLD_SECONDS);
	return ret;
}

static int prepare(struct srcdrv_bridge *bridge, struct srcdrv_bench_run *run,
		   struct srcdrv_error *error)
{
	int ret = srcdrv_picture_line(bridge, &run->view, run->pixels);

	if (ret)
		return srcdrv_fail(error, ret, "bench: %s", run->view.why.text);
	if (run->view.config.data_invert != SRCDRV_DATA_INVERT_OFF && !bridge->bench.invert)
		return srcdrv_fail(error, -EINVAL,
				   "bench: data-invert must be off, since there are no invert-gpios");
	srcdrv_plan_init(&run->plan, &run->view.config);
	return 0;
}

/* Takes @run over. */
static int begin(struct srcdrv_bridge *bridge, struct srcdrv_bench_run *run)
{
	if (!srcdrv_power_is_up(&bridge->power)) {
		kvfree(run);
		return srcdrv_fail(&bridge->refusal, -ENODATA, "bench: the display is off");
	}
	srcdrv_bench_abort(&bridge->bench);
	run->end = jiffies + run->request.seconds * HZ;
	bridge->bench.run = run;
	bridge->bench.lines = 0;
	return step(bridge);
}

/**
 * srcdrv_bench_command() - start or stop a run
 * @bridge: one with bench pins
 * @text: "start [seconds=N] [dwell-ms=N] [hold]" or "stop"
 *
 * Return: 0, or a negative error number with the reason kept for debugfs.
 */
int srcdrv_bench_command(struct srcdrv_bridge *bridge, struct srcdrv_span text)
{
	struct srcdrv_bench_run *run = NULL;
	struct srcdrv_error error;
	struct request request;
	int ret;

	ret = parse(text, &request, &error);
	if (!ret && !request.stop) {
		/* A mode that the bridge accepts has no longer line than this. */
		run = kvzalloc(struct_size(run, pins, SRCDRV_MAX_TOTAL), GFP_KERNEL);
		if (!run)
			return -ENOMEM;
		run->request = request;
		ret = prepare(bridge, run, &error);
	}
	if (ret) {
		kvfree(run);
		return srcdrv_bridge_refuse(bridge, ret, &error);
	}

	mutex_lock(&bridge->lock);
	if (run)
		ret = begin(bridge, run);
	else if (bridge->bench.run)
		finish(bridge);
	mutex_unlock(&bridge->lock);
	return ret;
}
