#include "obj/statements.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "base/text.hpp"
#include "base/word_reader.hpp"

namespace tenon::obj {
namespace {

enum class Verb { vertex, face, line, point, object, group, material, library, free_form, ignored };

struct Keyword {
  std::string_view word;
  Verb verb;
  std::string_view meaning{};  ///< Set for those that are counted.
};

constexpr auto kKeywords = std::to_array<Keyword>({
    {"v", Verb::vertex, "vertex"},
    {"f", Verb::face, "face"},
    {"vn", Verb::ignored},
    {"vt", Verb::ignored},
    {"fo", Verb::face, "face"},
    {"l", Verb::line, "line"},
    {"p", Verb::point, "point"},
    {"o", Verb::object, "object"},
    {"g", Verb::group, "group"},
    {"usemtl", Verb::material},
    {"mtllib", Verb::library, "material file"},
    {"curv", Verb::free_form, "free-form curve"},
    {"surf", Verb::free_form, "free-form surface"},
    {"call", Verb::free_form, "included file"},
});

/// They concern rendering, or describe the free-form elements.
constexpr auto kIgnored = std::to_array<std::string_view>(
    {"s",     "vp",       "mg",       "cstype", "deg",    "bmat",       "step",     "curv2", "parm",
     "trim",  "hole",     "scrv",     "sp",     "end",    "con",        "lod",      "bevel", "ctech",
     "stech", "c_interp", "d_interp", "maplib", "usemap", "shadow_obj", "trace_obj"});

const Keyword* find_keyword(std::string_view word) {
  const auto* found = std::ranges::find_if(kKeywords, [&](const Keyword& own) { return is_keyword(word, own.word); });
  return found == kKeywords.end() ? nullptr : found;
}

/// The first of many faults of one kind, and their number.
struct Faults {
  std::size_t count = 0;
  Source first;
  std::string cause;

  void add(const Source& source, std::string_view own_cause) {
    if (count++ > 0) return;
    first = source;
    cause = own_cause;
  }
};

class Parser {
 public:
  Parser(std::string_view text, ReadBudget& budget, Materials& materials)
      : in_(text, WordReader::Style::script), budget_(budget), materials_(materials) {}

  Statements parse(Report& report) && {
    do {
      const std::string_view word = in_.word();
      if (word.empty()) continue;
      budget_.add_entities(1);
      if (const Keyword* keyword = find_keyword(word)) {
        ++counts_[keyword - kKeywords.data()];
        obey(keyword->verb);
      } else if (!is_statement(word)) {
        unknown_.add(in_.source(), word.substr(0, 40));
      }
    } while (in_.next_line());
    sum_up(report);
    return std::move(found_);
  }

 private:
  void obey(Verb verb) {
    switch (verb) {
      case Verb::vertex:
        return add_vertex();
      case Verb::face:
        return add_element(Run::Kind::faces, 3);
      case Verb::line:
        return add_element(Run::Kind::lines, 2);
      case Verb::point:
        return add_element(Run::Kind::points, 1);
      case Verb::object:
        group_ = {};
        return change(object_);
      case Verb::group:
        return change(group_);
      case Verb::material:
        return change(material_);
      case Verb::library:
        return materials_.load(in_.rest_of_line(), in_.source());
      case Verb::free_form:
        return unread_.add(in_.source(), {});
      case Verb::ignored:
        return;
    }
  }

  void change(std::string_view& state) {
    state = in_.rest_of_line();
    changed_ = true;
  }

  /// Three more numbers are a colour; a single one is a weight, which only free-form elements use.
  void add_vertex() {
    const std::optional<Vec3> point = in_.three_numbers();
    if (!point) bad_.add(in_.source(), "a vertex is not three finite numbers");
    if (const std::optional<Vec3> color = in_.three_numbers()) {
      found_.vertex_colors.resize(found_.vertices.size(), {-1, -1, -1});
      const auto channel = [&](int i) { return std::clamp((*color)[i], -1.0, 255.0); };
      found_.vertex_colors.push_back({channel(0), channel(1), channel(2)});
    }
    found_.vertices.push_back(point.value_or(Vec3{kInfinity, 0, 0}));
  }

