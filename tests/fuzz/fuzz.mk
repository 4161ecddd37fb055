# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Each tests/fuzz/NAME.c is a libFuzzer target. run.sh builds them with the compiler and
# flags that this needs, in a directory of their own.

FUZZERS := $(patsubst tests/fuzz/%.c,$(BUILD)/fuzz-%,$(wildcard tests/fuzz/*.c))

# An archive, so that a target links only the parts that it uses.
$(BUILD)/fuzzed.a: $(PARTS) $(CORE)
	rm -f $@
	$(AR) rcs $@ $^

$(FUZZERS): $(BUILD)/fuzz-%: $(BUILD)/obj/tests/fuzz/%.o $(BUILD)/fuzzed.a
	$(CC) $(SANITIZERS) -fsanitize=fuzzer $(LDFLAGS) -o $@ $^ $(PACKAGE_LIBS)
