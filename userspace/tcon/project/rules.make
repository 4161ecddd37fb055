
SRCDRV ?= srcdrv
SIMULATOR ?= verilator
# An image of the mode's size, or a pattern.
PICTURE ?= pattern:noise
FRAMES ?= 4

.PHONY: check bitstream clean FORCE
.DELETE_ON_ERROR:

check: tcon.vcd
	$(SRCDRV) check tcon.vcd --config tcon.conf --strict --expect picture.ppm

picture.ppm: FORCE
	$(SRCDRV) picture $(PICTURE) --config tcon.conf -o $@

tcon.vcd: build/$(SIMULATOR)/bench picture.ppm
	$< +frames=$(FRAMES)

build/verilator/bench: srcdrv_tcon.v bench.v
	mkdir -p $(@D)
	verilator --binary --trace --trace-depth 1 --top-module bench --Mdir $(@D) -o bench $^ \
		> build/verilator.log

build/icarus/bench: srcdrv_tcon.v bench.v
	mkdir -p $(@D)
	iverilog -o $@ $^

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

clean:
	rm -rf build/verilator build/icarus
	rm -f build/tcon.json build/tcon.asc build/pins.pcf build/yosys.log build/nextpnr.log \
		build/verilator.log picture.ppm tcon.vcd tcon.bin
