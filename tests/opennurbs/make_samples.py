"""make_samples.py FOLDER: has rhino3dm write the files that peer_test.cpp reads."""

import sys
from typing import Any

import rhino3dm as r

P = r.Point3d


def circle(radius: float, x: float = 0, y: float = 0) -> Any:
    return r.Circle(P(x, y, 0), radius)


def rectangle(width: float, height: float) -> Any:
    corners = [(0, 0), (width, 0), (width, height), (0, height), (0, 0)]
    return r.PolylineCurve([P(x, y, 0) for x, y in corners])


def solids() -> Any:
    """Named solids, far from each other."""
    plate = r.Extrusion.Create(rectangle(4, 3), 2, True)
    plate.AddInnerProfile(r.ArcCurve.CreateFromArc(r.Arc(circle(1, 2, 1.5), 6.283185307179586)))
    stadium = r.PolyCurve()
    stadium.Append(r.Line(P(0, -1, 0), P(3, -1, 0)))
    stadium.Append(r.Arc(P(3, -1, 0), P(4, 0, 0), P(3, 1, 0)))
    stadium.Append(r.Line(P(3, 1, 0), P(0, 1, 0)))
    stadium.Append(r.Arc(P(0, 1, 0), P(-1, 0, 0), P(0, -1, 0)))
    shapes = {
        "box": r.Brep.CreateFromBoundingBox(r.BoundingBox(0, 0, 0, 1, 2, 3)),
        "ball": r.Sphere(P(0, 0, 0), 2).ToBrep(),
        "can": r.Cylinder(circle(1), 3).ToBrep(True, True),
        "plate": plate,
        "plate B-rep": plate.ToBrep(True),
        "stadium": r.Extrusion.Create(stadium, 2, True),
        "stadium B-rep": r.Extrusion.Create(stadium, 2, True).ToBrep(False),
    }
    model = r.File3dm()
    model.Settings.ModelUnitSystem = r.UnitSystem.Millimeters
    for place, (name, shape) in enumerate(shapes.items()):
        shape.Transform(r.Transform.Translation(10 * place, 0, 0))
        attributes = r.ObjectAttributes()
        attributes.Name = name
        model.Objects.Add(shape, attributes)
    return model


def scene() -> Any:
    """In inches: a cube that is placed twice, a curve on a coloured layer, a point and a mesh."""
    model = r.File3dm()
    model.Settings.ModelUnitSystem = r.UnitSystem.Inches
    model.Layers.AddLayer("Plain", (0, 0, 0, 255))
    on_layer = r.ObjectAttributes()
    on_layer.LayerIndex = model.Layers.AddLayer("Grün", (0, 255, 0, 255))
    model.Objects.AddCircle(circle(2), on_layer)
    model.Objects.AddPoint(1, 2, 3)

    red = r.ObjectAttributes()
    red.ObjectColor = (255, 0, 0, 255)
    red.ColorSource = r.ObjectColorSource.ColorFromObject
    cube = r.Brep.CreateFromBoundingBox(r.BoundingBox(0, 0, 0, 1, 1, 1))
    block = model.InstanceDefinitions[model.InstanceDefinitions.Add("cube", "", "", "", P(0, 0, 0), (cube,), (red,))]
    for x in (5, 10):
        model.Objects.AddInstanceObject(r.InstanceReference(block.Id, r.Transform.Translation(x, 0, 0)))

    mesh = r.Mesh()
    for corner in ((0, 0, 0), (1, 0, 0), (0, 1, 0)):
        mesh.Vertices.Add(*corner)
    mesh.Faces.AddFace(0, 1, 2)
    model.Objects.AddMesh(mesh)
    return model


def meshes() -> Any:
    """In centimetres: a blue pyramid on a quadrilateral, and a sheet of 100 x 100 squares that is large enough to be
    compressed."""
    pyramid, sheet = r.Mesh(), r.Mesh()
    for corner in ((0, 0, 1), (2, 0, 1), (2, 2, 1), (0, 2, 1), (1, 1, 4)):
        pyramid.Vertices.Add(*corner)
        pyramid.VertexColors.Add(0, 0, 255)
    for face in ((0, 3, 2, 1), (0, 1, 4), (1, 2, 4), (2, 3, 4), (3, 0, 4)):
        pyramid.Faces.AddFace(*face)
    for place in range(101 * 101):
        sheet.Vertices.Add(*divmod(place, 101), 0)
        if place % 101 > 0 and place > 101:
            sheet.Faces.AddFace(place, place - 101, place - 102, place - 1)
    sheet.Normals.ComputeNormals()
    model = r.File3dm()
    model.Settings.ModelUnitSystem = r.UnitSystem.Centimeters
    for name, mesh in (("pyramid", pyramid), ("sheet", sheet)):
        attributes = r.ObjectAttributes()
        attributes.Name = name
        model.Objects.AddMesh(mesh, attributes)
    return model


if __name__ == "__main__":
    written = [solids().Write(f"{sys.argv[1]}/solids{version}.3dm", version) for version in range(2, 9)]
    written += [scene().Write(f"{sys.argv[1]}/scene{version}.3dm", version) for version in range(3, 9)]
    written += [meshes().Write(f"{sys.argv[1]}/meshes{version}.3dm", version) for version in range(2, 9)]
    sys.exit(not all(written))
