#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# kernel.sh NAME: put a guest kernel in the cache and print its directory,
# which holds "build" (KDIR for modules), "image", "release" and "make-args".
#
#   6.1, 6.12       Debian's stock kernels: unpacked, never installed
#   latest          the same for the newest kernel of Debian's backports
#   debug, stress   x86-64, built from Debian's 6.12 source
#   arm             the same source for QEMU's vexpress-a9
#   arm64           the same source, prepared for compiling modules only
#   debug-latest    as debug, from the newest source of Debian's backports
#   source          prints the directory of the 6.12 source instead, and builds nothing
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=scripts/apt-lib.sh
. "$TOP/scripts/apt-lib.sh"

# Each point release would cost a new build, so a source stays until it is removed from the cache.
fetch_source() {
	local dir=$source package=linux-source-6.12
	[ ! -e "$dir/version" ] || return 0

	[ "$archive" != backports ] || package=$(depends backports linux-source '^linux-source-')
	rm -rf "$dir"
	unpack_debs "$archive" "$dir/deb" "$package"
	mkdir "$dir/linux"
	tar -C "$dir/linux" --strip-components=1 --exclude='*/drm/amd/include/asic_reg' \
		-I 'xz -T0' -xf "$dir/deb/usr/src/$package.tar.xz"
	rm -rf "$dir/deb"
	make -s -C "$dir/linux" kernelversion >"$dir/version"
}

# Kconfig silently drops an option whose dependencies are unmet.
check_config() {
	local missing
	missing=$(grep -v '=n$' "$1/wanted" | grep -vxFf "$1/build/.config") || return 0
	die "the kernel's Kconfig did not take: ${missing//$'\n'/ }"
}

build() {
	local dir=$1 image=$2 make
	[ ! -e "$dir/release" ] || return 0

	announce "building the $name kernel, once; the log is $dir/log"
	mkdir -p "$dir/build"
	# The last word on each option counts.
	grep -hE '^(# )?CONFIG_' "${configs[@]}" | sed -E 's/^# (\w+) is not set/\1=n/' |
		tac | awk -F= '!seen[$1]++' >"$dir/wanted"
	echo "${args[*]}" >"$dir/make-args"
	make=(env -u MAKEFLAGS make -C "$source/linux" "O=$dir/build" "-j$JOBS" "${args[@]}"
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

name=${1:-} archive=amd64 source=$CACHE/source
# "args" apply to the kernel and to our modules, "flags" to the kernel alone.
args=() flags=()
# The x86 kernels have no CONFIG_INET, which is slow to compile. Some stable releases then keep a
# call to TCP that is never reached, so the linker is told only to warn of it in the log.
lax_linker="LD=ld --warn-unresolved-symbols"
case $name in
6.1 | 6.12 | latest)
	exec "$TOP/scripts/stock-kernel.sh" "$name"
	;;
source)
	"$TOP/scripts/deps.sh" kernel
	locked "${source##*/}" fetch_source
	echo "$source/linux"
	exit
	;;
debug | debug-latest)
	parts=(common x86 debug) image=arch/x86/boot/bzImage flags=("$lax_linker")
	# This build is most of a first "make test", and these flags make it quicker.
	flags+=("KCFLAGS=-w -pipe -ftrack-macro-expansion=0")
	[ "$name" = debug ] || parts+=(latest) archive=backports source=$CACHE/source-latest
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
*) die "kernel '$name' is not one of debug, debug-latest, stress, latest, 6.12, 6.1, arm, arm64" ;;
esac

configs=()
for part in "${parts[@]}"; do
	configs+=("$TOP/tests/kernel-config/$part.config")
done
"$TOP/scripts/deps.sh" kernel
[ ${#args[@]} = 0 ] || "$TOP/scripts/deps.sh" "$name"
locked "${source##*/}" fetch_source
key=$(grep -h '^CONFIG_' "${configs[@]}" | sort | sha256sum | cut -c1-8)
dir=$CACHE/$name-$(cat "$source/version")-$key
locked "$name-$key" build "$dir" "$image"
echo "$dir"
