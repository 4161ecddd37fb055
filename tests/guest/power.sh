#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The power sequence, as the regulators and the GPIO controller see it.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/guest/overlay-lib.sh
. "$(dirname "$0")/overlay-lib.sh"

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
# suspend_and_resume HOST_PROPERTIES
suspend_and_resume() {
	board chip=s6c0668 "&host { $1 };"
	display_on
	events_until vcom=1
	suspend_devices
	same "$(events_until vcom=1)" "${DOWN%video*}${DOWN#*video=0 } ${UP%video*}${UP#*video=1 }"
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

# Each regulator and GPIO call of switching on and off fails in turn; without LONG, every sixth.
every_call_fails_once() {
	local nth=0 left=0 failures=0 step=6
	[ -z "${LONG:-}" ] || step=1
	board chip=s6c0668 '&srcdrv { shift-gpios = <&pins 0 0>; };
		&lcd_panel { /delete-property/ enable-gpios; /delete-property/ power-supply; };'
	while [ "$left" = 0 ]; do
		nth=$((nth + step))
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
	# Four supplies and two pins, and the four voltages are read twice before and once after.
	# The very last reading comes when vcom is already on.
	same $failures $((17 / step))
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
	same "$(events_until video=0)" "vcom=0 vref=0 video=0"
	has $BRIDGE/status power=stuck
	has $BRIDGE/status "analogue=unsafe: avdd did not go off, though the display is off"
	# The bridge keeps trying by itself.
	put $BOARD/regulator-lcd-avdd/sticks 0
	same "$(events_until vcc=0)" "avdd=0 gates=0 enable=0 vcc=0"
	is_off
}

# wrong_voltage SUPPLY MICROVOLTS MESSAGE: the panel node shares vcc, and must not switch it on.
wrong_voltage() {
	board chip=s6c0668 "$BACKLIGHT &lcd_panel { power-supply = <&lcd_vcc>; };"
	put "$BOARD/regulator-lcd-$1/microvolts" "$2"
	display_on
	eventually grep -q "$3" $BRIDGE/status
	same "$(events_until video=1)" "video=1"
	refused "No data available" cat $BRIDGE/columns
}

# The unbind begins while the bridge waits out power-min-off-ms, and nothing may come on after it.
# The panel's slow supply holds the modeset up after that wait, so that the unbind can overtake it.
unbind_during_the_off_time() {
	local client
	board chip=s6c0668 "$BACKLIGHT &srcdrv { power-min-off-ms = <2000>; };
		&lcd_panel { power-supply = <&lcd_vgh>; };
		&lcd_vgh { regulator-enable-ramp-delay = <200000>; };"
	build/guest-tests dpms >"$WORK/dpms" &
	client=$!
	until grep -q vcc=0 $BOARD/log; do kill -0 $client; done
	put /sys/bus/platform/drivers/srcdrv/unbind source-driver
	wait $client || true
	in_order
	has $BOARD/pins/state any-high=0
}

gate_board() {
	board chip=s6c0668 "$GATE_SUPPLIES $BACKLIGHT
		&srcdrv { gate-driver = \"nv1047\"; scan-gpios = <&pins 7 0>; ${1:-} };"
}

# wrong_gate_voltages VGH_UV VGL_UV MESSAGE
wrong_gate_voltages() {
	gate_board
	put $BOARD/regulator-lcd-vgh/microvolts "$1"
	put $BOARD/regulator-lcd-vgl/microvolts "$2"
	display_on
	same "$(events_until video=1)" "video=1"
	has $BRIDGE/status "$3"
}

# A user does to the output of "srcdrv dts" what it asks for, and nothing else.
todo_lines_lead_to_a_safe_board() {
	{
		echo '&{/} { pins: pins { compatible = "test,pins"; gpio-controller; #gpio-cells = <2>;
			has-ready; }; host { compatible = "test,dpi-host"; port { dpi_out: endpoint { }; }; }; };'
		srcdrv dts --chip s6c0668 --mode "$SMALL" --gate nv1047 --vgh 18 --vgl -7 |
			sed '1,2d; s|/\* TODO: \(.*\) \*/|\1|; s/&GPIO/\&pins/' |
			awk 'BEGIN { split("0 1 2 4 3 62", pin) } /PIN/ { sub(/PIN/, pin[++n]) } 1'
	} | apply
	eventually is_bound host
	put $BOARD/log ""
	display_on
	# Those pins are logged by other names: vcc as shift, avdd as outputs, VGL as speed, VGH as select0.
	same "$(events_until select0=1 | sed 's/ video=1//')" \
		"shift=1 speed=1 enable=1 ready=1 outputs=1 select0=1"
	display_off
	has $BOARD/pins/state any-high=0
}

