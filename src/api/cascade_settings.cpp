// Each takes Open CASCADE's numbers and words. docs/open-cascade.md says where an effect differs from that one's.
#include "api/setting_row.hpp"
#include "geom/vec.hpp"

namespace tenon {
namespace {

// clang-format off

/// The numbers are the unit flags of IGES.
std::vector<Word<LengthUnit>> unit_words() {
  using enum LengthUnit;
  return {{"mm", millimetre}, {"2", millimetre}, {"cm", centimetre}, {"10", centimetre}, {"m", metre}, {"6", metre},
          {"km", kilometre}, {"7", kilometre}, {"um", micrometre}, {"micron", micrometre}, {"9", micrometre},
          {"in", inch}, {"inch", inch}, {"1", inch}, {"ft", foot}, {"4", foot}, {"mi", mile}, {"5", mile},
          {"mil", mil}, {"8", mil}, {"uin", microinch}, {"11", microinch}};
}

/// Flag 3 is no unit, but says that the name decides.
Setting output_unit() {
  const Setting plain = choice<LengthUnit>("write.iges.unit", TENON_FIELD(save.iges.global.unit), unit_words(),
      "mm", "The unit of the numbers in the file; 3 is millimetres, stated by name only.");
  Setting row = plain;
  row.info.values += "|3";
  row.apply = [apply = plain.apply](Settings& settings, std::string_view value) {
    const bool by_name = value == "3" || value == "??";
    apply(settings, by_name ? "mm" : value);
    settings.save.iges.global.unit_by_name = by_name;
  };
  row.spell = [spell = plain.spell](const Settings& settings) {
    const IgesGlobalOptions& global = settings.save.iges.global;
    return global.unit_by_name && global.unit == LengthUnit::millimetre ? "3" : spell(settings);
  };
  return row;
}

std::vector<Setting> reading() {
  using enum IgesCurves::Continuity;
  using enum IgesCurves::Boundaries;
  using enum Healing::Precision;
  return {
      choice<IgesCurves::Continuity>("read.iges.bspline.continuity", TENON_FIELD(load.iges_curves.continuity),
          {{"corners", corners}, {"0", c0}, {"c0", c0}, {"1", c1}, {"c1", c1}, {"2", c2}, {"c2", c2}},
          "corners", "Where splines are cut into edges: at evident corners, nowhere, or into C1 or C2 pieces."),
      toggle("read.iges.bspline.approxd1.mode", TENON_FIELD(load.iges_curves.smooth_polylines),
          "off", "Replaces B-splines of degree one with smooth curves through their points."),
      choice<IgesCurves::Boundaries>("read.surfacecurve.mode", TENON_FIELD(load.iges_curves.boundaries),
          {{"default", automatic}, {"0", automatic}, {"2duse_preferred", preferred_2d}, {"2", preferred_2d},
           {"2duse_forced", forced_2d}, {"-2", forced_2d}, {"3duse_preferred", preferred_3d}, {"3", preferred_3d},
           {"3duse_forced", forced_3d}, {"-3", forced_3d}},
          "default", "Whether the 2D or the 3D version of a boundary counts."),
      choice<Healing::Precision>("read.precision.mode", TENON_FIELD(load.healing.precision),
          {{"measured", measured}, {"file", file}, {"0", file}, {"user", user}, {"1", user}},
          "measured", "Who says how exact the file is; gaps within that are bridged without a warning."),
      number("read.precision.val", TENON_FIELD(load.healing.user_precision), "LENGTH",
          "0.0001", "The user's precision, in the unit of the file."),
      choice<bool>("read.maxprecision.mode", TENON_FIELD(load.healing.max_repair_forced),
          {{"preferred", false}, {"0", false}, {"forced", true}, {"1", true}},
          "preferred", "Whether an edge may lie further from its surface than the widest gap to bridge."),
      number("read.maxprecision.val", TENON_FIELD(load.healing.max_repair), "MM",
          "1/1000 of each part's diagonal", "Another name for heal.max.repair."),
      toggle("read.stdsameparameter.mode", TENON_FIELD(load.healing.exact_pcurves),
          "off", "Fits the parameter curves of inexact edges finely, for the lowest tolerance."),
      number("read.encoderegularity.angle", TENON_FIELD(load.healing.smooth_angle), "RADIANS",
          "0.01", "The most that the normals beside a smooth edge differ; 0 marks no edge.", 0, kPi),
      text("read.iges.resource.name", TENON_FIELD(load.healing.sequence.resource), "FILE",
          "none", "The resource file that defines sequences of repair steps."),
      text("read.iges.sequence", TENON_FIELD(load.healing.sequence.name), "STEPS",
          "FixShape", "The repair steps after reading, or the name of their sequence."),
      choice<LengthUnit>("xstep.cascade.unit", TENON_FIELD(load.working_unit), unit_words(),
          "mm", "The working unit: that of measures, placements and rays. Written files keep their size."),
      choice<LengthUnit>("read.scale.unit", TENON_FIELD(load.working_unit), unit_words(),
          "mm", "An older name for xstep.cascade.unit."),
      toggle("read.name", TENON_FIELD(load.attributes.names), "on", "Reads names."),
      toggle("read.color", TENON_FIELD(load.attributes.colors), "on", "Reads colours."),
      toggle("read.layer", TENON_FIELD(load.attributes.layers), "on", "Reads layers."),
  };
}

std::vector<Setting> writing() {
  using enum IgesOptions::BrepMode;
  using enum IgesGlobalOptions::Resolution;
  return {
      choice<IgesOptions::BrepMode>("write.iges.brep.mode", TENON_FIELD(save.iges.brep_mode),
          {{"auto", automatic}, {"faces", faces}, {"0", faces}, {"brep", brep}, {"1", brep}},
          "auto", "Trimmed surfaces or B-rep entities; auto takes B-rep for solids."),
      toggle("write.convertsurface.mode", TENON_FIELD(save.iges.analytic_surfaces),
          "on", "Round B-rep faces lie on entities 192 to 198, or else on surfaces of revolution."),
      output_unit(),
      text("write.iges.header.author", TENON_FIELD(save.iges.global.author), "TEXT",
          "the input's", "The author in the header."),
      text("write.iges.header.company", TENON_FIELD(save.iges.global.company), "TEXT",
          "the input's", "The author's organisation."),
      text("write.iges.header.product", TENON_FIELD(save.iges.global.product), "TEXT",
          "the input's", "The sender's name for the product."),
      text("write.iges.header.receiver", TENON_FIELD(save.iges.global.receiver), "TEXT",
          "the sender's", "The receiver's name for the product."),
      choice<IgesGlobalOptions::Resolution>("write.precision.mode", TENON_FIELD(save.iges.global.resolution),
          {{"covering", covering}, {"least", least}, {"min", least}, {"-1", least}, {"average", average},
           {"0", average}, {"greatest", greatest}, {"max", greatest}, {"1", greatest}, {"session", stated},
           {"user", stated}, {"2", stated}},
          "covering", "The resolution in the header: enough for every gap, a tolerance, or write.precision.val."),
      number("write.precision.val", TENON_FIELD(save.iges.global.stated_resolution), "MM",
          "0.0001", "The resolution in the session mode."),
      text("write.iges.resource.name", TENON_FIELD(save.iges.sequence.resource), "FILE",
          "none", "The resource file that defines sequences of repair steps."),
      text("write.iges.sequence", TENON_FIELD(save.iges.sequence.name), "STEPS",
          "none", "The repair steps before writing IGES, or the name of their sequence."),
      toggle("write.name", TENON_FIELD(save.attributes.names), "on", "Writes names."),
      toggle("write.color", TENON_FIELD(save.attributes.colors), "on", "Writes colours."),
      toggle("write.layer", TENON_FIELD(save.attributes.layers), "on", "Writes layers."),
  };
}

// clang-format on

}  // namespace

std::vector<Setting> cascade_settings() {
  std::vector<Setting> rows = reading();
  for (Setting& row : writing()) rows.push_back(std::move(row));
  return rows;
}

}  // namespace tenon
