#include "api/repair_sequence.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <map>
#include <set>

#include "api/text_lines.hpp"
#include "api/words.hpp"
#include "base/report.hpp"
#include "base/text.hpp"

namespace tenon {
namespace {

using Kind = RepairStep::Kind;

struct NamedStep {
  std::string_view name;
  Kind kind;
  std::string_view limit{};  ///< The parameter that sets RepairStep::limit.
};

constexpr std::string_view kLargestRepair = "maxtolerance3d";

constexpr auto kSteps = std::to_array<NamedStep>({
    {"fixshape", Kind::fix_shape, kLargestRepair},
    {"recognizesplines", Kind::recognize_splines},
    {"swepttoelementary", Kind::recognize_splines},
    {"sew", Kind::sew, kLargestRepair},
    {"dropsmalledges", Kind::drop_small_edges, kLargestRepair},
    {"dropduplicatefaces", Kind::drop_duplicate_faces, kLargestRepair},
    {"dropsmallsolids", Kind::drop_small_solids, "volumethreshold"},
    {"splitclosededges", Kind::split_closed_edges},
    {"splitcontinuity", Kind::split_continuity},
    {"surfacetobspline", Kind::surface_to_bspline},
    {"directfaces", Kind::direct_faces},
});

/// The name is a file's, or that of one in the folder that CSF_<name>UserDefaults or CSF_<name>Defaults gives.
std::optional<std::filesystem::path> resource_file(const std::string& name) {
  std::error_code missing;
  for (const std::string_view ending : {"UserDefaults", "Defaults"}) {
    const char* folder = std::getenv(fmt::format("CSF_{}{}", name, ending).c_str());
    if (folder == nullptr) continue;
    const std::filesystem::path file = std::filesystem::path(folder) / name;
    if (std::filesystem::is_regular_file(file, missing)) return file;
  }
  if (name == "IGES") return {};
  if (std::filesystem::is_regular_file(name, missing)) return name;
  throw Error(fmt::format("there is no resource file '{0}', here or in a folder that CSF_{0}Defaults names", name));
}

/// Lines of "key : value". Keys are kept in lower case.
class Resources {
 public:
  explicit Resources(const std::string& name) {
    entries_ = {{"fromiges.exec.op", {.value = "FixShape"}}, {"toiges.exec.op", {.value = "DirectFaces"}}};
    const std::optional<std::filesystem::path> file = resource_file(name);
    if (!file) return;
    std::size_t number = 0;
    for_each_line(*file, [&](std::string_view line) {
      ++number;
      if (line.starts_with("#include")) throw Error("a resource file cannot include another");
      if (line.empty() || line[0] == '!' || line[0] == '#') return;
      const std::size_t colon = line.find(':');
      if (colon == std::string_view::npos) throw Error(fmt::format("expected 'key : value', not '{:.60}'", line));
      const std::string_view key = trimmed(line.substr(0, colon));
      entries_[lower_case(key)] = {std::string(key), std::string(trimmed(line.substr(colon + 1))),
                                   fmt::format("{}: line {}", file->string(), number)};
    });
  }

  /// `setting` is for messages.
  std::vector<RepairStep> steps(const std::string& sequence, std::string_view setting, Report& report) const {
    const std::string scope = lower_case(sequence) + '.';
    const auto defined = entries_.find(scope + "exec.op");
    const bool listed_in_place = defined == entries_.end();
    std::vector<RepairStep> found;
    std::set<std::string_view> ignored;
    for (const std::string_view word : words_in(listed_in_place ? sequence : defined->second.value)) {
      const NamedStep* named = listed_in_place ? step_called(word, fmt::format("{}: a step", setting), sequences())
                                               : step_called(word, defined->second.place + ": a step", {});
      if (named == nullptr) continue;
      const std::string own = fmt::format("{}{}.", listed_in_place ? "" : scope, named->name);
      found.push_back({named->kind, limit_in(own, named->limit, ignored)});
    }
    if (!ignored.empty()) {
      warn(report, "setting-ignored", {},
           "tenon's steps have no parameter " + listed(std::vector(ignored.begin(), ignored.end())));
    }
    return found;
  }

 private:
  struct Entry {
    std::string key, value, place;
  };

  static std::vector<std::string_view> words_in(std::string_view text) {
    std::vector<std::string_view> words;
    while (!text.empty()) {
      const std::size_t end = std::min(text.find_first_of(" ,;"), text.size());
      if (end > 0) words.push_back(text.substr(0, end));
      text.remove_prefix(std::min(end + 1, text.size()));
    }
    return words;
  }

  std::vector<std::string_view> sequences() const {
    constexpr std::string_view kEnding = ".exec.op";
    std::vector<std::string_view> names;
    for (const auto& [key, entry] : entries_) {
      if (key.ends_with(kEnding)) names.emplace_back(key.data(), key.size() - kEnding.size());
    }
    return names;
  }

  /// Null for "none". `others` are offered for a mistake too, but cannot stand in a list.
  static const NamedStep* step_called(std::string_view word, std::string_view subject,
                                      const std::vector<std::string_view>& others) {
    std::vector<std::string_view> names;
    names.reserve(kSteps.size() + 1 + others.size());
    for (const NamedStep& step : kSteps) names.push_back(step.name);
    names.emplace_back("none");
    if (std::ranges::count(others, lower_case(word)) == 0) names.insert(names.end(), others.begin(), others.end());
    const std::size_t index = choose(subject, word, names);
    return index < kSteps.size() ? &kSteps[index] : nullptr;
  }

  /// Among the parameters under `scope`. A value of -1 or &Runtime.* leaves the choice to the program.
  std::optional<double> limit_in(const std::string& scope, std::string_view name,
                                 std::set<std::string_view>& ignored) const {
    std::optional<double> limit;
    for (auto at = entries_.lower_bound(scope); at != entries_.end() && at->first.starts_with(scope); ++at) {
      const Entry& entry = at->second;
      const auto target = entry.value.starts_with('&') ? entries_.find(lower_case(entry.value.substr(1))) : at;
      const std::string& value = target != entries_.end() ? target->second.value : entry.value;
      if (value == "-1" || lower_case(value).starts_with("&runtime.")) continue;
      if (at->first.substr(scope.size()) != name) {
        ignored.insert(entry.key);
        continue;
      }
      limit = parse_number(value);
      if (limit.value_or(0) > 0) continue;
      throw Error(fmt::format("{}: {} must be a number above zero, not '{}'", entry.place, entry.key, value));
    }
    return limit;
  }

  std::map<std::string, Entry> entries_;
};

}  // namespace

std::vector<RepairStep> steps_of(const RepairSequence& sequence, Transfer transfer, Report& report) {
  if (!sequence.resource && !sequence.name) {
    for (const RepairStep& step : sequence.steps) require_positive("the limit of a repair step", step.limit);
    return sequence.steps;
  }
  const bool reading = transfer == Transfer::reading;
  return Resources(sequence.resource.value_or("IGES"))
      .steps(sequence.name.value_or(reading ? "FromIGES" : "ToIGES"),
             reading ? "read.iges.sequence" : "write.iges.sequence", report);
}

}  // namespace tenon
