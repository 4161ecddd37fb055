// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The setup and hold times at the pins of a routed design.
 *
 * Every pin that matters has its register in its I/O cell. So its time is that of the clock's way
 * from the pclk pin to that cell, which nextpnr gives, plus the pad's own delay:
 *
 *	pclk pin --> clock net --+--> register --> bus clock pin --+
 *	                         |                                 +--> wires --> chip
 *	                         +--> register --> data pin -------+
 *
 * The host is taken to change its data at the clock edge that is not sampled.
 */

#include <math.h>

#include "io/units.h"
#include "tcon/board.h"
#include "tcon/sdf.h"

#define MAX_MARGINS		16
/* Before routing: about what a clock takes for a way through the fabric. */
#define USUAL_ROUTE_PS		2000
#define RATE_STEP_KHZ		250

/* The first and the last time at which pclk reaches the registers of some pins. */
struct spread {
	double first_ps, last_ps;
	bool known;
};

/**
 * struct timing - a design at one corner
 * @tcon: the design
 * @pads: the delays that nextpnr leaves out
 * @pins: by &enum port_kind. A pair counts as its positive wire, and the colours count as DE.
 * @early: see &struct core_use
 */
struct timing {
	const struct tcon *tcon;
	struct pad_delays pads;
	struct spread pins[PORT_KINDS];
	bool early;
};

struct margins {
	struct margin {
		const char *rule;
		double ps, needed_ps;
	} list[MAX_MARGINS];
	u32 count;
};

/* Each rule keeps the worse of its two corners. */
static void add_margin(struct margins *margins, const char *rule, double given_ps, double needed_ps)
{
	u32 i;

	for (i = 0; i < margins->count && strcmp(margins->list[i].rule, rule); i++)
		;
	if (i == margins->count)
		margins->count++;
	else if (margins->list[i].ps <= given_ps - needed_ps)
		return;
	margins->list[i] = (struct margin){ rule, given_ps - needed_ps, needed_ps };
}

static const struct margin *worst_margin(const struct margins *margins)
{
	const struct margin *worst = margins->list;
	u32 i;

	for (i = 1; i < margins->count; i++)
		if (margins->list[i].ps < worst->ps)
			worst = &margins->list[i];
	return worst;
}

/* Return: when a glass pin changes after its edge of pclk. The host's own pins change at 0. */
static struct spread output_time(const struct timing *timing, enum port_kind kind)
{
	struct spread time = timing->pins[kind];

	if (time.known) {
		time.first_ps += timing->pads.output;
		time.last_ps += timing->pads.output;
	}
	return time;
}

/* Judge the time from a change of one pin to one of another, which is so many bus clocks later. */
static void judge_rule(const struct timing *timing, struct margins *margins, const char *name,
		       enum srcdrv_rule rule, enum port_kind from, enum port_kind to, double clocks)
{
	const struct tcon *tcon = timing->tcon;
	const struct srcdrv_chip *chip = tcon->plan.config.chip;
	const struct srcdrv_limit *limit = &chip->limits[rule];
	double given_ps = output_time(timing, to).first_ps - output_time(timing, from).last_ps;
	double periods = (clocks - limit->clocks) * tcon->plan.clock_divider;

	/* A limit that only counts clocks is met by the plan, whatever the delays. */
	if (!limit->symbol || (limit->clocks && !limit->ps))
		return;
	given_ps += copysign(1, periods) * host_clock_shortest_ps(&tcon->clock, fabs(periods));
	given_ps -= tcon->wire_skew_ps + (tcon->timing_only ? TCON_BUFFER_SKEW_PS : 0);
	if (timing->pins[from].known || timing->pins[to].known)
		given_ps -=
			timing->pads.edges + (periods != floor(periods) ? timing->pads.duty : 0);
	add_margin(margins, name, given_ps, (double)limit->ps - chip->tolerance_ps);
}

