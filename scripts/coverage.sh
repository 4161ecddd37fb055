#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# coverage.sh: the share of the core's lines that its KUnit suites run on the host.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
cd "$TOP"

build=build/coverage
core=drivers/gpu/drm/bridge/srcdrv/core

make -s -f userspace/tools.mk "-j$JOBS" unit "BUILD=$build" CC=gcc CFLAGS='-O0 -g --coverage'
find "$build" -name '*.gcda' -delete
rm -f "$build/log"
logged "$build/log" "$build/unit-tests"
# A file of nothing but constants leaves no counts.
gcov --stdout "$build/obj/$core"/*.gcda >"$build/lines.txt"

# A line of code is "COUNT:NUMBER:TEXT"; its count is ##### if it never ran.
awk -F: -v core="$core/" '
	function row(name, hit, lines) {
		printf "%-12s %4d of %4d lines %6.1f %%\n", name, hit, lines, 100 * hit / lines
	}
	$3 == "Source" {
		file = index($4, core) == 1 ? substr($4, length(core) + 1) : ""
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
		row("core", all_hit, all_lines)
	}' "$build/lines.txt"
say "the lines that never ran are marked ##### in $build/lines.txt"
