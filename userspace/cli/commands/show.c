// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The show subcommand. */

#include <glob.h>
#include <signal.h>
#include <time.h>

#include <srcdrv/mapper.h>

#include "cli/capture-options.h"
#include "cli/inputs.h"
#include "cli/trim.h"
#include "io/configfile.h"
#include "io/csv.h"
#include "kms/screen.h"

#define BRIDGE_CONFIGS	"/sys/kernel/debug/srcdrv/*/config"
#define MAX_SECONDS	1000000
#define FOR_EVER	U32_MAX
#define MAX_GREYS	256

static const struct option_spec show_options[] = {
	{ "device", "FILE", "the KMS device; default: the virtual one, else a DPI panel's", 0 },
	{ "connector", "NAME", "the connector, such as DPI-1, or its number", 0 },
	{ "seconds", "N", "end after this long; default: when interrupted", 0 },
	{ "greys", "N", "in place of INPUT, step through N greys from black to white", 0 },
	{ "trim-vcom", NULL, "trim VCOM from the keyboard, and print the config", 0 },
	{ }
};

/* The pixel that gives the same codes again under the same settings. */
static u32 pixel_on_columns(const struct srcdrv_config *config, const u8 *codes)
{
	u32 bits = config->chip->bits, pixel = 0, stripe;

	for (stripe = 0; stripe < 3; stripe++) {
		u32 level = codes[stripe] << (8 - bits);

		pixel |= (level | level >> bits) << srcdrv_stripe_shift(config, stripe);
	}
	return config->glass == SRCDRV_GLASS_NORMALLY_BLACK ? pixel ^ 0xffffff : pixel;
}

/* Turns the first frame in which every row has a line back into pixels. */
static int load_capture(struct invocation *call, struct picture *picture,
			struct srcdrv_error *error)
{
	const struct srcdrv_mode *mode = &call->config.mode;
	int ret = picture_alloc(picture, mode->h.active, mode->v.active, error);
	struct read_capture read = {};
	u32 x, y;

	ret = ret ?: capture_read_input(&read, call, (struct judge_request){}, error);
	if (!ret && !cells_scanning(read.judgement->cells)->rows)
		ret = capture_refuse_empty(call->inputs[0], error);
	for (y = 0; !ret && y < picture->height; y++) {
		const struct hold *hold = cells_kept(read.judgement->cells, y, 0);
		const u8 *codes = hold ? cells_codes(read.judgement->cells, hold) : NULL;

		for (x = 0; codes && x < picture->width; x++)
			picture_line(picture, y)[x] =
				pixel_on_columns(&call->config, codes + 3 * x);
		ret = cells_check(read.judgement->cells, error);
	}
	read_capture_free(&read);
	return ret;
}

/* If the system has exactly one bridge, start from its settings, apart from the mode. */
static int adopt_bridge(struct invocation *call, struct srcdrv_error *error)
{
	struct srcdrv_config config = {};
	struct srcdrv_error ignored;
	glob_t files = {};
	bool found = !glob(BRIDGE_CONFIGS, 0, NULL, &files) && files.gl_pathc == 1 &&
		     !invocation_read_config(call, &config, files.gl_pathv[0], &ignored);

	globfree(&files);
	if (!found)
		return 0;
	srcdrv_config_unset(&config, SRCDRV_KEY_MODE);
	call->config = config;
	return invocation_apply_settings(call, error);
}

static int load_image(struct invocation *call, const struct screen *screen, bool mode_given,
		      struct picture *picture, struct srcdrv_error *error)
{
	struct srcdrv_mode mode;
	int ret = picture_read(picture, call->inputs[0], error);

	if (ret)
		return ret;
	if (!mode_given && screen_find_mode(screen, picture->width, picture->height, &mode))
		srcdrv_config_set_mode(&call->config, &mode);
	return picture_check_size(picture, call->inputs[0], &call->config.mode, error);
}

static int load(struct invocation *call, const struct screen *screen, struct picture *picture,
		struct srcdrv_error *error)
{
	bool mode_given = srcdrv_config_has(&call->config, SRCDRV_KEY_MODE);
	struct srcdrv_config *config = &call->config;
	const char *input = call->inputs[0];
	enum input_kind kind = input_classify(input);
	bool needs_chip = kind == INPUT_CAPTURE || pattern_needs_chip(input);
	struct srcdrv_mode mode;
	int ret;

