#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# deps.sh GROUP...: install the Debian packages that a job needs and lacks.
# None of them is, or depends on, a kernel.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

declare -A groups=(
	[tools]="gcc libc6-dev make pkg-config libpng-dev libjpeg-dev libdrm-dev libcairo2-dev
		libnlopt-dev fonts-dejavu-core"
	[modules]="gcc make kmod libelf1"
	[kernel]="gcc libc6-dev make kmod bc bison flex libelf-dev libssl-dev xz-utils"
	[guest]="qemu-system-x86 busybox-static libdrm-tests python3-venv kmod file cpio
		xz-utils zstd udev"
	[arm]="gcc-arm-linux-gnueabihf libc6-dev-armhf-cross"
	[arm64]="gcc-aarch64-linux-gnu libc6-dev-arm64-cross"
	[board]="qemu-system-arm device-tree-compiler cpio"
	[host-tests]="python3-venv ngspice iverilog sigrok-cli gtkwave device-tree-compiler
		edid-decode qemu-user man-db g++"
	[guest-tests]="weston drm-info device-tree-compiler"
	[packages]="dpkg-dev git patch lsb-release"
	[lint]="shellcheck sparse python3-venv python3-dev swig device-tree-compiler perl git"
	[bench]="libyuv-dev libpixman-1-dev gtkwave python3-venv"
	[fuzz]="clang libclang-rt-dev"
)

not_installed() {
	comm -23 <(printf '%s\n' "$@" | sort -u) \
		<(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null |
			sed -n 's/^installed //p' | sort -u)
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
command -v dpkg-query >/dev/null ||
	die "this set-up is for Debian 12; elsewhere provide the likes of: ${wanted[*]}"
# A job that lacks nothing does not wait for another job's installation.
[ -z "$(not_installed "${wanted[@]}")" ] || locked apt install_missing "${wanted[@]}"
