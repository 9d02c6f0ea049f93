// The one door to the thread pool. Tasks write to their own slots, so results do not depend on the thread count.
#pragma once

#include <cstddef>
#include <functional>
#include <initializer_list>

#include "tenon/threads.hpp"

namespace tenon {

/// Calls task(0) ... task(count - 1) in any order. Calls may nest; an exception from a task is rethrown here.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task);

/// Calls task(begin, end) on blocks of at most `block` indices that together cover [0, count).
void parallel_blocks(std::size_t count, std::size_t block, const std::function<void(std::size_t, std::size_t)>& task);

/// Calls each of them, at the same time if threads are free.
void side_by_side(std::initializer_list<std::function<void()>> tasks);

/// As parallel_for(), for chores that may be done anywhere: it counts as no progress, is never cancelled, and the
/// caller's thread takes up no other work while it waits.
void parallel_aside(std::size_t count, const std::function<void(std::size_t)>& task);

/// What is left of a task when all that can be done out of order is done.
using Turn = std::function<void()>;

/// Calls task(0) ... task(count - 1) in any order, and meanwhile the Turns that they return, in order and one at a
/// time. Only a few for each thread are ever waiting.
void parallel_in_order(std::size_t count, const std::function<Turn(std::size_t)>& task);

/// The same with task(begin, end), for the blocks of parallel_blocks().
void parallel_blocks_in_order(std::size_t count, std::size_t block,
                              const std::function<Turn(std::size_t, std::size_t)>& task);

}  // namespace tenon
