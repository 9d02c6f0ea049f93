// The Global section: delimiters, units, and who made the file.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "iges/syntax/parameters.hpp"

namespace tenon::iges {

struct Global {
  /// The specification's numbers for the fields that are used.
  enum Number {
    product = 3,
    system = 5,
    model_scale = 13,
    unit_flag = 14,
    unit_name = 15,
    line_weights = 16,
    widest_line = 17,
    created = 18,
    resolution = 19,
    largest_coordinate = 20,
    author = 21,
    organization = 22,
    version_flag = 23,
  };

  Delimiters delimiters;
  std::vector<Field> fields;  ///< All of them, from field 1 on.
  int miscounted_strings = 0;

  /// In UTF-8; empty if the field is defaulted.
  std::string text(Number field) const;
  /// None if the field is defaulted or is no number.
  std::optional<double> number(Number field) const;
};

/// `text` is the data columns of the section's lines, end to end. Nothing in it is an error.
Global parse_global(std::string_view text);

}  // namespace tenon::iges
