// The formats that tenon reads and writes. A new one is a row in registry.cpp.
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "base/output_file.hpp"
#include "model/model.hpp"
#include "tenon/files.hpp"

namespace tenon {

struct Reader {
  bool (*recognizes)(std::string_view content) = nullptr;
  /// It may leave Drafts, which are then healed.
  Model (*read)(std::string_view content, std::string_view file_name, const LoadOptions&, Report&) = nullptr;
  /// How exact the file says it is, in its own unit, if the format has a place for that.
  std::optional<double> (*resolution)(std::string_view content) = nullptr;
};

struct Writer {
  /// The caller commits the file.
  void (*write)(const Model&, const SaveOptions&, OutputFile&, Report&) = nullptr;
  bool wants_triangles = false;
};

struct FormatEntry {
  std::string_view name;
  std::vector<std::string_view> extensions;
  Reader reader;
  Writer writer;

  Format description() const { return {name, extensions, reader.read != nullptr, writer.write != nullptr}; }
};

/// The format that recognises the content. Otherwise an Error that says what the file seems to be.
const FormatEntry& format_to_read(std::string_view content, std::string_view file_name);

/// The format that the extension names. Otherwise an Error that lists the extensions.
const FormatEntry& format_to_write(const std::filesystem::path& path);

}  // namespace tenon
