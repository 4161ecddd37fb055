# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=dash
#
# Shared by the tests that run in guests, under dash or BusyBox's shell.

DEBUGFS=/sys/kernel/debug
# shellcheck disable=SC2034
VIRT=$DEBUGFS/srcdrv/srcdrv_virt
WORK=$(mktemp -d)

# Every look into the checkout is a slow round trip to the host.
mkdir "$WORK/bin"
! command -v srcdrv >/dev/null || cp "$(command -v srcdrv)" "$WORK/bin"
PATH=$WORK/bin:/usr/bin:/usr/sbin:/bin:/sbin

# Small glass keeps emulation quick. Its blanking suits all five chips.
# shellcheck disable=SC2034
SMALL=9,320,340,360,600,240,242,244,250

# check FUNCTION [ARGS...]: run one test, up to its first failing command, and print a TAP line.
# ONLY, if set, is a pattern that selects tests.
check() {
	local status
	# shellcheck disable=SC2254
	case "$*" in *${ONLY:-}*) ;; *) return ;; esac
	(
		trap let_go EXIT
		set -e
		"$@"
	) >"$WORK/output" 2>&1
	status=$?
	if [ $status = 0 ]; then
		echo "ok - $(basename "$0" .sh): $*"
	else
		echo "not ok - $(basename "$0" .sh): $*"
		{ tail -n 30 "$WORK/output" && dmesg | tail -n 8; } | sed 's/^/# /'
	fi
}

# suites NAME...: run suites of libdrm tests, which print their own TAP lines.
suites() {
	# shellcheck disable=SC2254
	case "$*" in *${ONLY:-}*) ;; *) return ;; esac
	build/guest-tests "$@" || echo "not ok - $(basename "$0" .sh): $* ended with status $?"
}

fail() {
	echo "$*" >&2
	return 1
}

# same GOT WANTED
same() {
	[ "$1" = "$2" ] || fail "got '$1', wanted '$2'"
}

# has FILE TEXT
has() {
	grep -qF -- "$2" "$1" || fail "no '$2' in $1: $(head -n 30 "$1")"
}

# refused MESSAGE COMMAND...: the command fails, and says that.
refused() {
	local message=$1
	shift
	if "$@" >"$WORK/refused" 2>&1; then
		fail "'$*' succeeded"
	fi
	has "$WORK/refused" "$message"
}

# put FILE TEXT: in a single write, and with the real reason for a failure.
put() {
	printf '%b\n' "$2" >"$WORK/put"
	cat "$WORK/put" >"$1"
}

# value FILE KEY
value() {
	sed -n "s/^$2=//p" "$1"
}

# row DIRECTORY COLUMN
row() {
	sed -n "$(($2 + 2))p" "$1/columns"
}

# eventually COMMAND...: give it two minutes to succeed.
eventually() {
	local start now
	IFS=. read -r start _ </proc/uptime
	until "$@" >/dev/null 2>&1; do
		IFS=. read -r now _ </proc/uptime
		[ $((now - start)) -lt 120 ] || { "$@" || fail "'$*' never came true"; return; }
		sleep 0.1
	done
}

# console yes|no: whether devices that probe from now on get a framebuffer console.
console() {
	# The kernel corrupts a list if this changes under a device that has a console.
	unload
	modprobe drm_kms_helper
	echo "$1" >/sys/module/drm_kms_helper/parameters/fbdev_emulation
}

# It would load modules unasked, and take minutes to catch up with hundreds of probes.
# In a stage, scripts that need udev must come before those that call this.
stop_udev() {
	busybox killall -q -KILL systemd-udevd udevd '(udev-worker)' || true
}

load() {
	unload
	modprobe srcdrv_virt "$@"
}

# udev may have the device open for a moment.
unload() {
	[ ! -d /sys/module/srcdrv_virt ] || eventually rmmod srcdrv_virt
}

# Suspends and resumes the devices that are newer than srcdrv_test_board, which stops the rest.
suspend_devices() {
	put /sys/power/pm_async 0
	put /sys/power/sync_on_suspend 0
	refused "busy" put /sys/power/state freeze
	same "$(cat /sys/power/suspend_stats/last_failed_dev)" test-turnstile
}

on_screen() {
	grep -q "allocated by = $1" $DEBUGFS/dri/[0-9]/state
}

shown_or_gone() {
	on_screen "$1" || ! kill -0 "$CLIENT"
}

# connector MODETEST_ARGS...: the name of a device's connector, which depends on the other devices.
connector() {
	modetest "$@" -c | grep -o 'DPI-[0-9]*'
}

# hold PROGRAM ARGS...: start a KMS client, and return once its picture is on screen.
hold() {
	let_go
	mkfifo "$WORK/hold"
	"$@" <"$WORK/hold" >"$WORK/client" 2>&1 &
	CLIENT=$!
	exec 9>"$WORK/hold"
	rm "$WORK/hold"
	eventually shown_or_gone "${1##*/}" || true
	on_screen "${1##*/}" || fail "$(cat "$WORK/client")"
}

# hold_weston SETTING...: the same for a desktop, with these settings of its shell.
hold_weston() {
	printf '%s\n' '[core]' require-input=false '[input-method]' path= '[shell]' \
		startup-animation=none "$@" >"$WORK/weston.ini"
	export XDG_RUNTIME_DIR="$WORK"
	# Newer versions have no --tty, and take the one that is active.
	set --
	! weston --help 2>&1 | grep -q -- --tty || set -- --tty=2
	hold weston --backend=drm-backend.so --use-pixman "$@" --config="$WORK/weston.ini"
}

let_go() {
	[ -n "${CLIENT:-}" ] || return 0
	exec 9>&-
	kill "$CLIENT" 2>/dev/null || true
	wait "$CLIENT" 2>/dev/null || true
	CLIENT=
}

# The virtual device, loaded with KS0644 chips on small glass, shows a picture.
still_works() {
	hold modetest -M srcdrv -s "$(connector -M srcdrv):320x240" -F plain
	same "$(row $VIRT 0 | cut -d, -f4)" 119
	let_go
}
