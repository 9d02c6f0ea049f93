#pragma once

#include <chrono>

namespace tenon::bench {

template <class Job>
double seconds_for(const Job& job) {
  const auto start = std::chrono::steady_clock::now();
  job();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace tenon::bench
