#include "comparison/pairing.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "model/mesh_output.hpp"

namespace tenon::comparison {
namespace {

/// Outlines come from samples, so the boxes of one thing in two forms differ by this share of their diagonal at most.
constexpr double kBoxSlack = 0.2;
constexpr std::size_t kMostCandidates = 4096;

double mismatch(const Box& a, const Box& b) {
  double most = 0;
  for (int i = 0; i < 3; ++i) most = std::max({most, std::abs(a.min[i] - b.min[i]), std::abs(a.max[i] - b.max[i])});
  return most;
}

/// Whether it is nothing but one instance.
bool is_wrapper(const Subject& subject, Id<Part> part) {
  return subject[part].groups == 0 && subject.model().parts[part].instances.size() == 1;
}

std::int64_t code_of(const std::optional<Color>& color) {
  return color ? std::int64_t{std::bit_cast<std::uint32_t>(color_bytes(*color))} : -1;
}

}  // namespace

Pairing::Pairing(const Subject& own, const Subject& other, const Labels& labels, Options options)
    : own_(own), other_(other), labels_(labels), options_(std::move(options)), waiting_(own.parts().size()) {
  for (const Id<Part> id : own.model().parts.ids()) {
    for (const Instance& instance : own.model().parts[id].instances) {
      if (options_.apart[instance.part]) options_.apart[id] = true;
    }
  }
  waiting_.back().pairs.push_back({&own.root(), unwrapped(&other.root())});
  for (std::size_t part = waiting_.size(); part-- > 0;) {
    const Id<Part> id(part);
    std::size_t steps = 0;
    for (const Pair& pair : std::exchange(waiting_[part], {}).pairs) {
      if (own[id].groups > 0) pairs_.push_back(pair);
      if (steps > 8 * options_.most) continue;
      const std::size_t children = own.model().parts[id].instances.size();
      for (std::size_t i = 0; i < children; ++i) add_child(pair, i, is_wrapper(own, id));
      steps += children;
    }
  }
}

void Pairing::add_child(const Pair& parent, std::size_t index, bool only_child) {
  const Instance& instance = own_.model().parts[parent.own->part].instances[index];
  if (own_[instance.part].outline.empty()) return;
  const std::size_t old_sites = sites_.size();
  Pair pair = parent;
  pair.own = &sites_.emplace_back(own_.site_of(instance, *parent.own));
  bool orphan = false;
  if (!only_child) {
    const Box box = own_.box_at(*pair.own);
    if (const Site* found = counterpart(box, *parent.other, index)) {
      pair.other = unwrapped(found);
    } else {
      orphan = parent.other == &other_.root() || counterpart(box, other_.root(), index) == nullptr;
    }
  }
  pair.name_balance += labels_.own_hash(*pair.own);
  for (const Site* site = pair.other; site != parent.other; site = site->parent) {
    pair.name_balance -= labels_.other_hash(*site);
  }

  Waiting& waiting = waiting_[instance.part.index];
  const Key key = key_of(pair);
  if (const auto known = waiting.positions.find(key); known != waiting.positions.end()) {
    std::uint64_t& count = waiting.pairs[known->second].count;
    count += std::min(pair.count, std::numeric_limits<std::uint64_t>::max() - count);
  } else if (waiting.pairs.size() < options_.most) {
    waiting.positions.emplace(key, waiting.pairs.size());
    waiting.pairs.push_back(pair);
    if (orphan) orphans_.push_back(pair.own);
    return;
  }
  sites_.resize(old_sites);
}

/// Two maps have one key only if they move no point of the part by more than a small share of the tolerance.
Pairing::Key Pairing::key_of(const Pair& pair) const {
  const Box& box = own_[pair.own->part].box;
  const double step = options_.tolerance / pair.other->stretch / 64, far = length(box.center()) + box.diagonal();
  const Transform map = pair.other->to_part * pair.own->to_world;
  std::array<double, 13> rounded{};
  for (int i = 0; i < 3; ++i) {
    const auto to_step = [](double value, double size) {
      const double unit = std::exp2(std::floor(std::log2(std::clamp(size, 1e-300, 1e300))));
      return std::round(value / unit) * unit;
    };
    rounded[i] = to_step(map.origin[i], step);
    for (int k = 3 + i; const Vec3& axis : {map.x, map.y, map.z}) {
      rounded[std::exchange(k, k + 3)] = to_step(axis[i], far > 0 ? step / far : 1);
    }
  }
  rounded[12] = std::round(64 * std::log2(pair.own->stretch));
  std::ranges::replace_if(
      rounded, [](double value) { return std::isnan(value); }, 0);
  const std::array colors{code_of(pair.own->color), code_of(pair.other->color)};
  return {pair.other->part, rounded, options_.colors ? colors : std::array<std::int64_t, 2>{}, pair.name_balance,
          options_.apart[pair.own->part] ? waiting_[pair.own->part.index].pairs.size() : 0};
}

/// The placement below `within` that best fills the box; or else `within`, if that does. Its instance number `likely`
/// is tried first, since writers keep the order.
const Site* Pairing::counterpart(const Box& box, const Site& within, std::size_t likely) {
  const double slack = kBoxSlack * box.diagonal() + options_.tolerance + other_.most_play() + own_.most_play();
  const Site* best = nullptr;
  double least = slack, reach = 0;
  std::size_t tried = 0;
  std::vector<const Site*> parents{&within};
  const auto consider = [&](const Site& parent, std::size_t index) {
    const Site site = other_.site_of(other_.model().parts[parent.part].instances[index], parent);
    const Box candidate = other_.box_at(site);
    const double off = mismatch(box, candidate);
    if (off < least) {
      least = off;
      best = &sites_.emplace_back(site);
    } else if (off > slack && !other_.model().parts[site.part].instances.empty() &&
               candidate.padded(slack).contains(box.min) && candidate.padded(slack).contains(box.max)) {
      parents.push_back(&sites_.emplace_back(site));
    }
    if (least <= options_.tolerance || ++tried > kMostCandidates) reach = -1;
  };
  if (likely < other_.model().parts[within.part].instances.size()) consider(within, likely);
  while (!parents.empty() && reach >= 0) {
    const Site& parent = *parents.back();
    parents.pop_back();
    reach = slack / 4 * parent.shrink;
    other_[parent.part].instances.search(parent.to_part.point(box.center()), reach,
                                         [&](std::size_t index) { consider(parent, index); });
  }
  if (best != nullptr) return best;
  return tried > kMostCandidates || mismatch(box, other_.box_at(within)) <= slack ? &within : nullptr;
}

const Site* Pairing::unwrapped(const Site* site) {
  while (is_wrapper(other_, site->part)) {
    site = &sites_.emplace_back(other_.site_of(other_.model().parts[site->part].instances[0], *site));
  }
  return site;
}

}  // namespace tenon::comparison
