// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The dts subcommand: the settings as devicetree nodes. */

#include <srcdrv/binding.h>

#include "boards/host-clock.h"
#include "cli/command.h"
#include "cli/dts-boards.h"
#include "cli/plan-warnings.h"
#include "cli/text-output.h"
#include "io/output.h"

#define LABEL_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

struct request {
	const struct srcdrv_config *config;
	const struct host *board;
	const char *encoder;
	const char *dpi_format;
	bool include;
	bool drain;
	bool has_edge;
	bool falling;
};

/* All glass has gate drivers, so a whole board switches their supplies in any case. */
static bool has_gate_supplies(const struct request *request)
{
	return request->board || request->config->gate;
}

/* @pin is the board's GPIO that switches the supply. @uv is 0 if the voltage is not known. */
static void print_regulator(FILE *file, const struct request *request, const char *name, u32 uv,
			    enum host_control pin)
{
	fprintf(file,
		"\tlcd_%s: regulator-lcd-%s {\n"
		"\t\tcompatible = \"regulator-fixed\";\n"
		"\t\tregulator-name = \"lcd-%s\";\n", name, name, name);
	if (uv)
		fprintf(file,
			"\t\tregulator-min-microvolt = <%u>;\n"
			"\t\tregulator-max-microvolt = <%u>;\n", uv, uv);
	if (request->board) {
		board_print_gpio(file, request->board, "gpio", pin);
		fputs("\t\tenable-active-high;\n", file);
	} else {
		fputs("\t\t/* TODO: gpio = <&GPIO PIN 0>; */\n"
		      "\t\t/* TODO: enable-active-high; */\n", file);
	}
	fputs("\t};\n\n", file);
}

static void print_regulators(FILE *file, const struct request *request)
{
	if (!request->board)
		fputs("\t/*\n"
		      "\t * Complete every line marked TODO, and take it out of its comment. The\n"
		      "\t * levels are those of \"srcdrv tcon\" and of supplies that a high pin enables.\n"
		      "\t * A supply that Linux cannot switch, or a controller that it does not\n"
		      "\t * enable, puts DC on the glass and can ruin it. For a bias chip with one\n"
		      "\t * enable, give that to avdd, and delete the supplies of vgl and vgh.\n"
		      "\t */\n", file);
	print_regulator(file, request, "vcc", request->config->vcc_uv, HOST_VCC);
	print_regulator(file, request, "avdd", request->config->avdd_uv, HOST_AVDD);
	if (has_gate_supplies(request)) {
		/* The bridge takes this regulator's voltage as negative, so give no other. */
		print_regulator(file, request, "vgl", max(-request->config->vgl_uv, 0), HOST_VGL);
		print_regulator(file, request, "vgh", request->config->vgh_uv, HOST_VGH);
	}
	fputs("\t/* panel-dpi must have a supply. This one switches nothing. */\n"
	      "\tlcd_panel_supply: regulator-panel {\n"
	      "\t\tcompatible = \"regulator-fixed\";\n"
	      "\t\tregulator-name = \"lcd-panel\";\n"
	      "\t};\n\n", file);
}

static void print_references(FILE *file, const struct srcdrv_config *config)
{
	u32 pin;

	for (pin = 0; pin < config->references; pin++) {
		u32 uv = config->gamma_uv[pin];

		if (pin)
			fputs(pin == config->chip->taps ? "\n\t\t\t\t   " : " ", file);
		fprintf(file, "%u", uv == SRCDRV_TAP_OPEN ? 0 : uv);
	}
}

