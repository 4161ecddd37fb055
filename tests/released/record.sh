#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# record.sh BUILD FOLDER: write a release's fixtures, with the command and the library in that
# release's BUILD directory. FOLDER must hold "designs", "commands", program.c and the release's
# srcdrv.h, and may hold "controller". A design's own folder may hold input files and further
# "commands". Fixtures are written once and never changed.
set -euo pipefail

build=$(realpath "$1")
cd "$2"
# A project's Makefile names the command by its path, unless that has a character such as "~".
work=$(mktemp -d -t record~XXXXXX)
trap 'rm -rf "$work"' EXIT
cc -o "$work/program" program.c "-L$build" -lsrcdrv "-Wl,-rpath,$build"
cp "$build/srcdrv" "$work"
PATH=$work:$PATH
tiny_mode="9 16 340 360 400 4 4 5 5"

# Outputs name chip and gate files by their full paths. Without the folder, they can be moved.
without_folder() {
	sed "s|$(pwd -P)/||g" "$@"
}

design_commands() {
	grep -hv '^#' ../commands
	[ ! -f commands ] || grep -hv '^#' commands
}

srcdrv chips >chips.list
for name in $(srcdrv --help | sed -n 's/^  \([a-z]\+\) .*/\1/p'); do
	echo "$name:" "$(srcdrv "$name" --help | grep -oP '^  (-., )?--\S+' | tr -d , | xargs)"
done >options

grep -v '^#' designs | while read -r design mode offset settings; do
	read -r -a settings <<<"$settings"
	mkdir -p "$design"
	(
		cd "$design"
		srcdrv config "${settings[@]}" --mode "$mode" | without_folder >panel.conf
		srcdrv config "${settings[@]}" --mode "$tiny_mode" --offset "$offset" |
			without_folder >tiny.conf
		design_commands | while read -r file wanted command; do
			status=0
			$command >"$work/output" </dev/null || status=$?
			[ $status = "$wanted" ] || { echo "$design: $command: status $status" >&2 && exit 1; }
			[[ $command =~ \ (-o|--vectors|--codes)\ "$file"$ ]] ||
				without_folder "$work/output" >"${file%.gz}"
		done
		design_commands | awk '$1 ~ /\.gz$/ { sub(/\.gz$/, "", $1); print $1 }' | xargs gzip -9n
	)
done

[ ! -f controller ] || grep -v '^#' controller | xargs srcdrv tcon --project project
