// A foot on the plane z = 0 and a wall behind the plane y = 0, joined by a fillet and a crowned rib. The wall carries
// a bored boss, the foot has four holes, and the whole front edge is rounded. Only the faces' places are given here:
// healing finds their neighbours and their sides.
#include "bracket.hpp"

#include <utility>

namespace tenon::example {
namespace {

constexpr double kHalfWidth = 34, kThickness = 10;
constexpr double kFootLength = 56, kCornerRadius = 12;
constexpr double kAxisHeight = 54;
constexpr double kFillet = 8, kRounding = 2;
constexpr double kRibHalfWidth = 5, kRibHeight = 21, kRibLength = 42, kRibCrown = 0.1;
constexpr double kBossRadius = 15, kBossLength = 12, kBossFillet = 3, kBoreRadius = 9, kChamfer = 1.5;
constexpr double kHoleX = 20, kHoleRadius = 3, kHeadRadius = 6, kCounterboreDepth = 4;
constexpr double kCounterboredY = -41, kCountersunkY = -21;

// Where the flat faces end and the blends begin.
constexpr double kFlatHalfWidth = kHalfWidth - kRounding, kShoulder = kThickness - kRounding;
constexpr double kCornerX = kHalfWidth - kCornerRadius, kCornerY = kCornerRadius - kFootLength;
constexpr double kFilletTop = kThickness + kFillet;

constexpr Color kPaint{0.25, 0.45, 0.7}, kMachined{0.8, 0.81, 0.83}, kBronze{0.85, 0.65, 0.33};

constexpr Vec3 kX{1, 0, 0}, kY{0, 1, 0}, kZ{0, 0, 1};
constexpr double kQuarter = kPi / 2;
constexpr Interval kWholeTurn{0, kTurn};
constexpr Frame kBossFrame{{0, 0, kAxisHeight}, -kZ, kX, -kY};

using Faces = std::vector<DraftFace>;

/// A closed outline, drawn piece by piece.
class Pen {
 public:
  explicit Pen(const Vec3& start) : start_(start), at_(start) {}

  Pen& along(const Arc& arc) {
    arcs_.push_back(arc);
    at_ = arc.end();
    return *this;
  }
  Pen& line(const Vec3& end) { return along(segment(at_, end)); }
  Pen& turn(const Vec3& center, const Vec3& axis, double angle) {
    return along(circular_arc(Frame::along(center, axis, at_ - center), distance(center, at_), {0, angle}));
  }
  TrimLoop close() { return loop_of(line(start_).arcs_); }

