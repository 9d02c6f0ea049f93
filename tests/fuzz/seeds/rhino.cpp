#include "fuzz/seeds/rhino.hpp"

#include <zlib.h>

#include <algorithm>
#include <cstring>

#include "fuzz/seeds/seeds.hpp"
#include "opennurbs/old_brep.hpp"
#include "opennurbs/write/geometry.hpp"
#include "support/shapes.hpp"
#include "support/specimens.hpp"

namespace tenon::test {

using namespace opennurbs;

namespace {

void write_extrusion(Encoder& out) {
  out.versioned_chunk(Code::anonymous, 2, [&] {
    write_arc(out, circular_arc({.origin = {1, 0, 0}}, 1));
    for (const Vec3& end : {Vec3{}, Vec3{0, 0, 10}}) out.point(end);
    out.interval({0, 0.5});
    out.point({0, 1, 0});
    for (const bool mitred : {false, true}) out.byte(mitred);
    for (const Vec3& normal : {Vec3{}, normalized({1, 0, 1})}) out.point(normal);
    out.interval({0, 1});
    out.byte(false);
    out.integer(1);
    for (const bool capped : {true, true}) out.byte(capped);
  });
}

void write_revolution(Encoder& out) {
  out.version(2, 0);
  for (const Vec3& end : {Vec3{}, Vec3{0, 0, 1}}) out.point(end);
  out.interval({0, 2});
  out.interval({0, 1});
  out.box({});
  out.integer(0);
  out.byte(true);
  write_arc(out, segment({1, 0, 0}, {2, 0, 3}));
}

void write_plane(Encoder& out) {
  out.version(1, 1);
  out.plane({});
  for (const double end : {1, 1, 4, 3}) out.interval({0, end});
}

void write_cloud(Encoder& out) {
  out.version(1, 0);
  out.integer(2);
  for (const Vec3& point : {Vec3{1, 2, 3}, Vec3{4, 5, 6}}) out.point(point);
}

/// Finds chunks by their codes, at any offset. Returns the checksum of what lies between them.
std::uint32_t mend_checksums(std::span<char> bytes, std::size_t width, int depth) {
  static constexpr std::array kCodes{Code::anonymous,         Code::component, Code::revisions,
                                     Code::application,       Code::units,     Code::object_attributes,
                                     Code::instance_of_class, Code::class_id,  Code::class_data};
  constexpr std::size_t kWord = 4;
  uLong sum = 0;
  for (std::size_t at = 0; at < bytes.size();) {
    const std::size_t start = at + kWord + width;
    Code code{};
    std::uint64_t size = 0;
    if (start <= bytes.size() && depth < 100) {
      std::memcpy(&code, &bytes[at], kWord);
      std::memcpy(&size, &bytes[at + kWord], width);
    }
    if (size < kWord || size > bytes.size() - start || std::ranges::count(kCodes, code) == 0) {
      sum = crc32(sum, reinterpret_cast<const Bytef*>(&bytes[at++]), 1);
      continue;
    }
    const std::uint32_t own =
        mend_checksums(bytes.subspan(start, size - (has_checksum(code) ? kWord : 0)), width, depth + 1);
    at = start + size;
    if (has_checksum(code)) std::memcpy(&bytes[at - kWord], &own, kWord);
  }
  return sum;
}

}  // namespace

std::string rhino_record(Class type, const Fields& fields, std::uint64_t serial, std::string name) {
  Encoder out(kRhino7);
  write_record(out, ObjectType::brep, {serial_id(serial), std::move(name)},
               [&] { out.object(type, [&] { fields(out); }); });
  return out.take();
}

std::string rhino_file(std::vector<std::string> records, std::vector<Block> blocks) {
  return write_archive(kRhino7, {{{"Default"}}, std::move(blocks), std::move(records)});
}

void write_polyline(Encoder& out, int corners) {
  out.version(1, 0);
  out.integer(corners);
  for (int i = 0; i < corners; ++i) out.point({1.0 * i, 0.5 * (i % 2), 0});
  out.integer(corners);
  for (int i = 0; i < corners; ++i) out.real(i);
}

void write_polycurves(Encoder& out, int depth) {
  out.version(1, 0);
  out.integer(1);
  out.zeros(56);
  out.integer(2);
  out.interval({0, 1});
  if (depth == 0) return write_arc(out, segment({}, {1, 0, 0}));
  out.object(Class::polycurve, [&] { write_polycurves(out, depth - 1); });
}

void write_sum(Encoder& out, int corners) {
  out.version(1, 0);
  out.point({1, 1, 1});
  out.box({});
  out.object(Class::polyline, [&] { write_polyline(out, corners); });
  NurbsCurve rise{{1, {0}}};
  for (int i = 0; i < corners; ++i) {
    rise.knots.values.push_back(i);
    rise.points.push_back(weighted({0, 0, 1.0 * i}));
  }
  rise.knots.values.push_back(corners - 1);
  write_spline(out, rise, 3);
}

void write_block_use(Encoder& out, std::uint64_t serial) {
  out.version(1, 0);
  out.uuid(serial_id(serial));
  for (int i = 0; i < 16; ++i) out.real(i % 5 == 0 ? 1 : 0);
}

std::string with_checksums(std::string bytes) {
  const std::size_t tens = bytes.find(kSignature) + kSignature.size() + 6;
  if (bytes.find(kSignature) != std::string::npos && tens < bytes.size()) {
    mend_checksums(std::span(bytes).subspan(tens), length_size(bytes[tens] == ' ' ? kRhino4 : kRhino7), 0);
  }
  return bytes;
}

Seeds rhino_seeds() {
  Seeds seeds{written(assembly(), ".3dm"), written(model_of({sample_mesh()}), ".3dm")};
  for (const Draft& draft : {cone(3, 0, 4), sphere(5), torus(2, 0.5)})
    seeds.push_back(written(healed_model(draft), ".3dm"));
  const std::vector<std::pair<Class, Fields>> objects{
      {Class::extrusion, write_extrusion},
      {Class::revolution, write_revolution},
      {Class::plane, write_plane},
      {Class::point_cloud, write_cloud},
      {Class::brep, write_old_brep},
      {Class::sum_surface, [](Encoder& out) { write_sum(out, 3); }},
      {Class::polycurve, [](Encoder& out) { write_polycurves(out, 2); }},
      {Class::subdivision, write_cloud}};
  for (const auto& [type, fields] : objects) seeds.push_back(rhino_file({rhino_record(type, fields)}));
  return seeds;
}

}  // namespace tenon::test
