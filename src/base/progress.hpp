// The inside of tenon/progress.hpp. parallel_for and OutputFile use it, so most code has nothing to do.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string_view>

#include "tenon/progress.hpp"

namespace tenon {

/// The Progress, if any, that the running code answers to. A task carries a copy to its thread.
class Watch {
 public:
  static Watch current();
  explicit Watch(const Progress& progress) : state_(progress.state_.get()) {}
  explicit operator bool() const { return state_ != nullptr; }

  /// Makes this the current Watch while `work` runs.
  void over(const std::function<void()>& work) const;
  /// Throws Cancelled if that was asked for. A long loop that is not parallel calls it now and then.
  void check() const;

  /// Starts to count a pass, and returns the Watch for its tasks, whose own passes are not counted.
  Watch begin_pass(std::size_t tasks) const;
  void finish_task() const;

  /// Runs a step that makes, renames or removes a file, wholly before a cancellation or not at all.
  void guard(const std::function<void()>& step) const;
  /// Within a guard: a cancellation is to remove this file.
  void remove_if_cancelled(const std::filesystem::path& temporary) const;

 private:
  friend class Stage;
  Watch() = default;

  Progress::State* state_ = nullptr;
  bool counts_ = true;
};

/// Names what is going on while it lives. The name must be a literal.
class Stage {
 public:
  explicit Stage(const char* name);
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  ~Stage();

 private:
  Watch watch_;
  const char* outer_ = "";
};

}  // namespace tenon
