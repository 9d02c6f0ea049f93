#include <numeric>
#include <stdexcept>

#include "sample_files.hpp"

namespace tenon::test {
namespace {

/// The text of the Error that the work throws.
template <class Work>
std::string refusal(const Work& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return "no refusal";
}

using Library = SampleFiles;

TEST_F(Library, LoadsLooseFacesAsASolid) {
  const Loaded loaded = load(put("brick.igs", healed_model(brick())));
  EXPECT_FALSE(has_errors(loaded.report));
  EXPECT_FALSE(has_errors(check(loaded.document)));
  const Measures total = measure(loaded.document).total;
  EXPECT_EQ(total.counts, (Counts{.faces = 6, .solids = 1}));
  EXPECT_NEAR(total.volume, 8000, 1e-8);
  EXPECT_TRUE(loaded.document.provenance().format.starts_with("IGES"));
}

TEST_F(Library, LoadOptionsTakeEffect) {
  const std::filesystem::path file = put("brick.igs", healed_model(brick()));
  EXPECT_EQ(measure(load(file, {.healing = {Healing::Level::off}}).document).total.counts.free_edges, 24U);
  EXPECT_NEAR(measure(load(file, {.millimetres_per_unit = 10}).document).total.volume, 8e6, 1e-5);
  EXPECT_TRUE(holds(refusal([&] { load(file, {.millimetres_per_unit = -1}); }), "above zero"));
}

TEST_F(Library, ContentDecidesTheFormat) {
  put("brick.igs", healed_model(brick()));
  const Document document = load_bytes(content("brick.igs"), "misnamed.stl").document;
  EXPECT_EQ(document.file_name(), "misnamed.stl");
  EXPECT_EQ(measure(document).total.counts.faces, 6U);
}

TEST_F(Library, SaysWhatAnUnreadableFileIs) {
  for (const auto& [bytes, verdict] : {std::pair{"", "it is empty"},
                                       {"\n<!DOCTYPE html>", "web page"},
                                       {"version https://git-lfs", "Git LFS"},
                                       {"hello", "no known format"}}) {
    const std::string text = refusal([bytes = bytes] { load_bytes(bytes, "part.igs"); });
    EXPECT_TRUE(text.starts_with("part.igs: ") && holds(text, verdict)) << text;
  }
  EXPECT_TRUE(holds(refusal([&] { load(folder / "absent.igs"); }), "absent.igs"));
}

TEST_F(Library, WarnsOfAFileWithoutGeometry) {
  Brep dot;
  dot.points.push_back({});
  EXPECT_EQ(std::ranges::count(load(put("a.igs", model_of({dot}))).report, "no-geometry", &Diagnostic::code), 0);
  std::string text = content("a.igs");  // Turn its point into a general note.
  for (std::size_t at = 0; (at = text.find("116", at)) != std::string::npos;) text.replace(at, 3, "212");
  EXPECT_EQ(std::ranges::count(load_bytes(text, "note.igs").report, "no-geometry", &Diagnostic::code), 1);
}

TEST_F(Library, TreeKeepsAPartOnce) {
  const Document document = load(put("cart.igs", cart())).document;
  const PartInfo root = document.part(document.root());
  ASSERT_EQ(root.instances.size(), 2U);
  EXPECT_EQ(root.instances[1].name, "RIGHT");
  EXPECT_EQ(root.instances[1].placement.origin, (Vec3{100, 0, 0}));
  EXPECT_EQ(root.instances[0].part, root.instances[1].part);

  const PartInfo part = document.part(root.instances[0].part);
  EXPECT_EQ(part.name, "BRICK");
  ASSERT_EQ(part.bodies.size(), 1U);
  EXPECT_TRUE(part.bodies[0].solid);
  EXPECT_EQ(part.bodies[0].faces, 6U);
  EXPECT_THROW(document.part(document.part_count()), std::out_of_range);
}

TEST_F(Library, SavesEveryFormatByItsExtensionInAnyCase) {
  const Document document = DocumentAccess::make(cart(), "cart");
  for (const auto& [name, start] : {std::pair{"a.PLY", "ply"}, {"a.glb", "glTF"}, {"a.3mf", "PK"}}) {
    EXPECT_FALSE(has_errors(save(document, folder / name)));
    EXPECT_TRUE(content(name).starts_with(start)) << name;
  }
  save(document, folder / "a.obj");
  EXPECT_TRUE(holds(content("a.obj"), "\nf "));
  save(document, folder / "a.stl");
  EXPECT_EQ(content("a.stl").size(), 84U + 50 * 24);
  save(document, folder / "a.stl", {.stl = {.text = true}});
  EXPECT_TRUE(holds(content("a.stl"), "facet normal"));
  save(document, folder / "a.iges");
  EXPECT_NEAR(measure(load(folder / "a.iges").document).total.volume, 16000, 1e-8);
}

TEST_F(Library, MeshOptionsTakeEffect) {
  const Document rod = DocumentAccess::make(healed_model(cylinder(10, 20)), "rod");
  const auto size_with = [&](const MeshOptions& options) {
    save(rod, folder / "rod.stl", {.mesh = options});
    return content("rod.stl").size();
  };
  const std::size_t coarse = size_with({.chord = 1, .angle_degrees = 45});
  EXPECT_GT(size_with({.chord = 0.001, .angle_degrees = 45}), 5 * coarse);
  EXPECT_GT(size_with({.chord = 1, .angle_degrees = 3}), 5 * coarse);
}

TEST_F(Library, ARefusedSaveLeavesTheFolderAsItWas) {
  const Document document = DocumentAccess::make(cart(), "cart");
  EXPECT_TRUE(holds(refusal([&] { save(document, put("old.dwg", "kept")); }), ".igs"));
  EXPECT_TRUE(holds(refusal([&] { save(document, put("old.stl", "kept"), {.mesh = {.chord = 0}}); }), "chord"));
  EXPECT_TRUE(holds(refusal([&] { save_picture(document, put("old.svg", "kept")); }), "wireframe"));
  EXPECT_TRUE(holds(refusal([&] { save_picture(document, put("old.png", "kept"), {.width = 0}); }), "width"));
  EXPECT_EQ(content("old.dwg") + content("old.stl") + content("old.svg") + content("old.png"), "keptkeptkeptkept");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder), {}), 4);
}

