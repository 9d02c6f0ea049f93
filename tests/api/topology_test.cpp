#include "sample_files.hpp"

namespace tenon::test {
namespace {

using Kind = Element::Kind;

Document document_of(Model model) { return DocumentAccess::make(std::move(model), "sample"); }

TEST(Census, CountsEachPartOnceOrEachPlacement) {
  const Document document = document_of(cart());
  const Census once = census(document), placed = census(document, Counting::placed);
  EXPECT_EQ((std::array{once.parts, once.solids, once.faces, once.edges, once.vertices, once.planes, once.lines}),
            (std::array<std::uint64_t, 7>{2, 1, 6, 12, 8, 6, 12}));
  EXPECT_EQ((std::array{placed.parts, placed.solids, placed.edges}), (std::array<std::uint64_t, 3>{3, 2, 24}));
  EXPECT_EQ(census(document_of(open_brick())).free_edges, 4);
  const Census round = census(document_of(healed_model(sphere(3))));
  EXPECT_EQ((std::array{round.spheres, round.seams, round.poles}), (std::array<std::uint64_t, 3>{1, 1, 2}));
}

TEST(Tolerances, AreTheGapsThatElementsBridge) {
  Model model = healed_model(brick());
  Brep& brep = std::get<Brep>(model.parts[model.root()].shape);
  for (Edge& edge : brep.edges) edge.tolerance = 0;
  brep.edges[Id<Edge>(5)].tolerance = 0.6;
  const Document document = document_of(model);
  const ToleranceStatistics edges = tolerance_statistics(elements(document, Kind::edge));
  EXPECT_EQ(edges.count, 12);
  EXPECT_EQ(edges.least, 0);
  EXPECT_DOUBLE_EQ(edges.mean, 0.05);
  EXPECT_EQ(edges.greatest, 0.6);
  EXPECT_DOUBLE_EQ(tolerance_statistics(elements(document, Kind::face)).mean, 0.2);
}

TEST(Extract, KeepsSolidsSheetsWiresAndPointsInTheirPlaces) {
  const Document document = document_of(cart());
  std::vector<Element> faces = elements(document, Kind::face);
  EXPECT_NEAR(measure(extract(document, faces)).total.volume, 16000, 1e-6);

  faces.pop_back();
  const Document open = extract(document, faces);
  EXPECT_EQ(measure(open).total.counts.sheets, 2);
  EXPECT_EQ(measure(open).total.counts.free_edges, 8);
  EXPECT_FALSE(has_errors(check(open)));

  const std::array others{elements(document, Kind::edge)[3], elements(document, Kind::vertex)[2]};
  const Counts counts = measure(extract(document, others)).total.counts;
  EXPECT_EQ((std::array{counts.faces, counts.wires, counts.points}), (std::array<std::uint64_t, 3>{0, 2, 2}));
  EXPECT_THROW(extract(document, std::array{Element{Kind::face, 0, 6}}), std::out_of_range);
}

}  // namespace
}  // namespace tenon::test
