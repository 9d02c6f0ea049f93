#include "trace/csg_form.hpp"

#include <bit>
#include <utility>

#include "base/overloaded.hpp"
#include "model/primitive.hpp"
#include "trace/polynomial.hpp"

namespace tenon::trace {
namespace {

/// The square of the angle within which a line counts as parallel to a face.
constexpr double kParallel = 1e-24;
/// A line that lies in a face is taken to be a hair this way. So of two solids that share the face, it is in one.
constexpr Vec3 kLean{0.4367, 0.5821, 0.6859};
/// Bounds round a curved side are this much too wide, so that no root is at the end of a range.
constexpr double kRoom = 1.01;

/// The stretch of a line inside a convex solid, which each bound cuts shorter.
class Chord {
 public:
  explicit Chord(const FormLine& line) : line_(line), level_(kParallel * squared_length(line.direction)) {}

  bool empty() const { return !(in_.t < out_.t); }
  Interval range() const { return {in_.t, out_.t}; }
  bool is_level(double squared_rate) const { return squared_rate <= level_; }

  void enter(double t, const Vec3& normal, std::uint32_t face) {
    if (t > in_.t) in_ = {t, normal, face};
  }
  void leave(double t, const Vec3& normal, std::uint32_t face) {
    if (t < out_.t) out_ = {t, normal, face};
  }

  /// Keeps the points with dot(normal, p) <= offset, for a unit normal.
  void keep_below(const Vec3& normal, double offset, std::uint32_t face) {
    const double height = dot(normal, line_.origin) - offset, rate = dot(normal, line_.direction);
    if (is_level(rate * rate)) {
      if (is_above(normal, height)) out_.t = -kInfinity;
    } else if (rate < 0) {
      enter(-height / rate, normal, face);
    } else {
      leave(-height / rate, normal, face);
    }
  }

  /// The two bounds are faces `face` and `face` + 1.
  [[gnu::always_inline]] void keep_between(int axis, double low, double high, std::uint32_t face) {
    Vec3 normal;
    normal[axis] = 1;
    const double start = line_.origin[axis], rate = line_.direction[axis];
    if (is_level(rate * rate)) {
      if (is_above(-normal, low - start) || is_above(normal, start - high)) out_.t = -kInfinity;
      return;
    }
    const bool rises = rate > 0;
    const double at_low = (low - start) / rate, at_high = (high - start) / rate;
    enter(std::min(at_low, at_high), normal * (rises ? -1 : 1), face + (rises ? 0 : 1));
    leave(std::max(at_low, at_high), normal * (rises ? 1 : -1), face + (rises ? 1 : 0));
  }

  void add_to(std::vector<Crossing>& crossings) const {
    if (empty()) return;
    crossings.push_back(in_);
    crossings.push_back(out_);
  }

  /// Adds the stretches on which a quartic over the chord, from 0 to 1, is negative. normal_at(point) gives the normal
  /// of face 0 at a root, or zero if the root is not on it.
  template <class Normal>
  void add_where_negative(const Polynomial<5>& quartic, const Normal& normal_at,
                          std::vector<Crossing>& crossings) const {
    bool inside = quartic[0] < 0;
    if (inside) crossings.push_back(in_);
    for_each_root(quartic, [&](double x, bool falling) {
      const double t = range().at(x);
      const Vec3 normal = normal_at(line_.at(t));
      if (falling == inside || normal == Vec3{}) return;
      crossings.push_back({t, normal, 0});
      inside = falling;
    });
    if (inside) crossings.push_back(out_);
  }

 private:
  bool is_above(const Vec3& normal, double height) const {
    const Vec3 outward = FormLine::normal_outside(line_.into_form, normal);
    return std::abs(height) <= line_.tolerance * length(outward) ? dot(outward, kLean) > 0 : height > 0;
  }

  const FormLine& line_;
  double level_;
  Crossing in_{-kInfinity}, out_{kInfinity};
};

template <std::size_t kCount>
Polynomial<2 * kCount - 1> product(const Polynomial<kCount>& a, const Polynomial<kCount>& b) {
  Polynomial<2 * kCount - 1> result{};
  for (std::size_t i = 0; i < kCount; ++i) {
    for (std::size_t k = 0; k < kCount; ++k) result[i + k] += a[i] * b[k];
  }
  return result;
}

class BlockForm final : public Form {
 public:
  explicit BlockForm(const Vec3& size) : size_(size) {}

  std::uint32_t face_count() const override { return 6; }

