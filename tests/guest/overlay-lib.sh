# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=dash
#
# Boards made of a devicetree overlay: the nodes from "srcdrv dts" and the parts
# of srcdrv_test_board. Needs lib.sh.

BOARD=/sys/kernel/debug/srcdrv_test_board
# shellcheck disable=SC2034
BRIDGE=/sys/kernel/debug/srcdrv/source-driver

# shellcheck disable=SC2034
{
	# The events of switching a plain board on and off.
	UP="vcc=1 enable=1 gates=1 video=1 avdd=1 vref=1 vcom=1"
	DOWN="vcom=0 vref=0 avdd=0 video=0 gates=0 enable=0 vcc=0"

	# More parts for a board.
	BACKLIGHT='&{/} { light: backlight { compatible = "test,backlight"; }; };
		&lcd_panel { backlight = <&light>; };'
	GATE_SUPPLIES='&srcdrv { vgl-supply = <&lcd_vgl>; vgh-supply = <&lcd_vgh>; };'
	DRAIN='&srcdrv { drain-gpios = <&pins 63 0>; };'
	# A 12-bit DAC of 2.5 V, with amplifiers of gain 3, for ten references and VCOM.
	DAC_BUS='&{/} { bus: dac-bus {
		compatible = "test,dac-bus"; #address-cells = <1>; #size-cells = <0>;
		dac: dac@c { compatible = "adi,ad5673r"; reg = <0xc>; #io-channel-cells = <1>; }; }; };'
	DACS="&srcdrv { dac-gain-milli = <3000>; io-channels = <$(seq -f '&dac %g' 0 10 | xargs)>; };"
	# Pins that can be set without sleeping, unlike those of "pins".
	ENABLES='&{/} { enables: enables {
		compatible = "test,enables"; gpio-controller; #gpio-cells = <2>; }; };'
	READY='&pins { has-ready; }; &srcdrv { ready-gpios = <&pins 62 0>; };'
}

# check_long FUNCTION [ARGS...]: a further variant of a test, which runs only with LONG=1.
check_long() {
	[ -z "${LONG:-}" ] || check "$@"
}

# nodes SETTINGS: a board with those settings, four supplies and an enable pin.
# The model behind the pins loads no files, so it gets a built-in chip in place of one.
# An overlay is removed from its end, so every regulator comes before the bridge that holds it.
nodes() {
	cat <<-END
		&{/} {
			pins: pins {
				compatible = "test,pins";
				gpio-controller;
				#gpio-cells = <2>;
				settings = "mode=$SMALL\n$(echo "$1" | sed 's|=/[^ ]*|=s6c0668|; s/ /\\n/g')";
			};
			lcd_vref: regulator-lcd-vref { compatible = "test,supply"; };
			lcd_vcom: regulator-lcd-vcom { compatible = "test,supply"; };
			lcd_vgl: regulator-lcd-vgl { compatible = "test,supply"; };
			lcd_vgh: regulator-lcd-vgh { compatible = "test,supply"; };
			host: host {
				compatible = "test,dpi-host";
				port { dpi_out: endpoint { }; };
			};
		};
	END
	echo "mode=$SMALL $1" | tr ' ' '\n' | srcdrv dts --config - | sed 1,2d
	cat <<-END
		&lcd_vcc { compatible = "test,supply"; };
		&lcd_avdd { compatible = "test,supply"; };
		&lcd_panel { power-supply = <&lcd_vcc>; enable-gpios = <&pins 6 0>; };
		&srcdrv {
			vref-supply = <&lcd_vref>;
			vcom-supply = <&lcd_vcom>;
			enable-gpios = <&pins 3 0>;
			power-step-delay-ms = <0>;
			power-min-off-ms = <0>;
		};
	END
}

# fixed RAIL GPIO [PROPERTIES]: a regulator with that enable pin.
fixed() {
	echo "&lcd_$1 { compatible = \"regulator-fixed\"; regulator-name = \"$1\"; gpio = <$2>; ${3:-} };"
}

# apply: replace the board with the nodes on standard input.
apply() {
	{ echo '/dts-v1/; /plugin/;' && cat; } | dtc -q -O dtb -o "$WORK/board.dtbo"
	put $BOARD/overlay ""
	dmesg -C
	dd if="$WORK/board.dtbo" of=$BOARD/overlay bs=1M status=none
}

logged() {
	dmesg | grep -qF -- "$1"
}

is_bound() {
	[ -e "/sys/bus/platform/devices/$1/driver" ]
}

# board SETTINGS [MORE_DEVICETREE [NODES]]: build a board, and wait for its host to probe.
# NODES come first, and so go last.
board() {
	let_go
	{ echo "${3:-}" && nodes "$1" && echo "${2:-}"; } | apply
	eventually is_bound host
	put $BOARD/log ""
}

# events: what the parts have logged since the last call, on one line.
events() {
	cut -d' ' -f2 $BOARD/log | xargs
	put $BOARD/log ""
}

# events_until EVENT: the same, once that event is among them.
events_until() {
	eventually grep -q " $1" $BOARD/log
	events
}

# in_order: by the log, the panel node's pin and the backlight were never on without their supplies.
in_order() {
	awk '{ split($2, event, "="); on[event[1]] = event[2] }
		on["gates"] > on["vcc"] || on["backlight"] > on["avdd"] { exit 1 }' $BOARD/log ||
		fail "$(events)"
}

display_on() {
	hold modetest -M dpihost -s DPI-1:320x240 -F plain
}

is_off() {
	has $BRIDGE/status power=off
	has $BOARD/pins/state any-high=0
	for state in /sys/bus/platform/devices/regulator-lcd-*/regulator/*/state; do
		same "$(cat "$state")" disabled
	done
}

display_off() {
	let_go
	eventually grep -q power=off $BRIDGE/status
}

start_boards() {
	stop_udev
	modprobe -a srcdrv_test_board panel-simple srcdrv
}

stop_boards() {
	put $BOARD/overlay ""
}
