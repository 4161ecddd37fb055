#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# mutants.sh: put one deliberate bug at a time into a scratch copy of the core,
# and show which cases of the KUnit suites notice. Fails if a bug goes unseen.
#
# "mutants.sh patterns" builds nothing, and only sees that each bug still has a place to go.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

core=drivers/gpu/drm/bridge/srcdrv/core
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$TOP"
cp -r --parents VERSION include userspace "$core" tests/kunit "$scratch"
cd "$scratch"
unseen=0 mode=${1:-}

build() {
	logged log make -f userspace/tools.mk "-j$JOBS" unit BUILD=build CFLAGS=-O1
}

# mutant NAME FILE OLD NEW: replace the first OLD in one of the core's files.
mutant() {
	local file=$core/$2 text status=0 failed
	text=$(<"$file")
	[[ $text == *"$3"* ]] || die "$1: $file no longer has '$3'"
	[ "$mode" != patterns ] || return 0
	printf '%s\n' "${text/"$3"/"$4"}" >"$file"
	build
	timeout "$limit" build/unit-tests >results 2>&1 || status=$?
	mapfile -t failed < <(sed -n 's/^not ok - //p' results)
	if [ "$status" = 0 ]; then
		echo "not ok - mutants: $1: no test noticed"
		unseen=1
	else
		echo "ok - mutants: $1"
		echo "# ${#failed[@]} failed, first ${failed[0]:-by exit status $status}"
	fi
	printf '%s\n' "$text" >"$file"
}

if [ "$mode" != patterns ]; then
	build
	SECONDS=0
	logged log build/unit-tests
	# A bug may cause an endless loop. A slow machine must not look like one.
	limit=$((60 + 20 * SECONDS))
fi

mutant "a chip's polarity sense" chips.c 'odd_positive_level = true' 'odd_positive_level = false'
mutant "one ohm in a ladder" chips.c '{ 1, 540 }' '{ 1, 541 }'
mutant "two resistors exchanged" chips.c '{ 1, 504 }, { 1, 448 }' '{ 1, 448 }, { 1, 504 }'
mutant "a chip's start delay" chips.c 'start_delay = 2' 'start_delay = 1'
mutant "a chip's top clock" chips.c 'max_clock_khz = 70000' 'max_clock_khz = 70001'
mutant "a chip's latch edge" chips.c 'on_latch_rise = true' 'on_latch_rise = false'
mutant "the offset, in the mapper" mapper.c 'place - config->offset' 'place - config->offset / 2'
mutant "the offset, in the model" model.c 'bond = config->offset +' 'bond ='
mutant "the offset, in the fast voltages" pipeline.c 'place = config->offset +' 'place ='
mutant "1+2line a line early" mapper.c '(line + 1) / 2' '(line + 2) / 2'
mutant "a tie in data inversion" mapper.c '(2 * first > port_wires)' '(2 * first >= port_wires)'
mutant "a late hand-over" model.c 'age == model->chip_clocks &&' 'age == model->chip_clocks + 1 &&'
mutant "a latch that stops no chip" model.c 'bus->awake = 0;' ''
mutant "a steady run past the float time" model.c 'min(bus->float_clocks, done)' '0'
mutant "dither that steps in every frame" pixel_codes.c 'frame / 2' 'frame'
mutant "a store past the line" fastpath_scalar.c '(width - 1) / 4' 'width / 4'
mutant "voltages rounded down" dac.c 'weighted + (to - from) / 2' 'weighted'
mutant "a line that just fits refused" plan.c 'needed_clocks > plan' 'needed_clocks >= plan'
mutant "a retune that is half applied" retune.c 'parse(&tuned,' 'parse(config,'
exit "$unseen"
