#include "iges/read.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <tuple>
#include <utility>

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "iges/read/file_set.hpp"
#include "iges/syntax/fnes.hpp"
#include "iges/syntax/lines.hpp"

namespace tenon::iges {
namespace {

/// The parts that the main file's top level reaches, in any of the files. Each is translated once.
class PartGraph {
 public:
  PartGraph(FileSet& files, Report& report) : files_(files), report_(report) {
    node_of({&files.files()[0], {}, files.files()[0].has_choice()});
    // Parts that are equally far from the top are translated in parallel, and name the next ones.
    for (std::size_t begin = 0, end = 1; begin < end; begin = std::exchange(end, nodes_.size())) {
      translate(begin, end);
      for (std::size_t i = begin; i < end; ++i) link(nodes_[i]);
    }
  }

  /// Each part after those that it uses, by a depth-first walk. A use that closes a cycle is left out.
  Table<Part> take_parts() {
    struct Visit {
      std::size_t node, next_use = 0;
    };
    nodes_[0].entered = true;
    for (std::vector<Visit> path{{0}}; !path.empty();) {
      Node& node = nodes_[path.back().node];
      if (path.back().next_use == node.uses.size()) {
        measure(node);
        node.id = parts_.add(finished_part(node));
        path.pop_back();
      } else if (const std::size_t used = node.uses[path.back().next_use++]; !nodes_[used].entered) {
        nodes_[used].entered = true;
        path.push_back({used});
      }
    }
    return std::move(parts_);
  }

 private:
  struct Node {
    Definition definition;
    TranslatedPart translated{};
    std::vector<std::size_t> uses{};  ///< The nodes of its instances, and then those of its operands.
    bool entered = false;
    Id<Part> id{};
    std::uint64_t depth = 0;  ///< Of the parts below it.
    double paths = 0;         ///< How many paths lead down from it.
  };
  using Key = std::tuple<const OpenFile*, int, bool>;

  static Key key_of(const Definition& definition) {
    return {definition.file, definition.record ? definition.record->number() : 0, definition.pruned};
  }
  static bool is_reference(const Definition& definition) {
    return definition.record && definition.record->type() == 416;
  }

  /// A reference has the node of what it leads to. One that leads nowhere gets an empty part.
  std::size_t node_of(Definition definition) {
    std::vector<std::size_t*> aliases;
    const std::size_t fresh = nodes_.size();
    while (true) {
      const auto [place, is_new] = numbers_.try_emplace(key_of(definition), fresh);
      if (!is_new && place->second != fresh) {
        for (std::size_t* alias : aliases) *alias = place->second;
        return place->second;
      }
      if (!is_new) fail(report_, "reference-cycle", definition.record->source(), "the reference leads back to itself");
      const std::optional<Definition> target =
          is_new && is_reference(definition) ? files_.resolve(definition) : std::nullopt;
      if (!target) break;
      aliases.push_back(&place->second);
      definition = *target;
    }
    nodes_.push_back({definition});
    return fresh;
  }

  void translate(std::size_t begin, std::size_t end) {
    std::vector<Selected> contents;
    for (std::size_t i = begin; i < end; ++i) {
      const auto& [file, record, pruned] = nodes_[i].definition;
      contents.push_back(pruned ? file->select_chosen(record) : file->select(record, report_));
    }
    parallel_for(end - begin, [&](std::size_t i) {
      Node& node = nodes_[begin + i];
      node.translated = is_reference(node.definition) ? stand_in(*node.definition.record)
                                                      : node.definition.file->translate(contents[i]);
    });
  }

  static TranslatedPart stand_in(const Record& reference) {
    return {.part = {.attributes = {.name = title_of(reference), .source = reference.source()}}, .lost = {reference}};
  }

