// tenon-occt: answers tenon's requests. kernel/messages.hpp has the protocol.
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <new>

#include "occt/jobs.hpp"

namespace {

using namespace tenon;

std::string all_input() {
  std::string bytes;
  std::array<char, 1 << 16> block;
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), stdin)) bytes.append(block.data(), count);
  return bytes;
}

/// SIGPROF ends the process once it has used this much more processor time.
void limit_time(double seconds) {
  const auto microseconds = static_cast<long>(std::clamp(seconds * 1e6, 1.0, 1e15));
  const itimerval timer{{}, {microseconds / 1'000'000, microseconds % 1'000'000}};
  std::signal(SIGPROF, SIG_DFL);
  setitimer(ITIMER_PROF, &timer, nullptr);
}

kernel::Reply reply_to(kernel::Request& request) {
  try {
    kernel::Reply reply;
    occt::guarded([&] { reply = std::visit([](auto& job) { return occt::answer(job); }, request); });
    return reply;
  } catch (const std::bad_alloc&) {
    return {kernel::Reply::Outcome::refused, "the kernel ran out of memory"};
  } catch (const std::exception& fault) {
    return {kernel::Reply::Outcome::refused, fault.what()};
  }
}

}  // namespace

int main(int count, char** arguments) {
  if (count != 3 || arguments[1] != kernel::kProtocol) {
    std::fputs("tenon-occt: tenon starts this program by itself when it needs it\n", stderr);
    return kernel::kWrongProtocol;
  }
  const rlimit no_core_file{0, 0};
  setrlimit(RLIMIT_CORE, &no_core_file);
  std::FILE* replies = fdopen(dup(STDOUT_FILENO), "w");
  if (replies == nullptr || std::freopen("/dev/null", "w", stdout) == nullptr) return 1;  // Open CASCADE prints there

  const std::string input = all_input();
  std::string_view rest = input;
  while (std::optional<kernel::Request> request = kernel::take_request(rest)) {
    limit_time(std::atof(arguments[2]));
    const std::string reply = kernel::packed(reply_to(*request));
    std::fwrite(reply.data(), 1, reply.size(), replies);
    std::fflush(replies);
  }
  std::_Exit(rest.empty() ? 0 : 1);  // Taking Open CASCADE's global state apart would only cost time.
}
