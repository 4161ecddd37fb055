#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# lint.sh [CHECK...]: run the static checks side by side; all of them by default.
#
# FILES lists files or folders, and SINCE names a git revision. With either, only those files,
# or the ones changed since then, are checked, and a check that none of them concerns is left out.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
cd "$TOP"

WORK=build/lint
DRIVER=drivers/gpu/drm/bridge/srcdrv
# C files that are compiled for the kernel, and those among them that userspace compiles too.
KERNEL_C='^(drivers/|include/|tests/kunit/|tests/guest/modules/|tests/arm-board/|tests/perf/kernel).*\.[ch]$'
PORTABLE_C='^(include/srcdrv/(shim|srcdrv)\.h|tests/kunit/host-runner/.*\.[ch])$'

chosen_files() {
	local paths

	read -r -d '' -a paths <<<"${FILES:-}" || true
	if [ -n "${SINCE:-}" ]; then
		git diff --name-only "$SINCE" -- "${paths[@]}"
		git ls-files --others --exclude-standard -- "${paths[@]}"
	else
		git ls-files --cached --others --exclude-standard ${FILES:+--error-unmatch} \
			-- "${paths[@]}"
	fi | sort -u | while read -r file; do
		[ ! -f "$file" ] || echo "$file"
	done
}

# files PATTERN: the chosen files whose names match.
files() {
	grep -E "$1" <<<"$chosen" || true
}

# concerns PATTERN: end this check, as left out, unless a chosen file matches.
LEFT_OUT=77
concerns() {
	grep -qE "$1" <<<"$chosen" || exit $LEFT_OUT
}

