#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The libdrm tests behind the test host, with readers that race against its flips.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/guest/overlay-lib.sh
. "$(dirname "$0")/overlay-lib.sh"

start_boards
board chip=ks0644 >/dev/null || echo "not ok - host-races: the libdrm tests have no board"
suites host
stop_boards