  void cross(const FormLine& line, std::vector<Crossing>& crossings) const override {
    Chord chord(line);
    chord.keep_between(0, 0, size_.x, 0);
    chord.keep_between(1, 0, size_.y, 2);
    chord.keep_between(2, 0, size_.z, 4);
    chord.add_to(crossings);
  }

 private:
  Vec3 size_;
};

class ConvexForm final : public Form {
 public:
  explicit ConvexForm(const std::vector<Facet>& faces) {
    for (const Facet& face : faces) {
      for (int axis = 0; axis < 3; ++axis) normals_[axis][count_] = face.normal[axis];
      offsets_[count_++] = dot(face.normal, face.point);
    }
    for (std::size_t spare = count_; spare < kMostFaces; ++spare) {
      for (Each& row : normals_) row[spare] = row[0];
      offsets_[spare] = offsets_[0];
    }
  }

  std::uint32_t face_count() const override { return count_; }

  void cross(const FormLine& line, std::vector<Crossing>& crossings) const override {
    // Which faces a line enters and leaves by is mere chance, so nothing here branches on it.
    Each ins, outs, squared_rates;
    for (std::size_t i = 0; i < kMostFaces; ++i) {
      const double rate = dot(normal(i), line.direction), t = -(dot(normal(i), line.origin) - offsets_[i]) / rate;
      const double endless = std::copysign(kInfinity, -rate);
      ins[i] = std::min(t, endless);
      outs[i] = std::max(t, endless);
      squared_rates[i] = rate * rate;
    }
    double in = ins[0], out = outs[0], least_rate = squared_rates[0];
#pragma GCC unroll 5
    for (std::size_t i = 1; i < kMostFaces; ++i) {
      in = std::max(in, ins[i]);
      out = std::min(out, outs[i]);
      least_rate = std::min(least_rate, squared_rates[i]);
    }
    if (least_rate <= kParallel * squared_length(line.direction) || count_ == 1)
      return cross_face_by_face(line, crossings);
    if (!(in < out)) return;
    add_crossing(in, ins, crossings);
    add_crossing(out, outs, crossings);
  }

 private:
  static constexpr std::size_t kMostFaces = 6;
  using Each = std::array<double, kMostFaces>;

  Vec3 normal(std::size_t face) const { return {normals_[0][face], normals_[1][face], normals_[2][face]}; }

  void cross_face_by_face(const FormLine& line, std::vector<Crossing>& crossings) const {
    Chord chord(line);
    for (std::uint32_t i = 0; i < count_; ++i) chord.keep_below(normal(i), offsets_[i], i);
    chord.add_to(crossings);
  }

  /// On the first face that is met at t.
  void add_crossing(double t, const Each& all, std::vector<Crossing>& crossings) const {
    unsigned met = 0;
#pragma GCC unroll 6
    for (std::size_t i = 0; i < kMostFaces; ++i) met |= unsigned{!std::islessgreater(all[i], t)} << i;
    const auto face = static_cast<std::uint32_t>(std::countr_zero(met));
    crossings.emplace_back() = {t, normal(face), face};
  }

  std::uint32_t count_ = 0;
  std::array<Each, 3> normals_{};  ///< By axis. Spare places repeat the first face.
  Each offsets_{};
};

class EllipsoidForm final : public Form {
 public:
  explicit EllipsoidForm(const Vec3& radii) : per_radius_{1 / radii.x, 1 / radii.y, 1 / radii.z} {}

  std::uint32_t face_count() const override { return 1; }

  void cross(const FormLine& line, std::vector<Crossing>& crossings) const override {
    const Vec3 start = shrunk(line.origin), step = shrunk(line.direction);
    const double per_square = 1 / squared_length(step), middle = -dot(start, step) * per_square;
    const double room = 1 - squared_length(start + step * middle);
    if (!(room > 0)) return;
    const double half = std::sqrt(room * per_square);
    for (const double t : {middle - half, middle + half}) crossings.emplace_back() = {t, shrunk(start + step * t), 0};
  }

 private:
  Vec3 shrunk(const Vec3& v) const { return {v.x * per_radius_.x, v.y * per_radius_.y, v.z * per_radius_.z}; }

  Vec3 per_radius_;
};

/// A frustum whose y is divided by `squeeze`.
class ConeForm final : public Form {
 public:
  ConeForm(const csg::Frustum& cone, double squeeze)
      : height_(cone.height),
        radius_(cone.base_radius),
        slope_((cone.top_radius - cone.base_radius) / cone.height),
        squeeze_(squeeze) {}

  std::uint32_t face_count() const override { return 3; }

