"""Documents: loading, saving and drawing them."""

import os
import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from . import _native

PathLike = str | os.PathLike[str]
Settings = Mapping[str, str | float | bool]
"""Values by the dotted names that `tenon settings` lists."""
Color = tuple[float, float, float, float]
"""sRGB and opacity, from 0 to 1."""


@dataclass(frozen=True)
class Diagnostic:
    """Something that was repaired, assumed or approximated; or, for an error, lost or invalid."""

    severity: Literal["info", "warning", "error"]
    code: str
    entity: str
    message: str
    size: float | None

    def __str__(self) -> str:
        return f"{self.severity}: {self.entity + ': ' if self.entity else ''}{self.message} [{self.code}]"


@dataclass(frozen=True)
class Body:
    name: str
    color: Color | None
    solid: bool
    faces: int


@dataclass(frozen=True)
class Instance:
    name: str
    color: Color | None
    part: int
    """An index into Document.parts."""
    placement: tuple[tuple[float, float, float, float], ...]
    """Three rows of four."""


@dataclass(frozen=True)
class Part:
    name: str
    color: Color | None
    bodies: list[Body]
    instances: list[Instance]


@dataclass(frozen=True)
class Picture:
    """A notebook shows it."""

    png: bytes = field(repr=False)

    def _repr_png_(self) -> bytes:
        return self.png


@dataclass(frozen=True, eq=False)
class Document:
    """A healed model, made by load(). It never changes, so threads may share it. A notebook shows it as a picture."""

    path: Path
    report: list[Diagnostic] = field(repr=False)
    """What loading repaired, assumed or lost."""
    _handle: _native.Document = field(repr=False)

    @property
    def format(self) -> str:
        return self._handle.format

    @property
    def unit(self) -> str:
        """Of its measures, meshes and rays: "mm", unless the setting xstep.cascade.unit chose another."""
        return self._handle.unit

    @property
    def parts(self) -> list[Part]:
        """Each stands after the parts that it places, so the last is the root."""
        rows = map(self._handle.part, range(self._handle.part_count))
        return [
            Part(name, color, [Body(*body) for body in bodies], [Instance(*instance) for instance in instances])
            for name, color, bodies, instances in rows
        ]

    def _repr_png_(self) -> bytes | None:
        try:
            return render(self).png
        except _native.Error:
            return None  # There is nothing to draw, and the notebook shows the text.


def setting_texts(settings: Settings | None) -> list[tuple[str, str]]:
    return [(key, str(int(value) if isinstance(value, bool) else value)) for key, value in (settings or {}).items()]


def native_settings(settings: Settings | None) -> _native.Settings:
    native = _native.Settings()
    for key, text in setting_texts(settings):
        native.set(key, text)
    return native


def diagnostics(rows: list[Any]) -> list[Diagnostic]:
    return [Diagnostic(*row) for row in rows]


def load(
    path: PathLike, *, settings: Settings | None = None, select: str = "", library: Iterable[PathLike] = ()
) -> Document:
    """Reads and heals a file, whose content decides the format. Raises Error only if nothing can be read.

    `select` chooses entities of an IGES file, and `library` names more folders for the files that it refers to.
    """
    handle, report = _native.load(path, native_settings(settings), select, list(library))
    return Document(Path(path), diagnostics(report), handle)


def save(document: Document, path: PathLike, *, settings: Settings | None = None) -> list[Diagnostic]:
    """Writes the format that the extension names, whole or not at all, and says what it could not hold."""
    return diagnostics(_native.save(document._handle, path, native_settings(settings)))


def render(document: Document, *, size: tuple[int, int] = (640, 480), view: str = "iso") -> Picture:
    """Ray-traces the exact shapes from "iso", "front", "back", "left", "right", "top" or "bottom"."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "picture.png"
        _native.save_picture(document._handle, path, *size, view)
        return Picture(path.read_bytes())
