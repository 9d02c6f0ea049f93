// From the roots on a line to the hits and segments of a ray.
#pragma once

#include <vector>

#include "trace/probe.hpp"
#include "trace/ray.hpp"

namespace tenon::trace {

/// Sorts the roots by face, and keeps one of those that a seam, a pole or a border between patches gave repeatedly.
void merge_repeats(Probe& probe);

inline Hit hit_at(const Root& root, double t) {
  return {t, root.normal, {.body = root.face->body}, root.face->id, root.sign > 0};
}

/// Counts how deep a line is in each solid of a part. Use one for many lines, and it stops allocating.
class Ledger {
 public:
  void make_room(std::size_t bodies) {
    if (passages_.size() < bodies) passages_.resize(bodies);
  }

  /// Whether the line leaves each solid as often as it enters.
  bool balanced(const std::vector<Root>& roots);

  /// Sorts the roots along the line, and appends what lies in the ray's range. The ray's t is `start` + the probe's.
  void report(Probe& probe, const Ray& ray, double start, Shot& shot);

 private:
  struct Passage {
    int depth = 0;  ///< Zero between calls.
    double entry = 0;
  };

  Passage& passage_of(const Root& root) { return passages_[root.face->body.index]; }
  bool clear_depths(const std::vector<Root>& roots);
  void drop_touches(Probe& probe);

  std::vector<Passage> passages_;
};

}  // namespace tenon::trace
