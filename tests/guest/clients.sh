#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Real clients on the virtual device: what each draws appears in the columns.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"

# codes FIRST COUNT: on an 8-bit chip, the components of some pixels.
codes() {
	sed -n "$((3 * $1 + 2)),$((3 * ($1 + $2) + 1))p" $VIRT/columns | cut -d, -f4 | xargs
}

codes_are() {
	same "$(codes "$1" 1)" "$2"
}

framebuffer_console() {
	console yes
	load chip=ks0644 mode=$SMALL
	# Unblank, hide the cursor, and fill the first row with the VGA palette's red.
	printf '\033[13]\033[?25l\033[41m\033[2J\033[0m' >/dev/tty1
	put $VIRT/line 5
	eventually codes_are 100 "170 0 0"
	printf '\021\042\063\000' | dd of=/dev/fb0 bs=4 seek=$((5 * 320 + 7)) conv=notrunc
	eventually codes_are 7 "51 34 17"

	put /sys/class/graphics/fb0/blank 4
	has $VIRT/status power=off
	put /sys/class/graphics/fb0/blank 0
	has $VIRT/status power=on
}

console_panning() {
	console yes
	load chip=ks0644 mode=$SMALL
	build/guest-tests console
}

weston_desktop() {
	console no
	load chip=ks0644 mode=$SMALL
	hold_weston background-color=0xff204080 background-image= panel-position=none
	put $VIRT/line 200
	eventually codes_are 300 "32 64 128" || fail "$(cat "$WORK/client")"
}

drm_info_lists_the_device() {
	local word
	console no
	load mode=$SMALL
	drm_info >"$WORK/info"
	for word in "Driver: srcdrv" "Type: DPI" '"inversion": enum' XRGB2101010 \
		"DRM_CLIENT_CAP_ATOMIC supported" "DRM_CAP_PRIME = 3"; do
		has "$WORK/info" "$word"
	done
}

show_names_the_obstacle() {
	console no
	load mode=$SMALL
	hold modetest -M srcdrv -s DPI-1:320x240
	refused "another program" srcdrv show pattern:bars --seconds 1
}

first_code_is() {
	[ "$(row $VIRT 0 | cut -d, -f4)" = "$1" ]
}

show_steps_through_greys() {
	console no
	load mode=$SMALL
	hold srcdrv show --greys 3
	eventually first_code_is 0
	echo 0.25 >&9
	eventually first_code_is 32
	printf 'bright\n57\n' >&9
	eventually first_code_is 63
	echo 250 >&9
	wait "$CLIENT"
	has "$WORK/client" "'bright' is not a number"
	same "$(grep -v ^srcdrv: "$WORK/client" | xargs)" "grey;light 0;0.25 130;57 255;250"
	same "$(srcdrv show --greys 2 --seconds 0 | xargs)" "grey;light 0; 255;"
}

saved_voltages_render_as_the_picture() {
	console no
	load mode=$SMALL mirror=yes
	hold srcdrv show pattern:ramp
	cat $VIRT/voltages >"$WORK/voltages"
	cat $VIRT/config >"$WORK/config"
	srcdrv render "$WORK/voltages" --config "$WORK/config" -o "$WORK/saved.png"
	srcdrv render pattern:ramp --config "$WORK/config" -o "$WORK/direct.png"
	cmp "$WORK/saved.png" "$WORK/direct.png"
}

check framebuffer_console
check console_panning
check weston_desktop
check drm_info_lists_the_device
check show_names_the_obstacle
check show_steps_through_greys
check saved_voltages_render_as_the_picture
unload
