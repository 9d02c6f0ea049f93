#include "facets/recognize.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "analyze/checks.hpp"
#include "facets/rounds.hpp"
#include "facets/true_faces.hpp"
#include "model/face_integral.hpp"

namespace tenon::facets {
namespace {

constexpr double kDegree = kPi / 180;

/// An octagon is more often meant as one than as a circle, unless the user has said how coarse the facets may be.
Allowance allowance_for(const Skin& shell, const Rounding& rounding, std::optional<double> tolerance) {
  const Box box = box_of(shell.points);
  const double size = box.diagonal(), rounded = rounding.curved_tolerance(box), sag = tolerance.value_or(size / 50);
  const double fit = std::max({1.5 * rounding.tolerance(box), rounded / 2, 1e-5 * size});
  return {rounded, std::min(sag, fit), std::min(sag, std::max(2 * fit, 1.5e-4 * size)), sag,
          (tolerance ? 50 : 38) * kDegree};
}

class Rebuilder {
 public:
  Rebuilder(const Polyhedron& body, std::span<const Flats> flats, const Looks& looks, const Rounding& rounding,
            std::optional<double> tolerance)
      : body_(body), looks_(looks) {
    for (std::size_t i = 0; i < flats.size(); ++i) {
      mosaics_.emplace_back(body.shells[i], flats[i], looks, allowance_for(body.shells[i], rounding, tolerance));
      rounds_.push_back(find_rounds(mosaics_.back()));
      straight_.emplace_back(flats[i].all.size());
    }
  }

  std::size_t round_count() const {
    std::size_t count = 0;
    for (const std::vector<Round>& own : rounds_) count += own.size();
    return count;
  }

  /// If a face does not come out as its facets were, the next attempt asks for less.
  std::optional<Brep> attempt(const FaceBuilder& build) {
    Draft draft{.groups = {{body_.solid}}};
    faces_.clear();
    for (std::size_t shell = 0; shell < mosaics_.size(); ++shell) {
      for (Likeness& face : add_true_faces(mosaics_[shell], rounds_[shell], straight_[shell], draft)) {
        faces_.push_back({shell, std::move(face)});
      }
    }
    for (Index i = 0; i < draft.faces.size(); ++i) draft.faces[i].attributes.source.number = i;
    Report repairs;  // They concern this draft, not the file; what matters is checked here.
    Brep brep = build(std::move(draft), repairs);
    const std::vector<bool> sound = sound_faces(brep);
    if (std::ranges::count(sound, false) > 0 || brep.bodies.size() != 1 ||
        (body_.solid && !brep.bodies.begin()->solid)) {
      retreat(sound);
      return std::nullopt;
    }
    for (Face& face : brep.faces) {
      const Wanted& wanted = faces_[face.attributes.source.number];
      face.attributes = looks_.of_face(mosaics_[wanted.shell].flats.all[wanted.likeness.flat].look, body_.attributes);
    }
    for (Edge& edge : brep.edges) edge.source = {};
    Body& built = *brep.bodies.begin();
    built = {body_.solid, std::move(built.shells), body_.attributes};
    return brep;
  }

  void report_rounds(Report& report) const {
    constexpr std::array<std::array<const char*, 2>, 5> kNames{
        {{}, {"cylinder", "cylinders"}, {"cone", "cones"}, {"sphere", "spheres"}, {"torus", "tori"}}};
    std::array<std::size_t, 5> counts{};
    double deviation = 0;
    for (const std::vector<Round>& own : rounds_) {
      for (const Round& round : own) {
        ++counts[round.form.kind];
        deviation = std::max(deviation, round.sag);
      }
    }
    std::string list;
    for (std::size_t kind = 0; kind < counts.size(); ++kind) {
      if (counts[kind] > 0) list += fmt::format("{} {}, ", counts[kind], kNames[kind][counts[kind] > 1 ? 1 : 0]);
    }
    warn(report, "facets-recognized", body_.attributes.source,
         fmt::format("rebuilt {}at up to {:.3g} mm from the facets", list, deviation), deviation);
  }

 private:
  struct Wanted {
    std::size_t shell;
    Likeness likeness;
  };

  /// Whether it is valid and about as large as its facets.
  static bool is_sound(const analyze::Subject& subject, const Face& face, const Likeness& likeness) {
    if (likeness.rounds.empty()) return true;
    Report faults;
    analyze::check_curves(subject, face, faults);
    if (faults.empty()) analyze::check_region(subject, face, faults);
    if (has_errors(faults)) return false;
    const double area = integrate_face(subject.brep, face, subject.brep.vertices.begin()->point, 1e-2).area;
    // A narrow flat face changes by much of its area when its edges curve.
    const double ratio = std::holds_alternative<Plane>(face.surface) ? 4 : 1.3;
    return area <= likeness.area * ratio && area >= likeness.area / ratio;
  }

  /// For each face that was wanted.
  std::vector<bool> sound_faces(const Brep& brep) const {
    const analyze::Subject subject(brep);
    std::vector<bool> sound(faces_.size());
    for (const Face& face : brep.faces) {
      const Index position = face.attributes.source.number;
      sound[position] = is_sound(subject, face, faces_[position].likeness);
    }
    return sound;
  }

  /// A face at fault gets its straight edges back. Failing that, the rounds at it are given up; and all are if none is
  /// to blame.
  void retreat(const std::vector<bool>& sound) {
    bool blamed = false;
    for (std::size_t i = 0; i < faces_.size(); ++i) {
      const auto& [shell, likeness] = faces_[i];
      if (sound[i] || likeness.rounds.empty()) continue;
      blamed = true;
      if (!straight_[shell][likeness.flat]) {
        straight_[shell][likeness.flat] = true;
        continue;
      }
      for (const Index round : likeness.rounds) rounds_[shell][round].members.clear();
    }
    for (std::vector<Round>& own : rounds_) {
      std::erase_if(own, [&](const Round& round) { return !blamed || round.members.empty(); });
    }
  }

  const Polyhedron& body_;
  const Looks& looks_;
  std::vector<Mosaic> mosaics_;              ///< For each shell.
  std::vector<std::vector<Round>> rounds_;   ///< For each shell.
  std::vector<std::vector<bool>> straight_;  ///< For each flat of each shell.
  std::vector<Wanted> faces_;                ///< Of the last attempt.
};

}  // namespace

std::optional<Brep> recognize(const Polyhedron& body, std::span<const Flats> flats, const Looks& looks,
                              const Rounding& rounding, std::optional<double> tolerance, const FaceBuilder& build,
                              Report& report) {
  constexpr int kAttempts = 8;
  Rebuilder rebuilder(body, flats, looks, rounding, tolerance);
  const std::size_t found = rebuilder.round_count();
  std::optional<Brep> brep;
  for (int i = 0; i < kAttempts && !brep && rebuilder.round_count() > 0; ++i) brep = rebuilder.attempt(build);
  if (brep) rebuilder.report_rounds(report);
  if (const std::size_t lost = found - (brep ? rebuilder.round_count() : 0); lost > 0) {
    inform(report, "facets-not-rebuilt", body.attributes.source,
           fmt::format("{} curved surfaces stay faceted, since no sound faces could be made of them", lost));
  }
  return brep;
}

}  // namespace tenon::facets
