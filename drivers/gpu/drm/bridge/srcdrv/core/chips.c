// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The five chips. Documentation/chips.md lists where a datasheet is silent or
 * contradicts itself, and what is taken here.
 */

#include <srcdrv/chip.h>

#define NS(symbol, ns)		{ symbol, (ns) * 1000, 0 }
#define CLOCKS(symbol, clocks)	{ symbol, 0, clocks }
#define STRAP(name, word, ...)	{ .pin = name, .key = word, .kind = SRCDRV_STRAP_##__VA_ARGS__ }

/* The default references meet the strictest margins of the five datasheets. */
#define DEFAULT_RAIL_MARGIN_UV		200000U
#define DEFAULT_MIDDLE_MARGIN_UV	500000U

static const struct srcdrv_run s6c0668_ladder[] = {
	/* codes 0 to 16 */
	{ 12, 500 }, { 2, 450 }, { 1, 400 }, { 1, 370 },
	/* 16 to 32 */
	{ 3, 330 }, { 1, 320 }, { 1, 300 }, { 1, 280 }, { 1, 270 }, { 1, 260 }, { 1, 250 },
	{ 1, 240 }, { 1, 230 }, { 1, 220 }, { 1, 210 }, { 1, 200 }, { 1, 190 }, { 1, 180 },
	/* 32 to 48 */
	{ 2, 175 }, { 2, 170 }, { 4, 165 }, { 3, 170 }, { 3, 175 }, { 1, 180 }, { 1, 200 },
	/* 48 to 63 */
	{ 1, 210 }, { 1, 220 }, { 1, 230 }, { 1, 240 }, { 1, 250 }, { 1, 260 }, { 1, 270 },
	{ 1, 290 }, { 1, 300 }, { 1, 310 }, { 1, 320 }, { 4, 340 },
	{ }
};

static const struct srcdrv_run ks0644_ladder[] = {
	/* codes 0 to 64 */
	{ 8, 80 }, { 8, 68 }, { 8, 60 }, { 8, 52 }, { 8, 46 }, { 8, 40 }, { 8, 36 }, { 8, 34 },
	/* 64 to 128 */
	{ 40, 32 }, { 16, 34 }, { 8, 36 },
	/* 128 to 192 */
	{ 8, 36 }, { 8, 38 }, { 8, 40 }, { 8, 42 }, { 8, 44 }, { 16, 48 }, { 8, 52 },
	/* 192 to 256 */
	{ 8, 56 }, { 8, 64 }, { 8, 72 }, { 8, 80 }, { 8, 86 }, { 8, 94 }, { 8, 118 },
	{ 7, 230 }, { 1, 540 },
	{ }
};

/* The datasheet gives ratios, and 20 kilohms for the half: 80 units. */
static const struct srcdrv_run lh168m_ladder[] = {
	{ 8, 2 }, { 48, 1 }, { 8, 2 },
	{ }
};

static const struct srcdrv_run hm10s604_ladder[] = {
	/* codes 0 to 16 */
	{ 1, 840 }, { 1, 560 }, { 1, 504 }, { 1, 448 }, { 4, 392 }, { 3, 336 }, { 4, 280 },
	{ 1, 168 },
	/* 16 to 32 */
	{ 11, 168 }, { 5, 112 },
	/* 32 to 48 */
	{ 16, 112 },
	/* 48 to 63 */
	{ 5, 112 }, { 5, 168 }, { 1, 224 }, { 2, 280 }, { 1, 616 }, { 1, 1176 },
	{ }
};

/* Each printed resistance spans eight codes, so a unit is an eighth of an ohm. */
static const struct srcdrv_run hd66350t_ladder[] = {
	/* codes 0 to 64 */
	{ 8, 600 }, { 8, 516 }, { 8, 450 }, { 8, 390 },
	{ 8, 339 }, { 8, 300 }, { 8, 270 }, { 8, 255 },
	/* 64 to 128 */
	{ 32, 240 }, { 8, 243 }, { 8, 252 }, { 8, 261 }, { 8, 264 },
	/* 128 to 192 */
	{ 8, 270 }, { 8, 285 }, { 8, 300 }, { 8, 315 },
	{ 8, 330 }, { 8, 354 }, { 8, 366 }, { 8, 390 },
	/* 192 to 256 */
	{ 8, 420 }, { 8, 480 }, { 8, 540 }, { 8, 600 },
	{ 8, 660 }, { 8, 720 }, { 8, 900 }, { 8, 1200 },
	{ }
};

