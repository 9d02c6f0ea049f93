// Writing CSG and assemblies. What is read back must have the same material along rays as the model that was saved.

#include <fmt/core.h>

#include <random>
#include <set>

#include "fixture.hpp"
#include "heal/heal.hpp"
#include "mesh/tessellate.hpp"

namespace tenon::test {
namespace {

namespace fs = std::filesystem;
using enum csg::Operation;
using Style = IgesOptions::Assemblies;

const Transform kTurned = translation({1, -2, 0.5}) * rotation({}, {1, 2, 3}, 0.7);
const Transform kMirrored = kTurned * Transform{.y = {0, -1, 0}};
const Transform kTall = kTurned * Transform{.z = {0, 0, 1.5}};
const Transform kSheared = kTurned * Transform{{1.2, 0, 0}, {0.3, 1, 0}, {0.2, -0.4, 0.8}};

std::vector<Arc> polygon(const std::vector<Vec3>& corners) {
  std::vector<Arc> sides;
  for (std::size_t i = 0; i < corners.size(); ++i)
    sides.push_back(segment(corners[i], corners[(i + 1) % corners.size()]));
  return sides;
}

Part solid(std::vector<CsgNode> nodes, const std::string& name = "") { return {CsgTree{std::move(nodes)}, {}, {name}}; }

Document document_of(Model model) {
  Report report;
  heal::heal(model, {}, report);
  EXPECT_EQ(notes_of(report), "");
  return DocumentAccess::make(std::move(model), "model");
}

/// Of material, along seeded rays through the neighbourhood of the origin.
std::vector<double> thicknesses(const Document& document) {
  const Tracer tracer(document);
  std::mt19937 random(1);
  std::uniform_real_distribution<double> any(-4, 4);
  std::vector<double> all(150);
  for (double& thickness : all) {
    const Vec3 target{any(random), any(random), any(random)}, way = normalized({any(random), any(random), any(random)});
    for (const Segment& segment : tracer.shoot(Ray{target - way * 500, way}).segments) thickness += segment.length();
  }
  return all;
}

class Writing : public IgesFiles {
 protected:
  /// Saves out.igs and loads it again.
  Loaded round_trip(const Model& model, const IgesOptions& options = {}, const std::string& notes = "") const {
    const Document document = document_of(model);
    EXPECT_EQ(notes_of(save(document, folder / "out.igs", {options})), notes);
    Loaded copy = load(folder / "out.igs");
    EXPECT_EQ(notes_of(copy.report), "");
    const std::vector<double> wanted = thicknesses(document), got = thicknesses(copy.document);
    double worst = 0;
    for (std::size_t i = 0; i < wanted.size(); ++i) worst = std::max(worst, std::abs(got[i] - wanted[i]));
    EXPECT_LT(worst, 1e-5);
    EXPECT_GT(std::ranges::max(wanted), 0);
    return copy;
  }

  std::string file_names() const {
    std::set<std::string> names;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder)) names.insert(entry.path().filename());
    std::string all;
    for (const std::string& name : names) all += name + " ";
    return all;
  }
};

