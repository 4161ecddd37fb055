# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# The benchmarks' programs. run.sh builds and runs them.

BENCH := $(BUILD)/obj/tests/perf
WORDS := drivers/gpu/drm/bridge/srcdrv/core/fastpath_scalar

# The kernel's path and its peer are compiled as the kernel would compile them.
$(BENCH)/words.o $(BENCH)/bytes.o: ALL_CFLAGS += -mgeneral-regs-only -fno-strict-aliasing
$(BENCH)/words.o: $(WORDS).c
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

$(BENCH)/frames.o: ALL_CFLAGS += $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags pixman-1))

$(BUILD)/bench-frames: $(addprefix $(BENCH)/,frames.o bytes.o words.o) \
		$(filter-out %/$(WORDS).o,$(CORE))
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lyuv $(shell $(PKG_CONFIG) --libs pixman-1)

$(BUILD)/bench-flips: $(BENCH)/flips.o
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(shell $(PKG_CONFIG) --libs libdrm)

$(BUILD)/bench-cost: $(BENCH)/cost.o
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^

bench: $(addprefix $(BUILD)/,srcdrv bench-frames bench-flips bench-cost)

.PHONY: bench
