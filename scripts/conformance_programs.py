#!/usr/bin/env python3
"""Compare fairline's G-code interpreter with LinuxCNC's, move by move.

Every end point and arc centre must agree to 1e-4 mm, and every arc must turn the same way as many
times. The programs are seeded ones that use every mode, and all the files in the folders given.

rs274 prints four decimals, which in inches is 0.00254 mm. So it is given such a program in
millimetres, while ours reads the inches. Its tools have no radius, so under cutter compensation both
give the programmed path. A program that either stops at is compared as far as both go.

Usage: scripts/conformance_programs.py [FOLDER...]

It builds the `moves` example and gets rs274 from Debian.
"""

import math
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from common import ROOT, TARGET, shell

ALLOWED = 1e-4
MOVES = TARGET / "release/examples/moves"
ENDINGS = {".nc", ".ngc", ".gcode", ".tap", ".cnc", ".gc"}
# The axes of each plane, and then its normal.
PLANES = {"XY": (0, 1, 2), "XZ": (2, 0, 1), "YZ": (1, 2, 0)}
OUR_PLANES = {"Xy": "XY", "Zx": "XZ", "Yz": "YZ"}
CYCLES = ["G81", "G82 P1", "G83 Q2.3", "G73 Q1.7", "G85", "G86 P1", "G89 P1"]
KINDS = {"STRAIGHT_TRAVERSE": "rapid", "STRAIGHT_FEED": "feed", "STRAIGHT_PROBE": "probe"}


@dataclass(frozen=True)
class Move:
    """X, Y, Z, A, B and C in millimetres and degrees. An arc has a centre, and signed turns."""

    kind: str
    end: tuple[float, ...]
    centre: tuple[float, ...] = ()
    turns: int = 0
    line: int = 0


def ours(program: str) -> tuple[list[Move], str]:
    """The moves, and the error that ends them if there is one."""
    done = subprocess.run([MOVES], input=program, capture_output=True, text=True, check=False)
    moves = []
    for row in done.stdout.splitlines():
        line, kind, *cells = row.split()
        end = tuple(map(float, cells[:6]))
        if cells[9:]:
            first, second, sweep = map(float, cells[10:])
            turns = int(math.copysign(math.ceil(abs(sweep) / math.tau - 1e-12), sweep))
            moves.append(Move(OUR_PLANES[cells[9]], end, (first, second), turns, int(line)))
        else:
            moves.append(Move(kind, end, line=int(line)))
    return moves, done.stderr.strip()


def theirs(rs274: str, program: str) -> tuple[list[Move], str]:
    """The same from rs274, which gives each move in the coordinates and the unit of the moment."""
    with tempfile.NamedTemporaryFile("w", suffix=".ngc") as file:
        file.write(program)
        file.flush()
        done = subprocess.run([rs274, file.name], capture_output=True, text=True, check=False)
    moves = []
    unit, plane = 1.0, "XY"
    offsets = {"SET_G5X_OFFSET": [0.0] * 6, "SET_G92_OFFSET": [0.0] * 6}

    def scaled(values: list[float]) -> list[float]:
        return [value * unit for value in values[:3]] + values[3:6]

    def placed(values: list[float]) -> tuple[float, ...]:
        return tuple(map(sum, zip(scaled(values), *offsets.values(), strict=True)))

    for name, text in re.findall(r"(?m)^ *\d+ N\S* *([A-Z\d_]+)\((.*)\)", done.stdout):
        if name == "USE_LENGTH_UNITS":
            unit = 25.4 if "INCHES" in text else 1.0
        elif name == "SELECT_PLANE":
            plane = text[-2:]
        elif name in offsets:
            offsets[name] = scaled([float(cell) for cell in text.split(",")[-6:]])
        elif name in KINDS:
            moves.append(Move(KINDS[name], placed([float(cell) for cell in text.split(",")])))
        elif name == "ARC_FEED":
            first, second, *middle, turns, height, a, b, c = map(float, text.split(","))
            order = [PLANES[plane].index(axis) for axis in range(3)]
            end = placed([(first, second, height)[index] for index in order] + [a, b, c])
            centre = placed([(*middle, 0.0)[index] for index in order] + [a, b, c])
            moves.append(Move(plane, end, tuple(centre[axis] for axis in PLANES[plane][:2]), int(turns)))
    return moves, " ".join(done.stderr.split()[1:]) if done.returncode else ""


