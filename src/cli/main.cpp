#include <fmt/core.h>

#include <exception>
#include <new>

#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "cli/supervisor.hpp"

namespace {

enum ExitStatus { kDone = 0, kDoneWithLoss = 1, kRefused = 2 };

}  // namespace

int main(int count, char** words) {
  using namespace tenon;
  std::string subject = "tenon";
  try {
    const std::unique_ptr<cli::Command> command = cli::parse_arguments(count, words);
    if (!command) return kDone;
    if (!command->subject().empty()) subject += ": " + command->subject();
    const cli::Supervisor supervisor;
    Report report;
    with_progress(supervisor.progress(), [&] { report = command->execute(); });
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
