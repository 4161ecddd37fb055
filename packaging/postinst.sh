#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
set -e

if [ "$1" = configure ]; then
	/usr/lib/dkms/common.postinst srcdrv @VERSION@ /usr/share/srcdrv-dkms "" "$2"
fi
