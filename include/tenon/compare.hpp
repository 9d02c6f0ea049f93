// Whether two documents, or a document and the file that was written from it, hold the same thing.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tenon/document.hpp"
#include "tenon/files.hpp"
#include "tenon/space.hpp"

namespace tenon {

struct CompareOptions {
  /// How far apart the shapes may be, in millimetres. The default is 1e-5 of the largest part's diagonal, plus the
  /// default chord where a mesh stands for a curved face. Gaps that healing bridged, and the rounding of a format, are
  /// allowed on top of either.
  std::optional<double> tolerance{};
  /// Leaves out the tree, the names and the colours.
  bool shape_only = false;
};

enum class Verdict {
  same,               ///< In all that was compared.
  attributes_differ,  ///< The shapes are the same, but the tree, a name or a colour is not.
  shapes_differ,
};

/// A point of one of the two documents.
struct Place {
  Vec3 point;                         ///< In the root's coordinates, and in millimetres like all else here.
  std::uint32_t part = 0;             ///< For Document::part().
  std::optional<std::uint32_t> face;  ///< Numbered from zero within the part; none on a wire or a point.
  std::string entity;                 ///< The place in the file, such as "D143"; it may be empty.
  std::string path;                   ///< The names from the root down, such as "CART/WHEEL"; it may be empty.
};

/// The point of one face or wire that was found furthest from the other document.
struct Deviation {
  int side = 0;  ///< The document that `place` is on: 0 for the first, 1 for the second.
  Place place;
  std::optional<Place> nearest;  ///< On the other document, unless that has no faces, or no wires, at all.
  double distance = 0;           ///< Infinite where there is no nearest.
  double allowed = 0;            ///< The tolerance, with the gaps, chord and rounding at this place.
  std::uint64_t placements = 1;  ///< How many placements of the part it stands for; the points are in the first.
};

enum class Aspect { surface, wires, volume, area, centroid, material, file, tree, names, colors };

struct Difference {
  Aspect aspect = Aspect::surface;
  std::string message;        ///< One sentence for a person, which calls the documents A and B.
  std::optional<Vec3> point;  ///< Where, if it has a place.
};

struct Comparison {
  /// One document, as far as it was examined. Arrays of two hold the first document and then the second.
  struct Side {
    std::string file_name;
    std::optional<double> volume, area;  ///< None for a solid without end.
    std::optional<Vec3> centroid;
    std::optional<Deviation> largest;  ///< Of all its points, allowed or not; none if it has no points.
    /// What was sampled. Placements that stand alike to their counterparts are sampled, and counted, once.
    std::uint64_t points = 0, faces = 0, edges = 0, wires = 0, triangles = 0;
    double material = 0;  ///< The length of the rays inside its solids.
  };

  Verdict verdict = Verdict::same;
  double tolerance = 0;
  std::array<Side, 2> sides;
  /// Why the verdict is not `same`, in the order of Aspect; at most ten of each aspect, and then one for the rest.
  std::vector<Difference> differences;
  /// One for each face or wire that is further off than allowed, the largest first; at most a thousand.
  std::vector<Deviation> deviations;
  std::uint64_t deviation_count = 0;  ///< Those that are not listed included.
  std::uint64_t rays = 0, rays_differing = 0;
  /// What was left out and why, such as "names: STL has none".
  std::vector<std::string> not_compared;
};

/// Compares shapes where they stand, on the exact geometry, and whatever else both formats can hold. The result is the
/// same for any number of threads. Throws Error if an option is out of range.
Comparison compare(const Document& first, const Document& second, const CompareOptions& options = {});

/// Reads back the file that save(original, path, saved_with) wrote, and compares it, as the second document, in all
/// that its format can hold. Of `loaded_with`, the options that made the original, the healing and the limits are used
/// again. A file that cannot be read, or only with errors, differs in Aspect::file.
Comparison verify(const Document& original, const std::filesystem::path& path, const SaveOptions& saved_with = {},
                  const CompareOptions& options = {}, const LoadOptions& loaded_with = {});

/// "same", "attributes differ" or "shapes differ".
std::string_view to_string(Verdict verdict);
/// The enumerator's name.
std::string_view to_string(Aspect aspect);

}  // namespace tenon
