#include "fixture.hpp"
#include "heal/primitives.hpp"

namespace tenon::test {
namespace {

class Step : public WithKernel {
 protected:
  Report write(Model model, StepOptions options = {}) const {
    return save(document_of(std::move(model)), folder / "out.step", {.step = options, .kernel = kernel});
  }
  Loaded read(const std::string& text, LoadOptions options = {}) const {
    options.kernel = kernel;
    return load_bytes(text, "in.step", options);
  }
  std::string text_of(Model model) const {
    EXPECT_FALSE(has_errors(write(std::move(model))));
    return content("out.step");
  }
  Document round_trip(Model model) const {
    const Loaded loaded = read(text_of(std::move(model)));
    for (const Diagnostic& note : loaded.report) EXPECT_EQ(note.severity, Severity::info) << to_string(note);
    return loaded.document;
  }
};

std::size_t count(const std::string& text, const std::string& word) {
  std::size_t found = 0;
  for (std::size_t at = text.find(word); at != std::string::npos; at = text.find(word, at + 1)) ++found;
  return found;
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  EXPECT_TRUE(holds(text, from)) << from;
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

/// Each shape is a part, and the root places them all.
Model assembly_of(std::vector<Brep> shapes) {
  Model model;
  Part root;
  for (Brep& shape : shapes) root.instances.push_back({model.parts.add({std::move(shape)})});
  model.parts.add(root);
  return model;
}

TEST_F(Step, KeepsEveryKindOfSurfaceAtAnyScale) {
  const Transform askew = rotation({1, 2, 3}, {3, -1, 2}, 0.7);
  std::vector<Brep> shapes;
  for (const Draft& draft : {drilled_block({40, 20, 10}, 3), cone(5, 2, 7), cone(2, 5, 7), cone(4, 0, 9), sphere(6),
                             torus(9, 2), pillow({8, 6, 2}, 1), ellipsoid({3, 4, 5})}) {
    shapes.push_back(healed(moved(draft, askew)));
  }
  shapes.push_back(heal::solid_of(csg::Ring{2, 3}));
  shapes.push_back(heal::solid_of(csg::Frustum{5, 2, 2}, {.x = {2, 0.5, 0}}));
  const NurbsCurve drop{{3, {0, 0, 0, 0, 1, 2, 2, 2, 2}},
                        {{0, 0, 0, 1}, {4, -3, 0, 1}, {9, 0, 0, 1}, {4, 3, 0, 1}, {0, 0, 0, 1}}};
  shapes.push_back(heal::solid_of(csg::Extrusion{{{whole(drop)}}, {0, 0, 4}}));  // closed, and without weights
  shapes.push_back(healed(together(sphere(6), sphere(2))));
  shapes.push_back(healed(cylinder(0.002, 0.01)));
  shapes.push_back(healed(moved(cylinder(2, 5), translation({1e6, 0, 0}) * askew)));
  shapes.push_back(healed(cylinder(2e4, 2e5)));
  const Model model = assembly_of(shapes);

  const Measurement wanted = measure(document_of(model)), got = measure(round_trip(model));
  ASSERT_EQ(got.parts.size(), wanted.parts.size());
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    const Measures &a = wanted.parts[i].measures, &b = got.parts[i].measures;
    EXPECT_EQ(b.counts, a.counts) << i;
    EXPECT_NEAR(b.volume, a.volume, 1e-7 * a.volume) << i;
    EXPECT_NEAR(b.area, a.area, 1e-7 * a.area) << i;
    EXPECT_LT(distance(b.centroid.value_or(Vec3{}), *a.centroid), 1e-7 * a.box.diagonal()) << i;
  }
  EXPECT_EQ(count(content("out.step"), "BREP_WITH_VOIDS"), 1);
}

TEST_F(Step, HandsOverTheTopologyAsItIs) {
  const Model model = healed_model(drilled_block({40, 20, 10}, 3));
  const Brep& brep = *model.parts[model.root()].brep();
  const std::string text = text_of(model);
  EXPECT_EQ(count(text, "ADVANCED_FACE("), brep.faces.size());
  EXPECT_EQ(count(text, "EDGE_CURVE("), brep.edges.size());
  EXPECT_EQ(count(text, "VERTEX_POINT("), brep.vertices.size());
  EXPECT_EQ(count(text, "CYLINDRICAL_SURFACE("), 1);
  EXPECT_EQ(count(text, "MANIFOLD_SOLID_BREP("), 1);
}

TEST_F(Step, ClosesASplineAtItsSeam) {
  Brep tube = heal::solid_of(csg::Frustum{5, 2, 2}, {.x = {2, 0, 0}});
  const std::string closed = text_of(model_of({tube}));
  for (Face& face : tube.faces) {
    auto* spline = std::get_if<NurbsSurface>(&face.surface);
    if (spline != nullptr) *spline = unrolled(*spline, 0, spline->u.range().padded(0.1));
  }
  EXPECT_EQ(count(text_of(model_of({tube})), "CARTESIAN_POINT"), count(closed, "CARTESIAN_POINT"));
}

TEST_F(Step, WritesEitherSchemaAndTheSameBytesEachTime) {
  for (const auto& [word, format] : {std::pair{"AP214", "STEP AP214"}, std::pair{"AP242", "STEP AP242"}}) {
    Settings settings;
    settings.set("write.step.schema", word);
    settings.save.step.date = std::chrono::sys_days(std::chrono::year{2020} / 2 / 3);
    write(cart(), settings.save.step);
    const std::string first = content("out.step");
    write(cart(), settings.save.step);
    EXPECT_EQ(content("out.step"), first);
    const Provenance provenance = read(first).document.provenance();
    EXPECT_EQ(provenance.format, format);
    EXPECT_EQ(provenance.created, "2020-02-03T00:00:00Z");
  }
}

TEST_F(Step, KeepsTheAssemblyWithItsNamesAndColours) {
  const Document document = round_trip(cart());
  EXPECT_EQ(count(content("out.step"), "MANIFOLD_SOLID_BREP("), 1);
  ASSERT_EQ(document.part_count(), 2);
  const PartInfo brick = document.part(0), root = document.part(1);
  EXPECT_EQ(brick.name, "BRICK");
  EXPECT_EQ(brick.color, kRed);
  EXPECT_TRUE(brick.entity.starts_with("#"));
  EXPECT_EQ(root.name, "CART");
  ASSERT_EQ(root.instances.size(), 2);
  EXPECT_EQ(root.instances[0].name, "LEFT");
  EXPECT_EQ(root.instances[1].name, "RIGHT");
  EXPECT_EQ(root.instances[1].placement, translation({100, 0, 0}));
}

TEST_F(Step, KeepsWhatIsSaidOfBodiesFacesWiresAndPoints) {
  const std::string awkward =
      "it's \\X2\\ a;b) #1=\"\xc3\xa9\xe6\xad\xaf\xf0\x9f\x94\xa9 " + std::string(100, 'w') + " end";
  const Color glass{0.25, 0.5, 0.125, 0.5};
  Model model = open_brick();
  Brep& brep = std::get<Brep>(model.parts[model.root()].shape);
  brep.bodies.begin()->attributes = {awkward, glass, {7}};
  brep.faces.begin()->attributes = {"DATUM", kBlue};
  brep.wires.push_back({{segment({0, 0, 50}, {5, 0, 50}), circular_arc({{0, 0, 50}}, 5, {0, 2})}, {"PATH", kRed}});
  brep.points.push_back({{1, 2, 3}, {"PIN"}});
  model.layer_names[7] = "Skin";
  model.parts[model.root()].instances.push_back({Id<Part>(0), translation({0, 90, 0})});
  Model nested{{}, model.layer_names};
  nested.parts.add({healed(brick())});
  nested.parts.add(model.parts[model.root()]);

  const Document document = round_trip(nested);
  EXPECT_EQ(measure(document).total.counts, measures_of(nested).counts);
  EXPECT_EQ(document.layer_names(), model.layer_names);
  const PartInfo part = document.part(document.root());
  EXPECT_EQ(part.name, "");
  ASSERT_EQ(part.bodies.size(), 1);
  EXPECT_EQ(part.bodies[0].name, awkward);
  EXPECT_EQ(part.bodies[0].color, glass);
  EXPECT_EQ(part.bodies[0].layers, std::vector{7});
  EXPECT_EQ(part.bodies[0].face_colors, std::vector{kBlue});
  const Brep& back = *DocumentAccess::model(document).parts[Id<Part>(document.root())].brep();
  EXPECT_EQ(back.faces.begin()->attributes.name, "DATUM");
  EXPECT_EQ(back.wires.at(0).attributes.name, "PATH");
  EXPECT_EQ(back.wires[0].attributes.color, kRed);
  EXPECT_LT(distance(back.wires[0].arcs.back().end(), brep.wires[0].arcs[1].end()), 1e-12);
  EXPECT_EQ(back.points.at(0).attributes.name, "PIN");
  EXPECT_TRUE(std::ranges::all_of(content("out.step"), [](char c) { return c == '\n' || (c >= ' ' && c < 127); }));
}

TEST_F(Step, CopiesAPartForMirrorsStretchesAndColours) {
  Model model;
  const Id<Part> part = model.parts.add({healed(moved(cone(5, 2, 7), translation({9, 0, 0}))), {}, {"PEG", kRed}});
  const Transform mirror{.x = {-1, 0, 0}};
  model.parts.add({{},
                   {{part},
                    {part, translation({0, 30, 0}), {.color = kBlue}},
                    {part, mirror},
                    {part, rotation({0, 0, 20}, {1, 0, 0}, 2) * mirror},
                    {part, {.x = {2, 1, 0}, .origin = {40, 0, 0}}}}});
  const Report report = write(model);
  EXPECT_TRUE(holds(note_of(report, "step-part-copied").message, "4 times"));
  EXPECT_EQ(note_of(report, "step-stretch-applied").severity, Severity::warning);

  const Document document = read(content("out.step")).document;
  const Measures wanted = measures_of(model), got = measure(document).total;
  EXPECT_NEAR(got.volume, wanted.volume, 1e-7 * wanted.volume);
  EXPECT_LT(distance(*got.centroid, *wanted.centroid), 1e-6);
  const std::vector<InstanceInfo> instances = document.part(document.root()).instances;
  EXPECT_EQ(document.part(instances.at(0).part).color, kRed);
  EXPECT_EQ(document.part(instances.at(1).part).color, kBlue);
}

/// AP203 in inches: a quarter of a round wall as a surface of linear extrusion, whose line is turned into a surface of
/// revolution too, and placed twice, once in blue.
constexpr const char* kSample = R"(ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('walls'),'2;1');
FILE_NAME('w','2001-01-01T00:00:00',('Ann'),('Acme'),'','by hand','');
FILE_SCHEMA(('CONFIG_CONTROL_DESIGN'));
ENDSEC;
DATA;
#1=APPLICATION_CONTEXT('');#2=MECHANICAL_CONTEXT('',#1,'mechanical');#3=DESIGN_CONTEXT('',#1,'design');
#4=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));#5=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#4);
#6=DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);#7=(CONVERSION_BASED_UNIT('INCH',#5)LENGTH_UNIT()NAMED_UNIT(#6));
#8=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
#9=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#7,#8))REPRESENTATION_CONTEXT('',''));
#10=CARTESIAN_POINT('',(0.,0.,0.));#11=CARTESIAN_POINT('',(0.,0.,3.));#12=CARTESIAN_POINT('',(2.,0.,0.));
#13=CARTESIAN_POINT('',(0.,2.,0.));#14=CARTESIAN_POINT('',(0.,2.,3.));#15=CARTESIAN_POINT('',(2.,0.,3.));
#16=DIRECTION('',(0.,0.,1.));#17=DIRECTION('',(1.,0.,0.));#18=VECTOR('',#16,1.);
#19=AXIS2_PLACEMENT_3D('',#10,#16,#17);#20=AXIS2_PLACEMENT_3D('',#11,#16,#17);
#21=CIRCLE('',#19,2.);#22=CIRCLE('',#20,2.);#23=LINE('',#12,#18);#24=LINE('',#13,#18);
#25=VERTEX_POINT('',#12);#26=VERTEX_POINT('',#13);#27=VERTEX_POINT('',#14);#28=VERTEX_POINT('',#15);
#29=EDGE_CURVE('',#25,#26,#21,.T.);#30=EDGE_CURVE('',#26,#27,#24,.T.);
#31=EDGE_CURVE('',#28,#27,#22,.T.);#32=EDGE_CURVE('',#25,#28,#23,.T.);
#33=ORIENTED_EDGE('',*,*,#29,.T.);#34=ORIENTED_EDGE('',*,*,#30,.T.);
#35=ORIENTED_EDGE('',*,*,#31,.F.);#36=ORIENTED_EDGE('',*,*,#32,.F.);
#37=EDGE_LOOP('',(#33,#34,#35,#36));#38=FACE_OUTER_BOUND('',#37,.T.);
#39=SURFACE_OF_LINEAR_EXTRUSION('',#21,#18);#40=AXIS1_PLACEMENT('',#10,#16);
#41=ADVANCED_FACE('NONE',(#38),#39,.T.);#42=OPEN_SHELL('',(#41));#43=SHELL_BASED_SURFACE_MODEL('',(#42));
#44=MANIFOLD_SURFACE_SHAPE_REPRESENTATION('',(#19,#43),#9);
#45=PRODUCT('WALL','','',(#2));#46=PRODUCT_DEFINITION_FORMATION('','',#45);#47=PRODUCT_DEFINITION('','',#46,#3);
#48=PRODUCT_DEFINITION_SHAPE('','',#47);#49=SHAPE_DEFINITION_REPRESENTATION(#48,#44);
#50=PRODUCT('T','TOWER','',(#2));#51=PRODUCT_DEFINITION_FORMATION('','',#50);#52=PRODUCT_DEFINITION('','',#51,#3);
#53=PRODUCT_DEFINITION_SHAPE('','',#52);#54=SHAPE_REPRESENTATION('',(#19,#20),#9);
#55=SHAPE_DEFINITION_REPRESENTATION(#53,#54);
#56=NEXT_ASSEMBLY_USAGE_OCCURRENCE('1','LOW','',#52,#47,$);#57=PRODUCT_DEFINITION_SHAPE('','',#56);
#58=ITEM_DEFINED_TRANSFORMATION('','',#19,#19);#60=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#59,#57);
#59=(REPRESENTATION_RELATIONSHIP('','',#44,#54)REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#58)
SHAPE_REPRESENTATION_RELATIONSHIP());
#61=NEXT_ASSEMBLY_USAGE_OCCURRENCE('2','HIGH','',#52,#47,$);#62=PRODUCT_DEFINITION_SHAPE('','',#61);
#63=ITEM_DEFINED_TRANSFORMATION('','',#19,#20);#65=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#64,#62);
#64=(REPRESENTATION_RELATIONSHIP('','',#44,#54)REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#63)
SHAPE_REPRESENTATION_RELATIONSHIP());
#66=DRAUGHTING_PRE_DEFINED_COLOUR('blue');#67=FILL_AREA_STYLE_COLOUR('',#66);#68=FILL_AREA_STYLE('',(#67));
#69=SURFACE_STYLE_FILL_AREA(#68);#70=SURFACE_SIDE_STYLE('',(#69));#71=SURFACE_STYLE_USAGE(.BOTH.,#70);
#72=SHAPE_REPRESENTATION('',(#20),#9);#73=SHAPE_DEFINITION_REPRESENTATION(#62,#72);
#74=PRESENTATION_STYLE_BY_CONTEXT((#71),#72);#75=STYLED_ITEM('',(#74),#43);
ENDSEC;
END-ISO-10303-21;
)";

