#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# A first picture on the virtual device. Run it as root, in a guest or on a board.
# It leaves a picture of the glass in the file $1, or in glass.png.
set -eu

dir=/sys/kernel/debug/srcdrv/srcdrv_virt
picture=$(realpath "${1:-glass.png}")

tell() {
	printf '\n# %s\n' "$*"
}

run() {
	printf '$ %s\n' "$1"
	eval "$1"
}

show_columns() {
	run "sed -n '1,4p;1322,1324p' columns"
}

tell "XGA glass with Samsung S6C0668 source drivers. What does it take?"
run "modprobe srcdrv_virt chip=s6c0668 mode=1024x768@60"
run "cd $dir"
run "grep -E '^(chips|outputs|banks|bus-clock-khz|strap-.*|line-margin-clocks|fits)=' plan"

tell "modetest puts colour bars on it, and keeps them there while its input is open."
echo '$ modetest -M srcdrv -s DPI-1:1024x768 -F smpte &'
input=$(mktemp -u)
mkfifo "$input"
modetest -M srcdrv -s DPI-1:1024x768 -F smpte <"$input" >"$input.log" 2>&1 &
exec 9>"$input"
until grep -q 'allocated by = modetest' /sys/kernel/debug/dri/[0-9]/state; do
	kill -0 $! || { cat "$input.log" && exit 1; }
	sleep 0.2
done

tell "Line 1: a pixel of the grey bar and one of the green, three columns each."
echo "# Code 0 is the largest swing from VCOM (3.5 V), and that is black."
run "echo 1 > line"
show_columns

tell "Dot inversion flips every line. With column inversion, line 1 is like line 0."
run "echo inversion=column > config"
show_columns

tell "Those voltages, through a model of the glass, make a picture."
run "srcdrv render voltages --config config -o \"\$picture\""
echo "The picture is in $picture"

exec 9>&-
wait
rm "$input" "$input.log"
