#include "base/progress.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <utility>
#include <vector>

namespace tenon {

struct Progress::State {
  std::atomic<const char*> stage = "";
  std::atomic<bool> cancelled = false;
  alignas(64) std::atomic<std::uint64_t> done = 0;  // Apart, so that counting does not slow the threads that check.
  std::atomic<std::uint64_t> total = 0;
  std::recursive_mutex files;
  std::vector<std::filesystem::path> temporaries;
};

namespace {

thread_local const Watch* current_watch = nullptr;

}  // namespace

Progress::Progress() : state_(std::make_shared<State>()) {}

Progress::Status Progress::status() const {
  const std::uint64_t total = state_->total;
  return {state_->stage.load(), std::min(state_->done.load(), total), total};
}

void Progress::cancel() const {
  const std::lock_guard lock(state_->files);
  state_->cancelled = true;
  std::error_code already_gone;
  for (const std::filesystem::path& path : std::exchange(state_->temporaries, {})) remove(path, already_gone);
}

void with_progress(const Progress& progress, const std::function<void()>& work) { Watch(progress).over(work); }

Watch Watch::current() { return current_watch != nullptr ? *current_watch : Watch(); }

void Watch::over(const std::function<void()>& work) const {
  struct Restorer {
    const Watch* outer;
    ~Restorer() { current_watch = outer; }
  } const restorer{std::exchange(current_watch, this)};
  work();
}

void Watch::check() const {
  if (state_ != nullptr && state_->cancelled.load(std::memory_order_relaxed)) throw Cancelled();
}

Watch Watch::begin_pass(std::size_t tasks) const {
  if (state_ != nullptr && counts_) {
    state_->done = 0;
    state_->total = tasks;
  }
  Watch inner = *this;
  inner.counts_ = false;
  return inner;
}

void Watch::finish_task() const {
  if (state_ != nullptr && counts_) state_->done.fetch_add(1, std::memory_order_relaxed);
}

void Watch::guard(const std::function<void()>& step) const {
  if (state_ == nullptr) return step();
  const std::lock_guard lock(state_->files);
  check();
  step();
}

void Watch::remove_if_cancelled(const std::filesystem::path& temporary) const {
  if (state_ != nullptr) state_->temporaries.push_back(temporary);
}

Stage::Stage(const char* name) : watch_(Watch::current()) {
  watch_.check();
  if (!watch_ || !watch_.counts_) return;
  outer_ = watch_.state_->stage.exchange(name);
  watch_.begin_pass(0);
}

Stage::~Stage() {
  if (!watch_ || !watch_.counts_) return;
  watch_.state_->stage = outer_;
  watch_.begin_pass(0);
}

}  // namespace tenon