# low_vgh SETTINGS VGH_UV MESSAGE
low_vgh() {
	board "chip=s6c0668 $1" "$GATE_SUPPLIES"
	put $BOARD/regulator-lcd-vgh/microvolts "$2"
	display_on
	same "$(events_until video=1)" "video=1"
	has $BRIDGE/status "$3"
}

rails_reach_the_reports() {
	board "chip=s6c0668 vgh=18 vgl=-7.5"
	same "$(value $BRIDGE/config vgl) $(value $BRIDGE/plan vgh-margin-microvolts)" "-7.5 9200000"
}

# bias_chip NODE_TWEAKS [NODES]: the chip's one enable is logged as avdd or as bias.
bias_chip() {
	board "chip=s6c0668 vgh=18 vgl=-7" "$GATE_SUPPLIES $1 &srcdrv { gate-driver = \"nv1047\"; };
		&lcd_panel { /delete-property/ power-supply; };" "${2:-}"
	same "$(dmesg | grep -c 'srcdrv source-driver')" 0
	has $BRIDGE/status "analogue=off"
	display_on
	same "$(events | sed s/bias/avdd/)" "vcc=1 enable=1 gates=1 video=1 avdd=1"
	display_off
	same "$(events | sed s/bias/avdd/)" "avdd=0 video=0 gates=0 enable=0 vcc=0"
	has $BRIDGE/status "analogue=off"
}

# fed_from PARENT RAIL...: those regulators have no switch of their own.
fed_from() {
	local parent=$1 rail
	shift
	for rail; do
		echo "&lcd_$rail { compatible = \"regulator-fixed\"; regulator-name = \"$rail\";
			vin-supply = <&$parent>; };"
	done
}

BIAS='&{/} { bias: regulator-bias { compatible = "test,supply"; }; };'

bias_chip_feeds_its_rails() {
	bias_chip "$(fed_from bias vref vcom vgl vgh) &srcdrv { avdd-supply = <&bias>; };
		&bias { regulator-min-microvolt = <7000000>; };
		&lcd_vcom { regulator-min-microvolt = <3495000>; regulator-max-microvolt = <3495000>; };" \
		"$BIAS"
	has $BRIDGE/status "vcom-supply=3.495 V"
}

bias_chip_is_every_supply() {
	bias_chip '&srcdrv { vref-supply = <&lcd_avdd>; vcom-supply = <&lcd_avdd>;
		vgl-supply = <&lcd_avdd>; vgh-supply = <&lcd_avdd>; };'
}

bias_chip_has_its_own_node() {
	bias_chip "$(fed_from bias avdd vref vcom vgl vgh) &srcdrv { bias-supply = <&bias>; };" \
		"$BIAS"
}

# on_one_pin PROPERTIES RAIL...: each has a regulator of its own, and their pin is logged as shift.
on_one_pin() {
	local properties=$1 rail
	shift
	for rail; do
		fixed "$rail" "&pins 0 0" "enable-active-high; $properties"
	done
}

