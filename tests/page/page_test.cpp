// What a page holds. tests/browser has what it then shows.

#include <nlohmann/json.hpp>

#include "model/mesh_output.hpp"
#include "page/outline.hpp"
#include "samples.hpp"

namespace tenon::test {
namespace {

using Json = nlohmann::json;

std::string between(const std::string& text, const std::string& open, const std::string& close) {
  const std::size_t start = text.find(open) + open.size();
  return text.substr(start, text.find(close, start) - start);
}

std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = text.find(part, at)) != std::string::npos; ++at) ++count;
  return count;
}

Json content_of(const Findings& findings, const PageOptions& options = {}) {
  return Json::parse(between(page_html(findings, options), "application/json\">", "</script>"));
}

/// Such as "error: The shapes differ".
std::string verdict_of(const Findings& findings) {
  const std::string html = page_html(findings);
  return between(html, "id=\"verdict\" class=\"", "\"") + ": " + between(html, "<h1>", "</h1>");
}

Json fact(const Json& content, const std::string& label) {
  for (const Json& row : content["facts"]) {
    if (row["label"] == label) return row["values"];
  }
  return {};
}

/// The target of a diagnostic on this entity; null if it has none.
Json target_of(const Model& model, const std::string& entity, const std::string& code = "any") {
  const Json file = content_of({loaded(model, "sample", {{Severity::warning, code, entity, "look"}})})["models"][0];
  const Json& entry = file["groups"][0]["entries"][0];
  return entry.contains("target") ? file["targets"][entry["target"].get<int>()] : Json();
}

int total(const Json& pieces, const char* table) {
  int count = 0;
  for (const Json& piece : pieces) count += piece[table][1].get<int>();
  return count;
}

const Diagnostic kWarning{Severity::warning, "repaired", "", "was repaired"};
const Diagnostic kError{Severity::error, "lost", "", "was lost"};

TEST(Page, GivesTheVerdictOnOneFile) {
  EXPECT_EQ(verdict_of({loaded(cart())}), "info: No errors or warnings");
  EXPECT_EQ(verdict_of({loaded(cart(), "a", {kWarning})}), "warning: No errors, but warnings");
  EXPECT_EQ(verdict_of({loaded(open_brick())}), "warning: No errors, but not closed");
  EXPECT_EQ(verdict_of({loaded(cart(), "a", {kWarning, kError})}), "error: Something is lost or invalid");
  EXPECT_TRUE(holds(page_html({loaded(open_brick(), "a", {kWarning, kError})}),
                    "<p>1 sheet, 4 free edges. 1 error and 1 warning.</p>"));
}

TEST(Page, GivesTheVerdictOnAConversionOrAComparison) {
  const Loaded good = loaded(cart()), damaged = loaded(cart(), "a", {kError});
  EXPECT_EQ(verdict_of({good, "b.stl"}), "info: Converted");
  EXPECT_EQ(verdict_of({damaged, "b.stl"}), "error: Converted, with errors");
  EXPECT_EQ(verdict_of({good, "b.stl", Comparison{}}), "info: Converted and verified");
  EXPECT_EQ(verdict_of({damaged, "b.stl", Comparison{}}), "error: Converted, with errors");
  EXPECT_EQ(verdict_of({good, "b.stl", Comparison{Verdict::shapes_differ}}), "error: Converted, but the shapes differ");
  EXPECT_EQ(verdict_of({good, {}, Comparison{}, good}), "info: The same");
  EXPECT_EQ(verdict_of({good, {}, Comparison{}, damaged}), "error: The same, but read with errors");
  EXPECT_EQ(verdict_of({good, {}, Comparison{Verdict::attributes_differ}, good}),
            "error: The tree, names or colours differ");
}

TEST(Page, SaysWhatDecidedAComparison) {
  Comparison comparison = deviating({20, 10, 10.5}, {20, 10, 10}, 0);
  const auto html = [&] { return page_html({loaded(cart()), {}, comparison}); };
  comparison.sides[1].largest->allowed = 0.25;
  EXPECT_TRUE(holds(html(), "<p>The largest deviation is 0.5 mm, where 0.25 mm is allowed.</p>"));
  comparison.sides[1].largest->allowed = 1;
  comparison.differences = {{Aspect::names, "two names are swapped"}};
  EXPECT_TRUE(holds(html(), "<p>Two names are swapped.</p>"));
}

