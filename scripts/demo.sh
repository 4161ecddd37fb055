#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Boots Debian's kernel in a guest and runs the story in userspace/examples/demo.sh.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
cd "$TOP"

export SRCDRV_TESTS=
scripts/deps.sh tools modules guest
say "building the command and the modules"
# The downloads and the compiler can work side by side.
scripts/venv.sh guest >/dev/null &
scripts/kernel.sh 6.12 >/dev/null &
tools build/srcdrv
wait
scripts/modules.sh 6.12 >/dev/null
say "booting Debian's kernel in a guest"
exec scripts/vm.sh 6.12 "sh userspace/examples/demo.sh build/demo.png"
