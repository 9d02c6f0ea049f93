#include "geom/transform.hpp"
#include "trace/bvh.hpp"
#include "trace/spline.hpp"

namespace tenon::trace {
namespace {

constexpr int kMaxDepth = 10;
/// A row of control points may leave its chord by this much of the length: about 20 degrees of turning.
constexpr double kMaxBend = 0.06;
constexpr double kMaxTwist = 0.3;
/// Two boxes must be this much smaller together than the one that they replace.
constexpr double kLeastGain = 0.8;

/// The largest sag of the rows along `axis`, and their greatest length.
struct Rows {
  double sag = 0, length = 0;

  Rows(Net net, int axis) {
    const int count = axis == 0 ? net.count_u : net.count_v;
    const int step = axis == 0 ? 1 : net.count_u, row_step = axis == 0 ? net.count_u : 1;
    for (int row = 0; row < net.size() / count; ++row) {
      const Vec4* points = net.points + row * row_step;
      const Vec3 start = points[0].point(), end = points[(count - 1) * step].point();
      length = std::max(length, distance(start, end));
      for (int i = 1; i + 1 < count; ++i)
        sag = std::max(sag, distance_to_segment(points[i * step].point(), start, end));
    }
  }
  bool bent() const { return sag > kMaxBend * length; }
};

/// The part of the domain that the face uses, with a little to spare.
UvBox used_box(const NurbsSurface& surface, const FaceRegion& region) {
  UvBox box;
  for (const int axis : {0, 1}) {
    const Interval used = region.box()[axis].padded(region.box()[axis].width() / 256), all = surface.domain()[axis];
    box[axis] = {std::max(used.min, all.min), std::min(used.max, all.max)};
  }
  return box;
}

}  // namespace

Envelope::Envelope(Net net) {
  constexpr double kLeastSine = 1e-3;
  constexpr double kStorageError = 1e-6;  // of the coordinates, which single precision rounds
  const Corners corners(net);
  const Vec3 u = normalized(corners.along_u), v = normalized(corners.along_v);
  const Transform axes = length(cross(u, v)) > kLeastSine ? Transform{u, v, normalized(cross(u, v))} : Transform{};
  const Transform into_axes = inverse(axes);
  Box box;
  for (const Vec4& control : std::span(net.points, net.size())) box.add(into_axes.point(control.point()));
  const double error = kStorageError * (length(axes.point(box.center())) + box.diagonal());
  const Vec3 half = (box.padded(error / std::abs(axes.determinant())).max - box.center());
  const auto stored = [](const Vec3& p) {
    return Stored{static_cast<float>(p.x), static_cast<float>(p.y), static_cast<float>(p.z)};
  };
  center = stored(axes.point(box.center()));
  along_u = stored(axes.x * half.x);
  along_v = stored(axes.y * half.y);
  across = stored(axes.z * half.z);
}

void split_net(Net net, int axis, Vec4* first, Vec4* second) {
  const int count = axis == 0 ? net.count_u : net.count_v;
  const int step = axis == 0 ? 1 : net.count_u, row_step = axis == 0 ? net.count_u : 1;
  std::copy_n(net.points, net.size(), second);
  for (int row = 0, rows = net.size() / count; row < rows; ++row) {
    Vec4* points = second + row * row_step;
    for (int done = 0; done < count; ++done) {
      first[row * row_step + done * step] = points[0];
      for (int i = 0; i + done + 1 < count; ++i) points[i * step] = (points[i * step] + points[(i + 1) * step]) * 0.5;
    }
  }
}

class SplineFace::Builder {
 public:
  Builder(SplineFace& result, const TrimmedFace& face, const PartScale& scale, std::vector<Box>& boxes)
      : result_(result), face_(face), scale_(scale), boxes_(boxes), size_(result.count_u_ * result.count_v_) {
    nets_.resize((2 * kMaxDepth + 1) * size_);
  }

