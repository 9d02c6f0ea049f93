#include "3dm/read.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "3dm/provenance.hpp"
#include "3dm/read_mesh.hpp"
#include "model/tree_limits.hpp"
#include "opennurbs/read/curves.hpp"
#include "opennurbs/read/faces.hpp"

namespace tenon::rhino {
namespace {

using namespace opennurbs;

struct BlockUse {
  Uuid block;
  Instance instance;  ///< Its part is not known yet.
};

/// What a block holds, or the file outside all blocks.
struct Content {
  Block block;
  Draft draft{};
  std::vector<BlockUse> uses{};
  bool entered = false;
  Id<Part> part{};  ///< Set once it is in the model.
};

BlockUse read_use(Decoder in, double scale, const Attributes& attributes) {
  in.version(1);
  BlockUse use{in.uuid(), {.attributes = attributes}};
  Transform& map = use.instance.placement;
  for (int row = 0; row < 3; ++row) {
    for (Vec3* column : {&map.x, &map.y, &map.z, &map.origin}) (*column)[row] = in.real();
  }
  const Vec3 perspective = in.point();
  const double divisor = in.real();
  in.finish();
  map = {map.x / divisor, map.y / divisor, map.z / divisor, map.origin * (scale / divisor)};
  in.require(length(perspective) * length(map.origin) < 1e-9 * std::abs(divisor) && length(perspective) < 1e-9 &&
                 std::isnormal(map.determinant()) && is_finite(map.origin),
             "its placement is flat, or a perspective");
  return use;
}

std::vector<Vec3> read_points(Object object, double scale) {
  Decoder& in = object.data;
  in.version(1);
  std::vector<Vec3> points(object.type == Class::point ? 1 : in.count(24));
  for (Vec3& point : points) point = in.point() * scale;
  in.finish();
  return points;
}

class FileReader {
 public:
  FileReader(const Archive& archive, std::optional<double> millimetres_per_unit, ReadBudget& budget, Report& report)
      : budget_(budget), report_(report) {
    model_.provenance = provenance_of(archive, millimetres_per_unit, report);
    read_layers(archive.layers);
    for (const Decoder& record : archive.blocks) add_block(read_block(record));
    for (std::uint32_t i = 0; i < archive.objects.size(); ++i) add_object(archive.objects[i], {'O', i + 1});
  }

  Model model() {
    add_parts();
    require_tree_within(budget_, model_);
    count_objects();
    return std::move(model_);
  }

 private:
  struct LayerLook {
    std::vector<int> numbers;
    std::optional<Color> color;
  };
  struct Tally {
    std::size_t count = 0, untranslated = 0, unsupported = 0;
  };

  /// A layer's number is its IGES level if it has one, and otherwise the first that is free. The default layer
  /// stands for none. Black, which every layer starts with, is no colour.
  void read_layers(const std::vector<Decoder>& records) {
    std::vector<Layer> layers;
    std::multiset<int> levels;
    for (const Decoder& record : records) levels.insert(layers.emplace_back(read_layer(record)).iges_level);
    int spare = 0;
    for (const Layer& layer : layers) {
      LayerLook& look = layers_[layer.index];
      if (layer.color != Color{}) look.color = layer.color;
      if (layer.iges_level <= 0 && layer.name == "Default") continue;
      int number = layer.iges_level;
      if (number <= 0 || model_.layer_names.contains(number)) {
        for (number = ++spare; levels.contains(number);) number = ++spare;
      }
      look.numbers = {number};
      model_.layer_names[number] = layer.name;
    }
  }

  void add_block(const Block& block) {
    Content& content = blocks_.emplace(block.id, Content{block}).first->second;
    for (const Uuid& member : block.members) owners_[member] = &content;
  }

  Attributes attributes_of(const ObjectAttributes& stored, const Source& source) {
    const LayerLook& layer = layers_[stored.layer];
    Attributes attributes{stored.name, layer.color, layer.numbers, source};
    if (stored.color_source == ColorSource::object) attributes.color = stored.color;
    if (stored.color_source == ColorSource::parent && stored.in_block) attributes.color.reset();
    return attributes;
  }

  /// Returns whether the object is of a kind that tenon reads.
  bool translate(const Object& object, const Attributes& attributes, Content& content) {
    const double scale = model_.provenance.millimetres_per_unit;
    if (has_faces(object.type)) {
      add_faces(object, scale, attributes, content.draft, report_);
    } else if (object.type == Class::mesh) {
      add_mesh(object.data, scale, attributes, content.draft);
    } else if (is_curve(object.type)) {
      Wire wire{{}, attributes};
      for (Stretch& stretch : read_curve(object, scale)) wire.arcs.push_back(std::move(stretch.arc));
      content.draft.wires.push_back(std::move(wire));
    } else if (object.type == Class::point || object.type == Class::point_cloud) {
      const std::vector<Vec3> points = read_points(object, scale);
      budget_.add_entities(points.size());
      budget_.repeat_name(attributes.name.size(), points.size());
      for (const Vec3& point : points) content.draft.points.push_back({point, attributes});
    } else if (object.type == Class::block_instance) {
      content.uses.push_back(read_use(object.data, scale, attributes));
    } else {
      return false;
    }
    return true;
  }

