#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# stock-kernel.sh 6.1|6.12|latest: unpack one of Debian's kernels into the cache, installing
# nothing, and print its directory, which is as kernel.sh describes.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=scripts/apt-lib.sh
. "$TOP/scripts/apt-lib.sh"

# Only "latest" changes with time. Its meta-package is looked at once a day.
is_current() {
	[ -e "$dir/release" ] && [[ $name != latest || -n $(find "$dir/release" -mtime -1) ]]
}

fetch() {
	local image headers release packages

	! is_current || return 0
	image=$(depends "$archive" "$meta" '^linux-image-[0-9]')
	[ -n "$image" ] || die "apt has no $meta in $archive"
	image=$(private_apt "$archive" apt-cache pkgnames linux- | image_with_headers "$image")
	[[ -n $image && ($name = latest || $image == linux-image-"$name".*) ]] ||
		die "apt has no kernel $name with its headers in $archive; try again later"
	release=${image#linux-image-} release=${release%-unsigned} headers=linux-headers-$release
	if [ "$release" = "$(cat "$dir/release" 2>/dev/null)" ]; then
		touch "$dir/release"
		return
	fi
	# Newer kernels keep the image and the modules in packages of their own.
	mapfile -t packages < <(
		depends "$archive" "$image" '^linux-(base|binary|modules)-[0-9]'
		depends "$archive" "$headers" '^linux-(headers|kbuild)-'
	)

	rm -rf "$dir"
	unpack_debs "$archive" "$dir" "$image" "$headers" "${packages[@]}"
	[ -d "$dir/lib/modules" ] || ln -s usr/lib "$dir/lib"
	# The headers expect to be installed under /usr/src.
	sed -i -E "s|([ =])/usr/src/|\1$dir/usr/src/|" "$dir/usr/src/$headers/Makefile"
	ln -s "usr/src/$headers" "$dir/build"
	if [ -e "$dir/lib/modules/$release/vmlinuz" ]; then
		ln -s "lib/modules/$release/vmlinuz" "$dir/image"
	else
		ln -s "boot/vmlinuz-$release" "$dir/image"
	fi
	: >"$dir/make-args"
	echo "$release" >"$dir/release"
}

name=${1:-} archive=amd64 meta=linux-image-amd64
case $name/$(host_release) in
latest/*) archive=backports ;;
6.1/bookworm | 6.12/trixie) ;;
6.12/bookworm) meta=linux-image-6.12-amd64 ;;
6.1/trixie) archive=bookworm ;;
6.1/* | 6.12/*) die "Debian's kernels are fetched only on Debian 12 and 13" ;;
*) die "kernel '$name' is not one of 6.1, 6.12, latest" ;;
esac
dir=$CACHE/debian-$name
locked "$name" fetch
echo "$dir"
