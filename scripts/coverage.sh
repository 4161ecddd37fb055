#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# coverage.sh: the share of the core's lines that its KUnit suites run on the host, and of the
# lines of the rules and the cells that the command's tests of verdicts run.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
cd "$TOP"

build=build/coverage

# report FOLDER: a row for each of its files, and one for them all.
report() {
	local lines=$build/lines-${1##*/}.txt
	# A file of nothing but constants leaves no counts.
	gcov --stdout "$build/obj/$1"/*.gcda >"$lines"
	# A line of code is "COUNT:NUMBER:TEXT"; its count is ##### if it never ran.
	awk -F: -v folder="$1/" -v total="${1##*/}" '
		function row(name, hit, lines) {
			printf "%-18s %4d of %4d lines %6.1f %%\n", name, hit, lines, 100 * hit / lines
		}
		$3 == "Source" {
			file = index($4, folder) == 1 && $4 ~ /\.c$/ ? substr($4, length(folder) + 1) : ""
			if (file)
				files[++count] = file
		}
		file && $1 ~ /[0-9#]/ {
			lines[file]++
			hit[file] += $1 !~ /#/
		}
		END {
			for (i = 1; i <= count; i++) {
				row(files[i], hit[files[i]], lines[files[i]])
				all_hit += hit[files[i]]
				all_lines += lines[files[i]]
			}
			row(total, all_hit, all_lines)
		}' "$lines"
	say "the lines that never ran are marked ##### in $lines"
}

tools
tools all unit "BUILD=$build" CC=gcc CFLAGS='-O0 -g --coverage'
find "$build" -name '*.gcda' -delete
rm -f "$build/log"
logged "$build/log" "$build/unit-tests"
report drivers/gpu/drm/bridge/srcdrv/core

SRCDRV=$build/srcdrv logged "$build/log" "$(scripts/venv.sh tests)/pytest" -n "$JOBS" \
	-m "not long" -k "$VERDICT_TESTS" tests/command
report userspace/rules
report userspace/cells