  void add_object(const Decoder& bytes, const Source& source) {
    Class type = Class::unknown;
    try {
      const ObjectRecord record = read_record(bytes);
      type = record.object.type;
      const auto owner = owners_.find(record.attributes.id);
      if (owner == owners_.end() && record.attributes.in_block) {
        warn(report_, "3dm-member-orphaned", source, "left out a member of a block that the file no longer has");
        ++tallies_[type].untranslated;
      } else if (!translate(record.object, attributes_of(record.attributes, source),
                            owner == owners_.end() ? root_ : *owner->second)) {
        ++tallies_[type].unsupported;
      }
    } catch (const LimitExceeded&) {
      throw;
    } catch (const Error& fault) {
      fail(report_, "3dm-object-lost", source, fmt::format("left out an object ({}): {}", name_of(type), fault.what()));
      ++tallies_[type].untranslated;
    }
    ++tallies_[type].count;
  }

  void count_objects() {
    for (const auto& [type, tally] : tallies_) {
      const std::string name(name_of(type));
      model_.provenance.entities.push_back({"", name, tally.count, tally.untranslated + tally.unsupported});
      if (tally.unsupported == 0) continue;
      const std::string message =
          fmt::format("left out {} of a kind that tenon does not read: {}",
                      tally.unsupported == 1 ? "an object" : fmt::format("{} objects", tally.unsupported), name);
      if (type == Class::annotation) {
        warn(report_, "3dm-annotation-skipped", {}, message);
      } else {
        fail(report_, "3dm-object-unsupported", {}, message);
      }
    }
  }

  /// The blocks that the content places are in the model already, unless they lead back to it.
  void add_part(Content& content) {
    Part part{.attributes = {.name = content.block.name}};
    for (BlockUse& use : content.uses) {
      const auto placed = blocks_.find(use.block);
      const Source& source = use.instance.attributes.source;
      if (placed == blocks_.end() || !placed->second.part) {
        fail(report_, "3dm-block-lost", source, "left out an instance of a block that is missing or holds itself");
        continue;
      }
      if (const Block& block = placed->second.block; block.is_linked) {
        budget_.repeat_name(block.name.size());
        fail(report_, "3dm-block-lost", source, fmt::format("the block '{}' is kept in another file", block.name));
      }
      use.instance.part = placed->second.part;
      part.instances.push_back(std::move(use.instance));
    }
    Draft& draft = content.draft;
    if (!draft.faces.empty() || !draft.facets.empty() || !draft.wires.empty() || !draft.points.empty())
      part.shape = std::move(draft);
    content.part = model_.parts.add(std::move(part));
  }

  /// Depth first from the root, without recursion.
  void add_parts() {
    std::vector<std::pair<Content*, std::size_t>> path{{&root_, 0}};
    while (!path.empty()) {
      auto& [content, next] = path.back();
      if (next == content->uses.size()) {
        add_part(*content);
        path.pop_back();
        continue;
      }
      const auto placed = blocks_.find(content->uses[next++].block);
      if (placed != blocks_.end() && !std::exchange(placed->second.entered, true))
        path.emplace_back(&placed->second, 0);
    }
    for (const auto& [id, content] : blocks_) {
      if (content.entered) continue;
      inform(report_, "3dm-block-unused", {}, fmt::format("nothing places the block '{}'", content.block.name));
    }
  }

  ReadBudget& budget_;
  Report& report_;
  Model model_;
  Content root_;
  std::map<Uuid, Content> blocks_;
  std::map<Uuid, Content*> owners_;  ///< Of the objects that are members of blocks.
  std::map<int, LayerLook> layers_;
  std::map<Class, Tally> tallies_;
};

}  // namespace

bool recognizes(std::string_view content) { return content.starts_with(kSignature); }

Model read(std::string_view content, std::string_view file_name, std::optional<double> millimetres_per_unit,
           const ReadLimits& limits, Report& report) {
  ReadBudget budget(limits, file_name);
  try {
    return FileReader(read_archive(content, budget), millimetres_per_unit, budget, report).model();
  } catch (const LimitExceeded&) {
    throw;
  } catch (const Error& fault) {
    throw Error(fmt::format("{}: cannot be read as 3DM: {}", file_name, fault.what()));
  }
}

}  // namespace tenon::rhino
