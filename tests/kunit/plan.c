// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The planner: the datasheets' panels, each refusal at its edge, and the straps. */

#include <srcdrv/report.h>

#include "support.h"

static struct srcdrv_plan *plan_of(struct kunit *test, const char *text)
{
	struct srcdrv_plan *plan = test_alloc(test, sizeof(*plan));

	srcdrv_plan_init(plan, test_config(test, "%s", text));
	return plan;
}

static const struct cascade {
	const char *text;
	u32 chips, outputs, banks, spare, bus_khz;
} cascades[] = {
	{ "chip=s6c0668\nmode=1024x768", 8, 384, 1, 0, 32500 },
	{ "chip=s6c0668\nmode=1280x1024", 10, 384, 1, 0, 54000 },
	{ "chip=s6c0668\nmode=1280x1024@75", 10, 384, 2, 0, 33750 },
	{ "chip=ks0644\nmode=1024x768", 8, 384, 1, 0, 32500 },
	{ "chip=ks0644\nmode=1280x1024", 10, 384, 1, 0, 54000 },
	{ "chip=ks0644\nmode=1600x1200", 12, 402, 2, 24, 40500 },
	{ "chip=lh168m\nmode=1024x768", 8, 384, 1, 0, 65000 },
	{ "chip=lh168m\nmode=1280x1024", 10, 384, 2, 0, 54000 },
	{ "chip=hm10s604\nmode=1400x1050", 10, 420, 1, 0, 60875 },
	{ "chip=hm10s604\nmode=1600x1200", 12, 402, 2, 24, 40500 },
	{ "chip=hd66350t\nmode=1600x1200", 12, 402, 2, 24, 40500 },
	{ "chip=ks0644\nmode=1024x768\noffset=1", 8, 402, 1, 144, 32500 },
	{ "chip=ks0644\nmode=1600x1200\nchips=13", 13, 384, 2, 192, 40500 },
	{ "chip=s6c0668\nmode=640x480", 5, 384, 1, 0, 12588 },
	{ "chip=s6c0668\nmode=800x600", 7, 384, 1, 288, 20000 },
};

static void panels_get_their_cascades_and_fit(struct kunit *test)
{
	const struct cascade *want;
	struct srcdrv_error error;

	for (want = cascades; want < cascades + ARRAY_SIZE(cascades); want++) {
		const struct srcdrv_plan *plan = plan_of(test, want->text);

		KUNIT_EXPECT_EQ_MSG(test, plan->config.chips, want->chips, "%s", want->text);
		KUNIT_EXPECT_EQ_MSG(test, plan->config.outputs, want->outputs, "%s", want->text);
		KUNIT_EXPECT_EQ_MSG(test, plan->config.banks, want->banks, "%s", want->text);
		KUNIT_EXPECT_EQ_MSG(test, plan->spare_outputs, want->spare, "%s", want->text);
		KUNIT_EXPECT_EQ_MSG(test, plan->bus_clock_khz, want->bus_khz, "%s", want->text);
		KUNIT_EXPECT_EQ_MSG(test, srcdrv_plan_check(plan, &error), SRCDRV_FITS, "%s",
				    error.text);
	}
}

/* Start delay + data + data to latch + latch + latch to start, from each AC table. */
static void each_chip_needs_its_own_blanking(struct kunit *test)
{
	static const struct {
		const char *text;
		u32 needed, line;
	} lines[] = {
		{ "chip=s6c0668", 1 + 512 + 1 + 7 + 2, 672 },
		{ "chip=ks0644", 1 + 512 + 1 + 7 + 1, 672 },
		{ "chip=lh168m", 2 + 1024 + 1 + 1 + 1, 1344 },
		{ "chip=hm10s604\nmode=1400x1050", 1 + 700 + 1 + 2 + 2, 932 },
		{ "chip=hd66350t\nmode=1600x1200", 2 + 402 + 2 + 122 + 1, 540 },
		{ "chip=s6c0668\nchips=9\nbanks=2\nstart-delay=5", 5 + 320 + 1 + 4 + 2, 336 },
	};
	u32 i;

	for (i = 0; i < ARRAY_SIZE(lines); i++) {
		const struct srcdrv_plan *plan = plan_of(test, lines[i].text);

		KUNIT_EXPECT_EQ_MSG(test, plan->needed_clocks, lines[i].needed, "%s",
				    lines[i].text);
		KUNIT_EXPECT_EQ_MSG(test, plan->line_clocks, lines[i].line, "%s", lines[i].text);
	}
}

