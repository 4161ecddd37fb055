#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# run.sh SCRIPT...: run scripts of this folder one after another. Starts in the checkout.
set -e

# Every look into the checkout is a slow round trip to the host, so work from a copy in memory.
# The directory of modules lies in the checkout too.
copy=$(mktemp -d)
mount -t tmpfs tmpfs "$copy"
mkdir "$copy/checkout"
cp -r --parents -t "$copy/checkout" tests/guest/*.sh tests/released/*/*/panel.* \
	tests/released/*/*/*.chip tests/released/*/*/*.gate build/srcdrv build/guest-tests \
	Documentation/bring-up.md
modules=/lib/modules/$(uname -r)
cp -rH "$modules" "$copy/modules"
ln -sfn "$copy/modules" "$modules"
cd "$copy/checkout"
PATH=$PWD/build:/usr/bin:/usr/sbin:/bin:/sbin

# The search for leaks is left to leaks.sh.
! grep -q kmemleak=on /proc/cmdline || echo scan=off >/sys/kernel/debug/kmemleak

for script; do
	"tests/guest/$script.sh" || echo "not ok - $script: ended with status $?"
done
