# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Writes `lines` lines of an S6C0668 XGA bus with random data, as a simulator
# dumps it: the data is one vector, where srcdrv wave has a wire for each pin.
BEGIN {
	for (i = 0; i < 4096; i++)
		for (bit = 0; bit < 12; bit++)
			bits[i] = bits[i] int(i / 2 ^ bit) % 2
	print "$timescale 1ns $end\n$scope module tcon $end"
	print "$var wire 1 c CLK2 $end\n$var wire 1 s DIO1 $end\n$var wire 1 l CLK1 $end"
	print "$var wire 1 p POL $end\n$var wire 1 i DATPOL $end\n$var wire 36 d data [35:0] $end"
	print "$upscope $end\n$enddefinitions $end\n#0\n0c\n0s\n0l\n0p\n0i\nb0 d"
	for (line = 0; line < lines; line++) {
		for (clock = 0; clock < 672; clock++) {
			printf "#%d\n1c\n#%d\n0c\n", ns + 15, ns + 30
			ns += 30
			if (clock == 0)
				print "1s\n" (line + 1) % 2 "p"
			else if (clock <= 512)
				print (clock == 1 ? "0s\nb" : "b") word() word() word() " d"
			else if (clock == 520 || clock == 530)
				print (clock == 520) "l"
		}
	}
}

function word() {
	return bits[int(rand() * 4096)]
}
