# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
#
# Shared by the build and test scripts. Messages go to standard error, because
# several scripts print a path on standard output.

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=${SRCDRV_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/srcdrv}
JOBS=${JOBS:-$(nproc)}
# For pytest's -k: the tests that judge userspace/rules and userspace/cells.
VERDICT_TESTS="test_check or test_cells or test_gate or test_chip_bus or test_capture_clock"
VERDICT_TESTS+=" or test_flicker or test_loaded_columns or test_render"
export TOP CACHE JOBS VERDICT_TESTS
# depmod and modprobe are not on an ordinary user's path.
export PATH=$PATH:/usr/sbin:/sbin

say() {
	printf 'srcdrv: %s\n' "$*" >&2
}

# announce MESSAGE: say what is being installed or built. The user sees it even where the
# rest of a script's output goes to a log, because the script that keeps the log sets NEWS.
announce() {
	say "$@"
	[ -z "${NEWS:-}" ] || say "$@" 2>>"$NEWS"
}

die() {
	say "$@"
	exit 1
}

# use_kvm [DEVICE CPUINFO]: whether x86 guests run under KVM; KVM=no says they do not.
# A host that is itself a guest may offer /dev/kvm with no hardware behind it, and
# an ordinary kernel then stops in its first instructions.
# shellcheck disable=SC2120 # Only the tests give arguments.
use_kvm() {
	[ "${KVM:-}" != no ] && [ -w "${1:-/dev/kvm}" ] &&
		grep -qE '^flags.* (vmx|svm)( |$)' "${2:-/proc/cpuinfo}"
}

# logged LOG COMMAND...: keep a noisy command quiet unless it fails.
logged() {
	local log=$1
	shift
	mkdir -p "$(dirname "$log")"
	"$@" >>"$log" 2>&1 && return
	tail -n 40 "$log" >&2
	die "'$1' failed; its whole output is in $log"
}

# locked NAME COMMAND...: one process at a time fills each cache entry.
locked() {
	mkdir -p "$CACHE/locks"
	(
		flock 9
		"${@:2}"
	) 9>"$CACHE/locks/$1"
}

# tools [MAKE_ARGS...]: build userspace. Scripts that run side by side take turns, except that
# the sanitized build has its own directory and need not wait for the plain one.
tools() {
	local lock=tools
	[[ " $* " != *" SANITIZE=1 "* ]] || lock=sanitize
	mkdir -p "$TOP/build"
	flock "$TOP/build/$lock.lock" make -s -C "$TOP" "-j$JOBS" -f userspace/tools.mk "$@" >&2
}
