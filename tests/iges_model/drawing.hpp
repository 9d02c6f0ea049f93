// One file with a little of everything.
#pragma once

#include "../iges/sample.hpp"
#include "tenon/tenon.hpp"

namespace tenon::test {

inline IgesRank rank_of(Pointer pointer) { return static_cast<IgesRank>(pointer) / 2 + 1; }

inline IgesRanks ranks(const Numbers& pointers) {
  IgesRanks all;
  for (const Pointer pointer : pointers) all.push_back(rank_of(pointer));
  return all;
}

inline IgesModel model_from(const Sample& sample) { return IgesModel::load_bytes(sample.text(), "sample.igs"); }

/// The text of the Error that `act` throws; empty if it throws none.
template <class Act>
std::string refusal_of(Act act) {
  try {
    act();
  } catch (const Error& error) {
    return error.what();
  }
  return {};
}

/// A trimmed square of area 16 and a whole one of area 100 in a group; a blanked line; a subfigure of a red and a blue
/// square, placed twice; and a drawing with a view and a dimension.
struct Drawing {
  static constexpr const char* kDependent = "00010000";

  Sample sample;
  Pointer base = sample.sheet({.status = kDependent});
  Pointer outline = sample.polygon({{2, 2, 0}, {6, 2, 0}, {6, 6, 0}, {2, 6, 0}});
  Pointer trimmed = sample.trimmed(base, 0, outline, 0, {.level = 5, .label = "LID", .subscript = 2});
  Pointer lift = sample.matrix({.origin = {0, 0, 30}});
  Pointer whole = sample.sheet({.matrix = lift});
  Pointer name = sample.add_text(406, "1,8HTop (a)!", {15});
  Pointer teal = sample.add_text(314, "0.,50.,50.,4Hteal");
  Pointer group = sample.add(402, {2, trimmed, whole, 0, 1, name}, {.form = 7, .color = -teal, .level = 7});
  Pointer hidden = sample.line({0, 0, 0}, {0, 0, 9}, {.status = "01000000"});
  Pointer red = sample.sheet({.status = kDependent, .color = 2});
  Pointer blue = sample.sheet({.matrix = lift, .status = kDependent, .color = 4});
  Pointer definition = sample.add_text(308, "0,4HPAIR,2," + text(red) + "," + text(blue), {.status = "00010200"});
  Pointer left = sample.add(408, {definition, 100, 0, 0, 1}, {.label = "LEFT"});
  Pointer right = sample.add(408, {definition, 200, 0, 0, 1}, {.label = "RIGHT"});
  Pointer font = sample.add_text(310, "9,4HMine,1,8,1,65,6,0,1,0,3,7");
  Pointer note =
      sample.add_text(212, "1,3,3.,1.,-" + text(font) + ",1.57,0.,0,0,1.,1.,0.,3H4,;", {.status = "00010100"});
  Pointer leader = sample.add(214, {1, 1, 1, 0, 3, 5, 7, 9}, {.form = 1, .status = "00010100"});
  Pointer dimension = sample.add(216, {note, leader, leader, 0, 0}, {.status = "00010100"});
  Pointer view = sample.add(410, {1, 1, 0, 0, 0, 0, 0, 0});
  Pointer drawing = sample.add(404, {1, view, 3, 5, 1, dimension});
  IgesModel model = model_from(sample);

  static std::string text(Pointer pointer) { return std::to_string(static_cast<int>(pointer)); }
};

}  // namespace tenon::test
