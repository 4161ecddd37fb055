# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# libsrcdrv: the core behind <srcdrv/srcdrv.h>. It needs only the C library.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
OBJCOPY ?= $(shell $(CC) -print-prog-name=objcopy)
SONAME := libsrcdrv.so.$(SOVERSION)

all: library
library: $(addprefix $(BUILD)/,libsrcdrv.a libsrcdrv.so srcdrv.pc)

# Visibility does not bind a static link, so join the objects and make hidden names local.
$(BUILD)/obj/libsrcdrv.o: $(API) $(CORE)
	$(CC) -r -nostdlib -Wl,--force-group-allocation -o $@ $^
	$(OBJCOPY) --localize-hidden $@

$(BUILD)/libsrcdrv.a: $(BUILD)/obj/libsrcdrv.o
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/$(SONAME): $(API) $(CORE)
	$(CC) -shared -Wl,-soname,$(SONAME) $(SANITIZERS) $(CFLAGS) $(LDFLAGS) -o $@ $^

$(BUILD)/libsrcdrv.so: $(BUILD)/$(SONAME)
	ln -sf $(SONAME) $@

# PREFIX and LIBDIR may differ from the last run's, which no timestamp shows.
PKG_CONFIG_TEXT = sed -e '/^\#/d' -e 's|@PREFIX@|$(PREFIX)|' -e 's|@VERSION@|$(VERSION)|' \
	-e 's|@LIBDIR@|$(patsubst $(PREFIX)/%,$${prefix}/%,$(LIBDIR))|' userspace/lib/srcdrv.pc.in

$(BUILD)/srcdrv.pc: always
	@mkdir -p $(@D)
	$(PKG_CONFIG_TEXT) | cmp -s - $@ || $(PKG_CONFIG_TEXT) >$@

.PHONY: library always
