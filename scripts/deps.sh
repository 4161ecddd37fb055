#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# deps.sh GROUP...: install the Debian packages that a job needs and lacks.
# None of them is, or depends on, a kernel. Without apt, name what is missing.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

declare -A groups=(
	[tools]="gcc libc6-dev make pkg-config libpng-dev libjpeg-dev libdrm-dev libcairo2-dev
		libnlopt-dev libzip-dev zlib1g-dev libgdk-pixbuf-2.0-dev fonts-dejavu-core"
	[modules]="gcc make kmod libelf1"
	[kernel]="gcc libc6-dev make kmod bc bison flex libelf-dev libssl-dev xz-utils"
	[guest]="qemu-system-x86 busybox-static libdrm-tests python3-venv kmod file cpio
		xz-utils zstd udev"
	[arm]="gcc-arm-linux-gnueabihf libc6-dev-armhf-cross"
	[arm64]="gcc-aarch64-linux-gnu libc6-dev-arm64-cross"
	[board]="qemu-system-arm device-tree-compiler cpio"
	[host-tests]="python3-venv ngspice iverilog sigrok-cli gtkwave device-tree-compiler
		edid-decode xcvt qemu-user man-db g++ verilator yosys nextpnr-ice40 fpga-icestorm"
	[fpga]="verilator g++ make yosys nextpnr-ice40 fpga-icestorm openfpgaloader python3-venv"
	[guest-tests]="weston drm-info device-tree-compiler ffmpeg"
	[watch]="weston ffmpeg"
	[packages]="dpkg-dev git patch lsb-release"
	[lint]="shellcheck sparse python3-venv python3-dev swig device-tree-compiler perl git
		verilator"
	[bench]="libyuv-dev libpixman-1-dev gtkwave python3-venv"
	[modules-6.1]="gcc-12"
	[other-release]="bubblewrap"
	[fuzz]="clang libclang-rt-dev"
)

# How to find a package's content without dpkg: a library's pkg-config name after "pc:", or a
# command. "-" needs no test, and a package that is not listed has a command of its own name.
declare -A signs=(
	[gcc]=${CC:-cc} [libc6-dev]=- [fonts-dejavu-core]=- [libpng-dev]=pc:libpng
	[libjpeg-dev]=pc:libjpeg [libdrm-dev]=pc:libdrm [libcairo2-dev]=pc:cairo
	[libnlopt-dev]=pc:nlopt [python3-venv]=python3 [device-tree-compiler]=dtc [gtkwave]=vcd2fst
	[qemu-user]=qemu-x86_64 [man-db]=groff [xcvt]=cvt [fpga-icestorm]=icepack
	[openfpgaloader]=openFPGALoader
	[libzip-dev]=pc:libzip [zlib1g-dev]=pc:zlib [libgdk-pixbuf-2.0-dev]=pc:gdk-pixbuf-2.0
)

is_present() {
	local sign=${signs[$1]:-$1}

	case $sign in
	-) ;;
	pc:*) pkg-config --exists "${sign#pc:}" 2>/dev/null ;;
	*) command -v "${sign%% *}" >/dev/null ;;
	esac
}

name_missing() {
	local package missing=()

	for package in "$@"; do
		is_present "$package" || missing+=("$package")
	done
	[ ${#missing[@]} = 0 ] ||
		die "this system has no apt; please install what Debian calls: ${missing[*]}"
}

# A package counts under the names that it provides too: Debian 13 has libelf1 as libelf1t64.
not_installed() {
	comm -23 <(printf '%s\n' "$@" | sort -u) \
		<(dpkg-query -W -f '${db:Status-Status} ${Package}, ${Provides}\n' |
			sed -n 's/ ([^)]*)//g; s/, /\n/g; s/^installed //p' | sort -u)
}

install_missing() {
	local missing root=()

	mapfile -t missing < <(not_installed "$@")
	[ ${#missing[@]} -gt 0 ] || return 0

	announce "installing Debian packages: ${missing[*]}"
	[ "$(id -u)" = 0 ] || root=(sudo)
	root+=(env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=600)
	logged "$CACHE/apt/install.log" "${root[@]}" update
	logged "$CACHE/apt/install.log" "${root[@]}" install -y --no-install-recommends \
		"${missing[@]}"
}

wanted=()
for group in "$@"; do
	[ -n "${groups[$group]:-}" ] || die "no package group '$group'; there are: ${!groups[*]}"
	read -r -d '' -a packages <<<"${groups[$group]}" || true
	wanted+=("${packages[@]}")
done
if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
	name_missing "${wanted[@]}"
elif [ -n "$(not_installed "${wanted[@]}")" ]; then
	# A job that lacks nothing does not wait for another job's installation.
	locked apt install_missing "${wanted[@]}"
fi
# Debian lacks the tools for ECP5 and Gowin. A project's Makefile finds them in the cache.
[[ " $* " != *" fpga "* ]] || "$TOP/scripts/venv.sh" fpga >/dev/null