TEST_F(Writing, EachPrimitiveTakesTheEntityThatIsExactlyItsImage) {
  const csg::Hexahedron box{{{{0, 0, 0}, {3, 0, 0}, {3, 2, 0}, {0, 2, 0}, {0, 0, 4}, {3, 0, 4}, {3, 2, 4}, {0, 2, 4}}}};
  csg::Hexahedron pyramid = box;
  std::fill(pyramid.corners.begin() + 4, pyramid.corners.end(), Vec3{1, 1, 4});
  const std::vector<Arc> triangle = polygon({{0, 0, 0}, {4, 0, 0}, {0, 3, 0}});
  // The types are for a turned, a mirrored, a taller and a sheared placement.
  const std::pair<csg::Primitive, std::array<int, 4>> cases[] = {
      {csg::Wedge{{2, 3, 4}, 2}, {150, 150, 150, 164}},
      {csg::Wedge{{4, 3, 2}, 0}, {152, 152, 152, 164}},
      {csg::Wedge{{1, 3, 2}, 4}, {152, 152, 152, 164}},
      {box, {150, 150, 150, 164}},
      {pyramid, {186, 186, 186, 186}},
      {csg::Frustum{4, 2, 2}, {154, 154, 154, 164}},
      {csg::Frustum{4, 0, 3}, {156, 156, 156, 186}},
      {csg::Taper{4, 3, 1, 3, 1}, {164, 164, 164, 164}},
      {csg::Taper{4, 3, 1, 1, 2}, {186, 186, 186, 186}},
      {csg::Ball{3}, {158, 158, 168, 168}},
      {csg::Ellipsoid{{1, 3, 2}}, {168, 168, 168, 168}},
      {csg::Ring{3, 1}, {160, 160, 162, 186}},
      {csg::Ring{1, 2}, {162, 162, 162, 186}},
      {csg::Revolution{{polygon({{0, 0, 0}, {4, 0, 1}, {0, 0, 3}})}, 2}, {162, 162, 162, 186}},
      {csg::Revolution{{polygon({{1, 0, 0}, {4, 0, 1}, {2, 0, 3}})}, 4}, {162, 162, 162, 186}},
      {csg::Extrusion{{triangle}, {1, 1, -3}}, {164, 164, 164, 164}},
      {csg::Extrusion{{triangle, {circular_arc({{1, 1, 0}}, 0.5)}}, {0, 0, 3}}, {186, 186, 186, 186}},
  };
  for (const auto& one : cases) {
    for (int i = 0; const Transform& map : {kTurned, kMirrored, kTall, kSheared}) {
      SCOPED_TRACE(fmt::format("case {}, placement {}", &one - cases, i));
      const int type = one.second[i++];
      round_trip(model_of(solid({{one.first, map}})));
      EXPECT_EQ(census("out.igs", {type}), fmt::format("{}:1", type));
    }
  }
}

TEST_F(Writing, SizesKeepEveryDigit) {
  const Loaded copy = round_trip(model_of(solid({{csg::Frustum{10.0 / 3, std::sqrt(2.0), 0.1}, kTurned}})));
  const CsgNode& node = std::get<CsgTree>(model_in(copy).parts[Id<Part>(0)].shape).nodes.at(0);
  const auto [height, base, top] = std::get<csg::Frustum>(std::get<csg::Primitive>(node.solid));
  EXPECT_EQ((Vec3{height, base, top}), (Vec3{10.0 / 3, std::sqrt(2.0), 0.1}));
  EXPECT_EQ(node.placement.origin, kTurned.origin);
}

TEST_F(Writing, ATreeIsOneEntityButForWhatIsSharedNamedOrMoved) {
  round_trip(model_of(solid({{csg::Ball{4}},
                             {csg::Frustum{9, 1, 1}},
                             {csg::Boolean{subtract, 0, 1}},
                             {csg::Wedge{{3, 3, 3}, 3}},
                             {csg::Boolean{intersect, 2, 3}, translation({2, 0, 0})},
                             {csg::Ring{4, 1}},
                             {csg::Boolean{unite, 2, 5}},
                             {csg::Boolean{subtract, 6, 4}}})));
  EXPECT_EQ(census("out.igs", {158, 180, 430}), "158:1 180:3 430:0");
}

TEST_F(Writing, AComponentIsSelectedAfterAStretch) {
  round_trip(model_of(solid({{csg::Ball{2}, translation({-2.5, 0, 0})},
                             {csg::Ball{2}, translation({2.5, 0, 0})},
                             {csg::Boolean{unite, 0, 1}},
                             {csg::Component{2, {4, 0, 0}}, kSheared}})));
  EXPECT_EQ(census("out.igs", {168, 182}), "168:2 182:1");
}

