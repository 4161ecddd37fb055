#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# vm.sh KERNEL [COMMAND]: run a shell command, or a shell, in a virtme-ng guest.
# It starts in the checkout, with our modules ready for modprobe and srcdrv on
# the path. A kernel warning fails it. APPEND adds kernel parameters, and
# TIMEOUT is the limit in seconds.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=scripts/guest-lib.sh
. "$TOP/scripts/guest-lib.sh"
cd "$TOP"

name=${1:-} command=${2:-}
[[ $name =~ ^(debug|stress|6\.12|6\.1)$ ]] ||
	die "KERNEL '$name' is not one of debug, stress, 6.12, 6.1"

scripts/deps.sh tools guest
make -s "-j$JOBS" -f userspace/tools.mk build/srcdrv >&2
vng=$(scripts/venv.sh guest)
kernel=$(scripts/kernel.sh "$name")
modules=$(scripts/modules.sh "$name")

# virtme-ng looks for the modules of an image in ../lib/modules.
root=$modules/guest
image=$root/boot/vmlinuz-$(cat "$kernel/release")
mkdir -p "$root/boot" build/logs
cmp -s "$kernel/image" "$image" || cp "$kernel/image" "$image"
locked "stage-$name" stage_modules "$kernel" "$modules" "$root"

run=$(mktemp -d "$TOP/build/logs/$name.XXXXXX")
options=(
	--run "$image" --force-9p --user root --cpus 2 --memory 2G --rwdir "$TOP" --cwd "$TOP"
	--append "nokaslr mitigations=off ${APPEND:-}"
)
use_kvm || options+=(--disable-kvm)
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
check_console "$run/console" || exit 1
# A log that is not the kernel's would hide every warning.
grep -aq 'command starts' "$run/console" || die "the guest did not start; its log is $run/console"
rm -r "$run"
exit "$status"
