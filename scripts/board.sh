#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# board.sh [COMMAND]: run a shell command, or a shell, on QEMU's vexpress-a9 with
# the bridge bound behind pl111. It starts in the checkout, with BusyBox and
# modetest. A kernel warning fails it. CONSOLE names a file to keep the kernel's log in,
# and DTS another devicetree in tests/arm-board.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=scripts/guest-lib.sh
. "$TOP/scripts/guest-lib.sh"
# shellcheck source=scripts/apt-lib.sh
. "$TOP/scripts/apt-lib.sh"
cd "$TOP"

command=${1:-}
userland=$CACHE/armhf

# shellcheck disable=SC2317 # called through locked
fetch_userland() {
	[ ! -e "$userland/ready" ] || return 0
	rm -rf "$userland"
	unpack_debs armhf "$userland" busybox-static libdrm-tests libdrm2 libc6 libgcc-s1
	touch "$userland/ready"
}

# The one test module of this board.
build_vblank_module() {
	local cross tree=$TOP/build/modules/arm-vblank

	read -r -a cross <"$kernel/make-args"
	mkdir -p "$tree"
	ln -sfr tests/arm-board/srcdrv_test_vblank.c "$tree"
	echo "obj-m := srcdrv_test_vblank.o" >"$tree/Kbuild"
	env -u MAKEFLAGS make -s -C "$kernel/build" "M=$tree" "${cross[@]}" modules >&2
}

make_initramfs() {
	local root=$run/root release libraries=lib/arm-linux-gnueabihf
	release=$(cat "$kernel/release")

	mkdir -p "$root"/{bin,usr/bin,"$libraries",lib/modules/"$release"/extra}
	cp "$userland/bin/busybox" "$root/bin"
	ln -s busybox "$root/bin/sh"
	cp "$userland/usr/bin/modetest" "$root/usr/bin"
	cp -a "$userland/$libraries"/{ld-*,libc.so*,libm.so*,libgcc_s*} \
		"$userland/usr/$libraries"/libdrm.so* "$root/$libraries"
	cp -a "$userland"/lib/ld-* "$root/lib"
	cp -r "$kernel/lib/modules/$release"/{kernel,modules.*} "$root/lib/modules/$release"
	cp "$modules"/*.ko build/modules/arm-vblank/*.ko "$root/lib/modules/$release/extra"
	depmod -b "$root" "$release"
	install -m 755 tests/arm-board/init "$root"
	echo "$TOP" >"$root/top"
	[ -z "$command" ] || echo "$command" >"$root/command"
	(cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >"$run/initramfs"
	rm -rf "$root"
}

scripts/deps.sh board
kernel=$(scripts/kernel.sh arm)
modules=$(scripts/modules.sh arm)
source=$(scripts/kernel.sh source)
locked armhf fetch_userland
build_vblank_module
mkdir -p build/logs
run=$(mktemp -d build/logs/board.XXXXXX)
make_initramfs
cpp -nostdinc -undef -x assembler-with-cpp -I "$source/arch/arm/boot/dts" -I "$source/include" \
	"tests/arm-board/${DTS:-vexpress.dts}" | dtc -q -o "$run/board.dtb"

# The first UART is the command's, the second the kernel's.
qemu=(
	qemu-system-arm -M vexpress-a9 -m 512 -display none -monitor none -no-reboot
	-audiodev "none,id=none" -global pl041.audiodev=none -nic none
	-kernel "$kernel/image" -dtb "$run/board.dtb" -initrd "$run/initramfs"
	-append "console=ttyAMA1 panic=-1 cma=64M ${APPEND:-}"
	-fsdev "local,id=checkout,path=.,security_model=none"
	-device "virtio-9p-device,fsdev=checkout,mount_tag=checkout"
	-chardev "stdio,id=shell,signal=off" -serial chardev:shell -serial "file:$run/console"
)
if [ -z "$command" ]; then
	"${qemu[@]}"
else
	with_timeout "${qemu[@]}" | cat
fi

[ -z "${CONSOLE:-}" ] || cp "$run/console" "$CONSOLE"
check_console "$run/console" || exit 1
status=$(sed -n 's/.*\] exit status \([0-9]*\).*/\1/p' "$run/console")
[ -z "$command" ] || [ -n "$status" ] || die "the board stopped early; its log is $run/console"
rm -r "$run"
exit "${status:-0}"