#define XGA(mhz, total)	"\nbanks=1\nmode=" #mhz " 1024 1024 1024 " #total " 768 771 777 806"

static const struct edge {
	const char *text;
	enum srcdrv_verdict verdict;
	const char *reason;
} edges[] = {
	{ "chip=s6c0668\nbanks=1\nmode=1280x1024@75", SRCDRV_CLOCK_TOO_FAST,
	  "67.5 MHz, above the s6c0668's 55 MHz (PWCLK); lower the refresh rate or use banks=2" },
	{ "chip=s6c0668" XGA(110, 2000), SRCDRV_FITS, "" },
	{ "chip=s6c0668" XGA(110.001, 2000), SRCDRV_CLOCK_TOO_FAST, "55 MHz" },
	{ "chip=ks0644" XGA(130, 2000), SRCDRV_FITS, "" },
	{ "chip=ks0644" XGA(130.001, 2000), SRCDRV_CLOCK_TOO_FAST, "65 MHz" },
	{ "chip=lh168m" XGA(68, 2000), SRCDRV_FITS, "" },
	{ "chip=lh168m" XGA(68.001, 2000), SRCDRV_CLOCK_TOO_FAST, "68 MHz" },
	{ "chip=hm10s604" XGA(140, 2000), SRCDRV_FITS, "" },
	{ "chip=hm10s604" XGA(140.001, 2000), SRCDRV_CLOCK_TOO_FAST, "70 MHz" },
	{ "chip=hd66350t\nvcc=3" XGA(130, 2000), SRCDRV_FITS, "" },
	{ "chip=hd66350t\nvcc=3" XGA(130.001, 2000), SRCDRV_CLOCK_TOO_FAST, "65 MHz" },
	{ "chip=hd66350t\nvcc=2.99" XGA(100, 2000), SRCDRV_FITS, "" },
	{ "chip=hd66350t\nvcc=2.99" XGA(100.001, 2000), SRCDRV_CLOCK_TOO_FAST,
	  "50 MHz (Trate) for vcc below 3 V" },
	/* One clock of 500 kHz is the longest latch pulse. */
	{ "chip=s6c0668" XGA(1, 2000), SRCDRV_FITS, "" },
	{ "chip=s6c0668" XGA(0.999, 2000), SRCDRV_CLOCK_TOO_SLOW, "2000 ns (PWCLK1)" },
	{ "chip=s6c0668" XGA(65, 1046), SRCDRV_FITS, "" },
	{ "chip=s6c0668" XGA(65, 1045), SRCDRV_BLANKING_TOO_SHORT, "a total of 1046 pixels" },
	/* 200 ns of latch pulse and 10 us of settling are 1122 pixels at 110 MHz. */
	{ "chip=s6c0668" XGA(110, 1122), SRCDRV_FITS, "" },
	{ "chip=s6c0668" XGA(110, 1121), SRCDRV_LINE_TOO_SHORT, "needs 10200 ns" },
	/* 66 floating clocks at 66 MHz and 8 us of settling are 1188 pixels. */
	{ "chip=hm10s604" XGA(132, 1188), SRCDRV_FITS, "" },
	{ "chip=hm10s604" XGA(132, 1187), SRCDRV_LINE_TOO_SHORT, "needs 9000 ns" },
	/* The outputs change as LS rises, so 10 us is all that they need. */
	{ "chip=lh168m\nmode=60 128 128 128 600 4 4 4 6", SRCDRV_FITS, "" },
	{ "chip=lh168m\nmode=60 128 128 128 599 4 4 4 6", SRCDRV_LINE_TOO_SHORT, "needs 10000 ns" },
};

