// Runs the built command as a user would.
#pragma once

#include <sys/wait.h>

#include <cstdlib>
#include <nlohmann/json.hpp>

#include "../api/sample_files.hpp"

namespace tenon::test {

using Json = nlohmann::json;

struct Outcome {
  int status = -1;
  std::string out, err;

  Json json() const { return Json::parse(out); }
};

/// For the shell: waits until a condition holds, but not for ever.
inline std::string shell_wait(const std::string& condition) {
  return "for tick in $(seq 1200); do " + condition + " && break; sleep 0.05; done; ";
}

class Command : public SampleFiles {
 protected:
  Command() {
    put("brick.igs", healed_model(brick()));
    put("cart.igs", cart());
    put("rays.txt", "# along x, and a miss\n-5 3 4 2 0 0\n0 0 50 0 0 1\n");
  }

  /// The arguments are for the shell, in the folder of samples.
  Outcome tenon(const std::string& arguments) const { return shell("'" TENON_COMMAND "' " + arguments); }

  Outcome shell(const std::string& command) const {
    const std::string line = "cd '" + folder.string() + "' || exit; >out 2>err " + command;
    const int status = std::system(line.c_str());
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, content("out"), content("err")};
  }

  /// The cart without its last entities.
  void put_cut_file() const {
    const std::string whole = content("cart.igs");
    put("cut.igs", whole.substr(0, whole.size() * 9 / 10));
  }
};

}  // namespace tenon::test
