#include "fuzz/seeds/seeds.hpp"

namespace tenon::test {
namespace {

constexpr const char* kFigures = R"(#VRML V2.0 utf8
WorldInfo { title "a \"b\"" info [ "c" "d" ] }
DEF Top Transform { translation 1 2 3 rotation 0 1 1 0.5 scale 1 2 3 scaleOrientation 1 0 0 1 center 1 1 1 children [
  DEF S Shape { geometry Box { size 1 2 3 } appearance Appearance {
    material Material { diffuseColor 1 0 0 emissiveColor 0 1 0 transparency 0.5 } texture ImageTexture { url "a.png" } } }
  Shape { geometry Sphere { radius 2 } } ] }
Switch { whichChoice 1 choice [ NULL USE S Shape { geometry Cone { bottomRadius 2 height 3 bottom FALSE } } ] }
LOD { level [ Anchor { children Shape { geometry Cylinder { radius 1 height 2 top FALSE } } } USE S ] }
Billboard { children Collision { children Transform { scale -1 1 0 children USE S } } }
Shape { geometry Box { size 1 0 1 } } Shape { geometry Cone { height 0 } } Shape { geometry Text { string "a" } }
DEF T Script { field SFNode n USE T eventIn SFTime t } ROUTE T.a TO Top . b
)";

constexpr const char* kSets = R"(#VRML V2.0 utf8
DEF Half Group { children Shape { geometry IndexedFaceSet {
  coord DEF C Coordinate { point [ 0 0 0, 1 0 0, 1 1 0, 0 1 0, 0 0 1, 1 0 1, 1 1 1, 0 1 1, 0.5 0.2 1 ] }
  coordIndex [ 4 5 6 7 -1 0 1 5 4 -1 1 2 6 5 -1 2 3 7 6 -1 0 4 7 0x3 ]
  color DEF K Color { color [ 1 0 0, 0 1 0 ] } colorIndex [ 0 1 0 1 1 ] colorPerVertex FALSE } } }
Transform { scale 1 1 -1 children USE Half }
DEF Void Transform { scale 0.2 0.2 0.2 translation 0.3 0.3 0.3 children Shape { geometry IndexedFaceSet {
  coord USE C ccw FALSE color USE K coordIndex [ 0 3 1 -1 0 1 4 -1 0 4 3 -1 1 3 4 ] } } }
Transform { translation 3 0 0 children Shape { geometry IndexedFaceSet { coord USE C
  coordIndex [ 4 8 5 6 7 -1 0 2 1 8 3 -1 0 1 5 -1 0 1 6 -1 0 1 7 -1 0 1 7 -1 1 0 7 ] } } }
Shape { geometry IndexedLineSet { coord USE C color USE K coordIndex [ 0 1 2 -1 3 4 ] } }
Shape { geometry PointSet { coord USE C color USE K } }
)";

constexpr const char* kGrids = R"(#VRML V2.0 utf8
Shape { geometry Extrusion { spine [ 0 0 0, 0 2 0, 0 2 0, 1 4 0 ] crossSection [ 1 1, 1 -1, 0 0.5, -1 -1, -1 1, 1 1 ]
  scale [ 1 1, 0.5 0.5 ] orientation [ 0 1 0 0, 0 1 0 0.3 ] endCap TRUE } }
Shape { geometry Extrusion { spine [ 9 0 9, 9 0 -9, -9 0 -9, 9 0 9 ] beginCap FALSE ccw FALSE } }
Shape { geometry ElevationGrid { xDimension 3 zDimension 2 xSpacing 2 zSpacing 1 height [ 0 1 0 2 1 0 ]
  color Color { color [ 1 0 0 0 0 1 ] } colorPerVertex FALSE } }
)";

