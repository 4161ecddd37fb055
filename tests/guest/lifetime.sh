#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Abuse of the virtual device. LONG=1 makes everything last longer; SEED picks the sequence.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"

suspend_and_resume() {
	modprobe srcdrv_test_board
	console no
	load chip=ks0644 mode=$SMALL
	hold modetest -M srcdrv -s DPI-1:320x240 -F plain
	put $VIRT/config inversion=column
	suspend_devices
	same "$(value $VIRT/status transition | tail -n 10 | cut -d' ' -f2- | xargs)" \
		"vcom off vref off avdd off control off vcc off vcc on control on avdd on vref on vcom on"
	same "$(value $VIRT/config inversion)" column
	same "$(row $VIRT 0 | cut -d, -f4)" 119
}

crc_file_outlives_the_device() {
	console yes
	load chip=ks0644 mode=$SMALL
	exec 8<"$(echo $DEBUGFS/dri/[0-9]/crtc-0/crc/data)"
	refused "in use" rmmod srcdrv_virt
	put /sys/bus/platform/drivers/srcdrv_virt/unbind srcdrv_virt
	exec 8<&-
	unload
}

stop_udev
check suspend_and_resume
check crc_file_outlives_the_device
console no
load chip=ks0644 mode=$SMALL
suites abuse
check still_works
unload