const struct srcdrv_chip srcdrv_chips[SRCDRV_CHIP_COUNT] = {
	{
		.name = "s6c0668",
		.maker = "Samsung",
		.vendor_prefix = "samsung",
		.bits = 6,
		.outputs = { 384 },
		.lanes = 6,
		.ports = 1,
		.start_delay = 1,
		.odd_positive_level = true,
		.needs_priming_latch = true,
		.pins = {
			.clock = "CLK2", .latch = "CLK1", .polarity = "POL",
			.start_right = "DIO1", .start_left = "DIO2",
			.invert = { "DATPOL" },
			.lanes = { "D0", "D1", "D2", "D3", "D4", "D5" }, .wire_suffix = "",
		},
		.straps = {
			STRAP("SHL", "shl", SHIFT),
			STRAP("TEST", "test", LOW, .pulled_down = true),
		},
		.max_clock_khz = 55000,
		.limits = {
			[SRCDRV_RULE_CLOCK_PERIOD] = NS("PWCLK", 0),
			[SRCDRV_RULE_CLOCK_HIGH] = NS("PWCLK(H)", 5),
			[SRCDRV_RULE_CLOCK_LOW] = NS("PWCLK(L)", 5),
			[SRCDRV_RULE_DATA_SETUP] = NS("tSETUP1", 6),
			[SRCDRV_RULE_DATA_HOLD] = NS("tHOLD1", 2),
			[SRCDRV_RULE_INVERT_SETUP] = NS("tSETUP4", 6),
			[SRCDRV_RULE_INVERT_HOLD] = NS("tHOLD4", 2),
			[SRCDRV_RULE_START_SETUP] = NS("tSETUP2", 6),
			[SRCDRV_RULE_START_HOLD] = NS("tHOLD2", 2),
			[SRCDRV_RULE_DATA_TO_LATCH] = CLOCKS("tLDT", 1),
			[SRCDRV_RULE_LATCH_WIDTH] = NS("PWCLK1", 200),
			[SRCDRV_RULE_LATCH_WIDTH_MAX] = NS("PWCLK1", 2000),
			[SRCDRV_RULE_LATCH_TO_CLOCK] = NS("tCLK1-CLK2", 6),
			[SRCDRV_RULE_LATCH_TO_START] = CLOCKS("tSETUP3", 2),
			[SRCDRV_RULE_POLARITY_SETUP] = NS("tPOL-CLK1", 5),
			[SRCDRV_RULE_SETTLING] = NS("tPHL2", 10000),
		},
		.carry_symbol = "tPLH1",
		.carry_delay_ps = 12000,
		.carry_clocks = 1,
		.vcc_uv = { 2700000, 3000000, 3600000 },
		.avdd_uv = { 5000000, 7000000, 8000000 },
		.vcc_ua = { 4000, 5500 },
		.avdd_ua = { 4000, 10000 },
		.output_error_uv = { 10000, 20000 },
		.top_band_uv = 1400000,
		.top_error_uv = 20000,
		.rail_margin_uv = { 100000, 100000 },
		.taps = 5,
		.tap_codes = { 0, 16, 32, 48, 63 },
		.references = { "VGMA1", "VGMA2", "VGMA3", "VGMA4", "VGMA5",
				"VGMA6", "VGMA7", "VGMA8", "VGMA9", "VGMA10" },
		.ladder = s6c0668_ladder,
		.ladder_unit_mohm = 1000,
		/* 18835 ohms, give or take 30 %. */
		.ladder_min_ohms = 13184,
		.ladder_max_ohms = 24486,
		.output_ohms = 4000,	/* 4 V at 1 mA */
		.load_pf = 200,
		.max_power_mw = 200,
	}, {
		.name = "ks0644",
		.maker = "Samsung",
		.vendor_prefix = "samsung",
		.bits = 8,
		.outputs = { 384, 402 },
		.gap_after = 192,
		.lanes = 6,
		.ports = 2,
		.start_delay = 1,
		.needs_priming_latch = true,
		.latch_fall_to_clock = true,
		.invert_pulled_down = true,
		.pins = {
			.clock = "CLK2", .latch = "CLK1", .polarity = "POL",
			.start_right = "DIO1", .start_left = "DIO2",
			.invert = { "DATPOL1", "DATPOL2" },
			.lanes = { "D0", "D1", "D2", "D3", "D4", "D5" }, .wire_suffix = "",
		},
		.straps = {
			STRAP("SHL", "shl", SHIFT),
			STRAP("SELT", "selt", OUTPUTS),
			STRAP("TEST", "test", LOW),
		},
		.max_clock_khz = 65000,
		.limits = {
			[SRCDRV_RULE_CLOCK_PERIOD] = NS("PWCLK", 0),
			[SRCDRV_RULE_CLOCK_HIGH] = NS("PWCLK(H)", 5),
			[SRCDRV_RULE_CLOCK_LOW] = NS("PWCLK(L)", 5),
			[SRCDRV_RULE_DATA_SETUP] = NS("tSETUP1", 5),
			[SRCDRV_RULE_DATA_HOLD] = NS("tHOLD1", 0),
			[SRCDRV_RULE_INVERT_SETUP] = NS("tSETUP4", 5),
			[SRCDRV_RULE_INVERT_HOLD] = NS("tHOLD4", 0),
			[SRCDRV_RULE_START_SETUP] = NS("tSETUP2", 5),
			[SRCDRV_RULE_START_HOLD] = NS("tHOLD2", 0),
			[SRCDRV_RULE_DATA_TO_LATCH] = CLOCKS("tLDT", 1),
			[SRCDRV_RULE_LATCH_WIDTH] = NS("PWCLK1", 200),
			[SRCDRV_RULE_LATCH_WIDTH_MAX] = NS("PWCLK1", 2000),
			[SRCDRV_RULE_LATCH_TO_CLOCK] = NS("tCLK1-tCLK2", 6),
			[SRCDRV_RULE_LATCH_TO_START] = CLOCKS("tSETUP3", 1),
			[SRCDRV_RULE_POLARITY_SETUP] = NS("tPOL-tCLK1", -9),
			[SRCDRV_RULE_POLARITY_HOLD] = CLOCKS("tCLK1-POL", 4),
			[SRCDRV_RULE_SETTLING] = NS("tPHL2", 10000),
		},
		.carry_symbol = "tPLH1",
		.carry_delay_ps = 12000,
		.carry_clocks = 1,
		.vcc_uv = { 2500000, 3300000, 3600000 },
		.avdd_uv = { 8000000, 12000000, 15000000 },
		.vcc_ua = { 4000, 7000 },
		.avdd_ua = { 10000, 15000 },
		.avdd_ua_includes_load = true,
		.output_error_uv = { .typical = 3000 },
		.rail_margin_uv = { 100000, 100000 },
		.middle_margin_uv = { 200000, 200000 },
		.taps = 5,
		.tap_codes = { 0, 64, 128, 192, 256 },
		.references = { "VGMA1", "VGMA2", "VGMA3", "VGMA4", "VGMA5",
				"VGMA6", "VGMA7", "VGMA8", "VGMA9", "VGMA10" },
		.ladder = ks0644_ladder,
		.ladder_unit_mohm = 1000,
		/* 14934 ohms, give or take 30 %. */
		.ladder_min_ohms = 10453,
		.ladder_max_ohms = 19415,
		.output_ohms = 4000,	/* 6 V at 1.5 mA */
		.load_pf = 200,
		.max_power_mw = 300,
	}, {
		.name = "lh168m",
		.maker = "Sharp",
		.vendor_prefix = "sharp",
		.bits = 6,
		.outputs = { 384 },
		.lanes = 3,
		.ports = 1,
		.rsds = true,
		.start_delay = 2,
		.odd_positive_level = true,
		.polarity_read_during_latch = true,
		.invert_pulled_down = true,
		.outputs_on_latch_rise = true,
		.pins = {
			.clock = "CKP", .latch = "LS", .polarity = "REV",
			.start_right = "SPOI", .start_left = "SPIO",
			.invert = { "POL" },
			.lanes = { "X", "Y", "Z" }, .wire_suffix = "P",
			.clock_negative = "CKN", .negative_suffix = "N",
		},
		.straps = {
			STRAP("LBR", "lbr", SHIFT),
		},
		.max_clock_khz = 68000,
		.limits = {
			[SRCDRV_RULE_CLOCK_PERIOD] = NS("fCK", 0),
			[SRCDRV_RULE_CLOCK_HIGH] = NS("tCWH", 6),
			[SRCDRV_RULE_CLOCK_LOW] = NS("tCWL", 6),
			[SRCDRV_RULE_DATA_SETUP] = NS("tSUD", 3),
			[SRCDRV_RULE_DATA_HOLD] = NS("tHD", 0),
			[SRCDRV_RULE_START_SETUP] = NS("tSUSP", 1),
			[SRCDRV_RULE_START_HOLD] = NS("tHSP", 2),
			[SRCDRV_RULE_START_WIDTH_MAX] = CLOCKS("tWSP", 1),
			[SRCDRV_RULE_DATA_TO_LATCH] = NS("tHLS", 7),
			[SRCDRV_RULE_LATCH_WIDTH] = CLOCKS("tWLS", 1),
			[SRCDRV_RULE_LATCH_TO_START] = CLOCKS("tLSSP", 1),
			[SRCDRV_RULE_POLARITY_SETUP] = NS("tSURV", 14),
			[SRCDRV_RULE_POLARITY_HOLD] = NS("tHRV", 10),
			[SRCDRV_RULE_SETTLING] = NS("tDO2", 10000),
		},
		.carry_symbol = "tDSP",
		.carry_delay_ps = 13000,
		.carry_clocks = 1,
		.vcc_uv = { 3000000, 3300000, 3600000 },
		.avdd_uv = { 8000000, 10000000, 12000000 },
		.vcc_ua = { .max = 14000 },
		.avdd_ua = { .max = 5000 },
		.output_error_uv = { .max = 20000 },
		.rail_margin_uv = { 200000, 200000 },
		.references_may_tie = true,
		.inner_taps_optional = true,
		.taps = 9,
		.tap_codes = { 0, 8, 16, 24, 32, 40, 48, 56, 64 },
		.references = { "VH0", "VH8", "VH16", "VH24", "VH32", "VH40", "VH48", "VH56",
				"VH64", "VL64", "VL56", "VL48", "VL40", "VL32", "VL24", "VL16",
				"VL8", "VL0" },
		.ladder = lh168m_ladder,
		.ladder_unit_mohm = 250000,
		.ladder_min_ohms = 10000,
		.ladder_max_ohms = 30000,
		.output_ohms = 2500,	/* 0.5 V at 0.2 mA */
		.load_pf = 150,
	}, {
		.name = "hm10s604",
		.maker = "Hynix",
		.vendor_prefix = "hynix",
		.bits = 6,
		.outputs = { 402, 420 },
		.lanes = 6,
		.ports = 2,
		.start_delay = 1,
		.start_retriggers = true,
		.start_restarts = true,
		.floats_during_latch = true,
		.float_clocks = 66,
		.float_tail_clocks = 3,
		.pins = {
			.clock = "DCLK", .latch = "LOAD", .polarity = "POLC",
			.start_right = "DEIO1", .start_left = "DEIO2",
			.invert = { "RVRS1", "RVRS2" },
			.lanes = { "DA", "DB", "DC", "DD", "DE", "DF" }, .wire_suffix = "",
		},
		.straps = {
			STRAP("L/R", "lr", SHIFT),
			STRAP("LP", "lp", HIGH, .optional = true),
			STRAP("BC", "bc", LOW, .optional = true),
		},
		.max_clock_khz = 70000,
		.limits = {
			[SRCDRV_RULE_CLOCK_PERIOD] = NS("tc1", 0),
			[SRCDRV_RULE_CLOCK_HIGH] = NS("tw1", 2),
			[SRCDRV_RULE_CLOCK_LOW] = NS("tw2", 2),
			[SRCDRV_RULE_DATA_SETUP] = NS("tsu1", 2),
			[SRCDRV_RULE_DATA_HOLD] = NS("th1", 0),
			[SRCDRV_RULE_INVERT_SETUP] = NS("tsu1", 2),
			[SRCDRV_RULE_INVERT_HOLD] = NS("th1", 0),
			[SRCDRV_RULE_START_SETUP] = NS("tsu2", 2),
			[SRCDRV_RULE_START_HOLD] = NS("th2", 0),
			[SRCDRV_RULE_DATA_TO_LATCH] = CLOCKS("th3", 1),
			[SRCDRV_RULE_LATCH_WIDTH] = CLOCKS("tw3", 2),
			[SRCDRV_RULE_LATCH_TO_START] = CLOCKS("tsu3", 2),
			[SRCDRV_RULE_POLARITY_SETUP] = NS("tsu4", -5),
			[SRCDRV_RULE_POLARITY_HOLD] = NS("th4", 6),
			[SRCDRV_RULE_SETTLING] = NS("td3", 8000),
		},
		.carry_symbol = "td1",
		.carry_delay_ps = 10000,
		.carry_clocks = 1,
		.vcc_uv = { 2700000, 3300000, 3600000 },
		.avdd_uv = { 6000000, 8000000, 10000000 },
		.output_error_uv = { .typical = 10000 },
		.chip_error_uv = 10000,
		.rail_margin_uv = { 200000, 200000 },
		.inner_taps_optional = true,
		.taps = 5,
		.tap_codes = { 0, 16, 32, 48, 63 },
		.references = { "GH63", "GH47", "GH31", "GH15", "GH0",
				"GL0", "GL15", "GL31", "GL47", "GL63" },
		.ladder = hm10s604_ladder,
		.ladder_unit_mohm = 1000,
		.output_ohms = 9091,	/* 1 V at 0.11 mA, the least; there is no typical figure */
		.load_pf = 75,
	}, {
		.name = "hd66350t",
		.maker = "Hitachi",
		.vendor_prefix = "hit",
		.bits = 8,
		.outputs = { 384, 402 },
		.lanes = 6,
		.ports = 2,
		.start_delay = 2,
		.polarity_spans_latch = true,
		.latch_every_line = true,
		.floats_during_latch = true,
		.pins = {
			.clock = "CL2", .latch = "CL1", .polarity = "M",
			.start_right = "EIO1", .start_left = "EIO2", .start_all = "STPLS",
			.invert = { "POL1", "POL2" },
			.lanes = { "D0", "D1", "D2", "D3", "D4", "D5" }, .wire_suffix = "",
		},
		.straps = {
			STRAP("SHL", "shl", SHIFT),
			STRAP("OS", "os", OUTPUTS, .pulled_down = true),
			STRAP("FSL", "fsl", SPEED, .pulled_down = true),
			STRAP("ODD/EVN", "odd-evn", PHASE, .pulled_down = true),
			STRAP("TEST", "test", LOW, .pulled_down = true),
			STRAP("TEST2", "test2", LOW, .pulled_down = true),
		},
		.max_clock_khz = 65000,
		.low_vcc_uv = 3000000,
		.low_vcc_clock_khz = 50000,
		.slow_clock_khz = 30000,
		.fast_clock_khz = 40000,
		.limits = {
			[SRCDRV_RULE_CLOCK_PERIOD] = NS("Trate", 0),
			[SRCDRV_RULE_CLOCK_HIGH] = NS("Tcwh", 5),
			[SRCDRV_RULE_CLOCK_LOW] = NS("Tcwl", 5),
			[SRCDRV_RULE_DATA_SETUP] = NS("Tds", 4),
			[SRCDRV_RULE_DATA_HOLD] = NS("Tdh", 2),
			[SRCDRV_RULE_INVERT_SETUP] = NS("Tps", -1),
			[SRCDRV_RULE_INVERT_HOLD] = NS("Tph", 7),
			[SRCDRV_RULE_START_SETUP] = NS("Tss", -1),
			[SRCDRV_RULE_START_HOLD] = NS("Tsh", 7),
			[SRCDRV_RULE_DATA_TO_LATCH] = CLOCKS("Tldt", 2),
			[SRCDRV_RULE_LATCH_WIDTH] = NS("Tcl1wh", 3000),
			[SRCDRV_RULE_LATCH_TO_START] = NS("Tcl1-eio", 20),
			[SRCDRV_RULE_POLARITY_SETUP] = NS("Tms", -5),
			/* The table has no row for it; the text forbids the change. */
			[SRCDRV_RULE_POLARITY_HOLD] = NS("M-hold", 0),
			[SRCDRV_RULE_SETTLING] = NS("Tdd", 9000),
		},
		.carry_symbol = "Tsd",
		.carry_delay_ps = 28000,
		.carry_clocks = 2,
		.settling_percent = 95,
		.vcc_uv = { 2500000, 3300000, 3600000 },
		.avdd_uv = { 10000000, 15000000, 15500000 },
		.vcc_ua = { .typical = 4000 },
		.avdd_ua = { .typical = 6000 },
		.output_error_uv = { 3000, 8000 },
		.chip_error_uv = 10000,
		.rail_margin_uv = { 100000, 100000 },
		.middle_margin_uv = { 200000, 200000 },
		.references_may_tie = true,
		.taps = 5,
		.tap_codes = { 0, 64, 128, 192, 256 },
		.references = { "V0", "V1", "V2", "V3", "V4", "V5", "V6", "V7", "V8", "V9" },
		.ladder = hd66350t_ladder,
		.ladder_unit_mohm = 125,
		/* Iref is up to 2 mA at 7 V, though the printed resistors add up to 13230 ohms. */
		.ladder_min_ohms = 3500,
		.ladder_max_ohms = 13230,
	},
};

