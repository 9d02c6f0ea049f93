// Units, the header, and the attributes that pass through.
#include "fixture.hpp"
#include "heal/heal.hpp"
#include "iges/syntax/file.hpp"

namespace tenon::test {
namespace {

using Writing = Configured;
using Font = LineStyle::Font;

/// By the specification's number.
std::string global_field(const std::string& text, std::size_t number) {
  Report report;
  return iges::parse(text, "out.igs", report).global.text(static_cast<iges::Global::Number>(number));
}

long entities_of_type(const std::string& text, int type) {
  Report report;
  return std::ranges::count(iges::parse(text, "out.igs", report).entities, type, &iges::Entity::type);
}

/// A drilled block, each kind of primitive that IGES has, and a wire, all placed off the origin.
Model mixed_model() {
  Model model;
  Part root;
  const auto place = [&](Part part) {
    const Transform where = translation({60.0 * root.instances.size(), 7, 9}) * rotation({}, {0, 0, 1}, 0.5);
    root.instances.push_back({model.parts.add(std::move(part)), where});
  };
  Draft draft = drilled_block({40, 20, 10}, 4);
  draft.wires.push_back({{segment({}, {1, 2, 3})}});
  place({draft});
  const csg::Profile disc{{circular_arc({}, 3)}};
  const csg::Profile section{{{Ellipse{{6, 0, 0}, {2, 0, 0}, {0, 0, 1}}, {0, kTurn}}}};
  for (const csg::Primitive& primitive : std::vector<csg::Primitive>{
           csg::Wedge{{4, 5, 6}, 2}, csg::Frustum{5, 3, 2}, csg::Ball{4}, csg::Ring{6, 2}, csg::Ellipsoid{{5, 4, 3}},
           csg::Extrusion{disc, {0, 0, 4}}, csg::Revolution{section}}) {
    place({CsgTree{{{primitive, translation({1, 2, 3})}}}});
  }
  model.parts.add(std::move(root));
  Report report;
  heal::heal(model, {}, report);
  return model;
}

void expect_scaled(const Measures& got, const Measures& wanted, double factor) {
  EXPECT_EQ(got.counts, wanted.counts);
  EXPECT_NEAR(got.volume / std::pow(factor, 3), wanted.volume, 1e-7 * wanted.volume);
  EXPECT_NEAR(got.area / std::pow(factor, 2), wanted.area, 1e-7 * wanted.area);
  EXPECT_TRUE(near(*got.centroid / factor, *wanted.centroid, 1e-5));
}

TEST_F(Writing, EachUnitFlagGivesOtherNumbersForTheSameSize) {
  const Document document = DocumentAccess::make(mixed_model(), "mixed");
  const Measures wanted = measure(document).total;
  const std::pair<const char*, double> units[] = {{"INCH", 25.4},  {"MM", 1},  {"MM", 1},       {"FT", 304.8},
                                                  {"MI", 1609344}, {"M", 1e3}, {"KM", 1e6},     {"MIL", 0.0254},
                                                  {"UM", 1e-3},    {"CM", 10}, {"UIN", 2.54e-5}};
  for (int flag = 1; flag <= 11; ++flag) {
    const auto [name, millimetres] = units[flag - 1];
    SCOPED_TRACE(name);
    const std::string file = saved(document, "write.iges.unit=" + std::to_string(flag));
    EXPECT_EQ(global_field(file, 14), std::to_string(flag));
    EXPECT_EQ(global_field(file, 15), name);
    expect_scaled(read(file).total(), wanted, 1);
    if (flag == 1) expect_scaled(read(file, "read.unit=mm").total(), wanted, 1 / millimetres);
  }
}

TEST_F(Writing, TheWorkingUnitIsThatOfMeasuresPlacementsAndRays) {
  const std::string file = saved(mixed_model());
  const Read metres = read(file, "xstep.cascade.unit=M");
  EXPECT_EQ(metres.document.unit(), LengthUnit::metre);
  expect_scaled(metres.total(), read(file).total(), 1e-3);
  EXPECT_EQ(measure(metres.document.in_unit(LengthUnit::millimetre)).total.volume, read(file).total().volume);

  const Document centimetres = read(saved(cart()), "read.scale.unit=cm").document;
  EXPECT_NEAR(centimetres.part(centimetres.root()).instances.at(1).placement.origin.x, 10, 1e-12);
  const Shot shot = Tracer(centimetres).shoot({{-1, 0.5, 0.5}, {1, 0, 0}});
  ASSERT_EQ(shot.segments.size(), 2U);
  EXPECT_NEAR(shot.segments[1].in, 11, 1e-9);
  EXPECT_NEAR(shot.segments[1].length(), 4, 1e-9);
}

TEST_F(Writing, TheWorkingUnitChangesNoByteOfAnyFormat) {
  const std::string file = saved(healed_model(drilled_block({40, 20, 10}, 4)));
  const Document plain = read(file).document, inches = read(file, "xstep.cascade.unit=INCH").document;
  for (const Format& format : formats()) {
    if (!format.writable || format.name == "STEP") continue;  // That needs the optional module.
    const std::string name = "out" + std::string(format.extensions[0]);
    EXPECT_TRUE(saved(plain, "write.mesh.chord=0.05", name) == saved(inches, "write.mesh.chord=0.05", name)) << name;
  }
}

TEST_F(Writing, RoundBrepFacesLieOnAnalyticSurfacesOrOnRevolutions) {
  for (const auto& [draft, type] :
       {std::pair{cylinder(3, 8), 192}, {cone(4, 0, 7), 194}, {sphere(5), 196}, {torus(9, 2), 198}}) {
    const Model model = healed_model(draft);
    const std::string on = saved(model, "write.iges.brep.mode=1 write.convertsurface.mode=On");
    const std::string off = saved(model, "write.iges.brep.mode=1 write.convertsurface.mode=Off");
    EXPECT_EQ(std::pair(entities_of_type(on, type), entities_of_type(on, 120)), std::pair(1L, 0L));
    EXPECT_EQ(std::pair(entities_of_type(off, type), entities_of_type(off, 120)), std::pair(0L, 1L));
    expect_scaled(read(off).total(), read(on).total(), 1);
  }
  EXPECT_EQ(entities_of_type(saved(cart(), "write.iges.brep.mode=0"), 144), 6);
  EXPECT_EQ(entities_of_type(saved(cart(), "write.iges.brep.mode=1"), 510), 6);
}

TEST_F(Writing, TheHeaderNamesWhoIsSetAndOtherwiseWhoTheInputDoes) {
  Sample sample;
  sample.sheet();
  const Document document = read(sample.text()).document;
  const auto names = [](const std::string& file) {
    return std::vector{global_field(file, 3), global_field(file, 12), global_field(file, 21), global_field(file, 22)};
  };
  using Names = std::vector<std::string>;
  EXPECT_EQ(names(saved(document)), (Names{"CLAMP", "CLAMP", "Ada", "Works"}));
  EXPECT_EQ(names(saved(document,
                        "write.iges.header.product=P,1; write.iges.header.receiver=Yard write.iges.header.author= "
                        "write.iges.header.company=Müller")),
            (Names{"P,1;", "Yard", "", "Müller"}));
}

TEST_F(Writing, TheResolutionFollowsTheTolerancesOrIsStated) {
  Brep brep = healed(brick());
  for (Edge& edge : brep.edges) edge.tolerance = 0.01;
  for (Vertex& vertex : brep.vertices) vertex.tolerance = 0.02;
  brep.vertices.begin()->tolerance = 0.1;
  for (const auto& [mode, resolution] :
       {std::pair{"covering", 0.2125}, {"-1", 0.01}, {"0", 0.02}, {"1", 0.1}, {"2", 0.5}}) {
    const std::string pairs = std::string("write.precision.val=0.5 write.precision.mode=") + mode;
    EXPECT_NEAR(std::stod(global_field(saved(model_of({brep}), pairs), 19)), resolution, 1e-12);
    EXPECT_NEAR(std::stod(global_field(saved(model_of({brep}), pairs + " write.iges.unit=cm"), 19)), resolution / 10,
                1e-12);
  }
  EXPECT_GT(std::stod(global_field(saved(cart(), "write.precision.mode=Least"), 19)), 0);
}

TEST_F(Writing, EachSwitchDropsItsOwnAttribute) {
  Brep brep = healed(brick());
  brep.bodies.begin()->attributes = {"BRICK", kRed, {7}};
  Model model = model_of({brep});
  model.layer_names[7] = "walls";
  const auto kept = [](const Read& got) {
    const BodyInfo body = got.document.part(got.document.root()).bodies.at(0);
    EXPECT_EQ(body.layers.empty(), body.face_layers.empty() && got.document.layer_names().empty());
    EXPECT_EQ(!body.color, body.face_colors.empty());
    return std::array{!body.name.empty(), body.color.has_value(), !body.layers.empty()};
  };
  const std::string switches[] = {"name", "color", "layer"};
  for (std::size_t i = 0; i < 3; ++i) {
    const std::array wanted{i != 0, i != 1, i != 2};
    EXPECT_EQ(kept(read(saved(model), "read." + switches[i] + "=off")), wanted);
    EXPECT_EQ(kept(read(saved(model, "write." + switches[i] + "=0"))), wanted);
  }
  const Document document = DocumentAccess::make(cart(), "cart");
  EXPECT_TRUE(holds(saved(document, "", "out.obj"), "LEFT"));
  EXPECT_FALSE(holds(saved(document, "write.name=off", "out.obj"), "LEFT"));
}

TEST_F(Writing, LineFontsAndWeightsCarryThrough) {
  Sample sample;
  sample.units = "1.,10,2HCM";
  sample.line_weights = "8,0.2";
  sample.line({}, {1, 0, 0}, {.font = 2, .weight = 2});
  sample.list(402, {sample.line({}, {0, 1, 0}), sample.line({}, {0, 0, 1}, {.font = 5})},
              {.form = 7, .font = 3, .weight = 3});
  sample.line({}, {1, 1, 0}, {.font = -sample.add_text(304, "4,9.,1.,2.,1.,1HA", {2})});
  sample.sheet({.font = 1, .weight = 1});
  sample.add(158, {1, 9, 9, 9}, {.font = 2});
  const Pointer figure = sample.add_text(308, "0,1HF,1," + std::to_string(int(sample.line({}, {2, 2, 2}))));
  sample.add(408, {figure, 0, 0, 0, 1}, {.font = 4, .weight = 8});

  const auto styles = [](const Document& document) {
    std::vector<std::pair<Font, double>> all;
    const auto add = [&](const LineStyle& line) {
      if (line != LineStyle{}) all.emplace_back(line.font, std::round(1e6 * line.width) / 1e6);
    };
    for (std::size_t i = 0; i < document.part_count(); ++i) {
      const PartInfo part = document.part(i);
      add(part.line);
      std::ranges::for_each(part.wire_lines, add);
      for (const BodyInfo& body : part.bodies) std::ranges::for_each(body.face_lines, add);
      for (const InstanceInfo& instance : part.instances) add(instance.line);
    }
    std::ranges::sort(all);
    return all;
  };
  const std::vector<std::pair<Font, double>> wanted{{Font::solid, 0.25},   {Font::dashed, 0},     {Font::dashed, 0.5},
                                                    {Font::phantom, 0.75}, {Font::centreline, 0}, {Font::centreline, 2},
                                                    {Font::dotted, 0.75}};
  const Read given = read(sample.text());
  EXPECT_EQ(styles(given.document), wanted);
  EXPECT_EQ(given.count("iges-line-font"), 1);
  for (const std::string pairs :
       {"", "write.iges.unit=in write.iges.brep.mode=brep", "write.iges.assemblies=subfigures"}) {
    EXPECT_EQ(styles(read(saved(given.document, pairs)).document), wanted) << pairs;
  }
}

}  // namespace
}  // namespace tenon::test
