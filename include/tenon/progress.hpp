// Watching and stopping a long call from another thread.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string_view>

#include "tenon/diagnostic.hpp"

namespace tenon {

/// What a call throws once its Progress has been cancelled.
class Cancelled : public Error {
 public:
  Cancelled() : Error("cancelled") {}
};

/// Any thread may use it while with_progress() runs. Copies refer to the same work.
class Progress {
 public:
  Progress();

  struct Status {
    std::string_view stage;  ///< Such as "healing"; empty between calls.
    /// Of the stage's present pass; a stage may make several. Both are zero where it cannot be counted.
    std::uint64_t done = 0, total = 0;
  };
  Status status() const;

  /// Makes the work throw Cancelled at its next step. When this returns, the files that it was writing are gone and it
  /// will put no other in place, so the process may also just end.
  void cancel() const;

 private:
  friend class Watch;
  struct State;
  std::shared_ptr<State> state_;
};

/// Runs `work`, and has every call of tenon within it tell `progress`.
void with_progress(const Progress& progress, const std::function<void()>& work);

}  // namespace tenon
