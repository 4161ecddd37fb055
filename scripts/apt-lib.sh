# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
#
# Downloads from Debian's archive that need no root and install nothing. Needs lib.sh.
#
# An ARCHIVE is an architecture, such as amd64 or armhf, in the host's own release; or, for
# amd64, "bookworm" (Debian 12), "trixie" (Debian 13) or "backports" (trixie with its backports).

# The code name of the host's release.
host_release() {
	sed -n 's/^VERSION_CODENAME=//p' /etc/os-release
}

# mirror LABEL: the address from which the host gets the archive with that label.
mirror() {
	# shellcheck disable=SC2016 # apt expands it.
	private_apt amd64 apt-get indextargets --format '$(REPO_URI)' "Label: $1" | sed -n 1p
}

# source_list ARCHIVE: another release, from the host's own mirror.
source_list() {
	local main security

	main=$(mirror Debian) security=$(mirror Debian-Security)
	[ -n "$main" ] || die "apt's sources name no mirror of Debian to fetch $1 from"
	if [ "$1" = backports ]; then
		printf 'deb %s %s main\n' "$main" trixie "$main" trixie-backports
	else
		echo "deb $main $1 main"
		[ -z "$security" ] || echo "deb $security $1-security main"
	fi
}

# Point releases replace each other, so day-old lists name missing files.
refresh_lists() {
	local archive=$1 state=$CACHE/apt/$1
	shift

	[ -z "$(find "$state/fresh" -mmin -720 2>/dev/null)" ] || return 0
	mkdir -p "$state/lists/partial" "$state/cache/archives/partial"
	[[ $* != *SourceList* ]] || source_list "$archive" >"$state/sources.list"
	logged "$state/log" apt-get "$@" update
	touch "$state/fresh"
}

# private_apt ARCHIVE TOOL ARGS...: apt with package lists of our own.
private_apt() {
	local archive=$1 arch=$1 tool=$2 state=$CACHE/apt/$1 options=()
	shift 2

	if [[ $archive =~ ^(bookworm|trixie|backports)$ ]]; then
		arch=amd64
		options=(-o "Dir::Etc::SourceList=$state/sources.list" -o Dir::Etc::SourceParts=/dev/null)
		[ "$archive" != backports ] || options+=(-o APT::Default-Release=trixie-backports)
	fi
	options+=(
		-o "APT::Architecture=$arch" -o "APT::Architectures=$arch"
		-o "Dir::State::Lists=$state/lists" -o "Dir::Cache=$state/cache"
		-o Dir::State::Status=/dev/null -o Acquire::Languages=none
		-o Acquire::Retries=3 -o "APT::Sandbox::User=$(id -un)"
	)
	locked "lists-$archive" refresh_lists "$archive" "${options[@]}"
	"$tool" "${options[@]}" "$@"
}

# depends ARCHIVE PACKAGE PATTERN: the dependencies of PACKAGE whose names match.
depends() {
	private_apt "$1" apt-cache depends "$2" |
		awk -v want="$3" '$1 == "Depends:" && $2 ~ want { print $2 }'
}

# image_with_headers IMAGE: of the package names on standard input, print the first kernel image
# from IMAGE on that has its headers. Debian signs a kernel some time after it is built. Until
# then the meta-package names the previous one, whose headers may have gone already.
image_with_headers() {
	local names images image release
	local pattern='^linux-image-[0-9]+\.[0-9]+\.[^-]+(-[0-9]+)?-amd64(-unsigned)?$'

	names=$(cat)
	images=$(grep -E "$pattern" <<<"$names" | sort -V | awk -v first="$1" '$0 == first, 0')
	for image in $images; do
		release=${image#linux-image-}
		grep -qxF "linux-headers-${release%-unsigned}" <<<"$names" || continue
		echo "$image"
		return
	done
}

# unpack_debs ARCHIVE DIR PACKAGE...: download and unpack.
unpack_debs() {
	local archive=$1 dir=$2 names=${*:3}
	shift 2

	[ $# -le 8 ] || names="$# packages"
	announce "downloading $names ($archive) into $CACHE; nothing is installed on this machine"
	rm -rf "$dir.debs"
	mkdir -p "$dir" "$dir.debs"
	(cd "$dir.debs" && private_apt "$archive" apt-get -qq download "$@" >&2) ||
		die "could not download $*"
	find "$dir.debs" -name '*.deb' -print0 | xargs -0 -I{} -P "$JOBS" dpkg -x {} "$dir"
	rm -rf "$dir.debs"
}
