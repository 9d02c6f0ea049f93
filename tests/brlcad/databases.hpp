// Making databases, reading them, and looking along rays at what they hold.
#pragma once

#include <map>
#include <random>
#include <string>
#include <vector>

#include "brlcad/syntax/combination.hpp"
#include "brlcad/syntax/object.hpp"
#include "brlcad/write.hpp"
#include "tenon/ray.hpp"

namespace tenon::test {

using brlcad::Kind;

/// A database that is put together object by object.
struct Database {
  using Attributes = std::vector<std::pair<std::string_view, std::string_view>>;

  std::string bytes{brlcad::kHeader};

  Database& add(std::string_view name, Kind kind, std::string_view body, Attributes attributes = {});
  Database& add(std::string_view name, Kind kind, std::initializer_list<double> numbers);
  Database& add(std::string_view name, const brlcad::Combination& combination, Attributes attributes = {});
  Database& add_ball(std::string_view name, const Vec3& center, double radius);
};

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
