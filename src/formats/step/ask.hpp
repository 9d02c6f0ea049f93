#pragma once

#include "kernel/messages.hpp"
#include "tenon/files.hpp"

namespace tenon::step {

/// Adds the kernel's diagnostics to the report. If it has no result, throws an Error that starts with `failure`.
kernel::Reply ask(kernel::Request request, const KernelOptions& options, const std::string& failure, Report& report);

}  // namespace tenon::step
