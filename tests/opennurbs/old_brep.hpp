#pragma once

#include "opennurbs/write/geometry.hpp"

namespace tenon::test {

/// The fields of a disc of radius 2.5, as Rhino 2 has it.
inline void write_old_brep(opennurbs::Encoder& out) {
  out.version(2, 1);
  for (const int count : {1, 1, 1, 1, 0}) out.integer(count);
  out.box({});
  for (const double radius : {0.25, 2.5}) {  // the trim, and then the edge
    out.version(1, 0);
    for (const int field : {1, 0, 0}) out.integer(field);
    out.box({});
    out.integer(2);
    out.interval({0, 1});
    write_arc(out, circular_arc({.origin = {2 * radius, 2 * radius, 0}}, radius));
  }
  out.version(1, 0);
  for (const int field : {3, 0, 2, 2, 2, 2, 0, 0}) out.integer(field);
  out.box({});
  for (int axis = 0; axis < 2; ++axis) {
    out.integer(2);
    out.interval({0, 1});
  }
  out.integer(4);
  for (const Vec3& corner : {Vec3{}, Vec3{0, 10, 0}, Vec3{10, 0, 0}, Vec3{10, 10, 0}}) out.point(corner);
  for (const int head_size : {64, 40}) {  // one loop in the face, and one trim in the loop
    out.zeros(head_size);
    out.integer(1);
  }
  out.zeros(41 + 2);  // the trim, and no meshes
}

}  // namespace tenon::test
