// GLB, PLY and 3MF as other programs write them, and as nobody should.

#include "3mf/archive.hpp"
#include "models.hpp"

namespace tenon::test {
namespace {

template <class Number>
std::string bytes_of(std::initializer_list<Number> numbers) {
  return {reinterpret_cast<const char*>(numbers.begin()), numbers.size() * sizeof(Number)};
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

Measures measured(const std::string& bytes) { return measure(load_bytes(bytes, "sample").document).total; }

std::string refusal_of(const std::string& bytes, const ReadLimits& limits = {}) {
  try {
    load_bytes(bytes, "sample", {.limits = limits});
  } catch (const Error& refusal) {
    return refusal.what();
  }
  return "no refusal";
}

bool reports(const std::string& bytes, const std::string& code) {
  return std::ranges::count(load_bytes(bytes, "sample").report, code, &Diagnostic::code) > 0;
}

const std::string kPlyHeader = R"(ply
format ascii 1.0
comment a square pyramid
element vertex 5
property float x
property float y
property float z
property uchar red
property uchar green
property uchar blue
element face 5
property list uchar int vertex_index
property list uchar float texcoord
end_header
)";
const std::string kPly = kPlyHeader + R"(0 0 0 255 0 0
3 0 0 255 0 0
3 3 0 255 0 0
0 +3 0 255 0 0
0 0 2e0 255 0 0
4 3 2 1 0 2 .5 .5
3 0 1 4 0
3 1 2 4 0
3 2 3 4 0
3 3 0 4 0
)";

TEST(Ply, ReadsTextWithPolygonsAndVertexColours) {
  const Loaded loaded = load_bytes(kPly, "pyramid.ply");
  EXPECT_NEAR(measure(loaded.document).total.volume, 6, 1e-9);
  const BodyInfo body = loaded.document.part(0).bodies.at(0);
  EXPECT_EQ(body.color ? *body.color : body.face_colors.at(0), kRed);
}

TEST(Ply, ReadsBigEndianNumbersEdgesAndClouds) {
  const std::string head =
      "ply\r\nformat binary_big_endian 1.0\r\nelement vertex 2\r\nproperty short x\r\nproperty int8 y\r\nproperty "
      "float z\r\n";
  const std::string points("\xff\xfe\x0a\x3f\x80\0\0\x01\0\xff\0\0\0\0", 14);
  const Measures cloud = measured(head + "end_header\r\n" + points);
  EXPECT_EQ(cloud.counts.points, 2);
  EXPECT_EQ(cloud.box.min, (Vec3{-2, -1, 0}));
  EXPECT_EQ(cloud.box.max, (Vec3{256, 10, 1}));
  const std::string edge = "element edge 1\r\nproperty uchar vertex1\r\nproperty uchar vertex2\r\nend_header\r\n";
  EXPECT_EQ(measured(head + edge + points + std::string("\0\1", 2)).counts.wires, 1);
}

TEST(Ply, NamesThePlaceOfAFault) {
  EXPECT_EQ(refusal_of(replaced(kPly, "3 2 3 4", "3 2 3 5")), "sample: line 23: there is no vertex 5");
  EXPECT_EQ(refusal_of(replaced(kPly, "2e0", "2,0")), "sample: line 19: \"2,0\" is not a number");
  EXPECT_TRUE(holds(refusal_of(replaced(kPly, "2e0", "nan")), "not finite"));
  EXPECT_TRUE(holds(refusal_of(replaced(kPly, "face 5", "face 90000000")), "cut short"));
  EXPECT_TRUE(holds(refusal_of(kPly, {.entities = 9}), "limit.entities"));
  EXPECT_TRUE(reports(replaced(kPly, "element face", "element tristrips"), "ply-element-skipped"));
}

/// A tetrahedron of one metre as a strip with interleaved data, placed by two alike groups.
const std::string kGltf = R"({"asset":{"version":"2.0"},"scenes":[{"nodes":[0,1]}],
"nodes":[{"name":"A","children":[2]},{"name":"B","children":[3],"matrix":[2,0,0,0,0,2,0,0,0,0,2,0,0,5,0,1]},
 {"name":"tip","mesh":0},{"name":"tip","mesh":0}],
"meshes":[{"primitives":[{"attributes":{"POSITION":0},"indices":1,"mode":5,"material":0}]}],
"materials":[{"pbrMetallicRoughness":{"baseColorFactor":[1,0.21404114,0,1]}}],
"accessors":[{"bufferView":0,"componentType":5126,"count":4,"type":"VEC3"},
 {"bufferView":1,"componentType":5123,"count":6,"type":"SCALAR"}],
"bufferViews":[{"buffer":0,"byteLength":64,"byteStride":16},{"buffer":0,"byteOffset":64,"byteLength":12}],
"buffers":[{"byteLength":76}]})";

