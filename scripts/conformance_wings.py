#!/usr/bin/env python3
"""Loft seeded pairs of real airfoils, with taper and twist, and measure the result with Shapely.

Usage: scripts/conformance_wings.py FOLDER [PAIRS]

FOLDER holds airfoil tables, *.dat. Each pair goes through `loft`, and through `curve-export --to stl`.
No ring may cross itself, and the chord at mid-span must be right to 0.1 %.

Twist shortens that chord on any ruled surface: it is half the vector sum of the two chords. So up to 4
degrees, which costs 0.06 %, it is compared with their mean. Every other pair is twisted by up to 30
degrees, and is compared with that sum.
"""

import csv
import random
import shlex
import sys
import tempfile
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from common import build, install, shell

LIMIT = 0.001
SLIGHT_TWIST = 4
STRONG_TWIST = 30
ROOT_CHORD = 250
SPAN = 600

Ring = list[complex]


@dataclass
class Wing:
    root: Path
    tip: Path
    taper: float
    twist: float
    sweep: float

    def write(self, folder: Path) -> None:
        """Writes root.csv and tip.csv, each with the spline that `loft` would give it."""
        tip_moves = f"--scale {self.taper * ROOT_CHORD} --rotate {self.twist}"
        for name, table, moves in (
            ("root", self.root, f"--scale {ROOT_CHORD} --translate 0,0,0"),
            ("tip", self.tip, f"{tip_moves} --translate {self.sweep},0,{SPAN}"),
        ):
            read = f"curve-import --from airfoil {shlex.quote(str(table))}"
            shell(f"{read} | xform --close {moves} | cubic-fit -o {folder}/{name}.csv", quiet=True)


def rings(stream: str) -> list[Ring]:
    paths = groupby(csv.DictReader(stream.splitlines()), lambda row: row["path"])
    return [[complex(float(row["x"]), float(row["y"])) for row in rows] for _, rows in paths]


def chord(ring: Ring) -> complex:
    """The longest line within a ring, pointing to +x."""
    import numpy

    points = numpy.array(ring)
    lines = (points[:, None] - points[None, :]).ravel()
    longest = complex(lines[numpy.abs(lines).argmax()])
    return longest if longest.real > 0 else -longest


def is_simple(ring: Ring) -> bool:
    import shapely  # type: ignore[import-untyped, import-not-found, unused-ignore]

    return bool(shapely.LinearRing([(point.real, point.imag) for point in ring]).is_simple)


def expected_chord(wing: Wing, root: Ring, tip: Ring) -> float:
    if abs(wing.twist) <= SLIGHT_TWIST:
        return (abs(chord(root)) + abs(chord(tip))) / 2
    return abs(chord(root) + chord(tip)) / 2


def measure(wing: Wing, folder: Path) -> tuple[list[float], str] | None:
    """The errors of the loft's chord and the mesh's, and the warnings. None if a foil is unsound."""
    both = f"{folder}/root.csv {folder}/tip.csv"
    try:
        wing.write(folder)
    except RuntimeError:
        return None
    root, tip = rings(shell(f"interp --tol 0.002 {both}", quiet=True))
    if not (is_simple(root) and is_simple(tip)):
        return None

    lofted = rings(shell(f"loft --step {SPAN / 8} {both} 2> {folder}/said"))
    if not all(map(is_simple, lofted)):
        raise RuntimeError("a ring crosses itself")
    shell(f"curve-export --to stl --tol 0.002 {both} -o {folder}/wing.stl 2>> {folder}/said")
    cut = shell(f"curve-import --slice {2 * SPAN} --through {SPAN / 2} {folder}/wing.stl", quiet=True)
    sliced = [point for ring in rings(cut) for point in ring]

    expected = expected_chord(wing, root, tip)
    errors = [abs(abs(chord(middle)) / expected - 1) for middle in (lofted[4], sliced)]
    return errors, (folder / "said").read_text()


def random_wing(rng: random.Random, tables: list[Path], most_twist: float) -> Wing:
    root, tip = rng.sample(tables, 2)
    return Wing(root, tip, rng.uniform(0.4, 1), rng.uniform(-most_twist, most_twist), rng.uniform(0, 100))


def main(tables: list[Path], pairs: int, folder: Path) -> bool:
    rng = random.Random(1)
    worst = [0.0, 0.0]
    done = unsound = faults = 0
    while done < pairs and unsound < pairs:
        wing = random_wing(rng, tables, STRONG_TWIST if done % 2 else SLIGHT_TWIST)
        name = f"{wing.root.name} to {wing.tip.name}, twisted by {wing.twist:.1f}"
        try:
            result = measure(wing, folder)
        except RuntimeError as error:
            result = [0.0, 0.0], f"{error} {(folder / 'said').read_text()}"
        if result is None:
            unsound += 1
            continue
        errors, said = result
        done += 1
        worst = list(map(max, worst, errors))
        if said or max(errors) > LIMIT:
            faults += 1
            print(f"{name}: the chord is off by {errors[0]:.3%}, and the mesh's by {errors[1]:.3%}. {said}")

    print(f"{done} pairs, {faults} at fault: the chord is within {worst[0]:.3%}, the mesh's {worst[1]:.3%}")
    print(f"{unsound} more were passed over, as a table cannot be read or its own spline crosses itself")
    return done == pairs and faults == 0


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    build()
    install("numpy", "shapely")
    found = sorted(Path(sys.argv[1]).resolve().glob("*.dat"))
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(found, int(sys.argv[2]) if sys.argv[2:] else 200, Path(scratch)))
