
# verilator or icarus
SIMULATOR ?= verilator
# An image of the mode's size, or a pattern. Its name reaches the command as it was typed.
PICTURE ?= pattern:noise
override PICTURE := $(value PICTURE)
export PICTURE
FRAMES ?= 4
# nextpnr places with each of these in turn, until every margin is met.
SEEDS ?= 1 2 3 4 5 6 7 8

.PHONY: check check-bitstream bitstream flash pattern flash-pattern prove clean FORCE
.PHONY: prove-low-outputs prove-watchdog prove-widths prove-ready verify
.DELETE_ON_ERROR:
.SECONDARY:

check: build/$(SIMULATOR)/source/bench
check-bitstream: build/$(SIMULATOR)/bitstream/bench
check check-bitstream: picture.ppm
	@test '$(FRAMES)' -ge 1 2>/dev/null || \
		{ echo "FRAMES: '$(FRAMES)' is no whole number of at least 1" >&2; exit 1; }
	$(filter %/bench,$^) +frames=$(FRAMES)
	@echo "tcon.vcd takes $$(du -h tcon.vcd | cut -f1); FRAMES=2 halves that, and make clean removes it"
	$(SRCDRV) check tcon.vcd --config tcon.conf --strict --expect picture.ppm

picture.ppm: FORCE
	$(SRCDRV) picture --config tcon.conf -o $@ -- "$$PICTURE"

build/verilator/source/bench build/icarus/source/bench: bench.v srcdrv_tcon.v
build/verilator/bitstream/bench build/icarus/bitstream/bench: \
	bench.v srcdrv_board_bench.v build/bitstream.v build/cells.v
build/verilator/bitstream/bench: WARNINGS = -Wno-fatal -Wno-lint -Wno-UNOPTFLAT

build/verilator/%/bench:
	mkdir -p $(@D)
	verilator --binary --trace --trace-depth 1 -DNO_ICE40_DEFAULT_ASSIGNMENTS $(WARNINGS) \
		--top-module bench --Mdir $(@D) -o bench $^ > $(@D)/log

build/icarus/%/bench:
	mkdir -p $(@D)
	iverilog -DNO_ICE40_DEFAULT_ASSIGNMENTS -s bench -o $@ $^

# The bitstream. "tcon" takes its clock from pclk, and "pattern" from the oscillator.

TCON = $(SRCDRV) tcon --config tcon.conf $(OPTIONS) --wire-skew $(WIRE_SKEW)
pin_file_says = $(shell $(TCON) --read-pins $(PINS) 2>/dev/null | sed -n 's/^[^ ]* $1: //p')

bitstream: tcon.$(SUFFIX)
pattern: pattern.$(SUFFIX)
bitstream: STEM = tcon
pattern: STEM = pattern
bitstream pattern:
	@cat build/$(STEM).verdict

flash: tcon.$(SUFFIX)
flash-pattern: pattern.$(SUFFIX)
flash flash-pattern:
	openFPGALoader $(LOADER) -f $<

# These two change only when their content does. An old bitstream goes first, so that a build
# that fails leaves none to be loaded.
replace = if cmp -s $@.new $@; then rm $@.new; else $(remove_bitstreams); mv $@.new $@; fi
remove_bitstreams = rm -f tcon.$(SUFFIX) pattern.$(SUFFIX)

# The margins and the proofs' limits are right only for the settings that made the Verilog.
verify:
	@$(TCON) --verify srcdrv_board.v || { $(remove_bitstreams); exit 1; }

build/$(PINS): verify
	@mkdir -p $(@D)
	@$(TCON) --read-pins $(PINS) --part $(DEVICE)-$(PACKAGE) > $@.new || { $(remove_bitstreams); exit 1; }
	@$(replace)

build/settings: FORCE
	@mkdir -p $(@D)
	@{ echo '$(OPTIONS) $(WIRE_SKEW) $(SEEDS) $(DEVICE) $(PACKAGE)'; cat Makefile tcon.conf; \
		sed -n 's/^chip=\(.*\/.*\)/\1/p; s/^gate=\(.*\/.*\)/\1/p' tcon.conf | \
		while read -r file; do cat "$$file"; done; } > $@.new
	@$(replace)

build/pattern.json: DEFINES = -DSRCDRV_PATTERN
build/tcon.json build/pattern.json: build/%.json: srcdrv_tcon.v srcdrv_board.v build/$(PINS)
	@rm -f $*.$(SUFFIX)
	@test $* = tcon || test -n '$(PATTERN_MHZ)' || { echo '$(NO_PATTERN)' >&2; exit 1; }
	$(YOSYS) -q -l build/$*.yosys.log \
		-p 'read_verilog $(DEFINES) $(shell sed -n 's/^[^ ]* defines: //p' build/$(PINS)) srcdrv_tcon.v srcdrv_board.v' \
		-p 'synth_$(FAMILY) -top srcdrv_board -json $@'