static void judge_clocked_pins(const struct timing *timing, struct margins *margins)
{
	static const struct {
		const char *name;
		enum srcdrv_rule rule;
		enum port_kind pin;
		bool hold;
	} rules[] = {
		{ "data-setup", SRCDRV_RULE_DATA_SETUP, PORT_DATA, false },
		{ "data-hold", SRCDRV_RULE_DATA_HOLD, PORT_DATA, true },
		{ "invert-setup", SRCDRV_RULE_INVERT_SETUP, PORT_INVERT, false },
		{ "invert-hold", SRCDRV_RULE_INVERT_HOLD, PORT_INVERT, true },
		{ "start-setup", SRCDRV_RULE_START_SETUP, PORT_START, false },
		{ "start-hold", SRCDRV_RULE_START_HOLD, PORT_START, true },
		{ "latch-to-clock", SRCDRV_RULE_LATCH_TO_CLOCK, PORT_LATCH, false },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(rules); i++) {
		double clocks = tcon_quarters_given(&timing->tcon->plan, rules[i].rule) / 4.0;
		enum port_kind pin = rules[i].pin;
		bool hold = rules[i].hold;

		if (pin == PORT_INVERT && !timing->pins[pin].known)
			continue;
		if (timing->early && pin != PORT_DATA)
			clocks = hold ? 0 : 1;
		judge_rule(timing, margins, rules[i].name, rules[i].rule, hold ? PORT_CLOCK : pin,
			   hold ? pin : PORT_CLOCK, clocks);
	}
}

static void judge_latch(const struct timing *timing, struct margins *margins)
{
	const struct srcdrv_plan *plan = &timing->tcon->plan;
	double rise = plan->latch_clock, change = plan->polarity_clock;
	double held = rise + (plan->config.chip->polarity_spans_latch ? plan->latch_clocks : 0);
	double line = (double)plan->config.mode.h.total / plan->clock_divider;

	judge_rule(timing, margins, "polarity-setup", SRCDRV_RULE_POLARITY_SETUP, PORT_POLARITY,
		   PORT_LATCH, rise - change);
	judge_rule(timing, margins, "polarity-hold", SRCDRV_RULE_POLARITY_HOLD, PORT_LATCH,
		   PORT_POLARITY, line + change - held);
	/* An early latch pulse has half a clock less after the last data than the plan gave it. */
	if (timing->early)
		judge_rule(timing, margins, "data-to-latch", SRCDRV_RULE_DATA_TO_LATCH, PORT_CLOCK,
			   PORT_LATCH, rise - plan->config.start_delay - plan->data_clocks[0]);
}

static void judge(const struct timing *timing, struct margins *margins)
{
	const struct tcon *tcon = timing->tcon;
	const struct spread *taken = &timing->pins[PORT_DE];
	double half_ps = host_clock_shortest_ps(&tcon->clock, 0.5) - tcon->wire_skew_ps -
			 (tcon->falling ? timing->pads.duty : 0);

	if (taken->known) {
		add_margin(margins, "dpi-setup", half_ps, timing->pads.setup - taken->first_ps);
		add_margin(margins, "dpi-hold", half_ps, taken->last_ps - timing->pads.hold);
	}
	judge_clocked_pins(timing, margins);
	judge_latch(timing, margins);
}

static void widen(struct spread *spread, double ps)
{
	spread->first_ps = spread->known ? fmin(spread->first_ps, ps) : ps;
	spread->last_ps = spread->known ? fmax(spread->last_ps, ps) : ps;
	spread->known = true;
}

/* Return: the worst margin that a design will have, before it is routed. */
static struct margin estimate(const struct tcon *tcon, bool early)
{
	struct margins margins = {};
	enum port_kind kind;
	enum corner corner;

	for (corner = 0; corner < CORNERS; corner++) {
		struct timing timing = { .tcon = tcon, .early = early };
		const struct pad_delays *pads = &timing.pads;
		double clock_ps, others_ps;

		timing.pads = family_pad_delays(&tcon->fpga, tcon->fpga.device, corner);
		clock_ps = pads->scale * pads->usual_net +
			   (tcon->fpga.clock_pin_count ? pads->direct_clock :
			    pads->routed_clock + pads->scale * USUAL_ROUTE_PS);
		others_ps = clock_ps + (board_delays_data(tcon) ? pads->scale * USUAL_ROUTE_PS : 0);
		widen(&timing.pins[PORT_DE], others_ps);
		for (kind = PORT_CLOCK; kind <= PORT_DATA; kind++)
			if (port_width(tcon, kind))
				widen(&timing.pins[kind],
				      kind == PORT_CLOCK ? clock_ps : others_ps);
		judge(&timing, &margins);
	}
	return *worst_margin(&margins);
}

