#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# lint.sh [CHECK...]: the static checks; all of them by default.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
cd "$TOP"

files() {
	git ls-files --cached --others --exclude-standard "$@"
}

check_checkpatch() {
	local checkpatch kernel=(drivers/ include/ tests/kunit/ tests/guest/modules/) status=0
	local portable=(include/srcdrv/shim.h include/srcdrv/srcdrv.h 'tests/kunit/host-runner/*.[ch]')
	# Userspace has neither the kernel's types nor its helpers, and libdrm has its own style.
	local foreign=PREFER_KERNEL_TYPES,PREFER_DEFINED_ATTRIBUTE_MACRO,CAMELCASE,SSCANF_TO_KSTRTO
	foreign+=,STRCPY,STRNCPY,NAKED_SSCANF,CONST_STRUCT,VOLATILE

	checkpatch=("$(scripts/kernel.sh source)/scripts/checkpatch.pl" -q --terse -f)
	files "${kernel[@]/%/*.[ch]}" "${portable[@]/#/:!}" |
		xargs -n 8 -P "$JOBS" "${checkpatch[@]}" || status=1
	{ files '*.[ch]' "${kernel[@]/#/:!}" && files "${portable[@]}"; } |
		xargs -n 8 -P "$JOBS" "${checkpatch[@]}" --ignore "$foreign" || status=1
	return $status
}

check_kernel_doc() {
	local source
	source=$(scripts/kernel.sh source)
	files '*.c' '*.h' | xargs "$source/scripts/kernel-doc" -none -Werror
}

check_shell() {
	files '*.sh' '*.bash' .ci/run tests/arm-board/init | xargs shellcheck -x
}

# All Python here is tests, which carry no annotations, so mypy has nothing to check.
check_python() {
	local bin
	bin=$(scripts/venv.sh lint)
	"$bin/ruff" check --quiet . && "$bin/ruff" format --quiet --diff .
}

check_tools() {
	make -f userspace/tools.mk "-j$JOBS" BUILD=build/lint WERROR=-Werror
}

# The arm64 kernel takes no time to prepare and has devicetree support, so sparse sees every file.
check_modules() {
	rm -rf build/modules/arm64
	STRICT=1 scripts/modules.sh arm64 W=1 C=1 >/dev/null
}

check_binding() {
	scripts/check-binding.sh
}

checks=("$@")
[ $# -gt 0 ] || mapfile -t checks < <(compgen -A function check_ | sed 's/^check_//; s/_/-/')
scripts/deps.sh tools lint
failed=()
for check in "${checks[@]}"; do
	declare -F "check_${check//-/_}" >/dev/null || die "there is no check '$check'"
	say "lint: $check"
	# In a condition, errexit would be off throughout the function.
	("check_${check//-/_}") &
	wait $! || failed+=("$check")
done
[ ${#failed[@]} = 0 ] || die "lint failed: ${failed[*]}"
say "lint passed"
