#!/bin/dash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Runs the KUnit suites, and prints a TAP line for each case.

modprobe srcdrv_kunit || echo "not ok - kunit: the module does not load"
cat /sys/kernel/debug/kunit/srcdrv*/results | awk '
	/^    # Subtest: / { suite = $3 }
	/^    (not )?ok / {
		cases++
		sub(/^ +/, "")
		sub(/ok [0-9]+ /, "ok - kunit: " suite ".")
		print
	}
	/(EXPECTATION|ASSERTION) FAILED|Expected | == / { print "# " $0 }
	/^not ok / { print "not ok - kunit: the suite " suite }
	END { if (!cases) print "not ok - kunit: no case ran" }'
rmmod srcdrv_kunit
