// Take a known solid, spoil its faces in seeded random ways, and get the same solid back.
#include <gtest/gtest.h>

#include <random>

#include "base/parallel.hpp"
#include "geom/transform.hpp"
#include "outcome.hpp"
#include "support/shapes.hpp"

namespace tenon::test {
namespace {

struct Known {
  const char* name;
  Draft draft;
  double volume;
};

std::vector<Known> known_solids() {
  return {{"block", block({3, 4, 5}), 60},
          {"cylinder", cylinder(2, 5), 20 * kPi},
          {"frustum", cone(3, 1, 3), 13 * kPi},
          {"cone", cone(3, 0, 4), 12 * kPi},
          {"sphere", sphere(3), 36 * kPi},
          {"torus", torus(4, 1), 8 * kPi * kPi},
          {"drilled", drilled_block({6, 8, 2}, 1), 96 - 2 * kPi},
          {"pillow", pillow({3, 6, 2}, 1), 44},
          {"ellipsoid", ellipsoid({3, 2, 1}), 8 * kPi}};
}

class Spoiler {
 public:
  explicit Spoiler(unsigned seed) : random_(seed) {}

  bool coin() { return random_() % 2 == 0; }
  double between(double low, double high) {
    return Interval{low, high}.at(static_cast<double>(random_()) / 4294967296.0);
  }
  Vec3 direction() { return normalized({between(-1, 1), between(-1, 1), between(-1, 1)}); }

  /// Flips the face, re-parameterises its surface, and cuts, turns and shuffles its trims.
  void scramble(DraftFace& face) {
    face.reversed = coin();
    face.outline = Outline::first_loop;
    if (auto* spline = std::get_if<NurbsSurface>(&face.surface)) {
      if (coin()) *spline = transposed(*spline);
      const double stretch = between(0.01, 100);
      for (double& knot : spline->u.values) knot = knot * stretch - 3;
    }
    for (TrimLoop& loop : face.loops) {
      for (Trim trim : std::exchange(loop, {})) {
        if (coin()) trim.arc = reversed(trim.arc);
        if (coin()) {
          loop.push_back(trim);
          loop.back().arc.range.max = trim.arc.range.min = trim.arc.range.at(between(0.2, 0.8));
        }
        loop.push_back(trim);
      }
      // At a seam four trims end at one point, and only their order says which follows which.
      if (std::holds_alternative<Plane>(face.surface)) std::ranges::shuffle(loop, random_);
    }
  }

  Draft spoil(Draft draft, double shake) {
    if (coin()) draft = as_splines(std::move(draft));
    for (DraftFace& face : draft.faces) {
      face = moved({{face}}, translation(direction() * shake)).faces[0];
      scramble(face);
    }
    std::ranges::shuffle(draft.faces, random_);
    return draft;
  }

 private:
  std::mt19937 random_;
};

void expect_solids_come_back(double scale, double from_origin, double shake, double accuracy) {
  for (const Known& known : known_solids()) {
    for (unsigned seed = 0; seed < 25; ++seed) {
      SCOPED_TRACE(testing::Message() << known.name << ", seed " << seed);
      Spoiler spoiler(seed);
      const Transform place = translation(spoiler.direction() * from_origin) *
                              rotation({}, spoiler.direction(), spoiler.between(0, kTurn)) * scaling(scale);
      const Outcome healed(moved(spoiler.spoil(known.draft, shake), place));
      ASSERT_EQ(healed.solids, 1);
      ASSERT_EQ(healed.brep.faces.size(), known.draft.faces.size());
      ASSERT_TRUE(free_edges(healed.brep).empty());
      ASSERT_NEAR(healed.volume / std::pow(scale, 3), known.volume, accuracy * known.volume);
      ASSERT_LE(max_tolerance(healed.brep), (4 * shake + 1e-6) * scale);
    }
  }
}

TEST(Property, ScrambledFaces) { expect_solids_come_back(1, 0, 0, 1e-9); }
TEST(Property, ScrambledAndShakenFaces) { expect_solids_come_back(1, 0, 1e-3, 2e-3); }
TEST(Property, TinyPart) { expect_solids_come_back(1e-3, 0, 1e-5, 2e-5); }
TEST(Property, HugePart) { expect_solids_come_back(3e4, 0, 1e-5, 2e-5); }
TEST(Property, PartAKilometreAway) { expect_solids_come_back(1, 1e6, 0, 1e-8); }

TEST(Property, SameResultOnOneThread) {
  const Draft draft = Spoiler(1).spoil(drilled_block({6, 8, 2}, 1), 1e-4);
  const Outcome parallel(draft);
  with_threads(1, [&] {
    const Outcome serial(draft);
    EXPECT_EQ(serial.volume, parallel.volume);
    EXPECT_EQ(serial.report.size(), parallel.report.size());
  });
}

}  // namespace
}  // namespace tenon::test
