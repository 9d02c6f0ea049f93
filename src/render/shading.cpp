// One ray goes through each pixel, and more through those that differ from a neighbour. The picture is made in tiles,
// each of which looks a little beyond itself, so memory stays small and no tile depends on another.

#include "render/shading.hpp"

#include <algorithm>
#include <array>
#include <iterator>

#include "base/parallel.hpp"
#include "render/outline.hpp"

namespace tenon::draw {
namespace {

constexpr int kTileSide = 128;
/// The rays through a block of pixels are traced as one beam.
constexpr int kBlockSide = 8;
constexpr int kApron = Studio::kPatternSide - 1;
/// Rays through a pixel on a boundary form a Fibonacci lattice.
constexpr int kLatticeSize = 13, kLatticeStep = 8;
/// The cosines of the angles between normals beyond which a pixel is refined, and shadow is not shared.
constexpr double kSmoothBend = 0.97, kSharedBend = 0.8;

bool look_alike(const Sight& a, const Sight& b) {
  if (a.kind != Sight::Kind::face && b.kind != Sight::Kind::face) return true;
  return a.kind == b.kind && a.face == b.face && a.site == b.site && dot(a.normal, b.normal) > kSmoothBend;
}

class Tile {
 public:
  Tile(const Studio& studio, int left, int top)
      : studio_(studio),
        left_(left),
        top_(top),
        right_(std::min(left + kTileSide, studio.options().width)),
        bottom_(std::min(top + kTileSide, studio.options().height)) {
    pixels_.resize(static_cast<std::size_t>(row_length()) * (bottom_ - top_ + 2 * kApron));
    for (int y = top_ - kApron; y < bottom_ + kApron; y += kBlockSide) {
      for (int x = left_ - kApron; x < right_ + kApron; x += kBlockSide) {
        look_at_block(x, y, std::min(x + kBlockSide, right_ + kApron), std::min(y + kBlockSide, bottom_ + kApron));
      }
    }
  }

  void paint(Canvas& canvas) const {
    for (int y = top_; y < bottom_; ++y) {
      for (int x = left_; x < right_; ++x)
        canvas.cover(x, y, is_plain(x, y) ? shade(at(x, y).sight, x, y) : refined(x, y));
    }
  }

  /// By marching squares over the middles of the pixels.
  std::vector<Stroke> outlines() const {
    const Pen pen = pen_for(LineKind::edge, {}, studio_.options());
    std::vector<Stroke> strokes;
    for (int y = top_; y < bottom_; ++y) {
      for (int x = left_; x < right_; ++x) {
        const Sight* const ring[] = {&at(x, y).sight, &at(x + 1, y).sight, &at(x + 1, y + 1).sight,
                                     &at(x, y + 1).sight};
        Stroke stroke{pen};
        for (int side = 0; side < 4; ++side) {
          if (const auto point = outline_between(studio_, *ring[side], *ring[(side + 1) % 4]))
            stroke.points.push_back(*point);
        }
        if (stroke.points.size() > 1) strokes.push_back(std::move(stroke));
      }
    }
    return strokes;
  }

 private:
  struct Pixel {
    Sight sight;
    Exposure exposure;
  };

  int row_length() const { return right_ - left_ + 2 * kApron; }
  int index_of(int x, int y) const { return (y - top_ + kApron) * row_length() + x - left_ + kApron; }
  const Pixel& at(int x, int y) const { return pixels_[index_of(x, y)]; }

  void look_at_block(int left, int top, int right, int bottom) {
    std::vector<ScreenPoint> points;
    points.reserve(kBlockSide * kBlockSide);
    for (int y = top; y < bottom; ++y) {
      for (int x = left; x < right; ++x) points.push_back({x + 0.5, y + 0.5});
    }
    const std::vector<Sight> sights = studio_.look(points);
    auto sight = sights.begin();
    for (int y = top; y < bottom; ++y) {
      for (int x = left; x < right; ++x, ++sight)
        pixels_[index_of(x, y)] = {*sight, studio_.sample_exposure(*sight, x, y)};
    }
  }

  bool is_plain(int x, int y) const {
    for (int dy = -1; dy <= 1; ++dy) {
      for (int dx = -1; dx <= 1; ++dx) {
        if (!look_alike(at(x, y).sight, at(x + dx, y + dy).sight)) return false;
      }
    }
    return true;
  }

  Paint refined(int x, int y) const {
    std::array<ScreenPoint, kLatticeSize> points;
    for (int i = 0; i < kLatticeSize; ++i) {
      const Uv offset = Uv{i + 0.5, i * kLatticeStep % kLatticeSize + 0.5} * (1.0 / kLatticeSize);
      points[i] = {x + offset.u, y + offset.v};
    }
    Paint sum;
    for (const Sight& sight : studio_.look(points)) sum = sum + shade(sight, x, y);
    return sum * (1.0 / kLatticeSize);
  }

  Paint shade(const Sight& sight, int x, int y) const {
    const bool shadowed = studio_.options().shadows && sight.kind != Sight::Kind::nothing;
    return studio_.shade(sight, shadowed ? exposure_of(sight, x, y) : Exposure{});
  }

  /// The mean over the pixels around that see the same stretch of surface. The tent of weights gives every place of
  /// the sampling pattern an equal share.
  Exposure exposure_of(const Sight& sight, int x, int y) const {
    const double slack = 1.5 * studio_.camera().pixel_size(sight.point);
    Exposure sum{0, 0};
    double total = 0;
    for (int dy = -kApron; dy <= kApron; ++dy) {
      for (int dx = -kApron; dx <= kApron; ++dx) {
        const auto& [other, exposure] = at(x + dx, y + dy);
        const bool same = other.kind == sight.kind && dot(other.normal, sight.normal) > kSharedBend &&
                          std::abs(dot(other.point - sight.point, sight.normal)) < slack;
        const double weight = (kApron + 1 - std::abs(dx)) * (kApron + 1 - std::abs(dy)) * (same ? 1 : 1e-3);
        sum = {sum.sky + weight * exposure.sky, sum.key + weight * exposure.key};
        total += weight;
      }
    }
    return {sum.sky / total, sum.key / total};
  }

  const Studio& studio_;
  int left_, top_, right_, bottom_;
  std::vector<Pixel> pixels_;
};

/// The canvas may be null.
std::vector<Stroke> go_through_tiles(const Studio& studio, Canvas* canvas) {
  const RenderOptions& options = studio.options();
  const int columns = (options.width + kTileSide - 1) / kTileSide;
  const int rows = (options.height + kTileSide - 1) / kTileSide;
  std::vector<std::vector<Stroke>> found(static_cast<std::size_t>(columns) * rows);
  parallel_for(found.size(), [&](std::size_t i) {
    const Tile tile(studio, static_cast<int>(i % columns) * kTileSide, static_cast<int>(i / columns) * kTileSide);
    if (canvas != nullptr) tile.paint(*canvas);
    if (canvas == nullptr || options.edges) found[i] = tile.outlines();
  });
  std::vector<Stroke> outlines;
  for (std::vector<Stroke>& some : found) std::ranges::move(some, std::back_inserter(outlines));
  return outlines;
}

}  // namespace

std::vector<Stroke> paint_faces(const Studio& studio, Canvas& canvas) { return go_through_tiles(studio, &canvas); }

std::vector<Stroke> outlines_of(const Studio& studio) { return go_through_tiles(studio, nullptr); }

}  // namespace tenon::draw
