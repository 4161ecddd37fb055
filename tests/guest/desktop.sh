#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Reading the picture of a host that knows nothing of srcdrv: its planes, colours and buffers.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/guest/overlay-lib.sh
. "$(dirname "$0")/overlay-lib.sh"

# suite_on HOST_PROPERTIES SUITE
suite_on() {
	board chip=ks0644 "&host { $1 };" >/dev/null || echo "not ok - desktop: $2 has no board"
	suites "$2"
}

# The console shares the host's one mapping of a buffer, so a reader must never remove it.
shared_mapping_stays() {
	board chip=ks0644 "&host { uncounted-vmap; $* };"
	build/guest-tests a_plain_scene_shows
	same "$(grep -c mapping=removed $BOARD/log)" 0
}

buffer_without_an_address() {
	board chip=ks0644 '&host { vmap-fails; };'
	display_on
	has $BRIDGE/status power=on
	has $BRIDGE/status "voltages=none: the host's driver has no kernel address"
	refused "not supported" cat $BRIDGE/voltages
}

start_boards
suite_on "" host-scenes
suite_on "bare-planes;" bare-host
suite_on "bare-planes; named-stm;" ltdc
check shared_mapping_stays
check shared_mapping_stays "vmap-fails;"
check buffer_without_an_address
stop_boards
