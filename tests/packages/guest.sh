#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# guest.sh WORK HEADERS: install what run.sh built into the guest's throw-away overlay,
# in place of the checkout's modules and command, and run the main job.
set -euo pipefail

work=$1 headers=$2
tests=$PWD/tests/guest
modules=/lib/modules/$(uname -r)
cd /
export PATH=/usr/sbin:/usr/bin:/sbin:/bin

# With the kernel's helpers loaded, its thousands of modules can be hidden from a slow depmod.
modprobe srcdrv_virt
rmmod srcdrv_virt srcdrv
mount -t tmpfs modules /lib/modules
mkdir -p "$modules/extra"
touch "$modules"/modules.{order,builtin,builtin.modinfo}
ln -s "$headers" "$modules/build"

cp "$work"/srcdrv{,_virt}.ko "$modules/extra"
depmod
PATH=$work/installed/opt/srcdrv/bin:$PATH ONLY=s6c0668 "$tests/smoke.sh" | sed 's/smoke:/installed:/'
rmmod srcdrv
rm "$modules"/extra/*

# DKMS does everything but the compiling, for which it gets what it built on the host.
mkdir -p /etc/dkms
echo "MAKE[0]='cp $(echo "$work"/dkms/srcdrv/*/*/x86_64/module/*.ko) drivers/gpu/drm/bridge/srcdrv'" \
	>/etc/dkms/srcdrv.conf
dpkg --no-triggers -i "$work"/{dkms,srcdrv,srcdrv-dkms}_*.deb >&2
[[ $(modinfo -n srcdrv_virt) == */updates/dkms/srcdrv_virt.ko ]]
ONLY=ks0644 "$tests/smoke.sh" | sed 's/smoke:/packaged:/'

dpkg --no-triggers -r srcdrv-dkms srcdrv >&2
left=$(dkms status && find "$modules" /usr/src /usr/bin -maxdepth 3 -name 'srcdrv*')
[ -z "$left" ]
echo "ok - packages: removing them leaves nothing behind"