# nextpnr judges the paths inside the FPGA, and srcdrv the times at its pins.
build/tcon.routed: MHZ = $(PCLK_MHZ)
build/pattern.routed: MHZ = $(PATTERN_MHZ)
build/tcon.routed build/pattern.routed: build/%.routed: build/%.json build/$(PINS) build/settings
	@rm -f $*.$(SUFFIX) build/$*.verdict
	@for seed in $(SEEDS); do \
		echo "placing with seed $$seed"; \
		$(PLACE) -q -l build/$*.log --freq $(MHZ) --seed $$seed --json $< --sdf build/$*.sdf \
			> build/$*.verdict 2>&1 && \
		$(TCON) --part $(DEVICE)-$(PACKAGE) --judge build/$*.sdf > build/$*.verdict 2>&1 && exit; \
	done; grep -v '^Warning' build/$*.verdict | uniq; \
	! grep -q "'SB_IO' is not valid" build/$*.verdict || echo '$(TILE_ADVICE)'; \
	echo 'no seed gave a sound bitstream' >&2; exit 1
	@grep -m 1 ' $(CELLS):' build/$*.log
	@sed -n '/Routing complete/,$$p' build/$*.log | grep 'Max frequency for clock'

tcon.$(SUFFIX) pattern.$(SUFFIX): %.$(SUFFIX): build/%.routed
	$(PACK)

# The proofs. They leave every input and the line buffer free, so they hold for any video.

model = yosys -q -p 'read_verilog srcdrv_tcon.v; read_verilog -formal srcdrv_proofs.v; hierarchy -top $1' \
	-p 'proc; cutpoint t:*srcdrv_tcon_line_buffer*; $2; flatten; memory; $3'
to_aiger = techmap; opt -fast; dffunmap; setundef -anyseq; aigmap; write_aiger -zinit build/$@.aig
# A part that is cut out may do anything, which makes the claim stronger and its proof quicker.
free_the_scan = cutpoint a:srcdrv_free w:alive %d w:dark c:line c:gates
reach = reach -B 50000000 -F 1000000
# Each output of the model is a claim. One by one they take seconds, and all together minutes.
abc = claims=$$(head -n 1 build/$@.aig | cut -d ' ' -f 5); test "$$claims" -gt 0 || exit 1; \
	for claim in $$(seq 0 $$((claims - 1))); do \
		yosys-abc -c "read build/$@.aig; strash; cone -s -O $$claim; scorr; dc2; scleanup; $(reach)" \
			> build/$@.log; \
		grep -qE 'Property proved|proved unreachable' build/$@.log && continue; \
		tail -n 3 build/$@.log; echo "NOT proved: broken[$$claim] of $@" >&2; exit 1; \
	done

prove: prove-low-outputs prove-watchdog prove-widths prove-ready

prove-low-outputs:
	@$(call model,prove_low_outputs,,clk2fflogic; setattr -unset init; opt_clean; \
		select -assert-any t:$$assert; sat -seq 1 -prove-asserts -verify)
	@echo 'proved: every output is low while enable is low, from any state and without a clock'

prove-watchdog:
	@mkdir -p build
	@$(call model,prove_watchdog,$(free_the_scan),clk2fflogic; $(to_aiger))
	@$(abc)
	@echo 'proved: the watchdog ends ready and shuts the rows when pclk stops'

prove-widths: verify
	@mkdir -p build
	@$(call model,prove_widths,cutpoint a:srcdrv_free,async2sync; $(to_aiger))
	@$(abc)
	@echo 'proved: while ready is high, every pulse has a legal width'

# The last proof would hold for a controller that is never ready. Frames are too long for a
# prover to search, so a simulation shows that this one is.
prove-ready: build/$(SIMULATOR)/source/bench picture.ppm
	@mkdir -p build/ready
	@cp picture.ppm build/ready
	@cd build/ready && ../../$< +frames=0 > log; status=$$?; rm -f tcon.vcd picture.ppm; \
		test $$status = 0 && grep -m 1 'ready rose' log || { cat log; exit 1; }

clean:
	rm -rf $(addprefix build/,verilator icarus ready)
	rm -f $(addprefix build/,tcon.* pattern.* prove-* unpacked.* $(PINS) $(PINS).new settings \
		bitstream.v cells.v) picture.ppm tcon.vcd tcon.$(SUFFIX) pattern.$(SUFFIX)
