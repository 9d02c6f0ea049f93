#pragma once

#include <optional>

namespace tenon {

/// How far loading goes to make solids of loose faces.
struct Healing {
  enum class Level {
    off,   ///< Build each face, and keep only the joins that the file states.
    safe,  ///< Also sew faces, orient shells and recognise analytic shapes. Nothing is removed.
    full,  ///< Also remove duplicate faces, and edges and faces that are thinner than the gaps around them.
  };

  Level level = Level::full;
  /// The widest gap to bridge, in millimetres. The default is a thousandth of each part's diagonal.
  std::optional<double> max_repair;
};

}  // namespace tenon
