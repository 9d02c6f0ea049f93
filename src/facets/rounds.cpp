// From each flat that nothing has claimed, every kind of form is fitted to a few flats round it and grown as far as it
// holds. A sphere or a torus is also a stack of cones, so in the end the larger round wins. What is left is searched
// again with a looser fit, since the corners on an edge of the original are off its surfaces by the edge's gap.
#include "facets/rounds.hpp"

#include <array>
#include <map>
#include <set>

#include "base/progress.hpp"
#include "facets/evidence.hpp"
#include "facets/form_fit.hpp"
#include "facets/growth.hpp"

namespace tenon::facets {
namespace {

struct Trial {
  Form::Kind kind;
  std::size_t corners;
  Walker::Shape shape;
};

/// A small seed stays within a narrow face, and a large one pins down a form that a small one leaves in doubt.
constexpr auto kTrials = std::to_array<Trial>({
    {Form::cylinder, 8, Walker::Shape::strip},
    {Form::cylinder, 16, Walker::Shape::strip},
    {Form::cone, 8, Walker::Shape::strip},
    {Form::cone, 20, Walker::Shape::strip},
    {Form::sphere, 12, Walker::Shape::clump},
    {Form::torus, 16, Walker::Shape::clump},
    {Form::torus, 40, Walker::Shape::strip},
});

class Finder {
 public:
  explicit Finder(const Mosaic& mosaic) : mosaic_(mosaic), walker_(mosaic), round_of_(mosaic.size(), kNone) {}

  std::vector<Round> find() && {
    for (const double fit : {mosaic_.allowed.fit, mosaic_.allowed.loose_fit}) {
      search(fit);
      share_out();
    }
    join_fragments();
    drop_strays();
    for (Round& round : rounds_) {
      align(round);
      add_cut_facets(round);
    }
    return std::move(rounds_);
  }

 private:
  void search(double fit) {
    claims_.assign(mosaic_.size(), Form::plane);
    failures_.assign(mosaic_.size(), 0);
    // In a large free-form mesh, nearly every seed fails as its neighbours did.
    const Index patience = mosaic_.size() > 20'000 ? 2 : 12;
    const Watch watch = Watch::current();
    for (Index flat = 0; flat < mosaic_.size(); ++flat) {
      if (round_of_[flat] != kNone || claims_[flat] != Form::plane || failures_[flat] >= patience) continue;
      watch.check();
      sow(flat, fit);
    }
  }

  void sow(Index flat, double fit) {
    const std::size_t before = candidates_.size();
    std::size_t largest = 0;
    const auto grow_from = [&](std::span<const Index> seed, Form::Kind kind) {
      return grow(mosaic_, walker_, seed, kind, fit, form_beside(seed),
                  [&](Index other) { return claims_[other] < kind; });
    };
    const auto offer = [&](std::optional<Round> round) {
      if (!round) return;
      if (!rounds_.empty()) leave_alone_other_rounds(*round);
      if (round->members.size() <= largest || !is_evident(mosaic_, *round)) return;
      largest = round->members.size();
      candidates_.push_back(std::move(*round));
    };
    for (const auto& [kind, corners, shape] : kTrials) {
      const std::vector<Index> seed = walker_.seed_at(flat, corners, shape);
      if (kind == Form::sphere) note_failure(seed);
      const std::optional<Round> round = grow_from(seed, kind);
      if (!round || round->members.size() <= largest) continue;
      // A narrow band shows its cone only when seen whole, and is easier to follow as a sphere.
      for (const Form::Kind simpler : {Form::cylinder, Form::cone}) {
        if (simpler < kind) offer(grow_from(round->members, simpler));
      }
      offer(round);
      if (round->members.size() > 4 * corners) note_failure(round->members);
    }
    for (const Round& round : std::span(candidates_).subspan(before)) {
      for (const Index member : round.members) claims_[member] = round.form.kind;
    }
  }

  /// That of a round with an axis, which the last search found next to the seed; or null.
  const Form* form_beside(std::span<const Index> seed) const {
    for (const Index flat : seed) {
      for (const Mosaic::Neighbor& neighbor : mosaic_.neighbors(flat)) {
        const Index round = round_of_[neighbor.flat];
        if (round != kNone && rounds_[round].form.kind != Form::sphere) return &rounds_[round].form;
      }
    }
    return nullptr;
  }

  /// It counts only against those that stay unclaimed.
  void note_failure(std::span<const Index> flats) {
    for (const Index flat : flats) ++failures_[flat];
  }

  /// A loose fit may swallow a round of the first search that was a fragment, but may not nibble at one.
  void leave_alone_other_rounds(Round& loose) const {
    std::map<Index, std::size_t> shares;
    for (const Index flat : loose.members) ++shares[round_of_[flat]];
    std::erase_if(loose.members, [&](Index flat) {
      const Index other = round_of_[flat];
      if (other == kNone) return false;
      const std::size_t whole = rounds_[other].members.size();
      return shares[other] < whole || 5 * whole > 4 * loose.members.size();
    });
  }