TEST_F(Library, RefusesToDrawNothingOrTooMuch) {
  EXPECT_TRUE(holds(refusal([] { render(DocumentAccess::make(model_of({}), "void.igs")); }), "void.igs"));
  Model doubling = healed_model(brick());
  for (int level = 0; level < 40; ++level) doubling.parts.add({{}, {{doubling.root()}, {doubling.root()}}});
  EXPECT_TRUE(holds(refusal([&] { render(DocumentAccess::make(doubling, "many.igs")); }), "placed parts"));
}

TEST(PublicTracer, OutlivesItsDocumentAndNamesWhatItHits) {
  const Tracer tracer(DocumentAccess::make(cart(), "cart"));
  const Ray ray{{-5, 3, 4}, {2, 0, 0}};
  const Shot shot = tracer.shoot(ray);
  ASSERT_EQ(shot.hits.size(), 4U);
  ASSERT_EQ(shot.segments.size(), 2U);
  EXPECT_NEAR(shot.segments[1].in, 105, 1e-10);
  EXPECT_NEAR(shot.segments[1].length(), 40, 1e-10);
  EXPECT_TRUE(holds(tracer.path(shot.segments[1].site), "RIGHT"));
  EXPECT_TRUE(shot.hits[0].entering);
  EXPECT_NEAR(distance(shot.hits[0].normal, {-1, 0, 0}), 0, 1e-12);
  EXPECT_NEAR(distance(ray.at(tracer.first_hit(ray)->t), {0, 3, 4}), 0, 1e-10);
  EXPECT_FALSE(tracer.any_hit({ray.origin, ray.direction, 50, 100}));
}

TEST(PublicTracer, BatchesAgreeWithSingleRaysOnAnyThreads) {
  const Tracer tracer(DocumentAccess::make(cart(), "cart"));
  std::vector<Ray> rays(1500);
  for (std::size_t i = 0; i < rays.size(); ++i) rays[i] = {{0.05 + 0.1 * i, 3, -1}, {0, 0, 1}};
  for (const int threads : {1, 0}) {
    with_threads(threads, [&] {
      const std::vector<Shot> shots = tracer.shoot(rays);
      const std::vector<std::optional<Hit>> first = tracer.first_hits(rays);
      const std::vector<bool> any = tracer.any_hits(rays);
      EXPECT_EQ(std::accumulate(any.begin(), any.end(), 0), 800);
      for (std::size_t i = 0; i < rays.size(); ++i) {
        EXPECT_EQ(any[i], tracer.any_hit(rays[i]));
        EXPECT_EQ(first[i].has_value(), any[i]);
        EXPECT_EQ(shots[i].hits.size(), any[i] ? 2U : 0U);
      }
    });
  }
}

