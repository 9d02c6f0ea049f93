#include "iges/syntax/entity.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "iges/syntax/digits.hpp"

namespace tenon::iges {
namespace {

/// Four numbers of two columns each, in which a blank is a zero.
void set_status(Entity& entity, std::string_view text) {
  int digits = 0;
  for (const char c : text.substr(0, 8)) digits = 10 * digits + (is_digit(c) ? c - '0' : 0);
  entity.blank = digits / 1'000'000;
  entity.subordinate = digits / 10'000 % 100;
  entity.use = digits / 100 % 100;
  entity.hierarchy = digits % 100;
}

}  // namespace

void Entity::set_field(int field, std::string_view text) {
  if (field == 9) return set_status(*this, text);
  if (field == 18) {
    text = trimmed(text).substr(0, label.size());
    label.fill(' ');
    std::ranges::copy_backward(text, label.end());
    return;
  }
  const std::optional<int> number = fixed_integer(text);
  const int value = number.value_or(0);
  if (!number && (field == 1 || field == 7 || field == 15)) illegible = true;
  // clang-format off
  switch (field) {
    case 1: type = value; break;
    case 2: first_line = std::max(value, 0) - 1; break;
    case 3: structure = value; break;
    case 4: line_font = value; break;
    case 5: level = value; break;
    case 6: view = value; break;
    case 7: matrix = value; break;
    case 8: label_display = value; break;
    case 12: line_weight = value; break;
    case 13: color = value; break;
    case 14: line_count = std::max(value, 0); break;
    case 15: form = value; break;
    case 19: subscript = value; break;
    default: break;
  }
  // clang-format on
}

void Remarks::set_field(int field, std::string_view text) {
  if (field == 16 || field == 17) reserved[field - 16] = trimmed(text).substr(0, 8);
  if (field == 19) has_subscript = !trimmed(text).empty();
}

}  // namespace tenon::iges
