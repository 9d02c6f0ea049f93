#include <fmt/core.h>

#include <exception>
#include <new>

#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "tenon/threads.hpp"

namespace {

enum ExitStatus { kDone = 0, kDoneWithLoss = 1, kRefused = 2 };

}  // namespace

int main(int count, char** words) {
  using namespace tenon;
  std::string subject = "tenon";
  try {
    const std::optional<cli::Arguments> arguments = cli::parse_arguments(count, words);
    if (!arguments) return kDone;
    subject += ": " + arguments->input;
    Report report;
    with_threads(arguments->threads, [&] { report = arguments->command(*arguments); });
    return has_errors(report) ? kDoneWithLoss : kDone;
  } catch (const Error& refusal) {
    cli::complain(fmt::format("tenon: {}\n", refusal.what()));
  } catch (const std::bad_alloc&) {
    cli::complain(fmt::format("{}: out of memory\n", subject));
  } catch (const std::exception& fault) {
    cli::complain(fmt::format("{}: internal error: {}\n", subject, fault.what()));
  }
  return kRefused;
}
