#include "cli/supervisor.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <system_error>
#include <utility>

#include "cli/console.hpp"

namespace tenon::cli {
namespace {

constexpr std::array kSignals = {SIGINT, SIGTERM, SIGHUP};
constexpr int kTickMilliseconds = 100;
constexpr int kQuietTicks = 5;  // Work that is over by then shows nothing.

std::atomic<int> signal_pipe = -1;  // A handler can reach nothing but a global.

void forward_signal(int number) {
  const int saved = errno;
  const auto byte = static_cast<char>(number);
  [[maybe_unused]] const auto written = write(signal_pipe, &byte, 1);
  errno = saved;
}

/// A signal that the caller ignores, as nohup does, stays ignored.
void handle_signals(void (*handler)(int)) {
  for (const int number : kSignals) {
    struct sigaction action {};
    sigaction(number, nullptr, &action);
    if (action.sa_handler == SIG_IGN) continue;
    action.sa_handler = handler;
    action.sa_flags = SA_RESTART;
    sigaction(number, &action, nullptr);
  }
}

std::string status_text(const Progress::Status& status, int ticks) {
  const std::string bar = status.total > 0 ? progress_bar(status.done, status.total) + "  " : "";
  return fmt::format("{}  {}{} s", status.stage, bar, ticks * kTickMilliseconds / 1000);
}

}  // namespace

Supervisor::Supervisor() {
  if (pipe2(pipe_.data(), O_CLOEXEC) != 0) throw std::system_error(errno, std::generic_category());
  thread_ = std::thread([this] { watch(); });
  signal_pipe = pipe_[1];
  handle_signals(forward_signal);
}

Supervisor::~Supervisor() {
  handle_signals(SIG_DFL);
  forward_signal(0);
  thread_.join();
  for (const int end : pipe_) close(end);
}

void Supervisor::watch() const {
  pollfd news{pipe_[0], POLLIN, 0};
  int busy_ticks = 0;
  while (poll(&news, 1, kTickMilliseconds) <= 0) {
    const Progress::Status status = progress_.status();
    if (!status.stage.empty()) {
      if (++busy_ticks >= kQuietTicks) show_status(status_text(status, busy_ticks));
    } else if (std::exchange(busy_ticks, 0) >= kQuietTicks) {
      show_status("");
    }
  }
  char number = 0;
  const bool signalled = read(pipe_[0], &number, 1) == 1 && number != 0;
  if (signalled) progress_.cancel();
  show_status("");
  if (!signalled) return;
  std::signal(number, SIG_DFL);  // Dying of the signal tells a shell to stop its script too.
  std::raise(number);
}

std::string progress_bar(std::uint64_t done, std::uint64_t total) {
  constexpr std::uint64_t kWidth = 20;
  const std::uint64_t filled = done * kWidth / total;
  return fmt::format("[{}{}] {}%", std::string(filled, '#'), std::string(kWidth - filled, '-'), done * 100 / total);
}

}  // namespace tenon::cli
