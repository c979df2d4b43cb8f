"""Meshes of limbs of our own making, and the ways in which scanners spoil them."""

import importlib
from typing import Any

# A trimesh.Trimesh, and an array of NumPy. Both packages are installed only once a script runs.
Mesh = Any
Array = Any


def stump(rings: int, around: int, *, length: float = 240, radius: float = 52) -> Mesh:
    """An open, oval stump that leans, with a crest, a bony knob and an uneven tip.

    It has 2 * rings * around triangles, or nearly.
    """
    numpy, trimesh = map(importlib.import_module, ("numpy", "trimesh"))
    dome = numpy.pi / 2 * radius
    along = numpy.linspace(0, dome + length - radius, rings + 1)[:, None]
    angle = numpy.arange(around) * 2 * numpy.pi / around
    latitude = numpy.minimum(along, dome) / radius
    z = radius * (1 - numpy.cos(latitude)) + numpy.maximum(along - dome, 0) + 0 * angle

    crest = 4 * numpy.exp(12 * (numpy.cos(angle - 4.7) - 1))
    knob = 6 * numpy.exp(15 * (numpy.cos(angle - 0.6) - 1) - ((z - 0.7 * length) / 14) ** 2)
    r = numpy.sin(latitude) * (
        radius * (0.75 + 0.3 * z / length + 0.06 * numpy.cos(2 * angle)) + crest + knob
    )
    x, y = r * numpy.cos(angle) + 0.04 * z, r * numpy.sin(angle) + 8 * (z / length) ** 2
    z += 0.5 * numpy.sin(x / 4) * numpy.cos(y / 5) * numpy.exp(-((z / 10) ** 2))

    number = numpy.arange((rings + 1) * around).reshape(-1, around)
    number[0] = 0
    a, d = number[:-1], number[1:]
    b, c = numpy.roll(a, -1, axis=1), numpy.roll(d, -1, axis=1)
    faces = numpy.concatenate([numpy.dstack([a, b, c])[1:], numpy.dstack([a, c, d])]).reshape(-1, 3)
    mesh = trimesh.Trimesh(numpy.dstack([x, y, z]).reshape(-1, 3), faces, process=False)
    mesh.remove_unreferenced_vertices()
    return mesh


def plain_thigh() -> Mesh:
    """A hemisphere under a long, straight taper, which needs few sections and so may let a spline sag."""
    numpy, trimesh = map(importlib.import_module, ("numpy", "trimesh"))
    radius, length, taper = 79, 205, 9
    latitude = numpy.linspace(0, numpy.pi / 2, 40)
    dome = radius * numpy.column_stack([numpy.sin(latitude), 1 - numpy.cos(latitude)])
    shaft = radius + numpy.linspace([0, 0], [taper, length], 30)[1:]
    return trimesh.creation.revolve(numpy.vstack([dome, shaft]), sections=200)


def random_motion(seed: int) -> Array:
    """A matrix that turns any way, and moves by up to 300."""
    numpy, trimesh = map(importlib.import_module, ("numpy", "trimesh"))
    random = numpy.random.default_rng(seed)
    motion = trimesh.transformations.random_rotation_matrix(random.random(3))
    motion[:3, 3] = random.uniform(-300, 300, 3)
    return motion


def spoilt(mesh: Mesh, seed: int) -> Mesh:
    """A copy without 2 % of its faces, with a stray ball, moved by random_motion(seed), in metres."""
    numpy, trimesh = map(importlib.import_module, ("numpy", "trimesh"))
    holed = mesh.copy()
    holed.update_faces(numpy.random.default_rng(seed).random(len(mesh.faces)) >= 0.02)
    stray = trimesh.creation.icosphere(2, 15).apply_translation(mesh.bounds[1] + 20)
    return (holed + stray).apply_transform(random_motion(seed)).apply_scale(0.001)