  /// The largest candidate takes its flats first. Each joined piece of what is left to another must stand by itself.
  void share_out() {
    for (Round& round : std::exchange(rounds_, {})) candidates_.push_back(std::move(round));
    std::vector<std::pair<double, Index>> order;
    for (Index i = 0; i < candidates_.size(); ++i) order.emplace_back(-mosaic_.area_of(candidates_[i].members), i);
    std::ranges::sort(order);
    round_of_.assign(mosaic_.size(), kNone);
    std::vector<bool> left(mosaic_.size());
    for (const auto& [area, position] : order) {
      const Round& candidate = candidates_[position];
      for (const Index flat : candidate.members) left[flat] = round_of_[flat] == kNone;
      for (const Index first : candidate.members) {
        if (!left[first]) continue;
        Round piece{candidate.form, candidate.sense, candidate.fit, {first}};
        walker_.spread(piece.members, [&](Index flat) -> bool { return left[flat]; });
        for (const Index flat : piece.members) left[flat] = false;
        if (!is_evident(mosaic_, piece)) continue;
        for (const Index flat : piece.members) round_of_[flat] = static_cast<Index>(rounds_.size());
        rounds_.push_back(std::move(piece));
      }
    }
    candidates_.clear();
  }

  /// Coarse rounding can stop a round short of the end of its surface, where another then starts.
  void join_fragments() {
    for (Index own = 0; own < rounds_.size(); ++own) {
      std::set<Index> tried{kNone, own};
      for (std::size_t i = 0; i < rounds_[own].members.size(); ++i) {
        for (const Mosaic::Neighbor& neighbor : mosaic_.neighbors(rounds_[own].members[i])) {
          const Index other = round_of_[neighbor.flat];
          if (other < own || !tried.insert(other).second || !absorb(mosaic_, rounds_[own], rounds_[other])) continue;
          for (const Index flat : std::exchange(rounds_[other].members, {})) round_of_[flat] = own;
        }
      }
    }
    std::erase_if(rounds_, [](const Round& round) { return round.members.empty(); });
  }

  /// Rounds that are in doubt do not vouch for each other.
  void drop_strays() {
    std::vector<bool> explained(mosaic_.size());
    for (const Round& round : rounds_) {
      if (!is_certain(mosaic_, round)) continue;
      for (const Index flat : round.members) explained[flat] = true;
    }
    std::erase_if(rounds_, [&](const Round& round) {
      if (explained[round.members[0]] || !is_stray(mosaic_, round, explained)) return false;
      for (const Index flat : round.members) round_of_[flat] = kNone;
      return true;
    });
  }

  /// Fits the form to all its corners, and makes its axis that of the coordinates if they cannot tell the difference.
  void align(Round& round) const {
    const std::vector<Vec3> points = mosaic_.points_of(round.members, 2000);
    const double allowed = std::max(1.5 * refine(round.form, points), mosaic_.flats.tolerance / 2);
    for (int axis = 0; axis < 3; ++axis) {
      Form aligned = round.form;
      if (std::abs(aligned.axis[axis]) < 0.9999) continue;
      if (aligned.kind == Form::cone && aligned.axis[axis] < 0) aligned.second = -aligned.second;
      aligned.axis = {};
      aligned.axis[axis] = 1;
      if (refine(aligned, points, Axis::fixed) <= allowed) round.form = aligned;
    }
  }

  /// A Boolean operation on facets leaves corners in the middle of them, which are off the surface as far as the facets
  /// are. This also measures the round.
  void add_cut_facets(Round& round) {
    Mosaic::Lie all;
    const auto note = [&](std::span<const Index> flats) {
      for (const Index flat : flats) {
        const Mosaic::Lie lie = mosaic_.lie_of(flat, round.form, round.sense);
        all.offsets.add(lie.offsets.min);
        all.offsets.add(lie.offsets.max);
        all.tilt = std::max(all.tilt, lie.tilt);
        round_of_[flat] = round_of_[round.members[0]];
      }
    };
    note(round.members);
    const std::size_t whole = round.members.size();
    walker_.spread(round.members, [&](Index flat) {
      if (round_of_[flat] != kNone) return false;
      // A single triangle is no narrow face of the design, but may have a corner on an edge with a gap.
      const Interval band =
          all.offsets.padded(mosaic_.triangles(flat).size() == 1 ? mosaic_.allowed.loose_fit : round.fit);
      const Interval corners = mosaic_.corner_offsets(flat, round.form);
      if (!band.contains(corners.min) || !band.contains(corners.max)) return false;
      const Mosaic::Lie lie = mosaic_.lie_of(flat, round.form, round.sense);
      return band.contains(lie.offsets.min) && lie.sag() <= mosaic_.allowed.sag && lie.tilt <= 1.05 * all.tilt;
    });
    note(std::span(round.members).subspan(whole));
    round.sag = all.sag();
  }

  const Mosaic& mosaic_;
  Walker walker_;
  std::vector<Round> rounds_, candidates_;
  std::vector<Index> round_of_;     ///< For each flat, the number of its round, or kNone.
  std::vector<Form::Kind> claims_;  ///< For each flat, the kind of the last candidate that has it.
  std::vector<Index> failures_;     ///< For each flat, how often it has been tried with others.
};

}  // namespace

std::vector<Round> find_rounds(const Mosaic& mosaic) { return Finder(mosaic).find(); }

}  // namespace tenon::facets
