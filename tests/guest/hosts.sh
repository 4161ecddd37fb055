#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Probing from a devicetree, behind hosts of several kinds.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/guest/overlay-lib.sh
. "$(dirname "$0")/overlay-lib.sh"

# settings_survive SETTINGS: from the command, through the devicetree, to debugfs.
settings_survive() {
	board "$*"
	echo "mode=$SMALL $*" | tr ' ' '\n' | srcdrv config --config - | diff - $BRIDGE/config
}

# The command reads the chip's file by its path, and the kernel as firmware.
chip_from_a_file() {
	mkdir -p "$WORK/firmware/srcdrv"
	printf %s "$WORK/firmware" >/sys/module/firmware_class/parameters/path
	put "$WORK/firmware/srcdrv/salvage.chip" 'name=salvage\nlike=s6c0668\noutputs=480\nlanes=3'
	board "chip=$WORK/firmware/srcdrv/salvage.chip"
	same "$(value $BRIDGE/config chip)" salvage
	display_on
	same "$(row $BRIDGE 959 | cut -d, -f1-4)" 959,2,480,29
	# The host may still ask about modes, so the chip must outlive the bridge's device.
	put /sys/bus/platform/drivers/srcdrv/unbind source-driver
	modetest -M dpihost -c | grep -q 320x240
}

# Each byte of "-F plain" is 0111 0111.
# bus_format HOST_PROPERTIES DPI_FORMAT CODE NAME CODES
bus_format() {
	board chip=ks0644 "&host { $1 }; &srcdrv { dpi-format = \"$2\"; };"
	display_on
	has $BOARD/log "format=$3 "
	same "$(value $BRIDGE/status bus-format)" "$4"
	same "$(sed -n 2,4p $BRIDGE/columns | cut -d, -f4 | xargs)" "$5"
}

# sampling_edge PCLK_SAMPLE PANEL_DRIVES_ON EDGE
sampling_edge() {
	board chip=ks0644 "&srcdrv_in { $1 }; &lcd_panel { panel-timing { pixelclk-active = <$2>; }; };"
	display_on
	same "$(sed -n 's/.*video=1 //p' $BOARD/log)" "format=0x100a sample=$3"
}

# connector_only DPI_FORMAT_PROPERTY PCLK_SAMPLE SENT STATUS: the panel's own edge is the other one.
connector_only() {
	board chip=ks0644 "&host { connector-only; }; &srcdrv { $1 };
		&srcdrv_in { pclk-sample = <$2>; };
		&lcd_panel { panel-timing { pixelclk-active = <$2>; }; };"
	display_on
	eventually grep -q vcom=1 $BOARD/log
	same "$(sed -n 's/.*video=1 //p' $BOARD/log)" "$3"
	has $BRIDGE/status "bus-format=$4"
}

orientation_reaches_the_connector() {
	board chip=ks0644 '&lcd_panel { rotation = <180>; };'
	modetest -M dpihost -c | grep -A3 "panel orientation" | grep -q "value: 1"
}

