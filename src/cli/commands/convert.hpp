#pragma once

#include "cli/options.hpp"
#include "tenon/compare.hpp"

namespace tenon::cli {

/// The options of convert that batch also takes, and passes on.
struct ConversionOptions {
  void declare(Options& options, Settings& settings);

  bool verify = false;
  CompareOptions comparing;
};

}  // namespace tenon::cli
