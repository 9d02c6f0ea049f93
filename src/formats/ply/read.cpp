#include "ply/read.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "model/mean_color.hpp"
#include "ply/syntax.hpp"

namespace tenon::ply {
namespace {

/// The properties that mean something here, of whichever element.
enum Field { x, y, z, red, green, blue, alpha, vertex1, vertex2, corners, ignored };

Field field_of(const Property& property) {
  constexpr std::array<std::string_view, corners> kNames{"x",    "y",     "z",       "red",    "green",
                                                         "blue", "alpha", "vertex1", "vertex2"};
  std::string_view name = property.name;
  if (property.length_type) return name == "vertex_indices" || name == "vertex_index" ? corners : ignored;
  if (name.starts_with("diffuse_")) name.remove_prefix(8);
  const auto found = std::ranges::find(kNames, name);
  return found != kNames.end() ? static_cast<Field>(found - kNames.begin()) : ignored;
}

struct Row {
  std::array<double, ignored + 1> values{};
  std::vector<std::uint32_t> indices;
  bool colored = false;

  Color color() const { return {values[red], values[green], values[blue], values[alpha]}; }
};

class Reader {
 public:
  Reader(Parser& parser, double millimetres_per_unit) : parser_(parser), millimetres_per_unit_(millimetres_per_unit) {
    for (const Element& element : parser.elements()) {
      if (element.name == "vertex") vertex_count_ += static_cast<double>(element.count);
    }
  }

  /// Returns whether it is of a kind that is kept.
  bool read(const Element& element) {
    std::vector<Field> fields;
    std::ranges::transform(element.properties, std::back_inserter(fields), field_of);
    const auto has = [&](std::initializer_list<Field> wanted) {
      return std::ranges::all_of(wanted, [&](Field field) { return std::ranges::count(fields, field) > 0; });
    };
    void (Reader::*add)(const Row&) = nullptr;
    if (element.name == "vertex" && has({x, y, z})) add = &Reader::add_vertex;
    if (element.name == "face" && has({corners})) add = &Reader::add_face;
    if (element.name == "edge" && has({vertex1, vertex2})) add = &Reader::add_edge;
    if (element.name == "vertex" && add == nullptr) parser_.refuse("the vertices lack x, y or z");
    Row row{.colored = has({red, green, blue})};
    row.values[alpha] = 1;
    for (std::uint64_t i = 0; i < element.count && !fields.empty(); ++i) {
      row.indices.clear();
      for (std::size_t k = 0; k < fields.size(); ++k)
        read_property(element.properties[k], add != nullptr ? fields[k] : ignored, row);
      if (add != nullptr) (this->*add)(row);
    }
    return add != nullptr;
  }

  Draft finish(Report& report) && {
    if (short_faces_ > 0) {
      warn(report, "ply-element-skipped", {},
           fmt::format("the faces with fewer than three vertices ({}) are left out", short_faces_));
    }
    Draft draft;
    for (const auto& [ends, color] : edges_) {
      draft.wires.push_back({{segment(set_.points[ends[0]], set_.points[ends[1]])}, {.color = color}});
    }
    if (vertex_colors_.size() != set_.points.size()) vertex_colors_.clear();
    for (std::size_t i = 0; i < set_.points.size() && set_.ends.empty() && edges_.empty(); ++i) {
      draft.points.push_back(
          {set_.points[i], {.color = vertex_colors_.empty() ? std::nullopt : std::optional(vertex_colors_[i])}});
    }
    if (set_.colors.size() != set_.ends.size()) paint_from_vertices();
    if (!set_.ends.empty()) draft.facets.push_back(std::move(set_));
    return draft;
  }

 private:
  std::uint32_t vertex_index(double value) const {
    if (!is_below(value, std::min(vertex_count_, 0x1p32))) parser_.refuse(fmt::format("there is no vertex {}", value));
    return static_cast<std::uint32_t>(value);
  }

