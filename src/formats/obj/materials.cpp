#include "obj/materials.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/input.hpp"
#include "base/text.hpp"
#include "base/word_reader.hpp"

namespace tenon::obj {

void Materials::load(std::string_view names, const Source& source) {
  WordReader words(names, WordReader::Style::plain);
  const std::string_view first = words.word();
  const bool several = first.size() > 4 && is_keyword(first.substr(first.size() - 4), ".mtl");
  if (!several) return load_one(names, source);
  for (std::string_view name = first; !name.empty(); name = words.word()) load_one(name, source);
}

void Materials::load_one(std::string_view name, const Source& source) {
  budget_.require(&ReadLimits::referenced_files, ++references_);
  if (name.size() > 2 && name.starts_with('"') && name.ends_with('"')) name = name.substr(1, name.size() - 2);
  const auto lose = [&](std::string_view cause) {
    warn(report_, "obj-material-missing", source, fmt::format("{}, so its colours are missing", cause));
    any_missing_ = true;
  };
  const Library::Match match = library_.find(to_utf8(name), {});
  if (match.outcome != Library::Match::found) {
    return lose(fmt::format("the material file '{}' {}", to_utf8(name), explain(match.outcome)));
  }
  if (!loaded_.insert(match.file).second) return;
  try {
    parse(read_input(match.file, options_.limits));
  } catch (const LimitExceeded&) {
    throw;
  } catch (const Error& fault) {
    return lose(fault.what());
  }
  inform(report_, "reference-read", source, fmt::format("read {}", library_.name_of(match.file)));
}

void Materials::parse(std::string_view text) {
  WordReader in(text, WordReader::Style::script);
  const auto fraction = [&]() -> std::optional<double> {
    const std::optional<double> number = number_in(in.word());
    return number ? std::optional(std::clamp(*number, 0.0, 1.0)) : std::nullopt;
  };
  std::optional<Color> unnamed, *color = &unnamed;
  std::optional<double> dissolve, transparency;
  do {
    const std::string_view keyword = in.word();
    if (!keyword.empty()) budget_.add_entities(1);
    if (is_keyword(keyword, "newmtl")) {
      color = &colors_[std::string(in.rest_of_line())];
      dissolve = transparency = std::nullopt;
    } else if (is_keyword(keyword, "kd")) {
      if (const std::optional<double> red = fraction())
        *color = Color{*red, fraction().value_or(*red), fraction().value_or(*red)};
    } else if (is_keyword(keyword, "d")) {
      dissolve = fraction();
    } else if (is_keyword(keyword, "tr")) {
      transparency = fraction();
    } else if (is_keyword(keyword, "map_kd") && !std::exchange(any_texture_, true)) {
      inform(report_, "obj-textures-dropped", {}, "textures are not read; faces have their materials' plain colours");
    }
    if (*color) (*color)->opacity = dissolve.value_or(1 - transparency.value_or(0));
  } while (in.next_line());
}

std::optional<Color> Materials::color_of(std::string_view material, const Source& source) {
  const auto [entry, is_new] = colors_.try_emplace(std::string(material));
  if (is_new && !any_missing_ && !material.empty()) {
    warn(report_, "obj-material-missing", source, fmt::format("no material file has '{}'", to_utf8(material)));
  }
  return entry->second;
}

}  // namespace tenon::obj
