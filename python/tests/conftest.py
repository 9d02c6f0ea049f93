from pathlib import Path

import pytest

import tenon

ROOT = Path(__file__).resolve().parents[2]
BOXES = """#VRML V2.0 utf8
DEF LEFT Transform { children DEF BRICK Shape {
  appearance Appearance { material Material { diffuseColor 1 0 0 } } geometry Box { size 0.04 0.02 0.01 } } }
DEF RIGHT Transform { translation 0.1 0 0 children USE BRICK }
"""


@pytest.fixture(scope="session")
def example():
    return ROOT / "examples/bracket.igs"


@pytest.fixture
def boxes(tmp_path):
    """Two red blocks of 40 x 20 x 10 mm, about the origin and 100 mm along x."""
    path = tmp_path / "boxes.wrl"
    path.write_text(BOXES)
    return tenon.load(path)
