// The parameters of every entity type of IGES 5.3, as far as it takes to find the pointers among them.
#pragma once

#include <limits>
#include <string_view>

namespace tenon::iges {

/// In `fields`, a character stands for one parameter:
///
///     .    anything but a pointer; "12." is twelve of them
///     A-F  a count, which "+" after it raises by one; "[A" to the matching "]" stands that many times
///     p    an entity that this one is made of or places; f if it is a face's surface, u if it is in parameter space
///     t    the same where the number is negative, and otherwise no pointer
///     m    a member of a list, which can do without it
///     q    any other pointer; s only where the number is negative; r in a list that can do without it
///     b    a back pointer, to an entity that refers to this one
///
/// "?" is a layout that depends on values, and is walked by code.
struct Layout {
  int type;
  std::string_view class_name;  ///< Open CASCADE's; empty if it has none.
  std::string_view fields;
  int first_form = std::numeric_limits<int>::min(), last_form = std::numeric_limits<int>::max();
};

/// Null for a type, or a form of an associativity, that the standard does not define.
const Layout* layout_of(int type, int form);

}  // namespace tenon::iges