  void read_property(const Property& property, Field field, Row& row) {
    if (!property.length_type) {
      double& value = row.values[field] = parser_.next(property.type);
      if (field < red || field > alpha) return;
      if (property.type.kind != NumberType::real) value /= property.type.bytes == 2 ? 65535 : 255;
      value = value > 0 ? std::min(value, 1.0) : 0;
      return;
    }
    const double length = parser_.next(*property.length_type);
    if (!is_below(length, 0x1p32)) parser_.refuse("the length of a list is impossible");
    for (auto left = static_cast<std::uint32_t>(length); left > 0; --left) {
      const double value = parser_.next(property.type);
      if (field == corners) row.indices.push_back(vertex_index(value));
    }
  }

  void add_vertex(const Row& row) {
    set_.points.push_back(Vec3{row.values[x], row.values[y], row.values[z]} * millimetres_per_unit_);
    if (!is_finite(set_.points.back())) parser_.refuse("a vertex is not finite");
    if (row.colored) vertex_colors_.push_back(row.color());
  }

  void add_face(const Row& row) {
    if (row.indices.size() < 3) {
      ++short_faces_;
      return;
    }
    set_.corners.insert(set_.corners.end(), row.indices.begin(), row.indices.end());
    set_.ends.push_back(set_.corners.size());
    if (row.colored) set_.colors.push_back(row.color());
  }

  void add_edge(const Row& row) {
    edges_.push_back({{vertex_index(row.values[vertex1]), vertex_index(row.values[vertex2])},
                      row.colored ? std::optional(row.color()) : std::nullopt});
  }

  /// A face takes the mean of its corners' colours, which is exactly theirs if they agree.
  void paint_from_vertices() {
    set_.colors.clear();
    for (std::size_t face = 0, first = 0; face < set_.ends.size() && !vertex_colors_.empty();
         first = set_.ends[face++]) {
      const auto corners = std::span(set_.corners).first(set_.ends[face]).subspan(first);
      set_.colors.push_back(mean_color(corners, [&](std::uint32_t corner) { return vertex_colors_[corner]; }));
    }
  }

  Parser& parser_;
  double millimetres_per_unit_;
  double vertex_count_ = 0;
  std::size_t short_faces_ = 0;
  FacetSet set_;
  std::vector<Color> vertex_colors_;
  std::vector<std::pair<std::array<std::uint32_t, 2>, std::optional<Color>>> edges_;
};

}  // namespace

bool recognizes(std::string_view content) {
  return content.starts_with("ply") && content.find_first_of(" \t\r\n", 3) == 3 &&
         content.substr(0, 4096).find("format") != std::string_view::npos;
}

Model read(std::string_view content, std::string_view file_name, std::optional<double> millimetres_per_unit,
           const ReadLimits& limits, Report& report) {
  Parser parser(content, file_name);
  Reader reader(parser, millimetres_per_unit.value_or(1));
  Provenance provenance{.format = parser.is_text() ? "PLY, text" : "PLY, binary",
                        .millimetres_per_unit = millimetres_per_unit.value_or(1)};
  std::uint64_t total = 0;
  for (const Element& element : parser.elements()) {
    require_within(limits, &ReadLimits::entities, total += element.count, file_name);
    const std::string name = to_utf8(element.name);
    const std::size_t lost = reader.read(element) ? 0 : element.count;
    provenance.entities.push_back({name, name, element.count, lost});
    if (lost == 0) continue;
    (name == "face" || name == "tristrips" ? fail : warn)(
        report, "ply-element-skipped", {}, fmt::format("the elements \"{}\" ({}) are left out", name, lost), {});
  }
  if (!parser.at_end())
    warn(report, "ply-element-skipped", {}, "what follows the last element that the header counts is left out");
  Model model = model_of({.shape = std::move(reader).finish(report)});
  model.provenance = std::move(provenance);
  return model;
}

}  // namespace tenon::ply
