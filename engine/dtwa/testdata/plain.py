"""The benchmark's quench in plain NumPy: 32x32, power 3, XY couplings, from plus, by Runge-Kutta and FFT.

Usage: python3 plain.py SAMPLES DT. It prints t, mx and its error, and then the seconds taken.
"""

import sys
import time

import numpy as np
from numpy.typing import NDArray

SIDE, T_MAX = 32, 5
Spins = NDArray[np.float64]  # axis, sample, x, y


def coupling_spectrum() -> NDArray[np.float64]:
    steps = np.minimum(np.arange(SIDE), SIDE - np.arange(SIDE))
    distance = np.hypot(steps[:, None], steps[None, :])
    distance[0, 0] = np.inf
    return np.fft.rfft2(distance**-3).real


def slope(r: Spins, spectrum: NDArray[np.float64]) -> Spins:
    bx, by = np.fft.irfft2(np.fft.rfft2(r[:2] / 2) * spectrum, (SIDE, SIDE))
    return np.stack([-r[2] * by, r[2] * bx, r[0] * by - r[1] * bx])


def main(samples: int, dt: float) -> None:
    began = time.time()
    spectrum = coupling_spectrum()
    r = np.random.default_rng(1).choice([-1.0, 1.0], (3, samples, SIDE, SIDE))
    r[0] = 1
    for t in range(1, T_MAX + 1):
        for _ in range(round(1 / dt)):
            k1 = slope(r, spectrum)
            k2 = slope(r + dt / 2 * k1, spectrum)
            k3 = slope(r + dt / 2 * k2, spectrum)
            k4 = slope(r + dt * k3, spectrum)
            r += dt / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
        mx = r[0].mean(axis=(1, 2)) / 2
        print(t, mx.mean(), mx.std(ddof=1) / np.sqrt(samples))
    print(time.time() - began)


if __name__ == "__main__":
    main(int(sys.argv[1]), float(sys.argv[2]))
