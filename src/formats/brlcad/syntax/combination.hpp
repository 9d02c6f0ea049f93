// The body of a combination: a Boolean expression over other objects, each with a matrix.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tenon/space.hpp"

namespace tenon::brlcad {

/// How far from a similarity a matrix may be. BRL-CAD refuses a product of matrices that is ten times further.
inline constexpr double kMatrixSlack = 1e-6;

struct Member {
  std::string name;
  Transform placement;
};

enum class Token : char { member = 1, unite, intersect, subtract, exclusive_or };

struct Combination {
  std::vector<Member> members;
  /// In postfix order; each Token::member stands for the next member. Empty for the union of all the members.
  std::vector<Token> expression;
};

/// One that is not well formed is an Error that gives only the cause.
Combination decode_combination(std::string_view body);

/// A uniform scale goes into a matrix's last element, the only place where BRL-CAD looks for it to scale a radius.
std::string encode(const Combination& combination);

}  // namespace tenon::brlcad
