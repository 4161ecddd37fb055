#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Boots Debian's kernel with a desktop on the virtual device, and plays its glass. Without a
# display, it records some frames instead.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
cd "$TOP"

export SRCDRV_TESTS=
recording=build/watch.y4m
stop=build/watch.stop

scripts/deps.sh tools modules guest watch
tools build/srcdrv
rm -f $stop
say "booting a guest with a desktop"
if [ -z "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ]; then
	scripts/vm.sh 6.12 "sh userspace/examples/desktop.sh --frames 30 >$recording.part"
	mv $recording.part $recording
	say "there is no display, so the glass was recorded; play it with: ffplay $recording"
	exit
fi
# The guest cannot see that the player has gone, so a file tells it.
TIMEOUT=86400 scripts/vm.sh 6.12 "STOP=$stop sh userspace/examples/desktop.sh" | {
	ffplay -loglevel error -autoexit -window_title "srcdrv watch" - || status=$?
	touch $stop
	cat >/dev/null
	exit "${status:-0}"
}
