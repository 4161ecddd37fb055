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
	{ "osc", "RATE", "the free-running clock (default 12MHz)", 0 },
	{ "inversion-select", "LIST", "add pins that choose among these inversion modes", 0 },
	{ "test-pattern", NULL, "add a pin that shows colour bars without video", 0 },
	{ }
};

static int read_osc(const struct invocation *call, struct tcon *tcon, struct srcdrv_error *error)
{
	const char *text = option_value(call, "osc");
	double hz = text ? parse_rate_hz(text) : TCON_DEFAULT_OSC_HZ;

	if (!(hz >= TCON_MIN_OSC_HZ && hz <= TCON_MAX_OSC_HZ))
		return srcdrv_fail(error, -EINVAL, "--osc: %s is no rate from %ukHz to %uMHz",
				   srcdrv_quote(srcdrv_span_of(text)).text, TCON_MIN_OSC_HZ / 1000,
				   TCON_MAX_OSC_HZ / 1000000);
	tcon->osc_hz = hz + 0.5;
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

static int check_usage(const struct invocation *call, struct srcdrv_error *error)
{
	const char *name = option_value(call, "output"), *folder = option_value(call, "project");

	if (folder && !*folder)
		return srcdrv_fail(error, -EINVAL, "--project: the folder's name is empty");
	if (name)
		return output_check_name("-o", name, OUTPUT_VERILOG, error);
	if (folder)
		return 0;
	return srcdrv_fail(error, -EINVAL, "tcon needs somewhere to write: -o FILE.v or --project DIR");
}

static enum status run_tcon(struct invocation *call)
{
	const char *name = option_value(call, "output"), *folder = option_value(call, "project");
	struct tcon tcon = { .test_pattern = option_value(call, "test-pattern") };
	struct srcdrv_error error, note = { "" };
	int ret;

	srcdrv_plan_init(&tcon.plan, &call->config);
	ret = read_osc(call, &tcon, &error);
	if (!ret)
		ret = read_inversions(call, &tcon, &error);
	if (!ret)
		ret = tcon_design(&tcon, &error);
	if (!ret)
		warn(&tcon);
	if (!ret && folder)
		ret = tcon_write_project(&tcon, folder, &note, &error);
	if (!ret && note.text[0])
		message("note: %s", note.text);
	if (!ret && name)
		ret = write_file(&tcon, name, &error);
	return ret ? complain(ret, &error) : STATUS_OK;
}

static const struct command tcon_command = {
	.name = "tcon",
	.arguments = "-o FILE.v | --project DIR [options] [settings]",
	.summary = "write a timing controller in Verilog",
	.details = "The top module, srcdrv_tcon, takes DPI video and drives the source bus and, with\n"
		   "a gate driver in the settings, the gate pins. Without good video it scans black.\n"
		   "The exit status is 1 for a design that the chips or the controller cannot follow.\n\n"
		   "In the project's folder, 'make' simulates the controller and checks its pins, and\n"
		   "'make bitstream' builds it for an iCE40. A pins.pcf that is there is kept.\n",
	.examples = "srcdrv tcon --chip s6c0668 --mode 1024x768 -o srcdrv_tcon.v\n"
		    "srcdrv tcon --config panel.conf --osc 25MHz --test-pattern --project fpga\n"
		    "srcdrv tcon --config panel.conf --inversion-select dot,2line,column -o srcdrv_tcon.v\n",
	.options = { tcon_options },
	.resolve_settings = true,
	.check_usage = check_usage,
	.run = run_tcon,
};

REGISTER_COMMAND(tcon_command);
