/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Every setting, in the order of the config report. To add one, add a row here;
 * if its default is not 0 or it limits another setting, add a rule to resolve.c.
 *
 * This file has no include guard. Each user defines SETTING() to pick the
 * columns that it needs, includes the file, and undefines SETTING() again.
 *
 * key		 names the constant SRCDRV_KEY_<key>
 * name		 in config texts, and as an option of the command
 * param	 the parameter of srcdrv_virt: the name with '_' for '-'
 * type		 the type, with the member that it adds to struct srcdrv_config:
 *		 NUMBER(member, min, max), VOLTS(member) in microvolts,
 *		 SIGNED_VOLTS(member) likewise, TIME(member, max) in nanoseconds, or
 *		 CHOICE(member, words...), which holds the index of the word.
 *		 CHIP, GATE, MODE and GAMMA have parsers of their own.
 * change	 LIVE if it can change on a running panel, else FIXED
 * property	 PROPERTY(position, form, name) in a devicetree, or NO_PROPERTY.
 *		 Positions order the output of "srcdrv dts", and have no gaps.
 * value, help	 the option's value and description in --help
 * param_help	 the parameter's description in modinfo
 *
 * Config files and devicetrees store these names: add, but never rename.
 */

SETTING(CHIP, "chip", chip, CHIP, FIXED, NO_PROPERTY,
	"NAME|FILE", "one of 'srcdrv chips', or a chip file (needed)",
	"s6c0668 (default), ks0644, lh168m, hm10s604, hd66350t, or NAME for srcdrv/NAME.chip")

SETTING(MODE, "mode", mode, MODE, FIXED, NO_PROPERTY,
	"MODE|FILE", "XGA, 1024x768@60, @60R, a modeline, EDID, panel-timing...",
	"XGA, WxH, WxH@HZ, WxH@HZR or a modeline with commas for spaces (default 1024x768@60)")

SETTING(OUTPUTS, "outputs", outputs, NUMBER(outputs, 1, SRCDRV_MAX_OUTPUTS),
	FIXED, PROPERTY(1, NUMBER, "outputs-per-chip"),
	"N", "outputs in use on each chip",
	"outputs in use on each chip")

SETTING(CHIPS, "chips", chips, NUMBER(chips, 1, SRCDRV_MAX_CHIPS),
	FIXED, PROPERTY(0, NUMBER, "num-chips"),
	"N", "length of the cascade, 1 to 64",
	"length of the cascade, 1 to 64 (default: the fewest)")

SETTING(BANKS, "banks", banks, NUMBER(banks, 1, SRCDRV_MAX_BANKS),
	FIXED, PROPERTY(2, NUMBER, "num-banks"),
	"N", "1, or 2 for odd and even chips on two buses",
	"1, or 2 for odd and even chips on two buses (default: the fewest)")

SETTING(OFFSET, "offset", offset, NUMBER(offset, 0, SRCDRV_MAX_CASCADE_OUTPUTS - 3),
	FIXED, PROPERTY(3, NUMBER, "output-offset"),
	"N", "unconnected outputs before the first connected one",
	"unconnected outputs before the first connected one (default 0)")

SETTING(MIRROR, "mirror", mirror, CHOICE(mirror, "no", "yes"),
	FIXED, PROPERTY(4, FLAG, "mirrored"),
	"no|yes", "yes if output 1 of chip 1 is at the right edge",
	"no (default), or yes if output 1 of chip 1 is at the right edge")

SETTING(SHIFT, "shift", shift, CHOICE(shift, "right", "left"),
	FIXED, PROPERTY(5, STRING, "shift-direction"),
	"right|left", "the direction strap",
	"right or left (default right; left if mirrored)")

SETTING(ORDER, "order", order, CHOICE(order, "rgb", "rbg", "grb", "gbr", "brg", "bgr"),
	LIVE, PROPERTY(6, STRING, "stripe-order"),
	"ORDER", "colour stripes from the left: rgb, bgr, ...",
	"colour stripes from the left: rgb (default), bgr, ...")

SETTING(INVERSION, "inversion", inversion,
	CHOICE(inversion, "dot", "column", "2line", "3line", "4line", "5line", "6line", "7line",
	       "8line", "9line", "10line", "11line", "12line", "13line", "14line", "15line",
	       "16line", "1+2line"),
	LIVE, PROPERTY(7, STRING, "inversion-mode"),
	"MODE", "dot, column, 2line to 16line, 1+2line",
	"dot (default), column, 2line to 16line, 1+2line")