  /// The vertex in "v", "v/vt", "v//vn" or "v/vt/vn". A negative one counts back from the latest.
  std::optional<std::uint32_t> index_in(std::string_view word) const {
    if (word.starts_with('+')) word.remove_prefix(1);
    std::int32_t number = 0;
    const char* end = word.data() + word.size();
    const auto [stop, fault] = std::from_chars(word.data(), end, number);
    const std::int64_t index = number < 0 ? std::ssize(found_.vertices) + number : number - 1;
    if (fault != std::errc{} || (stop != end && *stop != '/') || index < 0) return std::nullopt;
    return index;
  }

  void add_element(Run::Kind kind, std::size_t fewest) {
    corners_.clear();
    for (std::string_view word = in_.word(); !word.empty(); word = in_.word()) {
      const std::optional<std::uint32_t> index = index_in(word);
      if (!index) return bad_.add(in_.source(), fmt::format("'{}' names no vertex", to_utf8(word.substr(0, 40))));
      corners_.push_back(*index);
    }
    if (corners_.size() < fewest) return bad_.add(in_.source(), "an element has too few vertices");
    // Each point has a copy of the name, and each line or face may.
    budget_.repeat_name(object_.size() + group_.size() + material_.size(),
                        kind == Run::Kind::points ? corners_.size() : 1);
    if (std::exchange(changed_, false) || found_.runs.back().kind != kind) {
      found_.runs.push_back({kind, name(), std::string(material_), in_.source()});
    }
    Run& run = found_.runs.back();
    run.corners.insert(run.corners.end(), corners_.begin(), corners_.end());
    run.ends.push_back(static_cast<std::uint32_t>(run.corners.size()));
  }

  /// "object/group", or the one that says it all.
  std::string name() const {
    if (group_.empty() || group_ == "default") return to_utf8(object_);
    return group_.starts_with(object_) ? to_utf8(group_) : to_utf8(object_) + "/" + to_utf8(group_);
  }

  void sum_up(Report& report) {
    for (std::size_t i = 0; i < kKeywords.size(); ++i) {
      const auto& [word, verb, meaning] = kKeywords[i];
      if (counts_[i] == 0 || meaning.empty()) continue;
      found_.counts.push_back(
          {std::string(word), std::string(meaning), counts_[i], verb == Verb::free_form ? counts_[i] : 0});
    }
    if (bad_.count > 0) {
      fail(report, "obj-bad-statement", bad_.first,
           fmt::format("{}; {} statements are left out", bad_.cause, bad_.count));
    }
    if (unread_.count > 0) {
      fail(report, "obj-not-translated", unread_.first,
           fmt::format("left out {} free-form curves, free-form surfaces or included files", unread_.count));
    }
    if (unknown_.count > 0) {
      warn(report, "obj-unknown-statement", unknown_.first,
           fmt::format("skipped {} lines that start with no keyword, such as '{}'", unknown_.count,
                       to_utf8(unknown_.cause)));
    }
  }

  WordReader in_;
  ReadBudget& budget_;
  Materials& materials_;
  Statements found_;
  std::string_view object_, group_, material_;
  bool changed_ = true;
  std::vector<std::uint32_t> corners_;
  std::array<std::size_t, kKeywords.size()> counts_{};
  Faults bad_, unread_, unknown_;
};

}  // namespace

bool is_statement(std::string_view keyword) {
  return find_keyword(keyword) != nullptr || std::ranges::find(kIgnored, keyword) != kIgnored.end();
}

Statements parse(std::string_view text, ReadBudget& budget, Materials& materials, Report& report) {
  return Parser(text, budget, materials).parse(report);
}

}  // namespace tenon::obj
