#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The main job, briefly: for a distribution's kernel and for installed packages.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"

# main_job CHIP ROW: the second column, for the default references and a 0x77 grey.
main_job() {
	load chip="$1"
	has $VIRT/status power=on
	hold modetest -M srcdrv -s DPI-1:1024x768 -F plain
	same "$(row $VIRT 1 | cut -d, -f1-5)" "$2"
	srcdrv columns pattern:grey:119 --config $VIRT/config | cmp - $VIRT/columns
}

check main_job s6c0668 1,1,2,29,-
check main_job ks0644 1,1,2,119,-
check main_job lh168m 1,1,2,29,-
check main_job hm10s604 1,1,2,29,-
check main_job hd66350t 1,1,2,119,-
unload
