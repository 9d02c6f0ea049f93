#include "opennurbs/syntax/codes.hpp"

#include <algorithm>
#include <array>

namespace tenon::opennurbs {
namespace {

struct KnownClass {
  Class type;
  Uuid id;
  std::string_view name{};
};

/// A class's first row has its name and today's id. Later ones are what older versions of Rhino wrote.
constexpr auto kClasses = std::to_array<KnownClass>({
    {Class::unknown, {}, "other object"},
    {Class::point, {0xc3101a1df15711d3, 0xbfe70010830122f0}, "point"},
    {Class::point_cloud, {0x2488f347f8fa11d3, 0xbfec0010830122f0}, "point cloud"},
    {Class::line, {0x4ed7d4dbe94711d3, 0xbfe50010830122f0}, "line"},
    {Class::arc, {0xcf33be2a09b411d4, 0xbffb0010830122f0}, "arc"},
    {Class::polyline, {0x4ed7d4e6e94711d3, 0xbfe50010830122f0}, "polyline"},
    {Class::polycurve, {0x4ed7d4e0e94711d3, 0xbfe50010830122f0}, "polycurve"},
    {Class::polycurve, {0xef638317154b11d4, 0x80000010830122f0}},
    {Class::nurbs_curve, {0x4ed7d4dde94711d3, 0xbfe50010830122f0}, "NURBS curve"},
    {Class::nurbs_curve, {0x5eaf11190b5111d4, 0xbffe0010830122f0}},
    {Class::nurbs_curve, {0x76a709d5155011d4, 0x80000010830122f0}},
    {Class::plane, {0x4ed7d4dfe94711d3, 0xbfe50010830122f0}, "plane"},
    {Class::nurbs_surface, {0x4ed7d4dee94711d3, 0xbfe50010830122f0}, "NURBS surface"},
    {Class::nurbs_surface, {0x4760c8170be311d4, 0xbffe0010830122f0}},
    {Class::nurbs_surface, {0xfa4fd4b5161311d4, 0x80000010830122f0}},
    {Class::revolution, {0xa16220d3163b11d4, 0x80000010830122f0}, "surface of revolution"},
    {Class::revolution, {0x0a8401b64d344b99, 0x86151b4e723dc4e5}},
    {Class::sum_surface, {0xc4cd5359446d4690, 0x9ff529059732472b}, "sum surface"},
    {Class::sum_surface, {0x665f63312a664cce, 0x81d0b5eebd9b5417}},
    {Class::extrusion, {0x36f5317572b84d47, 0xbf1fb4e6fc24f4b9}, "extrusion"},
    {Class::brep, {0x60b5dbc5e66011d3, 0xbfe40010830122f0}, "B-rep"},
    {Class::brep, {0x0705fdef3e2a11d4, 0x800e0010830122f0}},
    {Class::brep, {0x2d4cfedb3e2a11d4, 0x800e0010830122f0}},
    {Class::brep, {0xf06fc243a32a4608, 0x9dd8a7d2c4ce2a36}},
    {Class::block_instance, {0xf9cfb638b9d44340, 0x87e3c56e7865d96a}, "block instance"},
    {Class::block, {0x26f8bff62618417f, 0xa158153d64a94989}, "block"},
    {Class::layer, {0x95809813e98511d3, 0xbfe50010830122f0}, "layer"},
    {Class::mesh, {0x4ed7d4e4e94711d3, 0xbfe50010830122f0}, "mesh"},
    {Class::subdivision, {0xf09ba4d9455b42c3, 0xba3be6ccacef853b}, "subdivision surface"},
    {Class::annotation, {0x5737634962a94a16, 0xb411a46bcd544790}, "annotation"},
    {Class::annotation, {0x8bd94e1959e111d4, 0x80180010830122f0}},
    {Class::annotation, {0x8bd94e1a59e111d4, 0x80180010830122f0}},
});

const KnownClass& first_row(Class type) { return *std::ranges::find(kClasses, type, &KnownClass::type); }

}  // namespace

Class class_of(const Uuid& id) {
  const auto* row = std::ranges::find(kClasses, id, &KnownClass::id);
  return row == kClasses.end() ? Class::unknown : row->type;
}

Uuid id_of(Class type) { return first_row(type).id; }

std::string_view name_of(Class type) { return first_row(type).name; }

}  // namespace tenon::opennurbs
