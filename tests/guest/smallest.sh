#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# A bridge that was built without debugfs and bench drive.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/guest/overlay-lib.sh
. "$(dirname "$0")/overlay-lib.sh"

powers_a_board() {
	board chip=s6c0668
	[ ! -e $DEBUGFS/srcdrv ]
	display_on
	same "$(events_until vcom=1)" "$UP"
	let_go
	same "$(events_until vcc=0)" "$DOWN"
}

refuses_bench_pins() {
	{ nodes chip=s6c0668 && echo '&srcdrv { clock-gpios = <&pins 8 0>; };'; } | apply
	eventually logged "need CONFIG_DRM_SRCDRV_BENCH"
	! is_bound source-driver
}

stop_udev
! grep -q '^srcdrv ' /proc/modules || rmmod srcdrv
modprobe -a srcdrv_test_board panel-simple drm_kms_helper
insmod "$SMALLEST"
check powers_a_board
check refuses_bench_pins
stop_boards
