// Documents, settings, loading and saving.

#include "base/child_process.hpp"
#include "binding.hpp"
#include "tenon/render.hpp"
#include "tenon/settings.hpp"

namespace tenon::python {
namespace {

using Path = std::filesystem::path;

nb::object color_of(const Identity& identity) {
  const std::optional<Color>& color = identity.color;
  return color ? nb::object(nb::make_tuple(color->red, color->green, color->blue, color->opacity)) : nb::none();
}

nb::tuple part_of(const Document& document, std::size_t index) {
  const PartInfo part = document.part(index);
  nb::list bodies, instances;
  for (const BodyInfo& body : part.bodies)
    bodies.append(nb::make_tuple(text_of(body.name), color_of(body), body.solid, body.faces));
  for (const InstanceInfo& instance : part.instances) {
    const auto& [x, y, z, origin] = instance.placement;
    nb::list rows;
    for (int axis = 0; axis < 3; ++axis) rows.append(nb::make_tuple(x[axis], y[axis], z[axis], origin[axis]));
    instances.append(nb::make_tuple(text_of(instance.name), color_of(instance), instance.part, nb::tuple(rows)));
  }
  return nb::make_tuple(text_of(part.name), color_of(part), bodies, instances);
}

nb::tuple load_file(const Path& path, const Settings& settings, std::string select, std::vector<Path> library) {
  LoadOptions options = settings.load;
  options.select = std::move(select);
  options.references.library = std::move(library);
  const Loaded loaded = result_of([&] { return load(path, options); });
  return nb::make_tuple(loaded.document, list_of(loaded.report));
}

void draw(const Document& document, const Path& path, int width, int height, const std::string& view) {
  interruptibly([&] { save_picture(document, path, {width, height, named_view(view)}); });
}

/// Unlike one from Python's own subprocess module, this child ends when its parent is killed.
nb::tuple run_program(const Path& program, const std::vector<Path>& arguments, const nb::bytes& input) {
  const ChildRequest request{program, {arguments.begin(), arguments.end()}, {input.c_str(), input.size()}};
  const ChildOutcome outcome = result_of([&] { return run_child(request); });
  return nb::make_tuple(outcome.end == ChildOutcome::exited ? outcome.code : -outcome.code, text_of(outcome.output),
                        text_of(outcome.errors));
}

}  // namespace

void bind_files(nb::module_& module) {
  nb::class_<Settings>(module, "Settings").def(nb::init()).def("set", &Settings::set);
  nb::class_<Document>(module, "Document")
      .def_prop_ro("format", [](const Document& document) { return text_of(document.provenance().format); })
      .def_prop_ro("unit", [](const Document& document) { return symbol_of(document.unit()); })
      .def_prop_ro("part_count", &Document::part_count)
      .def("part", part_of);
  module.def("load", load_file);
  module.def("save", [](const Document& document, const Path& path, const Settings& settings) {
    return list_of(result_of([&] { return save(document, path, settings.save); }));
  });
  module.def("save_picture", draw);
  module.def("run_program", run_program);
}

}  // namespace tenon::python
