// A folder of small files, for tests of the library and of the command.
#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <random>
#include <string>

#include "api/access.hpp"
#include "base/input.hpp"
#include "geom/transform.hpp"
#include "support/shapes.hpp"
#include "tenon/tenon.hpp"

namespace tenon::test {

inline constexpr Color kRed{1, 0, 0};

/// A 40 x 20 x 10 block as loose faces, as it is before healing.
inline Draft brick() { return block({40, 20, 10}); }

/// CART places the red brick BRICK as LEFT, and 100 mm further along x as RIGHT.
inline Model cart() {
  Model model;
  const Id<Part> part = model.parts.add({healed(brick()), {}, {"BRICK", kRed}});
  model.parts.add({{}, {{part, {}, {"LEFT"}}, {part, translation({100, 0, 0}), {"RIGHT"}}}, {"CART"}});
  return model;
}

/// The brick with a face missing.
inline Model open_brick() {
  Draft draft = brick();
  draft.faces.pop_back();
  return healed_model(draft);
}

class SampleFiles : public testing::Test {
 protected:
  SampleFiles() { std::filesystem::create_directory(folder); }
  ~SampleFiles() override { std::filesystem::remove_all(folder); }

  std::filesystem::path put(const std::string& name, const std::string& content) const {
    std::ofstream(folder / name, std::ios::binary) << content;
    return folder / name;
  }

  /// As trimmed surfaces, so that reading has to sew them.
  std::filesystem::path put(const std::string& name, Model model) const {
    save(DocumentAccess::make(std::move(model), name), folder / name,
         {.iges = {.brep_mode = IgesOptions::BrepMode::faces}});
    return folder / name;
  }

  std::string content(const std::string& name) const { return read_file(folder / name); }

  const std::filesystem::path folder =
      std::filesystem::temp_directory_path() / ("tenon-test-" + std::to_string(std::random_device{}()));
};

inline bool holds(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

}  // namespace tenon::test
