// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The tcon subcommand. */

#include "cli/command.h"
#include "cli/plan-warnings.h"
#include "io/output-format.h"
#include "io/output.h"
#include "io/units.h"
#include "tcon/tcon.h"

static const struct option_spec tcon_options[] = {
	{ "output", "FILE", "write the Verilog; - is standard output", 'o' },
	{ "project", "DIR", "write a folder that simulates, checks and builds it", 0 },
	{ "fpga", "NAME", "the FPGA board, from 'srcdrv boards', or a file", 0 },
	{ "board", "NAME", "the host, whose pins and real clock count", 0 },
	{ "dpi-format", "FORMAT", "the host's DPI wiring, as for dts", 0 },
	{ "pclk-edge", "rising|falling", "where the controller samples the video", 0 },
	{ "timing-only", NULL, "make only the pulses, and no colours", 0 },
	{ "wire-skew", "TIME", "what wires may add between pins (default 0.5ns)", 0 },
	{ "osc", "RATE", "the free-running clock (default 12MHz)", 0 },
	{ "inversion-select", "LIST", "add pins that choose among these inversion modes", 0 },
	{ "test-pattern", NULL, "add a pin that shows colour bars without video", 0 },
	{ "read-pins", "FILE", "for make: check a pin file, and print it clean", 0 },
	{ "judge", "FILE", "for make: print the margins from an SDF file", 0 },
	{ "part", "DEVICE-PACKAGE", "for make: the part that those two are for", 0 },
	{ "verify", "FILE", "for make: check that a top module has these numbers", 0 },
	{ "early-pulses", NULL, "for make: the pulses change a whole clock ahead", 0 },
	{ }
};

#define MAX_SKEW_PS	1000000

static int read_boards(const struct invocation *call, struct tcon *tcon, struct srcdrv_error *error)
{
	const char *host = option_value(call, "board"), *fpga = option_value(call, "fpga");
	int ret = host_load(&tcon->host, host ?: HOST_DEFAULT, option_value(call, "dpi-format"),
			    error);

	tcon->host_named = host;
	tcon->fpga_named = fpga;
	if (!ret && fpga)
		ret = fpga_load(&tcon->fpga, fpga, error);
	return ret ?: host_choose_edge(&tcon->host, option_value(call, "pclk-edge"), &tcon->falling,
				       error);
}

static int read_wire_skew(const struct invocation *call, struct tcon *tcon,
			  struct srcdrv_error *error)
{
	const char *text = option_value(call, "wire-skew");
	double ps = text ? parse_timescale_fs(text) / FS_PER_PS : TCON_DEFAULT_SKEW_PS;
	const char *unit = text ? text + strspn(text, "0.") : "";
	bool zero = text && *text == '0' && (!*unit || !strcmp(unit, "ns") || !strcmp(unit, "ps"));

	if (!zero && !(ps > 0 && ps <= MAX_SKEW_PS))
		return srcdrv_fail(error, -EINVAL, "--wire-skew: %s is no time from 0ns to %uns",
				   srcdrv_quote(srcdrv_span_of(text)).text, MAX_SKEW_PS / 1000);
	tcon->wire_skew_ps = ps + 0.5;
	return 0;
}

static int read_osc(const struct invocation *call, struct tcon *tcon, struct srcdrv_error *error)
{
	const char *text = option_value(call, "osc");
	u32 usual_hz = tcon->fpga_named ? 1000 * tcon->fpga.osc_khz : TCON_DEFAULT_OSC_HZ;
	double hz = text ? parse_rate_hz(text) : usual_hz;

	if (!(hz >= TCON_MIN_OSC_HZ && hz <= TCON_MAX_OSC_HZ))
		return srcdrv_fail(error, -EINVAL, "--osc: %s is no rate from %ukHz to %uMHz",
				   srcdrv_quote(srcdrv_span_of(text)).text, TCON_MIN_OSC_HZ / 1000,
				   TCON_MAX_OSC_HZ / 1000000);
	tcon->osc_hz = hz + 0.5;
	if (tcon->fpga_named && tcon->osc_hz != usual_hz)
		return srcdrv_fail(error, -EINVAL,
				   "--osc: %s is not the %s's %s MHz; for another oscillator, change the file that 'srcdrv boards' prints",
				   srcdrv_quote(srcdrv_span_of(text)).text, tcon->fpga.file.title,
				   SRCDRV_MHZ(tcon->fpga.osc_khz));
	return 0;
}

static int read_inversions(const struct invocation *call, struct tcon *tcon,
			   struct srcdrv_error *error)
{
	const char *const *choices = srcdrv_key_choices(SRCDRV_KEY_INVERSION);
	const char *text = option_value(call, "inversion-select");
	bool has_default = false;
	u32 mode;

	if (!text)
		return 0;
	do {
		struct srcdrv_span name = { text, strcspn(text, ",") };

		if (tcon->inversion_count == TCON_MAX_INVERSIONS)
			return srcdrv_fail(error, -EINVAL,
					   "--inversion-select: four pins choose among at most %u modes",
					   TCON_MAX_INVERSIONS);
		if (srcdrv_span_choice(srcdrv_span_trim(name), "--inversion-select", choices, &mode,
				       error))
			return -EINVAL;
		tcon->inversions[tcon->inversion_count++] = mode;
		has_default |= mode == call->config.inversion;
		text += name.len;
	} while (*text++);
	if (has_default)
		return 0;
	return srcdrv_fail(error, -EINVAL,
			   "--inversion-select: the list lacks %s, the inversion mode of the settings",
			   choices[call->config.inversion]);
}

