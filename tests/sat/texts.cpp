#include "texts.hpp"

#include <set>
#include <stdexcept>
#include <utility>

#include "analyze/measure.hpp"
#include "base/input.hpp"
#include "facets/facets.hpp"
#include "heal/heal.hpp"
#include "model/mesh_faces.hpp"
#include "support/shapes.hpp"
#include "support/specimens.hpp"

namespace tenon::test {

SatText written(const Model& model, sat::WriteOptions options) {
  const Folder folder;
  options.heal_mesh = healed;
  SatText result;
  OutputFile file(folder.path / "test.sat");
  sat::write(model, options, file, result.report);
  file.commit();
  result.text = read_file(file.path());
  return result;
}

sat::WriteOptions as_triangles(sat::Version version) {
  const auto link = [](const TriangleMesh& mesh) {
    Report report;
    return facets::link_if_too_many(draft_of(mesh).facets, {.max_facet_faces = 0}, report);
  };
  return {.version = version, .link_mesh = link};
}

ReadBack::ReadBack(std::string_view text, const sat::ReadOptions& options) {
  model = sat::read(text, options, of_reader);
  heal::heal(model, {}, of_healing);
  total = analyze::measure(model).total;
}

std::string codes(const Report& report) {
  std::set<std::string> distinct;
  for (const Diagnostic& note : report) {
    if (note.severity != Severity::info) distinct.insert(note.code);
  }
  std::string all;
  for (const std::string& code : distinct) all.append(all.empty() ? "" : " ").append(code);
  return all;
}

int count(std::string_view text, std::string_view part) {
  int found = 0;
  for (std::size_t at = text.find(part); at != std::string_view::npos; at = text.find(part, at + 1)) ++found;
  return found;
}

std::string replaced(std::string text, std::string_view old, std::string_view by) {
  const std::size_t at = text.find(old);
  if (at == std::string::npos) throw std::logic_error("the text lacks " + std::string(old));
  return text.replace(at, old.size(), by);
}

}  // namespace tenon::test
