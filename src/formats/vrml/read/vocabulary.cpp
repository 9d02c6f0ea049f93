#include "vrml/read/vocabulary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <span>
#include <unordered_map>
#include <utility>

#include "base/text.hpp"
#include "vrml/syntax/scanner.hpp"

namespace tenon::vrml {
namespace {

enum class Role { shape, grouping, placement, property, texture, text, scenery };

struct Family {
  Role role;
  std::string_view types;
  std::string_view fields = {};  ///< None if they are not looked at.
};

/// With the nodes of Open Inventor that exporters mix in.
constexpr Family kVrml1[] = {
    {Role::grouping, "Group Separator TransformSeparator WWWAnchor LOD LevelOfDetail WWWInline File"},
    {Role::grouping, "Switch", "whichChild"},
    {Role::placement, "Transform", "translation rotation scaleFactor scaleOrientation center"},
    {Role::placement, "Translation", "translation"},
    {Role::placement, "Rotation", "rotation"},
    {Role::placement, "RotationXYZ", "axis angle"},
    {Role::placement, "Scale", "scaleFactor"},
    {Role::placement, "MatrixTransform", "matrix"},
    {Role::shape, "Cube", "width height depth"},
    {Role::shape, "Sphere", "radius"},
    {Role::shape, "Cone", "parts bottomRadius height"},
    {Role::shape, "Cylinder", "parts radius height"},
    {Role::shape, "IndexedFaceSet IndexedLineSet IndexedTriangleStripSet",
     "coordIndex materialIndex normalIndex textureCoordIndex vertexProperty"},
    {Role::shape, "FaceSet LineSet", "startIndex numVertices vertexProperty"},
    {Role::shape, "PointSet", "startIndex numPoints vertexProperty"},
    {Role::property, "Coordinate3", "point"},
    {Role::property, "Material", "ambientColor diffuseColor specularColor emissiveColor shininess transparency"},
    {Role::property, "BaseColor MaterialBinding Normal NormalBinding ShapeHints VertexProperty"},
    {Role::texture, "Texture2"},
    {Role::text, "AsciiText Text2 Text3"},
    {Role::scenery,
     "Complexity DirectionalLight DrawStyle Environment Font FontStyle Info Label LightModel OrthographicCamera "
     "PerspectiveCamera PickStyle PointLight SpotLight Texture2Transform TextureCoordinate2 TextureCoordinateBinding"},
};

constexpr Family kVrml97[] = {
    {Role::grouping, "Anchor Billboard Collision Inline"},
    {Role::grouping, "Group", "children bboxCenter bboxSize"},
    {Role::grouping, "LOD", "level children center range"},
    {Role::grouping, "Switch", "choice children whichChoice"},
    {Role::grouping, "Transform", "children center rotation scale scaleOrientation translation bboxCenter bboxSize"},
    {Role::grouping, "Shape", "appearance geometry"},
    {Role::shape, "Box", "size"},
    {Role::shape, "Sphere", "radius"},
    {Role::shape, "Cone", "bottomRadius height side bottom"},
    {Role::shape, "Cylinder", "radius height side bottom top"},
    {Role::shape, "IndexedFaceSet",
     "coord coordIndex color colorIndex colorPerVertex normal normalIndex normalPerVertex texCoord texCoordIndex ccw "
     "convex solid creaseAngle"},
    {Role::shape, "IndexedLineSet", "coord coordIndex color colorIndex colorPerVertex"},
    {Role::shape, "PointSet", "coord color"},
    {Role::shape, "Extrusion", "crossSection spine scale orientation beginCap endCap ccw convex solid creaseAngle"},
    {Role::shape, "ElevationGrid",
     "height xDimension xSpacing zDimension zSpacing color colorPerVertex normal normalPerVertex texCoord ccw solid "
     "creaseAngle"},
    {Role::property, "Appearance", "material texture textureTransform"},
    {Role::property, "Material", "ambientIntensity diffuseColor emissiveColor shininess specularColor transparency"},
    {Role::property, "Coordinate", "point"},
    {Role::property, "Color", "color"},
    {Role::property, "Normal WorldInfo"},
    {Role::texture, "ImageTexture MovieTexture PixelTexture"},
    {Role::text, "Text"},
    {Role::scenery,
     "AudioClip Background ColorInterpolator CoordinateInterpolator CylinderSensor DirectionalLight Fog FontStyle "
     "NavigationInfo NormalInterpolator OrientationInterpolator PlaneSensor PointLight PositionInterpolator "
     "ProximitySensor ScalarInterpolator Script Sound SphereSensor SpotLight TextureCoordinate TextureTransform "
     "TimeSensor TouchSensor Viewpoint VisibilitySensor"},
};

/// Types are looked up at each use of a node, so that must not take as long as the file likes.
constexpr std::size_t kLongestType = 32, kLongestAncestry = 4 * kLongestType;

bool lists(std::string_view words, std::string_view word) {
  for (std::size_t at = words.find(word); at != std::string_view::npos; at = words.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' ')) return true;
  }
  return false;
}

