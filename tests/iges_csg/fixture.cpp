#include "fixture.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "iges/syntax/file.hpp"

namespace tenon::test {

std::string IgesFiles::census(const std::string& name, const std::vector<int>& types) const {
  Report report;
  const std::string text = content(name);
  const iges::File file = iges::parse(text, name, report);
  std::string counts;
  for (const int type : types) {
    counts += fmt::format("{}:{} ", type, std::ranges::count(file.entities, type, &iges::Entity::type));
  }
  return std::string(trimmed(counts));
}

std::string paths_in(const Model& model) {
  std::string paths;
  for_each_occurrence(model, [&](const Occurrence& place) {
    for (const Instance* const& step : place.path) {
      paths += (&step == place.path.data() ? " " : "/") + name_of(model, *step);
    }
  });
  return std::string(trimmed(paths));
}

std::string material_along_x(const Loaded& loaded) {
  constexpr double kStart = -1000;
  std::string ends;
  for (const Segment& segment : Tracer(loaded.document).shoot(Ray{{kStart, 0, 0}, {1, 0, 0}}).segments) {
    for (const double t : {segment.in, segment.out})
      ends += fmt::format("{:g} ", std::round(1e6 * (t + kStart)) / 1e6 + 0.0);
  }
  return std::string(trimmed(ends));
}

}  // namespace tenon::test
