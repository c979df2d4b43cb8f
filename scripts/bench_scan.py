#!/usr/bin/env python3
"""The data and the peer of the scans part of scripts/bench.

Usage: bench_scan.py TASK ARGUMENT...
"""

import importlib
import math
import sys
from collections.abc import Callable

from limb_meshes import stump


def scan(triangles: str) -> None:
    """A binary STL file of about so many triangles."""
    side = math.isqrt(int(triangles) // 2)
    sys.stdout.buffer.write(stump(side, side).export(file_type="stl"))


def slices(file: str, count: str) -> None:
    """Trimesh loads the mesh and cuts it into so many sections, without mending or writing them."""
    numpy, trimesh = map(importlib.import_module, ("numpy", "trimesh"))
    mesh = trimesh.load(file)
    heights = numpy.linspace(*mesh.bounds[:, 2], int(count) + 2)[1:-1]
    print(len(mesh.section_multiplane([0, 0, 0], [0, 0, 1], heights)))


TASKS: list[Callable[..., None]] = [scan, slices]

if __name__ == "__main__":
    {task.__name__: task for task in TASKS}[sys.argv[1]](*sys.argv[2:])
