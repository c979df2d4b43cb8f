#!/usr/bin/env python3
"""Loft seeded pairs of real airfoils, with taper and twist, and measure the result with Shapely.

Usage: scripts/conformance_wings.py FOLDER [PAIRS]

FOLDER holds airfoil tables, *.dat. Each pair goes through `loft`, and through `curve-export --to stl`.
No ring may cross itself, the chord at mid-span must be right to 0.1 %, and neither command may warn. A table
is left out, and named, only if it is unreadable, holds several foils, crosses itself or has a spike.

A chord runs from the middle of the trailing edge to the point farthest from it. Twist shortens that at
mid-span on any ruled surface, since it is half the vector sum of the two. So it is compared with their mean
where they are within 4 degrees, which costs 0.06 %. Every other pair is twisted by up to 30 degrees, and
those beyond 4 are compared with the vector sum.
"""

import cmath
import csv
import math
import random
import shlex
import sys
import tempfile
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from common import build, install, shell

if TYPE_CHECKING:
    import shapely  # type: ignore[import-untyped, import-not-found, unused-ignore]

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


def trailing_edge(file: Path) -> complex:
    """The middle of the corners that the import has marked, or else the first point."""
    rows = list(csv.DictReader(file.read_text().splitlines()))[:-1]
    marked = [row for row in rows if row.get("corner") == "1"] or rows[:1]
    return sum(complex(float(row["x"]), float(row["y"])) for row in marked) / len(marked)


def chord(ring: Ring, edge: complex) -> complex:
    return max((point - edge for point in ring), key=abs)


def outline(ring: Ring) -> "shapely.LinearRing":
    import shapely

    return shapely.LinearRing([(point.real, point.imag) for point in ring])


def expected_chord(root: complex, tip: complex) -> float:
    if abs(math.degrees(cmath.phase(tip / root))) <= SLIGHT_TWIST:
        return (abs(root) + abs(tip)) / 2
    return abs(root + tip) / 2


def chord_error(ring: Ring, edge: complex, expected: float) -> float:
    """How far the ring misses the trailing edge, and the nose, as a share of the chord."""
    import shapely

    at_edge = float(outline(ring).distance(shapely.Point(edge.real, edge.imag)))
    return (at_edge + abs(abs(chord(ring, edge)) - expected)) / expected


def fault_of(table: Path) -> str | None:
    read = f"curve-import --from airfoil {shlex.quote(str(table))}"
    try:
        foils = rings(shell(read, quiet=True))
    except RuntimeError:
        return "it is unreadable"
    if len(foils) > 1:
        return f"it holds {len(foils)} foils"
    if not outline(foils[0]).is_simple:
        return "its points cross over"
    if "is a spike" in shell(f"{read} 2>&1"):
        return "the import warns of a mistyped point"
    return None


@cache
def is_sound(table: Path) -> bool:
    if fault := fault_of(table):
        print(f"{table.name} is left out: {fault}")
    return not fault


def measure(wing: Wing, folder: Path) -> tuple[list[float], str]:
    """The errors of the loft's chord and the mesh's, and the warnings."""
    both = f"{folder}/root.csv {folder}/tip.csv"
    (folder / "said").write_text("")
    wing.write(folder)
    root, tip = rings(shell(f"interp --tol 0.002 {both}", quiet=True))

    lofted = rings(shell(f"loft --step {SPAN / 8} {both} 2> {folder}/said"))
    if not all(outline(ring).is_simple for ring in lofted):
        raise RuntimeError("a ring crosses itself")
    shell(f"curve-export --to stl --tol 0.002 {both} -o {folder}/wing.stl 2>> {folder}/said")
    cut = shell(f"curve-import --slice {2 * SPAN} --through {SPAN / 2} {folder}/wing.stl", quiet=True)
    sliced = [point for ring in rings(cut) for point in ring]

    edges = [trailing_edge(folder / name) for name in ("root.csv", "tip.csv")]
    expected = expected_chord(chord(root, edges[0]), chord(tip, edges[1]))
    errors = [chord_error(middle, sum(edges) / 2, expected) for middle in (lofted[4], sliced)]
    return errors, (folder / "said").read_text()


def random_wing(rng: random.Random, tables: list[Path], most_twist: float) -> Wing:
    root, tip = rng.sample(tables, 2)
    return Wing(root, tip, rng.uniform(0.4, 1), rng.uniform(-most_twist, most_twist), rng.uniform(0, 100))


def check_blunt_to_sharp(airfoils: Path, folder: Path) -> bool:
    """Clark Y to E387 with no twist, if the folder has both."""
    wing = Wing(airfoils / "clarky.dat", airfoils / "e387.dat", taper=0.6, twist=0, sweep=30)
    if not (wing.root.exists() and wing.tip.exists()):
        return True
    errors, said = measure(wing, folder)
    print(f"Clark Y to E387: the chord is within {errors[0]:.3%}, the mesh's {errors[1]:.3%}. {said}")
    return not said and max(errors) <= LIMIT


def check_pairs(tables: list[Path], pairs: int, folder: Path) -> bool:
    rng = random.Random(1)
    worst = [0.0, 0.0]
    done = unsound = faults = 0
    while done < pairs and unsound < pairs:
        wing = random_wing(rng, tables, STRONG_TWIST if done % 2 else SLIGHT_TWIST)
        name = f"{wing.root.name} to {wing.tip.name}, twisted by {wing.twist:.1f}"
        if not (is_sound(wing.root) and is_sound(wing.tip)):
            unsound += 1
            continue
        try:
            errors, said = measure(wing, folder)
        except RuntimeError as error:
            errors, said = [0.0, 0.0], f"{error} {(folder / 'said').read_text()}"
        done += 1
        worst = list(map(max, worst, errors))
        if said or max(errors) > LIMIT:
            faults += 1
            print(f"{name}: the chord is off by {errors[0]:.3%}, and the mesh's by {errors[1]:.3%}. {said}")

    print(f"{done} pairs, {faults} at fault: the chord is within {worst[0]:.3%}, the mesh's {worst[1]:.3%}")
    return done == pairs and faults == 0


def main() -> int:
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    build()
    install("numpy", "shapely")
    airfoils = Path(sys.argv[1]).resolve()
    pairs = int(sys.argv[2]) if sys.argv[2:] else 200
    with tempfile.TemporaryDirectory() as scratch:
        results = [
            check_blunt_to_sharp(airfoils, Path(scratch)),
            check_pairs(sorted(airfoils.glob("*.dat")), pairs, Path(scratch)),
        ]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