/*
 * Return: whether a timing-only controller changes its pins a whole clock before the chips take
 * them. Half a clock is usual, but a slow part's own delay can use that up.
 */
static bool launches_early(const struct tcon *tcon)
{
	return tcon->timing_only && estimate(tcon, true).ps > estimate(tcon, false).ps;
}

/* Return: the highest round rate below a design's at which its pins and logic should fit, or 0. */
static u32 rate_that_fits(const struct tcon *tcon)
{
	u32 asked = tcon->plan.config.mode.clock_khz, khz = asked - asked % RATE_STEP_KHZ;
	struct srcdrv_config config = tcon->plan.config;
	struct tcon slower = *tcon;
	struct srcdrv_error unused;

	for (; khz > asked / 3; khz -= RATE_STEP_KHZ) {
		config.mode.clock_khz = khz;
		srcdrv_plan_init(&slower.plan, &config);
		slower.clock = host_clock_of(tcon->host_named ? &tcon->host : NULL, khz);
		if (!board_is_too_slow(&slower) &&
		    estimate(&slower, launches_early(&slower)).ps >= 0 &&
		    !tcon_design(&slower, &unused))
			return khz;
	}
	return 0;
}

/* Say before the build that the times at the pins will not be met, and what would meet them. */
static void warn_of_pins(const struct tcon *tcon, tcon_say say)
{
	struct margin worst = estimate(tcon, tcon->early_pulses);
	u32 khz = worst.ps < 0 ? rate_that_fits(tcon) : 0;

	if (worst.ps >= 0)
		return;
	say("warning: %s needs %.2f ns at the pins and will get about %.2f ns, so 'make bitstream' will most likely fail",
	    worst.rule, worst.needed_ps / 1e3, (worst.ps + worst.needed_ps) / 1e3);
	if (khz)
		say("note: the pins should fit at a pixel clock of %s MHz", SRCDRV_MHZ(khz));
	if (tcon->plan.config.chip->origin.file)
		say("note: if the chip was learned, its setup and hold times are all that the old board gave, and leave nothing for the wires; if you know the chip's own, put them in its file and run tcon again");
}

/**
 * tcon_foresee_pins() - choose when the pulses change, and warn if the pins will miss their times
 * @tcon: a design that tcon_choose_fpga() has accepted
 * @say: takes the warnings
 */
void tcon_foresee_pins(struct tcon *tcon, tcon_say say)
{
	tcon->early_pulses = launches_early(tcon);
	warn_of_pins(tcon, say);
}

static bool ends_with(const char *text, const char *end)
{
	return strlen(text) >= strlen(end) && !strcmp(text + strlen(text) - strlen(end), end);
}

/* Return: the clock port of the register in a wire's I/O cell, or NULL if it has none there. */
static const char *find_register(const struct sdf *sdf, const struct board_wire *wire,
				 enum fpga_family family)
{
	char cell[64];
	size_t i;

	if (family == FPGA_ECP5)
		snprintf(cell, sizeof(cell), "%s$tr_io$IOL/", wire->name);
	else
		snprintf(cell, sizeof(cell), "%.50s.", board_pad_name(wire).text);
	for (i = 0; i < sdf->count; i++) {
		const char *port = sdf->arcs[i].to;

		if (strncmp(port, cell, strlen(cell)))
			continue;
		if (family == FPGA_ICE40 &&
		    ends_with(port, port_is_input(&wire->port) ? "/INPUT_CLK" : "/OUTPUT_CLK"))
			return port;
		if (family == FPGA_ECP5 && ends_with(port, "/CLK"))
			return port;
		if (family == FPGA_GOWIN && ends_with(port, "/CLK") &&
		    (strstr(port, "_iobff$") || ends_with(port, ".both_edges.register/CLK")))
			return port;
	}
	return NULL;
}

