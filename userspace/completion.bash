# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
#
# Bash completion for srcdrv. Subcommands and options come from the command's own --help.

_srcdrv_add() {
	mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$@")
}

# What the help text $2 calls the value of the option $1; nothing for a flag.
_srcdrv_value_name() {
	awk -v option="$1" '
		/^  -., / { if ($1 == option ",") $2 = option; sub(/^ *-., */, "  "); line = 1 }
		(line || /^  --/) && $1 == option && $2 ~ /^[^a-z]|\|/ { print $2 }
		{ line = 0 }' <<<"$2"
}

_srcdrv_values() {
	case $2 in
	--chip) "$1" chips | sed '1d; s/,.*//' && compgen -G '*.chip' ;;
	--mode) echo VGA SVGA XGA SXGA SXGA+ UXGA FHD && compgen -f ;;
	--gate) echo none nv1047 ;;
	--order) echo rgb rbg grb gbr brg bgr ;;
	--inversion | --inversion-select) echo dot column {2..16}line 1+2line ;;
	--glass) echo normally-white normally-black ;;
	--banks) echo 1 2 ;;
	--view) echo frame mean polarity flicker zoom ;;
	--curve-scale) echo 255 code percent fraction volts vpp ;;
	--target) echo 2.2 srgb ;;
	--board) "$1" boards | sed -n 's/,host,.*//p' && compgen -G '*.board' ;;
	--fpga) "$1" boards | sed -n 's/,fpga,.*//p' && compgen -G '*.board' ;;
	--dpi-format) echo rgb888 rgb666 rgb666-padhi rgb565 ;;
	*) [[ $3 != *'|'* ]] || echo "${3//|/ }" ;;
	esac
}

_srcdrv() {
	local program=$1 word=$2 before=$3 help value
	local patterns=(bars ramp grey checker border chip-edges walking-bit noise flicker)

	COMPREPLY=()
	if [[ $COMP_CWORD == 1 || $before == help ]]; then
		_srcdrv_add -W "--help --version
			$("$program" --help | sed -n 's/^  \([a-z]*\) .*/\1/p')" -- "$word"
		return
	fi
	# Bash breaks words at '=' and ':'.
	[[ $before != [=:] ]] || before=${COMP_WORDS[COMP_CWORD - 2]}
	help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null) || return
	value=$(_srcdrv_value_name "$before" "$help")

	if [[ $before == pattern ]]; then
		_srcdrv_add -W "${patterns[*]}" -- "$word"
	elif [[ $value == DIR ]]; then
		compopt -o filenames 2>/dev/null
		_srcdrv_add -d -- "$word"
	elif [[ $value && $value != FILE && $value != IMAGE ]]; then
		_srcdrv_add -W "$(_srcdrv_values "$program" "$before" "$value")" -- "$word"
	elif [[ $word == -* ]]; then
		_srcdrv_add -W "--help
			$(sed -n 's/^  \(-., \)\{0,1\}\(--[a-z-]*\).*/\2/p' <<<"$help")" -- "$word"
	else
		compopt -o filenames 2>/dev/null
		_srcdrv_add -f -- "$word"
		[[ $value == FILE || ($value != IMAGE && $help != Usage:*' INPUT'*) ]] ||
			_srcdrv_add -W "${patterns[*]/#/pattern:}" -- "$word"
	fi
}

complete -F _srcdrv srcdrv