TEST_F(Step, ReadsAp203InInchesWithAColouredOccurrence) {
  const Loaded loaded = read(kSample);
  EXPECT_FALSE(has_errors(loaded.report));
  const Provenance& provenance = loaded.document.provenance();
  EXPECT_EQ(provenance.format, "STEP AP203");
  EXPECT_EQ(provenance.unit, "in");
  EXPECT_EQ(provenance.author, "Ann");
  const Measures measures = measure(loaded.document).total;
  EXPECT_NEAR(measures.area, 6 * kPi * 25.4 * 25.4, 1e-6);
  EXPECT_NEAR(measures.box.max.z, 6 * 25.4, 1e-9);
  EXPECT_EQ(loaded.document.part(0).name, "WALL");
  const PartInfo root = loaded.document.part(1);
  EXPECT_EQ(root.name, "TOWER");
  EXPECT_EQ(root.instances.at(0).color, std::nullopt);
  EXPECT_EQ(root.instances.at(1).color, (Color{0, 0, 1}));

  EXPECT_NEAR(measure(read(kSample, {.millimetres_per_unit = 10}).document).total.box.max.z, 60, 1e-9);
}

TEST_F(Step, ReadsRevolvedAndOffsetSurfaces) {
  const std::string extrusion = "SURFACE_OF_LINEAR_EXTRUSION('',#21,#18)";
  const std::string offset =
      "OFFSET_SURFACE('',#80,1.,.F.);#81=CIRCLE('',#19,1.);#80=SURFACE_OF_LINEAR_EXTRUSION('',#81,#18)";
  for (const std::string& surface : {std::string("SURFACE_OF_REVOLUTION('',#23,#40)"), offset}) {
    const Loaded loaded = read(replaced(kSample, extrusion, surface), {.millimetres_per_unit = 1});
    EXPECT_NEAR(measure(loaded.document).total.area, 6 * kPi, 1e-5) << surface;
    EXPECT_EQ(note_of(loaded.report, "step-offset-fitted").entity, surface == offset ? "#41" : "");
  }
}

