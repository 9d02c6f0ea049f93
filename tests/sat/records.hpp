// SAT files spelled out by hand from the format's description, so that they do not depend on the writer.
#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>

namespace tenon::test::sat_records {

inline std::string all_replaced(std::string_view text, std::string_view old, std::string_view by) {
  std::string result;
  for (std::size_t at = text.find(old); at != std::string_view::npos; at = text.find(old)) {
    result.append(text.substr(0, at)).append(by);
    text.remove_prefix(at + old.size());
  }
  return result.append(text);
}

inline std::string header(int version, double unit = 1) {
  return fmt::format("{} 0 1 0\n4 test 11 ACIS 7.0 NT 24 Sun Sep  9 01:46:40 2001\n{} 1e-06 1e-10\n", version, unit);
}

/// `~` stands for the fields that all entities of the version start with.
inline std::string file(int version, const std::string& records, double unit = 1) {
  const std::string_view common = version < 700                       ? "$-1"
                                  : version == 700 || version > 20000 ? "$-1 -1 $-1"
                                                                      : "$-1 -1 -1 $-1";
  return header(version, unit) + all_replaced(records, "~", common) + "End-of-ACIS-data\n";
}

/// Radius 2, from z = 0 to 5. The top edge runs against its curve.
inline constexpr const char* kRod = R"(body ~ $1 $-1 $-1 #
lump ~ $-1 $2 $0 #
shell ~ $-1 $-1 $3 $-1 $1 #
face ~ $4 $6 $2 $-1 $22 forward single #
face ~ $5 $8 $2 $-1 $23 reversed single #
face ~ $-1 $9 $2 $-1 $24 forward single #
loop ~ $7 $10 $3 #
loop ~ $-1 $11 $3 #
loop ~ $-1 $12 $4 #
loop ~ $-1 $13 $5 #
coedge ~ $10 $10 $12 $14 forward $6 $-1 #
coedge ~ $11 $11 $13 $15 forward $7 $-1 #
coedge ~ $12 $12 $10 $14 reversed $8 $-1 #
coedge ~ $13 $13 $11 $15 reversed $9 $-1 #
edge ~ $16 0 $16 6.283185307179586 $10 $20 forward @7 unknown #
edge ~ $17 0 $17 6.283185307179586 $11 $21 reversed @7 unknown #
vertex ~ $14 $18 #
vertex ~ $15 $19 #
point ~ 2 0 0 #
point ~ 2 0 5 #
ellipse-curve ~ 0 0 0 0 0 1 2 0 0 1 I I #
ellipse-curve ~ 0 0 5 0 0 1 2 0 0 1 I I #
cone-surface ~ 0 0 0 0 0 1 2 0 0 1 I I 0 1 2 forward I I I I #
plane-surface ~ 0 0 0 0 0 1 1 0 0 forward_v I I I I #
plane-surface ~ 0 0 5 0 0 1 1 0 0 forward_v I I I I #
)";

/// A body of one face without loops.
inline std::string whole_surface(std::string_view surface, int version = 700) {
  return file(version, fmt::format("body ~ $1 $-1 $-1 #\nlump ~ $-1 $2 $0 #\nshell ~ $-1 $-1 $3 $-1 $1 #\n"
                                   "face ~ $-1 $-1 $2 $-1 $4 forward double out #\n{} #\n",
                                   surface));
}

}  // namespace tenon::test::sat_records
