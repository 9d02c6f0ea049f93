// IGES text made in code, and what the reader makes of it.
#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "iges/read.hpp"

// The inner namespace lets this be linked with other fixtures that have a Sample.
namespace tenon::test {
inline namespace iges_text {

using Numbers = std::vector<double>;

/// A pointer to an entity, which stands among numbers without a cast.
using Pointer = double;

struct Directory {
  int form = 0;
  Pointer matrix = 0;
  std::string status = "00000000";
  Pointer color = 0, level = 0;
  std::string label;
  int subscript = 0;
  Pointer structure = 0;
  Pointer font = 0;
  int weight = 0;
};

struct Result {
  Model model;
  Report report;

  const Part& root() const { return model.parts[model.root()]; }
  const Draft& draft() const { return std::get<Draft>(root().shape); }
  /// The only face, and the only piece of the only wire; they throw if there is not exactly one.
  const DraftFace& face() const;
  const Arc& arc() const;
  /// Such as "warning D3 iges-approximated; error D5 iges-bad-entity", without the infos.
  std::string notes() const;
};

Result read_text(std::string_view text, const ReadLimits& limits = {});

class Sample {
 public:
  /// Global fields 13 to 15: the model scale, the unit flag and the unit name.
  std::string units = "1.,2,2HMM";
  /// Fields 16 and 17: the number of line weights, and the width of the widest.
  std::string line_weights = "1,1.";

  Pointer add(int type, const Numbers& parameters, const Directory& directory = {});
  /// The parameters as they are written, without the type and the record delimiter.
  Pointer add_text(int type, const std::string& parameters, const Directory& directory = {});
  /// The pointer that the next entity will get.
  Pointer next() const { return 2.0 * static_cast<double>(entries_.size()) + 1; }

  Pointer line(const Vec3& start, const Vec3& end, const Directory& directory = {});
  /// In the plane z = 0.
  Pointer circle(const Vec3& center, double radius, Interval angles = {0, 0}, const Directory& directory = {});
  Pointer matrix(const Transform& map, const Directory& directory = {});
  Pointer point(const Vec3& position) { return add(116, {position.x, position.y, position.z, 0}); }
  Pointer direction(const Vec3& along) { return add(123, {along.x, along.y, along.z}); }
  /// A count and then the members: a composite curve or a group.
  Pointer list(int type, Numbers members, const Directory& directory = {});
  /// A composite curve of lines through the corners and back to the first.
  Pointer polygon(const std::vector<Vec3>& corners);
  Pointer rectangle(const UvBox& box);
  Pointer spline(const NurbsCurve& curve, const Directory& directory = {});
  Pointer spline(const NurbsSurface& surface, const Directory& directory = {});
  /// The square from (0, 0, 0) to (10, 10, 0), with parameters from 0 to 1.
  Pointer sheet(const Directory& directory = {});
  /// The profile turned about the z axis.
  Pointer revolved(Pointer profile, Interval angles = {0, kTurn}, const Directory& directory = {});
  /// A trimmed surface with one boundary, either of whose curves may be zero.
  Pointer trimmed(Pointer surface, Pointer flat, Pointer spatial, double preference = 0,
                  const Directory& directory = {});
  /// The closed shell of a block from `low` to `high`, facing outward.
  Pointer block_shell(const Vec3& low, const Vec3& high);

  std::vector<std::string> lines() const;
  std::string text() const;
  Result read() const { return read_text(text()); }

 private:
  struct Entry {
    int type;
    std::string parameters;
    Directory directory;
  };
  std::vector<Entry> entries_;
};

std::string joined_lines(const std::vector<std::string>& lines, const std::string& end = "\n");

testing::AssertionResult near(const Vec3& got, const Vec3& wanted, double tolerance = 1e-9);

/// The tight box of a loop, from samples.
Box box_of(const TrimLoop& loop);
testing::AssertionResult near(const Box& got, const Box& wanted, double tolerance = 1e-6);

/// The face's normal at the point of its surface nearest to `where`.
Vec3 normal_of(const DraftFace& face, const Vec3& where);

/// Twice the vector area of a loop as it runs, from samples.
Vec3 winding_of(const TrimLoop& loop);

}  // namespace iges_text
}  // namespace tenon::test
