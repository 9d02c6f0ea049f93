// STL, OBJ, PLY, 3MF and GLB files.
#include "fuzz/seeds/meshes.hpp"

#include <fstream>

#include "limits/capped.hpp"
#include "support/specimens.hpp"

namespace tenon::test {
namespace {

std::string times(std::size_t count, std::string_view text) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

TEST(MeshLimits, NoCountIsTrusted) {
  std::string stl(84 + 50, '\0');
  stl.replace(80, 4, "\xff\xff\xff\xff");
  stl[84 + 27] = stl[84 + 43] = 0x40;  // the x of one corner and the y of another are 2
  EXPECT_TRUE(is_reported(stl, "stl-cut-short"));
  const auto ply = [](const std::string& count, const std::string& rest) {
    return "ply\nformat ascii 1.0\nelement vertex " + count +
           "\nproperty float x\nproperty float y\nproperty float z\n" + rest;
  };
  const std::string faces = "element face 1\nproperty list uint int vertex_indices\nend_header\n0 0 0\n";
  EXPECT_TRUE(is_refused(ply("99999999", "end_header\n0 0 0\n"), "cut short"));
  EXPECT_TRUE(is_refused(ply("1e12", "end_header\n0 0 0\n"), "limit.entities"));
  EXPECT_TRUE(is_refused(ply("1", faces + "4000000000 0 0 0\n"), "cut short"));
  EXPECT_TRUE(is_refused(ply("1", "end_header\n0 nan 0\n"), "not finite"));
  EXPECT_TRUE(is_reported(ply("1", faces + "2 0 0\n"), "fewer than three vertices"));
}

TEST(MeshLimits, ALongNameOnManyThings) {
  const std::string name(1 << 20, 'n'), facet = "facet vertex 0 0 0 vertex 1 0 0 vertex 0 1 0 endfacet\n";
  EXPECT_TRUE(is_refused("solid\n" + facet + "endsolid\nsolid " + name + "\n" + times(5000, facet) + "endsolid\n",
                         "limit.expansion"));
  EXPECT_TRUE(is_refused("v 0 0 0\no " + name + "\np" + times(5000, " 1"), "limit.expansion"));
  EXPECT_TRUE(is_refused("v 0 0 0\nusemtl " + name + "\n" + times(5000, "p 1\nl 1 1\n"), "limit.expansion"));
}

TEST(MeshLimits, AMaterialFilePastALimitRefusesTheModel) {
  const Folder folder;
  std::ofstream(folder.path / "hostile.mtl") << times(100, "newmtl a\n");
  const std::string obj = "mtllib hostile.mtl\nv 0 0 0\np 1\n";
  for (const std::string limit : {"limit.entities", "limit.file.bytes"}) {
    EXPECT_TRUE(is_refused(obj, limit, {"--library", folder.path.string(), "--set", limit + "=50"}));
  }
  EXPECT_TRUE(
      is_refused("mtllib a.mtl b.mtl\n" + obj, "limit.referenced.files", {"--set", "limit.referenced.files=2"}));
}

/// Each object has the next as a component so many times.
std::string nested_3mf(int depth, int copies) {
  std::string model = "<model>";
  for (int i = 1; i <= depth; ++i) {
    model += "<object id='" + std::to_string(i) + "'>" +
             times(i < depth ? copies : 0, "<component objectid='" + std::to_string(i + 1) + "'/>") + "</object>";
  }
  return packed_3mf(model + "<item objectid='1'/></model>");
}

TEST(MeshLimits, ThreeMf) {
  EXPECT_TRUE(is_refused(nested_3mf(257, 1), "limit.nesting"));
  EXPECT_TRUE(is_reported(nested_3mf(50'000, 1), "no-geometry", {"--set", "limit.nesting=1e6"}));
  EXPECT_TRUE(is_refused(nested_3mf(100, 2), "limit.expansion"));
  EXPECT_TRUE(is_refused(packed_3mf("<model name='" + std::string(5 << 20, 'n') + "'/>"), "longer than 4 MiB"));
  EXPECT_TRUE(is_reported(packed_3mf("<model>" + std::string(5 << 20, ' ') + "</model>"), "no-geometry"));
}

TEST(MeshLimits, AGlbImageMayLieAnywhere) {
  const std::string head = R"({"asset":{"version":"2.0"},"scenes":[{"nodes":[0]}],"nodes":[{"mesh":0}],
"meshes":[{"primitives":[{"attributes":{"POSITION":0},"mode":0}]}],"buffers":[{"byteLength":12}],
"accessors":[{"bufferView":0,"componentType":5126,"count":1,"type":"VEC3"}],
"bufferViews":[{"buffer":0,"byteLength":12},{"buffer":0,"byteOffset":4000,"byteLength":8}],)";
  for (const char* key : {R"("images")", R"("im\u0061ges")"}) {
    const std::string json = head + key + R"(:[{"bufferView":1,"mimeType":"image/png"},{"bufferView":9}]})";
    EXPECT_EQ(checked_within_caps(packed_glb(json, std::string(12, '\0'))).code, 0) << key;
  }
}

TEST(MeshLimits, Glb) {
  const std::string head = R"({"asset":{"version":"2.0"},"scenes":[{"nodes":[0]}],"nodes":[{"mesh":0}],)";
  const std::string deep = packed_glb(head + R"("extras":)" + times(100'000, "[") + times(100'000, "]") + "}");
  EXPECT_TRUE(is_refused(deep, "limit.nesting"));
  EXPECT_TRUE(is_refused(deep, "nests over 1000 deep", {"--set", "limit.nesting=1e6"}));
  EXPECT_TRUE(is_refused(packed_glb(head + R"("materials":[)" + times(500'000, "{},") + "{}]}"), "limit.expansion"));

  const std::string zeros(600'000, '\0'), buffer = R"({"byteLength":600000})";
  EXPECT_TRUE(is_refused(packed_glb(head + R"("buffers":[)" + times(3000, buffer + ",") + buffer + "]}", zeros),
                         "limit.expansion"));
  const std::string data = R"("buffers":[)" + buffer + R"(],"bufferViews":[{"buffer":0,"byteLength":600000}],
"accessors":[{"bufferView":0,"componentType":5121,"count":200000,"type":"VEC3"},
{"bufferView":0,"componentType":5121,"count":1,"type":"SCALAR"}],)";
  const auto repeating = [&](const std::string& fields) {
    const std::string primitive = R"({"attributes":{"POSITION":0},)" + fields + "}";
    return packed_glb(head + data + R"("meshes":[{"primitives":[)" + times(2000, primitive + ",") + primitive + "]}]}",
                      zeros);
  };
  EXPECT_TRUE(is_refused(repeating(R"("mode":0)"), "limit.expansion"));
  EXPECT_TRUE(is_refused(repeating(R"("mode":5)"), "limit.expansion"));
  EXPECT_EQ(checked_within_caps(repeating(R"("mode":0,"indices":1)")).code, 0) << "only what is used counts";
}

}  // namespace
}  // namespace tenon::test