SETTING(DATA_INVERT, "data-invert", data_invert, CHOICE(data_invert, "off", "on", "auto"),
	LIVE, PROPERTY(8, STRING, "data-invert-mode"),
	"off|on|auto", "use of the data inversion pins",
	"off (default), on or auto")

SETTING(GLASS, "glass", glass, CHOICE(glass, "normally-white", "normally-black"),
	LIVE, PROPERTY(9, FLAG, "normally-black"),
	"KIND", "normally-white or normally-black",
	"normally-white (default) or normally-black")

SETTING(DITHER, "dither", dither, CHOICE(dither, "none", "frc"),
	LIVE, PROPERTY(10, STRING, "dither-mode"),
	"none|frc", "frc shows 8-bit pictures on 6-bit chips",
	"none (default) or frc")

SETTING(VCC, "vcc", vcc, VOLTS(vcc_uv),
	FIXED, PROPERTY(12, MICROVOLTS, "vcc-microvolt"),
	"VOLTS", "logic supply",
	"logic supply in volts")

SETTING(AVDD, "avdd", avdd, VOLTS(avdd_uv),
	FIXED, PROPERTY(13, MICROVOLTS, "avdd-microvolt"),
	"VOLTS", "analogue supply",
	"analogue supply in volts")

SETTING(VCOM, "vcom", vcom, VOLTS(vcom_uv),
	LIVE, PROPERTY(14, MICROVOLTS, "vcom-microvolt"),
	"VOLTS", "common electrode",
	"common electrode in volts (default avdd / 2)")

SETTING(GAMMA, "gamma", gamma, GAMMA,
	LIVE, PROPERTY(15, REFERENCES, "gamma-microvolt"),
	"LIST", "reference pins in volts, highest first; - if open",
	"reference pins in volts, highest first, with commas; - if open")

SETTING(START_DELAY, "start-delay", start_delay, NUMBER(start_delay, 0, SRCDRV_MAX_START_DELAY),
	FIXED, PROPERTY(11, NUMBER, "start-delay-cycles"),
	"N", "clocks from the start pulse to the first data",
	"clocks from the start pulse to the first data")

SETTING(GATE, "gate", gate, GATE, FIXED, PROPERTY(16, STRING, "gate-driver"),
	"NAME", "the gate driver: none, nv1047 or a gate file",
	"the gate driver: none (default), nv1047, or the name of a gate file")

SETTING(GATE_OUTPUTS, "gate-outputs", gate_outputs,
	NUMBER(gate_outputs, 1, SRCDRV_GATE_MAX_OUTPUTS),
	FIXED, PROPERTY(17, NUMBER, "gate-outputs-per-chip"),
	"N", "outputs in use on each gate driver",
	"outputs in use on each gate driver")

SETTING(GATE_OFFSET, "gate-offset", gate_offset,
	NUMBER(gate_offset, 0, SRCDRV_GATE_MAX_OUTPUTS - 1),
	FIXED, PROPERTY(18, NUMBER, "gate-output-offset"),
	"N", "unconnected gate outputs before the top row",
	"unconnected gate outputs before the top row (default 0)")

SETTING(SCAN, "scan", scan, CHOICE(scan, "forward", "reverse"),
	FIXED, PROPERTY(19, STRING, "scan-direction"),
	"forward|reverse", "reverse if gate output 1 is at the bottom",
	"forward (default), or reverse if gate output 1 is at the bottom")

SETTING(ROW_DELAY, "row-delay", row_delay, TIME(row_delay_ns, SRCDRV_GATE_MAX_NS),
	FIXED, PROPERTY(20, NUMBER, "row-delay-ns"),
	"TIME", "how long the far end of a row takes to turn off",
	"how long the far end of a row takes to turn off (default 1us)")

SETTING(VGH, "vgh", vgh, SIGNED_VOLTS(vgh_uv),
	FIXED, PROPERTY(21, SIGNED_MICROVOLTS, "vgh-microvolt"),
	"VOLTS", "the gate supply that opens a row",
	"the gate supply that opens a row, in volts (optional)")

SETTING(VGL, "vgl", vgl, SIGNED_VOLTS(vgl_uv),
	FIXED, PROPERTY(22, SIGNED_MICROVOLTS, "vgl-microvolt"),
	"VOLTS", "the gate supply that shuts a row, such as -7",
	"the gate supply that shuts a row, in volts, such as -7 (optional)")
