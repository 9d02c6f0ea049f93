// The view's share of a page: the files as rows of geometry, within the caps.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "page/content.hpp"
#include "page/geometry.hpp"
#include "page/nodes.hpp"

namespace tenon::page {

/// It is empty unless the part has a mesh and a node.
struct DrawnPart {
  const TriangleMesh* mesh = nullptr;
  Box face_box, box;  ///< In its own coordinates: round its triangles, and round its wires and points too.
  std::vector<std::uint32_t> nodes;  ///< One for each of its placements.
  Run triangles, edges, free_edges, wires, placements;
  std::vector<Run> patches;  ///< The triangles of each.

  /// What its rows of geometry are measured from.
  Vec3 origin() const { return (face_box.empty() ? box : face_box).center(); }
  Run triangles_of(const TriangleMesh::Body& body) const;
};

/// An entity that a diagnostic names.
struct Mention {
  std::string entity;
  bool chain = false;  ///< It stands for the chain of free edges that it is, or has, a link of.

  friend auto operator<=>(const Mention&, const Mention&) = default;
};

/// What an entity is in the view: faces and edges, or else whole placed parts.
struct Target {
  std::vector<Piece> pieces;
  std::vector<std::uint32_t> nodes;
};

struct DrawnFile {
  std::vector<Node> nodes;
  Table<Part, DrawnPart> parts;
  std::map<Mention, Target> targets;  ///< Those that are in the view.
};

struct DrawnSpot {
  Piece mark, face;
};

struct Scene {
  Geometry geometry;
  Box frame;         ///< What the camera frames. Placements are measured from its middle.
  double reach = 0;  ///< No point is further from there.
  std::vector<DrawnFile> files;
  std::vector<DrawnSpot> spots;
  Piece marks;                         ///< Those of all spots.
  std::vector<std::string> omissions;  ///< Sentences on what the caps cost.
};

/// It points into the content.
Scene scene_of(const Content& content, const Caps& caps);

}  // namespace tenon::page
