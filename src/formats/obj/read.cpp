#include "obj/read.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <span>
#include <utility>

#include "base/word_reader.hpp"
#include "model/mean_color.hpp"
#include "obj/statements.hpp"

namespace tenon::obj {
namespace {

using Corners = std::span<const std::uint32_t>;

/// Some programs count to 255.
double full_color(const std::vector<Vec3>& colors) {
  return std::ranges::any_of(colors, [](const Vec3& c) { return std::max({c.x, c.y, c.z}) >= 2; }) ? 255 : 1;
}

class DraftBuilder {
 public:
  explicit DraftBuilder(const Statements& file) : file_(file) {}

  void add(const Run& run, const std::optional<Color>& material) {
    std::uint32_t start = 0;
    sets_of_run_ = {};
    for (const std::uint32_t end : run.ends) {
      const Corners corners = Corners(run.corners).subspan(start, end - start);
      start = end;
      if (!std::ranges::all_of(corners, [&](std::uint32_t i) { return is_vertex(i); })) {
        if (lost_++ == 0) first_lost_ = run.source;
        continue;
      }
      const std::optional<Color> color = material ? material : color_of_corners(corners);
      if (run.kind == Run::Kind::faces) {
        add_face(run, corners, color);
      } else {
        add_curve(run.kind, corners, {.name = run.name, .color = color, .source = run.source});
      }
    }
  }

  Draft finish(Report& report) && {
    std::vector<std::uint32_t> numbers(file_.vertices.size(), kUnused);
    for (FacetSet& set : draft_.facets) take_points(set, numbers);
    if (lost_ > 0) {
      fail(report, "obj-bad-statement", first_lost_,
           fmt::format("left out {} elements, here or below, with a vertex that is missing or unreadable", lost_));
    }
    return std::move(draft_);
  }

 private:
  static constexpr std::uint32_t kUnused = ~std::uint32_t{0};

  bool is_vertex(std::uint32_t index) const {
    return index < file_.vertices.size() && is_finite(file_.vertices[index]);
  }

  std::optional<Color> color_of_corners(Corners corners) const {
    const std::vector<Vec3>& colors = file_.vertex_colors;
    const auto is_bare = [&](std::uint32_t corner) { return corner >= colors.size() || colors[corner].x < 0; };
    if (std::ranges::any_of(corners, is_bare)) return std::nullopt;
    return mean_color(corners, [&](std::uint32_t corner) {
      const auto channel = [&](int i) { return std::clamp(colors[corner][i] / color_scale_, 0.0, 1.0); };
      return Color{channel(0), channel(1), channel(2)};
    });
  }

  /// A set has a colour for each of its polygons or for none, so a name may have two.
  void add_face(const Run& run, Corners corners, const std::optional<Color>& color) {
    std::optional<std::size_t>& index = sets_of_run_[color ? 1 : 0];
    if (!index) index = sets_.try_emplace({run.name, color.has_value()}, draft_.facets.size()).first->second;
    if (*index == draft_.facets.size())
      draft_.facets.push_back({.attributes = {.name = run.name, .source = run.source}});
    FacetSet& set = draft_.facets[*index];
    set.corners.insert(set.corners.end(), corners.begin(), corners.end());
    set.ends.push_back(static_cast<std::uint32_t>(set.corners.size()));
    if (color) set.colors.push_back(*color);
  }

  void add_curve(Run::Kind kind, Corners corners, const Attributes& attributes) {
    Wire wire{{}, attributes};
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const Vec3& point = file_.vertices[corners[i]];
      if (kind == Run::Kind::points) {
        draft_.points.push_back({point, attributes});
      } else if (i > 0 && point != file_.vertices[corners[i - 1]]) {
        wire.arcs.push_back(segment(file_.vertices[corners[i - 1]], point));
      }
    }
    if (!wire.arcs.empty()) {
      draft_.wires.push_back(std::move(wire));
    } else if (kind == Run::Kind::lines) {
      draft_.points.push_back({file_.vertices[corners[0]], attributes});
    }
  }

  /// Gives the set the vertices that it uses. `numbers` is all kUnused, before and after.
  void take_points(FacetSet& set, std::vector<std::uint32_t>& numbers) const {
    std::vector<std::uint32_t> used;
    for (std::uint32_t& corner : set.corners) {
      if (numbers[corner] == kUnused) {
        numbers[corner] = static_cast<std::uint32_t>(used.size());
        used.push_back(corner);
        set.points.push_back(file_.vertices[corner]);
      }
      corner = numbers[corner];
    }
    for (const std::uint32_t vertex : used) numbers[vertex] = kUnused;
  }

  const Statements& file_;
  double color_scale_ = full_color(file_.vertex_colors);
  Draft draft_;
  std::map<std::pair<std::string, bool>, std::size_t> sets_;
  std::array<std::optional<std::size_t>, 2> sets_of_run_;
  std::size_t lost_ = 0;
  Source first_lost_;
};

}  // namespace

bool recognizes(std::string_view content) {
  WordReader in(content.substr(0, std::size_t{1} << 20), WordReader::Style::script);
  int strangers = 0;
  do {
    const std::string_view word = in.word();
    if (is_keyword(word, "v") && in.three_numbers()) return true;
    if (!word.empty() && !is_statement(word)) ++strangers;
  } while (strangers < 4 && in.next_line());
  return false;
}

Model read(std::string_view content, const ReadOptions& options, Report& report) {
  Report notes;
  ReadBudget budget(options.limits, options.file_name);
  Materials materials(options, budget, notes);
  Statements file = parse(content, budget, materials, notes);
  for (Vec3& vertex : file.vertices) vertex = vertex * options.millimetres_per_unit;
  if (file.runs.empty() && !has_errors(notes)) {  // A cloud of points, or a file cut before its faces.
    warn(notes, "obj-only-vertices", {}, "the file has no face, line or point, so its vertices are read as points");
    Run& cloud = file.runs.emplace_back(Run{Run::Kind::points});
    for (std::uint32_t i = 0; i < file.vertices.size(); ++i) {
      cloud.corners.push_back(i);
      cloud.ends.push_back(i + 1);
    }
  }

  DraftBuilder builder(file);
  for (Run& run : file.runs) {
    builder.add(run, materials.color_of(run.material, run.source));
    run = {};
  }
  Draft draft = std::move(builder).finish(notes);
  const auto fault = std::ranges::find(notes, Severity::error, &Diagnostic::severity);
  if (draft.facets.empty() && draft.wires.empty() && draft.points.empty() && fault != notes.end()) {
    throw Error(fmt::format("{}: cannot be read as OBJ: {}", options.file_name, to_string(*fault)));
  }
  append(report, std::move(notes));
  Model model = model_of({.shape = std::move(draft)});
  model.provenance = {.format = "OBJ",
                      .unit = options.millimetres_per_unit == 1 ? "mm" : "as given",
                      .millimetres_per_unit = options.millimetres_per_unit,
                      .entities = std::move(file.counts)};
  return model;
}

}  // namespace tenon::obj
