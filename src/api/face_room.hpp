#pragma once

#include <filesystem>

#include "model/model.hpp"

namespace tenon {

/// For a format that has no meshes: throws an Error at once if the model's triangles, made into faces, cannot fit in
/// the memory that this process may have.
void require_room_for_faces(const Model& model, const std::filesystem::path& output);

}  // namespace tenon
