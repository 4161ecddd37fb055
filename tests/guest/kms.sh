#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The libdrm tests of the virtual device.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"

console no
load chip=ks0644 mode=$SMALL
suites objects timing pictures scenes writeback
unload
