#pragma once

#include "cli/options.hpp"

namespace tenon::cli {

/// The options of convert that batch also takes, and passes on.
struct ConversionOptions {
  void declare(Options& options, Settings& settings);
};

}  // namespace tenon::cli
