#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/input.hpp"
#include "base/library.hpp"
#include "base/limits.hpp"
#include "model/tree_limits.hpp"
#include "step/ask.hpp"
#include "step/step.hpp"
#include "tenon/progress.hpp"

namespace tenon::step {
namespace {

/// Whatever the limits allow, since references are followed by recursion.
constexpr std::uint64_t kDeepestReference = 500;

/// After blanks and comments.
std::string_view from_first_word(std::string_view text) {
  for (;;) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
    const std::size_t end = text.starts_with("/*") ? text.find("*/", 2) : std::string_view::npos;
    if (end == std::string_view::npos) return text;
    text.remove_prefix(end + 2);
  }
}

bool has_end(std::string_view content) {
  constexpr std::size_t kLongestTail = 1 << 16;  // a signature may follow
  const std::string tail = case_folded(content.substr(content.size() - std::min(content.size(), kLongestTail)));
  return tail.find("end-iso-10303-21") != std::string::npos;
}

std::string unit_name(double millimetres) {
  constexpr std::pair<double, const char*> kUnits[] = {{1e-3, "um"}, {1, "mm"},    {10, "cm"},   {1e3, "m"},
                                                       {1e6, "km"},  {25.4, "in"}, {304.8, "ft"}};
  for (const auto& [size, name] : kUnits) {
    if (std::abs(millimetres - size) <= 1e-9 * size) return name;
  }
  return fmt::format("{:g} mm", millimetres);
}

/// The kernel has parsed what anyone may have written, so the indices and sizes that it gives are not taken on trust.
class ReplyCheck {
 public:
  explicit ReplyCheck(const ReadBudget& budget) : budget_(budget) {}

  bool is_sound(const Model& model) const {
    for (const Id<Part> id : model.parts.ids()) {
      const Part& part = model.parts[id];
      if (std::ranges::any_of(part.instances, [&](const Instance& each) { return each.part >= id; })) return false;
      if (std::holds_alternative<std::monostate>(part.shape)) continue;
      const auto* draft = std::get_if<Draft>(&part.shape);
      if (draft == nullptr || !are_sound(draft->faces) || !are_sound(draft->wires)) return false;
      const auto is_stray = [&](const DraftFace& face) {
        return face.group < -1 || face.group >= std::ssize(draft->groups);
      };
      if (std::ranges::any_of(draft->faces, is_stray)) return false;
    }
    return !model.parts.empty();
  }

 private:
  template <class Item>
  bool are_sound(const std::vector<Item>& items) const {
    return std::ranges::all_of(items, [this](const Item& item) { return is_sound(item); });
  }

  bool is_sound(const Knots& knots) const {
    if (knots.degree < 1 || knots.degree > kMaxDegree || knots.count() <= knots.degree) return false;
    budget_.require(&ReadLimits::degree, knots.degree);
    return true;
  }

  bool is_sound(const Arc& arc) const {
    const auto* spline = std::get_if<NurbsCurve>(&arc.curve);
    return spline == nullptr || (is_sound(spline->knots) && std::ssize(spline->points) == spline->knots.count());
  }

  bool is_sound(const Trim& trim) const { return is_sound(trim.arc) && !trim.sketch; }
  bool is_sound(const TrimLoop& loop) const { return !loop.empty() && are_sound(loop); }
  bool is_sound(const Wire& wire) const { return !wire.arcs.empty() && are_sound(wire.arcs); }

  bool is_sound(const DraftFace& face) const {
    const auto* spline = std::get_if<NurbsSurface>(&face.surface);
    return are_sound(face.loops) &&
           (spline == nullptr || (is_sound(spline->u) && is_sound(spline->v) &&
                                  std::ssize(spline->points) == std::int64_t{spline->u.count()} * spline->v.count()));
  }

  const ReadBudget& budget_;
};

/// The parts of the input and of the files that it refers to, each file once.
class FileReader {
 public:
  FileReader(const LoadOptions& options, Report& report)
      : options_(options), report_(report), library_(options.references.library, options.references.anywhere) {}

