#include "glb/node.hpp"

#include <fmt/format.h>

#include <iterator>

#include "glb/geometry.hpp"

namespace tenon::glb {

void append_node(const Node& node, std::string& text) {
  const auto out = std::back_inserter(text);
  const Vec3 shift = node.pose.translation * kMetresPerMillimetre, scale = node.pose.scale;
  fmt::format_to(out, R"(,{{"translation":[{},{},{}])", shift.x, shift.y, shift.z);
  if (const auto& turn = node.pose.rotation; turn != Pose{}.rotation) {
    fmt::format_to(out, R"(,"rotation":[{},{},{},{}])", turn[0], turn[1], turn[2], turn[3]);
  }
  if (distance(scale, Pose{}.scale) > 1e-12) fmt::format_to(out, R"(,"scale":[{},{},{}])", scale.x, scale.y, scale.z);
  if (node.mesh) fmt::format_to(out, R"(,"mesh":{})", *node.mesh);
  for (std::size_t i = 0; i < node.children.size(); ++i) {
    fmt::format_to(out, "{}{}", i == 0 ? R"(,"children":[)" : ",", node.children[i]);
  }
  if (!node.children.empty()) text += ']';
  if (!node.name.empty()) {
    text += R"(,"name":")";
    for (const char letter : node.name) {
      if (letter == '"' || letter == '\\' || static_cast<unsigned char>(letter) < ' ') {
        fmt::format_to(out, "\\u{:04x}", static_cast<int>(letter));
      } else {
        text += letter;
      }
    }
    text += '"';
  }
  text += '}';
}

}  // namespace tenon::glb
