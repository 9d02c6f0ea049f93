// From faces joined in space to a Brep's faces, edges and pcurves.
#pragma once

#include <vector>

#include "heal/patchwork.hpp"

namespace tenon::heal {

/// A Brep under construction, with the face that each came from. It has no vertices or bodies yet.
struct Sheetwork {
  Brep brep;
  Table<Face, const ReadyFace*> origins;
};

/// Faces that were sewn together, and what there is to say of them.
struct Sewn {
  Patchwork work;
  Report report;
};

/// Lays out each patch in its parameter plane, and gives the faces with their edges.
Sheetwork build_faces(std::vector<Sewn> groups, Report& report);

/// Reports a face that could not be built.
void report_lost(const BadFace& fault, const Source& face, Report& report);

}  // namespace tenon::heal