TEST_F(Step, SaysWhatIsWrongWithADamagedFile) {
  const std::string text = kSample;
  EXPECT_TRUE(holds(refusal_of([&] { read(text.substr(0, 900)); }), "in.step: line 15: the file is cut short"));
  EXPECT_TRUE(
      holds(refusal_of([&] { read("ISO-10303-21; ((( END-ISO-10303-21;"); }), "in.step: cannot read it as STEP"));
  EXPECT_TRUE(holds(refusal_of([&] { read(text, {.limits = {.entities = 50}}); }), "limit.entities"));
  EXPECT_TRUE(holds(refusal_of([&] { read(text, {.limits = {.nesting = 0}}); }), "limit.nesting"));
  for (const auto& [from, to] :
       {std::pair{"(#38),#39", "(#38),#999"}, std::pair{"#21=CIRCLE('',#19,2.)", "#21=CIRCLE('',#19,-2.)"},
        std::pair{"(0.,2.,3.)", "(0.,2.,3.E999)"}, std::pair{"'HIGH','',#52,#47", "'HIGH','',#47,#52"}}) {
    bool has_error = false;
    const std::string refusal =
        refusal_of([&, damaged = replaced(text, from, to)] { has_error = has_errors(read(damaged).report); });
    EXPECT_TRUE(has_error || holds(refusal, "in.step")) << to;
  }
}

