// Small files that between them use all that each reader knows. Each one loads.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/model.hpp"
#include "tenon/files.hpp"

namespace tenon::test {

using Seeds = std::vector<std::string>;

Seeds iges_seeds();
Seeds vrml_seeds();
Seeds sat_seeds();
Seeds g_seeds();
Seeds rhino_seeds();
Seeds stl_seeds();
Seeds obj_seeds();
Seeds ply_seeds();
Seeds threemf_seeds();
Seeds glb_seeds();
Seeds ray_seeds();
Seeds settings_seeds();

/// The file that tenon writes under an extension such as ".igs", with a fixed date and a coarse mesh.
std::string written(Model model, std::string_view extension, SaveOptions options = {});

/// The same for an assembly and for solids on each kind of surface.
Seeds written_specimens(std::string_view extension, const SaveOptions& options = {});

}  // namespace tenon::test
