"""Writes references.json: SciPy's response for each design, at frequencies in its bands and on its edges.

Run it with `python3 references.py`, and then format the result.
"""

import json
from pathlib import Path

import numpy as np
from scipy import signal

RATE = 48000
ROOTS = dict(fs=RATE, output="zpk")
LOW_HZ = [5, 19.9, 20.1, 30, 39.9, 41]
WIDE_HZ = [100, 900, 3100, 3700, 7000, 20000]
EDGES = [0, 3000, 4500, 24000]


def iir(text, roots, hz):
    zeros, poles, gain = roots
    z = np.exp(2j * np.pi * np.array(hz) / RATE)[:, None]
    # Logarithms, since the products of sixty-four small distances underflow.
    return text, hz, np.exp(np.log(gain + 0j) + np.log(z - zeros).sum(1) - np.log(z - poles).sum(1)), 1e-7


def fir(text, taps, tolerance=1e-10, hz=WIDE_HZ):
    return text, hz, signal.freqz(taps, 1, np.array(hz, float), fs=RATE)[1], tolerance


CASES = [
    iir("ellip(5, 0.5, 60, 3000)", signal.ellip(5, 0.5, 60, 3000, **ROOTS), WIDE_HZ),
    iir("ellip(6, 1, 40, [800 3500], 'stop')", signal.ellip(6, 1, 40, [800, 3500], "stop", **ROOTS), WIDE_HZ),
    iir("ellip(24, 0.1, 140, 20, 'high')", signal.ellip(24, 0.1, 140, 20, "high", **ROOTS), LOW_HZ),
    iir("bessel(7, 3000)", signal.bessel(7, 3000, norm="mag", **ROOTS), WIDE_HZ),
    iir("bessel(64, 20)", signal.bessel(64, 20, norm="mag", **ROOTS), LOW_HZ),
    iir("bessel(3, [800 3500])", signal.bessel(3, [800, 3500], "band", norm="mag", **ROOTS), WIDE_HZ),
    iir("cheby1(24, 1, [20 40])", signal.cheby1(24, 1, [20, 40], "band", **ROOTS), LOW_HZ),
    iir("cheby2(9, 80, [20 40], 'stop')", signal.cheby2(9, 80, [20, 40], "stop", **ROOTS), LOW_HZ),
    fir("fir1(40, 3000)", signal.firwin(41, 3000, fs=RATE)),
    fir("fir1(40, 3000, 'high', 'hann')", signal.firwin(41, 3000, window="hann", pass_zero=False, fs=RATE)),
    fir("fir1(51, [800 3500], 'blackman')", signal.firwin(52, [800, 3500], window="blackman", pass_zero=False, fs=RATE)),
    fir("fir1(2000, 20, kaiser(8))", signal.firwin(2001, 20, window=("kaiser", 8), fs=RATE), hz=LOW_HZ),
    fir("firls(60, [0 3000 4500 24000], [1 1 0 0], [1 10])", signal.firls(61, EDGES, [1, 1, 0, 0], weight=[1, 10], fs=RATE)),
    # SciPy's exchange stays on its grid, so it is only near the optimum.
    fir("firpm(60, [0 3000 4500 24000], [1 1 0 0], [1 10])", signal.remez(61, EDGES, [1, 0], weight=[1, 10], fs=RATE, grid_density=64), 2e-4),
    fir("firpm(41, [0 3000 4500 24000], [1 1 0 0])", signal.remez(42, EDGES, [1, 0], fs=RATE, grid_density=64), 2e-4),
]

rows = [dict(text=text, hz=hz, re=list(h.real), im=list(h.imag), tolerance=tolerance) for text, hz, h, tolerance in CASES]
Path(__file__).with_name("references.json").write_text(json.dumps(rows))
