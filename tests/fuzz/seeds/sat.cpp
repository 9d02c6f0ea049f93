#include "fuzz/seeds/seeds.hpp"
#include "sat/records.hpp"
#include "support/shapes.hpp"
#include "support/specimens.hpp"

namespace tenon::test {
namespace {

using namespace sat_records;

/// The rod, placed, with a subshell, tolerant entities, a pcurve and every known attribute.
std::string adorned_rod() {
  std::string rod = all_replaced(kRod, "body ~ $1 $-1 $-1", "body $28 -1 $-1 $1 $-1 $25");
  rod = all_replaced(rod, "shell ~ $-1 $-1 $3", "shell ~ $-1 $27 $-1");
  rod = all_replaced(rod, "coedge ~ $11 $11 $13 $15 forward $7 $-1",
                     "tcoedge-coedge ~ $11 $11 $13 $15 forward $7 $26 0 6.28");
  rod = all_replaced(all_replaced(rod, "edge ~ $17 0", "tedge-edge ~ $17 0"), "reversed @7 unknown",
                     "reversed @7 unknown F 0.01");
  rod = all_replaced(rod, "vertex ~ $15 $19", "tvertex-vertex ~ $15 $19 T 0 0 0 2 2 5 0.01 -1");
  return file(700, rod + R"(transform $-1 -1 0 1 0 0 0 1 1 0 0 10 20 30 2 rotate no_reflect no_shear #
pcurve ~ 0 forward { exppc nubs 1 open 2 0 1 6.283185307179586 1 2.5 0 2.5 -6.283185307179586 0
  cone 0 0 0 0 0 1 2 0 0 1 I I 0 1 2 forward I I I I } 0 0 #
subshell ~ $2 $-1 $-1 $3 $-1 #
rgb_color-st-attrib $-1 -1 $29 $-1 $0 2 1 2 1 1 1 1 1 1 1 1 1 1 1 0 1 1 1 1 0 0.5 #
name_attrib-gen-attrib $-1 -1 $-1 $28 $0 keep keep_kept ignore copy @3 rod #
truecolor-adesk-attrib $-1 -1 $-1 $-1 $3 3254780159 #
colour-tsl-attrib $-1 -1 $-1 $-1 $4 5 #
string_attrib-name_attrib-gen-attrib $-1 -1 $-1 $-1 $4 @13 HKS_PART_NAME @3 end #
-90 simple-snl-attrib $-1 -1 $-1 $-1 $5 @17 NEW_SIMPLE_ATTRIB 2 @11 ENTITY_NAME @3 pin 0 0 #
)",
              25.4);
}

constexpr const char* kSurfaces = R"(face ~ $-1 $-1 $-1 $-1 $1 forward double out #
spline-surface ~ forward { offsur spline forward { exactsur full nubs 1 1 open open none none 2 2 0 1 1 1 0 1 1 1
  0 0 0 9 0 0 0 9 0 9 9 0 0 } I I I I 1 full nurbs 1 1 both open open none none 2 2 0 1 1 1 0 1 1 1
  0 0 1 1 2 0 1 2 0 3 1 1 2 3 2 1 0.004 0 0 0 0 0 0 } I I F 0 F 0.5 #
face ~ $-1 $-1 $-1 $-1 $3 reversed single #
spline-surface ~ reversed { ref 1 } I I I I #
face ~ $-1 $-1 $-1 $-1 $5 forward single #
spline-surface ~ forward { rotsur intcurve forward { exactcur nubs 1 open 2 0 1 5 1 2 0 0 3 0 5 0 } I I
  0 0 0 0 0 1 F 0 F 5 F 0 F 1.5 } I I I I #
face ~ $-1 $-1 $-1 $-1 $7 forward single #
spline-surface ~ forward { sumsur ellipse 0 0 0 0 0 1 2 0 0 1 I I intcurve reversed { ref 3 } I I
  2 0 0 none F 0 F 1 F -5 F 0 } I I I I #
)";

constexpr const char* kWire = R"(body ~ $-1 $1 $-1 #
wire ~ $-1 $2 $0 $-1 out #
coedge ~ $3 $2 $-1 $5 forward $1 $-1 #
coedge ~ $4 $2 $-1 $6 reversed $1 $-1 #
coedge ~ $4 $3 $-1 $7 forward $1 $-1 #
edge ~ $8 -0.5 $9 0.5 $2 $12 forward @7 unknown #
edge ~ $8 0 $9 1 $3 $13 forward @7 unknown #
edge ~ $8 1 $8 0 $4 $14 forward @7 unknown #
vertex ~ $5 $10 #
vertex ~ $5 $11 #
point ~ 1 0 0 #
point ~ 0 1 0 #
intcurve-curve ~ reversed { surfintcur full nubs 1 periodic 4 0 1 1 1 2 1 3 1
  0 0 0 2 0 0 0 2 0 0 0 0 1e-5 null_surface null_surface nullbs nullbs I I 0 0 0 } I I #
intcurve-curve ~ forward { helix_int_cur 1 F 0 F 1 plane { a } nurbs 2 open 2 0 2 1 2 1 0 0 1 1 1 0 0.7 0 1 0 1 0 } F 0 F 1 #
degenerate_curve-curve ~ 1 0 0 I I #
)";

Model wire_and_point() {
  Draft draft = block({2, 2, 2});
  draft.wires = {{{segment({0, 0, 0}, {3, 0, 0}), circular_arc({}, 3, {0, 2})}, {}}};
  draft.points = {{{1, 2, 3}, {}}};
  return healed_model(draft);
}

}  // namespace

Seeds sat_seeds() {
  Seeds seeds = written_specimens(".sat");
  SaveOptions old;
  old.sat.version = SatOptions::Version::v4;
  const std::string bare = all_replaced(all_replaced(kRod, " @7 unknown", ""), " 6.283185307179586", "");
  seeds.insert(seeds.end(),
               {adorned_rod(), file(700, kSurfaces), file(700, kWire), written(wire_and_point(), ".sat", old),
                written(healed_model(pillow({4, 3, 1}, 0.5)), ".sat", old),
                file(300, all_replaced(all_replaced(bare, "$16 0", "$16"), "$17 0", "$17")),
                file(3100, "T @5 AB#DE\n" + all_replaced(kRod, "2 0 0 1 I I", "2 0 0 0,5 I I"))});
  return seeds;
}

}  // namespace tenon::test
