#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# What the tests before it in this boot have leaked. Needs kmemleak=on.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"

# kmemleak reports an object only once two scans have found it unchanged.
nothing_leaked() {
	unload
	put $DEBUGFS/kmemleak scan
	sleep 6
	put $DEBUGFS/kmemleak scan
	same "$(cat $DEBUGFS/kmemleak)" ""
}

check nothing_leaked
