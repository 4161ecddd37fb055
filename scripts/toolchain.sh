#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# toolchain.sh KERNEL COMMAND...: run a command with the compiler that KERNEL's modules need.
#
# Debian's headers want the compiler and the C library of their own release. Debian 12 lacks
# those of the latest kernel, so there the command sees an unpacked Debian 13 as its /usr.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=scripts/apt-lib.sh
. "$TOP/scripts/apt-lib.sh"

root=$CACHE/trixie-toolchain

# shellcheck disable=SC2317 # called through locked
fetch() {
	local packages wanted=(gcc make kmod libelf1t64 libdw1t64 xz-utils zstd bash dash coreutils
		findutils diffutils grep sed gawk tar gzip util-linux)

	[ ! -e "$root/ready" ] || return 0
	mapfile -t packages < <(private_apt trixie apt-get -s --no-install-recommends install \
		"${wanted[@]}" | awk '$1 == "Inst" { print $2 }')
	rm -rf "$root"
	unpack_debs trixie "$root" "${packages[@]}"
	ln -s gawk "$root/usr/bin/awk"
	touch "$root/ready"
}

case $1/$(host_release) in
6.1/trixie)
	"$TOP/scripts/deps.sh" modules-6.1
	;;
latest/bookworm)
	"$TOP/scripts/deps.sh" other-release
	locked trixie-toolchain fetch
	exec bwrap --dev-bind / / --bind "$root/usr" /usr --bind "$TOP" "$TOP" \
		--bind "$CACHE" "$CACHE" -- "${@:2}"
	;;
esac
exec "${@:2}"
