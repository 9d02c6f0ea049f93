#include "limits/capped.hpp"
#include "sat/records.hpp"

namespace tenon::test {
namespace {

using namespace sat_records;

std::string times(int count, std::string_view pattern) {
  std::string all;
  for (int i = 0; i < count; ++i) all += fmt::format(fmt::runtime(pattern), i, i + 1);
  return all;
}

/// A subtype with parameters from 0 to `spans`.
std::string polyline(int spans) {
  return fmt::format("{{ exactcur nubs 1 open {} {} {} 0 }}", spans + 1, times(spans + 1, "{0} 1 "),
                     times(spans + 1, "{1} 0 1 "));
}

std::string faces_on_first(int count) { return times(count, "face ~ $-1 $-1 $-1 $-1 $0 forward single #\n"); }

TEST(SatCaps, CopiesOfSharedGeometryAreRefused) {
  const std::string net = "{ exactsur nubs 1 1 open open none none 200 200 " + times(200, "{0} 1 ") +
                          times(200, "{0} 1 ") + times(200 * 200, "0 0 0 ") + "0 }";
  const std::string texts[] = {
      "spline-surface ~ forward " + net + " #\n" + faces_on_first(2000),
      "spline-surface ~ forward { ref 0 } #\nunknown " + net + " #\n" + faces_on_first(2000),
      "spline-surface ~ forward { sumsur intcurve forward " + polyline(9000) +
          " intcurve forward { ref 1 } 0 0 0 F 0 F 9000 F 0 F 9000 } #\n" + faces_on_first(1),
      "spline-surface ~ forward { rotsur intcurve forward { ref 1 } 0 0 0 0 0 1 F 0 F 1 F 0 F 1 } #\nunknown " +
          polyline(20'000) + " #\n" + faces_on_first(20'000),
  };
  for (const std::string& text : texts)
    EXPECT_TRUE(is_refused(file(700, text), "limit.expansion")) << text.substr(0, 60);
}

TEST(SatCaps, CopiesOfALongNameAreRefused) {
  const std::string lumps = times(20'000, "lump ~ ${1} $-1 $-1 #\n");
  EXPECT_TRUE(
      is_refused(file(700, lumps + "body ~ $0 $-1 $-1 #\nname_attrib-gen-attrib $-1 -1 $-1 $-1 $20000 @200000 " +
                               std::string(200'000, 'n') + " #\n"),
                 "limit.expansion"));
}

TEST(SatCaps, NestingDegreeAndRecordsAreBounded) {
  EXPECT_TRUE(is_refused(whole_surface("spline-surface ~ forward " + times(100'000, "{{ a ")), "limit.nesting"));
  EXPECT_TRUE(is_refused(whole_surface("spline-surface ~ forward { exactsur nubs 2000000000 1 }"), "limit.degree"));
  EXPECT_TRUE(is_refused(file(700, kRod), "limit.entities", {"--set", "limit.entities=20"}));
}

TEST(SatCaps, CyclesAreReported) {
  for (const auto& [old, by] : {std::pair{"lump ~ $-1", "lump ~ $1"},
                                {"face ~ $-1 $9", "face ~ $3 $9"},
                                {"loop ~ $-1 $11", "loop ~ $6 $11"},
                                {"$10 $10 $12 $14", "$11 $10 $10 $14"}}) {
    EXPECT_TRUE(is_reported(file(700, all_replaced(kRod, old, by)), "sat-invalid-list")) << by;
  }
  EXPECT_TRUE(
      is_reported(whole_surface("spline-surface ~ forward { offsur spline forward { ref 0 } }"), "sat-entity-lost"));
}

TEST(SatCaps, BadSplinesAreReported) {
  for (const auto& [data, words] : {std::pair{"2000000000 2", "no room"},
                                    {"2 2 1 1 0 1 0 1 1 1 0 0 0", "out of order"},
                                    {"2 2 0 1 1e-320 1 0 1 1 1", "span nothing"},
                                    {"2 2 0 1 1 1 0 1 1 1 0 0 0 0", "weight of 0"},
                                    {"2 2 0 1 1 1 0 1 1 1 nan 0 0 1", "'nan'"},
                                    {"2 2 0 1 1 1 0 1 1 1 1e300 0 0 1", "too large"}}) {
    const std::string surface =
        fmt::format("spline-surface ~ forward {{ exactsur nurbs 1 1 both open open none none {} }}", data);
    EXPECT_TRUE(is_reported(whole_surface(surface), words)) << data;
  }
}

}  // namespace
}  // namespace tenon::test
