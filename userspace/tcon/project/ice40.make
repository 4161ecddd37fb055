
# An iCE40, with Debian's tools.

YOSYS ?= yosys
CELLS = ICESTORM_LC
PLACE = nextpnr-ice40 --$(DEVICE) --package $(PACKAGE) --pcf build/pins.pcf --asc $@ \
	--write build/$*.routed.json
PACK = icepack $< $@
TILE_ADVICE = the two pins of an I/O tile share a clock, so clock and clock_n of RSDS need a tile \
	to themselves: move them in pins.pcf, or delete it and run srcdrv tcon again

# icebox_vlog declares some ports twice, which Verilator refuses, so yosys writes it out again.
# The I/O registers begin low, and a pin that floats is low, as with the resistors of wiring.md.
build/bitstream.v: tcon.bin
	icepack -u $< build/unpacked.asc
	sed -n 's/^set_io\s.*\b\([a-z]\S*\)\s\+\(\S\+\)$$/set_io \1 \2/p' build/pins.pcf \
		> build/unpacked.pcf
	icebox_vlog -s -c -n srcdrv_board -d $(PACKAGE) -p build/unpacked.pcf build/unpacked.asc \
		> build/unpacked.v
	sed -i '/^reg /s/\(n[0-9]*\)\([,;]\)/\1 = 0\2/g' build/unpacked.v
	yosys -qq -p 'read_verilog build/unpacked.v; proc -norom; opt_clean' \
		-p 'setundef -zero; write_verilog -noattr $@'

# The models of the iCE40's block RAM.
build/cells.v:
	mkdir -p $(@D)
	yosys -q -p 'write_file $@ +/ice40/cells_sim.v'
