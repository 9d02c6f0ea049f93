#include <algorithm>

#include "drawing.hpp"

namespace tenon::test {
namespace {

using Values = std::vector<IgesValue>;

std::string codes(const Report& report) {
  std::string text;
  for (const Diagnostic& note : report) text += (text.empty() ? "" : "; ") + note.entity + " " + note.code;
  return text;
}

void expect_same(const IgesModel& got, const IgesModel& wanted) {
  ASSERT_EQ(got.size(), wanted.size());
  EXPECT_EQ(got.start(), wanted.start());
  EXPECT_TRUE(std::ranges::equal(got.global(), wanted.global(), {}, &IgesGlobal::value, &IgesGlobal::value));
  for (IgesRank rank = 1; rank <= got.size(); ++rank) EXPECT_TRUE(got.entity(rank) == wanted.entity(rank)) << rank;
}

TEST(IgesModel, GivesTheHeaderAndEveryField) {
  const Drawing d;
  EXPECT_EQ(codes(d.model.check()), "");
  EXPECT_EQ(d.model.start(), std::vector<std::string>{"A sample"});
  EXPECT_EQ(d.model.global().at(3).name, "file-name");
  EXPECT_EQ(d.model.global().at(3).value, IgesValue("sample.igs"));
  EXPECT_EQ(d.model.find("D11"), 6U);
  EXPECT_EQ(d.model.find("6"), 6U);
  EXPECT_EQ(d.model.find("D12") + d.model.find("999") + d.model.find("x"), 0U);

  const IgesEntity group = d.model.entity(rank_of(d.group));
  EXPECT_EQ(group.parameters,
            (Values{std::int64_t{2}, IgesPointer{rank_of(d.trimmed)}, IgesPointer{rank_of(d.whole)}}));
  EXPECT_EQ(group.properties, ranks({d.name}));
  EXPECT_EQ(group.color.entity, rank_of(d.teal));
  EXPECT_EQ(group.level.number, 7);
  EXPECT_EQ(d.model.class_name(rank_of(d.group)), "IGESBasic_GroupWithoutBackP");
  EXPECT_EQ(d.model.type_name(rank_of(d.dimension)), "linear dimension");
  EXPECT_EQ(d.model.name(rank_of(d.group)), "Top (a)!");
  EXPECT_EQ(d.model.name(rank_of(d.trimmed)), "LID(2)");

  const IgesEntity note = d.model.entity(rank_of(d.note));
  EXPECT_EQ(note.parameters.at(2), IgesValue(3.0));
  EXPECT_EQ(note.parameters.at(4), IgesValue(IgesPointer{rank_of(d.font), true}));
  EXPECT_EQ(note.parameters.back(), IgesValue("4,;"));
  EXPECT_EQ(std::pair(note.subordinate, note.use), std::pair(1, 1));
  EXPECT_NE(refusal_of([&] { d.model.entity(0); }), "");
}

TEST(IgesModel, FollowsReferencesBothWays) {
  const Drawing d;
  EXPECT_EQ(d.model.references(rank_of(d.drawing)), ranks({d.view, d.dimension}));
  EXPECT_EQ(d.model.references(rank_of(d.dimension)), ranks({d.note, d.leader}));
  EXPECT_EQ(d.model.references(rank_of(d.leader)), IgesRanks{});  // though its numbers are all labels
  EXPECT_EQ(d.model.references(rank_of(d.group)), ranks({d.teal, d.trimmed, d.whole, d.name}));
  EXPECT_EQ(d.model.referrers(rank_of(d.lift)), ranks({d.whole, d.blue}));
  EXPECT_EQ(d.model.referrers(rank_of(d.font)), ranks({d.note}));
}

TEST(IgesModel, FindsPointersWhoseLayoutAnotherEntityDefines) {
  Sample sample;
  const Pointer a = sample.point({}), b = sample.point({1, 0, 0});
  const Pointer columns = sample.add_text(322, "1HT,1,2,7,1,2,8,4,1");
  const Pointer table = sample.add(422, {a, a, b}, {.structure = -columns});
  const Pointer classes = sample.add(302, {1, 2, 2, 2, 2, 1}, {5001});
  const Pointer own = sample.add(402, {1, b, a}, {.form = 5001, .structure = -classes});
  const Pointer generic = sample.add_text(406, "6,1HG,2,1,1,4,3", {27});
  const Pointer views = sample.add(402, {0, 1, a}, {3});
  const IgesModel model = model_from(sample);
  EXPECT_EQ(model.references(rank_of(table)), ranks({columns, b}));
  EXPECT_EQ(model.references(rank_of(own)), ranks({classes, a}));
  EXPECT_EQ(model.references(rank_of(generic)), ranks({b}));
  EXPECT_EQ(model.references(rank_of(views)), IgesRanks{});  // a back pointer
}

TEST(IgesModel, CompoundsLocationsInMillimetres) {
  Sample sample;
  sample.units = "1.,1,4HINCH";
  const Pointer turn = sample.matrix({{0, 1, 0}, {-1, 0, 0}, {0, 0, 1}, {}});
  const Pointer piece = sample.line({}, {1, 0, 0}, {.matrix = sample.matrix({.origin = {1, 0, 0}})});
  const Pointer chain = sample.list(102, {piece}, {.matrix = turn});
  const Pointer head = sample.line({}, {0, 1, 0}, {.matrix = sample.matrix({.origin = {0, 0, 2}})});
  sample.add(402, {1, 1, head, chain}, {9});
  const IgesModel model = model_from(sample);
  EXPECT_EQ(model.parent(rank_of(piece)), rank_of(chain));
  EXPECT_EQ(model.parent(rank_of(chain)), rank_of(head));
  EXPECT_TRUE(near(model.location(rank_of(piece)).origin, {25.4, 0, 0}));
  EXPECT_TRUE(near(model.compound_location(rank_of(piece)).origin, {0, 25.4, 50.8}));
}

TEST(IgesModel, NamesEachFaultyEntity) {
  Sample sample;
  sample.add(102, {1, 99});
  sample.add(126, {5, 1, 0, 0, 1, 0, 0, 0});
  sample.add_text(110, "0,0,0,1,oops,1");
  sample.add(7777, {1, 2});
  sample.line({}, {1, 1, 1}, {.status = "05000000", .color = -1});
  sample.add(102, {1, sample.next()});
  const IgesModel model = model_from(sample);
  EXPECT_EQ(codes(model.check()),
            "D1 iges-bad-pointer; D3 iges-bad-entity; D5 iges-bad-entity; D7 iges-unknown-type; D9 iges-bad-pointer; "
            "D9 iges-bad-status");
  expect_same(IgesModel::load_bytes(model.bytes(), "again"), model);
}

TEST(IgesModel, WritesWhatItReadByteForByte) {
  Drawing d;
  d.sample.add_text(116, "1.23456789012345678901D+2,,-0.0,0;a comment");
  d.sample.add_text(5002, "3H\xe9\x9c\x9d,70H" + std::string(70, 'x'));
  std::vector<std::string> lines = d.sample.lines();
  const auto is_in = [](char section) { return [=](const std::string& line) { return line[72] == section; }; };
  std::next(std::ranges::find_if(lines, is_in('D')))->replace(40, 16, "reserved    more");
  const IgesModel model = IgesModel::load_bytes(joined_lines(lines), "sample.igs");
  EXPECT_EQ(model.entity(1).reserved, (std::array<std::string, 2>{"reserved", "more"}));

  const std::string text = model.bytes();
  for (const std::string& line : lines) {
    if (is_in('P')(line)) EXPECT_NE(text.find(line.substr(0, 64)), std::string::npos) << line;
  }
  expect_same(IgesModel::load_bytes(text, "again"), model);
  const std::string fnes = model.bytes(IgesEncoding::fnes);
  EXPECT_EQ(IgesModel::load_bytes(fnes, "again").bytes(), text);
  EXPECT_EQ(fnes.substr(fnes.find('\n') + 1, 4), "\xd7\xb7\xeb\xf8");  // "A sa"
  EXPECT_EQ(IgesModel::load_bytes(fnes.substr(fnes.find('\n') + 1), "no banner").bytes(), text);
  EXPECT_NEAR(measure(load_bytes(fnes, "again").document).total.area, 516, 1e-6);
}

TEST(IgesModel, LaysTheCompressedFormOutInColumns) {
  const auto card = [](std::string text, const char* end) { return text.append(72 - text.size(), ' ') + end + '\n'; };
  const std::string name(66, 'n');
  const std::string text = card("", "C      1") + card("1H//1H#/1HP#", "G      1") +
                           "D1@1_406@15_15@16_R@19_4#\n406/1/66H" + name.substr(0, 63) + "\nnnn#why\n" +
                           card("", "T      1");
  const std::string fixed = IgesModel::load_bytes(text, "short.igs").bytes();
  const IgesEntity entity = IgesModel::load_bytes(fixed, "again").entity(1);
  EXPECT_TRUE(
      entity ==
      (IgesEntity{
          .type = 406, .form = 15, .parameters = {std::int64_t{1}, name}, .reserved = {"R", ""}, .subscript = 4}));
  EXPECT_NE(fixed.find("\nwhy "), std::string::npos);
  EXPECT_EQ(fixed.size() % 81, 0U);
}

TEST(IgesModel, DoesNotPassACutFileAsWhole) {
  const std::string text = Drawing().sample.text();
  const IgesModel model = IgesModel::load_bytes(text.substr(0, text.size() - 4 * 81), "cut.igs");
  EXPECT_TRUE(has_errors(model.check()));
  EXPECT_EQ(IgesModel::load_bytes(model.bytes(), "again").entity(model.size()).type, 0);
}

TEST(IgesModel, EditsACopyAndLeavesTheRest) {
  const Drawing d;
  IgesModel model = d.model;
  IgesEntity line = model.entity(rank_of(d.hidden));
  line.parameters[5] = 0.1 + 0.2;
  line.blank = 0;
  line.label = "AXIS";
  line.color = {.entity = rank_of(d.teal)};
  line.associativities = ranks({d.group});
  line.properties = {model.add({.type = 406, .form = 15, .parameters = {std::int64_t{1}, std::string(99, ';')}})};
  model.replace(rank_of(d.hidden), line);
  model.set_global("author", "Zoë, the 1st;");
  model.set_global("19", "1e-3");
  model.set_start({"one", std::string(71, '-') + "é"});

  const IgesModel again = IgesModel::load_bytes(model.bytes(), "again");
  expect_same(again, model);
  EXPECT_TRUE(again.entity(rank_of(d.hidden)) == line);
  EXPECT_EQ(model.referrers(rank_of(d.teal)), ranks({d.group, d.hidden}));
  EXPECT_EQ(again.global()[20].value, IgesValue("Zoë, the 1st;"));
  EXPECT_EQ(again.global()[18].value, IgesValue(1e-3));
  EXPECT_EQ(again.start().at(2), "é");
  expect_same(d.model, Drawing().model);
}

TEST(IgesModel, PutsPropertiesAfterParametersThatAreLeftOut) {
  IgesModel model;
  const IgesRank name = model.add({.type = 406, .form = 15, .parameters = {std::int64_t{1}, "P"}});
  EXPECT_EQ(model.name(model.add({.type = 116, .parameters = {1.0}, .properties = {name}})), "P");
}

TEST(IgesModel, RefusesWhatIgesCannotHoldAndChangesNothing) {
  const Drawing d;
  IgesModel model = d.model;
  for (const IgesEntity& bad :
       {IgesEntity{.type = 116, .parameters = {kInfinity}}, IgesEntity{.type = 102, .parameters = {IgesPointer{999}}},
        IgesEntity{.type = 406, .parameters = {"two\nlines"}}, IgesEntity{.type = 406, .parameters = {IgesWord{"a;b"}}},
        IgesEntity{.type = 116, .level = {1'000'000'000}}, IgesEntity{.type = 116, .label = "NINEBYTES"}}) {
    EXPECT_NE(refusal_of([&] { model.add(bad); }), "");
    EXPECT_NE(refusal_of([&] { model.replace(1, bad); }), "");
  }
  EXPECT_NE(refusal_of([&] { model.set_global("auther", "x"); }).find("'author'"), std::string::npos);
  EXPECT_NE(refusal_of([&] { model.set_global("scale", "large"); }), "");
  EXPECT_NE(refusal_of([&] { model.set_global("record-delimiter", "/"); }), "");
  EXPECT_NE(refusal_of([&] { model.add_spline({{3, {0, 0, 1, 1}}, {}, {{}, {}}}); }), "");
  EXPECT_NE(refusal_of([&] { model.add_arc({}, {0, 0, 1}, {0, 0, 5}, 90); }), "");
  EXPECT_EQ(refusal_of([&] {
              model.remove(ranks({d.whole, d.base}));
            }),
            "sample.igs: cannot remove D1, which D13 needs");
  EXPECT_EQ(model.bytes(), d.model.bytes());
}

TEST(IgesModel, RemovesEntitiesFromTheListsThatHoldThem) {
  Drawing d;
  d.model.remove(ranks({d.whole, d.name, d.dimension, d.red}));
  const IgesModel again = IgesModel::load_bytes(d.model.bytes(), "again");
  EXPECT_EQ(codes(again.check()), "");
  EXPECT_EQ(again.references(rank_of(d.group)), ranks({d.teal, d.trimmed}));
  EXPECT_EQ(again.references(rank_of(d.drawing)), ranks({d.view}));
  EXPECT_NEAR(measure(again.transfer().document).total.area, 216, 1e-6);
}

TEST(IgesModel, RenumbersASubset) {
  const Drawing d;
  const IgesModel part = d.model.subset(ranks({d.dimension, d.blue}));
  EXPECT_EQ(codes(part.check()), "");
  ASSERT_EQ(part.size(), 6U);  // the matrix, the square, the font, the note, the leader and the dimension
  EXPECT_EQ(part.entity(2).matrix.entity, 1U);
  EXPECT_EQ(part.entity(2).subordinate, 0);
  EXPECT_EQ(part.entity(4).parameters.at(4), IgesValue(IgesPointer{3, true}));
  EXPECT_EQ(part.references(6), (IgesRanks{4, 5}));

  IgesModel twice = part;
  EXPECT_EQ(twice.add(twice, IgesRanks{6, 2}), (IgesRanks{12, 8}));
  EXPECT_EQ(twice.references(12), (IgesRanks{10, 11}));
}

TEST(IgesModel, AddsShapesInItsOwnUnitAndKeepsTheDrawing) {
  Sample block;
  block.add(186, {block.block_shell({}, {4, 2, 1}), 1, 0}, {.color = 2, .label = "BLOCK"});
  const Document document = load_bytes(block.text(), "block.igs").document;
  for (const char* units : {"1.,1,4HINCH", "0.5,10,2HCM"}) {
    Drawing d;
    d.sample.units = units;
    const IgesModel before = model_from(d.sample);
    IgesModel model = before;
    EXPECT_FALSE(has_errors(model.add(document)));
    const IgesModel again = IgesModel::load_bytes(model.bytes(), "again");
    for (IgesRank rank = 1; rank <= before.size(); ++rank) EXPECT_TRUE(again.entity(rank) == before.entity(rank));
    EXPECT_NEAR(measure(again.transfer({.select = "name(block)"}).document).total.volume, 8, 1e-9);
    EXPECT_NE(refusal_of([&] { model.add(model_from(block), IgesRanks{1}); }).find("another unit"), std::string::npos);
  }
}

TEST(IgesModel, AddsBareGeometry) {
  IgesModel model({.global = {.unit = LengthUnit::inch}});
  const auto measured = [&](IgesRank rank) {
    const IgesTransfer result = IgesModel::load_bytes(model.bytes(), "new").transfer(IgesRanks{rank});
    EXPECT_FALSE(has_errors(result.report));
    return measure(result.document).total;
  };
  const IgesSpline::Direction straight{1, {0, 0, 1, 1}};
  EXPECT_TRUE(near(measured(model.add_point({1, 2, 3})).box, {{1, 2, 3}, {1, 2, 3}}));
  EXPECT_TRUE(near(measured(model.add_line({1, 2, 3}, {4, 5, 6})).box, {{1, 2, 3}, {4, 5, 6}}));
  EXPECT_TRUE(near(measured(model.add_arc({5, 0, 0}, {2, 0, 0}, {5, 3, 0}, 180)).box, {{5, -3, 0}, {5, 3, 3}}));
  EXPECT_TRUE(near(measured(model.add_arc({}, {0, 0, 1}, {2, 0, 0}, 360)).box, {{-2, -2, 0}, {2, 2, 0}}));
  const IgesSpline arch{{2, {0, 0, 0, 1, 1, 1}}, {}, {{0, 0, 0}, {1, 4, 0}, {2, 0, 0}}, {1, 3, 1}};
  EXPECT_TRUE(near(measured(model.add_spline(arch)).box, {{0, 0, 0}, {2, 3, 0}}));
  EXPECT_NEAR(measured(model.add_spline({straight, straight, {{}, {3, 0, 0}, {0, 2, 0}, {3, 2, 0}}})).area, 6, 1e-9);
  EXPECT_DOUBLE_EQ(model.millimetres_per_unit(), 25.4);
  EXPECT_EQ(codes(model.check()), "");
}

}  // namespace
}  // namespace tenon::test