def gap(first: tuple[float, ...], second: tuple[float, ...]) -> float:
    """The largest difference. An axis that only the controller knows is not compared."""
    return max((abs(a - b) for a, b in zip(first, second, strict=True) if not math.isnan(a)), default=0)


def compare(own: list[Move], other: list[Move]) -> tuple[float, int, int]:
    """The largest gap, and how many moves each has left at the first that differs.

    Either may make a move that goes nowhere, where the other makes none.
    """
    worst, i, j = 0.0, 0, 0
    place: tuple[float, ...] = (0.0,) * 6
    while True:
        is_unknown = i < len(own) and any(map(math.isnan, own[i].end))
        if is_unknown and j < len(other) and stays(other[j], place):
            j += 1
        elif i < len(own) and j < len(other) and distance(own[i], other[j]) <= ALLOWED:
            worst = max(worst, distance(own[i], other[j]))
            place, i, j = other[j].end, i + 1, j + 1
        elif j < len(other) and stays(other[j], place):
            j += 1
        elif i < len(own) and stays(own[i], place):
            i += 1
        else:
            return worst, len(own) - i, len(other) - j


def stays(move: Move, place: tuple[float, ...]) -> bool:
    return not move.centre and gap(move.end, place) <= ALLOWED


def distance(own: Move, other: Move) -> float:
    if (own.kind, own.turns) != (other.kind, other.turns):
        return math.inf
    return max(gap(own.end, other.end), gap(own.centre, other.centre))


def for_both(program: str) -> str:
    """Without what rs274 would act on or refuse, though it moves nothing. One line is put first.

    That is comments, program numbers, tools that are not in its table, makers' M codes, FreeCAD's K0,
    a G0 beside G28, and the lack of a feed or an end.
    """
    program = re.sub(r"\([^()\n]*\)|;.*|(?m:^\s*%.*|^[Oo]\d+ *(?=\(|$))|[^\n -~]", "", program)
    program = re.sub(r"(?i)([TH]) *\d{3,}", r"\g<1>1", program)
    program = re.sub(r"(?i)M *(?:1\d+|29)(?!\d)|K-?0\.0+(?= F)", "", program)
    program = re.sub(r"(?im)^(.*G28.*)$", lambda line: re.sub(r"G0+(?![\d.])", "", line[1]), program)
    # Outside G17, rs274 2.9.0~pre1 taps along the wrong axis. G89 is meant to make the same moves.
    if re.search(r"(?i)G1[89]", program):
        program = re.sub(r"(?i)G84", "G89 P0", program)
    return f"F1\n{program}\nM2\n"


def in_millimetres(program: str) -> str:
    def scale(word: re.Match[str]) -> str:
        return f"{word[1]}{25.4 * float(word[2]):.7f}"

    lines, is_in_inches = [], False
    for line in program.upper().replace(" ", "").split("\n"):
        if units := re.search(r"G2([01])(?!\d)", line):
            is_in_inches = units[1] == "0"
        scaled = re.sub(r"([XYZIJKRQ])([-+]?(?:\d+\.?\d*|\.\d+))", scale, line) if is_in_inches else line
        lines.append(re.sub(r"G20(?!\d)", "G21", scaled))
    return "\n".join(lines)


