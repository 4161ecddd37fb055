# verilator or icarus
SIMULATOR ?= verilator
# An image of the mode's size, or a pattern.
PICTURE ?= pattern:noise
FRAMES ?= 4

.PHONY: check check-bitstream bitstream clean FORCE
.DELETE_ON_ERROR:

check: build/$(SIMULATOR)/source/bench
check-bitstream: build/$(SIMULATOR)/bitstream/bench
check check-bitstream: picture.ppm
	$(filter %/bench,$^) +frames=$(FRAMES)
	$(SRCDRV) check tcon.vcd --config tcon.conf --strict --expect picture.ppm

picture.ppm: FORCE
	$(SRCDRV) picture $(PICTURE) --config tcon.conf -o $@

build/verilator/source/bench build/icarus/source/bench: bench.v srcdrv_tcon.v
build/verilator/bitstream/bench build/icarus/bitstream/bench: bench.v build/bitstream.v build/cells.v
build/verilator/bitstream/bench: WARNINGS = -Wno-fatal -Wno-lint -Wno-UNOPTFLAT

build/verilator/%/bench:
	mkdir -p $(@D)
	verilator --binary --trace --trace-depth 1 -DNO_ICE40_DEFAULT_ASSIGNMENTS $(WARNINGS) \
		--top-module bench --Mdir $(@D) -o bench $^ > $(@D)/log

build/icarus/%/bench:
	mkdir -p $(@D)
	iverilog -DNO_ICE40_DEFAULT_ASSIGNMENTS -s bench -o $@ $^

bitstream: tcon.bin

build/tcon.json: srcdrv_tcon.v
	mkdir -p $(@D)
	yosys -q -l build/yosys.log -p 'synth_ice40 -top srcdrv_tcon -json $@' $<

# This fails if the design is too slow for either clock.
build/tcon.asc: build/tcon.json pins.pcf
	{ cat pins.pcf; echo; echo set_frequency osc $(OSC_MHZ); } > build/pins.pcf
	nextpnr-ice40 -q -l build/nextpnr.log --$(DEVICE) --package $(PACKAGE) --freq $(PCLK_MHZ) \
		--pcf build/pins.pcf --json $< --asc $@
	@grep -m 1 'ICESTORM_LC:' build/nextpnr.log
	@grep 'Max frequency' build/nextpnr.log | tail -n 2

tcon.bin: build/tcon.asc
	icepack $< $@

# icebox_vlog declares some ports twice, which Verilator refuses, so yosys writes it out again.
build/bitstream.v: tcon.bin
	icepack -u $< build/unpacked.asc
	sed -n 's/#.*//; s/^\s*set_io\s.*\b\([a-z]\S*\)\s\+\(\S\+\)\s*$$/set_io \1 \2/p' pins.pcf \
		> build/unpacked.pcf
	icebox_vlog -s -c -n srcdrv_tcon -d $(PACKAGE) -p build/unpacked.pcf build/unpacked.asc \
		> build/unpacked.v
	yosys -qq -p 'read_verilog build/unpacked.v; proc -norom; opt_clean; write_verilog -noattr $@'

# The models of the iCE40's block RAM.
build/cells.v:
	mkdir -p $(@D)
	yosys -q -p 'write_file $@ +/ice40/cells_sim.v'

clean:
	rm -rf build/verilator build/icarus
	rm -f $(addprefix build/,tcon.json tcon.asc pins.pcf yosys.log nextpnr.log unpacked.asc \
		unpacked.pcf unpacked.v bitstream.v cells.v) picture.ppm tcon.vcd tcon.bin