TEST(Page, StatesTheMeasuresButNotTheFolder) {
  Findings findings{loaded(cart(), "/home/secret/cart.igs"), "/home/secret/cart.stl"};
  findings.file.document = findings.file.document.in_unit(LengthUnit::inch);
  const Json content = content_of(findings);
  EXPECT_EQ(fact(content, "Volume")[0], "16000 mm³");
  EXPECT_EQ(fact(content, "Size")[0], "140 × 20 × 10 mm");
  EXPECT_EQ(fact(content, "Holds")[0], "2 solids");
  EXPECT_TRUE(holds(page_html(findings), "cart.igs → cart.stl"));
  EXPECT_FALSE(holds(page_html(findings), "secret"));
}

TEST(Page, LetsNoNameAddMarkup) {
  const std::string plain = page_html({loaded(cart())}), marked = page_html({cart_of_markup()});
  EXPECT_EQ(occurrences(marked, "<"), occurrences(plain, "<"));
  EXPECT_EQ(occurrences(marked, "use strict"), 1U);
  EXPECT_EQ(content_of({cart_of_markup()})["models"][0]["parts"][0]["name"], "part " + kMarkup);
}

TEST(Page, NamesNothingOutsideItself) {
  const std::string html = page_html({loaded(cart())});
  for (const char* reference : {"http:", "https:", "src=", "href=", "url(", "@import", "unsafe-"}) {
    EXPECT_FALSE(holds(html, reference)) << reference;
  }
  EXPECT_LT(html.find("default-src 'none'"), html.find("<title>"));
}

TEST(Page, StoresAPartOnceHoweverOftenItIsPlaced) {
  const Json model = content_of({loaded(cart())})["models"][0];
  EXPECT_EQ(model["nodes"], Json::parse("[[0, 0, 3], [1, 1, 2], [1, 2, 3]]"));
  EXPECT_EQ(total(model["parts"], "triangles"), 12);
  EXPECT_EQ(total(model["parts"], "placements"), 2);
  EXPECT_EQ(total(model["parts"], "edges"), 12);
  EXPECT_EQ(total(model["parts"], "freeEdges"), 0);
}

TEST(Page, DrawsFreeEdgesButNoSeams) {
  EXPECT_EQ(total(content_of({loaded(open_brick())})["models"][0]["parts"], "freeEdges"), 4);
  const Json ring = content_of({loaded(healed_model(torus(10, 3)))})["models"][0]["parts"];
  EXPECT_EQ(total(ring, "edges") + total(ring, "freeEdges"), 0);
}

TEST(Page, JoinsTheRepeatedPointsOfAMeshAndDrawsItsCreases) {
  TriangleMesh mesh{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 0, 0}, {0, 0, 0}, {0, -1, 0}}, {{0, 1, 2}, {3, 4, 5}}};
  mesh.patches = {{0, 2}};
  mesh.bodies = {{0, 1}};
  EXPECT_EQ(page::outline_of(mesh).free_edges.size(), 4U);
  EXPECT_EQ(page::outline_of(mesh).edges.size(), 0U);
  mesh.points[5] = {0, 0, 1};
  EXPECT_EQ(page::outline_of(mesh).edges.size(), 1U);
}

TEST(Page, FindsWhatADiagnosticNames) {
  Model model = labelled(cart());
  model.parts[model.root()].instances[1].attributes.source = {'I', 2};
  std::get<Brep>(model.parts[Id<Part>(0)].shape).bodies[Id<Body>(0)].attributes.source = {'B', 1};
  const Json face = target_of(model, "D3")["pieces"], edge = target_of(model, "E3")["pieces"];
  EXPECT_EQ(total(face, "triangles"), 2);
  EXPECT_EQ(total(face, "lines"), 4);
  EXPECT_EQ(face[0]["placements"][1], 2);
  EXPECT_EQ(total(edge, "triangles"), 0);
  EXPECT_EQ(total(edge, "lines"), 1);
  EXPECT_EQ(total(target_of(model, "B1")["pieces"], "triangles"), 12);
  EXPECT_EQ(target_of(model, "I2")["nodes"], Json::array({2}));
  EXPECT_TRUE(target_of(model, "D99").is_null());
}

TEST(Page, TakesAFreeEdgeForItsWholeChain) {
  const Model model = labelled(open_brick());
  const Id<Edge> edge = free_edges(*model.parts[Id<Part>(0)].brep())[0];
  const std::string entity = "E" + std::to_string(edge.index + 1);
  EXPECT_EQ(total(target_of(model, entity, "free-edges")["pieces"], "lines"), 4);
  EXPECT_EQ(total(target_of(model, entity)["pieces"], "lines"), 1);
}

