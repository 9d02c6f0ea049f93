#include "databases.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include "base/input.hpp"
#include "brlcad/read.hpp"
#include "heal/heal.hpp"
#include "trace/scene.hpp"

namespace tenon::test {
namespace {

std::vector<double> material(const trace::Scene& scene, const Ray& ray) {
  trace::Shot shot;
  scene.shoot(ray, shot);
  std::vector<double> ends;
  for (const trace::Segment& segment : shot.segments) {
    if (!ends.empty() && segment.in <= ends.back() + 1e-9) {
      ends.back() = std::max(ends.back(), segment.out);
    } else {
      ends.insert(ends.end(), {segment.in, segment.out});
    }
  }
  return ends;
}

void expect_near(const std::vector<double>& got, const std::vector<double>& wanted, double tolerance) {
  ASSERT_EQ(got.size(), wanted.size()) << testing::PrintToString(got) << " for " << testing::PrintToString(wanted);
  for (std::size_t i = 0; i < got.size(); ++i) ASSERT_NEAR(got[i], wanted[i], tolerance);
}

}  // namespace

std::string written(Model model, const brlcad::WriteOptions& options, Report* report) {
  Report notes;
  heal::heal(model, {}, notes);
  OutputFile file(testing::TempDir() + "brlcad_" + std::to_string(getpid()) + ".g");
  brlcad::write(model, options, file, notes);
  file.commit();
  std::string bytes = read_file(file.path());
  std::filesystem::remove(file.path());
  EXPECT_FALSE(has_errors(notes)) << to_string(notes.back());
  if (report != nullptr) *report = notes;
  return bytes;
}

Model loaded(std::string_view bytes, Report* report) {
  Report notes;
  Model model = brlcad::read(bytes, {"sample.g"}, notes);
  heal::heal(model, {}, notes);
  if (report != nullptr) {
    *report = notes;
  } else {
    EXPECT_FALSE(has_errors(notes)) << to_string(notes.back());
  }
  return model;
}

std::map<std::string_view, brlcad::Object> objects_of(std::string_view bytes) {
  Report report;
  std::map<std::string_view, brlcad::Object> objects;
  for (const brlcad::Object& object : brlcad::decode_objects(bytes, report)) {
    EXPECT_TRUE(objects.emplace(object.name, object).second) << object.name;
  }
  return objects;
}

int count_of(Kind kind, std::string_view bytes) {
  int count = 0;
  for (const auto& [name, object] : objects_of(bytes)) count += object.kind == kind ? 1 : 0;
  return count;
}

int count_of(std::string_view code, const Report& report) {
  return static_cast<int>(std::ranges::count(report, code, &Diagnostic::code));
}

std::vector<double> material(const Model& model, const Ray& ray) { return material(trace::Scene(model), ray); }

void expect_material(const Model& model, const Ray& ray, const std::vector<double>& wanted) {
  expect_near(material(model, ray), wanted, 1e-7);
}

void expect_same_material(Model original, const Model& copy, double tolerance) {
  Report notes;
  heal::heal(original, {}, notes);
  const trace::Scene first(original), second(copy);
  const double size = first.box().diagonal();
  Random random(7);
  int met = 0;
  for (int i = 0; i < 300; ++i) {
    const Vec3 direction = normalized(random.within(1));
    const Ray ray{first.box().center() + random.within(size / 4) - direction * size, direction};
    const std::vector<double> wanted = material(first, ray);
    met += wanted.empty() ? 0 : 1;
    ASSERT_NO_FATAL_FAILURE(expect_near(material(second, ray), wanted, tolerance * size)) << "ray " << i;
  }
  EXPECT_GE(met, 5);
}

Model model_of(const csg::Primitive& primitive, const Transform& placement) {
  return tenon::model_of({CsgTree{{{primitive, placement}}}});
}

std::vector<Arc> polygon(const std::vector<Vec3>& corners) {
  std::vector<Arc> sides;
  for (std::size_t i = 0; i < corners.size(); ++i)
    sides.push_back(segment(corners[i], corners[(i + 1) % corners.size()]));
  return sides;
}

}  // namespace tenon::test
