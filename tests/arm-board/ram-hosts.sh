#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=dash
# On the ARM board with ram-hosts.dts: what the unmodified mxsfb and ltdc drivers program.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/../guest/lib.sh"

DRIVERS=/sys/bus/platform/drivers
VBLANK=/sys/module/srcdrv_test_vblank/parameters/irq

# bits OFFSET SHIFT MASK: a field of one of the bound host's registers.
bits() {
	echo $(($(devmem $((0x$ADDRESS + $1))) >> $2 & $3))
}

avdd_is() {
	grep -qx "$1" /sys/bus/platform/devices/regulator-avdd_12v/regulator/*/state
}

# In place of lib.sh's: ltdc divides by zero if its "state" is read twice in a millisecond.
on_screen() {
	grep -qs 'power=\(logic\|on\)' "$BRIDGE/status"
}

# The GIC numbers the devicetree's shared interrupt 20 as 52.
start_vblanks() {
	awk '$4 == 52 { print $1 + 0 }' /proc/interrupts >$VBLANK
}

# show DRIVER DRM_NAME ADDRESS: bind that host alone, and put a picture on it.
show() {
	local device
	echo 0 >$VBLANK
	for device in "$DRIVERS"/*/*.display; do
		[ ! -e "$device" ] || put "${device%/*}/unbind" "${device##*/}"
	done
	ADDRESS=$3
	BRIDGE=$DEBUGFS/srcdrv/bridge-$3
	put "$DRIVERS/$1/bind" "$3.display"
	start_vblanks
	hold modetest -M "$2" -s DPI-1:320x240 -F plain
	eventually grep -q analogue=on "$BRIDGE/status"
}

# The handler looks for CUR_FRAME_DONE_IRQ, bit 9 of CTRL1.
show_on_mxsfb() {
	devmem $((0x$1 + 0x10)) 32 0x200
	show mxsfb mxsfb-drm "$1"
}

# By the i.MX28's manual: LCD_DATABUS_WIDTH in CTRL is 0, 2 or 3 for 16, 18 or 24 bits. In VDCTRL0,
# DOTCLK_POL is 1 if the data are to be captured at the falling edge, and ENABLE_POL for DE high.
# mxsfb ADDRESS BUS_FORMAT WIDTH_CODE GREY RISING DE_HIGH: GREY is what the bus leaves of red 0x77.
mxsfb() {
	show_on_mxsfb "$1"
	same "$(bits 0x00 10 3)" "$3"
	same "$(bits 0x70 25 1)" $((1 - $5))
	same "$(bits 0x70 24 1)" "$6"
	same "$(value "$BRIDGE/status" bus-format)" "$2"
	same "$(row "$BRIDGE" 0 | cut -d, -f4)" "$4"
}

mxsfb_loses_its_video() {
	show_on_mxsfb 4c700000
	avdd_is enabled
	echo 0 >$VBLANK
	eventually avdd_is disabled || true
	cat "$BRIDGE/status" >"$WORK/status"
	# Without vblanks, the DRM core would warn when the client lets go.
	start_vblanks
	has "$WORK/status" "analogue=off: the host's vblanks have stopped"
	eventually avdd_is enabled
}

# The driver reads the version in IDR, and its handler the line flag in ISR. In GCR it sets
# PCPOL to drive at the falling edge, and DEPOL when it is asked for DE low.
# ltdc ADDRESS RISING DE_HIGH
ltdc() {
	devmem "0x$1" 32 0x10300
	devmem $((0x$1 + 0x38)) 32 1
	show stm32-display stm "$1"
	same "$(bits 0x18 28 1)" "$2"
	same "$(bits 0x18 29 1)" $((1 - $3))
	same "$(row "$BRIDGE" 0 | cut -d, -f4)" 119
}

eventually test -e $DEBUGFS/srcdrv/bridge-4c70f000
echo 0 >/sys/bus/platform/drivers_autoprobe
modprobe -a srcdrv_test_vblank mxsfb stm-drm

address=$((0x4c700000))
for host in "RGB888_1X24 3 119" "RGB666_1X18 2 117" "RGB565_1X16 0 115" ""; do
	for polarities in "0 0" "0 1" "1 0" "1 1"; do
		# shellcheck disable=SC2086 # Each holds several arguments.
		if [ -n "$host" ]; then
			check mxsfb "$(printf %x $address)" $host $polarities
		else
			check ltdc "$(printf %x $address)" $polarities
		fi
		address=$((address + 0x1000))
	done
done
check mxsfb_loses_its_video