 private:
  Vec3 start_, at_;
  std::vector<Arc> arcs_;
};

TrimLoop circle(Frame frame, double radius, double height) {
  frame.origin += frame.z * height;
  return loop_of({circular_arc(frame, radius)});
}

DraftFace flat(const Vec3& normal, std::vector<TrimLoop> loops) {
  const Plane plane{Frame::along(loops[0][0].arc.start(), normal)};
  return {.surface = plane, .loops = std::move(loops)};
}

/// The frame about `axis` whose first quarter turn lies between the directions `a` and `b`.
Frame quadrant(const Vec3& origin, const Vec3& axis, const Vec3& a, const Vec3& b) {
  return dot(cross(a, b), axis) > 0 ? Frame{origin, a, b, axis} : Frame{origin, b, a, axis};
}

/// A quarter of a cylinder whose axis runs from `start` to `end`.
DraftFace quarter_pipe(const Vec3& start, const Vec3& end, double radius, const Vec3& a, const Vec3& b) {
  return box_face(Cylinder{quadrant(start, normalized(end - start), a, b), radius},
                  {{0, kQuarter}, {0, distance(start, end)}});
}

/// The faces that a polygon of (radius, height) sweeps about frame.z.
void add_turned(Faces& faces, const Frame& frame, const std::vector<Uv>& profile, std::optional<Color> color) {
  for (std::size_t i = 0; i + 1 < profile.size(); ++i) {
    const auto [r0, h0] = profile[i];
    const auto [r1, h1] = profile[i + 1];
    const UvBox band{kWholeTurn, {std::min(h0, h1), std::max(h0, h1)}};
    if (h0 == h1) {
      faces.push_back(flat(frame.z, {circle(frame, std::max(r0, r1), h0), circle(frame, std::min(r0, r1), h0)}));
    } else if (r0 == r1) {
      faces.push_back(box_face(Cylinder{frame, r0}, band));
    } else {
      const double slope = (r1 - r0) / (h1 - h0);
      faces.push_back(box_face(Cone{frame, r0 - slope * h0, slope}, band));
    }
    faces.back().attributes.color = color;
  }
}

/// u runs from the wall down to the foot, and v across. Each section along u is the section at the rib's side,
/// enlarged about the corner between wall and foot; in the middle, by kRibCrown.
NurbsSurface rib_crest() {
  const std::vector<Vec3> section{{0, 0, kRibHeight}, {0, -10, 10}, {0, -24, 6}, {0, -kRibLength, 0}};
  NurbsSurface crest{Knots::bezier(3), Knots::bezier(2), {}};
  for (const double side : {-1, 0, 1}) {
    const double growth = side == 0 ? 1 + 2 * kRibCrown : 1;
    for (const Vec3& point : section) {
      crest.points.push_back(weighted(Vec3{side * kRibHalfWidth, 0, kThickness} + point * growth));
    }
  }
  return crest;
}

void add_foot(Faces& faces, const NurbsSurface& crest) {
  std::vector<TrimLoop> sole{Pen({-kHalfWidth, kThickness, 0})
                                 .line({-kHalfWidth, kCornerY, 0})
                                 .turn({-kCornerX, kCornerY, 0}, kZ, kQuarter)
                                 .line({kCornerX, -kFootLength, 0})
                                 .turn({kCornerX, kCornerY, 0}, kZ, kQuarter)
                                 .line({kHalfWidth, kThickness, 0})
                                 .close()};
  std::vector<TrimLoop> top{Pen({kRibHalfWidth, -kFillet, kThickness})
                                .line({kFlatHalfWidth, -kFillet, kThickness})
                                .line({kFlatHalfWidth, kCornerY, kThickness})
                                .turn({kCornerX, kCornerY, kThickness}, -kZ, kQuarter)
                                .line({-kCornerX, kRounding - kFootLength, kThickness})
                                .turn({-kCornerX, kCornerY, kThickness}, -kZ, kQuarter)
                                .line({-kFlatHalfWidth, -kFillet, kThickness})
                                .line({-kRibHalfWidth, -kFillet, kThickness})
                                .line({-kRibHalfWidth, -kRibLength, kThickness})
                                .along(whole(iso_curve(crest, 1, 1)))
                                .close()};

  const auto drill = [&](double x, double y, std::vector<Uv> profile) {
    const Frame frame{.origin = {x, y, 0}};
    profile.insert(profile.begin(), {kHoleRadius, 0});
    profile.push_back({kHeadRadius, kThickness});
    add_turned(faces, frame, profile, kMachined);
    sole.push_back(circle(frame, kHoleRadius, 0));
    top.push_back(circle(frame, kHeadRadius, kThickness));
  };
  for (const double x : {-kHoleX, kHoleX}) {
    const double seat = kThickness - kCounterboreDepth;
    drill(x, kCounterboredY, {{kHoleRadius, seat}, {kHeadRadius, seat}});
    drill(x, kCountersunkY, {{kHoleRadius, kThickness - (kHeadRadius - kHoleRadius)}});
  }
  faces.push_back(flat(kZ, std::move(sole)));
  faces.push_back(flat(kZ, std::move(top)));

  faces.push_back(flat(kY, {Pen({-kCornerX, -kFootLength, 0})
                                .line({kCornerX, -kFootLength, 0})
                                .line({kCornerX, -kFootLength, kShoulder})
                                .line({-kCornerX, -kFootLength, kShoulder})
                                .close()}));
  faces.push_back(quarter_pipe({-kCornerX, kRounding - kFootLength, kShoulder},
                               {kCornerX, kRounding - kFootLength, kShoulder}, kRounding, -kY, kZ));
}

void add_wall(Faces& faces, const NurbsSurface& crest) {
  faces.push_back(flat(kY, {Pen({kHalfWidth, kThickness, 0})
                                .line({kHalfWidth, kThickness, kAxisHeight})
                                .turn({0, kThickness, kAxisHeight}, -kY, kPi)
                                .line({-kHalfWidth, kThickness, 0})
                                .close(),
                            circle(kBossFrame, kBoreRadius, -kThickness)}));
  faces.push_back(flat(kY, {Pen({kRibHalfWidth, 0, kFilletTop})
                                .line({kFlatHalfWidth, 0, kFilletTop})
                                .line({kFlatHalfWidth, 0, kAxisHeight})
                                .turn(kBossFrame.origin, -kY, kPi)
                                .line({-kFlatHalfWidth, 0, kFilletTop})
                                .line({-kRibHalfWidth, 0, kFilletTop})
                                .line({-kRibHalfWidth, 0, kThickness + kRibHeight})
                                .along(whole(iso_curve(crest, 1, 0)))
                                .close(),
                            circle(kBossFrame, kBossRadius + kBossFillet, 0)}));

  const Frame arch{{0, kRounding, kAxisHeight}, kX, kZ, -kY};
  faces.push_back(box_face(Cylinder{arch, kHalfWidth}, {{0, kPi}, {kRounding - kThickness, 0}}));
  faces.push_back(box_face(Torus{arch, kFlatHalfWidth, kRounding}, {{0, kPi}, {0, kQuarter}}));
}

void add_boss(Faces& faces) {
  Frame root = kBossFrame;
  root.origin += root.z * kBossFillet;
  faces.push_back(box_face(Torus{root, kBossRadius + kBossFillet, kBossFillet}, {kWholeTurn, {kPi, 3 * kQuarter}}));
  const Uv rim{kBossRadius, kBossLength}, mouth{kBoreRadius + kChamfer, kBossLength};
  add_turned(faces, kBossFrame, {{kBossRadius, kBossFillet}, rim}, {});
  add_turned(faces, kBossFrame, {rim, mouth}, kMachined);
  add_turned(faces, kBossFrame, {mouth, {kBoreRadius, kBossLength - kChamfer}, {kBoreRadius, -kThickness}}, kBronze);
}

/// What stands once on the left (side = -1) and once on the right (side = 1).
void add_side(Faces& faces, const NurbsSurface& crest, double side) {
  const Vec3 out = kX * side;
  const auto at = [side](double x, double y, double z) { return Vec3{side * x, y, z}; };
  const auto fillet_axis = [&](double x) { return at(x, -kFillet, kFilletTop); };

  faces.push_back(flat(out, {Pen(at(kHalfWidth, kThickness, 0))
                                 .line(at(kHalfWidth, kThickness, kAxisHeight))
                                 .line(at(kHalfWidth, kRounding, kAxisHeight))
                                 .line(at(kHalfWidth, kRounding, kFilletTop))
                                 .turn(fillet_axis(kHalfWidth), -kX, kQuarter)
                                 .line(at(kHalfWidth, kCornerY, kShoulder))
                                 .line(at(kHalfWidth, kCornerY, 0))
                                 .close()}));
  faces.push_back(flat(out, {Pen(at(kRibHalfWidth, 0, kThickness + kRibHeight))
                                 .along(whole(iso_curve(crest, 0, side < 0 ? 0 : 1)))
                                 .line(at(kRibHalfWidth, -kFillet, kThickness))
                                 .turn(fillet_axis(kRibHalfWidth), kX, kQuarter)
                                 .close()}));
  const Vec3 corner = at(kCornerX, kCornerY, kShoulder);
  faces.push_back(quarter_pipe(at(kCornerX, kCornerY, 0), corner, kCornerRadius, out, -kY));
  faces.push_back(quarter_pipe(fillet_axis(kRibHalfWidth), fillet_axis(kFlatHalfWidth), kFillet, kY, -kZ));

  // The rounding: round the corner, along the foot, through the fillet and up the wall.
  faces.push_back(box_face(Torus{quadrant(corner, kZ, out, -kY), kCornerRadius - kRounding, kRounding},
                           {{0, kQuarter}, {0, kQuarter}}));
  faces.push_back(quarter_pipe(at(kFlatHalfWidth, kCornerY, kShoulder), at(kFlatHalfWidth, -kFillet, kShoulder),
                               kRounding, out, kZ));
  faces.push_back(box_face(Torus{quadrant(fillet_axis(kFlatHalfWidth), out, kY, -kZ), kFillet + kRounding, kRounding},
                           {{0, kQuarter}, {kQuarter, kPi}}));
  faces.push_back(quarter_pipe(at(kFlatHalfWidth, kRounding, kFilletTop), at(kFlatHalfWidth, kRounding, kAxisHeight),
                               kRounding, out, -kY));
}

}  // namespace

Model bracket() {
  const NurbsSurface crest = rib_crest();
  Draft draft;
  draft.faces.push_back({.surface = crest, .attributes = {.name = "Rib crest"}});
  add_foot(draft.faces, crest);
  add_wall(draft.faces, crest);
  add_boss(draft.faces);
  for (const double side : {-1, 1}) add_side(draft.faces, crest, side);

  draft.groups.push_back({.attributes = {.name = "Casting", .color = kPaint}});
  for (DraftFace& face : draft.faces) face.group = 0;

  Model model = model_of({.shape = std::move(draft), .attributes = {.name = "Bearing bracket"}});
  model.provenance.description = "A bearing bracket: tenon's example, written by make_bracket.";
  return model;
}

}  // namespace tenon::example
