// IGES files in a temporary folder, loaded and saved through the library.
#pragma once

#include "../api/sample_files.hpp"
#include "../iges/sample.hpp"

namespace tenon::test {

class IgesFiles : public SampleFiles {
 protected:
  using SampleFiles::put;

  /// Makes the folders in the name too.
  std::filesystem::path put(const std::string& name, const Sample& sample) const {
    std::filesystem::create_directories((folder / name).parent_path());
    return put(name, sample.text());
  }

  Loaded loaded(const Sample& sample) const { return load(put("sample.igs", sample)); }

  /// How many entities of each of these types a file has, such as "150:1 180:0".
  std::string census(const std::string& name, const std::vector<int>& types) const;
};

inline const Model& model_in(const Loaded& loaded) { return DocumentAccess::model(loaded.document); }
inline Measures measures_of(const Loaded& loaded) { return measure(loaded.document).total; }

/// As Result::notes().
inline std::string notes_of(const Report& report) { return Result{{}, report}.notes(); }

/// The names of all instances from the root down, such as "CART CART/LEFT CART/RIGHT".
std::string paths_in(const Model& model);

/// Where the x axis enters and leaves material, such as "-1 1 4 6".
std::string material_along_x(const Loaded& loaded);

inline Pointer ball(Sample& sample, double radius, double x = 0, const Directory& directory = {}) {
  return sample.add(158, {radius, x, 0, 0}, directory);
}

inline std::string hollerith(const std::string& text) { return std::to_string(text.size()) + "H" + text; }

}  // namespace tenon::test
