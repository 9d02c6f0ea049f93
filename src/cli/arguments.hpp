// The command line, as typed values.
#pragma once

#include <optional>
#include <string>

#include "tenon/analysis.hpp"
#include "tenon/picture.hpp"
#include "tenon/settings.hpp"

namespace tenon::cli {

struct Arguments;
using Command = Report (*)(const Arguments&);

struct Arguments {
  Command command = nullptr;
  std::string input, output, rays;
  bool json = false, verbose = false, quiet = false;
  bool summary = false;  ///< Of shoot.
  bool parts = false;    ///< Of measure.
  int threads = 0;
  Settings settings;
  MeasureOptions measure;
  RenderOptions render;
};

/// Nothing if help or the version was asked for, and has been printed. A wrong command line is an Error.
std::optional<Arguments> parse_arguments(int count, const char* const* words);

}  // namespace tenon::cli
