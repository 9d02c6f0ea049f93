#include "base/parallel.hpp"

#include <tbb/parallel_for.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <algorithm>

#include "base/ledger.hpp"
#include "base/progress.hpp"

namespace tenon {
namespace {

/// Carries the caller's Watch and Ledger to the threads of one parallel call, and counts its progress.
class Pass {
 public:
  explicit Pass(std::size_t count)
      : stride_(1 + count / kMostSteps), within_(outer_.begin_pass((count + stride_ - 1) / stride_)) {}

  void over(const std::function<void()>& work) const {
    const Ledger::Scope scope(ledger_);
    within_.over(work);
  }
  void begin_task() const { within_.check(); }
  void finish_task(std::size_t i) const {
    if (i % stride_ == 0) outer_.finish_task();
  }

 private:
  static constexpr std::size_t kMostSteps = 256;  // Threads contend for the counter.

  Watch outer_ = Watch::current();
  Ledger* ledger_ = Ledger::current();
  std::size_t stride_;
  Watch within_;
};

}  // namespace

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task) {
  Watch::current().check();
  if (count == 0) return;
  if (count == 1) return task(0);
  using Range = tbb::blocked_range<std::size_t>;
  const Pass pass(count);
  tbb::parallel_for(Range(0, count), [&](const Range& range) {
    pass.over([&] {
      for (std::size_t i = range.begin(); i < range.end(); ++i) {
        pass.begin_task();
        task(i);
        pass.finish_task(i);
      }
    });
  });
}

void parallel_blocks(std::size_t count, std::size_t block, const std::function<void(std::size_t, std::size_t)>& task) {
  parallel_for((count + block - 1) / block, [&](std::size_t i) { task(i * block, std::min(count, (i + 1) * block)); });
}

void side_by_side(std::initializer_list<std::function<void()>> tasks) {
  parallel_for(tasks.size(), [&](std::size_t i) { tasks.begin()[i](); });
}

void parallel_aside(std::size_t count, const std::function<void(std::size_t)>& task) {
  tbb::task_group_context own(tbb::task_group_context::isolated);
  tbb::this_task_arena::isolate([&] { tbb::parallel_for(std::size_t{0}, count, task, own); });
}

void parallel_in_order(std::size_t count, const std::function<Turn(std::size_t)>& task) {
  Watch::current().check();
  if (count == 0) return;
  if (count == 1) return task(0)();
  const Pass pass(count);
  std::size_t begun = 0, finished = 0;
  const auto begin = [&](tbb::flow_control& control) {
    if (begun == count) control.stop();
    return begun++;
  };
  const auto work = [&](std::size_t i) {
    pass.begin_task();
    Turn turn;
    pass.over([&] { turn = task(i); });
    return turn;
  };
  const auto finish = [&](const Turn& turn) {
    pass.over(turn);
    pass.finish_task(finished++);
  };
  constexpr std::size_t kWaitingForThread = 8;
  using enum tbb::filter_mode;
  tbb::parallel_pipeline(kWaitingForThread * tbb::this_task_arena::max_concurrency(),
                         tbb::make_filter<void, std::size_t>(serial_in_order, begin) &
                             tbb::make_filter<std::size_t, Turn>(parallel, work) &
                             tbb::make_filter<Turn, void>(serial_in_order, finish));
}

void parallel_blocks_in_order(std::size_t count, std::size_t block,
                              const std::function<Turn(std::size_t, std::size_t)>& task) {
  parallel_in_order((count + block - 1) / block,
                    [&](std::size_t i) { return task(i * block, std::min(count, (i + 1) * block)); });
}

void with_threads(int threads, const std::function<void()>& work) {
  if (threads <= 0 || threads >= tbb::this_task_arena::max_concurrency()) return work();
  const Watch watch = Watch::current();
  Ledger* const ledger = Ledger::current();
  tbb::task_arena(threads).execute([&] {
    const Ledger::Scope scope(ledger);
    watch.over(work);
  });
}

}  // namespace tenon
