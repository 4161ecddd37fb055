#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# mutants.sh: put one deliberate bug at a time into a scratch copy of the core, the rules or the
# cells, and show which tests notice. Fails if a bug goes unseen.
#
#   mutants.sh patterns               builds nothing, and only sees that each bug has a place to go
#   mutants.sh sample [COUNT [SEED]]  tries random bugs in the rules and the cells instead
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

core=drivers/gpu/drm/bridge/srcdrv/core
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$TOP"
unseen=0 mode=${1:-}
[ "$mode" = patterns ] || venv=$(scripts/venv.sh tests)
cp -r --parents VERSION pyproject.toml Documentation include scripts userspace "$core" tests "$scratch"
cd "$scratch"

if [ "$mode" = sample ]; then
	"$venv/python" scripts/mutant_sample.py "${2:-50}" "${3:-1}"
	exit
fi

build() {
	logged log make -f userspace/tools.mk "-j$JOBS" "$1" BUILD=build CFLAGS=-O1
}

# run_tests [TESTS]: the KUnit suites, or the command's tests that pytest's -k finds.
# A bug may cause an endless loop. A slow machine must not look like one.
run_tests() {
	if [ $# = 0 ]; then
		build unit
		timeout "$limit" build/unit-tests >results 2>&1
	else
		build all
		timeout "$((10 * limit))" "$venv/pytest" -qx -m "not long" -k "$1" tests/command \
			>results 2>&1
	fi
}

# plant NAME FILE OLD NEW [TESTS]: replace the first OLD in a file, and run the tests.
plant() {
	local text status=0 failed
	text=$(<"$2")
	[[ $text == *"$3"* ]] || die "$1: $2 no longer has '$3'"
	[ "$mode" != patterns ] && [[ $1 =~ ${ONLY:-.} ]] || return 0
	printf '%s\n' "${text/"$3"/"$4"}" >"$2"
	run_tests "${@:5}" || status=$?
	mapfile -t failed < <(sed -n 's/^not ok - //p; s/^FAILED \([^ ]*\).*/\1/p' results)
	# pytest has further statuses for tests that could not be found or run.
	if [ "$status" = 0 ] || [[ $# = 5 && $status != 1 && $status != 124 ]]; then
		echo "not ok - mutants: $1: no test noticed"
		unseen=1
	else
		echo "ok - mutants: $1"
		echo "# ${#failed[@]} failed, first ${failed[0]:-by exit status $status}"
	fi
	printf '%s\n' "$text" >"$2"
}

mutant() {
	plant "$1" "$core/$2" "$3" "$4"
}

# verdict NAME TESTS FILE OLD NEW: a bug in the rules or the cells.
verdict() {
	plant "verdicts: $1" "userspace/$3" "$4" "$5" "$2"
}

if [ "$mode" != patterns ]; then
	build unit
	SECONDS=0
	logged log build/unit-tests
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

verdict "twice the limit of DC" dc_limit_is rules/dc.c 'row.uv > limit) {' 'row.uv > 2 * limit) {'
verdict "a second bank's polarity ignored" flicker_agree rules/dc.c \
	'bank < watch->config->banks; bank++' 'bank < 1; bank++'
verdict "a short capture passes" dc_was_not_checked rules/dc.c 'compared < height' 'false'
verdict "a stopped scan passes" stops_for_good rules/dc.c 'if (watch->still.verdict)' 'if (false)'
verdict "frames not weighted by time" plain_integration cells/dc.c \
	'sum->weight += weight' 'sum->weight += 1'
verdict "a row keeps its first line" plain_integration cells/cells.c 'before->kept = false;' ';'
verdict "a stall within a frame passes" stalls_in_both cells/cells.c \
	'weigh_standstill(cells, &scanning->within, frame)' 'scanning->within.ticks = 0'
verdict "the last latch pulse for the shortest" shortest_latch rules/bus.c \
	'(!*shortest || fs < *shortest)' 'true'
verdict "one level for every chip's phase strap" phase_strap rules/side-pins.c \
	'strap->kind == SRCDRV_STRAP_PHASE &&' 'strap->kind != SRCDRV_STRAP_PHASE &&'
verdict "dummy lines not told of" told_of rules/scan.c 'top->unbroken < scan->height' 'false'
verdict "a tolerance that tightens a limit" tolerance_eases rules/timing.c \
	'limit_fs = limit_fs - tolerance_fs' 'limit_fs = limit_fs + tolerance_fs'
exit "$unseen"
