#include <unistd.h>

#include <iostream>
#include <memory>

#include "cli/command.hpp"
#include "cli/shell/interpreter.hpp"
#include "cli/shell/prompt.hpp"

namespace tenon::cli {
namespace {

class Shell : public Command {
  void declare_own(Options& options) override {
    const auto take_line = [this](const std::string& line) { lines_.push_back(line); };
    options.text("SCRIPT", "", script_, "A file of commands. Without one, they are read from standard input.");
    options.repeatable("-c,--command", "LINE", take_line, "Run this, before any script; repeatable.");
    options.flag("-i,--interactive", stay_, "Go on with standard input after the script or -c.");
  }

  Report run() override {
    if (json_) throw Error("the shell prints only text; 'tenon check' and 'tenon info' give the same reports as JSON");
    Session session{settings_, trace_};
    for (const std::string& line : lines_) run_line(session, line);
    if (!script_.empty()) run_script(session, script_);
    if (stay_ || (script_.empty() && lines_.empty())) {
      if (isatty(STDIN_FILENO) != 0) {
        converse(session);
      } else {
        run_script(session, std::cin, "standard input");
      }
    }
    if (!session.lost_something) return {};
    return {{Severity::error, "shell-loss", "", "a command lost something"}};
  }

  std::string script_;
  std::vector<std::string> lines_;
  bool stay_ = false;
};

}  // namespace

std::unique_ptr<Command> make_shell() { return std::make_unique<Shell>(); }

}  // namespace tenon::cli
