# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
#
# The stages of the tests, for test.sh. A stage is a function stage_NAME that prints TAP lines.
# To add one, write the function and put its name in a group. To add a guest script, put its
# name in one of the guest stages.

# Stages start in the order given, so the longest come first.
# shellcheck disable=SC2034 # test.sh reads it.
declare -A GROUPS_OF_STAGES=(
	[guest]="guest-boards guest-virtual guest-races guest-analogue"
	[stock]="stock-6.1 stock-6.12 stock-latest"
	[quick]="guest-boards guest-virtual command guest-analogue guest-races unit"
	[all]="debug-latest board tcon quick packages dkms stock faults crash options mutants command-long arm64"
)

# before_stages STAGE...: each stage installs what it needs, but two things cannot be left to them.
before_stages() {
	local groups=(tools)

	# A kernel takes longest, so its build should wait for no other packages.
	[[ " $* " != *" guest-"* ]] || groups+=(kernel)
	# Stages run in the background, where sudo cannot ask for a password.
	if [ "$(id -u)" != 0 ] && ! sudo -kn true 2>/dev/null; then
		[[ ! " $* " =~ \ (command|tcon|guest-analogue) ]] || groups+=(host-tests)
		[[ ! " $* " =~ \ (guest|stock|debug|dkms|faults|stress|packages|tcon|crash|options) ]] ||
			groups+=(kernel modules guest guest-tests other-release)
		[[ ! " $* " =~ \ (board|arm64|command-long) ]] ||
			groups+=(kernel modules arm arm64 board)
		[[ ! " $* " =~ \ packages ]] || groups+=(packages)
	fi
	scripts/deps.sh "${groups[@]}"
}

# guest KERNEL SCRIPT...: scripts from tests/guest, in one boot, with the variables in GUEST_ENV.
guest() {
	local kernel=$1
	shift

	scripts/kernel.sh "$kernel" >/dev/null &
	scripts/deps.sh tools guest guest-tests
	scripts/venv.sh guest >/dev/null
	tools build/srcdrv build/guest-tests
	wait $!
	APPEND="drm_kms_helper.drm_fbdev_overalloc=200 ${APPEND:-}" scripts/vm.sh "$kernel" \
		"${GUEST_ENV:-} SEED=${SEED:-1} ${LONG:+LONG=1} ONLY=$(printf %q "${ONLY:-}") tests/guest/run.sh $*" |
		sed -u "s/ok - /ok - $kernel /"
}

# run_pytest ARGS...
run_pytest() {
	local bin

	scripts/deps.sh tools host-tests
	bin=$(scripts/venv.sh tests)
	tools
	tools SANITIZE=1
	# pytest's own output goes to the log, and conftest.py adds to the results.
	SRCDRV=build/sanitize/srcdrv SRCDRV_TAP=$RESULTS "$bin/pytest" -q -n "$JOBS" \
		--dist worksteal --durations 20 "$@" >&2
}

stage_unit() {
	scripts/deps.sh tools
	tools SANITIZE=1 unit
	build/sanitize/unit-tests
}

stage_command() {
	run_pytest -m "not long"
}

stage_command_long() {
	scripts/deps.sh arm arm64
	run_pytest -m long
}

# The controller on whole panels and whole FPGAs, and on many more random designs.
stage_tcon() {
	scripts/deps.sh fpga guest guest-tests
	LONG=1 run_pytest tests/tcon/full_boards.py tests/tcon/test_*.py
}

# An emulated guest is quicker with one CPU. Only the tests that look for races get two.
stage_guest_virtual() {
	local streams=$TOP/build/results/streams python

	python=$(scripts/venv.sh tests)/python
	rm -rf "$streams"
	"$python" tests/guest/streams.py prepare "$streams"
	CPUS=1 GUEST_ENV="STREAMS=$(printf %q "$streams")" \
		guest debug kunit modetest clients watch chip-files released cycles
	[[ weston_desktop_is_streamed != *${ONLY:-}* ]] ||
		"$python" tests/guest/streams.py compare "$streams"
}

stage_guest_boards() {
	CPUS=1 guest debug hosts power no-dc bench-drive faults
}

# The guest's logs of switching off then go through the controller's simulation and the cells.
stage_guest_analogue() {
	local logs=$TOP/build/results/power-logs

	rm -rf "$logs"
	mkdir -p "$logs"
	CPUS=1 GUEST_ENV="LOGS=$(printf %q "$logs")" guest debug dacs switch-off
	[ -n "${ONLY:-}" ] || POWER_LOGS=$logs JOBS=1 run_pytest tests/power/cells.py
}

# SysRq's c is a panic, and its b an emergency restart.
stage_crash() {
	local console=build/results/crash-console key pins

	mkdir -p build/results
	for key in c b; do
		rm -f $console
		CPUS=1 CONSOLE=$console GUEST_ENV=CRASH=$key guest debug crash >&2 || true
		pins=$(tr -d '\r' <$console | sed -n '/crash follows/,$s/.*test-enables: //p' | xargs)
		[ "$pins" = "vgh=0 vcom=1 avdd=0" ] && ! grep -aqE 'WARNING:|BUG:' $console ||
			printf '# %s\nnot ' "$pins"
		echo "ok - crash: SysRq $key cuts the analogue supplies"
	done
}

# The other stages have both of the bridge's options on.
stage_options() {
	local option modules

	for option in BENCH INSPECT; do
		modules=$(STRICT=1 SRCDRV_TESTS='' TREE=$TOP/build/modules/without-$option \
			scripts/modules.sh debug "CONFIG_DRM_SRCDRV_$option=n")
		! nm "$modules/srcdrv.ko" | grep srcdrv_bench_send || printf 'not '
		echo "ok - options: srcdrv.ko builds without $option," \
			"in $(size "$modules/srcdrv.ko" | awk 'END { print $4 }') bytes"
	done
	CPUS=1 GUEST_ENV="SMALLEST=$(printf %q "$modules/srcdrv.ko")" guest debug smallest
}

stage_guest_races() {
	guest debug kms lifetime host-races desktop
}

stage_faults() {
	LONG=1 CPUS=1 guest debug hosts power no-dc dacs faults
}

stage_stock_6_1() {
	SRCDRV_TESTS='' guest 6.1 smoke kms
}

stage_stock_6_12() {
	SRCDRV_TESTS='' guest 6.12 smoke kms
}

stage_stock_latest() {
	SRCDRV_TESTS='' guest latest smoke kms
}

stage_debug_latest() {
	CPUS=1 guest debug-latest kunit desktop hosts power no-dc dacs chip-files
}

# The packages stage does the same for 6.12.
stage_dkms() {
	tests/packages/dkms.sh 6.1
	tests/packages/dkms.sh latest
}

stage_board() {
	local console=build/results/board-console order

	CONSOLE=$console APPEND=tp_printk scripts/board.sh "sh tests/arm-board/tests.sh"
	order=$(sed -n '/exit status/,$s/.*regulator_disable_complete: name=\([a-z]*\).*/\1/p' \
		"$console" | xargs)
	[ "$order" = "vcom vref avdd gates vcc" ] || printf '# %s\nnot ' "$order"
	echo "ok - tests: shutdown_powers_down"
	DTS=ram-hosts.dts scripts/board.sh "sh tests/arm-board/ram-hosts.sh"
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

stage_mutants() {
	scripts/mutants.sh
}

stage_stress_long() {
	LONG=1 APPEND="kmemleak=on kasan_multi_shot" TIMEOUT=14400 guest "${KERNEL:-stress}" \
		hosts host-races power no-dc dacs bench-drive kunit kms lifetime faults cycles leaks
}