# A link that outlived the host would stay in force for whatever driver bound there next.
no_link_outlives_the_host() {
	local link
	board chip=ks0644
	put /sys/bus/platform/devices/host/driver/unbind host
	for link in /sys/class/devlink/*--platform:host; do
		[ ! -e "$link" ] || [ "$(cat "$link/status")" != "not tracked" ] || fail "$link"
	done
}

# The bridge waits for a part, and comes up once that is there.
late_panel() {
	stop_boards
	rmmod panel-simple
	nodes chip=s6c0668 | apply
	# Newer kernels wait for the supplier themselves, before the probe.
	eventually grep -qE "source-driver.*(no driver for the panel|supplier /panel)" $DEBUGFS/devices_deferred
	[ ! -e $BRIDGE ]
	modprobe panel-simple
	eventually is_bound host
	display_on
	has $BRIDGE/status power=on
}

late_supply() {
	{ nodes chip=s6c0668 && echo '&lcd_vref { compatible = "test,unknown"; };'; } | apply
	eventually grep -qE "source-driver.*(no vref-supply|supplier.*vref)" $DEBUGFS/devices_deferred
	[ ! -e $BRIDGE ]
	put /sys/bus/platform/devices/regulator-lcd-vref/driver_override test-supply
	put /sys/bus/platform/drivers_probe regulator-lcd-vref
	eventually is_bound host
	display_on
	has $BRIDGE/status power=on
}

two_bridges() {
	{
		nodes chip=s6c0668
		nodes chip=hd66350t |
			sed -E 's/\b(pins|host|srcdrv(_in|_out)?|lcd_[a-z_]+|dpi_out)\b([^-"])/\12\3/g
				s/\b(source-driver|panel|regulator-lcd-[a-z]+) \{/second-\1 {/'
	} | apply
	eventually is_bound host
	eventually is_bound host2
	hold modetest -M dpihost -D host2 -s "$(connector -M dpihost -D host2):320x240" -F plain
	same "$(row $DEBUGFS/srcdrv/second-source-driver 0 | cut -d, -f4)" 119
	has $BRIDGE/status power=off
	modetest -M dpihost -D host -s "$(connector -M dpihost -D host):320x240" -F plain \
		</dev/ptmx &
	eventually grep -q power=on $BRIDGE/status
	same "$(row $BRIDGE 0 | cut -d, -f4)" 29
	has $DEBUGFS/srcdrv/second-source-driver/status power=on
	kill $!
	wait $! || true
}

unreadable_framebuffer() {
	board chip=s6c0668 '&host { no-vmap; };'
	display_on
	has $BRIDGE/status power=on
	has $BRIDGE/status "voltages=none: the host's driver cannot map"
	refused "not supported" cat $BRIDGE/columns
}

# bad_node MESSAGE NODE_TWEAKS
bad_node() {
	{ nodes chip=s6c0668 && echo "&srcdrv { $2 };"; } | apply
	eventually logged "$1"
	[ ! -e $BRIDGE ]
}

# Each regulator and GPIO call of probing fails in turn, and none leaves anything behind.
probe_calls_fail() {
	local nth=0 left=0 driver=/sys/bus/platform/drivers/srcdrv
	board chip=s6c0668 '&srcdrv { shift-gpios = <&pins 0 0>; };'
	while [ "$left" = 0 ]; do
		nth=$((nth + 1))
		! is_bound source-driver || put $driver/unbind source-driver
		put $BOARD/fail_nth $nth
		put $driver/bind source-driver || [ ! -e $BRIDGE ]
		left=$(cat $BOARD/fail_nth)
	done
	put $BOARD/fail_nth 0
	[ $nth -gt 4 ]
	is_off
}

start_boards
check_long settings_survive chip=s6c0668
check settings_survive chip=ks0644 mirror=yes shift=right offset=9 chips=4 banks=2 vcom=5.5
check settings_survive chip=lh168m order=brg dither=frc inversion=1+2line start-delay=0
check settings_survive chip=hm10s604 glass=normally-black gamma=7.8,-,6,-,4.2,3.8,-,-,-,0.2
check_long settings_survive chip=hd66350t outputs=402 data-invert=auto vcc=2.8 avdd=12
check chip_from_a_file
check_long bus_format "" rgb888 0x100a RGB888_1X24 "119 119 119"
check bus_format "own-connector;" rgb666 0x1009 RGB666_1X18 "117 117 117"
check_long bus_format "" rgb666-padhi 0x1015 RGB666_1X24_CPADHI "117 117 117"
check_long bus_format "own-connector;" rgb565 0x1017 RGB565_1X16 "115 117 115"
check_long sampling_edge "" 1 falling
check sampling_edge "pclk-sample = <1>;" 1 rising
check_long sampling_edge "pclk-sample = <0>;" 0 falling
check connector_only 'dpi-format = "rgb565";' 1 "format=0x1017 sample=rising" RGB565_1X16
check connector_only "" 0 "format=0x1009 sample=falling" unknown
check_long orientation_reaches_the_connector
check no_link_outlives_the_host
check late_panel
check_long late_supply
check two_bridges
check unreadable_framebuffer
check_long bad_node "num-chips: must be given" "/delete-property/ num-chips;"
check_long bad_node "that takes 3 chips" "num-chips = <2>;"
check_long bad_node "'rgbw' is not one of" 'stripe-order = "rgbw";'
check bad_node "avdd: 12 V is outside" "avdd-microvolt = <12000000>;"
check_long bad_node "power-min-off-ms: 9000 is above" "power-min-off-ms = <9000>;"
check_long bad_node "bench drive needs all of" "clock-gpios = <&pins 8 0>;"
check_long bad_node "firmware-name: must be given" 'compatible = "lcd-source-driver";'
check bad_node "srcdrv/lost.chip: cannot be read" \
	'compatible = "lcd-source-driver"; firmware-name = "srcdrv/lost.chip";'
check probe_calls_fail
stop_boards
