#include "fuzz/seeds/meshes.hpp"

#include <algorithm>

#include "3mf/archive.hpp"
#include "fuzz/seeds/seeds.hpp"
#include "support/shapes.hpp"
#include "support/specimens.hpp"

namespace tenon::test {
namespace {

template <class Number>
std::string bytes_of(std::initializer_list<Number> numbers) {
  return {reinterpret_cast<const char*>(numbers.begin()), numbers.size() * sizeof(Number)};
}

/// With those that tenon writes of an assembly and of a round solid.
Seeds with_written(Seeds seeds, std::string_view extension) {
  seeds.push_back(written(assembly(), extension));
  seeds.push_back(written(healed_model(cone(3, 0, 4)), extension));
  return seeds;
}

std::string colored_stl(std::string header, std::uint16_t spare) {
  header.resize(80, ' ');
  return header + bytes_of<std::uint32_t>({2}) + bytes_of<float>({0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 2, 0}) +
         bytes_of({spare}) + bytes_of<float>({0, 0, 1, 2, 0, 0, 2, 2, 0, 0, 2, 0}) + bytes_of<std::uint16_t>({0x8000});
}

constexpr std::string_view kTextStl = R"(solid tip
color 1 0.5 0
facet normal 0 0 -1 outer loop vertex 0 0 0 vertex 0 2 0 vertex 3 0 0 endloop endfacet
facet normal 0 -1 0 outer loop vertex 0 0 0 vertex 3 0 0 vertex 0 0 1 endloop endfacet
facet normal 1 1 1 outer loop vertex 3 0 0 vertex 0 2 0 vertex 0 0 1 endloop endfacet
facet normal -1 0 0 outer loop vertex 0 2 0 vertex 0 0 0 vertex 0 0 1 endloop endfacet
endsolid tip solid flat facet normal 0 0 1
vertex 0 0 5 vertex 1,5 0 5 vertex 1,5 1 5 vertex 0 1 5
end solid
)";

constexpr std::string_view kObj = R"(# all statements
mtllib a.mtl b.mtl
o part
v 0 0 0 1 0 0
v 3 0 0 0 1 0
v 0 2 0 0 0 1
v 0 0 1 1
vn 0 0 1
vt 0 0
g side
usemtl red
f 1/1/1 3//1 2/1
f -4 -3 \
 -1
s off
fo 2 3 4
g
f 3 1 4
l 1 2 3
l 2 2
p 1 4
curv 0 1 1 2
what 1
)";

constexpr std::string_view kPlyHeader = R"( 1.0
comment all kinds of element
element vertex 4
property float x
property float y
property float z
property uchar red
property uchar green
property uchar diffuse_blue
element face 4
property list uchar int vertex_indices
element edge 1
property short vertex1
property ushort vertex2
element other 1
property list char double weights
end_header
)";

constexpr std::string_view kPlyBody = R"(0 0 0 255 0 0
3 0 0 0 255 0
0 2 0 0 0 255
0 0 1 9 9 9
3 0 2 1
3 0 1 3
3 1 2 3
3 2 0 3
0 3
2 0.5 1
)";

std::string big_endian_cloud() {
  std::string numbers = bytes_of<double>({1, 2, 3, 4, 5, 6});
  std::ranges::reverse(numbers);
  return "ply\r\nformat binary_big_endian 1.0\r\nelement vertex 2\r\nproperty float64 x\r\nproperty float64 y\r\n"
         "property float64 z\r\nend_header\r\n" +
         numbers;
}

constexpr std::string_view k3mf = R"(<model unit="centimeter" xmlns:p="production"><resources>
<basematerials id="3"><base name="blue" displaycolor="#0000FF80"/></basematerials>
<object id="2" pid="3" pindex="0"><mesh><b:beamlattice/></mesh></object>
<object id="1" name="pair"><components>
<component p:path="/3D/1.model" objectid="1"/>
<component objectid="2"/>
<component p:path="/3d/1.MODEL" objectid="1" transform="0 1 0 -1 0 0 0 0 1 0 0 5"/>
</components></object>
<object id="4" pid="8" pindex="0"/>
</resources><build>
<item objectid="1" transform="1 0 0 0 1 0 0 0 -1 0 0 0"/>
</build></model>)"
                                  "\f"
                                  R"(<model><resources>
