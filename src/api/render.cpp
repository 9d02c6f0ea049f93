#include "tenon/render.hpp"

#include <fmt/core.h>

#include <array>
#include <numeric>

#include "api/access.hpp"
#include "api/words.hpp"
#include "base/ledger.hpp"
#include "base/output_file.hpp"
#include "base/progress.hpp"
#include "model/bounds.hpp"
#include "render/png.hpp"
#include "render/render.hpp"

namespace tenon {
namespace {

/// Each is visited for its lines, and a few kilobytes of nested instances can hold more than could ever be.
constexpr double kMostPlacements = 1e7;

const Model& drawable_model(const Document& document) {
  const Model& model = DocumentAccess::model(document);
  if (hull_box(model).empty()) throw Error(fmt::format("{}: it holds nothing to draw", document.file_name()));
  const Table<Part, std::uint64_t> counts = placement_counts(model);
  if (std::accumulate(counts.begin(), counts.end(), 0.0) > kMostPlacements) {
    throw Error(fmt::format("{}: cannot draw more than {:.0f} placed parts", document.file_name(), kMostPlacements));
  }
  return model;
}

void require_valid(const RenderOptions& options) {
  require_range("the picture's width", options.width, 16, 8192);
  require_range("the picture's height", options.height, 16, 8192);
  require_range("the number of iso-curves", options.iso_curves, 0, 100);
  const Color& paper = options.background;
  for (const double channel : {paper.red, paper.green, paper.blue, paper.opacity}) {
    require_range("each channel of the background", channel, 0, 1);
  }
  const View& view = options.view;
  require_range("the azimuth", view.azimuth_degrees, -360, 360);
  require_range("the elevation", view.elevation_degrees, -90, 90);
  require_range("the zoom", view.zoom, 0.01, 1000);
  if (view.perspective_degrees) require_range("the angle of perspective", *view.perspective_degrees, 1, 120);
  if (view.target && !is_finite(*view.target)) throw Error("the target must be a finite point");
}

}  // namespace

View named_view(std::string_view name) {
  constexpr std::array<std::string_view, 7> kNames{"iso", "front", "back", "left", "right", "top", "bottom"};
  constexpr std::array<View, 7> kViews{{{}, {0, 0}, {180, 0}, {-90, 0}, {90, 0}, {0, 90}, {0, -90}}};
  return kViews[choose("the view", name, kNames)];
}

Image render(const Document& document, const RenderOptions& options) {
  require_valid(options);
  const Stage stage("drawing");
  return draw::image_of(drawable_model(document), options);
}

void save_picture(const Document& document, const std::filesystem::path& path, const RenderOptions& options) {
  const std::string extension = lower_case(path.extension().string());
  const bool svg = extension == ".svg" && options.style == RenderOptions::Style::wireframe;
  if (!svg && extension != ".png") {
    throw Error(
        fmt::format("{}: cannot write it: the name must end in .png, or for a wireframe in .svg", path.string()));
  }
  require_valid(options);
  const Model& model = drawable_model(document);
  const Stage stage("drawing");
  Ledger spared(document.source_files());
  OutputFile file(path);
  file.write(svg ? draw::svg_of(model, options) : draw::png_of(draw::image_of(model, options)));
  file.commit();
}

}  // namespace tenon
