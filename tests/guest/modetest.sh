#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The main job: modetest drives the virtual device, and debugfs reports the columns.
# shellcheck source=tests/guest/lib.sh
. "$(dirname "$0")/lib.sh"

GAMMA=6.8,6.0,5.2,4.6,4.0,3.0,2.4,1.8,1.0,0.2

# "-F plain" is 0x77: code 29, which lies 3570 of the 4140 ohms from tap 16 to tap 32.
voltages_by_hand() {
	load gamma=$GAMMA
	hold modetest -M srcdrv -s DPI-1:1024x768 -F plain
	same "$(grep -c "failed to set gamma" "$WORK/client")" 0
	same "$(head -n 1 $VIRT/columns)" column,chip,output,code,polarity,microvolts
	same "$(row $VIRT 0)" 0,1,1,29,+,5310145
	same "$(row $VIRT 383)" 383,1,384,29,-,1689855
	same "$(row $VIRT 384)" 384,2,1,29,+,5310145
	same "$(tail -n 1 $VIRT/columns)" 3071,8,384,29,-,1689855
	put $VIRT/line 767
	same "$(row $VIRT 0)" 0,1,1,29,-,1689855
	put $VIRT/frame 1
	same "$(row $VIRT 0)" 0,1,1,29,+,5310145
	same "$(od -An -tu4 -N8 $VIRT/voltages | xargs)" "1689855 5310145"
	same "$(wc -c <$VIRT/voltages)" 9437184
}

# datasheet_panel CHIP SIZE CHIPS OUTPUTS BANKS LAST_ROW
datasheet_panel() {
	load chip="$1" mode="$2"
	same "$(value $VIRT/plan chips)x$(value $VIRT/plan outputs)" "$3x$4"
	same "$(value $VIRT/plan banks)" "$5"
	hold modetest -M srcdrv -s "DPI-1:$2" -F plain
	same "$(tail -n 1 $VIRT/columns | cut -d, -f1-5)" "$6"
	same "$(cut -d, -f4 $VIRT/columns | uniq | wc -l)" 2
}

