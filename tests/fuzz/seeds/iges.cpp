#include <fmt/core.h>

#include "../../iges/sample.hpp"
#include "fuzz/readers.hpp"
#include "fuzz/seeds/seeds.hpp"
#include "iges/syntax/fnes.hpp"

namespace tenon::test {
namespace {

constexpr const char* kDependent = "00010000";

std::string counted(std::string_view bytes) { return fmt::format("{}H{}", bytes.size(), bytes); }

Pointer arch(Sample& sample, double z) {
  return sample.spline(NurbsCurve{Knots::bezier(2), {{1, 0, z, 1}, weighted({3, 2, z}, 2), {5, 0, z, 1}}});
}

Pointer square(Sample& sample, double low, double high) {
  return sample.add(106, {1, 4, 0, low, low, high, low, high, high, low, high}, {63});
}

Sample curves() {
  Sample sample;
  const Pointer mirror = sample.matrix({.x = {-1, 0, 0}}, {.form = 1, .matrix = sample.matrix({.origin = {1, 2, 3}})});
  sample.circle({}, 2, {0, 1}, {.matrix = mirror});
  sample.add(104, {1, 0, 4, 0, 0, -4, 0, 2, 0, 0, 1}, {1});
  sample.add(104, {1, 0, -1, 0, 0, -16, 0, 5, -3, 5, 3}, {2});
  sample.add(104, {1, 0, 0, 0, -1, 0, 0, -1, 1, 2, 4}, {3});
  for (const int form : {0, 1, 2}) sample.line({}, {1, 2, 1.0 * form}, {form});
  for (const int first : {1, 11}) {
    sample.add(106, {1, 3, 7, 0, 0, 1, 0, 1, 1}, {first});
    sample.add(106, {2, 2, 0, 0, 1, 1, 0, 2}, {first + 1});
    sample.add(106, {3, 2, 0, 0, 3, 0, 0, 1, 1, 0, 4, 0, 0, 1}, {first + 2});
  }
  sample.add(112, {3, 1, 3, 1, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 1, 0, 0, 1, 2, 1, 0, 1, 3, 3, 1});
  sample.add(126, {2, 2, 0, 0, 1, 0, 0, 1, 2, 3, 4, 5, 1, 1, 1, 0, 0, 0, 1, 1, 0, 2, 0, 0, 2.25, 3});
  const Pointer marker = sample.add(132, {0, 0, 0});
  sample.list(102, {sample.list(102, {square(sample, 0, 1)}), sample.point({}), marker, sample.line({}, {0, 0, 1})});
  return sample;
}

Sample offset_curves() {
  Sample sample;
  sample.add(130, {sample.circle({}, 2), 1, 0, 0, 0, 0.5, 0, 0, 0, 0, 0, 1, 0, 3});
  sample.add(130, {sample.line({}, {4, 0, 0}), 2, 0, 0, 1, 1, 0, 2, 4, 0, 0, 1, 0, 1});
  sample.add(130, {sample.circle({}, 9, {0, 0.5}), 3, sample.line({}, {1, 1, 0}), 2, 2, 0, 0, 0, 0, 0, 0, 1, 0, 0.5});
  return sample;
}

Sample swept_surfaces() {
  Sample sample;
  sample.add(118, {arch(sample, 20), sample.line({0, 0, 22}, {6, 0, 22}), 0, 0}, {1});
  sample.add(118, {sample.line({0, 0, 30}, {4, 0, 30}), sample.circle({0, 0, 32}, 3, {0, 0.3}), 1, 0});
  sample.add(122, {arch(sample, 10), 1, 0, 12});
  sample.add(122, {sample.circle({0, 0, 40}, 1), 1, 0, 42});
  sample.add(122, {sample.line({0, 0, 50}, {1, 0, 50}), 0, 0, 52});
  return sample;
}

Sample revolved_surfaces() {
  Sample sample;
  const Pointer upright = sample.matrix({{1, 0, 0}, {0, 0, 1}, {0, -1, 0}, {}});
  sample.revolved(sample.line({1, 0, 20}, {2, 0, 22}));
  sample.revolved(sample.line({1, 0, 30}, {2, 0, 30}), {0, 90});
  sample.revolved(sample.circle({}, 1, {0, 1}, {.matrix = upright}), {0, 2});
  const Pointer ring = sample.revolved(sample.circle({5, 0, 0}, 1, {0, 0}, {.matrix = upright}));
  sample.trimmed(ring, square(sample, 0.5, 1), 0);
  return sample;
}

Sample other_surfaces() {
  Sample sample;
  Numbers patch{3, 1, 1, 1, 0, 1, 0, 1};
  patch.resize(8 + 4 * 48);
  patch[8 + 1] = patch[8 + 16 + 4] = patch[8 + 32 + 5] = 1;
  sample.add(114, patch);
  sample.add(140, {0, 0, 1, 5, sample.sheet()});
  const Pointer stretch = sample.matrix({.x = {2, 0, 0}, .origin = {0, 0, 20}});
  sample.add(140, {-1, 0, 0, 0.5, sample.add(196, {sample.point({}), 1})}, {.matrix = stretch});
  const Pointer hole = sample.add(108, {0, 0, 1, 0, square(sample, 22, 23)}, {-1});
  sample.add(402, {1, 1, sample.add(108, {0, 0, 1, 0, square(sample, 20, 25)}, {1}), hole}, {9});
  sample.add(108, {1, 0, 0, 7, 0});
  return sample;
}

Sample analytic_surfaces(int form) {
  Sample sample;
  const Pointer origin = sample.point({}), z = sample.direction({0, 0, 1}), x = sample.direction({1, 0, 0});
  const Pointer patch = square(sample, 10, 40);
  const auto add = [&](int type, Numbers parameters) {
    parameters.push_back(form == 0 ? 0 : x);
    sample.trimmed(sample.add(type, parameters, {form}), patch, 0);
  };
  add(190, {origin, z});
  add(192, {origin, z, 50});
  add(194, {origin, z, 70, 30});
  add(196, {origin, 9, form == 0 ? 0 : z});
  add(198, {origin, z, 30, 4});
  return sample;
}

Sample trims() {
  Sample sample;
  const auto sheet_at = [&](double x) { return Directory{.matrix = sample.matrix({.origin = {x, 0, 0}})}; };
  const Pointer sheet = sample.sheet({.color = 3}), flat = square(sample, 0.2, 0.6), spatial = square(sample, 2, 6);
  sample.trimmed(sheet, flat, spatial, 3);
  sample.trimmed(sheet, flat, square(sample, 1, 9), 1, sheet_at(20));
  sample.add(144, {sheet, 0, 1, 0, sample.add(142, {0, sheet, 0, sample.circle({5, 5, 0}, 1), 2})}, sheet_at(40));
  sample.add(143, {1, sheet, 1, sample.add(141, {1, 2, sheet, 1, spatial, 2, 1, flat})}, sheet_at(60));
  sample.add(142, {0, sheet, sample.line({}, {1, 0, 0}), 0, 1});
  return sample;
}

/// An edge that is cut from a longer curve, one that has only a curve in the parameter plane, and a lone vertex.
Sample open_shell() {
  Sample sample;
  const Pointer corners = sample.add(502, {3, 0, 0, 0, 10, 0, 0, 0, 10, 0}, {1});
  const Pointer base = sample.line({12, 0, 0}, {-2, 0, 0});
  const Pointer side = sample.list(102, {sample.line({0, 10, 0}, {0, 4, 0}), sample.line({0, 4, 0}, {})});
  const Pointer edges =
      sample.add(504, {3, base, corners, 1, corners, 2, 0, corners, 2, corners, 3, side, corners, 3, corners, 1}, {1});
  const Pointer along = sample.line({}, {1, 0, 0}), across = sample.line({1, 0, 0}, {0, 1, 0});
  const Pointer loop = sample.add(
      508, {4, 0, edges, 1, 1, 1, 1, along, 0, edges, 2, 1, 1, 0, across, 1, corners, 3, 1, 0, 0, edges, 3, 1, 0}, {1});
  sample.add(514, {1, sample.add(510, {sample.sheet(), 1, 1, loop}, {1}), 1}, {2});
  return sample;
}

Sample hollow_solid() {
  Sample sample;
  const auto ball = [&](double radius) {
    return sample.add(514, {1, sample.add(510, {sample.add(196, {sample.point({}), radius}), 0, 0}, {1}), 1}, {1});
  };
  const Pointer solid = sample.add(186, {ball(3), 1, 1, ball(1), 0});
  const Pointer cut = sample.add(180, {3, -solid, -sample.add(158, {1, 3, 0, 0}), 3}, {1});
  sample.add(184, {2, cut, sample.add(430, {solid}, {1}), 0, sample.matrix({.origin = {9, 0, 0}})}, {1});
  return sample;
}

Sample solids() {
  Sample sample;
  const Pointer slant = sample.line({1, 0, 0}, {2, 0, 3});
  const Pointer bend = sample.add(106, {2, 3, 1, 0, 0, 2, 0, 1, 1, 0, 2}, {12});
  Numbers terms{0, -sample.add(150, {1, 2, 3, 0, 0, 0, 1, 0, 0, 0, 0, 1})};
  for (const Pointer operand : {sample.add(152, {3, 2, 1, 1}), sample.add(154, {4, 1}), sample.add(156, {3, 2, 1}),
                                sample.add(160, {3, 1}), sample.add(162, {slant, 0.5}), sample.add(162, {bend, 1}, {1}),
                                sample.add(164, {square(sample, 0, 1), 2}), sample.add(168, {3, 2, 1})}) {
    terms.insert(terms.end(), {-operand, static_cast<double>(terms.size() % 3 + 1)});
  }
  terms[0] = static_cast<double>(terms.size() - 1);
  sample.add(182, {sample.add(180, terms), 0.5, 0.5, 0.5});
  return sample;
}

Sample assemblies() {
  Sample sample;
  const Pointer ball = sample.add(158, {1, 0, 0, 0}), alias = sample.add(180, {1, -ball});
  sample.add_text(184, fmt::format("2,{},{},0,0,4HLEFT,5HRIGHT", ball, alias), {10});
  const Pointer definition = sample.add_text(322, counted("BRL-CAD attributes") + ",5001,0");
  const auto combination = [&](Pointer left, Pointer right, int region, int air) {
    const Pointer table = sample.add_text(422, fmt::format(",,{},1000,{}", region, air), {.structure = -definition});
    return sample.add(180, {3, -left, -right, 1, 0, 1, table}, {.status = kDependent});
  };
  combination(combination(ball, sample.add(430, {ball}), 1, 0), combination(ball, ball, 1, 1), 0, 0);
  return sample;
}

Sample subfigures() {
  Sample sample;
  const Pointer group = sample.list(402, {sample.point({})}, {1});
  const Pointer pin = sample.add_text(308, fmt::format("0,3HPIN,1,{}", group));
  const Pointer network = sample.add_text(320, fmt::format("1,3HNET,1,{},0,,0,0", sample.add(408, {pin, 1, 2, 3, 2})));
  sample.add(420, {network, 0, 0, 0, 1, 2, 3});
  sample.add(412, {pin, 1, 0, 0, 0, 2, 2, 5, 5, 0.5, 1, 1, 3});
  const Pointer ring = sample.add(414, {pin, 3, 0, 0, 0, 10, 0, 1, 2, 0, 1, 3});
  sample.list(402, {sample.list(402, {ring}, {14}), sample.list(402, {ring, sample.point({1, 1, 1})}, {15})}, {7});
  return sample;
}

/// The file refers to itself.
Sample references() {
  Sample sample;
  const Pointer pin = sample.add_text(308, fmt::format("0,3HPIN,1,{}", sample.point({})));
  sample.add_text(402, fmt::format("1,{},{}", counted(kFuzzedName), pin), {12});
  const std::string own = counted(kFuzzedName);
  sample.add(408, {sample.add_text(416, own + ",3Hpin")});
  sample.add_text(416, own, {1});
  for (const int form : {2, 4}) sample.add_text(416, fmt::format("{0},{0}", own), {form});
  sample.add_text(416, own, {3});
  return sample;
}

Sample attributes() {
  Sample sample;
  sample.units = "0.5,3,4Hinch";
  // Latin-1, UTF-8, and Shift-JIS with a backslash and a brace as second bytes.
  for (const char* name : {"Geh\xe4use", "\xe6\xad\xaf\xe8\xbb\x8a,;", "\x95\x5c\x83\x7b\x83\x8b\x83\x67"}) {
    sample.add(116, {1, 2, 3, 0, 0, 1, sample.add_text(406, "1," + counted(name), {15})});
  }
  const Pointer levels = sample.add(406, {2, 4, 5}, {1}), teal = sample.add_text(314, "0.,5.D1,50.,4Hteal");
  sample.add_text(406, "2,0,5HFRAME", {.form = 3, .level = 4});
  sample.line({}, {1, 0, 0}, {.color = -teal, .level = -levels, .label = "EDGE", .subscript = 2, .weight = 1});
  sample.line({}, {0, 1, 0}, {.font = -sample.add_text(304, "4,3.,1.,1.,1.,1HA", {2})});
  sample.line({}, {0, 0, 1}, {.font = -sample.add(304, {0, 0, 1, 1}, {1})});
  sample.line({}, {1, 1, 1}, {.status = "01000000", .font = 2});
  return sample;
}

/// What is not translated, but whose pointers an IgesModel finds by walking its values.
Sample annotation() {
  Sample sample;
  const Pointer point = sample.point({});
  sample.add(0, {0});
  sample.add(106, {1, 2, 0, 0, 0, 1, 1}, {40});
  const Pointer note = sample.add_text(212, "1,2,3.,1.,1,1.57,0.,0,0,1.,1.,0.,2HR5");
  sample.add(404, {1, sample.add(410, {1, 1, 0, 0, 0, 0, 0, 0}), 3, 5, 1, note});
  sample.add_text(406, fmt::format("6,1HG,2,4,{},1,7", point), {27});
  sample.add(402, {1, point, 7}, {.form = 5001, .structure = -sample.add(302, {1, 1, 1, 2, 1, 2})});
  const Pointer columns = sample.add_text(322, fmt::format("1HT,1,2,1,4,1,{},2,1,1,5", point), {1});
  sample.add(422, {2, point, 1, point, 2}, {.form = 1, .structure = -columns});
  sample.add(7001, {1, 2});
  return sample;
}

std::string compressed_form() {
  std::vector<std::string> lines = Sample().lines();
  lines.insert(lines.begin(), std::string(72, ' ') + "C      1");
  lines.insert(lines.end() - 1,
               {"D1@1_110@3_0@4_0@5_0@6_0@7_0@8_0@9_00000000@12_0@13_2", "@14_1@15_0@16_A@18_EDGE@19_0;",
                "110,0.,0.,0.,", "1.,0.,0.;", "D3;", "110,1.,0.,0.,1.,2.,0.;", "D5@1_102@18_;", "102,2,1,3;"});
  return joined_lines(lines, "\r\n");
}

}  // namespace

Seeds iges_seeds() {
  Seeds seeds = written_specimens(".igs");
  for (const Sample& sample : {curves(), offset_curves(), swept_surfaces(), revolved_surfaces(), other_surfaces(),
                               analytic_surfaces(0), analytic_surfaces(1), trims(), open_shell(), hollow_solid(),
                               solids(), assemblies(), subfigures(), references(), attributes(), annotation()}) {
    seeds.push_back(sample.text());
  }
  seeds.insert(seeds.end(),
               {compressed_form(), iges::to_fnes(subfigures().text()), joined_lines(curves().lines(), "")});
  return seeds;
}

}  // namespace tenon::test
