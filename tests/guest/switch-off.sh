#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Keeps the logs of switching boards on and off in $LOGS, for tests/power to put through the cells.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/guest/overlay-lib.sh
. "$(dirname "$0")/overlay-lib.sh"

BIAS_CHIP='&srcdrv { vref-supply = <&lcd_avdd>; vcom-supply = <&lcd_avdd>;
	vgl-supply = <&lcd_avdd>; vgh-supply = <&lcd_avdd>; };'

# keep_log NAME MORE_DEVICETREE [NODES]: with the default pause after each step.
# NAME ends in the board's means of draining.
keep_log() {
	board chip=s6c0668 "$BACKLIGHT $GATE_SUPPLIES $READY &host { vblanks; }; $2
		&lcd_panel { /delete-property/ power-supply; };
		&srcdrv { /delete-property/ power-step-delay-ms; };" "${3:-}"
	display_on
	eventually grep -q backlight=1 $BOARD/log
	sleep 0.1
	display_off
	cat $BOARD/log >"$LOGS/$1.log"
	same "$(value $BRIDGE/status drain)" "${1#*-}"
}

without_means() {
	keep_log none ""
}

with_a_drain_pin() {
	keep_log pin "$DRAIN"
	is_off
}

with_dacs() {
	keep_log dacs "$DACS" "$DAC_BUS"
}

with_a_bias_chip() {
	keep_log bias-pin "$DRAIN $BIAS_CHIP"
}

# bias_chip_with NODE_PROPERTIES: its VGH keeps the rows open for as long as avdd is on.
bias_chip_with() {
	board chip=s6c0668 "$READY $BIAS_CHIP &srcdrv { $1 };" "$DAC_BUS"
	display_on
	eventually grep -q analogue=on $BRIDGE/status
	put $BOARD/log ""
	display_off
}

# dacs FIRST LAST
dacs() {
	echo "dac-gain-milli = <3000>; io-channels = <$(seq -f '&dac %g' "$1" "$2" | xargs)>;"
}

VREF='vref-supply = <&lcd_vref>;'
VCOM='vcom-supply = <&lcd_vcom>;'

# grounding_empties_the_rows NODE_PROPERTIES COUNT: that many outputs and supplies go to ground,
# and avdd stays on for two more frames, which at 60 Hz are 33 ms.
grounding_empties_the_rows() {
	bias_chip_with "$1"
	awk '$2 ~ /^(dac.*|vref|vcom)=0$/ { grounded++; at = $1 }
		$2 == "avdd=0" { ok = grounded == count && $1 - at >= 33 }
		END { exit !ok }' count="$2" $BOARD/log || fail "$(cat $BOARD/log)"
	same "$(dmesg | grep -c 'srcdrv source-driver')" 0
}

# vcom_outlasts_the_rows NODE_PROPERTIES EVENTS
vcom_outlasts_the_rows() {
	bias_chip_with "$1"
	same "$(events | sed 's/ video=0.*//')" "$2"
	same "$(dmesg | grep -c 'srcdrv source-driver')" 0
}

# references_alone_get_a_warning NODE_PROPERTIES
references_alone_get_a_warning() {
	bias_chip_with "$1"
	logged "leaves VCOM's voltage on the cells"
}

# Two frames at 12.5 Hz would be 160 ms more of whatever stopped the scan.
a_stopped_scan_is_not_waited_for() {
	board "chip=s6c0668 mode=1.875,${SMALL#*,}" "$GATE_SUPPLIES $READY $DRAIN
		&pins { ready-interrupts; };"
	display_on
	events_until drain=0
	put $BOARD/pins/ready 0
	awk '$2 == "drain=1" { from = $1 } $2 == "vgh=0" { quick = from && $1 - from < 160 }
		END { exit !quick }' $BOARD/log || fail "$(cat $BOARD/log)"
}

start_boards
check without_means
check with_a_drain_pin
check with_dacs
check with_a_bias_chip
check grounding_empties_the_rows "$(dacs 0 10)" 11
check grounding_empties_the_rows "$VREF $VCOM" 2
check grounding_empties_the_rows "$VREF $(dacs 10 10)" 2
check vcom_outlasts_the_rows "$(dacs 10 10)" "avdd=0 dac10=0"
check vcom_outlasts_the_rows "$VCOM $(dacs 10 10)" "avdd=0 vcom=0 dac10=0"
check vcom_outlasts_the_rows "$VCOM" "avdd=0 vcom=0"
check references_alone_get_a_warning "$(dacs 0 9)"
check references_alone_get_a_warning "$VREF"
check a_stopped_scan_is_not_waited_for
stop_boards
