#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace tenon::iges {

/// A directory entry, and where its parameters are.
struct Entity {
  /// Values of `subordinate`, which may also be both.
  static constexpr int kPhysical = 1, kLogical = 2;
  /// Values of `use`.
  static constexpr int kAnnotation = 1, kParametric = 5;

  int type = 0, form = 0;
  int structure = 0, line_font = 0, level = 0, view = 0, matrix = 0, label_display = 0, line_weight = 0, color = 0;
  int subscript = 0;
  std::uint8_t blank = 0, subordinate = 0, use = 0, hierarchy = 0;
  std::array<char, 8> label{' ', ' ', ' ', ' ', ' ', ' ', ' ', ' '};
  std::uint32_t first_line = 0, line_count = 0;  ///< In File::parameter_lines; no lines if they are lost.
  bool illegible = false;  ///< A line of the entry is lost, or a field that decides its shape is no number.

  /// Sets field 1 to 19, as the specification numbers them, from its text. Reserved and repeated fields are ignored.
  void set_field(int field, std::string_view text);
  /// Sets all from the two lines of the fixed form, each up to its section letter and of at least 72 columns.
  void set_lines(std::string_view first, std::string_view second);
};

/// What a directory entry holds beyond its meaning, and only writing it again needs.
struct Remarks {
  std::array<std::string, 2> reserved;
  bool has_subscript = false;

  /// As for an Entity.
  void set_field(int field, std::string_view text);
};

}  // namespace tenon::iges