  void link(Node& node) {
    OpenFile* const file = node.definition.file;
    append(report_, std::move(node.translated.report));
    for (const Record& record : node.translated.lost) file->note_lost(record);
    const std::vector<bool> pruned =
        node.definition.pruned ? file->prune(node.translated) : std::vector<bool>(node.translated.placed.size());
    for (std::size_t k = 0; k < pruned.size(); ++k)
      node.uses.push_back(node_of({file, node.translated.placed[k], pruned[k]}));
    for (const Record& record : node.translated.operands) node.uses.push_back(node_of({file, record}));
    use_count_ += node.uses.size();
  }

  /// A part is stored once, but whatever walks the model meets it on every path.
  void measure(Node& node) const {
    for (const std::size_t use : node.uses) {
      const Node& used = nodes_[use];
      if (!used.id) continue;
      node.depth = std::max(node.depth, used.depth + 1);
      node.paths += 1 + used.paths;
    }
    const Source source = node.definition.record ? node.definition.record->source() : Source{};
    const double repeated = std::clamp(node.paths - static_cast<double>(use_count_), 0.0, 1e19);
    files_.budget().require(&ReadLimits::nesting, node.depth, source);
    files_.budget().require(&ReadLimits::expansion, static_cast<std::uint64_t>(repeated), source);
  }

  /// The part of a use, or none if that still waits for this one.
  Id<Part> part_of(const Node& user, std::size_t use, const Source& source) {
    const Node& used = nodes_[user.uses[use]];
    if (used.id) return used.id;
    const std::vector<Record>& placed = user.translated.placed;
    const Record& target = use < placed.size() ? placed[use] : user.translated.operands[use - placed.size()];
    if (target.type() == 416) {
      fail(report_, "reference-cycle", target.source(),
           "the reference to '" + title_of(target) + "' is left out: it leads back to a part that holds it");
    } else {
      fail(report_, "iges-bad-entity", source,
           use < placed.size() ? "the instance is left out: it places a part inside itself"
                               : "the operand is left out: it is made of the tree that uses it");
    }
    return {};
  }

  Part finished_part(Node& node) {
    Part part = std::move(node.translated.part);
    std::size_t use = 0;
    for (Instance& instance : part.instances) instance.part = part_of(node, use++, instance.attributes.source);
    std::erase_if(part.instances, [](const Instance& instance) { return !instance.part; });
    if (auto* tree = std::get_if<CsgTree>(&part.shape)) {
      for (CsgNode& step : tree->nodes) {
        auto* operand = std::get_if<Id<Part>>(&step.solid);
        if (operand == nullptr) continue;
        if (*operand) *operand = part_of(node, use + operand->index, step.attributes.source);
        if (!*operand) *operand = parts_.add({});
      }
    }
    return part;
  }

  FileSet& files_;
  Report& report_;
  std::deque<Node> nodes_;
  std::map<Key, std::size_t> numbers_;
  Table<Part> parts_;
  std::size_t use_count_ = 0;
};

}  // namespace

bool recognizes(std::string_view text) { return encoding_of(text) != Encoding::none; }

std::optional<double> stated_resolution(std::string_view text) {
  std::string unscrambled;
  if (is_fnes(text)) text = unscrambled = from_fnes(text);
  std::string global;
  for (const char line_end = line_end_of(text); !text.empty();) {
    const Line line = take_line(text, line_end);
    if (line.section == 'G') {
      global += line.body;
    } else if (!global.empty() && !trimmed(line.body).empty()) {
      break;
    }
  }
  const std::optional<double> resolution = parse_global(global).number(Global::resolution);
  return resolution > 0.0 ? resolution : std::nullopt;
}

Model read(std::string_view text, const ReadOptions& options, Report& report) {
  return read(parse(text, options.file_name, report), options, report);
}

Model read(File parsed, const ReadOptions& options, Report& report) {
  FileSet files(std::move(parsed), options, report);
  Model model{.parts = PartGraph(files, report).take_parts()};
  for (OpenFile& file : files.files()) {
    model.layer_names.insert(file.level_names().begin(), file.level_names().end());
    Provenance provenance = file.close(report);
    if (&file == &files.files()[0]) model.provenance = std::move(provenance);
  }
  return model;
}

}  // namespace tenon::iges