# bias_chip_shares_a_pin PROPERTIES
bias_chip_shares_a_pin() {
	board chip=s6c0668 "$GATE_SUPPLIES $(on_one_pin "$1" avdd vref vcom vgl vgh)
		&lcd_panel { /delete-property/ power-supply; };"
	same "$(dmesg | grep -c 'srcdrv source-driver')" 0
	has $BOARD/pins/state any-high=0
	display_on
	same "$(events)" "vcc=1 enable=1 gates=1 video=1 shift=1"
	display_off
	same "$(events)" "shift=0 video=0 gates=0 enable=0 vcc=0"
}

# a_rail_on_a_logic_pin_is_reported LOGIC RAIL
a_rail_on_a_logic_pin_is_reported() {
	board chip=s6c0668 "$GATE_SUPPLIES $(on_one_pin "" "$1" "$2")"
	logged "$2: comes on with $1"
}

# crash_cuts WANTED RAIL...: only those rails have a pin that a crash can reach.
crash_cuts() {
	local wanted=$1 tweaks='' line=0 rail
	shift
	for rail; do
		tweaks="$tweaks $(fixed "$rail" "&enables $line 0" "enable-active-high;")"
		line=$((line + 1))
	done
	board chip=s6c0668 "$GATE_SUPPLIES $tweaks" "$ENABLES"
	same "$(value $BRIDGE/status crash-cuts)" "$wanted"
}

crash_cuts_a_vcom_through_avdd() {
	board chip=s6c0668 "$(fixed boost "&enables 2 0" "enable-active-high;")
		&srcdrv { avdd-supply = <&lcd_boost>; }; &lcd_vcom { vin-supply = <&lcd_boost>; };" \
		"$ENABLES &{/} { lcd_boost: regulator-lcd-boost { }; };"
	same "$(value $BRIDGE/status crash-cuts)" avdd
}

reverse_scan_keeps_its_strap_low() {
	gate_board 'scan-direction = "reverse";'
	display_on
	same "$(events_until backlight=1 | cut -d' ' -f1-3)" "vcc=1 vgl=1 enable=1"
}

gate_supplies() {
	gate_board
	display_on
	same "$(events_until backlight=1)" \
		"vcc=1 vgl=1 scan=1 enable=1 gates=1 video=1 avdd=1 vref=1 vcom=1 vgh=1 backlight=1"
	same "$(value $BRIDGE/status transition | cut -d' ' -f2 | xargs)" \
		"vcc vgl control avdd vref vcom vgh"
	put $BOARD/regulator-lcd-vgh/sticks 1
	let_go
	same "$(events_until video=0)" "backlight=0 vcom=0 vref=0 avdd=0 video=0"
	put $BOARD/regulator-lcd-vgh/sticks 0
	same "$(events_until vcc=0)" "vgh=0 gates=0 enable=0 scan=0 vgl=0 vcc=0"
}

# left_on NODE_TWEAKS: a bootloader has left the supplies, the enable pin and the shift strap high.
left_on() {
	local supply
	put $BOARD/overlay ""
	put $BOARD/log ""
	{
		nodes chip=s6c0668
		for supply in vcc avdd vref vcom; do
			echo "&lcd_$supply { regulator-boot-on; };"
		done
		echo "&pins { high-at-boot = <9>; }; &srcdrv { shift-gpios = <&pins 0 0>; }; $1"
	} | apply
}

# taken_over NODE_TWEAKS
taken_over() {
	left_on "$1"
	eventually grep -q enable=0 $BOARD/log
	same "$(cut -d' ' -f2 $BOARD/log | head -n 4 | xargs)" "vcom=0 vref=0 avdd=0 enable=0"
	same "$(events_until vcc=0)" "vcom=0 vref=0 avdd=0 enable=0 shift=0 vcc=0"
}

stuck_at_probe_keeps_the_controller_running() {
	left_on '&lcd_avdd { sticks; };'
	# It stays bound, even if its probe comes before the panel's and would be deferred.
	eventually logged "avdd: cannot be switched off"
	same "$(events)" "vcom=0 vref=0"
	is_bound source-driver
	put $BOARD/regulator-lcd-avdd/sticks 0
	same "$(events_until vcc=0)" "avdd=0 enable=0 shift=0 vcc=0"
}