TEST_F(Writing, HalfSpacesBecomeBlocksWhereSomethingLimitsThem) {
  Model model;
  const Id<Part> below = model.parts.add(solid({{csg::HalfSpace{}, kSheared}}));
  model.parts.add(solid({{csg::Ball{5}},
                         {below},
                         {below, rotation({}, {1, 0, 0}, 1)},
                         {csg::Boolean{subtract, 1, 2}},
                         {csg::Boolean{subtract, 0, 3}}}));
  round_trip(model);

  model.parts[model.root()].instances.push_back({below});
  const Report report = save(DocumentAccess::make(model, "model"), folder / "out.igs");
  EXPECT_EQ(notes_of(report), "error iges-shape-dropped");
}

TEST_F(Writing, BrepsMeshesAndAssembliesAreOperands) {
  Report report;
  Model model = mesh::tessellate(healed_model(cone(2, 1, 5)), {0.2}, report);
  const Id<Part> facets = model.root(), brep = model.parts.add({healed(block({6, 5, 4}))});
  const Id<Part> pin = model.parts.add(solid({{csg::Ball{1}}}));
  const Id<Part> pins =
      model.parts.add({{}, {{pin, translation({3, 3, 3})}, {pin, translation({3, 0, 0}) * scaling(2)}}});
  model.parts.add(
      solid({{brep}, {facets, kTurned}, {csg::Boolean{subtract, 0, 1}}, {pins}, {csg::Boolean{subtract, 2, 3}}}));
  for (const Style style : {Style::subfigures, Style::solids}) {
    round_trip(model, {.assemblies = style});
    EXPECT_EQ(census("out.igs", {158, 186, 408}), "158:2 186:2 408:0");
  }
}

TEST_F(Writing, SeededTreesUnderAnyPlacementsKeepTheirShape) {
  for (unsigned seed = 0; seed < 25; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const auto pick = [&](std::size_t count) { return static_cast<int>(random() % count); };
    const auto place = [&] {
      const Transform maps[] = {{}, kTurned, kMirrored, kTall, kSheared, scaling(0.75)};
      const Transform shift = translation({0.13 * pick(9), 0.17 * pick(9), 0.19 * pick(9)});
      return pick(3) == 0 ? Transform{} : shift * maps[pick(6)];
    };
    const csg::Primitive primitives[] = {csg::Ball{3.1}, csg::Wedge{{4, 3, 5}, 1}, csg::Frustum{4.3, 2, 2}};
    Model model;
    Part root{{}, {{model.parts.add(solid({{csg::Ball{2}}})), place()}}};
    for (int part = 0; part < 3; ++part) {
      std::vector<CsgNode> nodes{{model.root(), place()}};
      for (int step = 0; step < 3; ++step) {
        nodes.push_back({primitives[pick(3)], rotation({}, {1, 2, 4}, 1 + step + 0.3 * part) * place()});
        const int last = static_cast<int>(nodes.size()) - 1;
        nodes.push_back({csg::Boolean{static_cast<csg::Operation>(pick(3)), last - 1, last}, place()});
      }
      root.instances.push_back({model.parts.add(solid(nodes)), place()});
    }
    model.parts.add(root);
    round_trip(model,
               {.assemblies = seed % 2 == 0 ? Style::solids : Style::subfigures, .file_per_part = seed % 3 == 0});
  }
}

/// AXLE places the wheel as a red LEFT and as RIGHT, and the root places AXLE as FRONT and REAR.
Model wagon(Part wheel) {
  Model model;
  wheel.attributes = {"WHEEL", Color{0, 0, 1}};
  const Id<Part> one = model.parts.add(std::move(wheel));
  const Id<Part> axle = model.parts.add({{}, {{one, {}, {"LEFT", kRed}}, {one, kMirrored, {"RIGHT"}}}, {"AXLE"}});
  model.parts.add({{}, {{axle, {}, {"FRONT"}}, {axle, translation({0, 0, 3}), {"REAR"}}}});
  return model;
}

/// The colour of each solid in turn, as R or B.
std::string colours_in(const Model& model) {
  std::string letters;
  for_each_occurrence(model, [&](const Occurrence& place) {
    const Part& part = model.parts[place.part];
    if (part.shape.index() == 0) return;
    const std::optional<Color> own =
        part.brep() != nullptr ? part.brep()->bodies.begin()->attributes.color : std::nullopt;
    letters += own.value_or(place.color.value()) == kRed ? 'R' : 'B';
  });
  return letters;
}

