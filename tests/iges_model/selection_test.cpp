#include <algorithm>

#include "drawing.hpp"

namespace tenon::test {
namespace {

class Selections : public testing::Test, protected Drawing {
 protected:
  void expect(const std::string& expression, const Numbers& pointers) const {
    EXPECT_EQ(model.select(expression), ranks(pointers)) << expression;
  }
  Measures loaded(const std::string& expression) const {
    return measure(load_bytes(sample.text(), "sample.igs", {.select = expression}).document).total;
  }
  /// The four sides stand before the composite curve.
  Numbers sides() const { return {outline - 8, outline - 6, outline - 4, outline - 2}; }
};

TEST_F(Selections, OperatorsOfTheGuide) {
  EXPECT_EQ(model.select("xst-model-all").size(), model.size());
  expect("xst-model-roots", {group, hidden, left, right, drawing});
  expect("xst-transferrable-roots", {group, hidden, left, right});
  expect("", {group, hidden, left, right});
  expect("xst-transferrable-all iges-type(>=300)", {group, definition, left, right});
  expect("iges-visible-roots", {group, left, right, drawing});
  expect("iges-visible-transf-roots", {group, left, right});
  expect("iges-blanked-roots", {hidden});
  expect("iges-blanked-transf-roots", {hidden});
  expect("iges-status-independant iges-type(128)", {whole});
  expect("iges-bypass-group", {trimmed, whole, hidden, left, right, drawing});
  expect("iges-bypass-subfigure", {group, hidden, red, blue, drawing});
  expect("iges-bypass-group-subfigure", {trimmed, whole, hidden, red, blue, drawing});
  expect("iges-faces", {trimmed, whole, red, blue});
  expect("iges-surfaces", {base, whole, red, blue});
  expect("iges-curves-3d", {outline, hidden});
  expect("iges-basic-curves-3d iges-faces", sides());
  expect("iges-basic-geom", {outline, whole, hidden, red, blue});
  expect("xst-shared + iges-type(404)", {dimension, view});
  expect("xst-sharing xst-sharing iges-type(124)", {group, definition});
}

TEST_F(Selections, Signatures) {
  expect("iges-type(408)", {left, right});
  expect("iges-type(402 7)", {group});
  expect("iges-type(=144|=216)", {trimmed, dimension});
  expect("iges-type(21!212)", {leader, dimension});
  expect("xst-type(Subfigure)", {definition, left, right});
  expect("xst-type(=Subfigure)", {});
  expect("xst-type(=SubfigureDef)", {definition});
  expect("xst-type(!Subfigure) xst-model-roots", {group, hidden, drawing});
  expect("xst-type(!=Line) xst-type(Line)", {dimension});
  expect("iges-level-number(/7/)", {group});
  expect("iges-color-name(RED|teal)", {group, red});
  expect("iges-color-rgb(=0,50,50)", {group});
  EXPECT_EQ(model.signature("iges-status", rank_of(note)), "0,1,1,0");
  const std::vector<IgesCount> counts = model.count("color", model.select("iges-faces"));
  ASSERT_EQ(counts.size(), 3U);
  EXPECT_EQ(counts[1].value, "#008080");
  EXPECT_EQ(counts[1].entities, ranks({trimmed, whole}));
}

TEST_F(Selections, ByWhatAShapeShows) {
  expect("level(5)", {trimmed});
  expect("level(7)", {whole});
  expect("level(>0)", {trimmed, whole});
  expect("visible level(!5)", {whole, red, blue});
  expect("color(teal)", {trimmed, whole});
  expect("colour(#FF0000|blue)", {red, blue});
  expect("color(none)", {hidden});
  expect("name(l*)", {trimmed, left});
  expect("name(LID(2))", {trimmed});
  expect("name(\"top (a)!\")", {group});
  expect("name(!top*!pair)", {hidden});
}

TEST_F(Selections, RanksLabelsAndUnions) {
  expect("1", {1});
  expect("D3,#4", {3, 7});
  expect("(1, D5-D9)", {1, 5, 7, 9});
  expect("color(red) or iges-blanked-roots or D1", {1, hidden, red});
  EXPECT_EQ(model.select("iges-faces", ranks({left})), ranks({red, blue}));
}

TEST_F(Selections, MistakesAreExplained) {
  for (const auto& [expression, advice] :
       std::vector<std::pair<std::string, std::string>>{{"iges-face", "did you mean 'iges-faces'"},
                                                        {"levle(3)", "did you mean 'level'"},
                                                        {"D4", "labels are odd"},
                                                        {"999", "no entity '999'"},
                                                        {"level(5", "pair up"},
                                                        {")(", "pair up"},
                                                        {"level", "level(TEXT)"},
                                                        {"level()", "needs something"},
                                                        {"level(>x)", "no number"},
                                                        {"iges-faces(1)", "not a signature"},
                                                        {"D1 or", "each side"},
                                                        {"or D1", "each side"},
                                                        {"level(9)", "no entity matches"}}) {
    const std::string& given = expression;
    const std::string refusal = refusal_of([&] { loaded(given); });
    EXPECT_TRUE(refusal.starts_with("sample.igs: ") && refusal.find(advice) != std::string::npos) << refusal;
  }
}

TEST_F(Selections, LoadWhatIsChosenWhereTheFilePutsIt) {
  EXPECT_NEAR(loaded("level(5)").area, 16, 1e-6);
  EXPECT_NEAR(loaded("iges-surfaces level(5)").area, 100, 1e-6);
  EXPECT_TRUE(near(loaded("color(blue)").box, {{100, 0, 30}, {210, 10, 30}}));
  EXPECT_TRUE(near(loaded("name(right)").box, {{200, 0, 0}, {210, 10, 30}}));
  EXPECT_EQ(loaded("name(pair)").counts.faces, 4U);
  EXPECT_EQ(loaded("name(left) or color(red)").counts.faces, 3U);
  EXPECT_EQ(loaded("iges-blanked-roots").counts, (Counts{.wires = 1}));
  EXPECT_EQ(loaded("iges-basic-curves-3d iges-faces").counts, (Counts{.wires = 4}));
  for (const char* everything : {"xst-model-all", "xst-model-roots", "iges-faces or iges-blanked-roots"}) {
    EXPECT_NEAR(loaded(everything).area, 516, 1e-6) << everything;
    EXPECT_EQ(loaded(everything).counts.wires, 1U) << everything;
  }
}

TEST_F(Selections, MapEntitiesToShapesAndBack) {
  const IgesTransfer result = model.transfer();
  EXPECT_EQ(result.roots, ranks({group, left, right}));
  const auto kinds = [&](Pointer entity) {
    std::string text;
    for (const IgesShape& shape : result.shapes_of(rank_of(entity))) text += std::string(to_string(shape.kind)) + " ";
    return text;
  };
  EXPECT_EQ(kinds(trimmed), "face ");
  EXPECT_EQ(kinds(group), "shell shell ");
  EXPECT_EQ(kinds(sides()[0]), "edge ");
  EXPECT_EQ(kinds(definition), "part ");
  EXPECT_EQ(kinds(dimension) + kinds(hidden), "");
  const IgesShape instance = result.shapes_of(rank_of(right)).at(0), face = result.shapes_of(rank_of(blue)).at(0);
  EXPECT_EQ(result.document.part(instance.part).instances.at(instance.index).name, "RIGHT");
  EXPECT_EQ(result.document.part(face.part).name, "PAIR");
  EXPECT_EQ(std::ranges::count(result.shapes, IgesShape::Kind::face, &IgesShape::kind), 4);
  EXPECT_EQ(model.transfer(ranks({hidden})).shapes_of(rank_of(hidden)).at(0).kind, IgesShape::Kind::wire);
}

TEST(Selection, TakesFacesAndEdgesOutOfAMovedSolid) {
  Sample sample;
  const Pointer shell = sample.block_shell({}, {4, 2, 1});
  sample.add(186, {shell, 1, 0}, {.matrix = sample.matrix({.origin = {10, 0, 0}}), .color = 3});
  const IgesModel model = model_from(sample);
  const auto measured = [&](const char* selection) {
    return measure(model.transfer({.select = selection}).document).total;
  };
  EXPECT_NEAR(measured("color(green)").volume, 8, 1e-9);
  EXPECT_TRUE(near(measured("iges-faces").box, {{10, 0, 0}, {14, 2, 1}}));
  EXPECT_EQ(measured("iges-curves-3d").counts.wires, 12U);
  EXPECT_TRUE(near(measured("iges-curves-3d").box, {{10, 0, 0}, {14, 2, 1}}));
}

TEST(Selection, PrunesSolidAssemblies) {
  Sample sample;
  const Pointer small = sample.add(158, {1, 0, 0, 0}, {.color = 2}),
                large = sample.add(158, {5, 0, 0, 0}, {.color = 3});
  const Pointer inner = sample.add(184, {2, small, large, sample.matrix({.origin = {20, 0, 0}}), 0});
  sample.add(184, {2, inner, inner, 0, sample.matrix({.origin = {0, 50, 0}})});
  const Measures red = measure(model_from(sample).transfer({.select = "color(red)"}).document).total;
  EXPECT_EQ(red.counts.solids, 2U);
  EXPECT_TRUE(near(red.box, {{19, -1, -1}, {21, 51, 1}}));
}

TEST(Selection, SurvivesCyclesAndHiddenInstances) {
  Sample sample;
  const Pointer square = sample.sheet({.color = 2}), first = sample.next();
  sample.list(402, {square, first + 2}, {7});
  sample.list(402, {first}, {7});
  const Pointer definition = sample.add_text(308, "0,1HX,1," + Drawing::text(sample.sheet({.color = 3})));
  sample.add(408, {definition, 50, 0, 0, 1}, {.status = "01000000"});
  const IgesModel model = model_from(sample);
  for (const char* selection : {"color(red)", "color(green)", "iges-type(402)"}) {
    EXPECT_TRUE(near(measure(model.transfer({.select = selection}).document).total.box, {{}, {10, 10, 0}}))
        << selection;
  }
}

}  // namespace
}  // namespace tenon::test
