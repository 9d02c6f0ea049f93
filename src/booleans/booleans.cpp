#include "booleans/booleans.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <list>

#include "base/parallel.hpp"
#include "base/progress.hpp"
#include "booleans/fallback.hpp"
#include "booleans/formula.hpp"
#include "booleans/judge.hpp"
#include "heal/heal.hpp"
#include "kernel/kernel.hpp"
#include "model/stretch.hpp"

namespace tenon::booleans {
namespace {

using Outcome = kernel::Reply::Outcome;

/// The kernel is stopped after this long, in case it is stuck.
constexpr double kSecondsForTree = 20, kSecondsForLeaf = 0.005;

/// Tried in turn. The first fuzz is about where the tracer takes faces for flush, at the formula's size.
constexpr std::array<kernel::Tactic, 4> kTactics{{{1e-7 * kFormulaSize, false, true},
                                                  {1e-7 * kFormulaSize, true, false},
                                                  {0, true, false},
                                                  {3e-6 * kFormulaSize, false, false}}};

std::string title_of(const Part& part) {
  return part.attributes.name.empty() ? "the Boolean tree"
                                      : fmt::format("the Boolean tree \"{}\"", part.attributes.name);
}

/// One tree on its way to a shape.
class Job {
 public:
  Job(const trace::CsgStock& stock, Id<Part> id, Part& part, Report& report)
      : part_(part), report_(report), terms_(terms_of(stock, id)), judge_(stock, terms_) {
    if (judge_.is_endless()) {
      fail(report, "boolean-endless", part.attributes.source,
           title_of(part) + " is left out: it has no end, because nothing bounds a half space in it");
      done_ = true;
    } else if (terms_.result == trace::Terms::kNothing) {
      keep({});
    } else {
      formula_ = formula_of(stock, terms_, judge_.tracer().core());
      if (const auto* lone = std::get_if<Brep>(&formula_.steps.back()); lone != nullptr && lone->bodies.size() == 1) {
        consider(*lone);
      }
    }
  }

  bool wants_kernel() const { return !done_ && !hopeless_; }
  double default_seconds() const {
    const auto is_leaf = [](const auto& step) { return std::holds_alternative<Brep>(step); };
    return kSecondsForTree + kSecondsForLeaf * static_cast<double>(std::ranges::count_if(formula_.steps, is_leaf));
  }
  std::string request(const kernel::Tactic& tactic) const {
    return kernel::packed(kernel::Evaluate{formula_.steps, tactic});
  }

  void take(kernel::Reply reply) {
    hopeless_ = reply.outcome == Outcome::missing || reply.outcome == Outcome::timed_out;
    auto* draft = reply.model.parts.empty() ? nullptr : std::get_if<Draft>(&reply.model.parts.begin()->shape);
    if (reply.outcome != Outcome::done || draft == nullptr) return note_fault(reply.why);
    Report notes;
    Brep brep = heal::heal(std::move(*draft), {Healing::Level::safe, kWidestGap * kFormulaSize}, notes);
    if (has_errors(notes)) return note_fault("some of the kernel's faces are faulty");
    consider(std::move(brep));
  }

  void finish(const std::optional<double>& chord) {
    if (done_) return;
    auto [mesh, fit, cell] = fallback_mesh(judge_, chord);
    if (mesh.triangles.empty() && !fit.lacks_features) return keep({});
    const std::string text = fmt::format(
        "{} became a watertight mesh of {} triangles from a grid of {:.3g} mm; on {} rays it {} and differs in {:.2g}% "
        "of the material. It is not exact because {}",
        title_of(part_), mesh.triangles.size(), cell, judge_.ray_count(),
        fit.lacks_features ? "lacks what is thinner than the grid"
                           : fmt::format("is within {:.3g} mm of the solid", fit.deviation),
        100 * fit.share, fault_);
    if (fit.lacks_features) {
      fail(report_, "boolean-detail-lost", part_.attributes.source, text, cell);
    } else {
      warn(report_, "boolean-faceted", part_.attributes.source, text, fit.deviation);
    }
    if (!mesh.triangles.empty()) part_.shape = std::move(mesh);
  }

 private:
  /// `brep` is in the formula's coordinates.
  void consider(Brep brep) {
    stretch(brep, formula_.back);
    if (const std::optional<std::string> fault = judge_.fault_of(brep))
      return note_fault("the kernel's result " + *fault);
    keep(std::move(brep));
  }

  void note_fault(const std::string& fault) {
    if (fault_.empty()) fault_ = fault;
  }

  void keep(Brep brep) {
    done_ = true;
    const Source& source = part_.attributes.source;
    if (brep.faces.empty()) return warn(report_, "boolean-empty", source, title_of(part_) + " holds no material");
    inform(report_, "boolean-evaluated", source,
           fmt::format("{} became {} exact faces, which agree with it on {} rays", title_of(part_), brep.faces.size(),
                       judge_.ray_count()),
           max_tolerance(brep));
    for (Body& body : brep.bodies) lift_color(brep, body);
    part_.shape = std::move(brep);
  }

