#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Allocations fail in turn, on a test board and on the virtual device. LONG=1 leaves none out.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/guest/overlay-lib.sh
. "$(dirname "$0")/overlay-lib.sh"

console no
start_boards
board chip=ks0644 >/dev/null || echo "not ok - faults: the libdrm tests have no board"
suites host-faults
stop_boards

load chip=ks0644 mode=$SMALL
suites faults
check still_works
unload