# The SMPTE pattern begins with a bar of 75 % grey, and its sixth is red.
every_format() {
	local format api grey
	load chip=ks0644 mode=$SMALL
	for format in XR24:192 AR24:192 XB24:192 RG24:192 RG16:198 XR30:192; do
		grey=${format#*:} format=${format%:*}
		for api in legacy atomic; do
			set -- -s "DPI-1:320x240@$format"
			[ $api = legacy ] || set -- -a "$@" -P "$(first plane)@$(first crtc):320x240@$format"
			hold modetest -M srcdrv -F smpte,smpte "$@"
			same "$(value $VIRT/status pixel-format)" "$format"
			same "$(sed -n '2p;752,754p' $VIRT/columns | cut -d, -f4 | xargs)" "$grey $grey 0 0"
			let_go
		done
	done
}

# first KIND: the id of the first plane or CRTC.
first() {
	sed -n "s/^$1\\[\\([0-9]*\\)\\].*/\\1/p" $DEBUGFS/dri/[0-9]/state | head -n 1
}

inversion_property() {
	load mode=$SMALL
	modetest -M srcdrv -w "$(first connector):inversion:2" </dev/null
	same "$(value $VIRT/config inversion)" 2line
	hold modetest -M srcdrv -s DPI-1:320x240 -F plain
	put $VIRT/line 1
	same "$(row $VIRT 0 | cut -d, -f5)" +
	put $VIRT/line 2
	same "$(row $VIRT 0 | cut -d, -f5)" -
	put $VIRT/config inversion=1+2line
	same "$(modetest -M srcdrv -c | grep -A3 ' inversion:' | tail -n 1 | xargs)" "value: 17"
}

other_rates() {
	load mode=1280x1024 banks=1
	modetest -M srcdrv -c >"$WORK/modes"
	same "$(grep -c ' 1280x1024 ' "$WORK/modes")" 1
	modetest -M srcdrv -s DPI-1:1280x1024-75.02 </dev/null >"$WORK/modes" 2>&1 || true
	has "$WORK/modes" "failed to find mode"

	load mode=1280x1024 banks=2
	hold modetest -M srcdrv -s DPI-1:1280x1024-75.02
	same "$(value $VIRT/status mode)" 1280x1024@75
	same "$(value $VIRT/plan bus-clock-khz)" 33750
}

# illegal_load MESSAGE PARAMETER...
illegal_load() {
	local message=$1
	shift
	unload
	dmesg -C
	refused "Invalid argument" modprobe srcdrv_virt "$@"
	dmesg | grep srcdrv >"$WORK/log"
	same "$(wc -l <"$WORK/log")" 1
	has "$WORK/log" "$message"
	[ ! -e $VIRT ]
}

every_setting_is_a_parameter() {
	local settings="chip=hm10s604 mode=640x480@60 outputs=402 chips=6 banks=2 offset=7"
	settings="$settings mirror=yes shift=right order=gbr inversion=3line data-invert=auto"
	settings="$settings glass=normally-black dither=frc vcc=3 avdd=9 vcom=4.1"
	settings="$settings gamma=8.8,-,7,-,5,4,-,-,1,0.2 start-delay=3"
	# shellcheck disable=SC2086
	load ${settings%%mode=*} mode=25.175,640,656,752,900,480,490,492,525 ${settings#*@60}
	same "$(xargs <$VIRT/config)" \
		"$(echo "$settings" | sed 's/640x480@60/25.175 640 656 752 900 480 490 492 525 -hsync -vsync/')"
}

bad_write_changes_nothing() {
	local text
	load mode=$SMALL
	put $VIRT/config "order=bgr\nvcom=3300mV"
	cat $VIRT/config >"$WORK/before"
	has "$WORK/before" vcom=3.3
	for text in "inversion=column\nvcom=99" "glass=normally-black\nchips=9" "inversion=row" \
		"order=rgb\ngamma=1,2,3,4,5,6,7,8,9,10" "avdd=8" "colour=red"; do
		refused "Invalid argument" put $VIRT/config "$text"
		cmp $VIRT/config "$WORK/before"
	done
	has $VIRT/status "refusal=line 1: 'colour' is not a setting"
	refused "Invalid argument" put $VIRT/line 240
	has $VIRT/status "from 0 to 239"
	same "$(cat $VIRT/line)" 0
	# What the file prints, it takes back.
	cat "$WORK/before" >$VIRT/config
}

off_means_no_data() {
	local file
	load mode=$SMALL
	for file in columns bus voltages; do
		refused "No data available" cat "$VIRT/$file"
	done
	has $VIRT/status power=off
	same "$(wc -l <$VIRT/gamma)" 65
}

# command_prints_the_same CHIP PARAMETER...
command_prints_the_same() {
	local report
	load mode=$SMALL "$@"
	{ echo P6 320 240 255 && seq 200000 | gzip -n | head -c 230400; } >"$WORK/noise.ppm"
	hold srcdrv show "$WORK/noise.ppm"
	put $VIRT/line 117
	put $VIRT/frame 3
	cat $VIRT/config >"$WORK/config"
	for report in config plan gamma; do
		srcdrv $report --config "$WORK/config" | cmp - $VIRT/$report
	done
	for report in columns bus; do
		srcdrv $report "$WORK/noise.ppm" --config "$WORK/config" --line 117 --frame 3 |
			cmp - $VIRT/$report
	done
}

console no
check voltages_by_hand
check datasheet_panel s6c0668 1280x1024 10 384 1 3839,10,384,29,-
check datasheet_panel ks0644 1280x1024 10 384 1 3839,10,402,119,-
check datasheet_panel lh168m 1024x768 8 384 1 3071,8,384,29,-
check datasheet_panel hm10s604 1400x1050 10 420 1 4199,10,420,29,-
check datasheet_panel hd66350t 1600x1200 12 402 2 4799,12,378,119,-
check every_format
check inversion_property
check other_rates
check illegal_load "67.5 MHz, above the s6c0668's 55 MHz" mode=1280x1024@75 banks=1
check illegal_load "avdd: 9 V is outside" avdd=9
check illegal_load "'column'" inversion=frame
check illegal_load "takes 8 chips" chips=7
check every_setting_is_a_parameter
check bad_write_changes_nothing
check off_means_no_data
check command_prints_the_same chip=s6c0668 dither=frc inversion=2line
check command_prints_the_same chip=ks0644 mirror=yes offset=5 data-invert=auto
check command_prints_the_same chip=lh168m order=grb shift=left data-invert=on
check command_prints_the_same chip=hm10s604 glass=normally-black inversion=1+2line
check command_prints_the_same chip=hd66350t banks=2 chips=4 mode=9,320,340,360,700,240,242,244,250
unload
