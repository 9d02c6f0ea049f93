#include <csignal>

#include "command.hpp"

namespace tenon::test {
namespace {

class Interruption : public Command {
 protected:
  Interruption() {
    put("ball.igs", healed_model(sphere(10)));
    std::filesystem::create_directory(folder / "work");
    put("work/ball.stl", "older");
  }

  /// Starts a conversion that never ends on a terminal, and runs `action` once it shows that it is meshing.
  Outcome while_meshing(const std::string& action) const {
    put("job", "echo $$ >pid; exec '" TENON_COMMAND "' convert ball.igs work/ball.stl --chord 1e-9 --threads 1");
    put("user", shell_wait("grep -qs meshing screen") + action);
    const std::string line = "cd '" + folder.string() + "' && sh user | script -qefc 'exec sh job' screen >/dev/null";
    const int status = std::system(line.c_str());
    return {WEXITSTATUS(status), content("screen"), ""};
  }

  void expect_only_the_older_file() const {
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder / "work"), {}), 1);
    EXPECT_EQ(content("work/ball.stl"), "older");
  }
};

TEST_F(Interruption, CtrlCStopsLongWorkThatShowsItsProgress) {
  const Outcome outcome = while_meshing("printf '\\003'");
  EXPECT_EQ(outcome.status, 128 + SIGINT);
  EXPECT_TRUE(holds(outcome.out, "meshing"));
  expect_only_the_older_file();
}

TEST_F(Interruption, AKillLeavesNoPartialFile) {
  EXPECT_EQ(while_meshing("kill -9 $(cat pid)").status, 128 + SIGKILL);
  expect_only_the_older_file();
}

}  // namespace
}  // namespace tenon::test
