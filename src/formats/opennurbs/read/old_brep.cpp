// In Rhino 2 a B-rep has no vertices, its loops and trims stand within their faces, and all its geometry is splines.
#include <algorithm>
#include <utility>

#include "opennurbs/read/curves.hpp"
#include "opennurbs/read/faces.hpp"
#include "opennurbs/read/surfaces.hpp"

namespace tenon::opennurbs {
namespace {

class OldBrep {
 public:
  OldBrep(Decoder& in, double scale) : in_(in) {
    in.version(2);
    const int faces = in.count(1), edges = in.count(1);
    in.integer();  // the number of loops
    const int trims = in.count(1);
    in.integer();
    in.skip_box();
    for (int i = 0; i < trims; ++i) sketches_.push_back(as_arc(read_bare_polycurve(in, 1), in));
    for (int i = 0; i < edges; ++i) edges_.push_back(as_arc(read_bare_polycurve(in, scale), in));
    uses_.resize(edges_.size());
    for (int i = 0; i < faces; ++i) faces_.push_back({.surface = read_bare_spline(in, scale)});
    for (DraftFace& face : faces_) read_face(face);
    in.finish();
  }

  Faces faces() {
    return {std::move(faces_), std::ranges::all_of(uses_, [](int uses) { return uses == 2; })};
  }

 private:
  void read_face(DraftFace& face) {
    in_.raw(8);  // its number, twice
    face.reversed = in_.integer() != 0;
    face.outline = Outline::directed;
    in_.integer();
    in_.skip_box();
    for (int loops = in_.count(1); loops > 0; --loops) {
      in_.integer();
      const bool is_slit = in_.integer() < 0;
      in_.raw(32);  // its box
      TrimLoop loop;
      for (int trims = in_.count(1); trims > 0; --trims) loop.push_back(read_trim(face.surface));
      in_.require(is_slit || !loop.empty(), "a loop has no trim");
      if (!is_slit) face.loops.push_back(std::move(loop));
    }
  }

  Trim read_trim(const Surface& surface) {
    in_.raw(9);  // its number, its twin's, and whether it is the first of the two
    const int edge = in_.integer();
    const bool reversed = in_.integer() != 0;
    in_.raw(24);  // its continuity and tolerances
    in_.require(next_sketch_ < sketches_.size(), "a B-rep has more trims than it says");
    Arc sketch = std::move(sketches_[next_sketch_++]);
    if (edge < 0) {
      const Vec3 pole = point_at(surface, as_uv(sketch.start()));
      return {.arc = segment(pole, pole), .sketch = std::move(sketch)};
    }
    in_.require(static_cast<std::size_t>(edge) < edges_.size(), "a B-rep names an edge that it lacks");
    if (const auto* spline = std::get_if<NurbsCurve>(&edges_[edge].curve); ++uses_[edge] > 2 && spline != nullptr) {
      in_.budget().repeat_bytes(spline->points.size() * sizeof(Vec4));
    }
    return {edges_[edge], reversed, std::move(sketch), edge + std::uint64_t{1}};
  }

  Decoder& in_;
  std::vector<Arc> sketches_, edges_;
  std::size_t next_sketch_ = 0;
  std::vector<int> uses_;
  std::vector<DraftFace> faces_;
};

}  // namespace

Faces read_old_brep(Decoder in, double scale) { return OldBrep(in, scale).faces(); }

}  // namespace tenon::opennurbs
