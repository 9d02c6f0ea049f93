// Finding the pointers among an entity's parameters.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "iges/syntax/file.hpp"

namespace tenon::iges {

/// What a pointer is for. Those up to `member` lead to children: what the entity is made of, lists or places.
enum class Role { part, surface, sketch, member, reference, property, back, associativity };

constexpr bool is_child(Role role) { return role <= Role::member; }
/// The entity at the other end refers to this one, or should.
constexpr bool is_backward(Role role) { return role >= Role::back; }

/// A pointer that is not zero. Parameters are counted from zero, after the type number.
struct Link {
  std::size_t position = 0;
  int pointer = 0;  ///< Without the sign, where that only marks it as a pointer.
  Role role = Role::part;
  std::optional<std::size_t> count_position{};  ///< In a list that can do without it.
};

struct Anatomy {
  std::vector<Link> links;
  bool known = false;        ///< Whether the layout could be followed to its end. If not, there are no counts below.
  std::size_t required = 0;  ///< The parameters up to the end of its last list; those after may be left out.
  std::size_t own = 0;       ///< Those before the associativities and properties.
  std::size_t listed = 0;    ///< Those up to the end of these two lists.
  std::string fault;         ///< Why a known layout could not be followed, as for a BadEntity.
};

Anatomy anatomy_of(const File& file, std::size_t entity);

/// The pointers to its children, as far as they can be read. It reads no more than it must.
std::vector<int> child_pointers(const File& file, std::size_t entity);

/// A directory field that may hold a pointer.
struct DirectoryPointer {
  int Entity::*field;
  std::string_view name;
  bool negated;  ///< A positive number is no pointer.

  /// Zero if the field holds none.
  int pointer_in(const Entity& entity) const;
};

inline constexpr DirectoryPointer kDirectoryPointers[] = {
    {&Entity::structure, "structure", true}, {&Entity::line_font, "line font", true},
    {&Entity::level, "level", true},         {&Entity::view, "view", false},
    {&Entity::matrix, "matrix", false},      {&Entity::label_display, "label display", false},
    {&Entity::color, "colour", true}};

}  // namespace tenon::iges
