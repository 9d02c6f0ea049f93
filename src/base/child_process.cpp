#include "base/child_process.hpp"

#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <system_error>
#include <thread>
#include <utility>

#include "base/progress.hpp"

namespace tenon {
namespace {

constexpr int kTickMilliseconds = 50;
constexpr double kGraceSeconds = 1;  // For a child to tidy up before it is killed.

[[noreturn]] void cannot_start() { throw Error("cannot start a process: " + std::generic_category().message(errno)); }

/// One standard stream. It is a socket, since writing to a closed pipe would raise a signal in the caller.
struct Stream {
  int ours = -1, theirs = -1;

  Stream() {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) cannot_start();
    ours = ends[0];
    theirs = ends[1];
  }
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream() {
    shut(ours);
    shut(theirs);
  }
  static void shut(int& end) {
    if (end >= 0) close(std::exchange(end, -1));
  }
  void give(std::string_view& rest) {
    const ssize_t sent = send(ours, rest.data(), rest.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
    if (sent > 0) rest.remove_prefix(sent);
    if (!rest.empty() && (sent >= 0 || errno == EAGAIN || errno == EINTR)) return;
    shutdown(ours, SHUT_WR);  // Another thread's child may hold a copy, until it starts its program.
    shut(ours);
  }
  void take(std::string& all) {
    std::array<char, 1 << 16> block;
    const ssize_t got = recv(ours, block.data(), block.size(), MSG_DONTWAIT);
    if (got > 0) all.append(block.data(), got);
    if (got == 0 || (got < 0 && errno != EAGAIN && errno != EINTR)) shut(ours);
  }
};

class Child {
 public:
  explicit Child(const ChildRequest& request) {
    std::vector<const char*> words{request.program.c_str()};
    for (const std::string& argument : request.arguments) words.push_back(argument.c_str());
    words.push_back(nullptr);
    const pid_t parent = getpid();
    id_ = fork();
    if (id_ < 0) cannot_start();
    if (id_ == 0) become(words, request.memory_bytes, parent);
    for (Stream& stream : streams_) Stream::shut(stream.theirs);
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    if (id_ <= 0) return;
    kill(id_, SIGKILL);
    waitpid(id_, nullptr, 0);
  }

  void signal(int number) const { kill(id_, number); }

  /// Moves what bytes it can within a tick. False once the child has closed its outputs.
  bool exchange(std::string_view& input, ChildOutcome& outcome) {
    auto& [in, out, errors] = streams_;
    if (out.ours < 0 && errors.ours < 0) return false;
    std::array<pollfd, 3> news{{{in.ours, POLLOUT, 0}, {out.ours, POLLIN, 0}, {errors.ours, POLLIN, 0}}};
    poll(news.data(), news.size(), kTickMilliseconds);
    if (news[0].revents != 0) in.give(input);
    if (news[1].revents != 0) out.take(outcome.output);
    if (news[2].revents != 0) errors.take(outcome.errors);
    return true;
  }

  bool has_ended(ChildOutcome& outcome) {
    int status = 0;
    rusage usage{};
    if (wait4(id_, &status, WNOHANG, &usage) == 0) return false;
    id_ = 0;
    outcome.end = WIFSIGNALED(status) ? ChildOutcome::signalled : ChildOutcome::exited;
    outcome.code = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status);
    outcome.peak_bytes = static_cast<std::uint64_t>(usage.ru_maxrss) * 1024;
    return true;
  }

 private:
  /// After a fork in a threaded program, only system calls are safe.
  [[noreturn]] void become(const std::vector<const char*>& words, std::optional<std::uint64_t> memory, pid_t parent) {
    std::signal(SIGTERM, SIG_DFL);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    for (int number = 0; number < 3; ++number) dup2(streams_[number].theirs, number);
    if (rlimit limit{}; memory && getrlimit(RLIMIT_DATA, &limit) == 0 && *memory < limit.rlim_cur) {
      limit.rlim_cur = *memory;
      setrlimit(RLIMIT_DATA, &limit);
    }
    if (getppid() == parent) execv(words[0], const_cast<char* const*>(words.data()));
    _exit(127);
  }

  std::array<Stream, 3> streams_;
  pid_t id_ = 0;
};

}  // namespace

ChildOutcome run_child(const ChildRequest& request) {
  const Watch watch = Watch::current();
  const auto start = std::chrono::steady_clock::now();
  Child child(request);
  ChildOutcome outcome;
  std::string_view input = request.input;
  bool late = false;
  for (;;) {
    const bool talking = child.exchange(input, outcome);
    outcome.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    if (!talking && child.has_ended(outcome)) break;
    if (!talking) std::this_thread::sleep_for(std::chrono::microseconds(200));
    watch.check();
    if (!request.seconds || outcome.seconds <= *request.seconds) continue;
    if (!std::exchange(late, true)) child.signal(SIGTERM);
    if (outcome.seconds > *request.seconds + kGraceSeconds) child.signal(SIGKILL);
  }
  if (late && outcome.end == ChildOutcome::signalled) outcome.end = ChildOutcome::out_of_time;
  return outcome;
}

}  // namespace tenon
