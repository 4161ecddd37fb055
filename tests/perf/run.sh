#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# run.sh [CASE...]: measure what Documentation/performance.md reports, or the cases named.
# A missed target shows in the table and does not fail the run.
#
# A case prints rows of WORK|OURS|PEER|THEIRS|UNIT|LIMIT, where LIMIT bounds OURS / THEIRS.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
cd "$TOP"

usual=(check learn watch formats flips fpga size)
# No command waits on these parts of the core, so only the last has a target.
all=("${usual[@]}" codes words kernel voltages model)
ROUNDS=5

bench_kernel() {
	local times
	times=$(scripts/vm.sh 6.12 \
		'modprobe srcdrv_perf && cat /sys/module/srcdrv_perf/parameters/{srcdrv,drm}_us')
	tr -d '\r' <<<"$times" | xargs printf \
		"kernel's codes, 6 bit, in a guest|%se-3|drm_fb_xrgb8888_to_rgb888|%se-3|ms|\n"
}

bench_flips() {
	scripts/vm.sh debug 'modprobe vkms && modprobe srcdrv_virt && build/bench-flips' | tr -d '\r'
}

# capture MEGABYTES: write a capture of random pixels, a wire for each pin, of about that size.
capture() {
	local mode='65 1024 1048 1184 1344 24 24 25 25' frame
	local wave=(build/srcdrv wave "$scratch/noise.ppm" --chip s6c0668 --mode "$mode")

	{ echo 'P6 1024 24 255' && head -c $((1024 * 24 * 3)) /dev/urandom; } >"$scratch/noise.ppm"
	frame=$(($("${wave[@]}" --frames 10 -o - | wc -c) / 10))
	"${wave[@]}" --frames $(($1 * 1000000 / frame)) -o "$scratch/$1.vcd"
}

# cost TOOL CAPTURE: record what one run takes.
cost() {
	local file=$scratch/$2.vcd

	case $1 in
	check) build/bench-cost build/srcdrv check --chip s6c0668 "$file" ;;
	vcd2fst) build/bench-cost vcd2fst "$file" "$scratch/out.fst" ;;
	pywellen) build/bench-cost "$python" tests/perf/wellen.py "$file" ;;
	esac >>"$scratch/$1-$2"
}

# median TOOL CAPTURE [FIELD]: of the recorded milliseconds, or with field 2 the megabytes.
median() {
	cut -d' ' -f"${3:-1}" "$scratch/$1-$2" | sort -g | sed -n "$((ROUNDS / 2 + 1))p"
}

per_megabyte() {
	awk "BEGIN { print $(median check "$1") * 1e6 / $(wc -c <"$scratch/$1.vcd") }"
}

bench_check() {
	local python tool name
	local -A titles=([50]='50 MB of wires' [vectors]='50 MB of vectors')

	python=$(scripts/venv.sh bench)/python
	capture 50
	capture 500
	awk -v lines=1340 -f tests/perf/vectors.awk >"$scratch/vectors.vcd"
	for _ in $(seq "$ROUNDS"); do
		for tool in check vcd2fst pywellen; do
			cost "$tool" 50
			cost "$tool" vectors
		done
		cost check 500
	done
	for name in 50 vectors; do
		echo "check, ${titles[$name]}|$(median check $name)|vcd2fst|$(median vcd2fst $name)|ms|0.333"
		echo "check, ${titles[$name]}|$(median check $name)|pywellen|$(median pywellen $name)|ms|1"
	done
	echo "check, 500 MB of wires|$(per_megabyte 500)|check, 50 MB|$(per_megabyte 50)|ms/MB|1.1"
	echo "check, 50 MB, memory|$(median check 50 2)|the limit|32|MB|1"
	echo "check, 500 MB, memory|$(median check 500 2)|the limit|32|MB|1"
}

bench_learn() {
	local volts=(--vcc 3.3 --avdd 7) settings=(--chip s6c0668 --vcc 3.3 --gate nv1047)

	build/srcdrv wave pattern:noise "${settings[@]}" --frames 2 -o "$scratch/xga.vcd"
	for _ in $(seq "$ROUNDS"); do
		build/bench-cost build/srcdrv learn "$scratch/xga.vcd" -o "$scratch/learned" --force \
			"${volts[@]}" >>"$scratch/learn-xga"
		build/bench-cost build/srcdrv check "$scratch/xga.vcd" "${settings[@]}" \
			>>"$scratch/check-xga"
	done
	echo "learn, two XGA frames|$(median learn xga)|check|$(median check xga)|ms|3"
}