static enum port_kind group_of(const struct port *port)
{
	return port_is_video(port) ? PORT_DE : port->kind == PORT_CLOCK_N ? PORT_CLOCK :
	       port->kind == PORT_DATA_N ? PORT_DATA : port->kind;
}

/* The test pattern's bitstream takes its clock from the PLL, and reads no video. */
static bool runs_from_pll(const struct sdf *sdf)
{
	size_t i;

	for (i = 0; i < sdf->count; i++)
		if (strstr(sdf->arcs[i].to, "pad_pll."))
			return true;
	return false;
}

static int time_pins(struct timing timings[CORNERS], const struct sdf *sdf,
		     struct srcdrv_error *error)
{
	const struct tcon *tcon = timings->tcon;
	bool has_video = !runs_from_pll(sdf);
	struct board board;
	enum corner corner;
	u32 i;

	board_init(&board, tcon);
	for (i = 0; i < board.wire_count; i++) {
		const struct board_wire *wire = &board.wires[i];
		const char *port = find_register(sdf, wire, tcon->fpga.family);
		double ps[CORNERS];
		bool routed;

		if (!port_is_source_bus(&wire->port) && !(has_video && port_is_video(&wire->port)))
			continue;
		if (!port)
			return srcdrv_fail(error, -ERANGE,
					   "%s has no register in its I/O cell, so its time is not known",
					   wire->name);
		routed = ends_with(sdf_trace(sdf, port, ps), "/D_IN_0");
		for (corner = 0; corner < CORNERS; corner++) {
			const struct pad_delays *pads = &timings[corner].pads;

			widen(&timings[corner].pins[group_of(&wire->port)],
			      (routed ? pads->routed_clock : pads->direct_clock) +
			      pads->scale * ps[corner]);
		}
	}
	return 0;
}

/**
 * tcon_judge() - print the margin of each rule at the pins of a routed design
 * @tcon: the design
 * @sdf_path: nextpnr's delays for it
 * @part: a text that begins with the device's name, or NULL for the design's own
 * @file: where
 * @error: receives the worst rule if one is broken, or the reason for a failure
 *
 * Return: 0, -ERANGE if a margin is below 0, or another negative error number.
 */
int tcon_judge(const struct tcon *tcon, const char *sdf_path, const char *part, FILE *file,
	       struct srcdrv_error *error)
{
	struct timing timings[CORNERS];
	struct margins margins = {};
	const struct margin *worst;
	struct sdf sdf;
	int ret;
	u32 i;

	for (i = 0; i < CORNERS; i++)
		timings[i] = (struct timing){
			.tcon = tcon, .early = tcon->early_pulses,
			.pads = family_pad_delays(&tcon->fpga, part ?: tcon->fpga.device, i),
		};
	ret = sdf_read(&sdf, sdf_path, error);
	if (ret)
		srcdrv_error_prefix(error,
				    "--judge: %s: ", srcdrv_quote(srcdrv_span_of(sdf_path)).text);
	else
		ret = time_pins(timings, &sdf, error);
	sdf_free(&sdf);
	if (ret)
		return ret;

	for (i = 0; i < CORNERS; i++)
		judge(&timings[i], &margins);
	for (i = 0; i < margins.count; i++)
		fprintf(file, "%-15s margin %9.2f ns\n", margins.list[i].rule,
			floor(margins.list[i].ps / 10) / 100);
	if (!timings->pads.modelled)
		fputs("nextpnr has no model of this family's pads, so their delays are allowances\n",
		      file);
	worst = worst_margin(&margins);
	if (worst->ps >= 0)
		return 0;
	return srcdrv_fail(error, -ERANGE,
			   "%s needs %.2f ns at the pins, and gets %.2f ns with a wire skew of %s; lower the pixel clock, or match the wires and say so with WIRE_SKEW",
			   worst->rule, worst->needed_ps / 1e3,
			   (worst->ps + worst->needed_ps) / 1e3,
			   format_time(tcon->wire_skew_ps * FS_PER_PS).text);
}