static void each_limit_holds_to_its_edge(struct kunit *test)
{
	const struct edge *edge;

	for (edge = edges; edge < edges + ARRAY_SIZE(edges); edge++) {
		struct srcdrv_error error = { "" };

		KUNIT_EXPECT_EQ_MSG(test, srcdrv_plan_check(plan_of(test, edge->text), &error),
				    edge->verdict, "%s", edge->text);
		expect_contains(test, error.text, edge->reason);
	}
}

/* One chip's 384 outputs are 64 clocks of data, and a bus clock is two pixels. */
#define LINE(mhz, total)	"\noutputs=384\nmode=" #mhz " 128 128 128 " #total " 4 4 4 6"

static void the_latch_gets_a_spare_clock_where_that_is_free(struct kunit *test)
{
	static const struct {
		const char *text;
		u32 width, needed;
	} pulses[] = {
		/* 200 ns are 4 clocks of 20 MHz, and within a thousandth of it from 19.981 MHz. */
		{ "chip=s6c0668" LINE(40, 800), 5, 72 },
		{ "chip=s6c0668" LINE(39.962, 800), 5, 72 },
		{ "chip=s6c0668" LINE(39.96, 800), 4, 72 },
		/* The outputs need 200 clocks, and one to spare, after the pulse's 5. */
		{ "chip=s6c0668" LINE(40, 412), 5, 72 },
		{ "chip=s6c0668" LINE(40, 411), 4, 72 },
		/* At 5 MHz the line is the limit: the latch rises at 66, and 2 clocks follow it. */
		{ "chip=s6c0668" LINE(10, 140), 2, 69 },
		{ "chip=s6c0668" LINE(10, 139), 1, 69 },
		/* A limit in clocks does not depend on their rate. */
		{ "chip=hm10s604\nmode=40 128 128 128 800 4 4 4 6", 2, 1 + 67 + 1 + 2 + 2 },
	};
	struct srcdrv_error error;
	u32 i;

	for (i = 0; i < ARRAY_SIZE(pulses); i++) {
		const struct srcdrv_plan *plan = plan_of(test, pulses[i].text);

		KUNIT_EXPECT_EQ_MSG(test, plan->latch_clocks, pulses[i].width, "%s",
				    pulses[i].text);
		KUNIT_EXPECT_EQ_MSG(test, plan->needed_clocks, pulses[i].needed, "%s",
				    pulses[i].text);
		KUNIT_EXPECT_EQ_MSG(test, srcdrv_plan_check(plan, &error), SRCDRV_FITS, "%s",
				    error.text);
	}
}

/* The KS0644's latch rises at clock 66, and its polarity must hold for four clocks from then. */
static void the_polarity_waits_for_its_hold_time(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, plan_of(test, "chip=ks0644" LINE(4, 136))->polarity_clock, 2);
	KUNIT_EXPECT_EQ(test, plan_of(test, "chip=ks0644" LINE(4, 139))->polarity_clock, 1);
	KUNIT_EXPECT_EQ(test, plan_of(test, "chip=ks0644" LINE(4, 140))->polarity_clock, 0);
}

/* 10.2 us are 509.3 clocks of 49.925 MHz. */
static void half_a_clock_becomes_whole_if_the_outputs_need_it(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, plan_of(test, "chip=s6c0668" LINE(99.85, 1019))->clocks, 510);
	KUNIT_EXPECT_EQ(test, plan_of(test, "chip=s6c0668" LINE(99.85, 1021))->clocks, 510);
	KUNIT_EXPECT_EQ(test, plan_of(test, "chip=s6c0668" LINE(99.85, 1017))->clocks, 508);
}

