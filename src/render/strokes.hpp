// Lines as they appear in the picture.
#pragma once

#include <vector>

#include "render/camera.hpp"
#include "render/subject.hpp"
#include "trace/scene.hpp"

namespace tenon::draw {

struct Pen {
  Color color;
  double width = 1;  ///< In pixels. Ends and joints are round.

  friend bool operator==(const Pen&, const Pen&) = default;
};

struct Stroke {
  Pen pen;
  std::vector<ScreenPoint> points;  ///< At least two.
};

/// The pen for the visible parts of a kind of line. Only wires and points take their `own` colour.
Pen pen_for(LineKind kind, const std::optional<Color>& own, const RenderOptions& options);

/// The subject's lines in the order of drawing, cut where faces hide them. A ray to the eye decides that for each
/// pixel's length of them.
std::vector<Stroke> strokes_of(const Subject& subject, const trace::Scene& scene, const Camera& camera,
                               const RenderOptions& options);

}  // namespace tenon::draw