/**
 * srcdrv_error_append_chips() - end a message with the names of the chips
 * @error: the message
 */
void srcdrv_error_append_chips(struct srcdrv_error *error)
{
	unsigned int i;

	for (i = 0; i < SRCDRV_CHIP_COUNT; i++)
		srcdrv_error_append(error, "%s %s", i ? "," : "", srcdrv_chips[i].name);
}

/**
 * srcdrv_chip_choices() - how many numbers of outputs a chip can use
 * @chip: the chip
 *
 * Return: 1 to SRCDRV_MAX_CHOICES.
 */
u32 srcdrv_chip_choices(const struct srcdrv_chip *chip)
{
	u32 count = 1;

	while (count < SRCDRV_MAX_CHOICES && chip->outputs[count])
		count++;
	return count;
}

/**
 * srcdrv_chip_has_outputs() - whether a chip can use a number of outputs
 * @chip: the chip
 * @outputs: the number
 *
 * Return: true if it is one of the choices.
 */
bool srcdrv_chip_has_outputs(const struct srcdrv_chip *chip, u32 outputs)
{
	u32 i;

	for (i = 0; i < srcdrv_chip_choices(chip); i++)
		if (chip->outputs[i] == outputs)
			return true;
	return false;
}

/* One margin serves both halves, so that the default references mirror each other. */
static u32 widest_margin_uv(const u32 *margins_uv, u32 least_uv)
{
	u32 wider_uv = max(margins_uv[0], margins_uv[1]);

	return max(wider_uv, least_uv);
}

