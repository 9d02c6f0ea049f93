// What a picture is of: every placement of every part, with the part's lines.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <vector>

#include "model/model.hpp"
#include "render/lines.hpp"
#include "tenon/picture.hpp"

namespace tenon::draw {

class Subject {
 public:
  struct Placed {
    Id<Part> part;
    Transform placement;
    std::optional<Color> color;
    double size = 0;  ///< About its diagonal.
  };

  Subject(const Model& model, const RenderOptions& options);

  const std::vector<Placed>& placed() const { return placed_; }
  const std::vector<Polyline>& lines(const Placed& placed) const { return lines_[placed.part]; }

  /// Booleans and meshes have no edges among their lines, so those must be found in the picture.
  bool lacks_edges(Id<Part> part) const { return lacks_edges_[part]; }
  bool lacks_any_edges() const { return std::ranges::count(lacks_edges_, true) > 0; }

  /// Round the faces; empty if there are none.
  const Box& face_box() const { return face_box_; }
  /// Round what the picture should hold: everything, unless wires and points would dwarf the faces.
  const Box& box() const { return frames_wires_ ? whole_box_ : face_box_; }

  /// Visits points whose hull is close to that of the things in box().
  void for_each_point(const std::function<void(const Vec3&)>& visit) const;

 private:
  void for_each_point(bool on_faces, const std::function<void(const Vec3&)>& visit) const;

  Table<Part, std::vector<Polyline>> lines_;
  Table<Part, bool> lacks_edges_;
  std::vector<Placed> placed_;
  double size_ = 0;
  Box face_box_, whole_box_;
  bool frames_wires_ = true;
};

}  // namespace tenon::draw