	if (needs_chip && !config->chip && adopt_bridge(call, error))
		return -EINVAL;
	if (!mode_given && screen_find_mode(screen, 0, 0, &mode))
		srcdrv_config_set_mode(config, &mode);
	if (needs_chip) {
		ret = invocation_resolve(call, error);
		if (ret)
			return ret;
	}
	if (kind == INPUT_PATTERN)
		return picture_paint(picture, input, config, error);
	if (kind == INPUT_CAPTURE)
		return load_capture(call, picture, error);
	return load_image(call, screen, mode_given, picture, error);
}

static int read_duration(const struct invocation *call, u32 *ms, struct srcdrv_error *error)
{
	const char *value = option_value(call, "seconds");

	*ms = FOR_EVER;
	if (!value ||
	    (srcdrv_span_number(srcdrv_span_of(value), 3, ms) && *ms <= MAX_SECONDS * 1000))
		return 0;
	return srcdrv_fail(error, -EINVAL, "--seconds: %s is not a number from 0 to %u",
			   srcdrv_quote(srcdrv_span_of(value)).text, MAX_SECONDS);
}

/* An interrupt is the normal way to end, so it gives a normal exit status. */
static sigset_t hold_interrupts(void)
{
	sigset_t endings;

	sigemptyset(&endings);
	sigaddset(&endings, SIGINT);
	sigaddset(&endings, SIGTERM);
	sigprocmask(SIG_BLOCK, &endings, NULL);
	return endings;
}

/* Return: whether the time ran out without an interrupt. */
static bool wait_for(const sigset_t *endings, u32 ms)
{
	const struct timespec duration = { ms / 1000, ms % 1000 * 1000000 };
	int ret;

	do {
		ret = sigtimedwait(endings, NULL, ms == FOR_EVER ? NULL : &duration);
	} while (ret < 0 && errno == EINTR);
	return ret < 0;
}

static int show_input(struct invocation *call, struct screen *screen, struct picture *picture,
		      u32 ms, struct srcdrv_error *error)
{
	int ret = load(call, screen, picture, error);
	sigset_t endings;

	if (!ret)
		ret = screen_show(screen, picture, &call->config.mode, error);
	if (ret)
		return ret;
	endings = hold_interrupts();
	message("showing %ux%u on %s of %s%s", picture->width, picture->height, screen->name.text,
		screen->device, ms == FOR_EVER ? "; interrupt to end" : "");
	wait_for(&endings, ms);
	return 0;
}

/* The pattern must match the real inversion, so the settings are the bridge's own. */
static int show_trim(struct invocation *call, struct screen *screen, struct picture *picture,
		     struct srcdrv_error *error)
{
	const char *input = call->input_count ? call->inputs[0] : "pattern:flicker";
	struct srcdrv_config config = {};
	struct srcdrv_error power;
	struct bridge bridge;
	int ret;

	if (input_classify(input) != INPUT_PATTERN)
		return srcdrv_fail(error, -EINVAL,
				   "--trim-vcom: INPUT must be a pattern, such as pattern:flicker:100");
	ret = bridge_find(&bridge, screen, error) ?: trim_check(&bridge, error) ?:
	      invocation_read_config(call, &config, bridge.config, error) ?:
	      srcdrv_config_resolve(&config, error) ?:
	      picture_paint(picture, input, &config, error) ?:
	      screen_show(screen, picture, &config.mode, error) ?:
	      bridge_read(bridge.status, "analogue", &power, error);
	if (ret)
		return ret;
	if (strcmp(power.text, "on"))
		message("warning: the analogue supplies are %s", power.text);
	return trim_vcom(&bridge, &config, error);
}

/* Up to 64 greys lie on the codes of a 6-bit chip, and so on those of any chip. */
static u32 grey_level(u32 step, u32 count)
{
	u32 last = count <= 64 ? 63 : 255, code = (2 * step * last + count - 1) / (2 * count - 2);

	return (code * 255 + last / 2) / last;
}

