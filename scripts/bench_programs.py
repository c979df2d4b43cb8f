#!/usr/bin/env python3
"""Write the program with which scripts/bench times reading: round a wavy outline, ever deeper.

Usage: bench_programs.py LINES
"""

import cmath
import math
import sys

STEPS = 2000


def point(step: int) -> complex:
    angle = math.tau * step / STEPS
    return cmath.rect(100 + 8 * math.sin(7 * angle), angle)


def main() -> None:
    print("G17 G21 G90 G94\nM3 S12000\nG0 Z5\nG0 X100 Y0\nG1 Z0 F600")
    for step in range(1, int(sys.argv[1])):
        end = point(step)
        place = f"X{end.real:.4f} Y{end.imag:.4f} Z{-step / 1e5:.4f}"
        if step % 4:
            print("G1", place)
        else:
            centre = (end - point(step - 1)) * (0.5 + 20j)
            print(f"G3 {place} I{centre.real:.4f} J{centre.imag:.4f}")
    print("G0 Z5\nM5\nM2")


if __name__ == "__main__":
    main()