static void warn(const struct tcon *tcon)
{
	struct srcdrv_error warning;

	warn_of_plan(&tcon->plan);
	if (tcon_watchdog_warning(tcon, &warning))
		message("warning: %s", warning.text);
	if (tcon_ready_frames(tcon) > TCON_READY_FRAMES)
		message("warning: gate-offset makes the gate drivers slow to flush, so ready may take %u frames, not %u",
			tcon_ready_frames(tcon), TCON_READY_FRAMES);
}

static int write_file(const struct tcon *tcon, const char *name, struct srcdrv_error *error)
{
	struct output output;
	int ret = output_open(&output, name, error);

	if (ret)
		return ret;
	tcon_write_verilog(tcon, output.file);
	ret = output_commit(&output, error);
	output_discard(&output);
	return ret;
}

static bool is_for_make(const struct invocation *call)
{
	return option_value(call, "read-pins") || option_value(call, "judge") ||
	       option_value(call, "verify");
}

static int check_usage(const struct invocation *call, struct srcdrv_error *error)
{
	const char *name = option_value(call, "output"), *folder = option_value(call, "project");

	if ((name || folder) && (is_for_make(call) || option_value(call, "part") ||
				 option_value(call, "early-pulses")))
		return srcdrv_fail(error, -EINVAL,
				   "--read-pins, --judge, --verify, --part and --early-pulses are for a project's Makefile, and write no design");
	if (folder && !*folder)
		return srcdrv_fail(error, -EINVAL, "--project: the folder's name is empty");
	if (name)
		return output_check_name("-o", name, OUTPUT_VERILOG, error);
	if (folder || is_for_make(call))
		return 0;
	return srcdrv_fail(error, -EINVAL, "tcon needs somewhere to write: -o FILE.v or --project DIR");
}

static int read_options(const struct invocation *call, struct tcon *tcon,
			struct srcdrv_error *error)
{
	tcon->test_pattern = option_value(call, "test-pattern");
	tcon->timing_only = option_value(call, "timing-only");
	srcdrv_plan_init(&tcon->plan, &call->config);
	return read_boards(call, tcon, error) ?: read_osc(call, tcon, error) ?:
	       read_wire_skew(call, tcon, error) ?: read_inversions(call, tcon, error);
}

/* A project's Makefile calls for these steps. The warnings came when it was written. */
static int help_make(const struct invocation *call, struct tcon *tcon, struct srcdrv_error *error)
{
	const char *pins = option_value(call, "read-pins"), *part = option_value(call, "part");
	const char *top = option_value(call, "verify");
	int ret = tcon_choose_fpga(tcon, NULL, error);

	/* The chip's file may have changed since the design was written. */
	tcon->early_pulses = tcon->timing_only && option_value(call, "early-pulses");
	if (!ret && pins)
		ret = tcon_print_pins(tcon, pins, part, stdout, error);
	else if (!ret && top)
		ret = tcon_verify(tcon, top, error);
	else if (!ret)
		ret = tcon_judge(tcon, option_value(call, "judge"), part, stdout, error);
	fflush(stdout);
	return ret;
}

static int write_design(const struct invocation *call, struct tcon *tcon,
			struct srcdrv_error *error)
{
	const char *name = option_value(call, "output"), *folder = option_value(call, "project");
	int ret = 0;

	if (folder || tcon->fpga_named) {
		ret = tcon_choose_fpga(tcon, message, error);
		if (ret)
			return ret;
		tcon_foresee_pins(tcon, message);
	}
	warn(tcon);
	if (folder && !tcon->plan.config.gate)
		message("warning: the settings have no gate driver, so the controller has no gate pins and no row will light; add --gate");
	if (folder)
		ret = tcon_write_project(tcon, folder, message, error);
	return !ret && name ? write_file(tcon, name, error) : ret;
}

static enum status run_tcon(struct invocation *call)
{
	struct srcdrv_error error;
	struct tcon tcon = {};
	int ret = read_options(call, &tcon, &error) ?: tcon_design(&tcon, &error);

	if (!ret)
		ret = is_for_make(call) ? help_make(call, &tcon, &error) :
					  write_design(call, &tcon, &error);
	return ret ? complain(ret, &error) : STATUS_OK;
}

static const struct command tcon_command = {
	.name = "tcon",
	.arguments = "-o FILE.v | --project DIR [options] [settings]",
	.summary = "write a timing controller in Verilog",
	.details = "The top module, srcdrv_tcon, takes DPI video and drives the source bus and, with\n"
		   "a gate driver in the settings, the gate pins. Without good video it scans black.\n"
		   "The exit status is 1 for a design that the chips or the controller cannot follow.\n\n"
		   "In the project's folder, 'make' simulates the controller and checks its pins,\n"
		   "'make bitstream' builds it and judges the pins' timing, and 'make flash' loads\n"
		   "it. Running tcon again keeps the pin file, and loses no edit of the others.\n",
	.examples = "srcdrv tcon --chip s6c0668 --mode 1024x768 -o srcdrv_tcon.v\n"
		    "srcdrv tcon --config panel.conf --fpga hx8k-breakout --project fpga\n"
		    "srcdrv tcon --config panel.conf --osc 25MHz --test-pattern --project fpga\n"
		    "srcdrv tcon --config panel.conf --inversion-select dot,2line,column -o srcdrv_tcon.v\n",
	.options = { tcon_options },
	.resolve_settings = true,
	.check_usage = check_usage,
	.run = run_tcon,
};

REGISTER_COMMAND(tcon_command);
