# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# The compiler's list of dependencies lacks the files that the assembler includes.

$(BUILD)/obj/userspace/boards/built-in.o: $(wildcard userspace/boards/data/*)
