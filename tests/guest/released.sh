#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Overlays and config files that a release wrote still probe, and give the same settings.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/guest/overlay-lib.sh
. "$(dirname "$0")/overlay-lib.sh"

# has_lines_of FILE OLD: FILE may have gained lines, but has lost none.
has_lines_of() {
	cat "$1" >"$WORK/new"
	[ -s "$2" ]
	same "$(grep -vxFf "$WORK/new" "$2")" ""
}

# overlay_probes DESIGN: only the display controller is added, which a board's own tree would have.
overlay_probes() {
	{
		echo '&{/} { host { compatible = "test,dpi-host"; port { dpi_out: endpoint { }; }; }; };'
		sed 1,2d "tests/released/$1/panel.dtso"
	} | apply
	eventually is_bound host
	has_lines_of $BRIDGE/config "tests/released/$1/panel.conf"
}

settings_are_parameters() {
	local file
	# shellcheck disable=SC2046 # Each line is a parameter.
	load $(cat "tests/released/$1/panel.conf")
	has_lines_of $VIRT/config "tests/released/$1/panel.conf"
	for file in config line frame plan gamma status columns bus voltages; do
		[ -f $VIRT/$file ] || fail "debugfs has no $file"
	done
}

designs=$(cd tests/released && dirname -- */*/panel.conf)
console no
start_boards
for design in $designs; do
	check overlay_probes "$design"
done
stop_boards
for design in $designs; do
	check settings_are_parameters "$design"
done
unload
