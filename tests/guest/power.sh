#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The power sequence, as the regulators and the GPIO controller see it.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/guest/overlay-lib.sh
. "$(dirname "$0")/overlay-lib.sh"

UP="vcc=1 enable=1 gates=1 video=1 avdd=1 vref=1 vcom=1"
DOWN="vcom=0 vref=0 avdd=0 video=0 gates=0 enable=0 vcc=0"

modeset_and_dpms() {
	board chip=s6c0668
	is_off
	display_on
	same "$(events)" "$UP"
	same "$(value $BRIDGE/status transition | cut -d' ' -f2 | xargs)" "vcc control avdd vref vcom"
	display_off
	same "$(events)" "$DOWN"
	is_off
	build/guest-tests dpms >"$WORK/dpms"
	same "$(events)" "$UP $DOWN $UP $DOWN"
}

# gap FROM TO: the milliseconds between two logged events.
gap() {
	awk -v from="$1" -v to="$2" '$2 == from && !start { start = $1 }
		$2 == to && start { print $1 - start; exit }' $BOARD/log
}

delays_and_off_time() {
	local pair
	board chip=s6c0668 '&srcdrv { power-step-delay-ms = <60>; power-min-off-ms = <900>; };'
	build/guest-tests dpms >"$WORK/dpms"
	for pair in vcc=1:enable=1 enable=1:avdd=1 avdd=1:vref=1 vref=1:vcom=1 vcom=0:vref=0 \
		vref=0:avdd=0 avdd=0:enable=0 enable=0:vcc=0; do
		[ "$(gap "${pair%:*}" "${pair#*:}")" -ge 59 ] || fail "$pair: $(cat $BOARD/log)"
	done
	[ "$(gap vcc=0 vcc=1)" -ge 899 ] || fail "$(cat $BOARD/log)"
}

straps_and_inversion_pins() {
	board "chip=hd66350t outputs=402 inversion=column" '&srcdrv {
		shift-gpios = <&pins 0 0>; outputs-gpios = <&pins 1 0>; speed-gpios = <&pins 2 0>;
		inversion-select-gpios = <&pins 4 0>, <&pins 5 0>;
		inversion-select-modes = "dot", "column", "2line"; };'
	display_on
	same "$(events)" "vcc=1 shift=1 outputs=1 select0=1 ${UP#vcc=1 }"
	put $BRIDGE/config inversion=2line
	same "$(events)" "select0=0 select1=1"
	refused "Invalid argument" put $BRIDGE/config inversion=3line
	has $BRIDGE/status "has no '3line', only dot, column, 2line"
	put $BOARD/fail_nth 2
	refused "Input/output error" put $BRIDGE/config inversion=column
	same "$(events)" "select0=1 select0=0"
	same "$(value $BRIDGE/config inversion)" 2line
	display_off
	is_off
}

# The test host has no suspend hook, so this is the bridge's own doing.
suspend_and_resume() {
	board chip=s6c0668 '&lcd_panel { /delete-property/ power-supply; };'
	display_on
	events
	suspend_devices
	same "$(events)" "vcom=0 vref=0 avdd=0 enable=0 vcc=0 gates=0 ${UP%video*}${UP#*video=1 }"
	same "$(row $BRIDGE 0 | cut -d, -f4)" 29
}

# unbind DEVICE EVENTS...: under a running client, which is then let go.
unbind() {
	# Without its host there is no device to open. Without the bridge a modeset gets ENODEV.
	local refusal="!fstat(kms->fd, &node) is 0"
	[ "$1" = host ] || refusal="&kms->mode) is 0 (0), wanted 1 (0x1); errno 19"
	board chip=s6c0668
	display_on
	events
	put "/sys/bus/platform/devices/$1/driver/unbind" "$1"
	shift
	same "$(events)" "$*"
	let_go
	refused "$refusal" build/guest-tests flash
	has $BOARD/pins/state any-high=0
}

module_is_pinned_by_its_host() {
	board chip=s6c0668
	unload
	refused "in use" rmmod srcdrv
	put /sys/bus/platform/devices/host/driver/unbind host
	eventually rmmod srcdrv
	modprobe srcdrv
}

# Each regulator and GPIO call of switching on and off fails in turn.
every_call_fails_once() {
	local nth=0 left=0 failures=0
	board chip=s6c0668 '&srcdrv { shift-gpios = <&pins 0 0>; };
		&lcd_panel { /delete-property/ enable-gpios; /delete-property/ power-supply; };'
	while [ "$left" = 0 ]; do
		nth=$((nth + 1))
		put $BOARD/fail_nth $nth
		build/guest-tests flash >"$WORK/flash"
		left=$(cat $BOARD/fail_nth)
		put $BOARD/fail_nth 0
		eventually grep -q power=off $BRIDGE/status
		is_off
		# Whatever came on went off again, last first, and nothing else did.
		events | tr ' ' '\n' | grep -v 'video\|shift' >"$WORK/events" || true
		same "$(sed -n 's/=1//p' "$WORK/events" | xargs)" \
			"$(sed -n 's/=0//p' "$WORK/events" | tac | xargs)"
		grep -q vcom=1 "$WORK/events" || failures=$((failures + 1))
	done
	# Four supplies and two pins, and the four voltages are read twice.
	same $failures 14
}

# The regulator core reports this as a failure of vcc, which is off all the same.
upstream_supply_sticks() {
	board chip=s6c0668 '&lcd_panel { /delete-property/ power-supply; };
		&lcd_vcc { vin-supply = <&main>; };' \
		'&{/} { main: regulator-main { compatible = "test,supply"; }; };'
	display_on
	put $BOARD/regulator-main/sticks 1
	display_off
	put $BOARD/regulator-main/sticks 0
	put $BOARD/regulator-lcd-vcc/release 1
	is_off
	events
	display_on
	same "$(events)" "main=1 $UP"
}

stuck_avdd_keeps_the_logic_on() {
	board chip=s6c0668 '&lcd_panel { /delete-property/ power-supply; };'
	display_on
	events
	put $BOARD/regulator-lcd-avdd/sticks 1
	let_go
	eventually grep -q gates=0 $BOARD/log
	has $BRIDGE/status power=stuck
	same "$(events)" "vcom=0 vref=0 video=0 gates=0"
	put $BOARD/regulator-lcd-avdd/sticks 0
	build/guest-tests flash
	is_off
}

# wrong_voltage SUPPLY MICROVOLTS MESSAGE
wrong_voltage() {
	board chip=s6c0668 '&lcd_panel { /delete-property/ power-supply; };'
	put "$BOARD/regulator-lcd-$1/microvolts" "$2"
	display_on
	same "$(events)" "gates=1 video=1"
	has $BRIDGE/status "$3"
	refused "No data available" cat $BRIDGE/columns
}

start_boards
check modeset_and_dpms
check delays_and_off_time
check straps_and_inversion_pins
check suspend_and_resume
check unbind host "$DOWN"
check unbind source-driver vcom=0 vref=0 avdd=0 gates=0 enable=0 vcc=0
check module_is_pinned_by_its_host
check every_call_fails_once
check upstream_supply_sticks
check stuck_avdd_keeps_the_logic_on
check wrong_voltage avdd 8100000 "avdd: 8.1 V is outside the s6c0668's 5 to 8 V"
check wrong_voltage avdd 6000000 "gamma: VGMA1 at 6.8 V is outside"
check wrong_voltage vcc 5000000 "vcc: 5 V is outside"
check wrong_voltage vref 7500000 "7.5 V is above avdd"
stop_boards