TEST_F(Library, ReadsRayFilesAsPeopleSaveThem) {
  for (const std::string text : {
           "1 2 3 0 0 -1.5\n4 5 6 1 0 0\n",
           "# two rays\r\n\r\n 1\t2  +3 0 0 -15e-1 # first\r\n4 5 6 1. .0 0",
           "\xef\xbb\xbf"
           "1, 2, 3, 0, 0, -1.5\r,,,,,\r4;5;6;1;0;0\r",
       }) {
    const std::vector<Ray> rays = load_rays(put("rays.txt", text));
    ASSERT_EQ(rays.size(), 2U) << text;
    EXPECT_EQ(rays[0].origin, (Vec3{1, 2, 3}));
    EXPECT_EQ(rays[0].direction, (Vec3{0, 0, -1.5}));
    EXPECT_EQ(rays[1].direction, (Vec3{1, 0, 0}));
  }
}

TEST_F(Library, NamesTheLineOfABadRay) {
  for (const auto& [line, cause] : {std::pair{"1 2 3 4 5", "5 numbers"},
                                    {"1 2 3 4 5 6 7", "7 numbers"},
                                    {"1 2 3 0 0 0", "direction is zero"},
                                    {"1 2 3 0 0 1e200", "out of range"},
                                    {"1 2 nan 0 0 1", "'nan'"},
                                    {"1 2 3mm 0 0 1", "'3mm'"},
                                    {"0,5 0 0 0 1", "not a number"}}) {
    const std::filesystem::path file = put("rays.txt", "0 0 0 1 0 0\r\n\r\n" + std::string(line));
    const std::string text = refusal([&] { load_rays(file); });
    EXPECT_TRUE(holds(text, "rays.txt: line 3: ") && holds(text, cause)) << text;
  }
}

TEST(Settings, EachKeySetsItsOption) {
  Settings settings;
  settings.set("read.unit", "INCH");
  settings.set("heal.level", "safe");
  settings.set("heal.max.repair", "0.25");
  settings.set("Write.IGES.brep.mode", "BRep");
  settings.set("write.mesh.chord", "1e-2");
  settings.set("write.mesh.angle", "5");
  settings.set("write.stl.encoding", "text");
  settings.set("read.references", "anywhere");
  settings.set("write.iges.assemblies", "solids");
  settings.set("write.iges.files", "per-part");
  settings.set("write.g.booleans", "normal");
  settings.set("write.g.sweeps", "classic");
  EXPECT_EQ(settings.load.millimetres_per_unit, 25.4);
  EXPECT_EQ(settings.load.healing.level, Healing::Level::safe);
  EXPECT_EQ(settings.load.healing.max_repair, 0.25);
  EXPECT_EQ(settings.save.iges.brep_mode, IgesOptions::BrepMode::brep);
  EXPECT_EQ(settings.save.mesh.chord, 0.01);
  EXPECT_EQ(settings.save.mesh.angle_degrees, 5);
  EXPECT_TRUE(settings.save.stl.text);
  EXPECT_TRUE(settings.load.references.anywhere);
  EXPECT_EQ(settings.save.iges.assemblies, IgesOptions::Assemblies::solids);
  EXPECT_TRUE(settings.save.iges.file_per_part);
  EXPECT_TRUE(settings.save.g.normal_booleans && settings.save.g.classic_sweeps);
}

TEST(Settings, RefusesAMistakeWithTheNearestRightWord) {
  const auto answer = [](const char* key, const char* value) { return refusal([=] { Settings().set(key, value); }); };
  EXPECT_TRUE(holds(answer("write.iges.bep.mod", "faces"), "did you mean 'write.iges.brep.mode'"));
  EXPECT_TRUE(holds(answer("chord", "1"), "did you mean 'write.mesh.chord'"));
  EXPECT_TRUE(holds(answer("write.iges.brep.mode", "fases"), "did you mean 'faces'"));
  EXPECT_TRUE(holds(answer("write.mesh.chord", "0,5"), "must be a number"));
  EXPECT_TRUE(holds(answer("write.mesh.chord", "-1"), "above zero"));
  EXPECT_TRUE(holds(answer("write.mesh.angle", "120"), "from 1 to 90"));
  EXPECT_TRUE(holds(refusal([] { named_view("botom"); }), "did you mean 'bottom'"));
}

}  // namespace
}  // namespace tenon::test