  void add_spans(const NurbsSurface& bezier) {
    domain_ = bezier.domain();
    const std::vector<double> breaks_u = bezier.u.breaks(domain_.u), breaks_v = bezier.v.breaks(domain_.v);
    for (int j = 0; j + 1 < std::ssize(breaks_v); ++j) {
      for (int i = 0; i + 1 < std::ssize(breaks_u); ++i) {
        for (int k = 0; k < size_; ++k) {
          const Vec4& control =
              bezier.at(i * bezier.u.degree + k % result_.count_u_, j * bezier.v.degree + k / result_.count_u_);
          nets_[k] = weighted(control.point() - scale_.center, control.w);
        }
        add(nets_.data(), {{breaks_u[i], breaks_u[i + 1]}, {breaks_v[j], breaks_v[j + 1]}}, 0, true);
      }
    }
  }

 private:
  Box box_of(const Vec4* points) const { return hull_box(std::span(points, size_)).padded(face_.reach); }

  /// Loops may stray a little from the domain's border, so a patch there is never called inside.
  FaceRegion::Cover cover_of(const UvBox& box) const {
    const UvBox padded{box.u.padded(box.u.width() / 64), box.v.padded(box.v.width() / 64)};
    const FaceRegion::Cover cover = face_.region.cover(padded);
    const bool at_border = !domain_.contains(padded.at(0, 0)) || !domain_.contains(padded.at(1, 1));
    return cover == FaceRegion::Cover::inside && at_border ? FaceRegion::Cover::boundary : cover;
  }

  void add(const Vec4* points, const UvBox& box, int depth, bool trimmed) {
    const FaceRegion::Cover cover = trimmed ? cover_of(box) : FaceRegion::Cover::inside;
    if (cover == FaceRegion::Cover::outside) return;
    trimmed = cover == FaceRegion::Cover::boundary;
    const Box bounds = box_of(points);
    const Net net{points, result_.count_u_, result_.count_v_};
    if (depth < kMaxDepth && add_halves(net, box, bounds, depth, trimmed)) return;

    const double heaviest = std::ranges::max(std::span(points, size_), {}, &Vec4::w).w;
    for (int k = 0; k < size_; ++k) result_.nets_.push_back(points[k] * (1 / heaviest));
    result_.patches_.push_back({Envelope(net), trimmed, box});
    boxes_.push_back(bounds);
  }

  /// Adds the halves instead of the patch, if it is not flat or if that saves enough rays.
  bool add_halves(Net net, const UvBox& box, const Box& bounds, int depth, bool trimmed) {
    const double area = half_area(bounds);
    if (area < scale_.box_cost / 4) return false;  // too few rays come here to repay the memory
    const Rows rows[] = {{net, 0}, {net, 1}};
    const Corners corners(net);
    const double twist = std::abs(dot(corners.twist, normalized(cross(corners.along_u, corners.along_v))));
    const bool bent = rows[0].bent() || rows[1].bent();
    const int axis =
        bent ? rows[1].sag * rows[0].length > rows[0].sag * rows[1].length : rows[1].length > rows[0].length;

    Vec4 *first = &nets_[(2 * depth + 1) * size_], *second = first + size_;
    split_net(net, axis, first, second);
    const auto [first_box, second_box] = halves_of(box, axis);
    const auto cost = [&](const Vec4* half, const UvBox& half_box) {
      return trimmed && cover_of(half_box) == FaceRegion::Cover::outside ? 0 : half_area(box_of(half));
    };
    const bool flat = !bent && twist <= kMaxTwist * std::min(rows[0].length, rows[1].length);
    if (flat && cost(first, first_box) + cost(second, second_box) + scale_.box_cost > kLeastGain * area) return false;
    add(first, first_box, depth + 1, trimmed);
    add(second, second_box, depth + 1, trimmed);
    return true;
  }

  SplineFace& result_;
  const TrimmedFace& face_;
  const PartScale& scale_;
  std::vector<Box>& boxes_;
  int size_;
  UvBox domain_;
  std::vector<Vec4> nets_;  ///< A span, and then two halves for each depth.
};

SplineFace::SplineFace(const NurbsSurface& surface, const TrimmedFace& face, const PartScale& scale,
                       std::vector<Box>& boxes)
    : count_u_(surface.u.degree + 1), count_v_(surface.v.degree + 1) {
  const UvBox used = used_box(surface, face.region);
  if (face.region.box().u.width() <= 0 || used.u.width() <= 0 || used.v.width() <= 0) return;
  Builder(*this, face, scale, boxes).add_spans(bezier_form(restricted(surface, used)));
  nets_.shrink_to_fit();
}

}  // namespace tenon::trace
