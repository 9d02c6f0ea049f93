// The two forms of STL.
#pragma once

#include <array>
#include <vector>

#include "model/point_numbers.hpp"
#include "stl/read.hpp"

namespace tenon::stl {

struct Content {
  std::vector<FacetSet> sets;  ///< In the file's own unit.
  std::size_t facets = 0;      ///< With those that were left out.
  std::string header;
};

/// Whether the count of facets agrees with the length.
bool is_whole_binary(std::string_view bytes);
/// Whether the first facets make sense, whatever the count says.
bool seems_binary(std::string_view bytes);
Content decode_binary(std::string_view bytes, const ReadOptions& options, Report& report);

bool seems_text(std::string_view bytes);
Content decode_text(std::string_view text, const ReadOptions& options, Report& report);

/// Gathers polygons into a set. STL repeats each point about six times, and this keeps it once.
class SetBuilder {
 public:
  void add(std::span<const Vec3> corners) {
    for (const Vec3& corner : corners) set.corners.push_back(points_.number_of(corner));
    set.ends.push_back(static_cast<std::uint32_t>(set.corners.size()));
  }

  void expect(std::span<const Vec3> corners) const {
    for (const Vec3& corner : corners) points_.expect(corner);
  }

  /// Hands the set over, unless it is empty.
  void finish(Content& content) && {
    set.points = std::move(points_).points();
    if (!set.ends.empty()) content.sets.push_back(std::move(set));
  }

  FacetSet set;

 private:
  PointNumbers points_;
};

}  // namespace tenon::stl
