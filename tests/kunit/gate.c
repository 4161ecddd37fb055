// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The gate drivers' settings and plan, against hand calculations from the NV1047's table. */

#include <srcdrv/report.h>

#include "support.h"

static struct srcdrv_plan *plan_of(struct kunit *test, const char *text)
{
	struct srcdrv_plan *plan = test_alloc(test, sizeof(*plan));

	srcdrv_plan_init(plan, test_config(test, "chip=s6c0668\ngate=nv1047\n%s", text));
	return plan;
}

static void expect_report(struct kunit *test, const char *text, const char *lines)
{
	struct test_text *report = test_text(test);

	srcdrv_report_plan(plan_of(test, text), &report->out);
	expect_contains(test, report->text, lines);
}

static void rows_get_their_chips_and_straps(struct kunit *test)
{
	expect_report(test, "mode=1024x768", "gate-outputs=256\ngate-chips=3\ngate-spare-outputs=0\n");
	expect_report(test, "mode=1024x768", "gate-start-pin=SD1\ngate-strap-lr=high\n");
	expect_report(test, "mode=1024x768", "md1=low\ngate-strap-md0=high\ngate-strap-ona=high\n");
	expect_report(test, "mode=800x600", "gate-outputs=300\ngate-chips=2\n");
	expect_report(test, "mode=800x600", "md1=high\ngate-strap-md0=high\n");
	expect_report(test, "mode=1400x1050", "gate-outputs=263\ngate-chips=4\ngate-spare-outputs=2\n");
	expect_report(test, "mode=1400x1050", "md1=high\ngate-strap-md0=low\n");
	expect_report(test, "gate-offset=5", "gate-outputs=263\ngate-chips=3\n");
	expect_report(test, "gate-offset=5", "gate-start-line=801\n");
	expect_report(test, "gate-offset=5\ngate-outputs=256", "gate-chips=4\n");
	expect_report(test, "scan=reverse", "gate-start-pin=SD2\ngate-strap-lr=low\n");
}

/*
 * At 32.5 MHz the latch falls at clock 521. Shutting takes 1.8 us, or 59 clocks,
 * and gets half as much again. The delays of 0.8 and 1 us are 26 and 33 clocks.
 */
static void xga_has_these_edges(struct kunit *test)
{
	const struct srcdrv_gate_plan *gate = &plan_of(test, "")->gate;

	KUNIT_EXPECT_EQ(test, gate->off_rise, 521 - 59 - 29);
	KUNIT_EXPECT_EQ(test, gate->clock_rise, 433 + 26);
	KUNIT_EXPECT_EQ(test, gate->off_fall, 459 + 33);
	KUNIT_EXPECT_EQ(test, gate->clock_fall, 459 + 672 / 2);
	KUNIT_EXPECT_EQ(test, gate->start_rise, 459 - 46);
	KUNIT_EXPECT_EQ(test, gate->shut_margin_ns, 2707 - 1800);
	KUNIT_EXPECT_EQ(test, gate->charge_margin_ns, 17969 - 10000);
	KUNIT_EXPECT_EQ(test, gate->period_margin_ns, 20676 - 5000);
}

/* A bus clock of 50 MHz on six lanes, so that a pixel is 10 ns. */
#define LINE(pixels)	"\nmode=100 128 128 128 " #pixels " 4 4 4 6"

static void rows_must_have_time_to_charge(struct kunit *test)
{
	static const struct {
		const char *text;
		enum srcdrv_verdict verdict;
		const char *reason;
	} edges[] = {
		/* 10 us to settle, 0.8 us in the driver and 1 us along the row. */
		{ LINE(1180), SRCDRV_FITS, "" },
		{ LINE(1179), SRCDRV_ROW_TOO_SHORT, "11780 ns, but a row needs 11800 ns" },
		{ "gate=none" LINE(1179), SRCDRV_FITS, "" },
		{ "row-delay=3us" LINE(1380), SRCDRV_FITS, "" },
		{ "row-delay=3us" LINE(1378), SRCDRV_ROW_TOO_SHORT, "a row-delay of 3000 ns" },
		/* 64 of its 66 floating clocks come after the latch's fall; then 8 us. */
		{ "chip=hm10s604" LINE(1108), SRCDRV_FITS, "" },
		{ "chip=hm10s604" LINE(1106), SRCDRV_ROW_TOO_SHORT, "needs 11080 ns" },
		/* A row can shut during the latch pulse of 3 us, so the gate costs nothing. */
		{ "chip=hd66350t" LINE(1200), SRCDRV_FITS, "" },
		/* 15.8 us to shut, as long to open, and one clock between. */
		{ "row-delay=15us" LINE(3162), SRCDRV_FITS, "" },
		{ "row-delay=15us" LINE(3160), SRCDRV_ROW_TOO_SHORT, "must open fully" },
	};
	u32 i;

	for (i = 0; i < ARRAY_SIZE(edges); i++) {
		struct srcdrv_error error = { "" };

		KUNIT_EXPECT_EQ_MSG(test, srcdrv_plan_check(plan_of(test, edges[i].text), &error),
				    edges[i].verdict, "%s", edges[i].text);
		expect_contains(test, error.text, edges[i].reason);
	}
}

/*
 * At 50 MHz the shortest latch pulse falls at clock 76. Shutting takes 90 clocks and gets 45
 * more, and gate-start rises 30 before that, so the pulse is delayed to fall at 165.
 */
static void the_latchs_spare_clock_moves_no_gate_edge(struct kunit *test)
{
	const struct srcdrv_plan *plan = plan_of(test, LINE(2000));

	KUNIT_EXPECT_EQ(test, plan->latch_clock, 155);
	KUNIT_EXPECT_EQ(test, plan->change_clock, 166);
	KUNIT_EXPECT_EQ(test, plan->gate.off_rise, 30);
	KUNIT_EXPECT_EQ(test, plan->gate.shut_margin_ns, 136 * 20 - 1800);
	KUNIT_EXPECT_EQ(test, plan->gate.charge_margin_ns, (1000 - 136) * 20 - 10000);
	/* Here the row needs every clock to charge. */
	KUNIT_EXPECT_EQ(test, plan_of(test, LINE(1180))->latch_clocks, 10);
}

static void gate_settings_are_printed_only_with_a_gate(struct kunit *test)
{
	struct test_text *with = test_text(test), *without = test_text(test);

	srcdrv_report_config(&plan_of(test, "row-delay=1500 ns\nscan=reverse")->config, &with->out);
	expect_contains(test, with->text,
			"gate=nv1047\ngate-outputs=256\ngate-offset=0\nscan=reverse\nrow-delay=1.5us\n");
	srcdrv_report_config(&plan_of(test, "scan=reverse\ngate=none")->config, &without->out);
	KUNIT_EXPECT_FALSE(test, strstr(without->text, "gate") || strstr(without->text, "scan"));
}

static struct kunit_case cases[] = {
	KUNIT_CASE(rows_get_their_chips_and_straps),
	KUNIT_CASE(xga_has_these_edges),
	KUNIT_CASE(rows_must_have_time_to_charge),
	KUNIT_CASE(the_latchs_spare_clock_moves_no_gate_edge),
	KUNIT_CASE(gate_settings_are_printed_only_with_a_gate),
	{ }
};

static struct kunit_suite gate_suite = { .name = "srcdrv_gate", .test_cases = cases };

kunit_test_suite(gate_suite);