TEST_F(Writing, AssembliesKeepNamesAndColoursInEveryStyle) {
  for (const Part& wheel : {Part{healed(cylinder(3, 1))}, solid({{csg::Ring{3, 1}}})}) {
    for (const Style style : {Style::subfigures, Style::solids}) {
      for (const bool apart : {false, true}) {
        const IgesOptions options{.assemblies = style, .file_per_part = apart};
        const Loaded copy = round_trip(wagon(wheel), options);
        const std::string paths = paths_in(model_in(copy));
        for (const char* path : {"FRONT/LEFT", "FRONT/RIGHT", "REAR/LEFT", "REAR/RIGHT"})
          EXPECT_TRUE(holds(paths, path));
        EXPECT_EQ(colours_in(model_in(copy)), "RBRB");
        if (apart) continue;
        const Loaded second = round_trip(model_in(copy), options);
        EXPECT_EQ(model_in(second).parts.size(), model_in(copy).parts.size()) << "the tree grows with each copy";
      }
    }
  }
}

TEST_F(Writing, BrepsAreSubfiguresAndCsgIsAssembliesByDefault) {
  const Model breps = wagon({healed(cylinder(3, 1))});
  round_trip(breps);
  EXPECT_EQ(census("out.igs", {184, 186, 308, 408, 430}), "184:0 186:1 308:2 408:4 430:0");
  round_trip(breps, {.assemblies = Style::solids});
  EXPECT_EQ(census("out.igs", {186, 308, 430}), "186:1 308:0 430:4");
  round_trip(wagon(solid({{csg::Ball{2}}})));
  EXPECT_EQ(census("out.igs", {158, 184, 308, 430}), "158:1 184:2 308:0 430:4");
}

TEST_F(Writing, APartWithASheetIsASubfigureInASolidAssembly) {
  const Draft sheet = moved({{brick().faces[0]}}, translation({0, 0, 50}));
  const Loaded copy = round_trip(wagon({healed(together(cylinder(3, 1), sheet))}), {.assemblies = Style::solids});
  EXPECT_EQ(census("out.igs", {184, 308, 408, 430}), "184:2 308:1 408:2 430:2");
  EXPECT_EQ(measures_of(copy).counts.sheets, 4);
}

TEST_F(Writing, EachPartsFileHasASafeNameAndOpensByItself) {
  Model model;
  Part root;
  for (const char* name : {"../up", "Nut", "nut", "nut-2", ""}) {
    root.instances.push_back({model.parts.add({healed(sphere(3)), {}, {name}})});
  }
  model.parts.add(root);
  round_trip(model, {.file_per_part = true});
  EXPECT_EQ(file_names(), "out-.._up.igs out-Nut.igs out-nut-2-2.igs out-nut-2.igs out-part.igs out.igs ");
  EXPECT_EQ(census("out.igs", {186, 416}), "186:0 416:5");
  EXPECT_EQ(material_along_x(load(folder / "out-Nut.igs")), "-3 3");
}

TEST_F(Writing, AllFilesAppearOrNone) {
  const Document document = document_of(wagon(solid({{csg::Ball{2}}})));
  for (const char* blocked : {"out-AXLE.igs", "out.igs"}) {
    put("out-WHEEL.igs", std::string("older"));
    fs::create_directory(folder / blocked);
    const std::string before = file_names();
    EXPECT_THROW(save(document, folder / "out.igs", {{.file_per_part = true}}), Error);
    EXPECT_EQ(file_names(), before);
    EXPECT_EQ(content("out-WHEEL.igs"), "older");
    fs::remove(folder / blocked);
  }
  save(document, folder / "out.igs", {{.file_per_part = true}});
  EXPECT_EQ(file_names(), "out-AXLE.igs out-WHEEL.igs out.igs ");
}

}  // namespace
}  // namespace tenon::test