static void print_property(FILE *file, const struct srcdrv_config *config,
			   const struct srcdrv_property *property)
{
	enum srcdrv_key key = property->key;

	if (!srcdrv_config_uses(config, key))
		return;
	switch (property->type) {
	case SRCDRV_PROPERTY_REFERENCES:
		fprintf(file, "\t\t%s = <", property->name);
		print_references(file, config);
		fputs(">;\n", file);
		break;
	case SRCDRV_PROPERTY_STRING:
		fprintf(file, "\t\t%s = \"%s\";\n", property->name,
			key == SRCDRV_KEY_GATE ? config->gate->name :
			srcdrv_key_choices(key)[srcdrv_config_get_u32(config, key)]);
		break;
	case SRCDRV_PROPERTY_FLAG:
		if (srcdrv_config_get_u32(config, key))
			fprintf(file, "\t\t%s;\n", property->name);
		break;
	case SRCDRV_PROPERTY_SIGNED_MICROVOLTS:
		fprintf(file, key == SRCDRV_KEY_VGL ? "\t\t%s = <(%d)>;\n" : "\t\t%s = <%d>;\n",
			property->name, (s32)srcdrv_config_get_u32(config, key));
		break;
	default:
		fprintf(file, "\t\t%s = <%u>;\n", property->name,
			srcdrv_config_get_u32(config, key));
	}
}

static void print_port(FILE *file, unsigned int number, const char *label, const char *remote,
		       const char *more)
{
	fprintf(file,
		"\n\t\t\tport@%u {\n"
		"\t\t\t\treg = <%u>;\n\n"
		"\t\t\t\t%s: endpoint {\n"
		"\t\t\t\t\tremote-endpoint = <&%s>;\n"
		"%s\t\t\t\t};\n"
		"\t\t\t};\n", number, number, label, remote, more);
}

static void print_bridge(FILE *file, const struct request *request)
{
	const struct srcdrv_chip *chip = request->config->chip;
	const struct srcdrv_property *property;
	unsigned int i;

	fputs("\tsrcdrv: source-driver {\n", file);
	if (chip->origin.file)
		fprintf(file,
			"\t\tcompatible = \"lcd-source-driver\";\n"
			"\t\tfirmware-name = \"srcdrv/%s.chip\";\n", chip->name);
	else
		fprintf(file, "\t\tcompatible = \"%s,%s\";\n", chip->vendor_prefix, chip->name);
	fputs("\t\tvcc-supply = <&lcd_vcc>;\n\t\tavdd-supply = <&lcd_avdd>;\n", file);
	if (has_gate_supplies(request))
		fputs("\t\tvgl-supply = <&lcd_vgl>;\n\t\tvgh-supply = <&lcd_vgh>;\n", file);
	else
		fputs("\t\t/* The gate rails' regulators; --gate writes them. */\n"
		      "\t\t/* TODO: vgl-supply = <&VGL>; */\n"
		      "\t\t/* TODO: vgh-supply = <&VGH>; */\n", file);
	if (request->board) {
		board_print_gpio(file, request->board, "enable-gpios", HOST_ENABLE);
		board_print_gpio(file, request->board, "ready-gpios", HOST_READY);
		board_print_drain(file, request->board);
	} else {
		fputs("\t\t/* The timing controller's enable and ready. Pull both down. */\n"
		      "\t\t/* TODO: enable-gpios = <&GPIO PIN 0>; */\n"
		      "\t\t/* TODO: ready-gpios = <&GPIO PIN 0>; */\n", file);
		if (request->drain)
			fputs("\t\t/* TODO: drain-gpios = <&GPIO PIN 0>; */\n", file);
	}
	if (request->dpi_format)
		fprintf(file, "\t\tdpi-format = \"%s\";\n", request->dpi_format);
	for (i = 0; (property = srcdrv_property_at(i)); i++)
		print_property(file, request->config, property);
	fputs("\n\t\tports {\n\t\t\t#address-cells = <1>;\n\t\t\t#size-cells = <0>;\n", file);
	print_port(file, 0, "srcdrv_in", request->encoder,
		   !request->has_edge ? "\t\t\t\t\t/* TODO: pclk-sample = <1>; */\n" :
		   request->falling ? "\t\t\t\t\tpclk-sample = <0>;\n" :
				      "\t\t\t\t\tpclk-sample = <1>;\n");
	print_port(file, 1, "srcdrv_out", "lcd_panel_in", "");
	fputs("\t\t};\n\t};\n\n", file);
}

