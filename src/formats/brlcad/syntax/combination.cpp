#include "brlcad/syntax/combination.hpp"

#include <algorithm>
#include <array>

#include "brlcad/syntax/bytes.hpp"
#include "geom/transform.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::brlcad {
namespace {

constexpr std::size_t kMatrixSize = 16 * sizeof(double);

std::uint64_t no_matrix(std::size_t size) { return ~std::uint64_t{0} >> (64 - 8 * size); }

/// Sixteen numbers, row by row.
Transform decode_matrix(Decoder& in) {
  std::array<double, 16> m{};
  for (double& element : m) element = in.real();
  if (length(Vec3{m[12], m[13], m[14]}) > 1e-12 * std::abs(m[15])) throw Error("one of its matrices has perspective");
  const auto column = [&](std::size_t i) { return Vec3{m[i], m[4 + i], m[8 + i]} / m[15]; };
  const Transform map{column(0), column(1), column(2), column(3)};
  if (!std::isnormal(map.determinant()) || !is_finite(map.origin)) throw Error("one of its matrices is singular");
  return map;
}

void encode_matrix(const Transform& map, Encoder& out) {
  double scale = uniform_scale(map, kMatrixSlack).value_or(1);
  if (std::abs(scale - 1) < 1e-12) scale = 1;
  for (int row = 0; row < 3; ++row) {
    for (const Vec3& column : {map.x, map.y, map.z, map.origin}) out.real(column[row] / scale);
  }
  out.vector({}).real(1 / scale);
}

/// The most operands that wait at once. An Error unless the expression takes every member and leaves one solid.
std::size_t stack_depth(const Combination& combination) {
  std::size_t depth = 0, deepest = 0, members = 0;
  for (const Token token : combination.expression) {
    if (token < Token::member || token > Token::exclusive_or) throw Error("its expression has an unknown operator");
    if (token != Token::member && depth < 2) throw Error("an operator in its expression lacks an operand");
    depth = token == Token::member ? depth + 1 : depth - 1;
    members += token == Token::member ? 1 : 0;
    deepest = std::max(deepest, depth);
  }
  if (depth != 1 || members != combination.members.size()) throw Error("its expression does not fit its members");
  return deepest;
}

}  // namespace

Combination decode_combination(std::string_view body) {
  Decoder in(body);
  const std::size_t size = size_of_width(static_cast<unsigned>(in.integer(1)));
  std::vector<Transform> matrices(in.count(kMatrixSize, size));
  Combination combination;
  combination.members.resize(in.count(1 + size, size));
  const std::size_t member_bytes = in.count(1, size), tokens = in.count(1, size);
  in.integer(size);  // The depth of the stack.
  for (Transform& matrix : matrices) matrix = decode_matrix(in);

  Decoder members(in.take(member_bytes));
  for (Member& member : combination.members) {
    member.name = members.text();
    const std::uint64_t matrix = members.integer(size);
    if (matrix == no_matrix(size)) continue;
    if (matrix >= matrices.size()) throw Error("one of its members has a matrix that is not there");
    member.placement = matrices[matrix];
  }
  if (members.left() > 0) throw Error("it holds more members than it counts");
  for (const char token : in.take(tokens)) combination.expression.push_back(static_cast<Token>(token));
  if (tokens > 0) stack_depth(combination);
  return combination;
}

std::string encode(const Combination& combination) {
  std::size_t longest = combination.expression.size();
  for (const Member& member : combination.members) longest += member.name.size() + 1 + size_of_width(3);
  const unsigned width = width_for(longest);
  const std::size_t size = size_of_width(width);

  Encoder matrices, members;
  for (const Member& member : combination.members) {
    const bool moved = member.placement != Transform{};
    members.text(member.name).integer(moved ? matrices.bytes.size() / kMatrixSize : no_matrix(size), size);
    if (moved) encode_matrix(member.placement, matrices);
  }
  const bool plain_union =
      std::ranges::all_of(combination.expression, [](Token token) { return token <= Token::unite; });
  Encoder out;
  out.integer(width, 1).integer(matrices.bytes.size() / kMatrixSize, size).integer(combination.members.size(), size);
  out.integer(members.bytes.size(), size).integer(plain_union ? 0 : combination.expression.size(), size);
  out.integer(plain_union ? combination.members.size() : stack_depth(combination), size);
  out.bytes.append(matrices.bytes).append(members.bytes);
  if (!plain_union) {
    for (const Token token : combination.expression) out.bytes.push_back(static_cast<char>(token));
  }
  return std::move(out.bytes);
}

}  // namespace tenon::brlcad
