#include <set>

#include "../iges/sample.hpp"
#include "fuzz/seeds/seeds.hpp"
#include "iges/read/links.hpp"
#include "iges/syntax/fnes.hpp"
#include "limits/capped.hpp"
#include "tenon/iges.hpp"

namespace tenon::test {
namespace {

const std::vector<std::string> kDeeper{"--set", "limit.nesting=1000000"};

Pointer subfigure(Sample& sample, Numbers members) {
  members.insert(members.begin(), {0, 0, static_cast<double>(members.size())});
  return sample.add(308, members);
}

Pointer bezier(Sample& sample, int degree) {
  NurbsCurve curve{Knots::bezier(degree)};
  for (int i = 0; i <= degree; ++i) curve.points.push_back({1.0 * i, 1.0 * (i % 2), 0, 1});
  return sample.spline(curve);
}

/// So many points along x, as a type 106.
Pointer dotted_line(Sample& sample, int count, int form) {
  Numbers numbers{1, 1.0 * count, 0};
  for (int i = 0; i < count; ++i) numbers.insert(numbers.end(), {1.0 * (i % 10), 0});
  return sample.add(106, numbers, {form});
}

TEST(IgesLimits, ArraysAreRefusedBeforeTheyAreMade) {
  for (const Numbers& array :
       {Numbers{412, 1, 1, 0, 0, 0, 2e9, 2e9, 1, 1}, {412, 1, 1, 0, 0, 0, 3000, 3000, 1, 1}, {414, 1, 2e9}}) {
    Sample sample;
    sample.point({});
    sample.add(static_cast<int>(array[0]), {array.begin() + 1, array.end()});
    EXPECT_TRUE(is_refused(sample.text(), "limit.expansion"));
  }
}

TEST(IgesLimits, TheLimitOnExpansionCanBeSet) {
  Sample sample;
  sample.add(414, {sample.point({}), 1000, 0, 0, 0, 1, 0, 0.001});
  EXPECT_EQ(checked_within_caps(sample.text()).code, 0);
  EXPECT_TRUE(is_refused(sample.text(), "limit.expansion", {"--set", "limit.expansion=1000"}));
}

TEST(IgesLimits, CompositeCurvesThatShareMembersAreRefused) {
  Sample sample;
  Pointer curve = sample.line({}, {1, 0, 0});
  for (int level = 0; level < 20; ++level) curve = sample.list(102, Numbers(20, curve));
  EXPECT_TRUE(is_refused(sample.text(), "limit.expansion"));
}

TEST(IgesLimits, CopiousDataThatIsUsedOverAndOverIsRefused) {
  Sample polylines, points;
  polylines.list(102, Numbers(20'000, dotted_line(polylines, 20'000, 11)));
  const Pointer cloud = dotted_line(points, 50'000, 1);
  for (int i = 0; i < 1000; ++i) points.add(408, {subfigure(points, {cloud})});
  EXPECT_TRUE(is_refused(polylines.text(), "limit.expansion"));
  EXPECT_TRUE(is_refused(points.text(), "limit.expansion"));
}

TEST(IgesLimits, GroupsAndShellsThatAreSharedAreRefused) {
  Sample groups, shells;
  const Pointer group = groups.list(402, Numbers(100'000, groups.point({})), {7});
  for (int i = 0; i < 1000; ++i) groups.add(408, {subfigure(groups, {group})});
  EXPECT_TRUE(is_refused(groups.text(), "limit.expansion"));

  const auto many = [](Pointer pointer, Numbers numbers) {
    numbers.push_back(20'000);
    for (int i = 0; i < 20'000; ++i) numbers.insert(numbers.end(), {pointer, 1});
    return numbers;
  };
  const Pointer shell = shells.add(514, many(shells.sheet(), {}), {1});
  shells.add(186, many(shell, {shell, 1}));
  EXPECT_TRUE(is_refused(shells.text(), "limit.expansion"));
}

TEST(IgesLimits, ALongNameIsNotCopiedWithoutEnd) {
  Sample sample;
  const Pointer name = sample.add_text(406, "1,500000H" + std::string(500'000, 'x'), {15});
  sample.add(414, {sample.point({}), 100'000, 0, 0, 0, 1, 0, 1, 0, 0, 0, 1, name});
  EXPECT_TRUE(is_refused(sample.text(), "limit.expansion"));

  for (int i = 0; i < 3000; ++i) sample.add(116, {0, 0, 0, 0, 0, 1, name});
  EXPECT_THROW(IgesModel::load_bytes(sample.text(), "names.igs").name(1), LimitExceeded);
}

TEST(IgesLimits, PartsThatDoubleAtEachLevelAreRefused) {
  Sample figures, trees;
  Pointer figure = subfigure(figures, {figures.point({})}), tree = trees.add(158, {1});
  for (int level = 0; level < 70; ++level) {
    figure = subfigure(figures, {figures.add(408, {figure}), figures.add(408, {figure, 1})});
    tree = trees.add(180, {3, -trees.add(430, {tree}), -trees.add(430, {tree}), 1});
  }
  figures.add(408, {figure});
  EXPECT_TRUE(is_refused(figures.text(), "limit.expansion"));
  EXPECT_TRUE(is_refused(trees.text(), "limit.expansion"));
}

TEST(IgesLimits, DeepNestingIsRefusedAndNeedsNoStackWhereItIsAllowed) {
  constexpr int kDepth = 20'000;
  Sample curves, matrices, figures;
  Pointer curve = curves.line({}, {1, 0, 0}), matrix = 0, figure = figures.point({});
  for (int level = 0; level < kDepth; ++level) {
    curve = curves.list(102, {curve});
    matrix = matrices.matrix({}, {.matrix = matrix});
    figure = figures.add(408, {figure});
  }
  matrices.line({}, {1, 0, 0}, {.matrix = matrix});
  for (const std::string& text : {curves.text(), matrices.text(), figures.text()}) {
    EXPECT_TRUE(is_refused(text, "limit.nesting"));
    EXPECT_EQ(checked_within_caps(text, kDeeper).code, 0);
  }
}

TEST(IgesLimits, ACycleIsReportedWhateverTheLimit) {
  const std::pair<int, Numbers> cycles[] = {
      {102, {1, 1}}, {130, {1, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1}}, {140, {0, 0, 1, 1, 1}}, {180, {3, -1, -1, 1}}};
  for (const auto& [type, parameters] : cycles) {
    Sample sample;
    sample.add(type, parameters);
    EXPECT_TRUE(is_reported(sample.text(), "iges-bad-entity", kDeeper)) << type;
  }
  Sample ring;
  for (const Pointer next : {3, 5, 7, 3}) ring.matrix({}, {.matrix = next});
  ring.line({}, {1, 0, 0}, {.matrix = 1});
  EXPECT_TRUE(is_reported(ring.text(), "does not end", kDeeper));
}

TEST(IgesLimits, DegreeAndEntities) {
  Sample sample;
  bezier(sample, 31);
  EXPECT_EQ(checked_within_caps(sample.text()).code, 0);
  bezier(sample, 32);
  EXPECT_TRUE(is_refused(sample.text(), "D3: it has more than 31 as the degree"));
  EXPECT_TRUE(is_reported(sample.text(), "has degree 32", {"--set", "limit.degree=40"}));
  EXPECT_TRUE(is_refused(sample.text(), "limit.entities", {"--set", "limit.entities=1"}));
}

TEST(IgesLimits, NumbersThatOverflowWhenMultipliedAreReported) {
  Sample curve, surface, instance;
  curve.add(112, {3, 1, 3, 1, 0, 1e49, 0, 0, 0, 1e49, 0, 0, 0, 0, 0, 0, 0, 0});
  const auto huge = [](Sample& sample) {
    const Transform map{.x = {1e40, 0, 0}};
    return Directory{.matrix = sample.matrix(map, {.matrix = sample.matrix(map)})};
  };
  surface.sheet(huge(surface));
  instance.add(408, {instance.point({})}, huge(instance));
  for (const Sample& sample : {curve, surface, instance}) EXPECT_TRUE(is_reported(sample.text(), "to compute with"));
}

TEST(IgesLimits, AnEmptyGroupIsNoFace) {
  Sample sample;
  sample.add(514, {1, sample.list(402, {}, {7}), 1}, {2});
  EXPECT_TRUE(is_reported(sample.text(), "is not a face"));
}

TEST(IgesLimits, ScramblingIsUndoneOnlyOnce) {
  const std::string card = Sample().lines()[0] + "\n", scrambled = iges::to_fnes(card);
  std::string text;
  for (int i = 0; i < 3000; ++i) text += card + scrambled.substr(scrambled.find('\n') + 1);
  EXPECT_EQ(iges::stated_resolution(text), std::nullopt);
}

TEST(IgesLimits, StringsThatClaimToBeEndlessDoNotEachReadTheRest) {
  Sample sample;
  std::string fields = "200000";
  for (int i = 0; i < 200'000; ++i) fields += ",99999999H";
  sample.add_text(406, fields, {15});
  sample.point({});
  EXPECT_EQ(checked_within_caps(sample.text(), {"--select", "D3"}).code, 0);
}

TEST(IgesLimits, EntriesThatAllPointToOneRecordDoNotEachGetIt) {
  Sample sample;
  dotted_line(sample, 50'000, 1);
  for (int i = 0; i < 1000; ++i) sample.add(106, {0}, {1});
  std::vector<std::string> lines = sample.lines();
  for (std::string& line : lines) {
    if (line[72] == 'D' && line.back() % 2 == 1) line.replace(8, 8, "       1");
    if (line[72] == 'P') line.replace(64, 8, "       0");
  }
  const std::string text = joined_lines(lines);
  EXPECT_TRUE(is_reported(text, "iges-bad-entity"));
  EXPECT_LT(IgesModel::load_bytes(text, "shared.igs").bytes().size(), 2 * text.size());
}

TEST(IgesLimits, ALongDefinitionIsNotWalkedForEachOfItsTables) {
  Sample sample;
  Numbers columns{0, 1, 300'000};
  for (int i = 0; i < 300'000; ++i) columns.insert(columns.end(), {1, 1, 1});
  const Pointer definition = sample.add(322, columns), point = sample.point({});
  for (int i = 0; i < 10'000; ++i) sample.add(422, {point}, {.structure = -definition});
  EXPECT_EQ(checked_within_caps(sample.text(), {"--select", "D3"}).code, 0);
}

TEST(IgesSeeds, HoldEveryTypeThatIsReadAndNoBadEntity) {
  std::set<int> types;
  for (const std::string& seed : iges_seeds()) {
    const IgesModel model = IgesModel::load_bytes(seed, "seed");
    for (IgesRank rank = 1; rank <= model.size(); ++rank) types.insert(model.entity(rank).type);
    for (const Diagnostic& note : read_text(seed).report) {
      EXPECT_FALSE(note.code.starts_with("iges-bad")) << note.entity << ": " << note.message;
    }
  }
  iges::File file{.entities = {{.form = 1}}};
  for (int& type = file.entities[0].type; type < 1000; ++type) {
    EXPECT_TRUE(types.contains(type) || kind_of(iges::Record(file, 0)) == iges::Kind::other) << type;
  }
}

}  // namespace
}  // namespace tenon::test
