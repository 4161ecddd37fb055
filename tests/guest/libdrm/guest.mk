# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# The libdrm tests that run in guests. They share no code with the product.

$(BUILD)/guest-tests: $(call objects,tests/guest/libdrm)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(shell $(PKG_CONFIG) --libs libdrm) -pthread
