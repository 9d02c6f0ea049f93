#include "opennurbs/read/faces.hpp"

#include <utility>

#include "opennurbs/read/surfaces.hpp"

namespace tenon::opennurbs {
namespace {

Faces read_faces(const Object& object, double scale) {
  if (object.type == Class::brep) {
    const bool is_old = Decoder(object.data).byte() / 16 == 2;
    return (is_old ? read_old_brep : read_brep)(object.data, scale);
  }
  if (object.type == Class::extrusion) return read_extrusion(object.data, scale);
  BoundedSurface whole = read_surface(object, scale);
  return {{box_face(std::move(whole.surface), whole.box)}};
}

}  // namespace

void add_faces(const Object& object, double scale, const Attributes& attributes, Draft& draft, Report& report) {
  Faces found = read_faces(object, scale);
  object.data.budget().add_entities(found.faces.size());
  object.data.budget().repeat_name(attributes.name.size(), found.faces.size());
  for (const std::string& cause : found.losses) {
    fail(report, "opennurbs-face-lost", attributes.source, "left out a face: " + cause);
  }
  const std::size_t group = draft.groups.size();
  draft.groups.push_back({found.solid, attributes});
  for (DraftFace& face : found.faces) {
    face.group = static_cast<int>(group);
    face.attributes.source = attributes.source;
    for (TrimLoop& loop : face.loops) {
      for (Trim& trim : loop) {
        trim.source = attributes.source;
        if (trim.edge_key != 0) trim.edge_key += std::uint64_t{group} << 32;
      }
    }
    draft.faces.push_back(std::move(face));
  }
}

}  // namespace tenon::opennurbs
