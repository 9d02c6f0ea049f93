#include "iges/syntax/entity_names.hpp"

#include <algorithm>

namespace tenon::iges {
namespace {

struct Name {
  int type;
  std::string_view text;
};

constexpr Name kNames[] = {
    {0, "null"},
    {100, "circular arc"},
    {102, "composite curve"},
    {104, "conic arc"},
    {106, "copious data"},
    {108, "plane"},
    {110, "line"},
    {112, "parametric spline curve"},
    {114, "parametric spline surface"},
    {116, "point"},
    {118, "ruled surface"},
    {120, "surface of revolution"},
    {122, "tabulated cylinder"},
    {123, "direction"},
    {124, "transformation matrix"},
    {125, "flash"},
    {126, "B-spline curve"},
    {128, "B-spline surface"},
    {130, "offset curve"},
    {132, "connect point"},
    {134, "node"},
    {136, "finite element"},
    {138, "nodal displacement"},
    {140, "offset surface"},
    {141, "boundary"},
    {142, "curve on a surface"},
    {143, "bounded surface"},
    {144, "trimmed surface"},
    {146, "nodal results"},
    {148, "element results"},
    {150, "block"},
    {152, "wedge"},
    {154, "cylinder"},
    {156, "cone frustum"},
    {158, "sphere"},
    {160, "torus"},
    {162, "solid of revolution"},
    {164, "solid of extrusion"},
    {168, "ellipsoid"},
    {180, "Boolean tree"},
    {182, "selected component"},
    {184, "solid assembly"},
    {186, "manifold solid"},
    {190, "plane surface"},
    {192, "cylindrical surface"},
    {194, "conical surface"},
    {196, "spherical surface"},
    {198, "toroidal surface"},
    {202, "angular dimension"},
    {204, "curve dimension"},
    {206, "diameter dimension"},
    {208, "flag note"},
    {210, "general label"},
    {212, "general note"},
    {213, "new general note"},
    {214, "leader"},
    {216, "linear dimension"},
    {218, "ordinate dimension"},
    {220, "point dimension"},
    {222, "radius dimension"},
    {228, "general symbol"},
    {230, "sectioned area"},
    {302, "associativity definition"},
    {304, "line font definition"},
    {306, "macro definition"},
    {308, "subfigure definition"},
    {310, "text font definition"},
    {312, "text display template"},
    {314, "colour definition"},
    {316, "units data"},
    {320, "network subfigure definition"},
    {322, "attribute table definition"},
    {402, "associativity instance"},
    {404, "drawing"},
    {406, "property"},
    {408, "subfigure instance"},
    {410, "view"},
    {412, "rectangular array"},
    {414, "circular array"},
    {416, "external reference"},
    {418, "nodal load"},
    {420, "network subfigure instance"},
    {422, "attribute table instance"},
    {430, "solid instance"},
    {502, "vertex list"},
    {504, "edge list"},
    {508, "loop"},
    {510, "face"},
    {514, "shell"},
};

}  // namespace

std::string_view entity_name(int type) {
  const Name* found = std::ranges::find(kNames, type, &Name::type);
  return found == std::end(kNames) ? "unknown entity" : found->text;
}

}  // namespace tenon::iges
