#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# srcdrv watch on the virtual device. streams.py puts a picture into the folder STREAMS, and
# afterwards compares it with what is recorded there.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"

FRAME_BYTES=$((6 + 3 * 320 * 240))

# Of the first pixel in the last whole frame.
last_luma_is() {
	local header frames
	header=$(head -n 1 "$WORK/stream" | wc -c)
	frames=$((($(wc -c <"$WORK/stream") - header) / FRAME_BYTES))
	same "$(od -An -tu1 -N1 -j $((header + (frames - 1) * FRAME_BYTES + 6)) "$WORK/stream" |
		xargs)" "$1"
}

first_code_is() {
	[ "$(row $VIRT 0 | cut -d, -f4)" = "$1" ]
}

weston_desktop_is_streamed() {
	console no
	load chip=ks0644 mode=$SMALL
	hold_weston "background-image=$STREAMS/desktop.png" background-type=tile panel-position=none
	eventually first_code_is 123
	srcdrv watch --frames 2 --curve "$STREAMS/glass.csv" >"$STREAMS/desktop.y4m"
	srcdrv gamma --config $VIRT/config >"$STREAMS/gamma.csv"
}

# Black has a luma of 16, and white of 235.
it_follows_the_bridge_to_its_end() {
	local watch
	console no
	load chip=ks0644 mode=$SMALL
	printf '0,1\n2,1\n4,0\n' >"$WORK/curve"
	srcdrv watch --rate 2 --curve "$WORK/curve" >"$WORK/stream" 2>"$WORK/said" &
	watch=$!
	eventually has "$WORK/said" "the glass is dark: the display is off"
	eventually last_luma_is 16
	hold srcdrv show pattern:grey:255
	eventually last_luma_is 235
	put $VIRT/config glass=normally-black
	eventually last_luma_is 16
	put /sys/bus/platform/drivers/srcdrv_virt/unbind srcdrv_virt
	wait $watch
	has "$WORK/said" "has gone"
	same $(($(tail -n +2 "$WORK/stream" | wc -c) % FRAME_BYTES)) 0
	refused "has no bridge" srcdrv watch
}

check weston_desktop_is_streamed
check it_follows_the_bridge_to_its_end
unload