TEST_F(Step, ReportsTheAnnotationAndColoursThatItDoesNotRead) {
  const std::string more =
      "#90=SHAPE_ASPECT('','',$,.T.);#91=DIMENSIONAL_SIZE(#90,'diameter');#92=COLOUR_RGB('',1.,0.,0.);"
      "#93=STYLED_ITEM('',(),#43);#94=CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM('',(),#43,#93,(#43,#43));";
  const Report report = read(replaced(kSample, "#43=SHELL", more + "#43=SHELL")).report;
  for (const char* code : {"step-not-translated", "step-color-skipped"}) {
    EXPECT_EQ(std::ranges::count(report, code, &Diagnostic::code), 1) << code;
  }
}

TEST_F(Step, FollowsReferencesOnlyWithinTheLibrary) {
  write(cart());
  const auto referring_to = [](const std::string& name) {
    return replaced(replaced(kSample, "(#19,#43),#9", "(#19),#9"), "#43=SHELL_BASED_SURFACE_MODEL('',(#42));",
                    "#43=DOCUMENT_TYPE('');#90=DOCUMENT_FILE('" + name +
                        "','','',#43,'',$);"
                        "#91=APPLIED_DOCUMENT_REFERENCE(#90,'',(#47));");
  };
  const Loaded whole = load(put("top.step", referring_to("OUT.STEP")), {.kernel = kernel});
  const Measurement measurement = measure(whole.document);
  EXPECT_NEAR(measurement.total.volume, 4 * 8000, 1e-6);
  EXPECT_EQ(whole.document.part_count(), 3);
  EXPECT_TRUE(whole.document.part(0).entity.starts_with("out.step:#"));

  std::filesystem::create_directory(folder / "inner");
  for (const char* name : {"absent.step", "../out.step", "top.step"}) {
    const Loaded loaded = load(put("inner/top.step", referring_to(name)), {.kernel = kernel});
    EXPECT_EQ(note_of(loaded.report, "step-reference-lost").severity, Severity::error) << name;
    EXPECT_EQ(measure(loaded.document).total.volume, 0) << name;
  }
}

