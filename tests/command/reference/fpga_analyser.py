# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What an FPGA's own logic analyser records of a Controller, and the VCD files that it writes."""

from bisect import bisect_left

VIVADO = "$version\n\tVivado v2023.1 (64-bit)\n$end\n$timescale 1ps $end"
QUARTUS = "$version\n QUARTUS_VCD_EXPORT 1.0 \n$end\n$timescale 1 ps $end"


def record(bus, per_clock=1, clock=False):
    """{pin: its value just before each sampling edge}; one of those is each clock's own."""
    bus.run_clock()
    phase = 0.5 if bus.chip.rsds else 0
    times = [bus.edge(n / per_clock - phase) for n in range(1, bus.clocks * per_clock)]
    samples = {}
    for name, changes in bus.pins.items():
        if clock or not name.startswith(bus.chip.clock):
            when = sorted(changes)
            samples[name] = [changes[when[bisect_left(when, time) - 1]] for time in times]
    return samples


def write(bus, samples, head=VIVADO, prefix="", units=1, drawn=None):
    """A sample lasts `units`; `drawn` names a clock that rises with each, as Quartus has it."""
    codes = {name: chr(35 + number) for number, name in enumerate(samples)}
    lines = [head] + [f"$var reg 1 ! {drawn} $end"] * bool(drawn)
    for name, code in codes.items():
        span = f" [{bus.widths[name] - 1}:0]" * (bus.widths[name] > 1)
        lines.append(f"$var reg {bus.widths[name]} {code} {prefix}{name}{span} $end")
    lines.append("$enddefinitions $end")
    if drawn:
        lines += ["#0", "0!", *(f"bX {code}" for code in codes.values())]
    count = len(next(iter(samples.values())))
    for n in range(count):
        changes = [
            f"b{values[n]:b} {codes[name]}"
            for name, values in samples.items()
            if not n or values[n] != values[n - 1]
        ]
        if drawn:
            lines += [f"#{n * units + units // 2}", "1!", *changes, f"#{(n + 1) * units}", "0!"]
        elif changes or n == count - 1:
            lines += [f"#{round(n * units)}", *changes]
    return "\n".join(lines) + "\n"
