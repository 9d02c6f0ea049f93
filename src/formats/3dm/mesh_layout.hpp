// The fields of a mesh object that tenon has no use for, and what else its reader and writer share.
#pragma once

#include <cstddef>
#include <cstdint>

namespace tenon::rhino {

inline constexpr int kMeshVersion = 3, kFirstPreciseMinor = 7;

/// The domains of the texture and of the surface that was meshed, and that surface's scale.
inline constexpr std::size_t kDomainBytes = 10 * sizeof(double);
/// Boxes round the points, the normals and the texture coordinates.
inline constexpr std::size_t kBoundsBytes = 16 * sizeof(float);
/// How it was meshed, and four statistics of curvature.
inline constexpr int kOptionalChunks = 5;
/// Normals, texture coordinates and curvatures.
inline constexpr int kBuffersBeforeColors = 3;
/// Whether the texture is turned, and its id.
inline constexpr std::size_t kTextureBytes = 20;
/// Whether it is manifold, oriented and solid; zero leaves each open.
inline constexpr std::size_t kTopologyBytes = 3;

enum class Closure : std::int32_t { unknown = -1 };

}  // namespace tenon::rhino
