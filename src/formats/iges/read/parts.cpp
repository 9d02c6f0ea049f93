#include "iges/read/parts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/parallel.hpp"
#include "geom/transform.hpp"
#include "iges/read/assemblies.hpp"
#include "iges/read/computable.hpp"
#include "iges/read/curves.hpp"
#include "iges/read/faces.hpp"
#include "iges/syntax/entity_names.hpp"

namespace tenon::iges {
namespace {

/// What an entity gets from the groups, shells and solids round it.
struct Setting {
  Transform map;  ///< In the file's units.
  std::optional<Color> color;
  std::vector<int> layers;
  int face_group = -1;
  std::uint32_t shell = 0;  ///< The entity within which edge keys are shared.
  LineStyle line{};
};

/// One entity to translate by itself.
struct Job {
  Record record;
  Kind kind;
  int setting = 0;
  bool reversed = false;
};

/// What a run of jobs gives.
struct Yield {
  Draft draft;
  TranslatedPart rest;
};

template <class T>
void move_to_end(std::vector<T>& all, std::vector<T> more) {
  all.insert(all.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

void add_points(const Record& record, const Transform& map, const Attributes& attributes, Draft& draft) {
  std::vector<Vec3> points = read_points(record);
  record.spend(cost::kItem, points.size() > 1 ? points.size() : 0);
  spend_on_copies(record, attributes.name, attributes.layers, points.size());
  for (Vec3& point : points) require_computable(point = map.point(point), record);
  for (const Vec3& point : points) draft.points.push_back({point, attributes});
}

class PartTranslator {
 public:
  explicit PartTranslator(const Context& context) : context_(context) {}
  TranslatedPart translate(const Selected& selected);

 private:
  Attributes attributes_of(const Record& record, const Setting& setting, Report& report) const;
  int enter(const Record& record, int outer, bool solid);
  void add_shell(const Record& shell, int setting, bool reversed);
  void add_solid(const Record& solid, int outer);
  void add_item(const Item& item, int setting);
  void run(const Job& job, Yield& yield) const;
  void add_face(const Job& job, Attributes attributes, Yield& yield) const;

  const Context& context_;
  std::vector<Setting> settings_{1};
  std::vector<Job> jobs_;
  Draft draft_;
  TranslatedPart result_;
};

Attributes PartTranslator::attributes_of(const Record& record, const Setting& setting, Report& report) const {
  spend_on_copies(record, {}, setting.layers);
  Attributes attributes = context_.attributes.read(record, report);
  if (!attributes.color) attributes.color = setting.color;
  if (attributes.layers.empty()) attributes.layers = setting.layers;
  attributes.line = within(attributes.line, setting.line);
  return attributes;
}

/// Makes the setting, and the group of faces, inside a group, a shell or a solid.
int PartTranslator::enter(const Record& record, int outer, bool solid) {
  Attributes attributes = attributes_of(record, settings_[outer], result_.report);
  settings_.push_back({settings_[outer].map * record.matrix(), attributes.color, attributes.layers,
                       static_cast<int>(draft_.groups.size()), record.type() == 402 ? 0 : record.source().number,
                       attributes.line});
  draft_.groups.push_back({solid, std::move(attributes)});
  return static_cast<int>(settings_.size()) - 1;
}

void PartTranslator::add_shell(const Record& shell, int setting, bool reversed) {
  Parameters in = shell.parameters();
  const std::size_t faces = in.count(2);
  shell.spend(cost::kItem, faces);
  for (std::size_t i = 0; i < faces; ++i) {
    if (in.ended()) shell.reject("has fewer faces than it says");
    const int pointer = in.integer();
    const bool agrees = in.integer(1) != 0;
    if (const std::optional<Record> face = shell.find(pointer)) {
      jobs_.push_back({*face, Kind::face, setting, reversed == agrees});
    } else {
      fail(result_.report, "iges-bad-entity", shell.source(), fmt::format("the face D{} does not exist", pointer));
    }
  }
}

/// The outer shell and the voids share one group.
void PartTranslator::add_solid(const Record& solid, int outer) {
  Parameters in = solid.parameters();
  const int inside = enter(solid, outer, true);
  const auto add_next_shell = [&] {
    const int pointer = in.integer();
    const bool agrees = in.integer(1) != 0;
    try {
      const Record shell = solid.follow(pointer, 514);
      shell.spend(cost::kItem);
      spend_on_copies(shell, {}, settings_[inside].layers);
      Setting setting = settings_[inside];
      setting.map = setting.map * shell.matrix();
      Attributes& body = draft_.groups[setting.face_group].attributes;
      if (!body.color) body.color = context_.attributes.read(shell, result_.report).color;
      settings_.push_back(std::move(setting));
      add_shell(shell, static_cast<int>(settings_.size()) - 1, !agrees);
    } catch (const BadEntity& fault) {
      fail(result_.report, "iges-bad-entity", solid.source(),
           "faces of the solid are left out: " + explain(solid, fault));
    }
  };
  add_next_shell();
  for (std::size_t voids = in.count(2); voids > 0 && !in.ended(); --voids) add_next_shell();
}

void PartTranslator::add_item(const Item& item, int setting) {
  const Record& record = item.record;
  if (item.kind != Kind::shell) return jobs_.push_back({record, item.kind, setting});
  try {
    if (record.type() == 186) return add_solid(record, setting);
    add_shell(record, enter(record, setting, false), false);
  } catch (const BadEntity& fault) {
    report_loss(result_.report, record, fault);
    result_.lost.push_back(record);
  }
}

void PartTranslator::add_face(const Job& job, Attributes attributes, Yield& yield) const {
  const Setting& setting = settings_[job.setting];
  DraftFace face = read_face(job.record, scaling(context_.millimetres_per_unit) * setting.map, context_.edges,
                             context_.curves, yield.rest.report);
  face.reversed ^= job.reversed;
  face.group = setting.face_group;
  for (TrimLoop& loop : face.loops) {
    for (Trim& trim : loop) {
      if (trim.edge_key != 0) trim.edge_key |= std::uint64_t{setting.shell} << 32;
    }
  }
  // Some senders colour the surface instead of the face on it.
  if (!attributes.color && !setting.color &&
      (job.record.type() == 143 || job.record.type() == 144 || job.record.type() == 510)) {
    const Record surface = job.record.follow(children_of(job.record).at(0));
    if (surface.entity().color != 0) attributes.color = context_.attributes.read(surface, yield.rest.report).color;
  }
  face.attributes = std::move(attributes);
  yield.draft.faces.push_back(std::move(face));
}

void PartTranslator::run(const Job& job, Yield& yield) const {
  const Record& record = job.record;
  const Setting& setting = settings_[job.setting];
  const Transform map = scaling(context_.millimetres_per_unit) * setting.map;
  Report& report = yield.rest.report;
  if (job.kind == Kind::instance || is_part(job.kind)) {
    return add_instances(record, setting.map, {.color = setting.color, .layers = setting.layers, .line = setting.line},
                         context_, yield.rest);
  }
  // A face gets the rest from its group, through its body.
  Attributes attributes = job.kind == Kind::face
                              ? attributes_of(record, {.layers = setting.layers, .line = setting.line}, report)
                              : attributes_of(record, setting, report);
  switch (job.kind) {
    case Kind::face:
      return add_face(job, std::move(attributes), yield);
    case Kind::curve:
      return yield.draft.wires.push_back({read_wire(record, map, context_.curves, report), std::move(attributes)});
    case Kind::point:
      return add_points(record, map, attributes, yield.draft);
    default:
      warn(report, "iges-unbounded", record.source(),
           fmt::format("the {} is endless and bounds no face, so it is left out", entity_name(record.type())));
  }
  yield.rest.lost.push_back(record);
}

TranslatedPart PartTranslator::translate(const Selected& selected) {
  const auto guarded = [&](const Record& record, const auto& step) {
    try {
      step();
    } catch (const BadEntity& fault) {
      fail(result_.report, "iges-bad-entity", record.source(), "the members are not moved: " + explain(record, fault));
    }
  };
  if (selected.definition && kind_of(*selected.definition) == Kind::definition) {
    result_.part.attributes = context_.attributes.read(*selected.definition, result_.report);
    guarded(*selected.definition, [&] { settings_[0].map = selected.definition->matrix(); });
  }
  std::vector<int> group_settings;
  const auto setting_of = [&](int group) { return group < 0 ? 0 : group_settings[group]; };
  for (const Group& group : selected.groups) {
    int setting = setting_of(group.parent);
    guarded(group.record, [&] { setting = enter(group.record, setting, false); });
    group_settings.push_back(setting);
  }
  for (const Item& item : selected.items) add_item(item, setting_of(item.group));

  constexpr std::size_t kBlock = 8;
  std::vector<Yield> yields((jobs_.size() + kBlock - 1) / kBlock);
  parallel_blocks(jobs_.size(), kBlock, [&](std::size_t begin, std::size_t end) {
    Yield& yield = yields[begin / kBlock];
    for (std::size_t i = begin; i < end; ++i) {
      try {
        run(jobs_[i], yield);
      } catch (const BadEntity& fault) {
        report_loss(yield.rest.report, jobs_[i].record, fault);
        yield.rest.lost.push_back(jobs_[i].record);
      }
    }
  });

  draft_.faces.reserve(std::ranges::count(jobs_, Kind::face, &Job::kind));
  for (Yield& yield : yields) {
    move_to_end(draft_.faces, std::move(yield.draft.faces));
    move_to_end(draft_.wires, std::move(yield.draft.wires));
    move_to_end(draft_.points, std::move(yield.draft.points));
    move_to_end(result_.part.instances, std::move(yield.rest.part.instances));
    move_to_end(result_.placed, std::move(yield.rest.placed));
    move_to_end(result_.lost, std::move(yield.rest.lost));
    append(result_.report, std::move(yield.rest.report));
  }
  if (!draft_.faces.empty() || !draft_.wires.empty() || !draft_.points.empty()) result_.part.shape = std::move(draft_);
  return std::move(result_);
}

}  // namespace

TranslatedPart translate(const Selected& selected, const Context& context) {
  return PartTranslator(context).translate(selected);
}

}  // namespace tenon::iges