# checkpatch TYPES_TO_IGNORE FILE...: it is slow, so the checksums of files that passed are
# kept, and those files are not checked again.
checkpatch() {
	local program passed

	[ $# -gt 1 ] || return 0
	program=$(scripts/kernel.sh source)/scripts/checkpatch.pl
	passed=$WORK/passed-$(cat "$program" .checkpatch.conf - <<<"$1" | sha256sum | cut -c1-8)
	touch "$passed"
	# shellcheck disable=SC2016 # The inner shell expands these.
	sha256sum "${@:2}" | { grep -vxFf "$passed" || true; } | cut -c67- |
		xargs -r -n 6 -P "$JOBS" bash -c \
			'sums=$(sha256sum "${@:3}") && "$0" -q --terse -f ${2:+--ignore $2} "${@:3}" &&
			echo "$sums" >>"$1"' "$program" "$passed" "$1"
}

expands_table() {
	grep -q '^#define SETTING(' "$1"
}

check_checkpatch() {
	# Userspace has neither the kernel's types nor its helpers, and libdrm has its own style.
	local foreign=PREFER_KERNEL_TYPES,PREFER_DEFINED_ATTRIBUTE_MACRO,CAMELCASE,SSCANF_TO_KSTRTO
	# Each expansion of the table of settings uses only some of its columns.
	local table=MACRO_ARG_UNUSED,MACRO_ARG_REUSE,TRAILING_SEMICOLON
	local file kernel=() user=() kernel_table=() user_table=() status=0
	foreign+=,STRCPY,STRNCPY,NAKED_SSCANF,CONST_STRUCT,VOLATILE

	concerns '\.[ch]$'
	for file in $(files '\.[ch]$'); do
		if [[ $file =~ $KERNEL_C && ! $file =~ $PORTABLE_C ]]; then
			expands_table "$file" && kernel_table+=("$file") || kernel+=("$file")
		else
			expands_table "$file" && user_table+=("$file") || user+=("$file")
		fi
	done
	# Outside a kernel tree checkpatch does not know the kernel's own names, such as min_uV.
	checkpatch CAMELCASE "${kernel[@]}" || status=1
	checkpatch "$table" "${kernel_table[@]}" || status=1
	checkpatch "$foreign" "${user[@]}" || status=1
	checkpatch "$foreign,$table" "${user_table[@]}" || status=1
	return $status
}

check_kernel_doc() {
	local source
	concerns '\.[ch]$'
	source=$(scripts/kernel.sh source)
	files '\.[ch]$' | xargs "$source/scripts/kernel-doc" -none -Werror
}

check_shell() {
	local scripts='\.(sh|bash)$|^\.ci/run$|^tests/arm-board/init$'
	concerns "$scripts"
	files "$scripts" | xargs shellcheck -x
}

# All Python here is tests, which carry no annotations, so mypy has nothing to check.
check_python() {
	local bin python='\.py$|^pyproject\.toml$'
	concerns "$python"
	bin=$(scripts/venv.sh lint)
	files "$python" | xargs "$bin/ruff" check --quiet
	files '\.py$' | xargs -r "$bin/ruff" format --quiet --diff
}

# Verilator looks only at the branches that the parameters choose, so these sets reach them all.
# The tests lint what the command writes for each of their random designs.
check_verilog() {
	local lint=(verilator --lint-only -Wall) rtl=userspace/tcon/rtl set parameters
	local sets=(
		""
		"BITS=8 PORTS=2 BANKS=2 INVERT_AUTO=1'b1 OFFSET=1 CHIPS=10 HAS_BARS=1'b1"
		"LANES=3 RSDS=1'b1 DITHER=1'b1 SHIFT_LEFT=1'b1 H_TOTAL=2000"
		"LANES=3 RSDS=1'b1 BANKS=2 MIRROR=1'b1 START_LOW=1'b1 LATCH_LOW=1'b1"
	)

	concerns '^userspace/tcon/.*\.v$'
	for set in "${sets[@]}"; do
		read -r -a parameters <<<"$set"
		"${lint[@]}" --default-language 1364-2005 --top-module srcdrv_tcon_core \
			"${parameters[@]/#/-G}" "$rtl"/*.v
	done
	for set in timing report filter edge; do
		"${lint[@]}" --default-language 1364-2005 --top-module "srcdrv_tcon_$set" "$rtl"/*.v
	done
	"${lint[@]}" --timing userspace/tcon/project/*.v
}

check_tools() {
	local objects
	concerns "^(userspace|include|$DRIVER/core)/.*\.([ch]|mk)$|check-layers"
	tools "BUILD=$WORK" WERROR=-Werror
	mapfile -t objects < <(find userspace -name '*.c' ! -path '*/examples/*' | sed "s|^|$WORK/obj/|; s/c$/o/")
	scripts/check-layers.sh calls "${objects[@]}"
}

check_layers() {
	concerns '^userspace/.*\.[ch]$|check-layers'
	scripts/check-layers.sh includes userspace
}

# The arm64 kernel takes no time to prepare and has devicetree support, so every file is
# compiled: with W=1, through sparse, and into objects whose symbols show any circle of calls.
check_modules() {
	local objects
	concerns '^(drivers|include)/|^Kbuild$|check-layers'
	STRICT=1 TREE=$TOP/$WORK/modules scripts/modules.sh arm64 W=1 C=1 >/dev/null
	cd "$WORK/modules/$DRIVER"
	mapfile -t objects < <(find . -type l -name '*.c' -printf '%P\n' | sed 's/c$/o/')
	"$TOP/scripts/check-layers.sh" calls "${objects[@]}"
}

check_binding() {
	concerns '\.yaml$|^userspace/examples/.*\.dtso$|/(dts|binding|settings)[^/]*\.(c|sh)$|-binding'
	scripts/check-binding.sh
}

# run CHECK: print one line, after the check's output if it failed.
run() {
	local log=$WORK/$1.log start=$SECONDS status=0

	# In a condition, errexit would be off throughout the function.
	("check_${1//-/_}") >"$log" 2>&1 &
	wait $! || status=$?
	case $status in
	0) say "lint: $1 passed in $((SECONDS - start)) s" ;;
	"$LEFT_OUT") [ -n "${FILES:-}${SINCE:-}" ] || die "lint: $1 found no file to check" ;;
	*) die "lint: $1 failed:"$'\n'"$(cat "$log")" ;;
	esac
}

checks=("$@")
[ $# -gt 0 ] || mapfile -t checks < <(compgen -A function check_ | sed 's/^check_//; s/_/-/')
for check in "${checks[@]}"; do
	declare -F "check_${check//-/_}" >/dev/null || die "there is no check '$check'"
done
scripts/deps.sh tools lint
chosen=$(chosen_files)
[ -n "$chosen" ] || die "there is no file to check"
mkdir -p "$WORK"

# What the checks install is said on our standard error, not only in their logs.
exec {news}> >(cat >&2)
export NEWS=/dev/fd/$news
# Background jobs ignore an interrupt, which reached this whole process group.
trap 'kill 0' INT
declare -A pids
for check in "${checks[@]}"; do
	run "$check" &
	pids[$check]=$!
done
failed=()
for check in "${checks[@]}"; do
	wait "${pids[$check]}" || failed+=("$check")
done
[ ${#failed[@]} = 0 ] || die "lint failed: ${failed[*]}"
say "lint passed"
