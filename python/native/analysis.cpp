// Checking, measuring, comparing and meshing.

#include "tenon/analysis.hpp"

#include "binding.hpp"
#include "tenon/compare.hpp"
#include "tenon/mesh.hpp"
#include "tenon/settings.hpp"

namespace tenon::python {
namespace {

nb::object point_or_none(const std::optional<Vec3>& point) { return point ? nb::object(tuple_of(*point)) : nb::none(); }

nb::dict measures_of(const Document& document, double accuracy) {
  const Measures all = result_of([&] { return measure(document, {accuracy}).total; });
  const Inertia& i = all.inertia;
  nb::dict fields;
  fields["faces"] = all.counts.faces;
  fields["solids"] = all.counts.solids;
  fields["sheets"] = all.counts.sheets;
  fields["wires"] = all.counts.wires;
  fields["points"] = all.counts.points;
  fields["free_edges"] = all.counts.free_edges;
  fields["max_tolerance"] = all.max_tolerance;
  fields["box"] =
      all.box.empty() ? nb::none() : nb::object(nb::make_tuple(tuple_of(all.box.min), tuple_of(all.box.max)));
  fields["area"] = all.area;
  fields["volume"] = all.volume;
  fields["centroid"] = point_or_none(all.centroid);
  fields["inertia"] =
      nb::make_tuple(tuple_of({i.xx, i.xy, i.zx}), tuple_of({i.xy, i.yy, i.yz}), tuple_of({i.zx, i.yz, i.zz}));
  return fields;
}

nb::tuple tuple_of(const Comparison& comparison) {
  double largest = 0;
  std::optional<Vec3> place;
  for (const Comparison::Side& side : comparison.sides) {
    if (!side.largest || side.largest->distance < largest) continue;
    largest = side.largest->distance;
    place = side.largest->place.point;
  }
  nb::list differences;
  for (const Difference& one : comparison.differences) {
    differences.append(nb::make_tuple(to_string(one.aspect), text_of(one.message), point_or_none(one.point)));
  }
  return nb::make_tuple(to_string(comparison.verdict), comparison.tolerance, largest, point_or_none(place), differences,
                        comparison.not_compared);
}

nb::tuple mesh_of(const Document& document, const Settings& settings) {
  Report report;
  Mesh mesh = result_of([&] {
    Tessellation tessellation = tessellate(document, settings.save.mesh);
    report = std::move(tessellation.report);
    return flattened(tessellation);
  });
  constexpr double kUnset = std::numeric_limits<double>::quiet_NaN();
  std::vector<Color> colors;
  colors.reserve(mesh.faces.size());
  for (const MeshFace& face : mesh.faces) colors.push_back(face.color.value_or(Color{kUnset, kUnset, kUnset, kUnset}));
  return nb::make_tuple(array_of<double>(std::move(mesh.points)), array_of<std::uint32_t>(std::move(mesh.triangles)),
                        array_of<std::uint32_t>(std::move(mesh.triangle_faces)), array_of<double>(std::move(colors)),
                        list_of(report));
}

}  // namespace

void bind_analysis(nb::module_& module) {
  module.def("check", [](const Document& document) { return list_of(result_of([&] { return check(document); })); });
  module.def("measure", measures_of);
  module.def("mesh", mesh_of);
  const auto compare_two = [](const Document& first, const Document& second, std::optional<double> tolerance,
                              bool shape_only) {
    return tuple_of(result_of([&] { return compare(first, second, {tolerance, shape_only}); }));
  };
  const auto verify_file = [](const Document& original, const std::filesystem::path& path, const Settings& settings,
                              std::optional<double> tolerance) {
    return tuple_of(result_of([&] { return verify(original, path, settings.save, {tolerance}, settings.load); }));
  };
  module.def("compare", compare_two, nb::arg(), nb::arg(), nb::arg().none(), nb::arg());
  module.def("verify", verify_file, nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
}

}  // namespace tenon::python
