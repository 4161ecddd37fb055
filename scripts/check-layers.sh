#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Checks that dependencies run one way.
#
#   check-layers.sh includes DIRECTORY   each folder of userspace includes only those below it
#   check-layers.sh calls OBJECT...      no objects use each other's symbols in a circle
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

# From the top down. Documentation/architecture.md gives each folder's job.
LAYERS="cli watch learn draw flicker fit check rules compare cells capture pins tcon boards wave kms glass
	picture modes trace bus io lib simd examples"

check_includes() {
	cd "$1"
	# shellcheck disable=SC2016 # The program is awk's.
	find . -mindepth 2 -name '*.[ch]' -printf '%P\0' | xargs -0 awk -v layers="${LAYERS//$'\n'/}" '
		function complain(text) {
			print FILENAME ":" FNR ": " text
			failed = 1
		}
		BEGIN {
			for (i = split(layers, names); i; i--)
				depth[names[i]] = i
		}
		FNR == 1 {
			files++
			split(FILENAME, path, "/")
			from = path[1]
			if (!(from in depth))
				complain(from "/ has no place among the layers in check-layers.sh")
		}
		/^[ \t]*#[ \t]*include[ \t]*["<].*\// && from in depth {
			split($0, path, /["<\/]/)
			to = path[2]
			if ($0 ~ /\.\.\//)
				complain("name a header by its folder, without ..")
			else if (to in depth && depth[to] < depth[from])
				complain(from "/ may not use " to "/, which is above it")
		}
		END { exit failed || !files }' >&2
}

# uses OBJECT...: print "USER OWNER SYMBOL" for each symbol that one object takes from another.
uses() {
	nm -A -P -g "$@" | awk '
		{ sub(/:$/, "", $1) }
		$3 ~ /^[Uwv]$/ { wanted[$1 " " $2]; next }
		{ owner[$2] = $1 }
		END {
			for (use in wanted) {
				split(use, word)
				if (word[2] in owner)
					print word[1], owner[word[2]], word[2]
			}
		}' | sort
}

check_calls() {
	local all circle

	all=$(uses "$@")
	[ -n "$all" ] || die "none of these objects uses another: $*"
	circle=$(cut -d' ' -f1,2 <<<"$all" | uniq | LC_ALL=C tsort 2>&1 >/dev/null) && return
	# tsort names the objects of each circle. Show the symbols that tie them together.
	awk 'NR == FNR { caught[$2]; next }
		$1 in caught && $2 in caught { print $1 " uses " $3 " of " $2 }' \
		<(echo "$circle") <(echo "$all") >&2
	die "these files depend on each other in a circle"
}

case ${1:-} in
includes | calls) "check_$1" "${@:2}" ;;
*) die "usage: $0 includes DIRECTORY | calls OBJECT..." ;;
esac
