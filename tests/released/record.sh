#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# record.sh BUILD FOLDER: write a release's fixtures, with the command and the library in that
# release's BUILD directory. FOLDER must hold "designs", "commands", program.c and the release's
# srcdrv.h. Fixtures are written once and never changed.
set -euo pipefail

build=$(realpath "$1")
cd "$2"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cc -o "$work/program" program.c "-L$build" -lsrcdrv "-Wl,-rpath,$build"
PATH=$work:$build:$PATH
tiny_mode="9 16 340 360 400 4 4 5 5"

srcdrv chips >chips.list
for name in $(srcdrv --help | sed -n 's/^  \([a-z]\+\) .*/\1/p'); do
	echo "$name:" "$(srcdrv "$name" --help | grep -oP '^  (-., )?--\S+' | tr -d , | xargs)"
done >options

grep -v '^#' designs | while read -r design mode offset settings; do
	read -r -a settings <<<"$settings"
	mkdir "$design"
	(
		cd "$design"
		srcdrv config "${settings[@]}" --mode "$mode" >panel.conf
		srcdrv config "${settings[@]}" --mode "$tiny_mode" --offset "$offset" >tiny.conf
		grep -v '^#' ../commands | while read -r file wanted command; do
			status=0
			$command >"$work/output" </dev/null || status=$?
			[ $status = "$wanted" ] || { echo "$design: $command: status $status" >&2 && exit 1; }
			cp "$work/output" "${file%.gz}"
		done
		awk '$1 ~ /\.gz$/ { sub(/\.gz$/, "", $1); print $1 }' ../commands | xargs gzip -9n
	)
done
