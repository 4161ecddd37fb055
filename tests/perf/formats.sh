#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# formats.sh SCRATCH: the rows of run.sh's case "formats", on the same bus in each form of capture.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
cd "${1:?usage: $0 SCRATCH}"

ROUNDS=${ROUNDS:-5}
# The bus clock is 31.25 MHz, so each clock has 8 samples.
SAMPLE_PS=4000
panel=(--chip s6c0668 --mode '62.5 1024 1048 1184 1344 24 24 25 25')

# write FRAMES: save that many frames of random pixels, a wire for each pin, in each form.
write() {
	"$TOP/build/srcdrv" wave noise.ppm "${panel[@]}" --frames "$1" -o "$1.vcd"
	sigrok-cli -I "vcd:downsample=$SAMPLE_PS" -i "$1.vcd" -o "$1.sr"
	awk -f "$TOP/tests/perf/table.awk" "$1.vcd" >"$1.csv"
	gzip -1 -k "$1.vcd"
}

cost() {
	"$TOP/build/bench-cost" "${@:2}" >>"$1.cost"
}

# median NAME [FIELD]: of the recorded milliseconds, or with field 2 the megabytes.
median() {
	cut -d' ' -f"${2:-1}" "$1.cost" | sort -g | sed -n "$((ROUNDS / 2 + 1))p"
}

per_megabyte() {
	awk "BEGIN { print $(median "$1") * 1e6 / $(wc -c <"$1") }"
}

{ echo 'P6 1024 24 255' && head -c $((1024 * 24 * 3)) /dev/urandom; } >noise.ppm
write 6
write 60
for _ in $(seq "$ROUNDS"); do
	for file in {6,60}.{csv,sr} 60.vcd 60.vcd.gz; do
		cost "$file" "$TOP/build/srcdrv" check "${panel[@]}" "$file"
	done
	cost sigrok-cli sigrok-cli -i 6.sr -O vcd
done

echo "check, sigrok session|$(median 6.sr)|sigrok-cli to VCD|$(median sigrok-cli)|ms|0.333"
echo "check, CSV|$(per_megabyte 60.csv)|check, VCD|$(per_megabyte 60.vcd)|ms/MB|2"
echo "check, VCD in gzip|$(median 60.vcd.gz)|check, VCD|$(median 60.vcd)|ms|"
for form in csv:CSV 'sr:sigrok session'; do
	echo "check, ${form#*:}, ten times as long|$(median "60.${form%:*}")|the short one|$(
		median "6.${form%:*}")|ms|11"
done
for form in csv:CSV 'sr:sigrok session' 'vcd.gz:VCD in gzip'; do
	echo "check, long ${form#*:}, memory|$(median "60.${form%:*}" 2)|the limit|32|MB|1"
done
