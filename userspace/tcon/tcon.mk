# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# The compiler's list of dependencies lacks the files that the assembler includes.

$(BUILD)/obj/userspace/tcon/texts.o: $(wildcard $(addprefix userspace/tcon/,rtl/* rtl/*/* project/* project/*/*))
