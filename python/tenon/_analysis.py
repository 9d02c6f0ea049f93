"""Checking, measuring, meshing and comparing documents."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._document import Diagnostic, Document, PathLike, Settings, diagnostics, native_settings

Vector = tuple[float, float, float]


@dataclass(frozen=True)
class Measures:
    """Every placed instance counts. The inertia is about the centroid, for a density of one."""

    faces: int
    solids: int
    sheets: int
    wires: int
    points: int
    free_edges: int
    max_tolerance: float
    box: tuple[Vector, Vector] | None
    area: float
    volume: float
    centroid: Vector | None
    inertia: tuple[Vector, Vector, Vector]


@dataclass(frozen=True, eq=False)
class Mesh:
    points: NDArray[np.float64]
    """n x 3."""
    triangles: NDArray[np.uint32]
    """m x 3 indices into points, counter-clockwise seen from outside."""
    faces: NDArray[np.uint32]
    """For each triangle, the face that it stands for, as an index into colors."""
    colors: NDArray[np.float64]
    """For each face, sRGB and opacity; NaN where it has none."""
    report: list[Diagnostic]


@dataclass(frozen=True)
class Difference:
    aspect: str
    message: str
    point: Vector | None


@dataclass(frozen=True)
class Comparison:
    """It is true if the verdict is "same"."""

    verdict: Literal["same", "attributes differ", "shapes differ"]
    tolerance: float
    deviation: float
    """The furthest that a sampled point of either document is from the other."""
    deviation_at: Vector | None
    differences: list[Difference]
    not_compared: list[str]

    def __bool__(self) -> bool:
        return self.verdict == "same"


def check(document: Document) -> list[Diagnostic]:
    """What loading found, and then what is still wrong with the geometry and topology."""
    return document.report + diagnostics(_native.check(document._handle))


def measure(document: Document, *, accuracy: float = 1e-9) -> Measures:
    """Counts, box and mass properties of the exact shapes."""
    return Measures(**_native.measure(document._handle, accuracy))


def mesh(document: Document, *, chord: float | None = None, angle: float = 20) -> Mesh:
    """All placed parts as one mesh, within `chord` millimetres of them, whose normals turn by `angle` at most."""
    settings = {"write.mesh.angle": angle} | ({} if chord is None else {"write.mesh.chord": chord})
    points, triangles, faces, colors, report = _native.mesh(document._handle, native_settings(settings))
    return Mesh(points, triangles, faces, colors, diagnostics(report))


def _comparison(row: tuple[Any, ...]) -> Comparison:
    verdict, tolerance, deviation, place, differences, not_compared = row
    return Comparison(verdict, tolerance, deviation, place, [Difference(*one) for one in differences], not_compared)


def compare(
    first: Document, second: Document, *, tolerance: float | None = None, shape_only: bool = False
) -> Comparison:
    """Compares the exact shapes and, unless `shape_only`, the tree, the names and the colours."""
    return _comparison(_native.compare(first._handle, second._handle, tolerance, shape_only))


def verify(
    original: Document, path: PathLike, *, settings: Settings | None = None, tolerance: float | None = None
) -> Comparison:
    """Reads back what save() wrote with these settings, and compares it in all that its format can hold."""
    return _comparison(_native.verify(original._handle, path, native_settings(settings), tolerance))
