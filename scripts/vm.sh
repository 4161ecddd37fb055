#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# vm.sh KERNEL [COMMAND]: run a shell command, or a shell, in a virtme-ng guest.
# It starts in the checkout, with our modules ready for modprobe and srcdrv on
# the path. A kernel warning fails it. APPEND adds kernel parameters, CPUS is
# the number of processors (2), and TIMEOUT is the limit in seconds. For a
# guest that is meant to crash, CONSOLE names a file that receives its log unjudged.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=scripts/guest-lib.sh
. "$TOP/scripts/guest-lib.sh"
cd "$TOP"

name=${1:-} command=${2:-}
[[ $name =~ ^(debug|debug-latest|stress|latest|6\.12|6\.1)$ ]] ||
	die "KERNEL '$name' is not one of debug, debug-latest, stress, latest, 6.12, 6.1"

scripts/deps.sh tools guest
tools build/srcdrv
vng=$(scripts/venv.sh guest)
kernel=$(scripts/kernel.sh "$name")
modules=$(scripts/modules.sh "$name")

# virtme-ng looks for the modules of an image in ../lib/modules.
root=$modules/guest
image=$root/boot/vmlinuz-$(cat "$kernel/release")
mkdir -p "$root/boot" build/logs
(
	# Several guests may start from this directory at once.
	flock 9
	cmp -s "$kernel/image" "$image" || cp "$kernel/image" "$image"
	stage_modules "$kernel" "$modules" "$root"
) 9>"$root/lock"

run=$(mktemp -d "$TOP/build/logs/$name.XXXXXX")
# The guest only reads the host's root, so it may cache it. The checkout is not cached.
root_args=rootflags=version=9p2000.L,trans=virtio,access=any,msize=524288,cache=loose
# A kernel without block devices mounts its root only if the share is named.
[[ $name == 6.* || $name == latest ]] || root_args+=" root=/dev/root"
options=(
	--run "$image" --force-9p --user root --cpus "${CPUS:-2}" --memory 2G
	--rwdir "$TOP" --cwd "$TOP"
	# With random addresses, QEMU would translate a program's code again each time it starts.
	--append "nokaslr norandmaps mitigations=off $root_args kunit.autorun=1 ${APPEND:-}"
)
# On QEMU's richest processor, programs choose string and vector instructions that emulate slowly.
use_kvm || options+=(--disable-kvm "--qemu-opts=-cpu Nehalem")
export PATH=$TOP/build:$vng:$PATH

if [ -z "$command" ]; then
	rmdir "$run"
	exec vng "${options[@]}"
fi

# The command goes through a file, as the kernel's command line is short.
printf 'export PATH=%q\ndmesg -n 5\necho "<1>command starts" >/dev/kmsg\n%s\n' "$PATH" "$command" \
	>"$run/command"
options+=(--exec "bash $(printf %q "$run/command")")
options+=("--qemu-opts=-set chardev.console.path=${run#"$TOP"/}/console")

# QEMU reopens its output by name, which would overwrite a file: give it pipes.
status=0
{ with_timeout vng "${options[@]}" 2>&1 >&3 | cat >&2; } 3>&1 | cat || status=$?
if [ -n "${CONSOLE:-}" ]; then
	cp "$run/console" "$CONSOLE"
else
	check_console "$run/console" || exit 1
fi
# A log that is not the kernel's would hide every warning.
grep -aq 'command starts' "$run/console" || die "the guest did not start; its log is $run/console"
rm -r "$run"
exit "$status"