  Model read(std::string_view content, std::string_view file_name) && {
    kernel::Reply input = translate(content, file_name, {});
    model_.provenance = std::move(input.model.provenance);
    add_parts(std::move(input), {}, 0);
    require_tree_within(ReadBudget(options_.limits, file_name), model_);
    model_.provenance.unit = unit_name(model_.provenance.millimetres_per_unit);
    model_.provenance.product = model_.parts[model_.root()].attributes.name;
    return std::move(model_);
  }

 private:
  kernel::Reply translate(std::string_view content, std::string_view file_name, const std::string& label) {
    const std::string failure = fmt::format("{}: cannot read it as STEP", file_name);
    if (!recognizes(content)) throw Error(failure + ": it is in another format");
    if (!has_end(content)) {
      throw Error(fmt::format("{}: line {}: the file is cut short: it ends before END-ISO-10303-21", file_name,
                              std::ranges::count(content, '\n') + 1));
    }
    require_within(options_.limits, &ReadLimits::entities, std::ranges::count(content, '='), file_name);
    kernel::Reply reply = ask(kernel::ReadStep{std::string(content), options_.millimetres_per_unit,
                                               options_.limits.nesting, label, model_.layer_names},
                              options_.kernel, failure, report_);
    const ReadBudget budget(options_.limits, file_name);
    if (!ReplyCheck(budget).is_sound(reply.model)) throw Error(failure + ": the kernel gave a damaged answer");
    model_.layer_names = std::move(reply.model.layer_names);
    return reply;
  }

  /// Returns the file's root. A part with no content of its own is replaced by the root of the file that it names.
  Id<Part> add_parts(kernel::Reply file, const std::filesystem::path& path, std::uint64_t depth) {
    Table<Part, Id<Part>> ids;
    for (Part& part : file.model.parts) {
      for (Instance& instance : part.instances) instance.part = ids[instance.part];
      const auto name = file.references.find(static_cast<int>(ids.size()));
      const bool is_empty = part.instances.empty() && std::holds_alternative<std::monostate>(part.shape);
      const Id<Part> other = is_empty && name != file.references.end()
                                 ? follow(name->second, part.attributes.source, path, depth + 1)
                                 : Id<Part>();
      ids.add(other ? other : model_.parts.add(std::move(part)));
    }
    return ids[file.model.root()];
  }

  Id<Part> follow(const std::string& name, const Source& source, const std::filesystem::path& parent,
                  std::uint64_t depth) {
    const auto give_up = [&](std::string_view why) {
      fail(report_, "step-reference-lost", source, fmt::format("the part stays empty: \"{}\" {}", name, why));
      return Id<Part>();
    };
    const auto [outcome, path] = library_.find(name, parent);
    if (outcome != Library::Match::found) return give_up(explain(outcome));
    const auto [known, is_new] = roots_.try_emplace(path);
    if (!is_new) return known->second ? known->second : give_up("holds itself, or could not be read");
    const std::string label = library_.name_of(path);
    require_within(options_.limits, &ReadLimits::nesting, depth, label);
    require_within(options_.limits, &ReadLimits::referenced_files, roots_.size(), label);
    if (depth > kDeepestReference) return give_up(fmt::format("is over {} files deep", kDeepestReference));
    kernel::Reply file;
    try {
      file = translate(read_input(path, options_.limits), label, label);
    } catch (const Cancelled&) {
      throw;
    } catch (const LimitExceeded&) {
      throw;
    } catch (const Error& fault) {
      return give_up(fmt::format("could not be read ({})", fault.what()));
    }
    return known->second = add_parts(std::move(file), path, depth);
  }

  const LoadOptions& options_;
  Report& report_;
  Library library_;
  Model model_;
  std::map<std::filesystem::path, Id<Part>> roots_;  ///< None while the file is being read.
};

}  // namespace

bool recognizes(std::string_view content) {
  return case_folded(from_first_word(content).substr(0, 12)) == "iso-10303-21";
}

Model read(std::string_view content, std::string_view file_name, const LoadOptions& options, Report& report) {
  return FileReader(options, report).read(content, file_name);
}

}  // namespace tenon::step
