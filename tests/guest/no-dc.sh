#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The analogue supplies are on only while the polarity alternates, behind hosts of every kind.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/guest/overlay-lib.sh
. "$(dirname "$0")/overlay-lib.sh"

ANALOGUE_UP="avdd=1 vref=1 vcom=1 backlight=1"
ANALOGUE_DOWN="backlight=0 vcom=0 vref=0 avdd=0"

# stays_off REASON: for longer than a modeset waits for proof, and a poll after that.
stays_off() {
	eventually grep -q video=1 $BOARD/log
	sleep 0.5
	has $BRIDGE/status power=logic
	has $BRIDGE/status "analogue=off: $1"
	refused "No data available" cat $BRIDGE/columns
}

# video_starts HOST_PROPERTIES LOGIC_EVENTS...
video_starts() {
	board chip=s6c0668 "$BACKLIGHT &host { $1 };"
	shift
	display_on
	same "$(events_until backlight=1)" "$* $ANALOGUE_UP"
	has $BRIDGE/status analogue=on
	display_off
	same "$(events | cut -d' ' -f1-4)" "$ANALOGUE_DOWN"
}

video_comes_late_and_stops() {
	board chip=s6c0668 "$BACKLIGHT &host { vblanks; };"
	put $BOARD/host/stalled 1
	display_on
	stays_off "the host has sent no vblanks"
	same "$(events)" "stalled=1 vcc=1 enable=1 gates=1 video=1"
	put $BOARD/host/stalled 0
	same "$(events_until backlight=1)" "stalled=0 $ANALOGUE_UP"

	put $BOARD/host/stalled 1
	same "$(events_until avdd=0)" "stalled=1 $ANALOGUE_DOWN"
	has $BRIDGE/status "analogue=off: the host's vblanks have stopped"
	put $BOARD/host/stalled 0
	same "$(events_until backlight=1)" "stalled=0 $ANALOGUE_UP"
}

# The host frees its vblank state when the client lets go, and the bridge must not be using it.
host_leaves_without_a_word() {
	board chip=s6c0668 "$BACKLIGHT &host { vblanks; no-shutdown; };"
	display_on
	events_until backlight=1
	put /sys/bus/platform/devices/host/driver/unbind host
	same "$(events)" "$ANALOGUE_DOWN video=0"
	display_off
	is_off
}

# ready_pin PINS_PROPERTIES INTERRUPTS: how many lines of /proc/interrupts are the bridge's.
ready_pin() {
	board chip=s6c0668 "$BACKLIGHT $READY &pins { $1 };"
	same "$(grep -c srcdrv-ready /proc/interrupts)" "$2"
	put $BOARD/pins/ready 0
	display_on
	stays_off "the timing controller's ready pin is low"
	events
	put $BOARD/pins/ready 1
	same "$(events_until backlight=1)" "ready=1 $ANALOGUE_UP"
	put $BOARD/pins/ready 0
	# A nested interrupt has been handled by the time that the write returns.
	[ "$2" = 0 ] || has $BOARD/log avdd=0
	same "$(events_until avdd=0)" "ready=0 $ANALOGUE_DOWN"
	display_off

	# As an FPGA without a bitstream would have it.
	put $BOARD/pins/ready 2
	events
	display_on
	stays_off "the ready pin was high before"
}

# random_sequence HOST_PROPERTIES PINS_PROPERTIES: the client judges the board's log as it goes.
random_sequence() {
	board chip=ks0644 "$BACKLIGHT $GATE_SUPPLIES ${2:+$READY} &host { $1 }; &pins { $2 };
		&lcd_panel { /delete-property/ power-supply; };"
	SEED=$((${SEED:-1} * 100 + ${#1} + ${#2})) build/guest-tests sequence
}

start_boards
check_long video_starts "vblanks;" vcc=1 enable=1 gates=1 video=1
check_long video_starts 'vblanks; video-starts = "early";' video=1 vcc=1 enable=1 gates=1
check video_starts 'vblanks; video-starts = "late";' vcc=1 enable=1 gates=1 video=1
check_long video_starts 'video-starts = "early";' video=1 vcc=1 enable=1 gates=1
check video_comes_late_and_stops
check host_leaves_without_a_word
check_long ready_pin "" 0
check ready_pin "ready-interrupts;" 1
check_long random_sequence "" ""
check random_sequence 'vblanks; video-starts = "early";' "ready-interrupts;"
check_long random_sequence 'vblanks; video-starts = "late"; no-shutdown;' "has-ready;"
stop_boards