TEST(Page, PutsADeviationOnItsFaceInItsOwnPlacement) {
  const Comparison comparison = deviating({120, 10, 10}, {120, 10, 8}, top_face(cart()));
  const Json content = content_of({loaded(cart()), {}, comparison, loaded(cart())});
  ASSERT_EQ(content["spots"].size(), 1U);
  const Json& spot = content["spots"][0];
  EXPECT_EQ(spot["model"], 1);
  EXPECT_EQ(spot["label"], "2 mm");
  EXPECT_EQ(spot["point"], Json::array({50, 0, 5}));
  EXPECT_EQ(spot["face"]["triangles"][1], 2);
  EXPECT_EQ(spot["face"]["placements"], Json::array({3, 1}));
  EXPECT_EQ(content_of({loaded(cart()), "b.stl", comparison})["spots"][0]["model"], 0);
}

TEST(Page, CapsThePlacementsOfAHugeTreeAndSaysSo) {
  Model model = cart();
  for (int i = 0; i < 39; ++i) model.parts.add({{}, {{model.root()}, {model.root()}}});
  const Json content = content_of({loaded(model)}, {.max_placements = 1000});
  EXPECT_EQ(content["models"][0]["nodes"].size(), 1001U);
  EXPECT_EQ(
      content["omissions"],
      Json::array({"The view and the tree show the first 1,000 of the 2,199,023,255,550 placed parts of sample.igs."}));
  EXPECT_TRUE(content_of({loaded(cart())}, {.max_placements = 2})["omissions"].empty());
}

TEST(Page, SimplifiesToTheCapOnTrianglesAndSaysSo) {
  const Findings ball{loaded(healed_model(sphere(10)))};
  EXPECT_GT(total(content_of(ball)["models"][0]["parts"], "triangles"), 1000);
  const Json content = content_of(ball, {.max_triangles = 500});
  const int triangles = total(content["models"][0]["parts"], "triangles");
  EXPECT_TRUE(triangles > 300 && triangles <= 500) << triangles;
  EXPECT_TRUE(holds(content["omissions"][0], "triangles to " + std::to_string(triangles)));
}

TEST(Page, CapsLinesFreeEdgesLast) {
  const Json content = content_of({loaded(open_brick())}, {.max_triangles = 10});
  EXPECT_EQ(total(content["models"][0]["parts"], "freeEdges"), 4);
  EXPECT_EQ(total(content["models"][0]["parts"], "edges"), 6);
  EXPECT_TRUE(holds(content["omissions"][0], "leaves out 2 segments"));
}

TEST(Page, SaysWhatItCouldNeitherDrawNorMeasure) {
  Model model = cart();
  const Id<Part> endless = model.parts.add({CsgTree{{{csg::Primitive{csg::HalfSpace{}}}}}, {}, {"GROUND"}});
  model.parts.add({{}, {{Id<Part>(1)}, {endless}}});
  const Json content = content_of({loaded(model)});
  ASSERT_EQ(content["omissions"].size(), 2U);
  EXPECT_TRUE(holds(content["omissions"][0], "\"GROUND\" is left out")) << content["omissions"];
  EXPECT_TRUE(holds(content["omissions"][1], "sample.igs has no measures"));
  EXPECT_EQ(total(content["models"][0]["parts"], "triangles"), 12);
}

TEST(Page, ListsTheLargestOfVeryManyDiagnostics) {
  Report report;
  for (int i = 0; i < 1500; ++i) report.push_back({Severity::warning, "gap", "", std::to_string(i), i});
  report.push_back(kError);
  const Json groups = content_of({loaded(cart(), "a", report)})["models"][0]["groups"];
  EXPECT_EQ(groups[0]["code"], "lost");
  EXPECT_EQ(groups[1]["count"], 1500);
  EXPECT_EQ(groups[1]["entries"].size(), 1000U);
  EXPECT_EQ(groups[1]["entries"][0]["message"], "1499");
}

TEST(Page, IsTheSameForAnyNumberOfThreads) {
  Findings findings{loaded(labelled(healed_model(drilled_block({40, 20, 10}, 3))))};
  for (const char* entity : {"D1", "E2", "D7"}) findings.file.report.push_back({Severity::info, "any", entity, "look"});
  std::string alone;
  with_threads(1, [&] { alone = page_html(findings); });
  EXPECT_EQ(page_html(findings), alone);
}

TEST_F(SampleFiles, APageIsSavedWholeOrRefused) {
  const Findings findings{loaded(cart())};
  save_page(findings, folder / "page.HTML");
  EXPECT_EQ(content("page.HTML"), page_html(findings));
  EXPECT_THROW(save_page(findings, folder / "page.HTML", {.max_triangles = 0}), Error);
  EXPECT_EQ(content("page.HTML"), page_html(findings));
  EXPECT_THROW(save_page(findings, folder / "page.igs"), Error);
  EXPECT_THROW(require_page_path(folder / "missing/page.html"), Error);
  require_page_path(folder / "other.html");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder), {}), 1);
}

}  // namespace
}  // namespace tenon::test
