// Materials, and the colours of polygons, lines and points.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "tenon/color.hpp"
#include "vrml/read/view.hpp"

namespace tenon::vrml {

/// The values of a Material or a Color node.
struct Colors {
  std::span<const Vec3> rgb;
  std::span<const double> transparency{};  ///< The last one holds for any further colours.

  /// Nothing if there are none.
  std::optional<Color> first() const { return rgb.empty() ? std::nullopt : std::optional(at(0)); }
  /// Past the end they start again. Values are brought within 0 and 1.
  Color at(std::size_t index) const;
};

/// Of a Material of either version, as faces show it or as lines and points do, which are not lit. One that sets no
/// colour gives none.
Colors colors_of_material(const View& material, bool is_lit);

/// The list in the field, with a warning if it is out of range.
std::span<const Vec3> rgb_in(const View& node, std::string_view field);

/// Which of several colours goes where on a set of polygons or polylines.
struct Paint {
  enum class Per {
    shape,    ///< The set has no colours of its own.
    run,      ///< Each polygon or polyline.
    segment,  ///< Each straight piece of a polyline.
    corner,   ///< Each corner in turn; indices stand at the same positions as the points' indices.
    point,    ///< Each point.
  };

  Per per = Per::shape;
  Colors colors{};
  std::vector<std::int32_t> indices{};  ///< None if the colours are taken in turn.
};

void note_blending(const View& node);

}  // namespace tenon::vrml
