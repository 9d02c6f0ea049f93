// A BRL-CAD database that is put together object by object.
#pragma once

#include <string>
#include <vector>

#include "brlcad/syntax/bytes.hpp"
#include "brlcad/syntax/combination.hpp"
#include "brlcad/syntax/object.hpp"

namespace tenon::test {

using brlcad::Kind;

inline brlcad::Encoder reals(std::initializer_list<double> numbers) {
  brlcad::Encoder out;
  for (const double number : numbers) out.real(number);
  return out;
}

/// The body of a sketch, without its segments.
inline brlcad::Encoder sketch_head(const std::vector<Vec3>& vertices, std::size_t segments) {
  brlcad::Encoder out = reals({0, 0, 0, 1, 0, 0, 0, 1, 0});
  out.integer(vertices.size()).integer(segments);
  for (const Vec3& vertex : vertices) out.real(vertex.x).real(vertex.y);
  return out;
}

inline brlcad::Encoder& add_segment(brlcad::Encoder& out, std::string_view tag, std::initializer_list<int> fields) {
  out.bytes += tag;
  for (const int field : fields) out.integer(field);
  return out;
}

struct Database {
  using Attributes = std::vector<std::pair<std::string_view, std::string_view>>;

  std::string bytes{brlcad::kHeader};

  Database& add(std::string_view name, Kind kind, std::string_view body, Attributes attributes = {}) {
    const auto [head, tail] = brlcad::wrapping_of({name, kind, body, std::move(attributes)});
    bytes.append(head).append(body).append(tail);
    return *this;
  }
  Database& add(std::string_view name, Kind kind, std::initializer_list<double> numbers) {
    return add(name, kind, reals(numbers).bytes);
  }
  Database& add(std::string_view name, const brlcad::Combination& combination, Attributes attributes = {}) {
    return add(name, Kind::combination, brlcad::encode(combination), std::move(attributes));
  }
  Database& add_ball(std::string_view name, const Vec3& center, double radius) {
    return add(name, Kind::sph, {center.x, center.y, center.z, radius, 0, 0, 0, radius, 0, 0, 0, radius});
  }
  /// By one along z.
  Database& add_extrude(std::string_view name, std::string_view sketch) {
    return add(name, Kind::extrude, reals({0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 1, 0}).integer(0).text(sketch).bytes);
  }
};

}  // namespace tenon::test
