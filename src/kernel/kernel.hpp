// The door to Open CASCADE. It runs as a process of its own, because it has global state, prints, and can hang or
// crash; and so that nothing else links it or waits for it to load.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "kernel/messages.hpp"

namespace tenon::kernel {

/// A reply to each packed Request, from one process unless that is lost on the way. An empty `program` is looked for as
/// KernelOptions describes. Each request has `seconds` of processor time, so that a busy machine gives the same result;
/// a kernel that sleeps is stopped after ten times as long by the clock.
std::vector<Reply> ask(const std::filesystem::path& program, std::span<const std::string> requests, double seconds);

}  // namespace tenon::kernel
