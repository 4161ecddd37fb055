# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Turns a VCD file of single wires, in picoseconds, into CSV as Saleae's Logic 2 writes it.

function print_row(    row, i) {
	row = sprintf("%.9f", time / 1e12)
	for (i = 1; i <= wires; i++)
		row = row "," level[i]
	print row
}

BEGIN { ORS = "\r\n"; heading = "Time [s]" }
$1 == "$var" { column[$4] = ++wires; heading = heading "," $5 }
$1 == "$enddefinitions" { print heading }
/^[01]/ { level[column[substr($1, 2)]] = substr($1, 1, 1) }
/^#/ {
	if (begun++)
		print_row()
	time = substr($1, 2)
}
END { print_row() }
