# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# "make install": the tools, and the modules' source for DKMS. Run from the top of the checkout.

VERSION := $(shell cat VERSION)
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
# DKMS itself looks only in /usr/src, but "dkms add" takes a source from anywhere.
DKMSDIR ?= $(PREFIX)/src/srcdrv-$(VERSION)

share = $(DESTDIR)$(PREFIX)/share
module_sources = Kbuild $(shell find drivers include -type f \
	\( -name '*.[ch]' -o -name Makefile -o -name Kconfig -o -name probe.sh \) ! -name '*.mod.c')

install: install-tools install-dkms

install-tools:
	install -D -m 755 -t "$(DESTDIR)$(PREFIX)/bin" build/srcdrv
	install -D -m 644 -t "$(DESTDIR)$(LIBDIR)" build/libsrcdrv.a build/libsrcdrv.so.1
	ln -sf libsrcdrv.so.1 "$(DESTDIR)$(LIBDIR)/libsrcdrv.so"
	install -D -m 644 -t "$(DESTDIR)$(LIBDIR)/pkgconfig" build/srcdrv.pc
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/include/srcdrv" include/srcdrv/srcdrv.h
	install -D -m 644 -t "$(share)/man/man1" userspace/srcdrv.1
	install -D -m 644 userspace/completion.bash "$(share)/bash-completion/completions/srcdrv"
	install -D -m 644 -t "$(share)/doc/srcdrv" README.md
	find Documentation LICENSES userspace/examples -type f \
		-exec install -D -m 644 {} "$(share)/doc/srcdrv/{}" \;

install-dkms:
	@for file in $(module_sources); do \
		install -D -m 644 $$file "$(DESTDIR)$(DKMSDIR)/$$file" || exit; done
	sed 's/@VERSION@/$(VERSION)/' packaging/dkms.conf >"$(DESTDIR)$(DKMSDIR)/dkms.conf"

.PHONY: install install-tools install-dkms
