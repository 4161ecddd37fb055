# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# The command and the library. Run from the top of the checkout.
# SANITIZE=1 builds with ASan and UBSan, into build/sanitize.

VERSION := $(shell cat VERSION)
SOVERSION := 1
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g
WERROR ?=

ifdef SANITIZE
BUILD ?= build/sanitize
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
endif
BUILD ?= build

PACKAGES := libpng libjpeg libdrm cairo fontconfig nlopt libzip zlib gdk-pixbuf-2.0
PACKAGE_CFLAGS := $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(PACKAGES) 2>/dev/null))
PACKAGE_LIBS := $(shell $(PKG_CONFIG) --libs $(PACKAGES) 2>/dev/null) -lm

ALL_CFLAGS := -std=gnu11 -Wall -Wextra -Wshadow -Wmissing-prototypes $(WERROR) -fPIC \
	-fvisibility=hidden -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DSRCDRV_VERSION='"$(VERSION)"' \
	-Iinclude -Iuserspace $(SANITIZERS) $(CPPFLAGS) $(CFLAGS)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard $(addsuffix /*.c,$1)))

# The core with its vector paths, the library's API, and what only the command needs.
CORE := $(call objects,drivers/gpu/drm/bridge/srcdrv/core userspace/simd)
API := $(call objects,userspace/lib)
CLI := $(call objects,userspace/cli userspace/cli/commands)
# The command shares the library's reader of chip files.
PARTS := $(BUILD)/obj/userspace/lib/files.o $(filter-out $(CORE) $(API) $(CLI) $(call objects,userspace/examples),\
	$(call objects,userspace/* userspace/*/*))

all: $(BUILD)/srcdrv

$(BUILD)/srcdrv: $(CLI) $(PARTS) $(CORE)
	$(CC) $(SANITIZERS) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(PACKAGE_LIBS)

$(CLI) $(PARTS): | packages
# The core uses no library, and their header paths would spoil a cross-compilation.
$(CORE): PACKAGE_CFLAGS :=
$(BUILD)/obj/%.o: %.c VERSION
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $(PACKAGE_CFLAGS) -MMD -MP -c -o $@ $<

packages:
	@$(PKG_CONFIG) --exists --print-errors $(PACKAGES) || \
		{ echo "On Debian, 'scripts/deps.sh tools' installs what is missing." >&2; exit 1; }

.PHONY: all packages
.DELETE_ON_ERROR:
ifndef V
.SILENT:
endif

# The library's own rules, and those of the host tests, fuzzers and benchmarks.
include $(wildcard userspace/*/*.mk tests/*/*.mk tests/*/*/*.mk)
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
