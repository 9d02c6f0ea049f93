#include "iges/syntax/entity.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "iges/syntax/digits.hpp"

namespace tenon::iges {
namespace {

/// Four numbers of two columns each, in which a blank is a zero.
void set_status(Entity& entity, std::string_view text) {
  int digits = text.size() == 8 ? right_justified(eight_bytes(text.data())) : -1;
  if (digits < 0) {
    digits = 0;
    for (const char c : text.substr(0, 8)) digits = 10 * digits + (is_digit(c) ? c - '0' : 0);
  }
  entity.blank = digits / 1'000'000;
  entity.subordinate = digits / 10'000 % 100;
  entity.use = digits / 100 % 100;
  entity.hierarchy = digits % 100;
}

/// Inline, so that where the field is known only its own case is left.
[[gnu::always_inline]] inline void set(Entity& entity, int field, std::string_view text) {
  if (field == 9) return set_status(entity, text);
  if (field == 18) {
    if (text.size() == entity.label.size() && (text.back() > ' ' || text == "        ")) {
      std::memcpy(entity.label.data(), text.data(), entity.label.size());
      return;
    }
    text = trimmed(text).substr(0, entity.label.size());
    entity.label.fill(' ');
    std::ranges::copy_backward(text, entity.label.end());
    return;
  }
  const std::optional<int> number = fixed_integer(text);
  const int value = number.value_or(0);
  if (!number && (field == 1 || field == 7 || field == 15)) entity.illegible = true;
  // clang-format off
  switch (field) {
    case 1: entity.type = value; break;
    case 2: entity.first_line = std::max(value, 0) - 1; break;
    case 3: entity.structure = value; break;
    case 4: entity.line_font = value; break;
    case 5: entity.level = value; break;
    case 6: entity.view = value; break;
    case 7: entity.matrix = value; break;
    case 8: entity.label_display = value; break;
    case 12: entity.line_weight = value; break;
    case 13: entity.color = value; break;
    case 14: entity.line_count = std::max(value, 0); break;
    case 15: entity.form = value; break;
    case 19: entity.subscript = value; break;
    default: break;
  }
  // clang-format on
}

template <int kFirstField>
void set_line(Entity& entity, std::string_view body) {
#pragma GCC unroll 8
  for (int i = 0; i < 8; ++i) set(entity, kFirstField + i, {body.data() + 8 * i, 8});
  set(entity, kFirstField + 8, {body.data() + body.size() - 8, 8});
}

}  // namespace

void Entity::set_field(int field, std::string_view text) { set(*this, field, text); }

void Entity::set_lines(std::string_view first, std::string_view second) {
  set_line<1>(*this, first);
  set_line<11>(*this, second);
}

void Remarks::set_field(int field, std::string_view text) {
  if (field == 16 || field == 17) reserved[field - 16] = trimmed(text).substr(0, 8);
  if (field == 19) has_subscript = !trimmed(text).empty();
}

}  // namespace tenon::iges
