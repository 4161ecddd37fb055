#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# dkms.sh KERNEL [WORK]: let DKMS build the modules for one of Debian's kernels, in a private tree.
# WORK has the source under root/usr/src, and receives the dkms package and the modules.
# Without it, the source is the checkout's, as "make install" leaves it.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=scripts/apt-lib.sh
. "$TOP/scripts/apt-lib.sh"
cd "$TOP"

name=$1 work=${2:-}
scripts/deps.sh modules packages
kernel=$(scripts/kernel.sh "$name")
if [ -z "$work" ]; then
	work=$(mktemp -d "$CACHE/dkms.XXXXXX")
	trap 'rm -rf "$work"' EXIT
	make -s -f packaging/install.mk install-dkms PREFIX=/usr "DESTDIR=$work/root"
fi

(cd "$work" && private_apt amd64 apt-get -qq download dkms >&2)
dpkg -x "$work"/dkms_*.deb "$work/root"
mkdir "$work/dkms"
# The unpacked headers come without pahole, whose output is optional.
MAKEFLAGS=CONFIG_DEBUG_INFO_BTF_MODULES= scripts/toolchain.sh "$name" "$work/root/usr/sbin/dkms" \
	--dkmstree "$work/dkms" --sourcetree "$work/root/usr/src" --kernelsourcedir "$kernel/build" \
	-m srcdrv -v "$(cat VERSION)" -k "$(cat "$kernel/release")" -j "$JOBS" build >&2 ||
	die "DKMS failed: $(tail -n 40 "$work"/dkms/srcdrv/*/build/make.log)"
ls "$work"/dkms/srcdrv/*/*/x86_64/module/srcdrv{,_virt}.ko* >&2
echo "ok - packages: DKMS builds the packaged source for $name"
