#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=dash
# On the ARM board: the unmodified pl111 driver, the bridge and a panel-dpi.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/../guest/lib.sh"

BRIDGE=$DEBUGFS/srcdrv/source-driver
TRACING=/sys/kernel/tracing

# What the regulator core and gpiolib have traced since the last call.
traced() {
	sed -n 's/.*regulator_\([a-z]*\)able_complete: name=\(.*\)/\2:\1/p' $TRACING/trace | xargs
	: >$TRACING/trace
}

regulator_order() {
	echo regulator_enable_complete regulator_disable_complete >$TRACING/set_event
	: >$TRACING/trace
	hold modetest -M pl111 -s DPI-1:1024x768
	same "$(traced)" "vcc:en gates:en avdd:en vref:en vcom:en"
	let_go
	eventually grep -q power=off $BRIDGE/status
	same "$(traced)" "vcom:dis vref:dis avdd:dis gates:dis vcc:dis"
}

# snapshot DIRECTORY
snapshot() {
	local line
	for line in 0 600 767; do
		put "$1/line" $line
		cat "$1/columns" "$1/bus"
	done
	md5sum <"$1/voltages"
}

# same_as_the_virtual_device FORMAT
same_as_the_virtual_device() {
	hold modetest -M pl111 -s "DPI-1:1024x768@$1" -F tiles
	has $BRIDGE/status "pixel-format=$1"
	snapshot $BRIDGE >"$WORK/board"
	[ "$(head -n 3073 "$WORK/board" | cut -d, -f4 | sort -u | wc -l)" -gt 8 ]
	cat $BRIDGE/config >"$WORK/config"
	let_go

	load vcc=3.3 vcom=3.2
	diff "$WORK/config" $VIRT/config
	hold modetest -M srcdrv -s "$(connector -M srcdrv):1024x768@$1" -F tiles
	snapshot $VIRT | cmp - "$WORK/board"
	let_go
	unload
}

flips_are_read() {
	hold modetest -M pl111 -s DPI-1:1024x768 -F plain -v
	eventually grep -q freq "$WORK/client"
	same "$(row $BRIDGE 3071 | cut -d, -f1-4)" 3071,8,384,29
	same "$(cat $BRIDGE/voltages $BRIDGE/voltages | wc -c)" $((2 * 9437184))
}

# unbind_powers_down DRIVER DEVICE: under a running client. All comes back afterwards.
unbind_powers_down() {
	local device
	hold modetest -M pl111 -s DPI-1:1024x768
	traced
	put "/sys/bus/platform/drivers/$1/unbind" "$2"
	same "$(traced)" "vcom:dis vref:dis avdd:dis gates:dis vcc:dis"
	let_go
	put /sys/bus/amba/drivers/drm-clcd-pl111/unbind 10020000.clcd
	for device in "$2" source-driver; do
		put /sys/bus/platform/drivers_probe "$device"
	done
	put /sys/bus/amba/drivers_probe 10020000.clcd
	hold modetest -M pl111 -s DPI-1:1024x768 -F plain
	same "$(row $BRIDGE 0 | cut -d, -f4)" 29
}

check regulator_order
check same_as_the_virtual_device XR24
check same_as_the_virtual_device RG16
check flips_are_read
check unbind_powers_down srcdrv source-driver
check unbind_powers_down reg-fixed-voltage regulator-avdd

# Power off with the display on. The trace goes to the console, where the host checks it.
sleep 1000 | modetest -M pl111 -s DPI-1:1024x768 >/dev/null 2>&1 &
eventually on_screen modetest
echo 1 >/proc/sys/kernel/tracepoint_printk
echo 8 >/proc/sys/kernel/printk
