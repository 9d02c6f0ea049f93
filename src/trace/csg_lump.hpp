// One connected lump of a Boolean result.
//
// A grid of parallel lines samples the solid, and stretches on neighbouring lines are joined where a straight path
// between them stays inside. A stretch of any other line is in the lump if such a path leads from it to one that is
// joined to the given point. So separate lumps are never mixed, however narrow the gap; but what hangs on by a neck
// much thinner than the grid's step is taken for separate.
#pragma once

#include <vector>

#include "trace/csg_tracer.hpp"

namespace tenon::trace {

class Lump final : public Form {
 public:
  /// It is empty if the point is neither in the solid nor on it.
  Lump(CsgTracer solid, const Vec3& point);

  void cross(const FormLine& line, std::vector<Crossing>& crossings) const override;
  std::uint32_t face_count() const override { return solid_.face_count(); }
  std::optional<Color> color_of(std::uint32_t face) const override { return solid_.color_of(Id<Face>(face)); }
  double tolerance() const override { return solid_.widest_gap(); }

  const std::vector<CutBox>& cover() const { return cover_; }
  /// The shortest side of its box.
  double thickness() const;

 private:
  struct Stretch {
    Interval range;
    bool chosen = true;
  };
  /// A point well inside a stretch.
  struct Landing {
    double distance;
    Vec3 point;
    std::size_t stretch;
  };

  void sample();
  void choose(const Vec3& anchor);
  Vec3 point_on(int line, double t) const;
  bool is_clear(const Vec3& inside, const Vec3& to) const;
  std::vector<Landing> landings_near(const Vec3& point, int steps) const;
  bool holds(const Vec3& inside) const;

  CsgTracer solid_;
  std::optional<Vec3> anchor_;  ///< Well inside the lump.
  std::vector<CutBox> cover_;
  Box box_;
  Frame grid_;  ///< Lines run along z, through whole multiples of `step_`.
  double step_ = 0;
  std::vector<Stretch> stretches_;
  std::vector<std::size_t> firsts_;  ///< The first stretch of each line.
};

}  // namespace tenon::trace
