#include "base/progress.hpp"

#include <atomic>

#include "base/child_process.hpp"
#include "base/output_file.hpp"
#include "base/parallel.hpp"
#include "sample_files.hpp"

namespace tenon::test {
namespace {

using Watching = SampleFiles;

TEST_F(Watching, ShowsTheStageAndCountsOnlyTheOuterPass) {
  const Progress progress;
  with_progress(progress, [&] {
    const Stage stage("sorting");
    parallel_for(7, [](std::size_t) { parallel_for(100, [](std::size_t) { const Stage inner("hidden"); }); });
    EXPECT_EQ(progress.status().stage, "sorting");
    EXPECT_EQ(progress.status().done, 7);
    EXPECT_EQ(progress.status().total, 7);
  });
  EXPECT_EQ(progress.status().stage, "");
}

TEST_F(Watching, CancellingStopsOnlyItsOwnWork) {
  const auto path = put("cart.igs", cart());
  const Progress progress;
  std::atomic<int> tasks = 0;
  const auto cancel_at_once = [&](std::size_t) {
    progress.cancel();
    ++tasks;
  };
  EXPECT_THROW(with_progress(progress, [&] { with_threads(1, [&] { parallel_for(1000, cancel_at_once); }); }),
               Cancelled);
  EXPECT_EQ(tasks, 1);
  EXPECT_THROW(with_progress(progress, [&] { load(path); }), Cancelled);
  EXPECT_EQ(measure(load(path).document).total.counts.solids, 2);
}

TEST_F(Watching, CancellingRemovesUnfinishedFilesAtOnce) {
  const Progress progress;
  with_progress(progress, [&] {
    OutputFile file(folder / "a");
    file.add_companion("b", [](OutputFile& companion) { companion.write("text"); });
    EXPECT_FALSE(std::filesystem::is_empty(folder));
    progress.cancel();
    EXPECT_TRUE(std::filesystem::is_empty(folder));
    EXPECT_THROW(file.commit(), Cancelled);
  });
  EXPECT_TRUE(std::filesystem::is_empty(folder));
}

TEST(ChildProcess, ExchangesMoreThanAPipeHolds) {
  const std::string input(3 << 20, 'x');
  const ChildOutcome outcome = run_child({"/bin/sh", {"-c", "cat; echo oh >&2; exit 3"}, input});
  EXPECT_EQ(outcome.end, ChildOutcome::exited);
  EXPECT_EQ(outcome.code, 3);
  EXPECT_EQ(outcome.output, input);
  EXPECT_EQ(outcome.errors, "oh\n");
}

TEST(ChildProcess, SaysHowItEnded) {
  EXPECT_EQ(run_child({"/no/such/program", {}, std::string(3 << 20, 'x')}).code, 127);
  EXPECT_EQ(run_child({"/bin/sh", {"-c", "kill -9 $$"}}).end, ChildOutcome::signalled);
  EXPECT_EQ(run_child({"/bin/sh", {"-c", "trap '' TERM; exec sleep 100"}, "", 0.1}).end, ChildOutcome::out_of_time);
}

}  // namespace
}  // namespace tenon::test