std::string glb_of(std::string json) {
  json.resize((json.size() + 3) / 4 * 4, ' ');
  const std::string binary =
      bytes_of<float>({0, 0, 0, 9, 0, 1, 0, 9, 1, 0, 0, 9, 0, 0, 1, 9}) + bytes_of<std::uint16_t>({0, 1, 2, 3, 0, 1});
  const auto word = [](std::size_t value) { return bytes_of({static_cast<std::uint32_t>(value)}); };
  return "glTF" + word(2) + word(28 + json.size() + binary.size()) + word(json.size()) + "JSON" + json +
         word(binary.size()) + std::string("BIN\0", 4) + binary;
}

TEST(Glb, ReadsNodesAsSharedPartsInMillimetresWithZUp) {
  const Document document = load_bytes(glb_of(kGltf), "sample").document;
  ASSERT_EQ(document.part_count(), 3);
  EXPECT_EQ(document.part(2).instances.at(1).name, "B");
  EXPECT_EQ(document.part(1).instances.at(0).name, "tip");
  const BodyInfo body = document.part(0).bodies.at(0);
  EXPECT_NEAR((body.color ? *body.color : body.face_colors.at(0)).green, 0.5, 1e-6);
  const Measures total = measure(document).total;
  EXPECT_NEAR(total.volume, 9e9 / 6, 1);
  EXPECT_LT(distance(total.box.min, {0, -2000, 0}) + distance(total.box.max, {2000, 0, 7000}), 1e-6);
}

TEST(Glb, LeavesOutAPrimitiveThatReachesOutsideItsData) {
  for (const auto& [from, to] : {std::pair{R"("count":4)", R"("count":4000000000)"},
                                 {R"("count":4)", R"("count":3)"},
                                 {R"("byteOffset":64)", R"("byteOffset":70)"},
                                 {R"("material":0)", R"("material":7)"},
                                 {R"("POSITION":0)", R"("POSITION":9)"}}) {
    EXPECT_TRUE(reports(glb_of(replaced(kGltf, from, to)), "glb-primitive-lost")) << to;
  }
}

TEST_F(SampleFiles, GlbRefusesCyclesOtherFilesAndTooMuch) {
  EXPECT_TRUE(holds(refusal_of(glb_of(replaced(kGltf, "[2]", "[0]"))), "N0: the node is inside itself"));
  const std::string uri = R"({"uri":")" + put("data.bin", std::string(76, '\0')).string() + R"(","byteLength":76})";
  EXPECT_TRUE(holds(refusal_of(glb_of(replaced(kGltf, R"({"byteLength":76})", uri))), "in another file"));
  const std::string draco = R"({"extensionsRequired":["KHR_draco_mesh_compression"],)";
  EXPECT_TRUE(holds(refusal_of(glb_of(replaced(kGltf, "{", draco))), "KHR_draco_mesh_compression"));
  const std::string deep = R"({"extras":)" + std::string(100'000, '[') + std::string(100'000, ']') + ',';
  EXPECT_TRUE(holds(refusal_of(glb_of(replaced(kGltf, "{", deep))), "limit.nesting"));
  EXPECT_TRUE(holds(refusal_of(glb_of(kGltf), {.entities = 10}), "limit.entities"));
  EXPECT_TRUE(holds(refusal_of(glb_of(kGltf), {.decompressed_bytes = 70}), "limit.decompressed.bytes"));
}

const std::string kMainModel = R"(<model unit="centimeter" xmlns:p="production"><resources>
<object id="1" name="pair"><components><component p:path="/3D/Objects/tip.model" objectid="1"/>
<component p:path="/3d/objects/TIP.model" objectid="1" transform="0 1 0 -1 0 0 0 0 1 0 0 5"/></components></object>
</resources><build><item objectid="1"/></build></model>)";
const std::string kTipModel = R"(<model unit="centimeter" xmlns:m="material"><resources>
<m:colorgroup id="7"><m:color color="#FF0000"/></m:colorgroup>
<object id="1" name="tip &amp; toe" pid="7" pindex="0"><mesh><vertices><vertex x="0" y="0" z="0"/>
<vertex x="3" y="0" z="0"/><vertex z="0" y="2" x="0"/><vertex x="0" y="0" z="+1"/></vertices><triangles>
<triangle v1="0" v2="2" v3="1"/><triangle v1="0" v2="1" v3="3"/><triangle v1="1" v2="2" v3="3"/>
<triangle v1="2" v2="0" v3="3"/></triangles></mesh></object></resources></model>)";