/* Return: whether there was a line. It is the reading, if the user typed one. */
static bool print_reading(u32 level)
{
	struct csv_quantity quantity;
	struct srcdrv_span reading;
	char line[128];

	while (fgets(line, sizeof(line), stdin)) {
		reading = srcdrv_span_trim((struct srcdrv_span){ line, strcspn(line, "\r\n") });
		if (!reading.len ||
		    (csv_field_quantity(reading, &quantity) && !quantity.unit.len)) {
			printf("%u;%.*s\n", level, (int)reading.len, reading.at);
			return true;
		}
		message("%s is not a number; type it again", srcdrv_quote(reading).text);
	}
	return false;
}

static int show_greys(struct invocation *call, struct screen *screen, struct picture *picture,
		      u32 count, u32 ms, struct srcdrv_error *error)
{
	struct srcdrv_mode mode = call->config.mode;
	bool more = true;
	sigset_t endings;
	u32 step, *pixel;
	int ret;

	if (!srcdrv_config_has(&call->config, SRCDRV_KEY_MODE))
		screen_find_mode(screen, 0, 0, &mode);
	ret = picture_alloc(picture, mode.h.active, mode.v.active, error);
	if (ret)
		return ret;
	if (ms != FOR_EVER)
		endings = hold_interrupts();
	for (step = 0; more && step < count; step++) {
		u32 level = grey_level(step, count);

		for (pixel = picture->pixels; pixel < picture_line(picture, picture->height);
		     pixel++)
			*pixel = level * 0x010101;
		ret = screen_show(screen, picture, &mode, error);
		if (ret)
			return ret;
		if (!step)
			puts("grey;light");
		if (ms != FOR_EVER)
			printf("%u;\n", level);
		fflush(stdout);
		message("showing grey %u on %s, %u of %u%s", level, screen->name.text, step + 1,
			count,
			ms == FOR_EVER ? "; type the meter's reading, or just press Enter" : "");
		more = ms == FOR_EVER ? print_reading(level) : wait_for(&endings, ms);
		fflush(stdout);
	}
	return 0;
}

static enum status run_show(struct invocation *call)
{
	bool trim = option_value(call, "trim-vcom");
	struct screen screen = { .fd = -1 };
	struct picture picture = {};
	struct srcdrv_error error;
	u32 ms, greys = 0;
	int ret;

	ret = read_duration(call, &ms, &error) ?:
	      option_number(call, "greys", 2, MAX_GREYS, &greys, &error);
	if (!ret && trim && (greys || ms != FOR_EVER))
		ret = srcdrv_fail(&error, -EINVAL, "--trim-vcom goes with neither --greys nor --seconds");
	if (!ret && !trim && !greys == !call->input_count)
		ret = srcdrv_fail(&error, -EINVAL,
				  "show needs either an INPUT, such as pattern:bars, or --greys N");
	if (ret)
		return complain(ret, &error);
	ret = screen_open(&screen, option_value(call, "device"), option_value(call, "connector"),
			  &error);
	if (!ret && trim)
		ret = show_trim(call, &screen, &picture, &error);
	else if (!ret)
		ret = greys ? show_greys(call, &screen, &picture, greys, ms, &error) :
			      show_input(call, &screen, &picture, ms, &error);
	picture_free(&picture);
	screen_close(&screen);
	return ret ? complain(ret, &error) : STATUS_OK;
}

static const struct command show_command = {
	.name = "show",
	.arguments = "INPUT [options] [settings]",
	.summary = "put a picture on a KMS device",
	.details = INPUT_HELP "\n"
		   "The mode is the display's own unless one is set. Only captures and the patterns\n"
		   "chip-edges and flicker need other settings; without --chip they are read from\n"
		   "debugfs, if that shows exactly one srcdrv bridge.\n\n"
		   "--greys waits at each grey for a light meter's reading, or for --seconds, and\n"
		   "prints the table that 'srcdrv fit --curve' reads.\n\n"
		   "--trim-vcom needs a DAC for VCOM. It shows pattern:flicker, or the pattern given,\n"
		   "under the bridge's own settings, and lists the keys.\n",
	.examples = "srcdrv show pattern:bars\n"
		    "srcdrv show photo.png --device /dev/dri/card1 --seconds 10\n"
		    "srcdrv show pattern:flicker --config panel.conf\n"
		    "srcdrv show --greys 17 > greys.csv\n"
		    "srcdrv show --trim-vcom > trimmed.conf\n",
	.options = { show_options, capture_options },
	.max_inputs = 1,
	.run = run_show,
};

REGISTER_COMMAND(show_command);
