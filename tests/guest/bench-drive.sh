#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Bench drive, on a GPIO controller whose pins feed the clock-level model.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/guest/overlay-lib.sh
. "$(dirname "$0")/overlay-lib.sh"

# lines FIRST COUNT
lines() {
	seq -s, -f '<&pins %g 0>' "$1" $(($1 + $2 - 1))
}

# bench_board WIRES PORTS SETTINGS
bench_board() {
	board "$3" "&srcdrv {
		clock-gpios = $(lines 8 1); start-gpios = $(lines 9 1); latch-gpios = $(lines 10 1);
		polarity-gpios = $(lines 11 1); invert-gpios = $(lines 12 "$2");
		data-gpios = $(lines 14 "$1"); };"
}

# pins_match_columns WIRES PORTS SETTINGS...
pins_match_columns() {
	local wires=$1 ports=$2
	shift 2
	bench_board "$wires" "$ports" "$*"
	hold modetest -M dpihost -s DPI-1:320x240 -F tiles
	put $BRIDGE/line 77
	put $BRIDGE/frame 1
	put $BRIDGE/bench "start hold seconds=30"
	cmp $BRIDGE/columns $BOARD/pins/columns
	[ "$(cut -d, -f4 $BOARD/pins/columns | sort -u | wc -l)" -gt 8 ]
	has $BOARD/pins/state floating=0
	has $BRIDGE/status power=on
	put $BRIDGE/bench stop
	has $BRIDGE/status power=logic
}

alternates_and_stops() {
	bench_board 36 1 chip=s6c0668
	refused "No data available" put $BRIDGE/bench start
	display_on
	same "$(events)" "vcc=1 enable=1 gates=1 video=1"
	put $BRIDGE/bench "start seconds=2"
	eventually grep -q running=no $BRIDGE/bench
	same "$(events)" "avdd=1 vref=1 vcom=1 vcom=0 vref=0 avdd=0"
	same "$(value $BOARD/pins/state latches-high)" "$(value $BOARD/pins/state latches-low)"
	[ "$(value $BOARD/pins/state latches-high)" -gt 0 ]

	put $BRIDGE/bench "start hold seconds=1"
	eventually grep -q running=no $BRIDGE/bench
	same "$(value $BRIDGE/bench lines)" 1

	refused "Invalid argument" put $BRIDGE/bench "start hold seconds=31"
	refused "Invalid argument" put $BRIDGE/bench "start seconds=601"
	refused "Invalid argument" put $BRIDGE/bench "start for ever"
	build/guest-tests writes >"$WORK/writes"
	has $BRIDGE/bench running=no

	# A polarity pin that has died ends the run.
	put $BRIDGE/bench "start seconds=600"
	put $BOARD/fail_nth 1
	eventually grep -q "cannot drive the pins" $BRIDGE/status
	has $BRIDGE/status power=logic

	put $BRIDGE/bench "start seconds=600"
	display_off
	has $BRIDGE/bench running=no
	is_off
}

unbind_during_a_run() {
	bench_board 36 1 chip=s6c0668
	display_on
	put $BRIDGE/bench "start seconds=600"
	put /sys/bus/platform/drivers/srcdrv/unbind source-driver
	has $BOARD/pins/state any-high=0
}

start_boards
check pins_match_columns 36 1 chip=s6c0668 data-invert=auto
check pins_match_columns 48 2 chip=ks0644 mirror=yes offset=11 data-invert=auto
check_long pins_match_columns 36 2 chip=hm10s604 order=bgr data-invert=on
check_long pins_match_columns 48 2 chip=hd66350t shift=left
check alternates_and_stops
check unbind_during_a_run
stop_boards
