#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
set -e

if [ -n "$(dkms status -m srcdrv -v @VERSION@)" ]; then
	dkms remove -m srcdrv -v @VERSION@ --all
fi
