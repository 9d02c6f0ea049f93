#include <algorithm>

#include "geom/transform.hpp"
#include "sample.hpp"

namespace tenon::test {
namespace {

const Directory kBlanked{.status = "01000000"}, kDependent{.status = "00010000"}, kMember{.status = "00020000"};

Pointer define(Sample& sample, const std::string& name, const Numbers& members) {
  std::string text = "0," + std::to_string(name.size()) + "H" + name + "," + std::to_string(members.size());
  for (const Pointer member : members) text += "," + std::to_string(static_cast<int>(member));
  return sample.add_text(308, text, {.status = "00000200"});
}

/// Where the points of every occurrence end up.
std::vector<Vec3> placed_points(const Result& result) {
  std::vector<Vec3> points;
  for_each_occurrence(result.model, [&](const Occurrence& occurrence) {
    const auto* draft = std::get_if<Draft>(&result.model.parts[occurrence.part].shape);
    for (const Point& point : draft ? draft->points : std::vector<Point>())
      points.push_back(occurrence.placement.point(point.position));
  });
  return points;
}

void expect_points(const Sample& sample, const std::vector<Vec3>& wanted, const std::string& notes = "") {
  const Result result = sample.read();
  EXPECT_EQ(result.notes(), notes);
  const std::vector<Vec3> points = placed_points(result);
  ASSERT_EQ(points.size(), wanted.size());
  for (std::size_t i = 0; i < points.size(); ++i) EXPECT_TRUE(near(points[i], wanted[i]));
}

TEST(Subfigures, ADefinitionIsOnePartHoweverOftenItIsPlaced) {
  Sample sample;
  sample.units = "1.,10,2HCM";
  const Pointer wheel = define(sample, "WHEEL", {sample.point({1, 0, 0})});
  const Pointer quarter_turn = sample.matrix(rotation({}, {0, 0, 1}, kPi / 2));
  const Pointer axle =
      define(sample, "AXLE",
             {sample.add(408, {wheel, 0, 0, 1}), sample.add(408, {wheel, 5, 0, 0, 2}, {.matrix = quarter_turn})});
  sample.add(408, {axle, 0, 0, 0, 1}, {.label = "FRONT"});
  sample.add(408, {axle, 100, 0, 0, 1});
  expect_points(sample, {{10, 0, 10}, {0, 70, 0}, {1010, 0, 10}, {1000, 70, 0}});
  const Result result = sample.read();
  EXPECT_EQ(result.model.parts.size(), 3);
  EXPECT_EQ(name_of(result.model, result.root().instances.at(0)), "FRONT");
  EXPECT_EQ(name_of(result.model, result.root().instances.at(1)), "AXLE");
}

TEST(Subfigures, NetworkInstancesScaleEachAxis) {
  Sample sample;
  sample.point({1, 1, 1});
  sample.add(420, {sample.add_text(320, "0,3HNET,1,1,0,,0,0"), 0, 0, 1, 2, 3});
  expect_points(sample, {{2, 3, 3}});
}

TEST(Subfigures, ACycleCostsTheInstanceThatClosesIt) {
  Sample sample;
  const Pointer point = sample.point({1, 2, 3});
  const Pointer inner = sample.add(408, {sample.next() + 2});
  sample.add(408, {define(sample, "LOOP", {point, inner})});
  expect_points(sample, {{1, 2, 3}}, "error D3 iges-bad-entity");
}

TEST(Subfigures, NestingMayBeVeryDeep) {
  constexpr int kDepth = 10'000;
  Sample sample;
  Pointer top = sample.point({});
  for (int level = 0; level < kDepth; ++level) top = sample.add(408, {define(sample, "N", {top}), 1, 0, 0});
  EXPECT_EQ(placed_points(read_text(sample.text(), {.nesting = kDepth})), (std::vector<Vec3>{{kDepth, 0, 0}}));
  EXPECT_THROW(read_text(sample.text(), {.nesting = kDepth - 1}), LimitExceeded);
}

TEST(Arrays, RectangularOnesCountUpEachColumn) {
  const auto array = [](const Numbers& angle_and_list) {
    Sample sample;
    Numbers numbers{sample.point({0, 0, 1}), 2, 10, 0, 0, 2, 2, 5, 1};
    numbers.insert(numbers.end(), angle_and_list.begin(), angle_and_list.end());
    sample.add(412, numbers);
    return sample;
  };
  expect_points(array({0, 0}), {{10, 0, 2}, {10, 1, 2}, {15, 0, 2}, {15, 1, 2}});
  expect_points(array({kPi / 2, 1, 0, 3}), {{10, 5, 2}});
  expect_points(array({0, 2, 1, 1, 4}), {{10, 1, 2}, {15, 0, 2}});
}

TEST(Arrays, CircularOnesDoNotTurnTheirCopies) {
  Sample sample;
  sample.add(414, {define(sample, "PIN", {sample.point({1, 0, 0})}), 3, 0, 0, 7, 10, kPi / 2, kPi / 2, 1, 1, 2});
  expect_points(sample, {{1, 10, 7}, {1, -10, 7}});
}

TEST(Groups, AFaceIsOneFaceInTheSmallestGroupThatListsIt) {
  for (const int form : {1, 7, 14, 15}) {
    Sample sample;
    const Pointer first = sample.sheet(kMember), second = sample.sheet(kDependent);
    const Pointer inner = sample.list(402, {second}, {.form = form, .status = "00020000", .label = "INNER"});
    sample.list(402, {first, second, inner, sample.next()}, {.form = form, .color = 2, .level = 4, .label = "OUTER"});
    const Result result = sample.read();
    EXPECT_EQ(result.notes(), "");
    const Draft& draft = result.draft();
    ASSERT_EQ(draft.faces.size(), 2);
    EXPECT_EQ(draft.groups.at(draft.faces[0].group).attributes.name, "OUTER");
    EXPECT_EQ(draft.groups.at(draft.faces[1].group).attributes.name, "INNER");
    EXPECT_EQ(draft.groups.at(draft.faces[1].group).attributes.color, (Color{1, 0, 0}));
    EXPECT_EQ(draft.faces[1].attributes.layers, std::vector{4});
  }
}

TEST(Groups, ALayerDoesNotRepeatWhatSolidsAndSubfiguresHold) {
  Sample sample;
  const Pointer shell = sample.block_shell({}, {1, 1, 1}), solid = sample.add(186, {shell, 1, 0});
  const Pointer point = sample.point({1, 0, 0});
  sample.add(408, {define(sample, "P", {sample.list(402, {point}, {7})}), 0, 0, 5});
  sample.list(402, {shell - 2, shell, solid, point}, {7});
  EXPECT_EQ(sample.read().draft().faces.size(), 6);
  expect_points(sample, {{1, 0, 5}});
}

TEST(Groups, AMissingMemberIsReported) {
  Sample sample;
  sample.list(402, {99, 0, sample.point({1, 0, 0})}, {.form = 7, .matrix = sample.matrix(translation({0, 2, 0}))});
  expect_points(sample, {{1, 2, 0}}, "error D5 iges-bad-entity");
}

TEST(Selection, TakesWhatIsVisibleAndIndependent) {
  Sample sample;
  sample.sheet();
  sample.sheet(kBlanked);
  sample.list(402, {sample.sheet(kMember)}, {.form = 7, .status = "01000000"});
  sample.line({}, {1, 0, 0}, kDependent);
  sample.line({}, {1, 0, 0}, {.status = "00000100"});
  sample.add_text(212, "1,1,1.,1.,1,1.57,0.,0,0,0.,0.,0.,1HA");
  const Result result = sample.read();
  EXPECT_EQ(result.face().attributes.source.number, 1);
  EXPECT_TRUE(result.draft().wires.empty());
  std::string census;
  for (const auto& entry : result.model.provenance.entities) {
    census += entry.type + " " + entry.name + " " + std::to_string(entry.untranslated) + "/" +
              std::to_string(entry.count) + "; ";
  }
  EXPECT_EQ(census, "110 line 2/2; 128 B-spline surface 2/3; 212 general note 1/1; 402/7 associativity instance 1/1; ");
  EXPECT_FALSE(has_errors(result.report));
}

TEST(Selection, FlagsAreOverruledWhereTheyLeaveNoFaces) {
  for (const char* status : {"01000000", "00010000", "01010000"}) {
    Sample sample;
    sample.trimmed(sample.sheet(kDependent), 0, sample.rectangle({{1, 2}, {1, 2}}), 2, {.status = status});
    sample.line({}, {1, 0, 0}, kBlanked);
    sample.point({});
    const Result result = sample.read();
    EXPECT_EQ(result.notes(), "warning iges-flags-overruled");
    EXPECT_EQ(result.face().loops.size(), 1);
    EXPECT_TRUE(result.draft().wires.empty());
  }
  Sample curves;
  curves.line({}, {1, 0, 0}, kBlanked);
  EXPECT_EQ(curves.read().draft().wires.size(), 1);

  Sample library;
  define(library, "UNPLACED", {library.point({1, 2, 3})});
  expect_points(library, {{1, 2, 3}}, "warning iges-flags-overruled");
}

TEST(Selection, UntranslatedGeometryIsAnError) {
  Sample sample;
  sample.add_text(416, "9Hother.igs", {1});
  sample.sheet();
  const Result result = sample.read();
  EXPECT_EQ(result.notes(), "error D1 reference-missing");
  EXPECT_EQ(result.model.provenance.entities.at(1).untranslated, 1);
}

TEST(Attributes, NamesComeFromPropertiesAfterAnyKindOfParameters) {
  const std::tuple<int, int, const char*> entities[] = {
      {100, 0, "0,0,0,1,0,1,0"},
      {104, 1, "1,0,1,0,0,-1,0,1,0,1,0"},
      {106, 11, "1,2,0,0,0,1,1"},
      {110, 0, "0,0,0,1,1,1"},
      {112, 0, "3,1,3,1,0,1,0,1,0,0,0,0,0,0,0,0,0,0,1,1,0,0,0,0,0,0,0,0,0,0"},
      {126, 0, "1,1,0,0,1,0,0,0,1,1,1,1,0,0,0,1,0,0,0,1,0,0,1"},
      {128, 0, "1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,1,0,0,0,1,0,1,1,0,0,1,0,1"}};
  for (const auto& [type, form, parameters] : entities) {
    Sample sample;
    sample.add_text(406, "1,7HGeh\xe4use", {15});
    sample.add_text(type, std::string(parameters) + ",1,99,1,1", {.form = form, .label = "LABEL"});
    const Draft draft = sample.read().draft();
    EXPECT_EQ((draft.faces.empty() ? draft.wires.at(0).attributes : draft.faces[0].attributes).name, "Gehäuse") << type;
  }
  Sample labelled;
  labelled.sheet({.label = "RIB", .subscript = 12});
  EXPECT_EQ(labelled.read().face().attributes.name, "RIB(12)");
}

TEST(Attributes, Colours) {
  Sample sample;
  for (int color = 1; color <= 8; ++color) sample.sheet({.color = 1.0 * color});
  sample.sheet({.color = -sample.add_text(314, "50.,25.,100.,6Hviolet")});
  sample.trimmed(sample.sheet({.color = 5}), 0, sample.circle({5, 5, 0}, 1));
  const Pointer broken = sample.sheet({.color = -1});
  const Result result = sample.read();
  const std::vector<std::optional<Color>> wanted{Color{0, 0, 0},      Color{1, 0, 0}, Color{0, 1, 0}, Color{0, 0, 1},
                                                 Color{1, 1, 0},      Color{1, 0, 1}, Color{0, 1, 1}, Color{1, 1, 1},
                                                 Color{0.5, 0.25, 1}, Color{1, 1, 0}, std::nullopt};
  EXPECT_TRUE(std::ranges::equal(result.draft().faces, wanted, {},
                                 [](const DraftFace& face) { return face.attributes.color; }));
  EXPECT_EQ(result.notes(), "warning D" + std::to_string(static_cast<int>(broken)) + " iges-bad-attribute");
}

TEST(Attributes, LevelsAndTheirNames) {
  Sample sample;
  sample.sheet({.level = -sample.add(406, {2, 3, 8}, {1})});
  sample.add_text(406, "2,0,4HHull", {.form = 3, .level = 8});
  const Result result = sample.read();
  EXPECT_EQ(result.face().attributes.layers, (std::vector{3, 8}));
  EXPECT_EQ(result.model.layer_names, (std::map<int, std::string>{{8, "Hull"}}));
}

}  // namespace
}  // namespace tenon::test
