#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/mesh_output.hpp"
#include "model/used_values.hpp"
#include "vrml/write/names.hpp"

namespace tenon::vrml {

inline constexpr double kMetresPerMillimetre = 1e-3;

/// The Shapes of one mesh: one for each colour of each body, and one for each run of like wires or points.
class Shapes {
 public:
  /// With `mirrored`, they are its mirror image in x.
  Shapes(const TriangleMesh& mesh, bool mirrored);

  /// What has no colour takes `inherited`. If they `recur`, in other colours, the geometry is USEd from then on.
  void write(const std::optional<Color>& inherited, bool recur, Names& names, Spool& out);

 private:
  struct Shape {
    enum class Kind { solid, sheet, wires, points };

    Kind kind;
    const std::string* name;
    std::optional<Color> color;
    std::vector<std::size_t> members{};  ///< Patches or polylines.
    std::string handle{};
  };

  void write_faces(const Shape& shape, Spool& out);
  void write_polylines(const Shape& shape, Spool& out) const;
  Vec3 oriented(const Vec3& p) const { return {mirrored_ ? -p.x : p.x, p.y, p.z}; }

  const TriangleMesh& mesh_;
  bool mirrored_;
  std::vector<Shape> shapes_;
  Renumbering renumbered_;
};

/// Whether anything in the mesh has no colour of its own.
bool inherits_color(const TriangleMesh& mesh);

}  // namespace tenon::vrml
