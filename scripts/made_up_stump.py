#!/usr/bin/env python3
"""Write the limb recipe's scan: a made-up stump below the knee, spoilt as real scans are.

Usage: scripts/made_up_stump.py > scripts/recipes/stump.obj

The stump is 180 mm long, with a tibial crest towards -y and a fibular head towards -x. The file has it
in metres, tilted and away from the origin, with holes and a stray piece.
"""

import math
import random

Point = tuple[float, float, float]
Face = tuple[int, int, int]

LENGTH = 180.0
DOME = 36.0
AROUND = 48
TILT = math.radians(20)
MISSING_FACES = 0.02


def swelling(degrees: float, z: float, middle: tuple[float, float], size: tuple[float, float]) -> float:
    """A bell that is 1 at its middle. That and its size are each an angle and a height."""
    turn = (degrees - middle[0] + 180) % 360 - 180
    return math.exp(-((turn / size[0]) ** 2) - ((z - middle[1]) / size[1]) ** 2)


def surface(degrees: float, z: float) -> Point:
    angle = math.radians(degrees)
    radius = (38 + z / 10) * (1 + 0.05 * math.cos(2 * angle))
    radius += 5 * swelling(degrees, z, (270, 80), (22, 60)) + 4 * swelling(degrees, z, (180, 130), (20, 16))
    radius *= math.sqrt(1 - max(0, 1 - z / DOME) ** 2)
    return radius * math.cos(angle), radius * math.sin(angle), z


def stump() -> tuple[list[Point], list[Face]]:
    """The clean mesh in millimetres, with its tip at the origin and its top open."""
    heights = [DOME * (1 - math.cos(math.pi * step / 20)) for step in range(1, 10)]
    heights += [DOME + (LENGTH - DOME) * step / 18 for step in range(19)]
    points = [(0.0, 0.0, 0.0)]
    points += [surface(360 * spoke / AROUND, z) for z in heights for spoke in range(AROUND)]

    faces = [(0, 1 + (spoke + 1) % AROUND, 1 + spoke) for spoke in range(AROUND)]
    for first in range(1, len(points) - AROUND, AROUND):
        for spoke in range(AROUND):
            here, beside = first + spoke, first + (spoke + 1) % AROUND
            faces += [(here, beside, beside + AROUND), (here, beside + AROUND, here + AROUND)]
    return points, faces


def misplaced(point: Point) -> Point:
    x, y, z = point
    y, z = y * math.cos(TILT) - z * math.sin(TILT), y * math.sin(TILT) + z * math.cos(TILT)
    return x / 1000 + 0.3, y / 1000 - 0.1, z / 1000 + 0.6


def main() -> None:
    points, faces = stump()
    chance = random.Random(1)
    faces = [face for face in faces if chance.random() > MISSING_FACES]

    # A scrap of the room, beside the limb.
    first = len(points)
    points += [(90, 0, 60), (105, 0, 60), (95, 12, 62), (97, 5, 75)]
    faces += [(first + a, first + b, first + c) for a, b, c in ((0, 2, 1), (0, 1, 3), (1, 2, 3), (2, 0, 3))]

    print("# A made-up stump, from scripts/made_up_stump.py")
    for point in points:
        print("v", *(f"{coordinate:.5f}" for coordinate in misplaced(point)))
    for face in faces:
        print("f", *(corner + 1 for corner in face))


if __name__ == "__main__":
    main()
