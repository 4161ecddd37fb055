#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# test.sh [STAGE...]: run the tests, fastest first, and count their TAP lines.
# A stage fails if it exits with an error or reports no test.
set -uo pipefail
shopt -s inherit_errexit
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
cd "$TOP" || exit

ALL=(unit command stock packages guest board arm64)
export STRICT=1

tools() {
	scripts/deps.sh tools
	make -s "-j$JOBS" -f userspace/tools.mk "$@" >&2
}

# guest KERNEL SCRIPT...: scripts from tests/guest, in one boot.
guest() {
	scripts/deps.sh guest-tests
	tools build/guest-tests
	APPEND="drm_kms_helper.drm_fbdev_overalloc=200 ${APPEND:-}" \
		scripts/vm.sh "$1" "export SEED=${SEED:-1} ${LONG:+LONG=1} ONLY='${ONLY:-}'
		${LONG:+echo scan=off >/sys/kernel/debug/kmemleak}
		for script in ${*:2}; do
			tests/guest/\$script.sh || echo \"not ok - \$script: ended with \$?\"
		done" | sed -u "s/ok - /ok - $1 /"
}

stage_unit() {
	tools SANITIZE=1 unit
	build/sanitize/unit-tests
}

stage_command() {
	local bin status=0

	scripts/deps.sh host-tests arm arm64
	bin=$(scripts/venv.sh tests)
	tools
	tools SANITIZE=1
	rm -f build/results/pytest
	SRCDRV=build/sanitize/srcdrv SRCDRV_TAP=$TOP/build/results/pytest "$bin/pytest" -q >&2 ||
		status=$?
	cat build/results/pytest >>"$results"
	return $status
}

stage_guest() {
	guest debug kunit modetest kms clients hosts power bench-drive lifetime cycles
}

stage_stock() {
	export SRCDRV_TESTS=
	guest 6.1 smoke kms
	guest 6.12 smoke kms
}

stage_board() {
	local console=build/results/board-console order

	CONSOLE=$console APPEND=tp_printk scripts/board.sh "sh tests/arm-board/tests.sh"
	order=$(sed -n '/exit status/,$s/.*regulator_disable_complete: name=\([a-z]*\).*/\1/p' \
		"$console" | xargs)
	[ "$order" = "vcom vref avdd gates vcc" ] || printf '# %s\nnot ' "$order"
	echo "ok - tests: shutdown_powers_down"
}

stage_arm64() {
	local modules

	modules=$(scripts/modules.sh arm64)
	readelf -h "$modules"/srcdrv{,_virt}.ko | grep -c AArch64 | grep -qx 2
	echo "ok - the modules compile for arm64"
}

stage_packages() {
	SRCDRV_TESTS='' tests/packages/run.sh
}

stage_stress_long() {
	LONG=1 APPEND="kmemleak=on kasan_multi_shot" TIMEOUT=14400 guest "${KERNEL:-stress}" \
		hosts power bench-drive kunit kms lifetime cycles leaks
}

stages=("$@")
[ $# -gt 0 ] || stages=("${ALL[@]}")
mkdir -p build/results
for stage in "${stages[@]}"; do
	declare -F "stage_${stage//-/_}" >/dev/null ||
		die "there is no stage '$stage'; there are: ${ALL[*]} stress-long"
done

for stage in "${stages[@]}"; do
	say "testing: $stage"
	results=build/results/$stage.tap start=$SECONDS
	: >"$results"
	(
		set -e
		"stage_${stage//-/_}"
	) | tee -a "$results"
	status=${PIPESTATUS[0]}
	if ! grep -q '^not ok' "$results" && { [ "$status" != 0 ] || ! grep -q ^ok "$results"; }; then
		echo "not ok - $stage: ended with status $status" | tee -a "$results"
	fi
	say "$stage took $((SECONDS - start)) s"
done

for stage in "${stages[@]}"; do
	cat "build/results/$stage.tap"
done | awk '
	/^not ok/ { failed++; print; next }
	/^ok.*# SKIP/ { skipped++; print; next }
	/^ok/ { passed++ }
	END {
		if (skipped) printf "%d skipped\n", skipped
		printf "%d passed, %d failed\n", passed, failed
		exit failed || !passed
	}'
