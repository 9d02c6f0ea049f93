// An IGES file as records: every entity, known or not, with no meaning attached.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "iges/syntax/entity.hpp"
#include "iges/syntax/global.hpp"
#include "iges/syntax/parameters.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::iges {

/// It points into the text that it was parsed from, which must outlive it.
struct File {
  std::vector<std::string_view> start;
  Global global;
  std::vector<Entity> entities;  ///< Entity i has the directory number 2i + 1.
  std::vector<DataLine> parameter_lines;
  std::shared_ptr<const std::string> name;  ///< For Source::file.

  /// A cursor before the type number that starts the parameters of entity i.
  Parameters parameters(std::size_t i) const {
    const Entity& entity = entities[i];
    return {std::span(parameter_lines).subspan(entity.first_line, entity.line_count), global.delimiters,
            static_cast<int>(2 * i + 1)};
  }
};

enum class Encoding { none, fixed, compressed, binary };

/// Judged by the first lines that belong to a section.
Encoding encoding_of(std::string_view text);

/// Damage goes into the report; a text that is not IGES, or is cut before its first parameters, is an Error.
File parse(std::string_view text, std::string_view file_name, Report& report);

}  // namespace tenon::iges
