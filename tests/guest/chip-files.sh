#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Chip files as firmware, on the virtual device and on a board.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/guest/overlay-lib.sh
. "$(dirname "$0")/overlay-lib.sh"

FILES=$WORK/firmware/srcdrv
# An odd number of outputs, so that the polarity does not alternate at the seams.
SALVAGE='name=salvage\nlike=s6c0668\noutputs=309\nlanes=3\npin-clock=DCLK'

# describe TEXT: install srcdrv/salvage.chip.
describe() {
	put "$FILES/salvage.chip" "$1"
}

show_bars() {
	hold srcdrv show pattern:bars --seconds 600
}

virt_agrees_with_the_command() {
	describe "$SALVAGE"
	load chip=salvage mode=$SMALL
	srcdrv chips "$FILES/salvage.chip" | cmp - $VIRT/chip
	rm "$FILES/salvage.chip"
	# From here on, all that the command knows of the chip comes from debugfs.
	show_bars
	same "$(value $VIRT/config chip)" salvage
	srcdrv plan -c $VIRT/config | cmp - $VIRT/plan
	srcdrv bus pattern:bars -c $VIRT/config | cmp - $VIRT/bus
	srcdrv columns pattern:bars -c $VIRT/config | cmp - $VIRT/columns
	same "$(od -An -v -tu4 -N3840 $VIRT/voltages | xargs)" \
		"$(sed 1d $VIRT/columns | cut -d, -f6 | xargs)"
}

config_can_be_written_back() {
	describe "$SALVAGE"
	load chip=salvage mode=$SMALL
	sed s/=dot/=column/ $VIRT/config >"$WORK/saved"
	cat "$WORK/saved" >$VIRT/config
	cmp "$WORK/saved" $VIRT/config
	srcdrv config -c "$WORK/saved" --chip "$FILES/salvage.chip" --inversion 2line >"$WORK/tuned"
	cat "$WORK/tuned" >$VIRT/config
	same "$(value $VIRT/config inversion)" 2line
	refused "Invalid argument" put $VIRT/config chip=s6c0668
	refused "Invalid argument" put $VIRT/config chip=srcdrv/other.chip
	same "$(value $VIRT/config chip)" salvage
}

# load_fails MESSAGE PARAMETER
load_fails() {
	dmesg -C
	refused "Invalid argument" load "$2"
	dmesg >"$WORK/log"
	has "$WORK/log" "$1"
}

bad_files_are_refused() {
	describe "$SALVAGE\nbits=10"
	load_fails "srcdrv/salvage.chip: line 6: bits: '10' is not one of 5, 6, 8" chip=salvage
	head -c 16385 /dev/zero >"$FILES/salvage.chip"
	load_fails "with 1 to 16384 bytes" chip=salvage
	head -c 16384 /dev/zero >"$FILES/salvage.chip"
	load_fails "not plain text" chip=salvage
	load_fails "hd66350t, or a .chip file" chip=missing
	load_fails "no firmware name" chip=../salvage.chip
}

# The manual's own commands, for a user whose parts are called salvage and rows.
check_before_the_reboot() {
	sed -n '/^sudo modprobe -a srcdrv/,/^```/s/^sudo //p' Documentation/bring-up.md |
		sed 's/chip=learned/chip=salvage/; s/gate=learned/gate=rows/' >"$WORK/walk"
	(cd "$WORK" && dash -e walk)
}

the_walk_finds_a_missing_file() {
	unload
	put "$WORK/my.chip" "$SALVAGE"
	put "$WORK/my.gate" 'name=rows\nlike=nv1047'
	srcdrv config --chip "$WORK/my.chip" --gate "$WORK/my.gate" --mode "$SMALL" --vgh 18 --vgl -7 \
		>"$WORK/panel.conf"
	rm -f "$FILES/salvage.chip"
	refused "Invalid argument" check_before_the_reboot
	logged "chip: 'salvage'"
	cp "$WORK/my.chip" "$FILES/salvage.chip"
	refused "Invalid argument" check_before_the_reboot
	logged "gate: 'rows'"
	cp "$WORK/my.gate" "$FILES/rows.gate"
	check_before_the_reboot
	# An installed file that is out of date may not suit the settings.
	describe "$SALVAGE\nvcc=3.3,3.3,3.6"
	refused "Invalid argument" check_before_the_reboot
	logged "vcc: 3 V is outside"
}

# The file's config points to the chip, which goes with the module or the board.
# outlives DIRECTORY COMMAND...
outlives() {
	exec 7<"$1/chip" 8<"$1/voltages"
	shift
	same "$(dd bs=4 count=1 status=none <&8 | wc -c)" 4
	let_go
	"$@"
	refused "Input/output error" dd bs=4096 skip=9 count=1 of=/dev/null <&8
	refused "Input/output error" cat <&7
	exec 7<&- 8<&-
}

open_files_outlive_the_virtual_device() {
	describe "$SALVAGE"
	load chip=salvage mode=$SMALL
	show_bars
	outlives $VIRT unload
}

open_files_outlive_the_board() {
	describe "$SALVAGE"
	board "chip=$FILES/salvage.chip" "&pins { description = \"$SALVAGE\"; };"
	srcdrv chips "$FILES/salvage.chip" | cmp - $BRIDGE/chip
	display_on
	outlives $BRIDGE stop_boards
}

# The host keeps the bridge, and with it the chip, after the bridge's device has gone.
a_host_outlives_the_bridge() {
	describe "$SALVAGE"
	board "chip=$FILES/salvage.chip" "&pins { description = \"$SALVAGE\"; };"
	display_on
	put /sys/bus/platform/drivers/srcdrv/unbind source-driver
	let_go
	modetest -M dpihost -s DPI-1:320x240 </dev/null || true
	[ ! -e $BRIDGE ]
}

pins() {
	seq -s, -f '<&pins %g 0>' "$1" "${2:-$1}"
}

# bench_drives_three_lanes MORE_KEYS...
bench_drives_three_lanes() {
	local text
	text="$SALVAGE$(printf '\\n%s' "$@")"
	describe "$text"
	board "chip=$FILES/salvage.chip data-invert=auto" "&pins { description = \"$text\"; };
		&srcdrv { clock-gpios = $(pins 8); start-gpios = $(pins 9); latch-gpios = $(pins 10);
			polarity-gpios = $(pins 11); invert-gpios = $(pins 12);
			data-gpios = $(pins 14 31); };"
	hold modetest -M dpihost -s DPI-1:320x240 -F tiles
	put $BRIDGE/line 77
	put $BRIDGE/bench "start hold seconds=30"
	cmp $BRIDGE/columns $BOARD/pins/columns
	[ "$(cut -d, -f4 $BOARD/pins/columns | sort -u | wc -l)" -gt 8 ]
	put $BRIDGE/bench stop
	display_off
	is_off
}

mkdir -p "$FILES"
start_boards
printf %s "$WORK/firmware" >/sys/module/firmware_class/parameters/path
console no
check virt_agrees_with_the_command
check config_can_be_written_back
check bad_files_are_refused
check the_walk_finds_a_missing_file
check open_files_outlive_the_virtual_device
unload
check open_files_outlive_the_board
check a_host_outlives_the_bridge
# With this hold time a line begins with the polarity of the line before.
check bench_drives_three_lanes start-delay=2 polarity-hold=255clk
check bench_drives_three_lanes clock-edge=falling start-active=low latch-active=low
stop_boards
