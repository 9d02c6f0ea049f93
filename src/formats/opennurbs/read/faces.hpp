// The objects that consist of faces. Every length is multiplied by `scale`.
#pragma once

#include <vector>

#include "model/draft.hpp"
#include "opennurbs/syntax/decoder.hpp"

namespace tenon::opennurbs {

struct Faces {
  std::vector<DraftFace> faces;
  bool solid = false;
  std::vector<std::string> losses{};  ///< The cause for each face that could not be read.
};

/// Edge keys count from one.
Faces read_brep(Decoder in, double scale);
/// The layout of Rhino 2.
Faces read_old_brep(Decoder in, double scale);
Faces read_extrusion(Decoder in, double scale);

constexpr bool has_faces(Class type) { return is_surface(type) || type == Class::extrusion || type == Class::brep; }

/// Adds such an object to the draft as one group. If it is an Error, the draft is as it was.
void add_faces(const Object& object, double scale, const Attributes& attributes, Draft& draft, Report& report);

}  // namespace tenon::opennurbs
