#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# From a clone outside the checkout: "make install" with "make modules", and
# "make deb" with DKMS. Each result then runs the main job in a guest.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=scripts/apt-lib.sh
. "$TOP/scripts/apt-lib.sh"
cd "$TOP"

if ! git rev-parse -q --verify HEAD >/dev/null 2>&1; then
	echo "ok - packages # SKIP this is no git checkout, so there is nothing to clone"
	exit
fi
scripts/deps.sh tools modules packages
kernel=$(scripts/kernel.sh 6.12)
work=$(mktemp -d "$CACHE/packages.XXXXXX")
trap 'rm -rf "$work"' EXIT
log=$TOP/build/results/packages.log
unset MAKEFLAGS

git -c advice.detachedHead=false clone -q "file://$TOP" "$work/clone"
logged "$log" make -C "$work/clone" "-j$JOBS" install PREFIX=/opt/srcdrv "DESTDIR=$work/installed"
logged "$log" make -C "$work/clone" modules "KDIR=$kernel/build"
logged "$log" make -C "$work/clone" deb
cp "$work"/clone/build/modules/*/*.ko "$work"/clone/build/*.deb "$work"
rm -rf "$work/clone"
grep -qx prefix=/opt/srcdrv "$work/installed/opt/srcdrv/lib/pkgconfig/srcdrv.pc"
echo "ok - packages: a clone installs, builds its modules and makes packages"

# Compiling in an emulated guest is too slow, so DKMS builds here.
dpkg -x "$work"/srcdrv-dkms_*.deb "$work/root"
tests/packages/dkms.sh 6.12 "$work"

scripts/vm.sh 6.12 "tests/packages/guest.sh $(printf '%q ' "$work" "$kernel/build")"
