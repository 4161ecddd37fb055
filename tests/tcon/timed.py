# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Turns a routed iCE40 HX8K design without block RAM into Verilog with nextpnr's delays."""

import json
import re

# In nanoseconds, what nextpnr leaves out. From IceStorm's timings_hx8k.txt, at the slow corner.
PAD_IN, PAD_OUT, TO_GLOBAL, GLOBAL_MUX, INPUT, OUTPUT = 0.59, 2.353, 1.862, 0.154, 0.617, 0.14


class Netlist:
    def __init__(self, build):
        (self.module,) = json.loads((build / "tcon.routed.json").read_text())["modules"].values()
        self.wires, self.paths, self.lines, self.count = {}, {}, [], 0
        self.ids = {name: f"c{number}" for number, name in enumerate(self.module["cells"])}
        for line in (build / "tcon.sdf").read_text().replace("\\", "").splitlines():
            if found := re.search(r"\(INSTANCE (\S*)\)", line):
                cell = found[1]
            elif found := re.search(r"INTERCONNECT (\S+)/(\w+) (\S+)/(\w+) \((\d+)", line):
                self.wires[found[3], found[4]] = found[1], found[2], int(found[5]) / 1000
            elif found := re.search(r"IOPATH (\w+) (\w+) \((\d+)", line):
                self.paths[cell, found[1], found[2]] = int(found[3]) / 1000

    def delayed(self, net, ns):
        """A wire that passes every pulse, however short."""
        self.count += 1
        name = f"d{self.count}"
        self.lines += [f"reg {name} = 0; always begin {name} <= #{ns:.3f} {net}; @({net}); end"]
        return name

    def input(self, cell, port, to=None, default="1'b0"):
        if (cell, port) not in self.wires:
            return default
        source, output, ns = self.wires[cell, port]
        return self.delayed(
            f"{self.ids[source]}_{output}", ns + self.paths.get((cell, port, to), 0)
        )

    def logic(self, cell, me, value):
        lut = ", ".join(self.input(cell, f"I{n}", "O") for n in (3, 2, 1, 0))
        text = (
            f"wire [15:0] {me}_table = {value('LUT_INIT')}; wire {me}_lut = {me}_table[{{{lut}}}];"
        )
        if value("CARRY_ENABLE"):
            a, b, c = (self.input(cell, port, "COUT") for port in ("I1", "I2", "CIN"))
            c = f"1'b{value('CIN_SET')}" if value("CIN_CONST") else c
            text += f"assign {me}_COUT = {a} && {b} || ({a} || {b}) && {c};"
        if not value("DFF_ENABLE"):
            return text + f"assign {me}_O = {me}_lut;"
        clock, reset = self.input(cell, "CLK"), self.input(cell, "SR")
        enable, at_once = self.input(cell, "CEN", default="1'b1"), value("ASYNC_SR")
        edges = f"{'negedge' if value('NEG_CLK') else 'posedge'} {clock}"
        edges += f" or posedge {reset}" if at_once else ""
        delay = self.paths.get((cell, "CLK", "O"), 0)
        return text + (
            f"reg {me}_q = 0; assign {me}_O = {me}_q; always @({edges}) "
            f"if ({enable} || {at_once} && {reset}) {me}_q <= #{delay} "
            f"{reset} ? {value('SET_NORESET')} : {me}_lut;"
        )

    def pad(self, cell, me, pin, kind):
        if kind >> 4 == 0 and kind & 1:
            return f"assign {me}_D_IN_0 = {self.delayed(pin, PAD_IN + INPUT)};"
        if kind >> 4 == 0:
            clock, level = self.input(cell, "INPUT_CLK"), self.delayed(pin, PAD_IN)
            return "".join(
                f"reg {me}_{n} = 0; assign {me}_D_IN_{n} = {me}_{n};"
                f"always @({edge} {clock}) {me}_{n} <= #{OUTPUT} {level};"
                for n, edge in enumerate(["posedge", "negedge"])
            )
        level, text = self.input(cell, "D_OUT_0"), ""
        if kind >> 2 & 3 != 2:
            clock = self.input(cell, "OUTPUT_CLK")
            text = f"reg {me}_q = 0; always @(posedge {clock}) {me}_q <= {level};"
            if kind >> 2 & 3 == 0:
                text += f"always @(negedge {clock}) {me}_q <= {self.input(cell, 'D_OUT_1')};"
            level = f"{me}_q"
        # The board's resistors pull a floating pin down.
        driven = self.input(cell, "OUTPUT_ENABLE", default="1'b1")
        late = self.delayed(f"{me}_O", OUTPUT + PAD_OUT)
        return text + f"assign {me}_O = {driven} && {level}; assign {pin} = {late};"

    def verilog(self, head, pin_of_pad):
        declarations, body = [], []
        for cell, about in self.module["cells"].items():
            me = self.ids[cell]

            def value(name, about=about):
                return int(about["parameters"].get(name, "0"), 2)

            outputs = ("O", "COUT", "D_IN_0", "D_IN_1", "GLOBAL_BUFFER_OUTPUT")
            declarations.append(f"wire {', '.join(f'{me}_{port}' for port in outputs)};")
            if about["type"] == "ICESTORM_LC":
                body.append(self.logic(cell, me, value))
            elif about["type"] == "SB_IO":
                body.append(self.pad(cell, me, pin_of_pad(cell), value("PIN_TYPE")))
            else:
                assert about["type"] == "SB_GB", about["type"]
                source = self.input(cell, "USER_SIGNAL_TO_GLOBAL_BUFFER", outputs[-1], default=None)
                source = source or self.delayed("pclk", PAD_IN + TO_GLOBAL)
                body.append(f"assign {me}_{outputs[-1]} = {self.delayed(source, GLOBAL_MUX)};")
        return "\n".join(
            ["`timescale 1ns / 1ps", head, *declarations, *self.lines, *body, "endmodule\n"]
        )


def write_timed_board(folder):
    """Write timed.v, which has the module srcdrv_board."""
    head = re.search(
        r"module srcdrv_board \(.*?\);", (folder / "srcdrv_board.v").read_text(), re.S
    )[0]

    def pin_of_pad(cell):
        if cell.endswith("$sb_io"):
            return cell.removesuffix("$sb_io")
        port, bit = re.match(r"pad_(\w+?)(?:_(\d+))?\.", cell).groups()
        return f"{port}[{bit}]" if re.search(rf"\] {port}\b", head) else port

    (folder / "timed.v").write_text(Netlist(folder / "build").verilog(head, pin_of_pad))
