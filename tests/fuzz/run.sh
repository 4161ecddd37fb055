#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# run.sh [SECONDS [NAME...]]: fuzz each parser, or those named, under ASan and UBSan.
#
# Beside NAME.c may lie a dictionary, NAME.dict, and a directory NAME/ of seeds and past
# findings. The corpus grows in build/fuzz/corpus/NAME; new findings go to build/fuzz/findings.
# With 0 seconds, a target only replays what is there.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
cd "$TOP"

seconds=${1:-600}
[[ $seconds =~ ^[0-9]+$ ]] || die "usage: $0 [SECONDS [NAME...]]"
names=("${@:2}")
[ ${#names[@]} -gt 0 ] || mapfile -t names < <(basename -s .c tests/fuzz/*.c)
for name in "${names[@]}"; do
	[ -f "tests/fuzz/$name.c" ] || die "there is no fuzzer tests/fuzz/$name.c"
done

scripts/deps.sh tools fuzz
make --no-print-directory -f userspace/tools.mk CC=clang SANITIZE=1 BUILD=build/fuzz \
	CFLAGS='-O1 -g -fsanitize=fuzzer-no-link' "${names[@]/#/build/fuzz/fuzz-}"

failed=()
for name in "${names[@]}"; do
	log=build/fuzz/$name.log
	arguments=(-timeout=25 "-artifact_prefix=build/fuzz/findings/$name-" "build/fuzz/corpus/$name")
	mkdir -p build/fuzz/findings "build/fuzz/corpus/$name"
	[ ! -d "tests/fuzz/$name" ] || arguments+=("tests/fuzz/$name")
	[ ! -f "tests/fuzz/$name.dict" ] || arguments+=("-dict=tests/fuzz/$name.dict")
	[ "$seconds" != 0 ] || arguments+=(-runs=0)

	say "fuzzing $name for $seconds s; the log is $log"
	if "build/fuzz/fuzz-$name" "-max_total_time=$seconds" "${arguments[@]}" >"$log" 2>&1; then
		say "$name: $(tail -n 1 "$log")"
	else
		tail -n 60 "$log" >&2
		failed+=("$name")
	fi
done
[ ${#failed[@]} = 0 ] || die "findings in build/fuzz/findings, from: ${failed[*]}"
