#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# guest.sh WORK: install what run.sh built into the guest's throw-away overlay,
# in place of the checkout's modules and command, and run the main job.
set -euo pipefail

work=$1
tests=$PWD/tests/guest
cd /
export PATH=/usr/sbin:/usr/bin:/sbin:/bin

# use_modules FILE...: make modprobe load these.
use_modules() {
	local module name

	modprobe -r srcdrv_virt srcdrv
	for module in "$@"; do
		name=$(basename "${module%%.ko*}")
		echo "install $name modprobe -a drm_shmem_helper $(
			[ "$name" = srcdrv ] || echo srcdrv); insmod $module \$CMDLINE_OPTS"
	done >/etc/modprobe.d/installed.conf
	[ "$(wc -l </etc/modprobe.d/installed.conf)" = 2 ]
}

mkdir -p /etc/modprobe.d
use_modules "$work"/srcdrv{,_virt}.ko
PATH=$work/installed/opt/srcdrv/bin:$PATH ONLY=s6c0668 "$tests/stock.sh" | sed 's/stock:/installed:/'

dpkg --no-triggers -i "$work"/srcdrv_*.deb >&2
use_modules "$work"/dkms/srcdrv/*/*/x86_64/module/*
ONLY=ks0644 "$tests/stock.sh" | sed 's/stock:/packaged:/'
