#pragma once

#include <filesystem>

#include "model/model.hpp"

namespace tenon {

/// The least memory for a triangle that tenon's own writers, and Open CASCADE's of STEP, were measured to need.
inline constexpr double kBytesForFace = 3000, kBytesForStepFace = 20'000;

/// For a format that has no meshes: throws an Error at once if the model's triangles, made into faces, cannot fit in
/// the memory that this process may have.
void require_room_for_faces(const Model& model, const std::filesystem::path& output,
                            double bytes_for_triangle = kBytesForFace);
void require_room_for_faces(std::size_t triangles, const std::filesystem::path& output,
                            double bytes_for_triangle = kBytesForFace);

}  // namespace tenon
