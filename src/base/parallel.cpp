#include "base/parallel.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

#include "base/ledger.hpp"
#include "base/progress.hpp"

namespace tenon {

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task) {
  const Watch watch = Watch::current();
  watch.check();
  if (count == 0) return;
  if (count == 1) return task(0);
  // Threads contend for the counter, so only so many steps are counted.
  const std::size_t stride = 1 + count / 256;
  const Watch within = watch.begin_pass((count + stride - 1) / stride);
  using Range = tbb::blocked_range<std::size_t>;
  Ledger* const ledger = Ledger::current();
  tbb::parallel_for(Range(0, count), [&](const Range& range) {
    const Ledger::Scope scope(ledger);
    within.over([&] {
      for (std::size_t i = range.begin(); i < range.end(); ++i) {
        within.check();
        task(i);
        if (i % stride == 0) watch.finish_task();
      }
    });
  });
}

void parallel_blocks(std::size_t count, std::size_t block, const std::function<void(std::size_t, std::size_t)>& task) {
  parallel_for((count + block - 1) / block, [&](std::size_t i) { task(i * block, std::min(count, (i + 1) * block)); });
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
