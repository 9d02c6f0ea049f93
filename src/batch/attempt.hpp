#pragma once

#include "batch/run.hpp"

namespace tenon::batch {

struct Attempt {
  Record record;
  bool interrupted = false;  ///< Something outside ended it, so it says nothing about the file.
};

/// Converts one file in a child process, within the request's limits.
Attempt attempt(const Job& job, const Request& request, std::size_t threads);

}  // namespace tenon::batch