  void cross(const FormLine& line, std::vector<Crossing>& crossings) const override {
    Chord chord(line);
    if (!keep_within_side(line, chord)) return;
    chord.keep_between(2, 0, height_, 1);
    chord.add_to(crossings);
  }

 private:
  Uv squeezed(const Vec3& v) const { return {v.x, v.y * squeeze_}; }

  Vec3 normal_at(const Vec3& point) const {
    const double radius = radius_ + slope_ * point.z;
    if (radius <= 1e-12 * std::abs(slope_) * height_) return {0, 0, -slope_};
    return {point.x, point.y * squeeze_ * squeeze_, -slope_ * radius};
  }

  /// False if the line passes by.
  bool keep_within_side(const FormLine& line, Chord& chord) const {
    const Uv start = squeezed(line.origin), step = squeezed(line.direction);
    if (slope_ == 0 && chord.is_level(dot(step, step))) {
      if (start == Uv{}) return true;
      const Vec3 normal = normalized(normal_at(line.origin));
      chord.keep_below(normal, dot(normal, line.origin) * radius_ / length(start), 0);
      return true;
    }
    const double radius = radius_ + slope_ * line.origin.z, growth = slope_ * line.direction.z;
    const double a = dot(step, step) - growth * growth, b = dot(start, step) - radius * growth;
    const Uv spread = step * radius - start * growth;
    const double discriminant = dot(spread, spread) - tenon::cross(start, step) * tenon::cross(start, step);
    if (a > 0 && discriminant <= 0) return false;
    const double q = -(b + std::copysign(std::sqrt(std::max(discriminant, 0.0)), b));
    double in = q / (a > 0 ? a : -std::abs(a)), out = q != 0 ? (dot(start, start) - radius * radius) / q : 0;
    if (std::signbit(b)) std::swap(in, out);
    // A line that is steeper than the side meets both nappes, and stays in the right one.
    if (a > 0 || growth > 0) chord.enter(in, normal_at(line.at(in)), 0);
    if (a > 0 || growth < 0) chord.leave(out, normal_at(line.at(out)), 0);
    return true;
  }

  double height_, radius_, slope_, squeeze_;
};

/// With half axes a and b at each height, the side is the quartic (x b)^2 + (y a)^2 = (a b)^2.
class TaperForm final : public Form {
 public:
  explicit TaperForm(const csg::Taper& taper)
      : height_(taper.height),
        base_{taper.base_x, taper.base_y},
        slope_((Uv{taper.top_x, taper.top_y} - base_) * (1 / taper.height)),
        reach_(Uv{std::max(taper.base_x, taper.top_x), std::max(taper.base_y, taper.top_y)} * kRoom) {}

  std::uint32_t face_count() const override { return 3; }

  void cross(const FormLine& line, std::vector<Crossing>& crossings) const override {
    Chord chord(line);
    chord.keep_between(2, 0, height_, 1);
    for (const int axis : {0, 1}) chord.keep_between(axis, -reach_[axis], reach_[axis], 0);
    if (chord.empty()) return;
    const Vec3 start = line.at(chord.range().min), step = line.direction * chord.range().width();
    const Uv half_axes = base_ + slope_ * start.z;
    const Polynomial<2> a{half_axes.u, slope_.u * step.z}, b{half_axes.v, slope_.v * step.z};
    const auto xb = product<2>({start.x, step.x}, b), ya = product<2>({start.y, step.y}, a), ab = product(a, b);
    const auto first = product(xb, xb), second = product(ya, ya), third = product(ab, ab);
    Polynomial<5> quartic;
    for (std::size_t i = 0; i < quartic.size(); ++i) quartic[i] = first[i] + second[i] - third[i];
    chord.add_where_negative(
        quartic, [&](const Vec3& point) { return normal_at(point); }, crossings);
  }

 private:
  Vec3 normal_at(const Vec3& point) const {
    const auto [a, b] = base_ + slope_ * point.z;
    if (a <= 0 || b <= 0) return {0, 0, point.z - height_ / 2};
    const double cosine = point.x / a, sine = point.y / b;
    return {b * cosine, a * sine, -(b * slope_.u * cosine * cosine + a * slope_.v * sine * sine)};
  }

  double height_;
  Uv base_, slope_, reach_;
};

/// A whole ring at height z, or at most half of one: the bend of a pipe.
class RingForm final : public Form {
 public:
  explicit RingForm(const csg::Ring& ring, double z = 0, double angle = kTurn)
      : major_(ring.major),
        minor_(ring.minor),
        z_(z),
        whole_(angle >= kTurn),
        end_{-std::sin(angle), std::cos(angle), 0} {}