always_on_avdd_is_reported() {
	board chip=s6c0668 '&lcd_avdd { regulator-always-on; };'
	has $BRIDGE/status "analogue=unsafe: avdd did not go off"
	logged "avdd: does not go off"
}

# vcom KIND GIVEN_UV REAL_UV MODEL STATUS: the regulator reaches from 2 V to 4 V, if it can be set.
vcom() {
	local given="vcom-microvolt = <$2>;"
	[ "$2" != none ] || given="/delete-property/ vcom-microvolt;"
	board chip=s6c0668 "&srcdrv { $given }; &lcd_vcom { $1
		regulator-min-microvolt = <2000000>; regulator-max-microvolt = <4000000>; };"
	display_on
	events_until vcom=1
	same "$(cat $BOARD/regulator-lcd-vcom/microvolts)" "$3"
	same "$(value $BRIDGE/config vcom)" "$4"
	same "$(value $BRIDGE/status vcom-supply)" "$5"
}

start_boards
check modeset_and_dpms
check delays_and_off_time
check straps_and_inversion_pins
check_long suspend_and_resume ""
check suspend_and_resume "vblanks;"
check unbind host "$DOWN"
check unbind source-driver vcom=0 vref=0 avdd=0 gates=0 enable=0 vcc=0
check unbind_during_the_off_time
check module_is_pinned_by_its_host
check every_call_fails_once
check_long upstream_supply_sticks
check stuck_avdd_keeps_the_logic_on
check_long wrong_voltage avdd 8100000 "avdd: 8.1 V is outside the s6c0668's 5 to 8 V"
check wrong_voltage avdd 6000000 "gamma: VGMA1 at 6.8 V is outside"
check wrong_voltage vcc 5000000 "vcc: 5 V is outside"
check_long wrong_voltage vref 7500000 "7.5 V is above avdd"
check gate_supplies
check_long reverse_scan_keeps_its_strap_low
check_long wrong_gate_voltages 18000000 4000000 "vgl: 4 V is outside the nv1047's 5 to 15 V"
check wrong_gate_voltages 30000000 12000000 "vgh - vgl: 42 V is outside the nv1047's 15 to 40 V"
check low_vgh "" 6800000 "vgh: its regulator's 6.8 V cannot pass the highest column"
check_long low_vgh vgh=18 8000000 "vgh: 8 V cannot pass the highest column, 6.8 V"
check todo_lines_lead_to_a_safe_board
check rails_reach_the_reports
check bias_chip_feeds_its_rails
check bias_chip_is_every_supply
check bias_chip_has_its_own_node
check bias_chip_shares_a_pin "regulator-boot-on;"
check_long bias_chip_shares_a_pin ""
check_long a_rail_on_a_logic_pin_is_reported vcc avdd
check_long a_rail_on_a_logic_pin_is_reported vcc vcom
check a_rail_on_a_logic_pin_is_reported vgl vgh
check crash_cuts vgh vref vcom vgh
check crash_cuts none avdd vref
check crash_cuts_a_vcom_through_avdd
check taken_over ""
check_long taken_over "&srcdrv { num-chips = <1>; };"
check stuck_at_probe_keeps_the_controller_running
check_long always_on_avdd_is_reported
check vcom "pwm;" 3210000 3210000 3.21 "3.21 V"
check_long vcom "pwm;" none 2000000 2 "2 V"
check_long vcom "pwm; zero-duty-microvolt = <4000000>;" none 2000000 2 "2 V"
check_long vcom "pwm; zero-duty-microvolt = <4000000>;" 3210000 3210000 3.21 "3.21 V"
check_long vcom "microvolt-step = <100000>;" 3220000 3200000 3.2 "3.2 V, not the 3.22 V given"
check vcom "" 3200000 2000000 2 "2 V, not the 3.2 V given"
stop_boards