def check(name: str, text: str, rs274: str) -> str:
    program = for_both(text)
    own, our_error = ours(program)
    other, their_error = theirs(rs274, in_millimetres(program))
    worst, own_left, other_left = compare(own, other)
    # Moves may be left over only on one side, and only because the other has stopped.
    if (own_left and (other_left or not their_error)) or (other_left and not our_error):
        where = f"line {own[-own_left].line - 1}" if own_left else "the end"
        print(f"FAILED {name}: the moves differ at {where}")
        return "FAILED"

    outcome = "agree"
    if our_error or their_error:
        outcome = "both stop" if our_error and their_error else "ours stops" if our_error else "rs274 stops"
    reason = (our_error or their_error)[:100]
    print(f"ok     {name}: {len(own) - own_left} moves within {worst:.0e} mm; {outcome} {reason}")
    return outcome


def seeded(seed: int) -> str:
    """Lines, arcs and cycles in all planes and both distance modes, under shifting origins."""
    rng = random.Random(seed)

    def words(letters: str, most: float = 20) -> str:
        return " ".join(f"{letter}{rng.uniform(-most, most):.3f}" for letter in letters)

    lines = [
        "G21 G10 L2 P1 X0 Y0 Z0 A0 B0 C0",
        f"G10 L2 P2 {words('XYZ')} A0 B0 C0",
        "G0 X0 Y0 Z0 A0 B0 C0",
        "F100 S900 M3",
    ]
    for _ in range(300):
        plane, axes, offsets = rng.choice([(17, "XYZ", "IJ"), (18, "ZXY", "KI"), (19, "YZX", "JK")])
        flat, normal, turn = axes[:2], axes[2], f"G{plane} G{rng.choice([2, 3])}"
        cycle = f"G{plane} G{rng.choice([98, 99])} {rng.choice(CYCLES)}"
        start, end = f"{flat[0]}4 {flat[1]}6", f"{flat[0]}5 {flat[1]}-1"
        shifts = [
            "G54",
            "G55",
            "G92.1",
            f"G92 {words('XZ')}",
            f"G52 {words('Y')}",
            f"G10 L20 P0 {words('XY')}",
        ]
        choices = [
            f"G{rng.choice([90, 91])} G{rng.choice([0, 1])} {words(''.join(rng.sample('XYZABC', 3)))}",
            f"G91 {turn} {words(axes)} R{rng.choice([-1, 1]) * rng.uniform(15, 50):.3f}",
            f"G91 {turn} {words(normal + offsets)} P{rng.randint(1, 3)}",
            f"G90 G0 {start}\nG90.1 {turn} {end} {offsets[0]}1 {offsets[1]}2\nG91.1",
            f"G90 {cycle} {words(flat)} {normal}-9 {words('R', 3)}\n{words(flat)}\nG80",
            f"G91 {cycle} {words(flat)} {normal}-5 {words('R', 3)} L{rng.randint(1, 3)}\n{words(flat)}\nG80",
            f"G90 {rng.choice(shifts)}",
            f"G90 G53 G0 {words('XZ')}",
        ]
        lines.append(rng.choice(choices))
    return "\n".join(lines)


def programs(folders: list[Path]) -> Iterator[tuple[str, str]]:
    for seed in range(10):
        yield f"seed {seed}", seeded(seed)
    for folder in folders:
        for file in sorted(folder.rglob("*")):
            if file.suffix.lower() in ENDINGS:
                yield file.name, file.read_text(encoding="latin-1")


def main() -> int:
    folders = [Path(argument) for argument in sys.argv[1:]]
    if not all(folder.is_dir() for folder in folders):
        print(__doc__, file=sys.stderr)
        return 2
    shell("cargo build --quiet --release --locked --target-dir target --example moves")
    rs274 = str(ROOT / shell("scripts/get-rs274 target/linuxcnc").strip())
    counts = Counter(check(name, text, rs274) for name, text in programs(folders))
    print("programs:", ", ".join(f"{count} {outcome}" for outcome, count in counts.items()))
    return 1 if counts["FAILED"] else 0


if __name__ == "__main__":
    sys.exit(main())