using StepWithoutKernel = KernelFiles;

TEST_F(StepWithoutKernel, SaysWhatToInstallAndTouchesNoFile) {
  put("old.step", "old");
  const KernelOptions none{folder / "nothing"};
  EXPECT_TRUE(holds(refusal_of([&] { save(document_of(cart()), folder / "old.step", {.kernel = none}); }),
                    "libocct-data-exchange-dev"));
  EXPECT_EQ(content("old.step"), "old");
  EXPECT_TRUE(
      holds(refusal_of([&] { load_bytes(kSample, "in.step", {.kernel = none}); }), "libocct-data-exchange-dev"));
}

TEST_F(StepWithoutKernel, OutlivesAKernelThatCrashesHangsOrTalksNonsense) {
  for (const auto& [commands, cause] :
       {std::pair{"kill -SEGV $$", "crashed (signal 11)"}, std::pair{"exec sleep 100", "stopped at its limit"},
        std::pair{"echo ????????????????", "without an answer"}, std::pair{"exit 3", "another version"}}) {
    const KernelOptions mock{script(commands), holds(commands, "sleep") ? 0.02 : 20};
    EXPECT_TRUE(holds(refusal_of([&] { load_bytes(kSample, "in.step", {.kernel = mock}); }), cause)) << cause;
  }
}

}  // namespace
}  // namespace tenon::test
