#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# desktop.sh [OPTION...]: start weston on the virtual device, and stream its glass to standard
# output with these options of "srcdrv watch". Run it as root, with no other desktop running.
# If STOP names a file, the stream ends once that exists.
set -eu

XDG_RUNTIME_DIR=$(mktemp -d)
export XDG_RUNTIME_DIR WAYLAND_DISPLAY=glass
log=$XDG_RUNTIME_DIR/log

modprobe srcdrv_virt chip=s6c0668 mode=640x480@60
printf '%s\n' '[core]' require-input=false idle-time=0 '[input-method]' path= '[shell]' \
	startup-animation=none clock-format=seconds >"$XDG_RUNTIME_DIR/weston.ini"
# Newer versions have no --tty, and take the one that is active.
tty=
if weston --help 2>&1 | grep -q -- --tty; then
	tty=--tty=2
fi
env -u WAYLAND_DISPLAY weston --backend=drm-backend.so --use-pixman ${tty:+"$tty"} \
	--socket=glass --config="$XDG_RUNTIME_DIR/weston.ini" >"$log" 2>&1 &
weston=$!
trap 'kill $weston' EXIT
until grep -q 'allocated by = weston' /sys/kernel/debug/dri/[0-9]/state; do
	kill -0 $weston || { cat "$log" >&2 && exit 1; }
	sleep 0.2
done
weston-terminal >>"$log" 2>&1 &

srcdrv watch --rate 5 "$@" &
watch=$!
while [ -n "${STOP:-}" ] && kill -0 $watch 2>/dev/null; do
	[ ! -e "$STOP" ] || { kill $watch && exit; }
	sleep 1
done
wait $watch
