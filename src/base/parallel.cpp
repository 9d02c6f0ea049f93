#include "base/parallel.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

namespace tenon {

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task) {
  if (count == 1) return task(0);
  tbb::parallel_for(std::size_t{0}, count, task);
}

void parallel_blocks(std::size_t count, std::size_t block, const std::function<void(std::size_t, std::size_t)>& task) {
  parallel_for((count + block - 1) / block, [&](std::size_t i) { task(i * block, std::min(count, (i + 1) * block)); });
}

void with_threads(int threads, const std::function<void()>& work) {
  if (threads <= 0) return work();
  tbb::task_arena(std::min(threads, tbb::this_task_arena::max_concurrency())).execute(work);
}

}  // namespace tenon
