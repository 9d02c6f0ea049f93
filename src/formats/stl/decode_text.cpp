// solid NAME, then for each facet: facet normal N N N, outer loop, vertex X Y Z ..., endloop, endfacet; and endsolid.
#include <fmt/core.h>

#include <utility>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "base/word_reader.hpp"
#include "stl/decode.hpp"

namespace tenon::stl {
namespace {

class Decoder {
 public:
  Decoder(std::string_view text, const ReadOptions& options) : in_(text, WordReader::Style::plain), options_(options) {}

  Content decode(Report& report) && {
    for (std::string_view word = in_.word_anywhere(); !word.empty(); word = in_.word_anywhere()) take(word);
    if (in_solid_) fail(report, "stl-cut-short", in_.source(), "the file ends before 'endsolid'");
    corners_.clear();  // Its last number may be cut short.
    in_facet_ = false;
    end_solid();
    if (bad_ > 0) fail(report, "stl-bad-facet", first_bad_, fmt::format("{}; {} facets are left out", cause_, bad_));
    return std::move(content_);
  }

 private:
  /// Only the corners matter, so the normal and the words of the loop are passed over.
  void take(std::string_view word) {
    if (is_keyword(word, "vertex")) {
      const std::optional<Vec3> corner = in_.three_numbers(true);
      if (!corner) spoil("a vertex is not three finite numbers");
      corners_.push_back(corner.value_or(Vec3{}));
      in_facet_ = in_solid_ = true;
    } else if (is_keyword(word, "facet") || is_keyword(word, "endfacet")) {
      end_facet();
      in_facet_ = is_keyword(word, "facet");
    } else if (is_keyword(word, "solid") || is_keyword(word, "endsolid")) {
      end_solid();
      in_solid_ = is_keyword(word, "solid");
      solid_.set.attributes = {.name = to_utf8(read_name()), .source = in_.source()};
    } else if (is_keyword(word, "color")) {
      const std::optional<Vec3> rgb = in_.three_numbers();
      const auto channel = [&](int i) { return std::clamp((*rgb)[i], 0.0, 1.0); };
      if (rgb) solid_.set.attributes.color = Color{channel(0), channel(1), channel(2)};
    } else if (is_keyword(word, "end")) {
      const std::string_view what = in_.word();
      if (is_keyword(what, "solid")) take("endsolid");
    }
  }

  /// The rest of the line, unless the file goes on within it.
  std::string_view read_name() {
    std::string_view name;
    for (WordReader ahead = in_;; in_ = ahead) {
      const std::string_view word = ahead.word();
      if (word.empty() || (is_keyword(word, "facet") && is_keyword(WordReader(ahead).word(), "normal"))) return name;
      if (!in_solid_ && is_keyword(word, "solid") && goes_on(ahead)) return name;
      name = {name.empty() ? word.data() : name.data(), word.data() + word.size()};
    }
  }

  /// Whether a facet follows within a few words on the same line.
  static bool goes_on(WordReader ahead) {
    for (int i = 0; i < 16; ++i) {
      if (is_keyword(ahead.word(), "facet")) return true;
    }
    return false;
  }

  void spoil(std::string_view cause) {
    if (std::exchange(spoiled_, true) || bad_++ > 0) return;
    cause_ = cause;
    first_bad_ = in_.source();
  }

  void end_facet() {
    if (!std::exchange(in_facet_, false)) return;
    require_within(options_.limits, &ReadLimits::entities, ++content_.facets, options_.file_name);
    if (corners_.size() < 3) spoil("a facet has fewer than three vertices");
    if (!std::exchange(spoiled_, false)) solid_.add(corners_);
    corners_.clear();
  }

  void end_solid() {
    end_facet();
    std::exchange(solid_, {}).finish(content_);
  }

  WordReader in_;
  const ReadOptions& options_;
  Content content_;
  SetBuilder solid_;
  std::vector<Vec3> corners_;
  bool in_solid_ = false, in_facet_ = false, spoiled_ = false;
  std::size_t bad_ = 0;
  Source first_bad_;
  std::string_view cause_;
};

}  // namespace

bool seems_text(std::string_view bytes) {
  WordReader in(bytes.substr(0, 4096), WordReader::Style::plain);
  if (!is_keyword(in.word_anywhere(), "solid")) return false;
  for (std::string_view word = in.word_anywhere(); !word.empty(); word = in.word_anywhere()) {
    if (is_keyword(word, "vertex") || is_keyword(word, "endsolid")) return true;
  }
  return false;
}

Content decode_text(std::string_view text, const ReadOptions& options, Report& report) {
  return Decoder(text, options).decode(report);
}

}  // namespace tenon::stl
