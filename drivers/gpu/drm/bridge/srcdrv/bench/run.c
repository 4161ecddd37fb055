// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bench drive: one line of the picture, clocked out over GPIOs again and again,
 * so that a chip can be measured before any timing controller exists.
 *
 * A chip holds its outputs for as long as it has power, and DC harms the glass.
 * So a run alternates the polarity, ends by itself, and has the analogue
 * supplies on only while it lasts.
 */

#include <linux/gpio/consumer.h>
#include <linux/slab.h>

#include <srcdrv/mapper.h>

#include "bench/run.h"
#include "inspect/snapshot.h"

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
	struct srcdrv_snapshot snap;
	struct srcdrv_plan plan;
	u32 pixels[SRCDRV_MAX_SIZE];
	u8 codes[3 * SRCDRV_MAX_SIZE];
	struct srcdrv_pins pins[];
};

static int send_line(struct srcdrv_bridge *bridge)
{
	struct srcdrv_bench *bench = &bridge->bench;
	struct srcdrv_bench_run *run = bench->run;
	const struct srcdrv_config *config = &run->plan.config;
	u32 frame = run->snap.frame + (run->request.hold ? 0 : bench->lines), clock;
	const struct srcdrv_pins *own = &run->pins[run->plan.polarity_clock];
	int ret;

	srcdrv_line_codes(config, run->pixels, run->snap.line, run->snap.frame, run->codes);
	srcdrv_map_line(&run->plan, run->codes, run->snap.line, frame, 0, run->pins);
	/*
	 * The last latch pulse's hold time is over, so set the line's own polarity at once.
	 * A failed polarity or latch pin leaves DC, so use the call that reports failures.
	 */
	ret = gpiod_direction_output(bench->polarity, !!(own->control & SRCDRV_PIN_POLARITY));
	/* After power-up, some chips take no data until they have seen a latch pulse. */
	if (!ret && !test_bit(SRCDRV_STEP_AVDD, &bridge->power.on))
		ret = srcdrv_bench_send_latch(bench, config->chip);
	for (clock = 0; clock < run->plan.latch_clock && !ret; clock++) {
		ret = srcdrv_bench_send_word(bench, config->chip, &run->pins[clock]);
		cond_resched();
	}
	if (!ret)
		ret = srcdrv_bench_send_latch(bench, config->chip);
	if (!ret)
		bench->lines++;
	return ret;
}

static void finish_run(struct srcdrv_bridge *bridge)
{
	srcdrv_bench_abort(&bridge->bench);
	srcdrv_power_update(&bridge->power);
	srcdrv_bench_pins_low(&bridge->bench);
}

static int continue_run(struct srcdrv_bridge *bridge)
{
	struct srcdrv_bench *bench = &bridge->bench;
	const struct request *request = &bench->run->request;
	u32 wait_ms = request->hold ? request->seconds * MSEC_PER_SEC : request->dwell_ms;
	int ret = send_line(bridge);

	if (ret)
		srcdrv_error_set(&bridge->refusal, "bench: cannot drive the pins: error %d", ret);
	else
		ret = srcdrv_power_update(&bridge->power);
	if (ret)
		finish_run(bridge);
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
		/* Stop after an even number of lines, so that the polarities cancel. */
		if (bench->run->request.hold ||
		    (time_after_eq(jiffies, bench->run->end) && bench->lines % 2 == 0))
			finish_run(bridge);
		else
			continue_run(bridge);
	}
	mutex_unlock(&bridge->lock);
}

void srcdrv_bench_init(struct srcdrv_bench *bench)
{
	INIT_DELAYED_WORK(&bench->work, bench_work);
}

void srcdrv_bench_exit(struct srcdrv_bench *bench)
{
	cancel_delayed_work_sync(&bench->work);
}

static int parse_request(struct srcdrv_span text, struct request *request,
			 struct srcdrv_error *error)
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
			ret = srcdrv_span_in_range(word, "bench: seconds", 1, MAX_SECONDS,
						   &request->seconds, error);
		else if (srcdrv_span_is(name, "dwell-ms"))
			ret = srcdrv_span_in_range(word, "bench: dwell-ms", 1, MAX_DWELL_MS,
						   &request->dwell_ms, error);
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

static int prepare_run(struct srcdrv_bridge *bridge, struct srcdrv_bench_run *run,
		       struct srcdrv_error *error)
{
	int ret = srcdrv_snapshot_line(bridge, &run->snap, run->pixels);

	if (ret)
		return srcdrv_fail(error, ret, "bench: %s", run->snap.why.text);
	if (run->snap.config.data_invert != SRCDRV_DATA_INVERT_OFF && !bridge->bench.invert)
		return srcdrv_fail(error, -EINVAL,
				   "bench: data-invert must be off, since there are no invert-gpios");
	srcdrv_plan_init(&run->plan, &run->snap.config);
	return 0;
}

/* Takes ownership of @run, even on failure. */
static int start_run(struct srcdrv_bridge *bridge, struct srcdrv_bench_run *run)
{
	if (!srcdrv_power_is_up(&bridge->power)) {
		kvfree(run);
		return srcdrv_fail(&bridge->refusal, -ENODATA, "bench: the display is off");
	}
	srcdrv_bench_abort(&bridge->bench);
	run->end = jiffies + run->request.seconds * HZ;
	bridge->bench.run = run;
	bridge->bench.lines = 0;
	return continue_run(bridge);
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

	ret = parse_request(text, &request, &error);
	if (!ret && !request.stop) {
		/* A mode that the bridge accepts has no longer line than this. */
		run = kvzalloc(struct_size(run, pins, SRCDRV_MAX_TOTAL), GFP_KERNEL);
		if (!run)
			return -ENOMEM;
		run->request = request;
		ret = prepare_run(bridge, run, &error);
	}
	if (ret) {
		kvfree(run);
		return srcdrv_bridge_refuse(bridge, ret, &error);
	}

	mutex_lock(&bridge->lock);
	if (run)
		ret = start_run(bridge, run);
	else if (bridge->bench.run)
		finish_run(bridge);
	mutex_unlock(&bridge->lock);
	return ret;
}
