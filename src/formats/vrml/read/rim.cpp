#include "vrml/read/rim.hpp"

#include <bit>

namespace tenon::vrml {
namespace {

/// The finalizer of SplitMix64.
constexpr std::uint64_t scrambled(std::uint64_t bits) {
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
  return bits ^ bits >> 31;
}

}  // namespace

std::uint64_t Lattice::key_of(const Vec3& point) const {
  std::uint64_t key = 1;
  for (int axis = 0; axis < 3; ++axis) {
    // The shift keeps the walls of the cells away from round numbers.
    const double place = cell > 0 ? std::floor((point[axis] - origin[axis]) / cell + 1 / kPi) : point[axis];
    key = scrambled(scrambled(key) + std::bit_cast<std::uint64_t>(place + 0.0));
  }
  return key;
}

Rim rim_of(const FacetSet& facets, const Transform& placement, const Lattice& lattice) {
  const auto place = [&](std::uint32_t corner) { return placement.point(facets.points[facets.corners[corner]]); };
  Rim rim;
  std::uint32_t start = 0;
  for (const std::uint32_t end : facets.ends) {
    const Vec3 last = place(end - 1);
    Vec3 from = last;
    std::uint64_t from_key = lattice.key_of(from);
    for (; start < end; ++start) {
      const Vec3 to = place(start);
      const std::uint64_t to_key = lattice.key_of(to);
      rim.edges += scrambled(3 * from_key + to_key) - scrambled(3 * to_key + from_key);
      rim.volume += dot(last - lattice.origin, cross(from - last, to - last)) / 6;
      from = to;
      from_key = to_key;
    }
  }
  return placement.determinant() < 0 ? Rim{0 - rim.edges, -rim.volume} : rim;
}

}  // namespace tenon::vrml
