#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# References and VCOM through the kernel's ad5696-i2c driver, judged by the adapter's own log.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/guest/overlay-lib.sh
. "$(dirname "$0")/overlay-lib.sh"

BUS=$BOARD/dac-bus
# The references move both ways, and some pass where their neighbours were.
FIRST=6.8,6.5,6.2,4.2,4,3,2.8,0.8,0.5,0.2
SECOND=6.9,5,4.6,4.4,4.3,2.7,2.6,2.4,2,0.1

# dac_board [MORE_DEVICETREE]
dac_board() {
	board "chip=s6c0668 gamma=$FIRST vcom=3.4" "$GATE_SUPPLIES $DACS ${1:-}
		&lcd_panel { /delete-property/ power-supply; };" "$DAC_BUS"
}

# outputs: check every state in the log, and print the last one's voltages as "gamma vcom".
# The S6C0668 at 7 V allows 3.5 to 6.9 V in the upper half, and 0.1 to 3.5 V in the lower.
outputs() {
	awk 'function refuse(why) { print "line " NR ", " $2 ": " why; failed = 1; exit 1 }
	{
		split($2, event, "=")
		if (event[1] ~ /^dac/)
			v[substr(event[1], 4) + 0] = event[2] * 7.5 / 65536
		else
			on[event[1]] = event[2] + 0
		for (i = 0; i < 11; i++) {
			if (v[i] > 7 * on["avdd"] && !may_stick)
				refuse("output " i " is above avdd")
			if (i < 9 && (v[i] < v[i + 1] || (on["vref"] && v[i] == v[i + 1])))
				refuse("output " i " is out of order")
			if (i < 10 && on["vref"] && (v[i] < (i < 5 ? 3.5 : 0.1) || v[i] > (i < 5 ? 6.9 : 3.5)))
				refuse("output " i " is past a limit")
		}
		if (on["vgh"] && !(on["vref"] && on["vcom"] && v[10]))
			refuse("rows can open without the references and VCOM")
	}
	END {
		for (i = 0; i < 11 && !failed; i++)
			printf "%.6f%s", v[i], i < 9 ? "," : " "
	}' may_stick="${MAY_STICK:-0}" $BOARD/log
}

# near GOT WANTED VOLTS: two lists of eleven voltages.
near() {
	echo "$1 $2" | awk -F '[ ,]+' -v most="$3" '{
		for (i = 1; i <= 11; i++)
			if (NF != 22 || $i - $(i + 11) > most || $(i + 11) - $i > most)
				exit 1
	}' || fail "got '$1', wanted '$2' within $3 V"
}

model() {
	echo "$(value $BRIDGE/config gamma) $(value $BRIDGE/config vcom)"
}

# shows GAMMA VCOM: the outputs are within a step of that, and the model has their real voltages.
shows() {
	near "$(outputs)" "$1 $2" 0.00184
	near "$(outputs)" "$(model)" 0.0000021
}

at_ground() {
	near "$(outputs)" "0,0,0,0,0,0,0,0,0,0 0" 0
}

# fail_transfers AFTER COUNT
fail_transfers() {
	echo "$1" >$BUS/fail_after
	echo "$2" >$BUS/failures
}

retunes_a_running_panel() {
	local lines
	dac_board
	has $BRIDGE/status dacs=gamma,vcom
	display_on
	shows $FIRST 3.4
	put $BRIDGE/config "gamma=$SECOND\nvcom=3.21"
	shows $SECOND 3.21
	lines=$(wc -l <$BOARD/log)
	put $BRIDGE/config "$(cat $BRIDGE/config)"
	same "$(wc -l <$BOARD/log)" "$lines"
	display_off
	at_ground
	# While the panel is off, a write only sets what the next power-up gives.
	put $BRIDGE/config "gamma=$FIRST"
	at_ground
	display_on
	shows $FIRST 3.21
}

a_retune_that_leaves_dc_is_logged() {
	dac_board
	display_on
	put $BRIDGE/config "vcom=3.3"
	same "$(dmesg | grep -c 'DC on the glass')" 0
	put $BRIDGE/config "vcom=0.34"
	logged "from the middle of the references, which is DC on the glass"
}

refusals_move_nothing() {
	local lines
	dac_board "&srcdrv { dac-gain-milli = <$(seq 10 | sed s/.*/3000/ | xargs) 1500>; };"
	display_on
	lines=$(wc -l <$BOARD/log)
	cat $BRIDGE/config >"$WORK/before"
	refused "Invalid argument" put $BRIDGE/config "gamma=$SECOND\nvcom=3.9"
	has $BRIDGE/status "VCOM at 3.9 V is outside the 0 to 3.749084 V of its DAC"
	refused "Invalid argument" put $BRIDGE/config gamma=6.8,6.5,6.2,4.0001,4,3,2.8,0.8,0.5,0.2
	has $BRIDGE/status "after rounding to the DACs' steps"
	same "$(wc -l <$BOARD/log)" "$lines"
	cmp $BRIDGE/config "$WORK/before"
}

# each_write_of_a_retune_fails FAILS_LATE
each_write_of_a_retune_fails() {
	local nth
	dac_board
	echo "$1" >$BUS/fails_late
	display_on
	for nth in $(seq 0 10); do
		fail_transfers "$nth" 1
		refused "Input/output error" put $BRIDGE/config "gamma=$SECOND\nvcom=3.21"
		has $BRIDGE/status "the old values are back"
		shows $FIRST 3.4
	done
	fail_transfers 11 1
	put $BRIDGE/config "gamma=$SECOND\nvcom=3.21"
	shows $SECOND 3.21
	fail_transfers 0 0
}

