"""describe.py FILE.3dm...: what rhino3dm makes of each file, one line an object."""

import sys
from typing import Any

import rhino3dm as r


def shape_of(model: Any, geometry: Any) -> str:
    if isinstance(geometry, r.Brep):
        return f"{'solid' if geometry.IsSolid else 'sheet'} of {len(geometry.Faces)} faces"
    if isinstance(geometry, r.Mesh):
        colors = sorted({"#{:02x}{:02x}{:02x}".format(*color) for color in geometry.VertexColors})
        kind = "closed" if geometry.IsClosed else "open"
        return " ".join([f"{kind} mesh of {len(geometry.Faces)} faces", *colors])
    if isinstance(geometry, r.InstanceReference):
        block = model.InstanceDefinitions.FindId(geometry.ParentIdefId)
        where = geometry.Xform
        return f"block {block.Name} of {len(block.GetObjectIds())} at {where.M03:g} {where.M13:g} {where.M23:g}"
    return type(geometry).__name__


def line_of(model: Any, item: Any) -> str:
    valid, log = item.Geometry.IsValidWithLog
    attributes = item.Attributes
    words = [shape_of(model, item.Geometry) if valid else "INVALID: " + " ".join(log.split())]
    if attributes.Name:
        words.append(f"named {attributes.Name}")
    if attributes.ColorSource == r.ObjectColorSource.ColorFromObject:
        words.append("in #{:02x}{:02x}{:02x}".format(*attributes.ObjectColor))
    if attributes.LayerIndex != 0:
        words.append(f"on {model.Layers.FindIndex(attributes.LayerIndex).Name}")
    return ", ".join(words)


def describe(path: str) -> list[str]:
    model = r.File3dm.Read(path)
    if model is None or model.Settings.ModelUnitSystem != r.UnitSystem.Millimeters:
        return ["INVALID: not a model in millimetres"]
    return [line_of(model, item) for item in model.Objects]


if __name__ == "__main__":
    lines = [line for path in sys.argv[1:] for line in describe(path)]
    sys.stdout.buffer.write("".join(line + "\n" for line in lines).encode())
    sys.exit(any(line.startswith("INVALID") for line in lines))
