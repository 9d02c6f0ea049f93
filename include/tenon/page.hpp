// A report to look at: one HTML file that needs no network, with a verdict, a 3D view, the diagnostics and the tree.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "tenon/compare.hpp"
#include "tenon/files.hpp"

namespace tenon {

/// What a page tells of. Its verdict follows from these alone: it does not call check().
struct Findings {
  Loaded file;  ///< Its report may also hold what check() or save() found.
  std::optional<std::filesystem::path> converted_to{};
  /// With `file` as the first document: from compare() or, after a conversion, from verify().
  std::optional<Comparison> comparison{};
  std::optional<Loaded> other{};  ///< The comparison's second document, to be shown too.
};

/// Where the view goes without something to stay within these, the page says so.
struct PageOptions {
  MeshOptions mesh{};
  /// Beyond this many triangles stored, or twenty times as many drawn, the meshes are simplified. It caps lines too.
  std::uint32_t max_triangles = 1'000'000;
  /// The placed parts of each file that are drawn and listed.
  std::uint32_t max_placements = 100'000;
  KernelOptions kernel{};  ///< For the faces of Booleans.
};

/// Throws Error if an option is out of range.
std::string page_html(const Findings& findings, const PageOptions& options = {});

/// The name must end in .html or .htm. After an Error, an older file of that name is untouched.
void save_page(const Findings& findings, const std::filesystem::path& path, const PageOptions& options = {});

/// Throws the Error that save_page() would for this name and folder, so that long work need not come first.
void require_page_path(const std::filesystem::path& path);

}  // namespace tenon
