#pragma once

#include <deque>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "base/library.hpp"
#include "vrml/read/options.hpp"
#include "vrml/syntax/file.hpp"

namespace tenon::vrml {

/// The file that the user named, and the local files that it refers to. Each is parsed once.
class FileSet {
 public:
  FileSet(std::string_view text, const ReadOptions& options, Notes& notes);

  const File& first() const { return files_.front(); }

  struct Target {
    const File* file = nullptr;  ///< Null, with a note, if there is none.
    std::string fragment{};      ///< What follows the '#'.
  };

  /// The first of the field's URLs that is a readable local file. `parent` is the file that holds the field.
  const Target& resolve(const Field& url, const File& parent);

  /// A PROTO itself; for an EXTERNPROTO the PROTO that it names, or null with a note.
  const Prototype* definition_of(const Prototype& prototype);

 private:
  struct Opened {
    std::string text;
    const File* file = nullptr;
    std::string refusal;
  };

  const Opened& open(const std::filesystem::path& path);
  Target search(const Field& url, const File& parent);

  const ReadOptions& options_;
  Notes& notes_;
  std::optional<Library> library_;
  std::deque<File> files_;
  std::map<std::filesystem::path, Opened> opened_;
  std::map<const File*, std::filesystem::path> paths_;
  std::map<std::pair<const File*, std::string_view>, Target> targets_;  ///< By parent and URLs.
  std::map<const Prototype*, const Prototype*> definitions_;
};

}  // namespace tenon::vrml
