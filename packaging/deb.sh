#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Builds srcdrv (the tools) and srcdrv-dkms (the modules' source) into build/.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"
cd "$TOP"
umask 022

scripts/deps.sh tools packages
version=$(cat VERSION)
work=$TOP/build/deb
paths=(PREFIX=/usr "LIBDIR=/usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)")

# pack NAME ARCHITECTURE DEPENDS DESCRIPTION [SUGGESTS]
pack() {
	install -D -m 644 packaging/copyright "$work/$1/usr/share/doc/$1/copyright"
	cat >"$work/$1/DEBIAN/control" <<-END
		Package: $1
		Version: $version
		Architecture: $2
		Maintainer: The srcdrv developers <srcdrv@example.org>
		Installed-Size: $(du -sk "$work/$1/usr" | cut -f1)
		Depends: $3
		Section: electronics
		Priority: optional
		Description: $4
	END
	[ -z "${5:-}" ] || echo "Suggests: $5" >>"$work/$1/DEBIAN/control"
	dpkg-deb --root-owner-group --build "$work/$1" build
}

rm -rf "$work"
mkdir -p "$work"/{srcdrv,srcdrv-dkms}/DEBIAN "$work/debian"

make -s "-j$JOBS" -f userspace/tools.mk "${paths[@]}"
make -s -f packaging/install.mk install-tools "DESTDIR=$work/srcdrv" "${paths[@]}"
strip --strip-unneeded "$work"/srcdrv/usr/{bin/srcdrv,lib/*/libsrcdrv.so.1}
gzip -9n "$work/srcdrv/usr/share/man/man1/srcdrv.1"
echo "activate-noawait ldconfig" >"$work/srcdrv/DEBIAN/triggers"
echo "libsrcdrv 1 srcdrv (>= $version)" >"$work/srcdrv/DEBIAN/shlibs"
# dpkg-shlibdeps insists on a source package's control file.
: >"$work/debian/control"
depends=$(cd "$work" && dpkg-shlibdeps -O srcdrv/usr/bin/srcdrv | cut -d= -f2-)
pack srcdrv "$(dpkg --print-architecture)" "$depends" \
	"plan, model and check panels built from TFT-LCD source drivers" gtkwave

make -s -f packaging/install.mk install-dkms "DESTDIR=$work/srcdrv-dkms" "${paths[@]}"
for script in postinst prerm; do
	sed "s/@VERSION@/$version/" "packaging/$script.sh" >"$work/srcdrv-dkms/DEBIAN/$script"
	chmod 755 "$work/srcdrv-dkms/DEBIAN/$script"
done
pack srcdrv-dkms all dkms "DRM bridge for TFT-LCD source drivers, as source for DKMS"
