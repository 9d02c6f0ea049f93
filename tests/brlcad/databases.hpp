// Writing databases, reading them, and looking along rays at what they hold.
#pragma once

#include <map>
#include <random>
#include <string>
#include <vector>

#include "brlcad/write.hpp"
#include "database.hpp"
#include "tenon/ray.hpp"

namespace tenon::test {

/// The database of a model that is healed first.
std::string written(Model model, const brlcad::WriteOptions& options = {}, Report* report = nullptr);

/// Read and healed. Without a report to fill, an error fails the test.
Model loaded(std::string_view bytes, Report* report = nullptr);

/// The objects of a database by name; they view its bytes.
std::map<std::string_view, brlcad::Object> objects_of(std::string_view bytes);
int count_of(Kind kind, std::string_view bytes);
int count_of(std::string_view code, const Report& report);

/// Where the ray enters and leaves material, with solids that touch merged.
std::vector<double> material(const Model& model, const Ray& ray);
void expect_material(const Model& model, const Ray& ray, const std::vector<double>& wanted);

/// Holds the material of the two models against each other along random rays, of which many must meet some.
void expect_same_material(Model original, const Model& copy, double tolerance = 1e-6);

Model model_of(const csg::Primitive& primitive, const Transform& placement = {});
std::vector<Arc> polygon(const std::vector<Vec3>& corners);

struct Random {
  std::mt19937 engine;

  explicit Random(unsigned seed) : engine(seed) {}
  int below(int count) { return static_cast<int>(engine() % count); }
  double between(double low, double high) { return Interval{low, high}.at(static_cast<double>(engine()) / 0x1p32); }
  Vec3 within(double half) { return {between(-half, half), between(-half, half), between(-half, half)}; }
};

}  // namespace tenon::test