<m:colorgroup id="7"><m:color color="#FF0000"/><m:color color="#00FF00"/></m:colorgroup>
<object id="1" name="tip &amp; toe" pid="7" pindex="0"><mesh><vertices>
<vertex x="0" y="0" z="0"/>
<vertex x="3" y="0" z="0"/>
<vertex x="0" y="2" z="0"/>
<vertex x="0" y="0" z="+1"/>
</vertices><triangles>
<triangle v1="0" v2="2" v3="1"/>
<triangle v1="0" v2="1" v3="3" p1="1"/>
<triangle v1="1" v2="2" v3="3" pid="7" p1="0"/>
<triangle v1="2" v2="0" v3="3"/>
</triangles></mesh></object></resources></model>)";

constexpr std::string_view kGltf = R"({"asset":{"version":"2.0"},"scene":0,"scenes":[{"nodes":[0,1]},{"nodes":[]}],
"extensionsRequired":["KHR_mesh_quantization"],
"nodes":[{"name":"A","children":[2],"rotation":[0,0.6,0,0.8],"scale":[1,2,1],"translation":[0,0,3]},
 {"children":[3],"mesh":1,"matrix":[2,0,0,0,0,2,0,0,0,0,2,0,0,5,0,1]},
 {"name":"tip","mesh":0},{"mesh":0,"extensions":{"EXT_mesh_gpu_instancing":{}}}],
"meshes":[{"primitives":[{"attributes":{"POSITION":0,"COLOR_0":2},"indices":1,"mode":5,"material":0}]},
 {"name":"rest","primitives":[
 {"attributes":{"POSITION":0},"mode":0},
 {"attributes":{"POSITION":0},"indices":1,"mode":1},
 {"attributes":{"POSITION":0},"mode":2},
 {"attributes":{"POSITION":0},"mode":3},
 {"attributes":{"POSITION":0},"indices":1},
 {"attributes":{"POSITION":0},"mode":6}]}],
"materials":[{"alphaMode":"BLEND","pbrMetallicRoughness":{"baseColorFactor":[1,0.2,0,0.5]}}],
"images":[{"bufferView":1,"mimeType":"image/png"}],"textures":[{"source":0}],
"accessors":[{"bufferView":0,"componentType":5126,"count":4,"type":"VEC3"},
 {"bufferView":1,"componentType":5123,"count":6,"type":"SCALAR"},
 {"bufferView":0,"byteOffset":12,"componentType":5121,"normalized":true,"count":4,"type":"VEC4"}],
"bufferViews":[{"buffer":0,"byteLength":64,"byteStride":16},{"buffer":0,"byteOffset":64,"byteLength":12}],
"buffers":[{"byteLength":76},{"byteLength":3,"uri":"data:application/octet-stream;base64,AAAA"}]})";

}  // namespace

std::string packed_3mf(std::string_view models) {
  threemf::Archive archive("packed");
  archive.add("_rels/.rels", [](Spool& out) {
    out << R"(<Relationships><Relationship Target="/3D/0.model" Type="x/3dmodel"/></Relationships>)";
  });
  for (std::size_t number = 0, start = 0; start <= models.size(); ++number) {
    const std::string_view model = models.substr(start, models.find('\f', start) - start);
    archive.add(("3D/" + std::to_string(number) + ".model").c_str(), [&](Spool& out) { out << model; });
    start += model.size() + 1;
  }
  return archive.finish();
}

std::string packed_glb(std::string json, std::string binary) {
  json.resize((json.size() + 3) / 4 * 4, ' ');
  if (binary.empty()) {
    binary =
        bytes_of<float>({0, 0, 0, 9, 0, 1, 0, 9, 1, 0, 0, 9, 0, 0, 1, 9}) + bytes_of<std::uint16_t>({0, 1, 2, 3, 0, 1});
  }
  const auto word = [](std::size_t value) { return bytes_of({static_cast<std::uint32_t>(value)}); };
  return "glTF" + word(2) + word(28 + json.size() + binary.size()) + word(json.size()) + "JSON" + json +
         word(binary.size()) + std::string("BIN\0", 4) + binary;
}

Seeds stl_seeds() {
  return with_written(
      {std::string(kTextStl), colored_stl("solid of VisCAM", 0x801f), colored_stl("COLOR=abcd", 0x001f)}, ".stl");
}

Seeds obj_seeds() { return with_written({std::string(kObj), "v 1 2 3 255 0 0\r\nv 4,5 5 6\r\n"}, ".obj"); }

Seeds ply_seeds() {
  return with_written({std::string("ply\nformat ascii").append(kPlyHeader).append(kPlyBody), big_endian_cloud()},
                      ".ply");
}

Seeds threemf_seeds() { return {std::string(k3mf), packed_3mf(k3mf), written(assembly(), ".3mf")}; }

Seeds glb_seeds() { return with_written({std::string(kGltf), packed_glb(std::string(kGltf))}, ".glb"); }

}  // namespace tenon::test
