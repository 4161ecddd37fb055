#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# kernel.sh NAME: put a guest kernel in the cache and print its directory,
# which holds "build" (KDIR for modules), "image", "release" and "make-args".
#
#   6.1, 6.12       Debian's stock kernels: unpacked, never installed
#   debug, stress   x86-64, built from Debian's 6.12 source
#   arm             the same source for QEMU's vexpress-a9
#   arm64           the same source, prepared for compiling modules only
#   source          prints the directory of that source instead, and builds nothing
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

# depends PACKAGE PATTERN: the dependencies of PACKAGE whose names match.
depends() {
	private_apt amd64 apt-cache depends "$1" |
		awk -v want="$2" '$1 == "Depends:" && $2 ~ want { print $2 }'
}

fetch_stock() {
	local dir=$1 flavour=$2 image headers release more
	[ ! -e "$dir/release" ] || return 0

	image=$(depends "linux-image-$flavour" '^linux-image-')
	[ -n "$image" ] || die "apt has no linux-image-$flavour; Debian 12 carries it"
	release=${image#linux-image-}
	headers=linux-headers-$release
	mapfile -t more < <(depends "$headers" '^linux-(headers|kbuild)-')

	rm -rf "$dir"
	unpack_debs amd64 "$dir" "$image" "$headers" "${more[@]}"
	if [ ! -d "$dir/lib/modules" ]; then
		ln -s usr/lib "$dir/lib"
	fi
	# The headers expect to be installed under /usr/src.
	sed -i "s| /usr/src/| $dir/usr/src/|" "$dir/usr/src/$headers/Makefile"
	ln -s "usr/src/$headers" "$dir/build"
	ln -s "boot/vmlinuz-$release" "$dir/image"
	: >"$dir/make-args"
	echo "$release" >"$dir/release"
}

fetch_source() {
	local dir=$CACHE/source
	[ ! -e "$dir/version" ] || return 0

	rm -rf "$dir"
	unpack_debs amd64 "$dir/deb" linux-source-6.12
	mkdir "$dir/linux"
	tar -C "$dir/linux" --strip-components=1 --exclude='*/drm/amd/include/asic_reg' \
		-I 'xz -T0' -xf "$dir/deb/usr/src/linux-source-6.12.tar.xz"
	rm -rf "$dir/deb"
	make -s -C "$dir/linux" kernelversion >"$dir/version"
}

# Kconfig silently drops an option whose dependencies are unmet.
check_config() {
	local missing
	missing=$(grep '^CONFIG_' "$1/wanted" | grep -vxFf "$1/build/.config") || return 0
	die "the kernel's Kconfig did not take: ${missing//$'\n'/ }"
}

build() {
	local dir=$1 image=$2 make
	[ ! -e "$dir/release" ] || return 0

	announce "building the $name kernel, once; the log is $dir/log"
	mkdir -p "$dir/build"
	cat "${configs[@]}" >"$dir/wanted"
	echo "${args[*]}" >"$dir/make-args"
	make=(env -u MAKEFLAGS make -C "$CACHE/source/linux" "O=$dir/build" "-j$JOBS" "${args[@]}"
		"${flags[@]}")
	logged "$dir/log" "${make[@]}" "KCONFIG_ALLCONFIG=$dir/wanted" allnoconfig
	check_config "$dir"
	if [ -z "$image" ]; then
		logged "$dir/log" "${make[@]}" modules_prepare
	else
		logged "$dir/log" "${make[@]}" "${image##*/}" modules
		logged "$dir/log" "${make[@]}" "INSTALL_MOD_PATH=$dir" modules_install
		ln -sf "build/$image" "$dir/image"
	fi
	cp "$dir/build/include/config/kernel.release" "$dir/release"
}

name=${1:-}
# "args" apply to the kernel and to our modules, "flags" to the kernel alone.
args=() flags=()
# The x86 kernels keep a few calls that are never reached, to functions that are not there: some
# stable releases call TCP's without CONFIG_INET, and -O1 leaves dead code in. The log names them.
lax_linker="LD=ld --warn-unresolved-symbols"
case $name in
6.1 | 6.12)
	flavour=6.12-amd64
	[ "$name" = 6.12 ] || flavour=amd64
	locked "$name" fetch_stock "$CACHE/debian-$name" "$flavour"
	echo "$CACHE/debian-$name"
	exit
	;;
source)
	"$TOP/scripts/deps.sh" kernel
	locked source fetch_source
	echo "$CACHE/source/linux"
	exit
	;;
debug)
	parts=(common x86 debug) image=arch/x86/boot/bzImage flags=("$lax_linker")
	# This build is most of a first "make test", and these flags make it quicker.
	flags+=("KCFLAGS=-O1 -w -pipe -ftrack-macro-expansion=0")
	# The kernel patches the paravirtual calls in these files as it boots, and crashes in
	# apply_alternatives() unless they have the form that -O2 gives them.
	for object in mmap tlb extable pgtable process reboot i8253 8250_port; do
		flags+=("CFLAGS_$object.o=-O2")
	done
	;;
stress)
	parts=(common x86 debug stress) image=arch/x86/boot/bzImage flags=("$lax_linker")
	# An emulated guest spends its time in lockdep, stack traces and the tick. Those go unchecked.
	for object in lockdep unwind_frame extable stacktrace trace_preemptirq context_tracking \
		qspinlock fair build_policy build_utility tree update tick-sched timekeeping; do
		flags+=({KASAN,UBSAN}"_SANITIZE_$object.o=n")
	done
	;;
arm)
	parts=(common vexpress) image=arch/arm/boot/zImage
	args=(ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-)
	;;
arm64)
	parts=(common) image=
	args=(ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-)
	;;
*) die "kernel '$name' is not one of debug, stress, 6.12, 6.1, arm, arm64" ;;
esac

configs=()
for part in "${parts[@]}"; do
	configs+=("$TOP/tests/kernel-config/$part.config")
done
"$TOP/scripts/deps.sh" kernel
[ ${#args[@]} = 0 ] || "$TOP/scripts/deps.sh" "$name"
locked source fetch_source
key=$(grep -h '^CONFIG_' "${configs[@]}" | sort | sha256sum | cut -c1-8)
dir=$CACHE/$name-$(cat "$CACHE/source/version")-$key
locked "$name-$key" build "$dir" "$image"
echo "$dir"
