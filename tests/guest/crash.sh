#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Lights a board, and crashes by the SysRq key in $CRASH. Only the console tells what happened.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/guest/overlay-lib.sh
. "$(dirname "$0")/overlay-lib.sh"

set -e
start_boards
# VCOM's pin is active low, and vref's is on an expander, out of reach.
board chip=s6c0668 "$GATE_SUPPLIES
	$(fixed vcc "&enables 0 0" "enable-active-high;")
	$(fixed vgl "&enables 1 0" "enable-active-high;")
	$(fixed avdd "&enables 2 0" "enable-active-high;")
	$(fixed vref "&pins 0 0" "enable-active-high;")
	$(fixed vcom "&enables 4 1")
	$(fixed vgh "&enables 5 0" "enable-active-high;")" "$ENABLES"
same "$(value $BRIDGE/status crash-cuts)" avdd,vcom,vgh
display_on
eventually grep -q power=on $BRIDGE/status
echo "<1>crash follows" >/dev/kmsg
echo "$CRASH" >/proc/sysrq-trigger
