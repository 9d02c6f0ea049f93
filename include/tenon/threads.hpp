#pragma once

#include <functional>

namespace tenon {

/// Runs `work`, within which tenon uses at most `threads` threads; zero means all that the caller may use. The limit
/// concerns only this call, and no result depends on it.
void with_threads(int threads, const std::function<void()>& work);

}  // namespace tenon
