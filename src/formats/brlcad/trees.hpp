// Putting CSG trees together.
#pragma once

#include <vector>

#include "model/model.hpp"

namespace tenon::brlcad {

/// Each of these appends to the tree, and returns the node of the result.
int add_node(CsgTree& tree, CsgNode node);
int add_boolean(CsgTree& tree, csg::Operation operation, int left, int right);
/// A balanced union of one node or more.
int add_union(CsgTree& tree, std::vector<int> nodes);

/// A prism that holds what is within `radius` of z, between the `heights`, and between two `angles` about z that are
/// at most half a turn apart; and nothing at other angles.
csg::Hexahedron sector_prism(Interval angles, double radius, Interval heights);

/// Drops the parts that the last one does not reach.
void drop_unreached(Table<Part>& parts);

}  // namespace tenon::brlcad
