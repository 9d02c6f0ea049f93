// An IGES file as records: every entity, known or not, with no meaning attached.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "iges/syntax/entity.hpp"
#include "iges/syntax/global.hpp"
#include "iges/syntax/parameters.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::iges {

/// It points into the text that it was parsed from, which must outlive it unless it is among `texts`.
struct File {
  std::vector<std::string_view> start;
  Global global;
  std::vector<Entity> entities;  ///< Entity i has the directory number 2i + 1.
  std::vector<DataLine> parameter_lines;
  std::shared_ptr<const std::string> name;                ///< For Source::file.
  std::vector<std::shared_ptr<const std::string>> texts;  ///< Those that it keeps alive itself.
  std::vector<Remarks> remarks;  ///< One for each entity if Detail::all was asked for, and otherwise none.

  std::string_view keep(std::string text) {
    return *texts.emplace_back(std::make_shared<const std::string>(std::move(text)));
  }

  /// The entity that a pointer refers to, if there is one.
  std::optional<std::size_t> index_of(int pointer) const {
    if (pointer <= 0 || pointer % 2 == 0 || static_cast<std::size_t>(pointer / 2) >= entities.size()) return {};
    return pointer / 2;
  }

  /// A cursor before the type number that starts the parameters of entity i.
  Parameters parameters(std::size_t i) const {
    const Entity& entity = entities[i];
    return {std::span(parameter_lines).subspan(entity.first_line, entity.line_count), global.delimiters,
            static_cast<int>(2 * i + 1)};
  }
};

enum class Encoding { none, fixed, compressed, binary, fnes };

enum class Detail { meaning, all };

/// Judged by the first lines that belong to a section.
Encoding encoding_of(std::string_view text);

/// Damage goes into the report; a text that is not IGES, or is cut before its first parameters, is an Error.
File parse(std::string_view text, std::string_view file_name, Report& report, Detail detail = Detail::meaning);

}  // namespace tenon::iges
