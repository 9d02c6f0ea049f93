"""Moves solid models between CAD systems, and proves that they arrived whole. Lengths are millimetres."""

from ._analysis import Comparison, Difference, Measures, Mesh, check, compare, measure, mesh, verify
from ._batch import Record, batch
from ._document import Body, Diagnostic, Document, Instance, Part, Picture, load, render, save
from ._native import Error, version
from ._rays import Hits, Shots, Tracer

__version__ = version()
__all__ = [
    "Body",
    "Comparison",
    "Diagnostic",
    "Difference",
    "Document",
    "Error",
    "Hits",
    "Instance",
    "Measures",
    "Mesh",
    "Part",
    "Picture",
    "Record",
    "Shots",
    "Tracer",
    "batch",
    "check",
    "compare",
    "load",
    "measure",
    "mesh",
    "render",
    "save",
    "verify",
]
