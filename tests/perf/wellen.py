# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The peer of check: load every signal of a capture with pywellen, on one thread."""

import sys

import pywellen

waveform = pywellen.Waveform(sys.argv[1], multi_threaded=False)
if not sum(len(variable.signal) for variable in waveform.all_vars()):
    sys.exit("pywellen found no changes")
