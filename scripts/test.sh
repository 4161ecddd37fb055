#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# test.sh [STAGE...]: run stages or groups from stages.sh side by side; "quick" by default.
#
# Prints a line for each stage, then the details of what failed, then the totals. A stage fails
# if it exits with an error or reports no test. Its TAP lines are kept in build/results/STAGE.tap
# and the rest of its output in STAGE.log.
set -uo pipefail
shopt -s inherit_errexit
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
cd "$TOP" || exit
# shellcheck source=scripts/stages.sh
. scripts/stages.sh

OUT=$TOP/build/results
# One stage more than there are cores, because guests spend part of their time asleep.
WIDTH=$((JOBS + 1))
export STRICT=1 NEWS=$OUT/news.$$
declare -A running started

# add_stages NAME...: append stages, and those of groups, to "stages", each once.
add_stages() {
	local name members

	for name in "$@"; do
		if [ -n "${GROUPS_OF_STAGES[$name]:-}" ]; then
			read -r -d '' -a members <<<"${GROUPS_OF_STAGES[$name]}"
			add_stages "${members[@]}"
		elif ! declare -F "stage_${name//[-.]/_}" >/dev/null; then
			die "there is no stage '$name'; there are: ${!GROUPS_OF_STAGES[*]}" \
				"$(compgen -A function stage_ | sed -E 's/^stage_//; s/([0-9])_/\1./; s/_/-/g' | xargs)"
		elif [[ " ${stages[*]} " != *" $name "* ]]; then
			stages+=("$name")
		fi
	done
}

# count STAGE...: print "N passed, N failed", and the number skipped if there are any.
count() {
	local files=("${@/#/$OUT/}")

	awk '/^not ok/ { failed++ } /^ok.*# SKIP/ { skipped++; next } /^ok/ { passed++ }
		END { printf "%d passed, %d failed%s\n", passed, failed,
			     skipped ? ", " skipped " skipped" : "" }' "${files[@]/%/.tap}"
}

# print_line STAGE STATE
print_line() {
	local seconds=$((SECONDS - started[$1]))

	printf '%-14s %-8s %2d:%02d  %s\n' "$1" "$2" $((seconds / 60)) $((seconds % 60)) "$(count "$1")"
}

has_failed() {
	grep -aq '^not ok' "$OUT/$1.tap"
}

start() {
	# Stages that cannot write TAP to standard output append it to RESULTS.
	local RESULTS=$OUT/$1.tap

	: >"$RESULTS"
	# With job control each stage leads a process group, so that stop_all can end all of it.
	set -m
	(
		set -e
		"stage_${1//[-.]/_}"
	) >>"$RESULTS" 2>"$OUT/$1.log" </dev/null &
	set +m
	running[$1]=$! started[$1]=$SECONDS
}

finish() {
	local results=$OUT/$1.tap status=0

	wait "${running[$1]}" || status=$?
	unset "running[$1]"
	# ONLY may leave a stage without tests. The run as a whole must still have some.
	if [ $status != 0 ] && ! has_failed "$1"; then
		echo "not ok - $1: ended with status $status" >>"$results"
	elif [ -z "${ONLY:-}" ] && ! grep -aqE '^(not )?ok' "$results"; then
		echo "not ok - $1: no test ran" >>"$results"
	fi
	print_line "$1" "$(has_failed "$1" && echo FAILED || echo ok)"
}

stop_all() {
	local pid

	for pid in "${running[@]}"; do
		kill -- "-$pid" 2>/dev/null
	done
	rm -f "$NEWS"
}

# On a terminal the lines of running stages are redrawn. Elsewhere they appear twice a minute.
show_progress() {
	local stage

	[ -t 1 ] || [ $((SECONDS - last_shown)) -ge 30 ] || return 0
	last_shown=$SECONDS
	for stage in "${stages[@]}"; do
		[ -z "${running[$stage]:-}" ] || print_line "$stage" running
	done
	[ ! -t 1 ] || lines_to_erase=${#running[@]}
}

erase_progress() {
	[ "$lines_to_erase" = 0 ] || printf '\033[%dA\033[J' "$lines_to_erase"
	lines_to_erase=0
}

run_stages() {
	local waiting=("${stages[@]}") last_shown=$SECONDS lines_to_erase=0 stage line news

	: >"$NEWS"
	exec {news}<"$NEWS"
	while [ $((${#waiting[@]} + ${#running[@]})) -gt 0 ]; do
		while [ ${#waiting[@]} -gt 0 ] && [ ${#running[@]} -lt $WIDTH ]; do
			start "${waiting[0]}"
			waiting=("${waiting[@]:1}")
		done
		show_progress
		sleep 0.5
		erase_progress
		while read -r -u "$news" line; do
			echo "$line" >&2
		done
		for stage in "${!running[@]}"; do
			kill -0 "${running[$stage]}" 2>/dev/null || finish "$stage"
		done
	done
}

print_details() {
	local stage

	for stage in "${stages[@]}"; do
		grep -a '^ok.*# SKIP' "$OUT/$stage.tap"
		has_failed "$stage" || continue
		printf '\n==== %s failed; all of its output is in build/results/%s.{tap,log}\n' \
			"$stage" "$stage"
		tail -n 150 "$OUT/$stage.log"
		grep -av '^ok' "$OUT/$stage.tap"
	done
}

stages=()
running=()
add_stages "${@:-quick}"
mkdir -p "$OUT"
trap stop_all EXIT
trap 'exit 130' INT TERM HUP
NEWS='' before_stages "${stages[@]}" || exit
run_stages
print_details

IFS=, read -r passed failed skipped < <(count "${stages[@]}")
[ -z "$skipped" ] || echo "${skipped# }"
echo "$passed,$failed"
[ "$failed" = " 0 failed" ] && [ "$passed" != "0 passed" ]
