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

# bias_chip_with_dacs OUTPUTS...: its VGH keeps the rows open for as long as avdd is on.
bias_chip_with_dacs() {
	board chip=s6c0668 "$READY $BIAS_CHIP $DACS
		&srcdrv { io-channels = <$(printf '&dac %s ' "$@")>; };" "$DAC_BUS"
	display_on
	eventually grep -q analogue=on $BRIDGE/status
	put $BOARD/log ""
	display_off
}

# Two frames at 60 Hz are 33 ms.
grounded_dacs_empty_the_rows() {
	# shellcheck disable=SC2046
	bias_chip_with_dacs $(seq 0 10)
	awk '$2 ~ /^dac.*=0$/ { grounded++; at = $1 } $2 == "avdd=0" { ok = grounded == 11 && $1 - at >= 33 }
		END { exit !ok }' $BOARD/log || fail "$(cat $BOARD/log)"
	same "$(dmesg | grep -c 'srcdrv source-driver')" 0
}

a_dac_for_vcom_outlasts_the_rows() {
	bias_chip_with_dacs 10
	same "$(events | cut -d' ' -f1,2)" "avdd=0 dac10=0"
	same "$(dmesg | grep -c 'srcdrv source-driver')" 0
}

references_alone_get_a_warning() {
	# shellcheck disable=SC2046
	bias_chip_with_dacs $(seq 0 9)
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
check grounded_dacs_empty_the_rows
check a_dac_for_vcom_outlasts_the_rows
check references_alone_get_a_warning
check a_stopped_scan_is_not_waited_for
stop_boards