# A folder that stands for a bridge's, with an XGA frame of noise.
bench_watch() {
	local bridge=$scratch/bridge chip=(--chip ks0644) frames=60 name
	local -A options=([ideal]='' [loaded]='--load-ohms 30k --load-pf 200 --deviation 1')
	local -A rates=([ideal]=60 [loaded]=20)

	mkdir "$bridge"
	build/srcdrv config "${chip[@]}" >"$bridge/config"
	build/srcdrv gamma "${chip[@]}" | python3 tests/perf/voltages.py >"$bridge/voltages"
	for name in ideal loaded; do
		for _ in $(seq "$ROUNDS"); do
			# shellcheck disable=SC2086
			build/bench-cost build/srcdrv watch "$bridge" --rate 1000 --frames $frames \
				${options[$name]} >>"$scratch/watch-$name"
		done
		awk "BEGIN { print \"watch, an XGA frame, $name columns|\" $(median watch $name) / $frames \
			\"|${rates[$name]} frames a second|\" 1000 / ${rates[$name]} \"|ms|1\" }"
	done
	# shellcheck disable=SC2086
	build/bench-cost build/srcdrv watch "$bridge" --rate 1000 --frames $((10 * frames)) \
		${options[loaded]} | awk -v short="$(median watch loaded 2)" \
		'{ print "watch, ten times as long, memory|" $2 "|the short one|" short "|MB|1.05" }'
}

bench_formats() {
	scripts/deps.sh host-tests
	mkdir "$scratch/formats"
	tests/perf/formats.sh "$scratch/formats"
}

# The clock is given as a period, so that lower is better here too.
bench_fpga() {
	local design title cells rams reached needed

	for design in xga sxga uxga; do
		IFS='|' read -r title cells rams reached needed < \
			<(tests/tcon/place.sh "$design" "$scratch/$design")
		if [ "$design" = xga ]; then
			echo "$title|$cells|the aim|600|cells|1"
		else
			echo "$title, with $rams block RAMs|$cells|||cells|"
		fi
		awk "BEGIN { print \"$title, $reached MHz|\" 1000 / $reached \"|$needed MHz|\" \
			1000 / $needed \"|ns|1\" }"
	done
}

bench_size() {
	local modules module

	scripts/deps.sh arm
	modules=$(scripts/modules.sh arm)
	for module in srcdrv srcdrv_virt; do
		arm-linux-gnueabihf-size "$modules/$module.ko" | awk -v name="$module.ko" \
			'NR == 2 { print name " on 32-bit ARM, code and data|" $4 / 1000 "|||kB|" }'
	done
}

table() {
	awk -F'|' '
		function figure(value) {
			return sprintf(value < 10 ? "%.2f %s" : value < 100 ? "%.1f %s" : "%.0f %s",
				       value, $5)
		}
		$3 == "" { printf "| %s | %s | | | | |\n", $1, figure($2 + 0); next }
		{
			target = $6 == "" ? "" : $6 ($2 / $4 <= $6 ? ", met " : ", **missed** ")
			printf "| %s | %s | %s | %s | %.2f | %s|\n", $1, figure($2 + 0), $3,
			       figure($4 + 0), $2 / $4, target
		}'
}

cases=("${@:-${usual[@]}}")
for name in "${cases[@]}"; do
	[[ " ${all[*]} " == *" $name "* ]] || die "there is no case '$name'; there are: ${all[*]}"
done
scripts/deps.sh tools bench
make -s -f userspace/tools.mk "-j$JOBS" bench >&2
scratch=$(mktemp -d "$TOP/build/bench.XXXXXX")
trap 'rm -rf "$scratch"' EXIT

echo "$(lscpu | sed -n 's/^Model name: *//p'), $(nproc) cores;" \
	"${CC:-cc} $("${CC:-cc}" -dumpfullversion);" \
	"guests $(use_kvm && echo under KVM || echo emulated)"
echo
echo '| Work | srcdrv | Peer | Its figure | Ratio | Target: at most |'
echo '|---|--:|---|--:|--:|---|'
for name in "${cases[@]}"; do
	if declare -F "bench_$name" >/dev/null; then
		"bench_$name"
	else
		build/bench-frames "$name"
	fi | table
done