static void print_axis(FILE *file, char name, const struct srcdrv_axis *axis)
{
	fprintf(file, "\t\t\t%cactive = <%u>;\n", name, axis->active);
	fprintf(file, "\t\t\t%cfront-porch = <%u>;\n", name, axis->sync_start - axis->active);
	fprintf(file, "\t\t\t%csync-len = <%u>;\n", name, axis->sync_end - axis->sync_start);
	fprintf(file, "\t\t\t%cback-porch = <%u>;\n", name, axis->total - axis->sync_end);
	fprintf(file, "\t\t\t%csync-active = <%d>;\n", name, axis->sync_positive);
}

static void print_panel(FILE *file, const struct request *request)
{
	const struct srcdrv_mode *mode = &request->config->mode;

	fprintf(file,
		"\tlcd_panel: panel {\n"
		"\t\t/* Put the glass's own maker and model first. */\n"
		"\t\tcompatible = \"example,glass\", \"panel-dpi\";\n"
		"\t\tpower-supply = <&lcd_panel_supply>;\n\n"
		"\t\tpanel-timing {\n"
		"\t\t\tclock-frequency = <%u>;\n", mode->clock_khz * 1000);
	print_axis(file, 'h', &mode->h);
	print_axis(file, 'v', &mode->v);
	/* pixelclk-active is 1 if data is driven at the rising edge, and so taken at the fall. */
	if (request->has_edge)
		fprintf(file, "\t\t\tde-active = <1>;\n\t\t\tpixelclk-active = <%d>;\n",
			request->falling);
	else
		fputs("\t\t\t/* TODO: de-active = <1>; */\n"
		      "\t\t\t/* TODO: pixelclk-active = <0>; */\n", file);
	fputs("\t\t};\n\n"
	      "\t\tport {\n"
	      "\t\t\tlcd_panel_in: endpoint {\n"
	      "\t\t\t\tremote-endpoint = <&srcdrv_out>;\n"
	      "\t\t\t};\n"
	      "\t\t};\n"
	      "\t};\n", file);
}

static void print_nodes(FILE *file, const struct request *request)
{
	if (request->board)
		board_print_wiring(file, request->board, request->falling);
	fputs(request->include ? "/ {\n" : "/dts-v1/;\n/plugin/;\n\n&{/} {\n", file);
	print_regulators(file, request);
	print_bridge(file, request);
	print_panel(file, request);
	fputs("};\n\n", file);
	if (request->board)
		board_print_host(file, request->board, request->encoder);
	else
		fprintf(file, "&%s {\n\tremote-endpoint = <&srcdrv_in>;\n};\n", request->encoder);
}

static int check_request(struct request *request, struct srcdrv_error *error)
{
	const char *label = request->encoder;
	u32 clock_khz = request->config->mode.clock_khz, format;

	if (!*label || isdigit((u8)*label) || label[strspn(label, LABEL_CHARACTERS)])
		return srcdrv_fail(error, -EINVAL,
				   "--encoder: %s is not a devicetree label: letters, digits and '_', with no digit first",
				   srcdrv_quote(srcdrv_span_of(label)).text);
	if (clock_khz > U32_MAX / 1000)
		return srcdrv_fail(error, -EINVAL,
				   "mode: a pixel clock of %s MHz is above the %s MHz that a devicetree can hold",
				   SRCDRV_MHZ(clock_khz), SRCDRV_MHZ(U32_MAX / 1000));
	if (!request->dpi_format)
		return 0;
	if (srcdrv_span_choice(srcdrv_span_of(request->dpi_format), "--dpi-format",
			       srcdrv_dpi_formats, &format, error))
		return -EINVAL;
	request->dpi_format = srcdrv_dpi_formats[format];
	return 0;
}

static int read_board(const struct invocation *call, struct request *request, struct host *host,
		      struct srcdrv_error *error)
{
	const char *name = option_value(call, "board"), *edge = option_value(call, "pclk-edge");

