# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# The core's KUnit suites as a host program. It needs only the C library, so it cross-compiles.

KERNEL_ONLY := $(addprefix $(BUILD)/obj/tests/kunit/,module.o drm_%.o)
UNIT := $(filter-out $(KERNEL_ONLY),$(call objects,tests/kunit tests/kunit/host-runner))

$(UNIT): ALL_CFLAGS += -Itests/kunit/host-runner
$(UNIT): PACKAGE_CFLAGS :=

$(BUILD)/unit-tests: $(UNIT) $(CORE)
	$(CC) $(SANITIZERS) $(CFLAGS) $(LDFLAGS) -o $@ $^

unit: $(BUILD)/unit-tests

.PHONY: unit
