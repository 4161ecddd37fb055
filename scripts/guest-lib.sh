# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
#
# Shared by the scripts that boot guests. Needs lib.sh.

# stage_modules KERNEL_DIR MODULES_DIR ROOT: make ROOT/lib/modules hold the
# kernel's modules and ours, so that modprobe finds both.
stage_modules() {
	local release dir stamp module
	release=$(cat "$1/release")
	dir=$3/lib/modules/$release

	mkdir -p "$dir/extra"
	ln -sfn "$1/lib/modules/$release/kernel" "$dir/kernel"
	cp -u "$1/lib/modules/$release"/modules.{order,builtin,builtin.modinfo} "$dir"
	cp -u "$2"/*.ko "$dir/extra"
	# depmod takes a while over a distribution's thousands of modules.
	stamp=$1$(for module in "$dir"/extra/*.ko; do
		echo "$module" && modinfo -F depends "$module" && modinfo -F alias "$module"
	done)
	if [ "$stamp" != "$(cat "$dir/stamp" 2>/dev/null)" ]; then
		depmod -b "$3" "$release"
		echo "$stamp" >"$dir/stamp"
	fi
}

# with_timeout COMMAND...: end it and all its children after TIMEOUT seconds, or on an interrupt.
with_timeout() {
	local status=0 start=$SECONDS limit=${TIMEOUT:-3600}

	timeout "$limit" "$@" </dev/null &
	# timeout leads a process group of its own, which the terminal's signals miss.
	trap 'kill $!' INT TERM HUP
	wait $! || status=$?
	trap - INT TERM HUP
	[ $((SECONDS - start)) -lt "$limit" ] || say "the guest ran for more than $limit seconds"
	return $status
}

# check_console LOG: fail if the guest's kernel warned, leaked, hung or crashed.
check_console() {
	local trouble='WARNING:|BUG:|Oops|Call [Tt]race|Kernel panic|UBSAN:|INFO: (task|trying)'
	trouble+='|new suspected memory leaks|timed out$'

	if tr -d '\r' <"$1" | grep -aE -m1 -B5 -A70 "$trouble" >&2; then
		say "the guest's kernel complained; its log is $1"
		return 1
	fi
}
