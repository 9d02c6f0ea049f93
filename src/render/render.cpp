#include "render/render.hpp"

#include "render/shading.hpp"
#include "render/svg.hpp"

namespace tenon::draw {
namespace {

struct Stage {
  Stage(const Model& model, const RenderOptions& options)
      : subject(model, options),
        scene(model),
        camera(subject, options),
        strokes(strokes_of(subject, scene, camera, options)) {
    if (options.style != RenderOptions::Style::wireframe || !subject.lacks_any_edges()) return;
    RenderOptions unlit = options;
    unlit.shadows = false;
    const std::vector<Stroke> outlines = outlines_of(Studio(subject, scene, camera, unlit));
    strokes.insert(strokes.end(), outlines.begin(), outlines.end());
  }

  Subject subject;
  trace::Scene scene;
  Camera camera;
  std::vector<Stroke> strokes;
};

}  // namespace

Image image_of(const Model& model, const RenderOptions& options) {
  Stage stage(model, options);
  Canvas canvas(options.width, options.height, options.background);
  std::vector<Stroke>& strokes = stage.strokes;
  if (options.style == RenderOptions::Style::shaded) {
    // Beside the edges, so that the two merge where they coincide.
    const std::vector<Stroke> outlines = paint_faces(Studio(stage.subject, stage.scene, stage.camera, options), canvas);
    const auto edges = std::ranges::find(strokes, pen_for(LineKind::edge, {}, options), &Stroke::pen);
    strokes.insert(edges == strokes.end() ? strokes.begin() : edges, outlines.begin(), outlines.end());
  }
  canvas.draw(strokes);
  return canvas.image();
}

std::string svg_of(const Model& model, const RenderOptions& options) {
  return svg_document(Stage(model, options).strokes, options);
}

}  // namespace tenon::draw