class ThreeMf : public SampleFiles {
 protected:
  static std::string archive_of(const std::string& main, const std::string& tip) {
    threemf::Archive archive("sample.3mf");
    archive.add("_rels/.rels", [](Spool& out) {
      out << R"(<Relationships><Relationship Target="/3D/a.model" Type="x/3dmodel"/></Relationships>)";
    });
    archive.add("3D/a.model", [&](Spool& out) { out << main; });
    archive.add("3D/Objects/tip.model", [&](Spool& out) { out << tip; });
    return archive.finish();
  }
};

TEST_F(ThreeMf, ReadsObjectsOfOtherMembersInTheirUnit) {
  const Document document = load_bytes(archive_of(kMainModel, kTipModel), "sample").document;
  ASSERT_EQ(document.part_count(), 2);
  EXPECT_EQ(document.part(0).name, "tip & toe");
  const BodyInfo body = document.part(0).bodies.at(0);
  EXPECT_EQ(body.color ? *body.color : body.face_colors.at(0), kRed);
  const Measures total = measure(document).total;
  EXPECT_NEAR(total.volume, 2000, 1e-6);
  EXPECT_LT(distance(total.box.min, {-20, 0, 0}) + distance(total.box.max, {30, 30, 60}), 1e-9);
}

TEST_F(ThreeMf, NamesThePlaceOfAFault) {
  EXPECT_EQ(refusal_of(archive_of(kMainModel, replaced(kTipModel, R"(v3="3")", R"(v3="4")"))),
            "sample: /3D/Objects/tip.model: line 5: the v3 of a triangle cannot be \"4\"");
  EXPECT_TRUE(holds(refusal_of(archive_of(replaced(kMainModel, R"(p:path="/3D/Objects/tip.model")", ""), "")),
                    "component of itself"));
  EXPECT_TRUE(holds(refusal_of(archive_of("<!DOCTYPE model [<!ENTITY a \"b\">]>" + kMainModel, kTipModel)),
                    "no document type"));
  EXPECT_TRUE(holds(refusal_of(archive_of(kMainModel, kTipModel.substr(0, 300))), "bad XML"));
  const std::string padded = archive_of(kMainModel + std::string(1 << 20, ' '), kTipModel);
  EXPECT_TRUE(holds(refusal_of(padded, {.decompressed_bytes = 1 << 19}), "limit.decompressed.bytes"));
  EXPECT_TRUE(holds(refusal_of(padded, {.entities = 10}), "limit.entities"));
}

TEST_F(ThreeMf, AndTheOthersAreNeverWholeWhenCutAndSurviveChangedBytes) {
  Dice dice(3);
  for (const std::string& whole : {archive_of(kMainModel, kTipModel), glb_of(kGltf), kPly}) {
    for (std::size_t size = 0; size + 2 < whole.size(); size += 7)
      EXPECT_NE(refusal_of(whole.substr(0, size)), "no refusal") << size;
    int refused = 0;
    for (int i = 0; i < 300; ++i) {
      std::string changed = whole;
      changed[dice.below(static_cast<int>(whole.size()))] = "0159-\xff\x7f\0"[dice.below(8)];
      refused += refusal_of(changed).starts_with("sample: ") ? 1 : 0;
    }
    EXPECT_GT(refused, 60);
  }
}

}  // namespace
}  // namespace tenon::test
