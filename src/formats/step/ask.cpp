#include "step/ask.hpp"

#include <fmt/core.h>

#include <array>

#include "kernel/kernel.hpp"

namespace tenon::step {

kernel::Reply ask(kernel::Request request, const KernelOptions& options, const std::string& failure, Report& report) {
  const std::array message{kernel::packed(request)};
  request = {};
  const double seconds = options.time_limit.value_or(60 + 10e-6 * static_cast<double>(message[0].size()));
  kernel::Reply reply = std::move(kernel::ask(options.program, message, seconds)[0]);
  if (reply.why.ends_with("(limit.nesting)")) throw LimitExceeded(fmt::format("{}: {}", failure, reply.why));
  if (reply.outcome != kernel::Reply::Outcome::done) throw Error(fmt::format("{}: {}", failure, reply.why));
  append(report, std::move(reply.report));
  return reply;
}

}  // namespace tenon::step
