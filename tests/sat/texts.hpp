// SAT files as strings.
#pragma once

#include <string>
#include <string_view>

#include "sat/read.hpp"
#include "sat/write.hpp"
#include "tenon/measurement.hpp"

namespace tenon::test {

struct SatText {
  std::string text;
  Report report;
};

SatText written(const Model& model, sat::WriteOptions options = {});

/// Options under which every mesh counts as too large to merge.
sat::WriteOptions as_triangles(sat::Version version = sat::Version::v7);

/// A text that has been read and healed.
struct ReadBack {
  explicit ReadBack(std::string_view text, const sat::ReadOptions& options = {"test.sat", {}});

  Model model;
  Report of_reader, of_healing;
  Measures total;

  const Brep& brep() const { return *model.parts[model.root()].brep(); }
};

/// Those of its warnings and errors, each once, in order and with blanks between them.
std::string codes(const Report& report);

int count(std::string_view text, std::string_view part);
/// `old` must be in the text; the first is replaced.
std::string replaced(std::string text, std::string_view old, std::string_view by);

}  // namespace tenon::test
