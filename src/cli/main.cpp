#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <csignal>
#include <exception>
#include <new>

#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "cli/supervisor.hpp"

namespace {

enum ExitStatus { kDone = 0, kDoneWithLoss = 1, kRefused = 2 };

/// A standard stream that is closed would give its number to the next file, and what is printed would go there. Opened
/// the wrong way round, it stays as useless as it was.
void hold_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

}  // namespace

int main(int count, char** words) {
  using namespace tenon;
  hold_closed_streams();
  std::signal(SIGXFSZ, SIG_IGN);  // So that a limit on file size is a failed write, like a full disk.
  std::string subject = "tenon";
  try {
    // Never destroyed, since the system takes back what it has loaded far sooner.
    static cli::Command* const command = cli::parse_arguments(count, words).release();
    if (command == nullptr) return kDone;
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
