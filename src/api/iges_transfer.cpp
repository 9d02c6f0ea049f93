// From an IgesModel to a Document, and the map between the two.
#include <algorithm>
#include <array>
#include <stdexcept>
#include <tuple>
#include <unordered_set>
#include <utility>

#include "api/access.hpp"
#include "api/iges_content.hpp"
#include "api/iges_options.hpp"
#include "api/iges_selection.hpp"
#include "api/loading.hpp"
#include "base/ledger.hpp"
#include "base/progress.hpp"
#include "iges/read/selection.hpp"

namespace tenon {
namespace {

using Kind = IgesShape::Kind;

class ShapeLister {
 public:
  std::vector<IgesShape> list(const Model& model) {
    for (const Part& part : model.parts) {
      const bool places = !part.instances.empty();
      add(places ? Kind::assembly : Kind::part, 0, part.attributes.source);
      for (std::size_t i = 0; i < part.instances.size(); ++i)
        add(Kind::instance, i, part.instances[i].attributes.source);
      if (const Brep* brep = part.brep()) add_brep(*brep);
      if (const auto* tree = std::get_if<CsgTree>(&part.shape)) {
        const Source& own = tree->nodes.back().attributes.source;
        add(Kind::solid, 0, own.prefix != 0 ? own : part.attributes.source, 0);
      }
      ++part_;
    }
    std::ranges::stable_sort(shapes_, {}, [](const IgesShape& shape) { return std::pair(shape.entity, shape.kind); });
    return std::move(shapes_);
  }

 private:
  void add(Kind kind, std::size_t index, const Source& source, std::optional<std::size_t> body = {}) {
    shapes_.push_back({kind, part_, index, body, source.prefix == 'D' && !source.file ? source.number / 2 + 1 : 0});
  }

  void add_brep(const Brep& brep) {
    for (const Id<Body> id : brep.bodies.ids()) {
      add(brep.bodies[id].solid ? Kind::solid : Kind::shell, id.index, brep.bodies[id].attributes.source, id.index);
    }
    const Table<Face, Id<Body>> bodies = body_of_faces(brep);
    for (const Id<Face> id : brep.faces.ids())
      add(Kind::face, id.index, brep.faces[id].attributes.source, bodies[id].index);
    const EdgeUses uses(brep);
    for (const Id<Edge> id : brep.edges.ids()) {
      if (uses[id].empty()) throw std::out_of_range("an edge has no face");
      add(Kind::edge, id.index, brep.edges[id].source, bodies[uses[id].front().face].index);
    }
    for (std::size_t i = 0; i < brep.wires.size(); ++i) add(Kind::wire, i, brep.wires[i].attributes.source);
    for (std::size_t i = 0; i < brep.points.size(); ++i) add(Kind::point, i, brep.points[i].attributes.source);
  }

  std::vector<IgesShape> shapes_;
  std::size_t part_ = 0;
};

IgesRanks default_roots(const iges::File& file, const iges::ReadOptions& options) {
  iges::Budget budget(options.limits, options.file_name);
  const iges::MeteredFile metered(file, budget);
  Report repeated;
  const iges::Selected top = iges::Selection(metered).top_level(repeated);
  IgesRanks roots;
  for (const iges::Item& item : top.items) {
    if (item.group < 0) roots.push_back(item.record.index() + 1);
  }
  for (const iges::Group& group : top.groups) {
    if (group.parent < 0) roots.push_back(group.record.index() + 1);
  }
  std::ranges::sort(roots);
  return roots;
}

IgesTransfer transfer_of(const IgesModel& model, const iges::File& file, const std::filesystem::path& folder,
                         const std::optional<iges::Indices>& chosen, const LoadOptions& given) {
  const LoadOptions options = with_folder(given, folder);
  require_valid(options);
  const Stage stage("reading");
  iges::ReadOptions reading = read_options(options, model.file_name());
  reading.chosen = chosen;
  Report report;
  Model shapes = iges::read(file, reading, report);
  const std::optional<double> resolution = file.global.number(iges::Global::resolution);
  Loaded loaded = finished(std::move(shapes), model.file_name(), options, resolution > 0.0 ? resolution : std::nullopt,
                           std::move(report));
  std::vector<IgesShape> listed = ShapeLister().list(DocumentAccess::millimetre_model(loaded.document));
  return {std::move(loaded), chosen ? ranks_of(*chosen) : default_roots(file, reading), std::move(listed), model};
}

}  // namespace

Model read_selected(std::string_view text, std::string_view file_name, const LoadOptions& options, Report& report) {
  iges::File file = iges::parse(text, file_name, report);
  iges::ReadOptions reading = read_options(options, file_name);
  reading.chosen = select_entities(iges::Catalog(file, options.limits, file_name), options.select, file_name);
  if (reading.chosen->empty()) throw Error(std::string(file_name) + ": no entity matches '" + options.select + "'");
  return iges::read(std::move(file), reading, report);
}

std::string_view to_string(IgesShape::Kind kind) {
  constexpr std::string_view kNames[] = {"assembly", "part", "instance", "solid", "shell",
                                         "face",     "wire", "edge",     "point"};
  return kNames[static_cast<std::size_t>(kind)];
}

IgesTransfer IgesModel::transfer(const LoadOptions& options) const {
  if (!options.select.empty()) return transfer(select(options.select), options);
  Ledger ledger(content_->sources);
  return transfer_of(*this, content_->file, content_->folder, {}, options);
}

IgesTransfer IgesModel::transfer(std::span<const IgesRank> entities, const LoadOptions& options) const {
  Ledger ledger(content_->sources);
  return transfer_of(*this, content_->file, content_->folder, content_->indices(entities), options);
}

std::vector<IgesShape> IgesTransfer::shapes_of(IgesRank rank) const {
  const iges::Family& family = model.content_->catalog().family();
  std::vector<IgesShape> found;
  std::unordered_set<std::size_t> seen;
  for (iges::Indices next{model.content_->index(rank)}; !next.empty();) {
    const std::size_t i = next.back();
    next.pop_back();
    if (!seen.insert(i).second) continue;
    const auto own = std::ranges::equal_range(shapes, i + 1, {}, &IgesShape::entity);
    found.insert(found.end(), own.begin(), own.end());
    // A group's bodies are not all of it if it also lists curves or instances.
    const bool gathers = family.kind(i) == iges::Kind::group || (family.kind(i) == iges::Kind::shell && own.empty());
    for (const std::size_t child : gathers ? family.children(i) : iges::Indices()) {
      if (own.empty() || family.kind(child) != iges::Kind::face) next.push_back(child);
    }
  }
  std::ranges::sort(found, {}, [](const IgesShape& shape) { return std::tuple(shape.kind, shape.part, shape.index); });
  return found;
}

}  // namespace tenon