/* Each warning on both sides of its edge; NULL is none. */
static const struct doubt {
	const char *text, *warning;
} doubts[] = {
	{ "chip=hd66350t" XGA(60, 1344), NULL },
	{ "chip=hd66350t" XGA(59.998, 1344), "not specified below 30 MHz" },
	{ "chip=s6c0668\nvcom=2.625", NULL },
	/* 12 ns of carry delay and 5 ns of setup are one clock of 58.823 MHz. */
	{ "chip=ks0644" XGA(117.646, 2000), NULL },
	{ "chip=ks0644" XGA(117.66, 2000), "only up to 58.823 MHz" },
	{ "chip=ks0644" XGA(130, 2000), "may be 1.616 ns late" },
	{ "chip=ks0644\nmode=130 128 128 128 2000 4 4 4 6", NULL },
	{ "chip=ks0644\nbanks=2\nmode=260 256 256 256 4000 4 4 4 6", NULL },
	{ "chip=hm10s604\noutputs=420", NULL },
	{ "chip=hm10s604", "outputs is 402, but no described pin" },
	{ "chip=ks0644\noutputs=384", NULL },
	/* 9 us x ln 256 / ln 20 is 16.66 us, after a latch pulse of 3.02 us. */
	{ "chip=hd66350t" XGA(100, 1970), NULL },
	{ "chip=hd66350t" XGA(100, 1960), "take about 16.7 us, and a line leaves 16.5 us" },
	{ "chip=s6c0668\nmirror=yes", NULL },
	{ "chip=s6c0668\nmirror=yes\nshift=right", "reverse it, which shift=left avoids" },
	{ "chip=s6c0668\nshift=left", "reverse it, which shift=right avoids" },
};

static void doubts_only_warn(struct kunit *test)
{
	const struct doubt *doubt;

	for (doubt = doubts; doubt < doubts + ARRAY_SIZE(doubts); doubt++) {
		const struct srcdrv_plan *plan = plan_of(test, doubt->text);
		struct srcdrv_error note;
		unsigned int next = 0;

		KUNIT_EXPECT_EQ_MSG(test, srcdrv_plan_check(plan, &note), SRCDRV_FITS, "%s",
				    doubt->text);
		if (doubt->warning) {
			KUNIT_EXPECT_TRUE(test, srcdrv_plan_next_warning(plan, &next, &note));
			expect_contains(test, note.text, doubt->warning);
		}
		srcdrv_plan_next_warning(plan, &next, &note);
		KUNIT_EXPECT_STREQ(test, note.text, "");
	}
}

static void expect_report(struct kunit *test, const char *text, const char *lines)
{
	struct test_text *report = test_text(test);

	srcdrv_report_plan(plan_of(test, text), &report->out);
	expect_contains(test, report->text, lines);
}

static void straps_follow_the_wiring(struct kunit *test)
{
	expect_report(test, "chip=s6c0668", "start-pin=DIO1\nstrap-shl=high\nstrap-test=low\n");
	expect_report(test, "chip=s6c0668\nmirror=yes", "start-pin=DIO2\nstrap-shl=low\n");
	expect_report(test, "chip=s6c0668\nmirror=yes\nshift=right", "strap-shl=high\n");
	expect_report(test, "chip=ks0644", "strap-selt=low\n");
	expect_report(test, "chip=ks0644\noutputs=402", "strap-selt=high\n");
	expect_report(test, "chip=lh168m\nshift=left", "strap-lbr=low\n");
	expect_report(test, "chip=hd66350t" XGA(80, 1344), "strap-os=low\nstrap-fsl=low\n");
	expect_report(test, "chip=hd66350t\nmode=1600x1200", "strap-os=high\nstrap-fsl=high\n");
}