/// A shaft with a tip, for recognition, with a crack and a T-junction beside it.
constexpr const char* kShaft = R"(#VRML V2.0 utf8
Shape { geometry Extrusion { spine [ 0 0 0, 0 2 0, 0 3 0 ] scale [ 1 1, 1 1, 0.5 0.5 ]
  crossSection [ 1 0, 0.866025 -0.5, 0.5 -0.866025, 0 -1, -0.5 -0.866025, -0.866025 -0.5, -1 0, -0.866025 0.5,
                 -0.5 0.866025, 0 1, 0.5 0.866025, 0.866025 0.5, 1 0 ] } }
Shape { geometry IndexedFaceSet { coord Coordinate { point [ 3 0 0, 5 0 0, 4 1 0, 4 0 0, 4 -1 0, 3.000001 0 0 ] }
  coordIndex [ 0 1 2 -1 5 4 3 -1 3 4 1 -1 ] } }
)";

constexpr const char* kPrototypes = R"(#VRML V2.0 utf8
PROTO Slab [ field SFVec3f size 1 2 3 exposedField MFNode more [ Shape { geometry Box {} } ] eventOut SFBool e ] {
  PROTO Inner [ field SFVec3f s 1 1 1 ] { Box { size IS s } }
  Group { children [ Shape { geometry Inner { s IS size } } Group { children IS more } ] } }
EXTERNPROTO Far [ field SFFloat r ] [ "urn:x:y" "far%20.wrl#Far" ]
DEF two words Slab { size 2 2 2 more [ Slab {} ] } Odd { translation 5 0 0 children USE two words } Far { r 1 }
Inline { url "file:///C:/gone.wrl" }
)";

constexpr const char* kFirstVersion = R"(#VRML V1.0 ascii
Separator { Material { diffuseColor [ 1 0 0, 0 1 0 ] transparency [ 0 0.5 ] } MaterialBinding { value PER_PART }
  DEF A Group { Translation { translation 3 0 0 } Cube { width 1 height 2 depth 3 } }
  Rotation { rotation 0 0 1 1 } RotationXYZ { axis Y angle 1 } Scale { scaleFactor 2 2 2 } USE A USE A
  TransformSeparator { MatrixTransform { matrix 1 0 0 0 0.5 1 0 0 0 0 1 0 1 2 3 1 } Cone { parts (SIDES | BOTTOM) } }
  Switch { whichChild -3 Cylinder { parts TOP } Switch { whichChild -2 Sphere {} } }
  LOD { Ball { fields [ SFFloat radius ] isA [ "Sphere" ] radius 3 } } WWWInline { name "gone.wrl" } }
WWWAnchor { Coordinate3 { point [ 0 0 0, 1 0 0, 0 1 0, 1 1 0, 0 2 1 ] } BaseColor { rgb [ 1 1 0, 0 0 1 ] }
  ShapeHints { vertexOrdering CLOCKWISE } MaterialBinding { value PER_VERTEX_INDEXED }
  IndexedFaceSet { coordIndex [ 0 1 2 -1 ] materialIndex [ 0 1 0 -1 ] } Transform { translation 0 0 2 scaleFactor 1 2 1 }
  IndexedTriangleStripSet { coordIndex [ 0 1 2 3 4 -1 ] } MaterialBinding { value PER_PART }
  IndexedLineSet { coordIndex [ 0 1 4 ] } LineSet { numVertices [ 2 -1 ] } PointSet { startIndex 1 numPoints 2 }
  FaceSet { startIndex 1 numVertices 3 vertexProperty VertexProperty { vertex [ 0 0 5, 1 0 5, 0 1 5, 1 1 6 ] } } }
)";

}  // namespace

Seeds vrml_seeds() {
  Seeds seeds = written_specimens(".wrl");
  seeds.insert(seeds.end(),
               {kFigures, kSets, kGrids, kPrototypes, kFirstVersion,
                "#VRML V2.0 utf8\nWorldInfo { title \"\x95\\\" }\nDEF \x83{\x81[ Shape { geometry Box {} }\n"});
  // Its length says whether it is recognised.
  std::string shaft = kShaft;
  seeds.push_back(shaft.append(4 - shaft.size() % 4, '\n'));
  return seeds;
}

}  // namespace tenon::test