  std::uint32_t face_count() const override { return whole_ ? 1 : 3; }

  void cross(const FormLine& line, std::vector<Crossing>& crossings) const override {
    Chord chord(line);
    if (!keep_within_ball(line, chord)) return;
    chord.keep_below({0, 0, -1}, kRoom * minor_ - z_, 0);
    chord.keep_below({0, 0, 1}, kRoom * minor_ + z_, 0);
    if (!whole_) {
      chord.keep_below({0, -1, 0}, 0, 1);
      chord.keep_below(end_, 0, 2);
    }
    if (chord.empty()) return;
    const Vec3 start = line.at(chord.range().min) - Vec3{0, 0, z_}, step = line.direction * chord.range().width();
    if (is_in_hole(start) && is_in_hole(start + step)) return;
    chord.add_where_negative(
        torus_quartic(major_, minor_, start, step), [&](const Vec3& point) { return normal_at(point); }, crossings);
  }

 private:
  /// False if the line passes by.
  bool keep_within_ball(const FormLine& line, Chord& chord) const {
    const Vec3 start = line.origin - Vec3{0, 0, z_};
    const double radius = major_ + kRoom * minor_, per_square = 1 / squared_length(line.direction);
    const double middle = -dot(start, line.direction) * per_square;
    const double room = radius * radius - squared_length(start + line.direction * middle);
    if (!(room > 0)) return false;
    const double half = std::sqrt(room * per_square);
    chord.enter(middle - half, {}, 0);
    chord.leave(middle + half, {}, 0);
    return true;
  }

  bool is_in_hole(const Vec3& point) const {
    const double radius = std::max(major_ - kRoom * minor_, 0.0);
    return point.x * point.x + point.y * point.y < radius * radius;
  }

  /// Where the tube overlaps itself, the quartic has a second sheet inside the solid.
  Vec3 normal_at(Vec3 point) const {
    point.z -= z_;
    if (squared_length(point) < minor_ * minor_ - major_ * major_) return {};
    return point - normalized({point.x, point.y, 0}) * major_;
  }

  double major_, minor_, z_;
  bool whole_;
  Vec3 end_;  ///< The normal of the far end.
};

using Made = std::unique_ptr<const Form>;

Made taper_form(const csg::Taper& taper) {
  const double crossed = taper.base_x * taper.top_y;
  if (std::abs(crossed - taper.base_y * taper.top_x) > 1e-12 * crossed) return std::make_unique<TaperForm>(taper);
  return std::make_unique<ConeForm>(csg::Frustum{taper.height, taper.base_x, taper.top_x},
                                    (taper.base_x + taper.top_x) / (taper.base_y + taper.top_y));
}

Made bend_form(const csg::Revolution& solid) {
  if (solid.profile.size() != 1 || solid.profile[0].size() != 1) return nullptr;
  const auto* circle = std::get_if<Ellipse>(&solid.profile[0][0].curve);
  if (circle == nullptr || !circle->is_circle() || (solid.angle > kPi + 1e-9 && solid.angle < kTurn)) return nullptr;
  const csg::Ring ring{circle->center.x, length(circle->x)};
  return ring.minor <= ring.major ? std::make_unique<RingForm>(ring, circle->center.z, solid.angle) : nullptr;
}

}  // namespace

std::unique_ptr<const Form> closed_form(const csg::Primitive& primitive) {
  using std::make_unique;
  return std::visit(
      Overloaded{[](const csg::Wedge& s) -> Made {
                   if (s.top_x == s.size.x) return make_unique<BlockForm>(s.size);
                   return make_unique<ConvexForm>(faces_of(as_hexahedron(s)));
                 },
                 [](const csg::Hexahedron& s) -> Made { return make_unique<ConvexForm>(faces_of(s)); },
                 [](const csg::Frustum& s) -> Made { return make_unique<ConeForm>(s, 1); },
                 [](const csg::Taper& s) { return taper_form(s); },
                 [](const csg::Ball& s) -> Made {
                   return make_unique<EllipsoidForm>(Vec3{1, 1, 1} * s.radius);
                 },
                 [](const csg::Ellipsoid& s) -> Made { return make_unique<EllipsoidForm>(s.radii); },
                 [](const csg::Ring& s) -> Made { return make_unique<RingForm>(s); },
                 [](const csg::HalfSpace&) -> Made {
                   return make_unique<ConvexForm>(std::vector{Facet{.normal = {0, 0, 1}}});
                 },
                 [](const csg::Revolution& s) { return bend_form(s); }, [](const csg::Extrusion&) { return Made{}; }},
      primitive);
}

}  // namespace tenon::trace
