# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Documentation/development.md describes these targets.

# CMD reaches the guest as it was typed, dollar signs included.
override CMD := $(value CMD)
export CMD

.PHONY: all tools modules demo watch vm board test test-host test-all stress fuzz coverage bench \
	lint install deb clean

all: tools

tools:
	@$(MAKE) --no-print-directory -f userspace/tools.mk

modules:
	@scripts/modules.sh $(KDIR)

demo:
	@scripts/demo.sh

watch:
	@scripts/watch.sh

vm:
	@scripts/vm.sh $(or $(KERNEL),debug) "$$CMD"

board:
	@scripts/board.sh "$$CMD"

test:
	@scripts/test.sh $(STAGES)

test-host:
	@scripts/test.sh unit command

test-all:
	@scripts/test.sh all

stress:
	@scripts/test.sh stress-long

fuzz:
	@tests/fuzz/run.sh $(FUZZ_SECONDS)

coverage:
	@scripts/coverage.sh

bench:
	@tests/perf/run.sh $(CASES)

lint:
	@FILES="$(FILES)" SINCE="$(SINCE)" scripts/lint.sh $(CHECKS)

install: tools
	@$(MAKE) --no-print-directory -f packaging/install.mk

deb:
	@packaging/deb.sh

clean:
	rm -rf build
