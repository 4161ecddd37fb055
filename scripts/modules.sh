#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# modules.sh [KERNEL [MAKE_ARGS...]]: build the modules and print their directory.
#
# KERNEL is a kernel's build directory, by default the running kernel's, or a
# name that kernel.sh knows. Each kernel gets its own tree of links to the
# sources under build/modules, since kbuild puts objects beside their sources.
# With STRICT set, a warning is a failure. TREE names another tree to build in.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

kernel=${1:-/lib/modules/$(uname -r)/build}
args=() toolchain=() unresolved=
if [[ $kernel == */* || -d $kernel ]]; then
	[ -e "$kernel/Makefile" ] ||
		die "there are no kernel headers in $kernel; name them with 'make modules KDIR=...'"
	kdir=$(cd "$kernel" && pwd -P)
	name=$(basename "$kdir")-$(sha256sum <<<"$kdir" | cut -c1-8)
else
	"$TOP/scripts/deps.sh" modules
	cached=$("$TOP/scripts/kernel.sh" "$kernel")
	read -r -a cross <"$cached/make-args" || true
	args+=("${cross[@]}")
	kdir=$cached/build
	name=$kernel
	toolchain=("$TOP/scripts/toolchain.sh" "$kernel")
	# Only a kernel that is never booted lacks the list of its symbols.
	if [ ! -e "$kdir/Module.symvers" ]; then
		args+=(KBUILD_MODPOST_WARN=1)
		unresolved='/modpost\|symvers\|unresolved\|MODPOST_WARN\|not have dependencies\|own risk/d'
	fi
	[[ $kernel == arm* ]] || args+=("SRCDRV_TESTS=${SRCDRV_TESTS-m}")
fi
# Debian's headers ask for pahole, though its output is optional.
if [ ${#toolchain[@]} -gt 0 ] || ! command -v pahole >/dev/null; then
	args+=(CONFIG_DEBUG_INFO_BTF_MODULES= CONFIG_PAHOLE_VERSION=0 PAHOLE=false)
fi
# make passes the variables of its command line on in the environment, which Kbuild would override.
for option in CONFIG_DRM_SRCDRV_{INSPECT,BENCH}; do
	[ -z "${!option:-}" ] || args+=("$option=${!option}")
done
tree=${TREE:-$TOP/build/modules/$name}

# link DIRECTORY PLACE: mirror the checkout's DIRECTORY at PLACE in the tree.
link() {
	[ -d "$TOP/$1" ] || return 0
	mkdir -p "$tree/$2"
	(cd "$TOP/$1" && find . -type f \( -name '*.[ch]' -o -name Makefile -o -name Kbuild \
		-o -name probe.sh \) ! -name '*.mod.c' -printf '%P\n') | while read -r file; do
		[ ! -L "$tree/$2/$file" ] || continue
		mkdir -p "$tree/$2/$(dirname "$file")"
		ln -sr "$TOP/$1/$file" "$tree/$2/$file"
	done
}

build() {
	local status=0

	mkdir -p "$tree"
	find "$tree" -path "$tree/guest" -prune -o -xtype l -exec rm {} +
	ln -sfr "$TOP/Kbuild" "$tree/Kbuild"
	link drivers drivers
	link include include
	link tests tests
	# The test modules get their own copies of what they test: srcdrv exports little.
	link drivers/gpu/drm/bridge/srcdrv tests/kunit-copy
	link drivers/gpu/drm/bridge/srcdrv/core tests/board-copy
	link drivers/gpu/drm/bridge/srcdrv/core tests/perf-copy
	# Fetching the toolchain must not end up in the log of the build.
	"${toolchain[@]}" true
	"${toolchain[@]}" env -u MAKEFLAGS make -s -C "$kdir" "M=$tree" "-j$JOBS" "${args[@]}" "$@" \
		modules 2>&1 | sed "$unresolved" | tee "$tree/log" >&2 || status=$?
	if [ -n "${STRICT:-}" ] && grep -qiE 'warning|error' "$tree/log"; then
		# An object that was left would not be compiled again, and its warning would be lost.
		rm -rf "$tree"
		die "the modules for $kernel do not build cleanly"
	fi
	[ $status = 0 ] || exit $status
	find "$tree/drivers" "$tree/tests" -name '*.ko' -exec cp -u -t "$tree" {} +
}

locked "modules-$(sha256sum <<<"$tree" | cut -c1-8)" build "${@:2}"
echo "$tree"