a_dead_bus_switches_off() {
	dac_board
	display_on
	fail_transfers 4 1000000
	refused "Input/output error" put $BRIDGE/config "gamma=$SECOND"
	has $BRIDGE/status "the panel was switched off"
	has $BRIDGE/status "analogue=unsafe: dac did not go off"
	same "$(cut -d' ' -f2 $BOARD/log | tail -n 4 | xargs)" "vgh=0 vcom=0 vref=0 avdd=0"
	# The bridge keeps trying by itself.
	fail_transfers 0 0
	eventually grep -q power=off $BRIDGE/status
	MAY_STICK=1 at_ground
	display_off
	display_on
	MAY_STICK=1 shows $FIRST 3.4
}

# each_write_of_the_sequence_fails FAILS_LATE; without LONG, every fifth.
each_write_of_the_sequence_fails() {
	local nth=0 left=0 step=5
	[ -z "${LONG:-}" ] || step=1
	dac_board
	echo "$1" >$BUS/fails_late
	while [ "$left" = 0 ]; do
		put $BOARD/log ""
		fail_transfers $nth 1
		build/guest-tests flash >"$WORK/flash"
		eventually grep -q power=off $BRIDGE/status
		left=$(cat $BUS/failures)
		at_ground
		nth=$((nth + step))
	done
	fail_transfers 0 0
	# Eleven writes each way, and ten each to open and to close the references.
	same $nth $(((42 + step - 1) / step * step + step))
}

vcom_alone() {
	board "chip=s6c0668 vcom=3.4" '&srcdrv { io-channels = <&dac 10>; dac-gain-milli = <2000>; };' \
		"$DAC_BUS"
	display_on
	# 3.4 V is 2785.28 of 4096 steps of 5 V, and 3.3 V is 2703.36.
	same "$(events)" "${UP% vref*} dac10=$((2785 * 16)) vref=1 vcom=1"
	put $BRIDGE/config "gamma=$SECOND\nvcom=3.3"
	same "$(events)" "dac10=$((2703 * 16))"
	same "$(value $BRIDGE/status vcom-supply)" "3.29956 V"
}

# wrong_node NODE_TWEAKS MESSAGE
wrong_node() {
	{ echo "$DAC_BUS" && nodes chip=s6c0668 && echo "$DACS &srcdrv { $1 };"; } | apply
	eventually logged "$2"
	! is_bound source-driver
}

outputs_left_on_go_to_ground() {
	put $BOARD/overlay ""
	put $BOARD/log ""
	{
		echo "$DAC_BUS &bus { words-at-boot = /bits/ 16 <3000 2000 1000>; };"
		nodes chip=s6c0668
		echo "$DACS &lcd_avdd { regulator-boot-on; };"
	} | apply
	same "$(events_until avdd=0)" "dac2=0 dac1=0 dac0=0 avdd=0"
}

unbinding_the_dac_switches_off_first() {
	dac_board
	display_on
	put /sys/bus/i2c/drivers/ad5696/unbind "$(basename /sys/bus/i2c/drivers/ad5696/*-000c)"
	at_ground
	has $BOARD/log vcc=0
}

show_trims_vcom() {
	dac_board
	# Three steps up, one down, a step ten times as large down, and Enter.
	printf '++\033[A-\033[6~\n' | srcdrv show --trim-vcom >"$WORK/trimmed.conf"
	# 3.4 V, and then 10 mV a step.
	grep -q " dac10=$((1873 * 16))" $BOARD/log
	same "$(value "$WORK/trimmed.conf" vcom)" "$(value $BRIDGE/config vcom)"
	near "$(model)" "$FIRST 3.32" 0.00184
	srcdrv plan --config "$WORK/trimmed.conf" >/dev/null
	printf '+++q' | srcdrv show --trim-vcom >"$WORK/given-up.conf"
	same "$(cat "$WORK/given-up.conf")" ""
	near "$(model)" "$FIRST 3.32" 0.00184
	# An interrupt gives up too, and the terminal gets its echo back.
	python3 -c 'import os, pty, signal, subprocess, termios
ours, its = pty.openpty()
show = subprocess.Popen(["srcdrv", "show", "--trim-vcom"], stdin=its, stderr=subprocess.PIPE)
show.stderr.readline()
os.write(ours, b">")
assert b"vcom=3.42" in show.stderr.readline()
show.send_signal(signal.SIGINT)
assert show.wait() == 0 and termios.tcgetattr(its)[3] & termios.ECHO'
	near "$(model)" "$FIRST 3.32" 0.00184

	board chip=s6c0668
	refused "VCOM has no DAC" srcdrv show --trim-vcom
}

start_boards
check retunes_a_running_panel
check a_retune_that_leaves_dc_is_logged
check refusals_move_nothing
check each_write_of_a_retune_fails 1
check_long each_write_of_a_retune_fails 0
check a_dead_bus_switches_off
check each_write_of_the_sequence_fails 0
check_long each_write_of_the_sequence_fails 1
check vcom_alone
check wrong_node "/delete-property/ dac-gain-milli;" "VGMA1 at 6.8 V is outside the 0 to 2.499389 V"
check_long wrong_node "io-channels = <&dac 0 &dac 1>;" "io-channels: there are 2; give 10"
check_long wrong_node "io-channels = <&dac 0 &dac 0>;" "entry 2 repeats an earlier one"
check_long wrong_node "io-channels = <&dac 16>;" "no such output"
check_long wrong_node "dac-gain-milli = <1 2>;" "one for each of the 11 io-channels"
check outputs_left_on_go_to_ground
check unbinding_the_dac_switches_off_first
check show_trims_vcom
stop_boards