  /// A colour that all its faces have is the body's.
  static void lift_color(Brep& brep, Body& body) {
    const std::vector<Id<Face>> faces = faces_of(body);
    const std::optional<Color> color = brep.faces[faces[0]].attributes.color;
    if (std::ranges::any_of(faces, [&](Id<Face> id) { return brep.faces[id].attributes.color != color; })) return;
    body.attributes.color = color;
    for (const Id<Face> id : faces) brep.faces[id].attributes.color.reset();
  }

  Part& part_;
  Report& report_;
  trace::Terms terms_;
  Judge judge_;
  Formula formula_;
  bool done_ = false, hopeless_ = false;
  std::string fault_;  ///< Of the first attempt.
};

/// The jobs share a process for each tactic, since starting one costs more than a small tree does.
void run(std::list<Job>& jobs, const Options& options) {
  for (const kernel::Tactic& tactic : kTactics) {
    std::vector<Job*> waiting;
    std::vector<std::string> requests;
    double seconds = 0;
    for (Job& job : jobs) {
      if (!job.wants_kernel()) continue;
      waiting.push_back(&job);
      requests.push_back(job.request(tactic));
      seconds = std::max(seconds, job.default_seconds());
    }
    std::vector<kernel::Reply> replies = kernel::ask(options.kernel, requests, options.seconds.value_or(seconds));
    for (std::size_t i = 0; i < waiting.size(); ++i) waiting[i]->take(std::move(replies[i]));
  }
  for (Job& job : jobs) job.finish(options.chord);
}

void evaluate(const Model& model, const std::vector<Id<Part>>& trees, const Options& options, Model& result,
              Report& report) {
  const Stage stage("evaluating Booleans");
  const trace::CsgStock stock(model);
  std::vector<Report> reports(trees.size());
  const std::size_t share = std::clamp<std::size_t>(trees.size() / 8, 1, 32);
  parallel_for((trees.size() + share - 1) / share, [&](std::size_t batch) {
    std::list<Job> jobs;
    for (std::size_t i = batch * share; i < std::min((batch + 1) * share, trees.size()); ++i) {
      jobs.emplace_back(stock, trees[i], result.parts[trees[i]], reports[i]);
    }
    run(jobs, options);
  });
  for (Report& more : reports) append(report, std::move(more));
}

}  // namespace

bool has_trees(const Model& model) {
  return std::ranges::any_of(model.parts, [](const Part& part) { return std::holds_alternative<CsgTree>(part.shape); });
}

Model without_trees(const Model& model, const Options& options, Report& report) {
  const Table<Part, std::uint64_t> placements = placement_counts(model);
  Model result{Table<Part>(model.parts.size()), model.layer_names, model.provenance};
  std::vector<Id<Part>> trees;
  for (const Id<Part> id : model.parts.ids()) {
    if (placements[id] == 0) continue;
    const Part& part = model.parts[id];
    Part& own = result.parts[id] = {{}, part.instances, part.attributes};
    if (const Brep* brep = part.boundary()) {
      own.shape = *brep;
    } else if (std::holds_alternative<CsgTree>(part.shape)) {
      trees.push_back(id);
    } else {
      own.shape = part.shape;
    }
  }
  if (!trees.empty()) evaluate(model, trees, options, result, report);
  return result;
}

Model as_breps(const Model& model, const Options& options, Report& report) {
  Model all = without_trees(model, options, report);
  const Table<Part, std::uint64_t> placements = placement_counts(all);
  Model result{{}, std::move(all.layer_names), std::move(all.provenance)};
  Table<Part, Id<Part>> new_ids(all.parts.size());
  for (const Id<Part> id : all.parts.ids()) {
    if (placements[id] == 0) continue;
    Part& part = all.parts[id];
    for (Instance& instance : part.instances) instance.part = new_ids[instance.part];
    if (const auto* mesh = std::get_if<TriangleMesh>(&part.shape)) {
      Brep brep = brep_of(*mesh);
      const Source& source = part.attributes.source;
      inform(report, "mesh-as-faces", source,
             fmt::format("{} triangles were written as flat faces", mesh->triangles.size()));
      if (std::ranges::count(brep.bodies, true, &Body::solid) <
          std::ranges::count(mesh->bodies, true, &TriangleMesh::Body::solid)) {
        fail(report, "mesh-faces-open", source, "the mesh's faces do not close, so it is no longer a solid");
      }
      part.shape = std::move(brep);
    }
    new_ids[id] = result.parts.add(std::move(part));
  }
  return result;
}

}  // namespace tenon::booleans
