#include "bracket.hpp"

#include <gtest/gtest.h>

#include "analyze/measure.hpp"
#include "base/input.hpp"
#include "heal/heal.hpp"
#include "model/face_integral.hpp"
#include "written.hpp"

namespace tenon::test {
namespace {

/// What a fillet of radius r adds in a right angle, or a rounding takes from one: the area of its section, and how
/// far that section's centroid lies from either side of the angle.
double blend_area(double r) { return (1 - kPi / 4) * r * r; }
double blend_offset(double r) { return r * (10 - 3 * kPi) / (12 - 3 * kPi); }

/// Turned pieces go by Pappus's rule: section times the path of its centroid.
double volume_by_hand() {
  const double foot = (68 * 56 - 2 * blend_area(12)) * 10;
  const double wall = (68 * 54 + kPi * 34 * 34 / 2) * 10;
  const double fillet = blend_area(8) * (68 - 10);

  // The area under the cubic (42, 0), (24, 6), (10, 10), (0, 21), from the cross products of its control points. The
  // crown enlarges it by (1 + 0.1 k)^2, where k = 4 t (1 - t) has the mean 2/3 and the mean square 8/15.
  const double section = (6 * 252 + 3 * 420 + 882 + 3 * 180 + 3 * 504 + 6 * 210) / 20.0;
  const double rib = 10 * section * (1 + 0.2 * 2 / 3 + 0.01 * 8 / 15);

  const double e = blend_offset(2), straight = 44 + 2 * 36 + 2 * 36;
  const double rounding = blend_area(2) * (straight + kPi * (12 - e) + kPi * (8 + e) + kPi * (34 - e));

  const double boss = kPi * 15 * 15 * 12 + blend_area(3) * kTurn * (15 + blend_offset(3));
  const double bore = kPi * 9 * 9 * 22 + 1.5 * 1.5 / 2 * kTurn * (9 + 0.5);
  const double counterbored = kPi * (3 * 3 * 6 + 6 * 6 * 4);
  const double countersunk = kPi * 3 * 3 * 10 + 3.0 * 3 / 2 * kTurn * (3 + 1);
  return foot + wall + fillet + rib - rounding + boss - bore - 2 * (counterbored + countersunk);
}

Model generated() {
  Model model = example::bracket();
  Report report;
  heal::heal(model, {}, report);
  EXPECT_FALSE(has_errors(report));
  return model;
}

TEST(Bracket, IsOneSolidWithTheVolumeWorkedOutByHand) {
  const Measures measures = analyze::measure(generated()).total;
  EXPECT_EQ(measures.counts, (Counts{.faces = 40, .solids = 1}));
  EXPECT_NEAR(measures.volume, volume_by_hand(), 1e-9 * volume_by_hand());
  EXPECT_LT(measures.max_tolerance, 1e-9);
}

// Shapes are compared, not bytes: the last digit of a sine differs between C libraries.
TEST(Bracket, TheCommittedFileIsWhatTheGeneratorMakes) {
  const std::string text = read_file(EXAMPLES_FOLDER "/bracket.igs");
  EXPECT_EQ(count_entities(text, 144), 40);
  const Model file = loaded(text), fresh = loaded(written(generated(), iges::BrepMode::faces));
  EXPECT_EQ(file.provenance.product, "Bearing bracket");

  const Measures measures = analyze::measure(file).total;
  EXPECT_EQ(measures.counts, (Counts{.faces = 40, .solids = 1}));
  EXPECT_NEAR(measures.volume, volume_by_hand(), 1e-9 * volume_by_hand());

  const Brep &brep = *file.parts[file.root()].brep(), &wanted = *fresh.parts[fresh.root()].brep();
  ASSERT_EQ(brep.faces.size(), wanted.faces.size());
  for (const Id<Face> id : brep.faces.ids()) {
    const Face &face = brep.faces[id], &twin = wanted.faces[id];
    EXPECT_EQ(face.surface.index(), twin.surface.index());
    EXPECT_EQ(face.attributes.name, twin.attributes.name);
    EXPECT_EQ(face.attributes.color, twin.attributes.color);
    const FaceIntegral ours = integrate_face(brep, face, {}, 1e-10), theirs = integrate_face(wanted, twin, {}, 1e-10);
    EXPECT_NEAR(ours.area, theirs.area, 1e-6);
    EXPECT_LT(distance(ours.area_moment, theirs.area_moment), 1e-4);
  }
}

}  // namespace
}  // namespace tenon::test