static void odd_evn_alternates_in_the_order_of_the_data(struct kunit *test)
{
	expect_report(test, "chip=hd66350t\nmode=512x384", "odd-evn=low,low,low,low\n");
	expect_report(test, "chip=hd66350t\nmode=536x384", "odd-evn=low,high,low,high\n");
	expect_report(test, "chip=hd66350t\nmode=536x384\nshift=left",
		      "odd-evn=high,low,high,low\n");
	expect_report(test, "chip=hd66350t\nmode=670x384\nbanks=2",
		      "odd-evn=low,low,high,high,low\n");
	expect_report(test, "chip=hd66350t\nmode=670x384\nbanks=2\nshift=left",
		      "odd-evn=low,high,high,low,low\n");
}

static void margins_go_negative_past_a_limit(struct kunit *test)
{
	expect_report(test, "chip=hd66350t\nmode=1600x1200",
		      "clock-margin-khz=24500\nline-margin-clocks=11\n");
	expect_report(test, "chip=s6c0668\nbanks=1\nmode=1280x1024@75", "clock-margin-khz=-12500\n");
	expect_report(test, "chip=s6c0668" XGA(65, 1044), "line-margin-clocks=-1\n");
	expect_report(test, "chip=s6c0668" XGA(65, 1044), "fits=no\n");
	expect_report(test, "chip=hd66350t\nmode=800x600", "warning=the bus clock is 20 MHz");
	expect_report(test, "chip=hd66350t\nmode=800x600\nvcc=2.9",
		      "30 MHz; vcc is 2.9 V, and the hd66350t's times hold only from 3 V\n");
	expect_report(test, "chip=s6c0668\nvcom=2.6", "warning=vcom is 0.9 V from the middle");
	expect_report(test, "chip=s6c0668\nvcom=7", "warning=vcom is 3.5 V from the middle");
}

/* The clocks allowed, at the top clock, less the carry delay and the start pulse's setup time. */
static void the_carry_has_its_margin(struct kunit *test)
{
	expect_report(test, "chip=s6c0668" XGA(110, 2000), "carry-margin-ps=181\n");
	expect_report(test, "chip=ks0644" XGA(130, 2000), "carry-margin-ps=-1616\n");
	expect_report(test, "chip=lh168m" XGA(68, 2000), "carry-margin-ps=705\n");
	expect_report(test, "chip=hm10s604" XGA(140, 2000), "carry-margin-ps=2285\n");
	expect_report(test, "chip=hd66350t" XGA(130, 2000), "carry-margin-ps=3769\n");
}

static void several_warnings_come_whole(struct kunit *test)
{
	static const char text[] =
		"chip=hd66350t\nvcc=2.9\nvcom=1\nshift=left\nmode=30 128 128 128 400 4 4 4 6";

	expect_report(test, text, "warning=the bus clock is 15 MHz");
	expect_report(test, text, "only from 3 V; vcom is 6.5 V");
	expect_report(test, text, "cancels it; the hd66350t's settling time");
	expect_report(test, text, "which shift=right avoids\nfits=yes\n");
}

static struct kunit_case cases[] = {
	KUNIT_CASE(panels_get_their_cascades_and_fit),
	KUNIT_CASE(each_chip_needs_its_own_blanking),
	KUNIT_CASE(each_limit_holds_to_its_edge),
	KUNIT_CASE(the_latch_gets_a_spare_clock_where_that_is_free),
	KUNIT_CASE(the_polarity_waits_for_its_hold_time),
	KUNIT_CASE(half_a_clock_becomes_whole_if_the_outputs_need_it),
	KUNIT_CASE(doubts_only_warn),
	KUNIT_CASE(straps_follow_the_wiring),
	KUNIT_CASE(odd_evn_alternates_in_the_order_of_the_data),
	KUNIT_CASE(margins_go_negative_past_a_limit),
	KUNIT_CASE(the_carry_has_its_margin),
	KUNIT_CASE(several_warnings_come_whole),
	{ }
};

static struct kunit_suite plan_suite = { .name = "srcdrv_plan", .test_cases = cases };

kunit_test_suite(plan_suite);
