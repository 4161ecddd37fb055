#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Loading and unloading again and again: 200 times with LONG=1.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"

# load_cycles COUNT CONSOLE
load_cycles() {
	console "$2"
	for _ in $(seq "$1"); do
		load chip=ks0644 mode=$SMALL
		cat $VIRT/status >/dev/null
	done
	unload
	eventually rmmod srcdrv
	load chip=ks0644 mode=$SMALL
	still_works
}

stop_udev
if [ -n "${LONG:-}" ]; then
	check load_cycles 190 no
	check load_cycles 10 yes
else
	check load_cycles 8 no
	check load_cycles 2 yes
fi
unload
