#include "brlcad/write/writer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/parallel.hpp"
#include "brlcad/write/bodies.hpp"
#include "brlcad/write/primitives.hpp"
#include "geom/largest_stretch.hpp"
#include "geom/transform.hpp"
#include "model/mesh_output.hpp"
#include "model/stretch.hpp"
#include "opennurbs/brep_archive.hpp"

namespace tenon::brlcad {
namespace {

/// Distortions within distortions can double the copies at each level.
constexpr std::size_t kMostDistortions = 1000;

/// The entries of a distortion, which is upper triangular, without their rounding errors.
std::array<double, 6> entries_of(const Transform& map) {
  std::array<double, 6> entries{map.x.x, map.y.x, map.y.y, map.z.x, map.z.y, map.z.z};
  for (double& entry : entries) entry = std::round(entry * 0x1p40);
  return entries;
}

std::string stem_for(const Attributes& attributes, std::string_view otherwise) {
  if (!attributes.name.empty()) return std::string(stem_of(attributes.name));
  return fmt::format("{}{}{}", otherwise, attributes.source.prefix != 0 ? "_" : "", attributes.source.label());
}

/// Whether one record can stand for both the part and its body.
bool is_one_body(const Part& part) {
  if (body_count(part) != 1 || !part.instances.empty()) return false;
  std::string_view name;
  if (const Brep* brep = part.brep()) name = brep->bodies.begin()->attributes.name;
  if (const auto* mesh = std::get_if<TriangleMesh>(&part.shape)) name = mesh->bodies[0].attributes.name;
  return name.empty() || part.attributes.name.empty() || name == part.attributes.name;
}

bool is_one_primitive(const Part& part) {
  const auto* tree = std::get_if<CsgTree>(&part.shape);
  return is_one_body(part) && (tree == nullptr || std::holds_alternative<csg::Primitive>(tree->nodes.back().solid));
}

}  // namespace

Writer::Key::Key(const void* own_thing, Role own_role, const Transform& own_distortion)
    : thing(own_thing), role(own_role), distortion(entries_of(own_distortion)) {}

Writer::Writer(const Model& model, const WriteOptions& options, Report& report)
    : model_(model),
      options_(options),
      report_(report),
      moved_(model.parts.size()),
      has_content_(model.parts.size()),
      magnification_(model.parts.size()) {}

const Records& Writer::records() {
  survey();
  use_part(model_.root(), {}, Role::placed);
  for (; !pending_.empty(); pending_.pop_front()) pending_.front()();
  make_archives();
  return records_;
}

void Writer::survey() {
  for (const Id<Part> id : model_.parts.ids()) {
    const Part& part = model_.parts[id];
    report_curves(part, report_);
    has_content_[id] = body_count(part) > 0 || std::ranges::any_of(part.instances, [&](const Instance& each) -> bool {
                         return has_content_[each.part];
                       });
  }
  magnification_[model_.root()] = 1;
  for (std::size_t i = model_.parts.size(); i-- > 0;) {
    const Id<Part> id(i);
    const auto reach = [&](Id<Part> child, bool moved, double stretch) {
      moved_[child] = moved_[child] || moved_[id] || moved;
      magnification_[child] = std::max(magnification_[child], magnification_[id] * stretch);
    };
    for (const Instance& instance : model_.parts[id].instances) {
      reach(instance.part, instance.placement != Transform{}, largest_stretch(instance.placement));
    }
    const auto* tree = std::get_if<CsgTree>(&model_.parts[id].shape);
    if (tree == nullptr) continue;
    std::vector<double> above(tree->nodes.size());
    above.back() = 1;
    for (std::size_t k = above.size(); k-- > 0;) {
      const CsgNode& node = tree->nodes[k];
      const double stretch = above[k] * largest_stretch(node.placement);
      const auto pass_to = [&](int operand) { above[operand] = std::max(above[operand], stretch); };
      if (const auto* operand = std::get_if<Id<Part>>(&node.solid)) reach(*operand, true, stretch);
      if (const auto* component = std::get_if<csg::Component>(&node.solid)) pass_to(component->operand);
      if (const auto* boolean = std::get_if<csg::Boolean>(&node.solid)) {
        pass_to(boolean->left);
        pass_to(boolean->right);
      }
    }
    // A subtree may have a matrix of its own, which then scales the sweeps in it.
    magnification_[id] *= std::ranges::max(above);
  }
}

Writer::Shares Writer::shares_of(const void* thing, const Transform& placement) {
  Shares shares{placement, {}};
  if (uniform_scale(placement, kMatrixSlack)) {
    if (placement.determinant() > 0) return shares;
    shares.distortion.z.z = -1;
    shares.matrix.z = -placement.z;
    return shares;
  }
  const Frame frame = Frame::along(placement.origin, cross(placement.x, placement.y), placement.x);
  shares.matrix = tenon::placement(frame) * scaling(length(placement.x));
  shares.distortion = inverse(shares.matrix) * placement;
  shares.distortion.origin = {};
  std::set<std::array<double, 6>>& seen = distortions_[thing];
  if (seen.size() <= kMostDistortions && seen.insert(entries_of(shares.distortion)).second &&
      seen.size() > kMostDistortions) {
    warn(report_, "g-matrix-skew", {},
         fmt::format("a part is stretched in over {} ways; the rest are matrices that BRL-CAD may not trace",
                     kMostDistortions));
  }
  return seen.contains(entries_of(shares.distortion)) ? shares : Shares{placement, {}};
}

Member Writer::use_part(Id<Part> id, const Transform& placement, Role role, const std::optional<Color>& color) {
  const Part& part = model_.parts[id];
  const Shares shares = shares_of(&part, placement);
  Key key(&part, role, shares.distortion);
  const std::optional<Color> shown = role == Role::operand ? std::nullopt : color ? color : part.attributes.color;
  if (shown) key.color = color_bytes(*shown);
  const Record*& known = known_[key];
  if (known == nullptr) {
    const bool is_group = role == Role::placed && !is_one_body(part);
    const std::string stem = is_group && !part.attributes.name.empty()
                                 ? part.attributes.name
                                 : stem_for(part.attributes, id == model_.root() ? "all"
                                                             : is_group          ? "group"
                                                                                 : "part");
    Record& record = records_.add(stem, is_group                 ? ""
                                        : role == Role::placed   ? ".r"
                                        : is_one_primitive(part) ? ".s"
                                                                 : ".c");
    known = &record;
    pending_.emplace_back([=, this, &record] { fill_part(record, id, shares.distortion, role, shown); });
  }
  return {known->name, shares.matrix};
}

/// A member has no name but its object's, so an instance that has one gets a combination of that name.
Member Writer::use_instance(const Instance& instance, const Transform& distortion, Role role) {
  Member member = use_part(instance.part, distortion * instance.placement, role, instance.attributes.color);
  const Attributes& own = instance.attributes;
  if (own.name.empty() || own.name == model_.parts[instance.part].attributes.name) return member;
  const Record*& known = named_instances_[{member.name, own.name}];
  if (known == nullptr) {
    Record& record = records_.add(own.name, "");
    record.describe(own);
    record.attributes.emplace_back(kInstanceKey, "1");
    record.body = encode(Combination{{{member.name}}});
    known = &record;
  }
  return {known->name, member.placement};
}

void Writer::fill_part(Record& record, Id<Part> id, const Transform& distortion, Role role,
                       std::optional<Color> color) {
  const Part& part = model_.parts[id];
  const auto make_region = [&](Record& region, const Attributes& attributes) {
    records_.make_region(region);
    if (attributes.color) region.paint(*attributes.color);
  };
  if (is_one_body(part)) {
    Attributes attributes = part.attributes;
    if (role == Role::placed) {
      const Attributes body = body_attributes(model_, part, 0, color, report_);
      if (attributes.name.empty()) attributes.name = body.name;
      if (!body.layers.empty()) attributes.layers = body.layers;
      make_region(record, body);
    }
    record.describe(attributes);
    if (role == Role::operand && is_one_primitive(part)) return add_body_shape(record, id, 0, distortion);
    return fill_body(record, id, 0, distortion);
  }

  record.describe(part.attributes);
  if (color) record.paint(*color);
  Combination group;
  for (std::size_t i = 0; i < body_count(part); ++i) {
    const Attributes body = role == Role::placed ? body_attributes(model_, part, i, color, report_) : Attributes{};
    const std::string stem = body.name.empty() ? fmt::format("{}_{}", stem_of(record.name), i + 1) : stem_for(body, "");
    Record& member = records_.add(stem, role == Role::placed ? ".r" : ".c");
    member.describe(body);
    if (role == Role::placed) make_region(member, body);
    fill_body(member, id, i, distortion);
    group.members.push_back({member.name});
  }
  for (const Instance& instance : part.instances) {
    if (has_content_[instance.part]) group.members.push_back(use_instance(instance, distortion, role));
  }
  record.body = encode(group);
}

/// Makes the record a combination that is the body.
void Writer::fill_body(Record& record, Id<Part> id, std::size_t body, const Transform& distortion) {
  const Part& part = model_.parts[id];
  const std::string stem(stem_of(record.name));
  if (const auto* tree = std::get_if<CsgTree>(&part.shape)) {
    return fill_tree(record, {tree, id, stem, distortion, moved_[id]}, static_cast<int>(tree->nodes.size()) - 1);
  }
  const Brep* brep = part.brep();
  const void* address = brep != nullptr ? static_cast<const void*>(&brep->bodies[Id<Body>(body)])
                                        : &std::get<TriangleMesh>(part.shape).bodies[body];
  const Record*& known = known_[Key(address, Role::shape, distortion)];
  if (known == nullptr) {
    Record& shape = records_.add(stem, ".s");
    add_body_shape(shape, id, body, distortion);
    known = &shape;
  }
  record.body = encode(Combination{{{known->name}}});
}

/// Makes the record a primitive that is the body.
void Writer::add_body_shape(Record& record, Id<Part> id, std::size_t body, const Transform& distortion) {
  const Part& part = model_.parts[id];
  if (const auto* tree = std::get_if<CsgTree>(&part.shape)) {
    const Site site{tree, id, std::string(stem_of(record.name)), distortion, moved_[id]};
    return fill_primitive(record, site, tree->nodes.back(), distortion * tree->nodes.back().placement);
  }
  if (const auto* mesh = std::get_if<TriangleMesh>(&part.shape)) {
    record.kind = Kind::bot;
    record.body = bot_body(*mesh, mesh->bodies[body], distortion);
    return;
  }
  const Brep* brep = part.brep();
  if (distortion != Transform{}) {
    const auto [copy, is_new] = distorted_.try_emplace(Key(brep, Role::shape, distortion), *brep);
    if (is_new) stretch(copy->second, distortion);
    brep = &copy->second;
  }
  record.kind = Kind::brep;
  archives_.push_back({&record, [=](Report& report) {
                         return opennurbs::write_brep_archive(*brep, brep->bodies[Id<Body>(body)], report);
                       }});
}

void Writer::make_archives() {
  std::vector<Report> reports(archives_.size());
  parallel_for(archives_.size(), [&](std::size_t i) { archives_[i].record->body = archives_[i].make(reports[i]); });
  for (Report& more : reports) append(report_, std::move(more));
}

void write(const Model& model, const WriteOptions& options, OutputFile& file, Report& report) {
  if (std::ranges::all_of(model.parts, [](const Part& part) { return body_count(part) == 0; })) {
    throw Error(fmt::format(
        "{}: cannot write it: the model has no faces and no solids, which is all that a BRL-CAD region holds",
        file.path().string()));
  }
  const Provenance& from = model.provenance;
  Writer(model, options, report)
      .records()
      .write(from.product.empty() ? from.description : from.product, from.millimetres_per_unit, file);
}

}  // namespace tenon::brlcad
