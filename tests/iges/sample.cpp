#include "sample.hpp"

#include <fmt/core.h>

#include "geom/closest.hpp"

namespace tenon::test {
inline namespace iges_text {
namespace {

constexpr int kSteps = 64;

template <class T>
const T& only(const std::vector<T>& items) {
  if (items.size() != 1) throw std::logic_error(fmt::format("{} items where one is expected", items.size()));
  return items[0];
}

/// Breaks after a delimiter where there is one.
std::vector<std::string> wrapped(std::string_view text, std::size_t width) {
  std::vector<std::string> lines;
  while (!text.empty()) {
    const std::size_t comma = text.rfind(',', width - 1);
    lines.emplace_back(text.substr(0, text.size() <= width || comma == std::string_view::npos ? width : comma + 1));
    text.remove_prefix(lines.back().size());
  }
  return lines;
}

void add_control_points(Numbers& numbers, const std::vector<Vec4>& points) {
  for (const Vec4& p : points) numbers.push_back(p.w);
  for (const Vec4& p : points) numbers.insert(numbers.end(), {p.point().x, p.point().y, p.point().z});
}

}  // namespace

const DraftFace& Result::face() const { return only(draft().faces); }
const Arc& Result::arc() const { return only(only(draft().wires).arcs); }

std::string Result::notes() const {
  std::string text;
  for (const Diagnostic& note : report) {
    if (note.severity == Severity::info) continue;
    text += fmt::format("{}{} {}{}{}", text.empty() ? "" : "; ", to_string(note.severity), note.entity,
                        note.entity.empty() ? "" : " ", note.code);
  }
  return text;
}

Result read_text(std::string_view text, const ReadLimits& limits) {
  Result result;
  result.model = iges::read(text, {.file_name = "sample.igs", .limits = limits}, result.report);
  return result;
}

Pointer Sample::add(int type, const Numbers& parameters, const Directory& directory) {
  std::string text;
  for (const double value : parameters) text += fmt::format("{}{}", text.empty() ? "" : ",", value);
  return add_text(type, text, directory);
}

Pointer Sample::add_text(int type, const std::string& parameters, const Directory& directory) {
  entries_.push_back({type, parameters, directory});
  return next() - 2;
}

Pointer Sample::line(const Vec3& start, const Vec3& end, const Directory& directory) {
  return add(110, {start.x, start.y, start.z, end.x, end.y, end.z}, directory);
}

Pointer Sample::circle(const Vec3& center, double radius, Interval angles, const Directory& directory) {
  const Arc arc = circular_arc({center}, radius, angles);
  return add(100, {center.z, center.x, center.y, arc.start().x, arc.start().y, arc.end().x, arc.end().y}, directory);
}

Pointer Sample::matrix(const Transform& map, const Directory& directory) {
  Numbers numbers;
  for (int row = 0; row < 3; ++row)
    numbers.insert(numbers.end(), {map.x[row], map.y[row], map.z[row], map.origin[row]});
  return add(124, numbers, directory);
}

Pointer Sample::list(int type, Numbers members, const Directory& directory) {
  members.insert(members.begin(), static_cast<double>(members.size()));
  return add(type, members, directory);
}

Pointer Sample::polygon(const std::vector<Vec3>& corners) {
  Numbers sides;
  for (std::size_t i = 0; i < corners.size(); ++i) sides.push_back(line(corners[i], corners[(i + 1) % corners.size()]));
  return list(102, sides);
}

Pointer Sample::rectangle(const UvBox& box) {
  return polygon({as_vec3(box.at(0, 0)), as_vec3(box.at(1, 0)), as_vec3(box.at(1, 1)), as_vec3(box.at(0, 1))});
}

Pointer Sample::spline(const NurbsCurve& curve, const Directory& directory) {
  Numbers numbers{curve.knots.count() - 1.0, 1.0 * curve.knots.degree, 0, 0, 0, 0};
  numbers.insert(numbers.end(), curve.knots.values.begin(), curve.knots.values.end());
  add_control_points(numbers, curve.points);
  numbers.insert(numbers.end(), {curve.range().min, curve.range().max, 0, 0, 1});
  return add(126, numbers, directory);
}

Pointer Sample::spline(const NurbsSurface& surface, const Directory& directory) {
  const Knots &u = surface.u, &v = surface.v;
  Numbers numbers{u.count() - 1.0, v.count() - 1.0, 1.0 * u.degree, 1.0 * v.degree, 0, 0, 0, 0, 0};
  for (const Knots* knots : {&u, &v}) numbers.insert(numbers.end(), knots->values.begin(), knots->values.end());
  add_control_points(numbers, surface.points);
  numbers.insert(numbers.end(), {u.range().min, u.range().max, v.range().min, v.range().max});
  return add(128, numbers, directory);
}

Pointer Sample::sheet(const Directory& directory) {
  return spline(
      NurbsSurface{Knots::bezier(1), Knots::bezier(1), {{0, 0, 0, 1}, {10, 0, 0, 1}, {0, 10, 0, 1}, {10, 10, 0, 1}}},
      directory);
}

Pointer Sample::revolved(Pointer profile, Interval angles, const Directory& directory) {
  return add(120, {line({}, {0, 0, 1}), profile, angles.min, angles.max}, directory);
}

Pointer Sample::trimmed(Pointer surface, Pointer flat, Pointer spatial, double preference, const Directory& directory) {
  return add(144, {surface, 1, 0, add(142, {0, surface, flat, spatial, preference})}, directory);
}

Pointer Sample::block_shell(const Vec3& low, const Vec3& high) {
  // Bit k of a corner's number says whether it is high along axis k.
  const auto corner = [&](int i) {
    return Vec3{i & 1 ? high.x : low.x, i & 2 ? high.y : low.y, i & 4 ? high.z : low.z};
  };
  Numbers vertices{8}, edges{12}, faces{6};
  for (int i = 0; i < 8; ++i) vertices.insert(vertices.end(), {corner(i).x, corner(i).y, corner(i).z});
  const Pointer vertex_list = add(502, vertices, {1});
  double edge_between[8][8] = {}, count = 0;
  for (int from = 0; from < 8; ++from) {
    for (const int to : {from | 1, from | 2, from | 4}) {
      if (to == from) continue;
      edges.insert(edges.end(), {line(corner(from), corner(to)), vertex_list, from + 1.0, vertex_list, to + 1.0});
      edge_between[from][to] = edge_between[to][from] = ++count;
    }
  }
  const Pointer edge_list = add(504, edges, {1});
  for (int side = 0; side < 6; ++side) {
    const int axis = side / 2, base = (side % 2) << axis, u = 1 << (axis + 1) % 3, v = 1 << (axis + 2) % 3;
    const int round[] = {base, base | u, base | u | v, base | v, base};
    Numbers uses{4};
    for (int i = 0; i < 4; ++i) {
      uses.insert(uses.end(),
                  {0, edge_list, edge_between[round[i]][round[i + 1]], round[i] < round[i + 1] ? 1.0 : 0.0, 0});
    }
    Vec3 normal;
    normal[axis] = 1;
    const Pointer plane = add(190, {point(corner(base)), direction(normal)});
    faces.insert(faces.end(), {add(510, {plane, 1, 1, add(508, uses, {1})}, {1}), 1.0 * (side % 2)});
  }
  return add(514, faces, {1});
}

std::vector<std::string> Sample::lines() const {
  std::vector<std::string> global, directory, parameters;
  global = wrapped("1H,,1H;,5HCLAMP,10Hsample.igs,5Htests,1H1,32,38,6,308,15,5HCLAMP," + units + "," + line_weights +
                       ",15H20240229.131415,1.E-6,100.,3HAda,5HWorks,11,0;",
                   72);
  for (const auto& [type, text, fields] : entries_) {
    const std::vector<std::string> own = wrapped(fmt::format("{},{};", type, text), 64);
    const std::size_t number = directory.size() + 1;
    directory.push_back(fmt::format("{:8}{:8}{:8}{:8}{:8}{:8}{:8}{:8}{:8}", type, parameters.size() + 1,
                                    fields.structure, fields.font, fields.level, 0, fields.matrix, 0, fields.status));
    directory.push_back(fmt::format("{:8}{:8}{:8}{:8}{:8}{:16}{:>8}{:8}", type, fields.weight, fields.color, own.size(),
                                    fields.form, "", fields.label, fields.subscript));
    for (const std::string& line : own)
      parameters.push_back(line + std::string(64 - line.size(), ' ') + fmt::format("{:8}", number));
  }
  std::vector<std::string> all;
  const auto add_section = [&](char letter, const std::vector<std::string>& bodies) {
    for (std::size_t i = 0; i < bodies.size(); ++i) all.push_back(fmt::format("{:72}{}{:7}", bodies[i], letter, i + 1));
  };
  add_section('S', {"A sample"});
  add_section('G', global);
  add_section('D', directory);
  add_section('P', parameters);
  add_section('T', {fmt::format("S{:7}G{:7}D{:7}P{:7}", 1, global.size(), directory.size(), parameters.size())});
  return all;
}

std::string Sample::text() const { return joined_lines(lines()); }

std::string joined_lines(const std::vector<std::string>& lines, const std::string& end) {
  std::string text;
  for (const std::string& line : lines) text += line + end;
  return text;
}

testing::AssertionResult near(const Vec3& got, const Vec3& wanted, double tolerance) {
  if (distance(got, wanted) <= tolerance) return testing::AssertionSuccess();
  return testing::AssertionFailure() << fmt::format("({}, {}, {}) is not ({}, {}, {})", got.x, got.y, got.z, wanted.x,
                                                    wanted.y, wanted.z);
}

testing::AssertionResult near(const Box& got, const Box& wanted, double tolerance) {
  const testing::AssertionResult low = near(got.min, wanted.min, tolerance);
  return low ? near(got.max, wanted.max, tolerance) : low;
}

Box box_of(const TrimLoop& loop) {
  Box box;
  for (const Trim& trim : loop) {
    for (int i = 0; i <= kSteps; ++i) box.add(trim.arc.at(1.0 * i / kSteps));
  }
  return box;
}

Vec3 normal_of(const DraftFace& face, const Vec3& where) {
  return normal_at(face.surface, SurfaceSearch(face.surface).closest(where).uv) * (face.reversed ? -1 : 1);
}

Vec3 winding_of(const TrimLoop& loop) {
  Vec3 sum;
  for (const Trim& trim : loop) {
    for (int i = 0; i < kSteps; ++i) {
      sum += cross(trim.arc.at(1.0 * i / kSteps), trim.arc.at((i + 1.0) / kSteps)) * (trim.reversed ? -1 : 1);
    }
  }
  return sum;
}

}  // namespace iges_text
}  // namespace tenon::test