	request->drain = option_value(call, "drain");
	if (name) {
		int ret = host_load(host, name, request->dpi_format, error);

		if (ret)
			return ret;
		if (request->drain && host->drain == HOST_MAX_PINS)
			return srcdrv_fail(error, -EINVAL, "--drain: the %s's file lacks the key drain",
					   host->file.name);
		host->drains = request->drain;
		request->board = host;
		request->dpi_format = srcdrv_dpi_formats[host->format];
		if (host->endpoint[0] && !option_value(call, "encoder"))
			request->encoder = host->endpoint;
	}
	request->has_edge = name || edge;
	return host_choose_edge(request->board, edge, &request->falling, error);
}

static enum status run_dts(struct invocation *call)
{
	struct request request = {
		.config = &call->config,
		.encoder = option_value(call, "encoder") ?: "dpi_out",
		.dpi_format = option_value(call, "dpi-format"),
		.include = option_value(call, "include"),
	};
	struct srcdrv_error error;
	struct srcdrv_plan plan;
	struct output output;
	struct host host;
	int ret;

	ret = check_request(&request, &error);
	if (!ret)
		ret = read_board(call, &request, &host, &error);
	if (!ret)
		ret = check_text_output("-o", option_value(call, "output") ?: "-",
					OUTPUT_DEVICETREE, &error);
	if (!ret)
		ret = output_open(&output, option_value(call, "output") ?: "-", &error);
	if (ret)
		return complain(ret, &error);
	print_nodes(output.file, &request);
	ret = output_commit(&output, &error);
	if (ret)
		return complain(ret, &error);

	if (!request.board)
		message("these nodes are not safe for glass until every line marked TODO is completed: the supplies' GPIOs, enable-gpios%s",
			request.has_edge ? " and ready-gpios" :
					   ", ready-gpios and the clock's edge (--pclk-edge)");
	if (call->config.chip->origin.file)
		message("the kernel needs the chip's file as /lib/firmware/srcdrv/%s.chip",
			call->config.chip->name);
	if (call->config.gate && call->config.gate->origin.file)
		message("the kernel needs the gate's file as /lib/firmware/srcdrv/%s.gate",
			call->config.gate->name);
	srcdrv_plan_init(&plan, &call->config);
	warn_of_plan(&plan);
	if (srcdrv_plan_check(&plan, &error))
		message("warning: the bridge will refuse these nodes: %s", error.text);
	else if (request.board && host_check_plan(request.board, &plan, &error))
		message("warning: do not use these nodes: %s", error.text);
	return STATUS_OK;
}

static const struct option_spec dts_options[] = {
	{ "output", "FILE", "write there instead of standard output", 'o' },
	{ "board", "NAME", "write a whole overlay for this host; see 'srcdrv boards'", 0 },
	{ "pclk-edge", "rising|falling", "where the controller samples the video", 0 },
	{ "encoder", "LABEL", "the DPI encoder's output endpoint (default dpi_out)", 0 },
	{ "dpi-format", "FORMAT", "the DPI wiring: rgb888, rgb666, rgb666-padhi or rgb565", 0 },
	{ "drain", NULL, "add the pin that drains the cells at switch-off; see wiring.md", 0 },
	{ "include", NULL, "write nodes to include in a board's source, not an overlay", 0 },
	{ }
};

static const struct command dts_command = {
	.name = "dts",
	.arguments = "[options] [settings]",
	.summary = "write the devicetree nodes for these settings",
	.details = "The result has the bridge, its panel and their regulators. With --board it is\n"
		   "complete, and begins with the wiring. Otherwise fill in its TODO lines.\n"
		   "It warns if the host's real clock breaks a limit, and names a rate that works.\n",
	.examples = "srcdrv dts --config panel.conf --board raspberry-pi-4 -o panel.dtso\n"
		    "srcdrv dts --config panel.conf --dpi-format rgb666 -o panel.dtso\n"
		    "srcdrv dts --chip ks0644 --include --encoder lcdif_out > panel.dtsi\n",
	.options = { dts_options },
	.resolve_settings = true,
	.run = run_dts,
};

REGISTER_COMMAND(dts_command);
