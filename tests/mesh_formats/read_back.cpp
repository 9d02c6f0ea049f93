#include "read_back.hpp"

#include <gtest/gtest.h>
#include <minizip/unzip.h>
#include <tiny_gltf.h>

#include <cstring>
#include <fstream>
#include <map>
#include <sstream>

namespace tenon::test {
namespace {

template <class T>
T take(std::istream& in) {
  T value{};
  in.read(reinterpret_cast<char*>(&value), sizeof value);
  return value;
}

Vec3 take_text(std::istream& in) {
  Vec3 p;
  in >> p.x >> p.y >> p.z;
  return p;
}

Vec3 widened(const std::array<float, 3>& p) { return {p[0], p[1], p[2]}; }

Facet placed(Facet facet, const Transform& map) {
  for (Vec3& corner : facet.corners) corner = map.point(corner);
  return facet;
}

std::string unzipped(const std::filesystem::path& path, const char* name) {
  unzFile zip = unzOpen(path.c_str());
  unz_file_info entry{};
  EXPECT_EQ(unzLocateFile(zip, name, 1), UNZ_OK) << name;
  unzGetCurrentFileInfo(zip, &entry, nullptr, 0, nullptr, 0, nullptr, 0);
  std::string text(entry.uncompressed_size, 0);
  unzOpenCurrentFile(zip);
  unzReadCurrentFile(zip, text.data(), text.size());
  EXPECT_EQ(unzCloseCurrentFile(zip), UNZ_OK);
  unzClose(zip);
  return text;
}

std::string attribute(const std::string& tag, const std::string& name, const std::string& otherwise = "") {
  const std::size_t found = tag.find(" " + name + "=\""), start = found + name.size() + 3;
  return found == std::string::npos ? otherwise : tag.substr(start, tag.find('"', start) - start);
}

Transform transform_of(const tinygltf::Node& node) {
  EXPECT_TRUE(node.matrix.empty());
  Transform map;
  if (!node.scale.empty()) map = {map.x * node.scale[0], map.y * node.scale[1], map.z * node.scale[2]};
  if (!node.rotation.empty()) {
    const Vec3 axis{node.rotation[0], node.rotation[1], node.rotation[2]};
    for (Vec3* v : {&map.x, &map.y, &map.z}) *v += cross(axis, cross(axis, *v) + *v * node.rotation[3]) * 2;
  }
  if (!node.translation.empty()) map.origin = {node.translation[0], node.translation[1], node.translation[2]};
  return map;
}

template <class T>
std::vector<T> elements(const tinygltf::Model& gltf, int accessor) {
  std::vector<T> values(gltf.accessors[accessor].count);
  const tinygltf::BufferView& view = gltf.bufferViews[gltf.accessors[accessor].bufferView];
  std::memcpy(values.data(), gltf.buffers[0].data.data() + view.byteOffset, view.byteLength);
  return values;
}

void add_primitive(const tinygltf::Model& gltf, const tinygltf::Primitive& primitive, const Transform& map,
                   Scene& scene) {
  const auto indices = elements<std::uint32_t>(gltf, primitive.indices);
  if (primitive.mode == TINYGLTF_MODE_LINE) scene.segments += indices.size() / 2;
  if (primitive.mode == TINYGLTF_MODE_POINTS) scene.points += indices.size();
  if (primitive.mode != TINYGLTF_MODE_TRIANGLES) return;
  const auto positions = elements<std::array<float, 3>>(gltf, primitive.attributes.at("POSITION"));
  const std::vector<double>& factor = gltf.materials[primitive.material].pbrMetallicRoughness.baseColorFactor;
  const auto srgb = [](double c) { return c <= 0.0031308 ? 12.92 * c : 1.055 * std::pow(c, 1 / 2.4) - 0.055; };
  for (std::size_t i = 0; i < indices.size(); i += 3) {
    Facet facet{.color = {srgb(factor[0]), srgb(factor[1]), srgb(factor[2]), factor[3]}};
    for (int k = 0; k < 3; ++k) facet.corners[k] = widened(positions[indices[i + k]]);
    if (map.determinant() < 0) std::swap(facet.corners[1], facet.corners[2]);  // As the specification says.
    scene.facets.push_back(placed(facet, map));
  }
}

void add_node(const tinygltf::Model& gltf, const tinygltf::Node& node, const Transform& parent, Scene& scene) {
  const Transform map = parent * transform_of(node);
  scene.names.insert(node.name);
  for (const int child : node.children) add_node(gltf, gltf.nodes[child], map, scene);
  if (node.mesh < 0) return;
  for (const tinygltf::Primitive& primitive : gltf.meshes[node.mesh].primitives)
    add_primitive(gltf, primitive, map, scene);
}

}  // namespace

Scene read_binary_stl(const std::filesystem::path& path) {
  std::ifstream in(path, std::ios::binary);
  in.ignore(80);
  Scene scene{std::vector<Facet>(take<std::uint32_t>(in))};
  EXPECT_EQ(std::filesystem::file_size(path), 84 + 50 * scene.facets.size());
  for (auto& [corners, color] : scene.facets) {
    const Vec3 normal = widened(take<std::array<float, 3>>(in));
    for (Vec3& corner : corners) corner = widened(take<std::array<float, 3>>(in));
    EXPECT_NEAR(dot(normal, normalized(cross(corners[1] - corners[0], corners[2] - corners[0]))), 1, 1e-6);
    in.ignore(2);
  }
  return scene;
}

Scene read_text_stl(const std::filesystem::path& path) {
  std::ifstream in(path);
  Scene scene;
  int corner = 0;
  for (std::string word; in >> word;) {
    if (word == "facet") scene.facets.emplace_back();
    if (word == "vertex") scene.facets.back().corners[corner++ % 3] = take_text(in);
  }
  return scene;
}

Scene read_ply(const std::filesystem::path& path) {
  std::ifstream in(path, std::ios::binary);
  Scene scene;
  std::vector<Vec3> points;
  bool colored = false;
  for (std::string line; std::getline(in, line) && line != "end_header";) {
    if (line.starts_with("element vertex ")) points.resize(std::stoul(line.substr(15)));
    if (line.starts_with("element face ")) scene.facets.resize(std::stoul(line.substr(13)));
    colored |= line == "property uchar red";
  }
  for (Vec3& point : points) point = take<Vec3>(in);
  for (auto& [corners, color] : scene.facets) {
    EXPECT_EQ(take<char>(in), 3);
    for (Vec3& corner : corners) corner = points.at(take<std::int32_t>(in));
    if (!colored) continue;
    for (double* channel : {&color.red, &color.green, &color.blue, &color.opacity})
      *channel = take<std::uint8_t>(in) / 255.0;
  }
  EXPECT_EQ(in.tellg(), std::filesystem::file_size(path));
  return scene;
}

Scene read_obj(const std::filesystem::path& path) {
  Scene scene;
  std::vector<Vec3> points{{}}, normals{{}};
  std::map<std::string, Color> materials;
  Color color;
  std::ifstream in(path);
  for (std::string line; std::getline(in, line);) {
    std::istringstream words(line);
    std::string key, name;
    words >> key;
    if (key == "v" || key == "vn") (key == "v" ? points : normals).push_back(take_text(words));
    if (key == "o" && words >> name) scene.names.insert(name);
    if (key == "usemtl" && words >> name) color = materials.at(name);
    if (key == "l") scene.segments += std::ranges::count(line, ' ') - 1;
    if (key == "p") ++scene.points;
    if (key == "mtllib" && words >> name) {
      std::ifstream library(path.parent_path() / name);
      for (std::string word; library >> word;) {
        if (word == "newmtl") library >> name;
        if (word == "Kd") library >> materials[name].red >> materials[name].green >> materials[name].blue;
        if (word == "d") library >> materials[name].opacity;
      }
    }
    if (key != "f") continue;
    auto& corners = scene.facets.emplace_back(Facet{.color = color}).corners;
    std::size_t point = 0, normal = 0;
    for (Vec3& corner : corners) {
      (words >> point).ignore(2) >> normal;
      corner = points.at(point);
    }
    EXPECT_NEAR(dot(normals.at(normal), normalized(cross(corners[1] - corners[0], corners[2] - corners[0]))), 1, 1e-5);
  }
  return scene;
}

Scene read_3mf(const std::filesystem::path& path) {
  EXPECT_NE(unzipped(path, "[Content_Types].xml"), "");
  std::istringstream xml(unzipped(path, attribute(unzipped(path, "_rels/.rels"), "Target").c_str() + 1));
  Scene scene;
  std::vector<Color> colors;
  std::vector<Vec3> points;
  std::map<std::string, std::vector<Facet>> objects;
  std::string object;
  for (std::string tag; std::getline(xml, tag, '<');) {
    const auto number = [&](const char* name) { return std::stod(attribute(tag, name)); };
    if (tag.starts_with("base ")) {
      const auto channel = [&](int i) {
        return std::stoi(attribute(tag, "displaycolor").substr(1 + 2 * i, 2), nullptr, 16) / 255.0;
      };
      colors.push_back({channel(0), channel(1), channel(2), channel(3)});
    } else if (tag.starts_with("object ")) {
      object = tag;
      scene.names.insert(attribute(tag, "name"));
      points.clear();
    } else if (tag.starts_with("vertex ")) {
      points.push_back({number("x"), number("y"), number("z")});
    } else if (tag.starts_with("triangle ")) {
      const std::string material = attribute(tag, "p1", attribute(object, "pindex"));
      objects[attribute(object, "id")].push_back(
          {{points.at(number("v1")), points.at(number("v2")), points.at(number("v3"))},
           material.empty() ? Color{} : colors.at(std::stoi(material))});
      ++scene.stored_triangles;
    } else if (tag.starts_with("component ")) {
      std::istringstream matrix(attribute(tag, "transform", "1 0 0 0 1 0 0 0 1 0 0 0"));
      const Transform map{take_text(matrix), take_text(matrix), take_text(matrix), take_text(matrix)};
      EXPECT_GT(map.determinant(), 0);
      for (const Facet& facet : objects.at(attribute(tag, "objectid")))
        objects[attribute(object, "id")].push_back(placed(facet, map));
    } else if (tag.starts_with("item ")) {
      scene.facets = objects.at(attribute(tag, "objectid"));
    }
  }
  return scene;
}

Scene read_glb(const std::filesystem::path& path) {
  tinygltf::Model gltf;
  std::string error, warning;
  Scene scene;
  if (!tinygltf::TinyGLTF().LoadBinaryFromFile(&gltf, &error, &warning, path.string())) {
    ADD_FAILURE() << error;
    return scene;
  }
  const Transform to_millimetres_with_z_up{{1000, 0, 0}, {0, 0, 1000}, {0, -1000, 0}};
  for (const int root : gltf.scenes[gltf.defaultScene].nodes)
    add_node(gltf, gltf.nodes[root], to_millimetres_with_z_up, scene);
  std::set<int> index_accessors;
  for (const tinygltf::Mesh& mesh : gltf.meshes) {
    for (const tinygltf::Primitive& primitive : mesh.primitives) index_accessors.insert(primitive.indices);
  }
  for (const int accessor : index_accessors) scene.stored_triangles += gltf.accessors[accessor].count / 3;
  return scene;
}

}  // namespace tenon::test