/**
 * srcdrv_chip_default_rail_uv() - how far the default references stay from avdd and ground
 * @chip: the chip
 *
 * Return: microvolts.
 */
u32 srcdrv_chip_default_rail_uv(const struct srcdrv_chip *chip)
{
	return widest_margin_uv(chip->rail_margin_uv, DEFAULT_RAIL_MARGIN_UV);
}

/**
 * srcdrv_chip_default_middle_uv() - how far the default references stay from avdd / 2
 * @chip: the chip
 *
 * Return: microvolts; more than the chip's own margin, since avdd / 2 may be rounded.
 */
u32 srcdrv_chip_default_middle_uv(const struct srcdrv_chip *chip)
{
	u32 uv = widest_margin_uv(chip->middle_margin_uv, 0) + 1000;

	return max(uv, DEFAULT_MIDDLE_MARGIN_UV);
}

/**
 * srcdrv_chip_max_clock_khz() - the top bus clock
 * @chip: the chip
 * @vcc_uv: its logic supply
 *
 * Return: the limit in kilohertz.
 */
u32 srcdrv_chip_max_clock_khz(const struct srcdrv_chip *chip, u32 vcc_uv)
{
	return vcc_uv < chip->low_vcc_uv ? chip->low_vcc_clock_khz : chip->max_clock_khz;
}

/**
 * srcdrv_chip_ladder_units() - where a code lies on the ladder
 * @chip: the chip
 * @code: a code, or the last tap's position
 *
 * Return: the resistance from code 0 to there, in the chip's ladder_unit_mohm.
 */
u32 srcdrv_chip_ladder_units(const struct srcdrv_chip *chip, u32 code)
{
	const struct srcdrv_run *run;
	u32 units = 0;

	for (run = chip->ladder; run->steps && code; run++) {
		u32 steps = min_t(u32, code, run->steps);

		units += steps * run->units;
		code -= steps;
	}
	return units;
}
