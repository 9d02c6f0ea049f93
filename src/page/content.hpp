// What a report page is asked to say and to show.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "model/model.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::page {

struct Banner {
  Severity severity = Severity::info;
  std::string headline, detail;
};

/// A row of the table of measures.
struct Fact {
  std::string label;
  std::vector<std::string> values;  ///< One for each file, or one for all.
  bool notable = false;
};

struct File {
  std::string name;
  const Model* exact = nullptr;
  Model meshed;  ///< The same tree, with triangles for shapes.
  Report report;
};

/// A place to mark, where two files differ.
struct Spot {
  std::string label;
  Vec3 point, nearest;   ///< The ends of the mark.
  std::size_t file = 0;  ///< The one to show it on.
  /// The face to tint there, if any, and a point of it in the root's coordinates.
  Id<Part> part{};
  Id<Face> face{};
  Vec3 on_face{};
};

struct Remark {
  std::string entity, message;
  std::optional<std::size_t> spot{};
};

/// The differences of one kind.
struct Remarks {
  std::string code;
  std::uint64_t count = 0;  ///< Those that are not listed included.
  std::vector<Remark> listed{};
};

struct Content {
  std::string generator, subject;
  Banner banner;
  std::vector<Fact> facts;
  std::vector<std::string> omissions;  ///< Sentences on what the view lacks.
  std::vector<File> files;             ///< One or two.
  std::vector<Remarks> differences;
  std::vector<Spot> spots;  ///< The largest first.
};

/// See PageOptions.
struct Caps {
  /// How many times the cap on what is stored may be drawn, by placing it.
  static constexpr double kRepeats = 20;

  std::uint32_t triangles = 0, placements = 0;
};

}  // namespace tenon::page
