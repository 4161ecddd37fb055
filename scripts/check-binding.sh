#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Runs the kernel's dt_binding_check on the binding, then validates what
# "srcdrv dts" writes, and sees that bad nodes are rejected.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
cd "$TOP"

source=$(scripts/kernel.sh source)
PATH=$(scripts/venv.sh lint):$PATH
work=$TOP/build/lint/binding
bindings=Documentation/devicetree/bindings
tools BUILD=build/lint WERROR=-Werror build/lint/srcdrv

# A view of the kernel tree with our binding and the few that it meets. With
# all five thousand, making the schema alone would take minutes.
rm -rf "$work"
mkdir -p "$work/linux/$bindings" "$work/out"
for entry in "$source"/*; do
	[ "${entry##*/}" = Documentation ] || ln -s "$entry" "$work/linux"
done
rm "$work/linux/Makefile"
cp "$source/Makefile" "$work/linux"
(cd "$source/$bindings" && cp --parents -t "$work/linux/$bindings" Makefile .yamllint \
	vendor-prefixes.yaml media/video-interfaces.yaml regulator/{fixed-,}regulator.yaml \
	display/panel/panel-{dpi,common,timing}.yaml display/panel/display-timings.yaml)
cp -r "$bindings/." "$work/linux/$bindings"

# The kernel's target reports problems but exits with 0, so any output is a failure.
quiet() {
	local output
	output=$("$@" 2>&1) && [ -z "$output" ] && return
	echo "$output" >&2
	die "'$*' found problems"
}

quiet env -u MAKEFLAGS make -s -C "$work/linux" "O=$work/out" dt_binding_check \
	DT_SCHEMA_FILES=lcd-source-driver.yaml
[ -s "$work/out/$bindings/display/bridge/lcd-source-driver.example.dtb" ] ||
	die "dt_binding_check did not build the example"
validate=(dt-validate -s "$work/out/$bindings/processed-schema.json"
	-l lcd-source-driver:panel-dpi:fixed-regulator)

# board NAME MORE_DEVICETREE SETTINGS...: compile the nodes as part of a board.
board() {
	{
		echo '/dts-v1/; / { encoder { port { dpi_out: endpoint { }; }; }; };'
		build/lint/srcdrv dts --include "${@:3}"
		echo "$2"
	} | quiet dtc -o "$work/$1.dtb"
}

board good-1 "" --chip s6c0668
board good-2 "" --chip ks0644 --mode 1280x1024 --mirror yes --offset 7 --dpi-format rgb666-padhi
board good-3 "" --chip lh168m --inversion 1+2line --dither frc --glass normally-black \
	--gamma 9.8,-,-,-,8,-,-,-,5.5,4.5,-,-,-,2,-,-,-,0.2
board good-4 "" --chip hm10s604 --mode 1400x1050 --order gbr --inversion 16line --start-delay 0
board good-5 "" --chip hd66350t --mode 1600x1200 --data-invert on --shift left
printf 'name=salvage\nlike=s6c0668\noutputs=480\nlanes=3\n' >"$work/salvage.chip"
board good-6 "" --chip "$work/salvage.chip" --mode 800x600
board good-7 '/ { pins: gpio { gpio-controller; #gpio-cells = <2>; }; };
	&srcdrv { scan-gpios = <&pins 0 0>; ready-gpios = <&pins 1 0>; };' \
	--chip s6c0668 --gate nv1047 --scan reverse --row-delay 500ns
board good-8 '/ { dac: dac { #io-channel-cells = <1>; }; pins: gpio { gpio-controller; #gpio-cells = <2>; }; };
	&srcdrv { io-channels = <&dac 0>; dac-gain-milli = <2000>; drain-gpios = <&pins 0 0>;
	bias-supply = <&lcd_avdd>; };' --chip s6c0668 --vgh 18 --vgl -7
build/lint/srcdrv dts --chip s6c0668 --board raspberry-pi-4 | quiet dtc -@ -o "$work/good-pi.dtb"
quiet "${validate[@]}" "$work"/good-*.dtb

faults=("/delete-property/ num-chips;" "outputs-per-chip = <402>;" 'inversion-mode = "row";'
	"gamma-microvolt = <1 2 3>;" "colour = <1>;" 'compatible = "lcd-source-driver";'
	'firmware-name = "srcdrv/salvage.chip";' "dac-gain-milli = <2000>;")
for i in "${!faults[@]}"; do
	board "bad-$i" "&srcdrv { ${faults[i]} };" --chip s6c0668
done
"${validate[@]}" "$work"/bad-*.dtb >"$work/rejected" 2>&1 || true
for i in "${!faults[@]}"; do
	grep -q "bad-$i.dtb" "$work/rejected" || die "the binding accepts '${faults[i]}'"
done
