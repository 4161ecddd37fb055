#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Overlays and config files that a release wrote still probe, and give the same settings.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/guest/overlay-lib.sh
. "$(dirname "$0")/overlay-lib.sh"

FILES=$WORK/firmware/srcdrv

# install_design DESIGN: its chip and gate files become firmware, and $WORK/panel.conf names them
# as the kernel does, without their suffixes.
install_design() {
	local file
	for file in "tests/released/$1"/*.chip "tests/released/$1"/*.gate; do
		[ ! -f "$file" ] || cp "$file" "$FILES"
	done
	sed -E 's/\.(chip|gate)$//' "tests/released/$1/panel.conf" >"$WORK/panel.conf"
}

# has_lines_of FILE OLD: FILE may have gained lines, but has lost none.
has_lines_of() {
	cat "$1" >"$WORK/new"
	[ -s "$2" ]
	same "$(grep -vxFf "$WORK/new" "$2")" ""
}

# overlay_probes DESIGN: only the display controller is added, which a board's own tree would have.
overlay_probes() {
	install_design "$1"
	{
		echo '&{/} { host { compatible = "test,dpi-host"; port { dpi_out: endpoint { }; }; }; };'
		sed 1,2d "tests/released/$1/panel.dtso"
	} | apply
	eventually is_bound host
	has_lines_of $BRIDGE/config "$WORK/panel.conf"
}

settings_are_parameters() {
	local file
	install_design "$1"
	# shellcheck disable=SC2046 # Each line is a parameter.
	load $(cat "$WORK/panel.conf")
	has_lines_of $VIRT/config "$WORK/panel.conf"
	for file in config line frame plan gamma status columns bus voltages; do
		[ -f $VIRT/$file ] || fail "debugfs has no $file"
	done
}

designs=$(cd tests/released && dirname -- */*/panel.conf)
mkdir -p "$FILES"
console no
start_boards
printf %s "$WORK/firmware" >/sys/module/firmware_class/parameters/path
for design in $designs; do
	check overlay_probes "$design"
done
stop_boards
for design in $designs; do
	check settings_are_parameters "$design"
done
unload
