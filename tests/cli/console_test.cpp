#include "cli/console.hpp"

#include <gtest/gtest.h>

namespace tenon::cli {
namespace {

Report gaps_and_a_loss() {
  Report report{{Severity::error, "lost", "D9", "lost a face"}, {Severity::info, "sewn", "", "sewed 3 edges"}};
  for (const double gap : {0.1, 0.4, 0.2}) report.push_back({Severity::warning, "gap", "D1", "closed a gap", gap});
  return report;
}

TEST(Folding, CountsRepeatsAndEndsWithTheWorst) {
  EXPECT_EQ(folded(gaps_and_a_loss(), "a.igs", Severity::warning, 1),
            "a.igs: warning: D1: closed a gap [gap]\n"
            "a.igs: warning: and 2 more like that, up to 0.4 mm; -v lists them [gap]\n"
            "a.igs: error: D9: lost a face [lost]\n");
}

TEST(Folding, NeverCountsASingleRepeat) {
  EXPECT_EQ(folded(gaps_and_a_loss(), "a.igs", Severity::info, 2).find("more"), std::string::npos);
}

}  // namespace
}  // namespace tenon::cli
