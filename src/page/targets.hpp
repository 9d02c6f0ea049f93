// Finding in the view what diagnostics and comparisons speak of.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "page/scene.hpp"

namespace tenon::page {

Mention mention_in(const Diagnostic& diagnostic);

/// The targets of the file's diagnostics. Their lines are added to the geometry.
std::map<Mention, Target> targets_of(const File& file, const DrawnFile& drawn, Geometry& geometry);

/// For each spot, its face in the one placement that it is on; empty if that is not drawn.
std::vector<Piece> faces_of_spots(const Content& content, std::span<const DrawnFile> files);

}  // namespace tenon::page
