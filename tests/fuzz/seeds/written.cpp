#include "api/access.hpp"
#include "base/input.hpp"
#include "fuzz/seeds/seeds.hpp"
#include "support/shapes.hpp"
#include "support/specimens.hpp"

namespace tenon::test {

std::string written(Model model, std::string_view extension, SaveOptions options) {
  options.iges.date = options.sat.date = std::chrono::sys_seconds{};
  options.mesh = {.chord = 1, .angle_degrees = 90};
  const Folder folder;
  const std::filesystem::path path = folder.path / ("seed" + std::string(extension));
  save(DocumentAccess::make(std::move(model), "seed"), path, options);
  return read_file(path);
}

Seeds written_specimens(std::string_view extension, const SaveOptions& options) {
  Seeds seeds{written(assembly(), extension, options)};
  for (const Draft& draft : {cone(3, 0, 4), together(sphere(5), torus(2, 0.5)), drilled_block({6, 5, 4}, 1),
                             pillow({4, 3, 1}, 0.5), ellipsoid({3, 2, 1})}) {
    seeds.push_back(written(healed_model(draft), extension, options));
  }
  return seeds;
}

}  // namespace tenon::test