const Family* family_of(Version version, std::string_view type) {
  using Index = std::unordered_map<std::string_view, const Family*>;
  constexpr auto index_of = [](std::span<const Family> families) {
    Index index;
    for (const Family& family : families) {
      for (Scanner in(family.types); in.peek() != '\0';) index[in.word()] = &family;
    }
    return index;
  };
  static const Index vrml1 = index_of(kVrml1), vrml97 = index_of(kVrml97);
  if (type.size() > kLongestType) return nullptr;
  const Index& index = version == Version::vrml1 ? vrml1 : vrml97;
  const auto found = index.find(type);
  return found == index.end() ? nullptr : found->second;
}

void check_fields(const Node& node, const Family& family, Notes& notes) {
  if (family.fields.empty()) return;
  bool has_children = false;
  for (const Field& field : node.fields) {
    const Source source = node.file->source(field.line);
    if (field.is.empty() && field.name != "fields" && !lists(family.fields, field.name)) {
      notes.warn("vrml-field-unknown", source, fmt::format("{} has no field {}", node.type, excerpt(field.name)));
    } else if (field.name == "children" && std::exchange(has_children, true)) {
      notes.warn("vrml-syntax", source, "'children' is given again, and replaces the earlier ones");
    }
  }
}

}  // namespace

bool is_known(Version version, std::string_view type) { return family_of(version, type) != nullptr; }

std::string_view type_of(const Node& node) {
  const Field* kinds = find_field(node.fields, "isA");
  if (kinds == nullptr || is_known(node.file->version, node.type)) return node.type;
  for (Scanner in(kinds->text.substr(0, kLongestAncestry)); in.peek() != '\0';) {
    const std::string_view kind = in.word();
    if (is_known(node.file->version, kind)) return kind;
    if (kind.empty()) in.skip(1);  // a quote
  }
  return node.type;
}

void check_vocabulary(const File& file, Notes& notes) {
  for (const Node& node : file.nodes) {
    if (node.prototype != nullptr) continue;
    const Source source = file.source(node.line);
    const Family* family = family_of(file.version, node.type);
    if (const std::string_view kind = type_of(node); kind != node.type) {
      notes.warn(
          "vrml-node-unknown", source,
          fmt::format("the node {} is unknown, and is read as the {} that it extends", excerpt(node.type), kind));
    } else if (family == nullptr) {
      notes.warn("vrml-node-unknown", source,
                 fmt::format("the node {} is unknown; only its children, if any, are read", excerpt(node.type)));
    } else if (family->role == Role::text) {
      notes.warn("vrml-text-dropped", source, "text is left out");
    } else if (family->role == Role::texture) {
      notes.add(Severity::info, "vrml-texture-dropped", source, "a texture is left out");
    } else {
      check_fields(node, *family, notes);
    }
  }
}

std::vector<Provenance::EntityCount> count_nodes(const File& file) {
  constexpr std::string_view kRoleNames[] = {"shape",   "grouping", "placement", "property",
                                             "texture", "text",     "scenery"};
  std::map<std::pair<std::string_view, bool>, std::size_t> counts;
  for (const Node& node : file.nodes) ++counts[{node.type, node.prototype != nullptr}];
  std::vector<Provenance::EntityCount> rows;
  for (const auto& [key, count] : counts) {
    const auto& [type, is_instance] = key;
    const Family* family = family_of(file.version, type);
    const bool is_read = is_instance || (family != nullptr && family->role < Role::texture);
    const std::string_view name = is_instance         ? "prototype"
                                  : family == nullptr ? "unknown"
                                                      : kRoleNames[static_cast<int>(family->role)];
    rows.push_back({to_utf8(type), std::string(name), count, is_read ? 0 : count});
  }
  return rows;
}

}  // namespace tenon::vrml
