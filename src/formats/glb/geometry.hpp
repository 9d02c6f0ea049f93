// A part's triangles, lines and points, as the arrays that a graphics card draws.
#pragma once

#include "model/mesh_output.hpp"

namespace tenon::glb {

inline constexpr double kMetresPerMillimetre = 1e-3;

/// tenon has z up, and glTF y.
inline constexpr Transform kUpright{{1, 0, 0}, {0, 0, -1}, {0, 1, 0}, {}};

/// Some of a batch's vertices, and the elements over them.
struct Arrays {
  std::vector<Float3> positions;  ///< In metres from the piece's origin.
  std::vector<Float3> normals;    ///< One for each position, or none.
  std::vector<std::uint32_t> indices;
  Box box;  ///< Of the positions.
};

/// One kind of element in one colour.
struct Batch {
  enum class Kind { points, lines, triangles };

  Kind kind = Kind::triangles;
  std::optional<Color> color;
  std::vector<Arrays> runs;  ///< To be put end to end. Their indices count from the start of the first.
};

/// A body, or the wires and points that have one name.
struct Piece {
  std::string name;
  bool solid = false;
  Vec3 origin;  ///< In millimetres. It is zero unless the piece is too far off for single precision.
  std::vector<Batch> batches;
};

/// No piece and no batch is empty.
std::vector<Piece> pieces_of(const TriangleMesh& mesh);

}  // namespace tenon::glb
