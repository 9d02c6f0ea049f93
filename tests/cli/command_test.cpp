#include "command.hpp"

#include <algorithm>

namespace tenon::test {
namespace {

TEST_F(Command, GivesHelpAndItsVersion) {
  EXPECT_EQ(tenon("--version").out, "tenon " + std::string(version()) + "\n");
  const Outcome help = tenon("--help");
  EXPECT_EQ(help.status, 0);
  for (const char* name : {"convert", "info", "check", "measure", "shoot", "render"})
    EXPECT_TRUE(holds(help.out, name));
  EXPECT_TRUE(holds(tenon("convert --help").out, "tenon settings"));
}

TEST_F(Command, FindsReferencedFilesInALibraryAndNamesAMissingOne) {
  std::filesystem::create_directory(folder / "parts");
  ASSERT_EQ(tenon("convert cart.igs parts/kit.igs --set write.iges.files=per-part").status, 0);
  std::filesystem::rename(folder / "parts/kit.igs", folder / "kit.igs");
  const Outcome alone = tenon("info kit.igs");
  EXPECT_EQ(alone.status, 1);
  EXPECT_TRUE(holds(alone.err, "kit-BRICK.igs") && holds(alone.out, "RIGHT"));
  const Outcome whole = tenon("measure kit.igs --json --library parts --library .");
  EXPECT_EQ(whole.status, 0);
  EXPECT_EQ(whole.json()["solids"], 2);
  EXPECT_EQ(tenon("info kit.igs --library nowhere").status, 2);
}

TEST_F(Command, RefusesAWrongLineAndSaysWhy) {
  put("bad-rays.txt", "0 0 0 0 0 1\n1 2 3\n");
  for (const auto& [arguments, cause] : {
           std::pair{"", "a command is needed"},
           {"mesure brick.igs", "no command 'mesure'"},
           {"measure", "FILE"},
           {"measure absent.igs --json", "absent.igs"},
           {"measure brick.igs --fast", "--fast"},
           {"measure brick.igs --heal ful", "--heal cannot be 'ful'; did you mean 'full'"},
           {"measure brick.igs --threads -1", "--threads"},
           {"measure brick.igs --set heal.level", "KEY=VALUE"},
           {"convert brick.igs ./brick.igs", "would replace the input"},
           {"convert brick.igs absent/out.igs", "absent/out.igs"},
           {"shoot brick.igs --rays bad-rays.txt", "bad-rays.txt: line 2"},
           {"render brick.igs -o out.png --size 800", "800x600"},
           {"render brick.igs -o out.png --view 0,100", "elevation"},
       }) {
    const Outcome outcome = tenon(arguments);
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_EQ(outcome.out, "") << arguments;
    EXPECT_TRUE(holds(outcome.err, cause)) << outcome.err;
  }
}

TEST_F(Command, ARefusalLeavesOldOutputAlone) {
  put("page.igs", "<!DOCTYPE html><title>Not found</title>");
  put("old.igs", "kept");
  put("old.png", "kept");
  for (const char* arguments : {"convert page.igs old.igs", "convert brick.igs old.igs --set write.iges.brep.mode=x",
                                "render page.igs -o old.png", "render brick.igs -o old.png --zoom 0"}) {
    EXPECT_EQ(tenon(arguments).status, 2) << arguments;
    EXPECT_EQ(content("old.igs") + content("old.png"), "keptkept") << arguments;
  }
}

TEST_F(Command, AFullDiskIsNoSuccess) {
  if (!std::filesystem::exists("/dev/full")) GTEST_SKIP();
  EXPECT_EQ(tenon("measure brick.igs >/dev/full").status, 2);
}

TEST_F(Command, ALossIsStatusOneAndNamesTheFile) {
  put_cut_file();
  for (const char* arguments :
       {"convert cut.igs out.igs", "info cut.igs", "check cut.igs --json", "measure cut.igs -q"}) {
    const Outcome outcome = tenon(arguments);
    EXPECT_EQ(outcome.status, 1) << arguments;
    EXPECT_TRUE(holds(outcome.err, "cut.igs: error: ")) << outcome.err;
  }
  EXPECT_TRUE(std::filesystem::exists(folder / "out.igs"));
}

TEST_F(Command, CheckListsEveryDiagnosticInJsonAndFoldsThemInText) {
  put_cut_file();
  const Json report = tenon("check cut.igs --json").json();
  const Json& notes = report["diagnostics"];
  EXPECT_EQ(report["errors"], std::ranges::count(notes, "error", [](const Json& note) { return note["severity"]; }));
  for (const char* field : {"severity", "code", "entity", "message"}) EXPECT_TRUE(notes.at(0).at(field).is_string());

  const auto lines = [](const std::string& text) { return static_cast<std::size_t>(std::ranges::count(text, '\n')); };
  EXPECT_EQ(lines(tenon("check cut.igs -v").out), notes.size() + 1);
  const Outcome clean = tenon("check brick.igs");
  EXPECT_EQ(clean.status, 0);
  EXPECT_TRUE(clean.out.ends_with("brick.igs: 0 errors, 0 warnings\n")) << clean.out;
}

TEST_F(Command, MeasureCountsEveryInstance) {
  const Outcome outcome = tenon("measure cart.igs --json");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.err, "");
  const Json json = outcome.json();
  EXPECT_EQ(json["faces"], 12);
  EXPECT_EQ(json["solids"], 2);
  EXPECT_EQ(json["free_edges"], 0);
  EXPECT_LT(json["max_tolerance"], 1e-9);
  EXPECT_NEAR(json["box"][3], 140, 1e-9);
  EXPECT_NEAR(json["area"], 5600, 1e-8);
  EXPECT_NEAR(json["volume"], 16000, 1e-8);
  EXPECT_NEAR(json["centroid"][0], 70, 1e-9);
  EXPECT_NEAR(json["inertia"][0][0], 16000 * (20 * 20 + 10 * 10) / 12.0, 1e-5);
  EXPECT_EQ(tenon("measure cart.igs --json --threads 1").out, outcome.out);

  const std::string text = tenon("measure cart.igs --parts").out;
  EXPECT_TRUE(holds(text, "140 × 20 × 10 mm") && holds(text, "16000 mm³") && holds(text, "\"BRICK\"")) << text;
}

TEST_F(Command, LoadOptionsReachTheReader) {
  EXPECT_EQ(tenon("measure brick.igs --json --heal off").json()["solids"], 0);
  EXPECT_NEAR(tenon("measure --input-unit cm --json brick.igs").json()["volume"], 8e6, 1e-5);
  const Json both = tenon("measure --set heal.level=off --set read.unit=cm brick.igs --json").json();
  EXPECT_EQ(both["solids"], 0);
  EXPECT_NEAR(both["area"], 280000, 1e-6);
}

TEST_F(Command, ConvertFollowsItsSettings) {
  const auto has_entity = [&](const char* type) {
    const Json info = tenon("info out.igs --json").json();
    return std::ranges::any_of(info["entities"],
                               [&](const Json& entry) { return entry["type"].get<std::string>().starts_with(type); });
  };
  EXPECT_EQ(tenon("convert brick.igs out.igs --json").json()["output"], "out.igs");
  EXPECT_TRUE(has_entity("186"));
  EXPECT_EQ(tenon("convert brick.igs out.igs --set write.iges.brep.mode=faces").status, 0);
  EXPECT_TRUE(has_entity("144") && !has_entity("186"));
  EXPECT_EQ(tenon("convert brick.igs out.stl --chord 0.1 --set write.stl.encoding=text").status, 0);
  EXPECT_TRUE(content("out.stl").starts_with("solid"));
}

TEST_F(Command, InfoShowsEachPartOnce) {
  const std::string text = tenon("info cart.igs").out;
  EXPECT_TRUE(holds(text, "\"LEFT\"") && holds(text, "#ff0000") && holds(text, "as above")) << text;
  EXPECT_EQ(text.find("6 faces"), text.rfind("6 faces"));

  const Json json = tenon("info cart.igs --json").json();
  const Json& right = json["parts"][json["root"].get<int>()]["instances"][1];
  EXPECT_EQ(right["name"], "RIGHT");
  EXPECT_EQ(right["placement"][0][3], 100);
  EXPECT_EQ(json["parts"][right["part"].get<int>()]["name"], "BRICK");
}

TEST_F(Command, ShootPrintsOneLineARay) {
  const Outcome outcome = tenon("shoot cart.igs --rays - --json <rays.txt");
  EXPECT_EQ(outcome.status, 0);
  const std::size_t end = outcome.out.find('\n');
  EXPECT_EQ(outcome.out.substr(end), "\n{\"hits\":[],\"segments\":[]}\n");
  const Json shot = Json::parse(outcome.out.substr(0, end));
  ASSERT_EQ(shot["hits"].size(), 4U);
  EXPECT_NEAR(shot["hits"][0]["t"], 5, 1e-10);
  EXPECT_NEAR(shot["hits"][0]["normal"][0], -1, 1e-12);
  EXPECT_NE(shot["hits"][0]["face"], shot["hits"][1]["face"]);
  EXPECT_NEAR(shot["segments"][1]["in"], 105, 1e-10);
  EXPECT_NEAR(shot["segments"][1]["out"], 145, 1e-10);
  EXPECT_TRUE(holds(shot["segments"][0]["path"], "LEFT") && holds(shot["segments"][1]["path"], "RIGHT"));
  EXPECT_TRUE(holds(tenon("shoot cart.igs --rays rays.txt").out, "ray 1: 4 hits, 2 segments\n"));
  EXPECT_TRUE(holds(tenon("shoot cart.igs --rays - </dev/null").err, "[no-rays]"));
}

TEST_F(Command, ShootSummarizes) {
  const Json json = tenon("shoot cart.igs --rays rays.txt --summary --json").json();
  EXPECT_EQ(json["rays"], 2);
  EXPECT_EQ(json["hits"], 4);
  EXPECT_EQ(json["segments"], 2);
  EXPECT_EQ(json["odd_rays"], 0);
  EXPECT_TRUE(json["prepare_seconds"].is_number() && json["trace_seconds"].is_number());
}

TEST_F(Command, OddBytesInNamesDoNotBreakJson) {
  Model model = cart();
  model.parts[model.root()].instances[0].attributes.name = "a \"b\" \\ c";
  put("caf\xe9.igs", model);
  EXPECT_EQ(tenon("info caf*.igs --json").json()["file"], "caf\uFFFD.igs");
  EXPECT_EQ(tenon("check caf*.igs --json").json()["errors"], 0);
  put("one.txt", "5 5 -5 0 0 1");
  EXPECT_TRUE(holds(tenon("shoot caf*.igs --rays one.txt --json").json()["hits"][0]["path"], "a \"b\" \\ c"));
}

TEST_F(Command, RenderWritesPngAndSvg) {
  EXPECT_EQ(tenon("render cart.igs -o a.png --size 40x30 --view -30,20 --perspective --background 102030").status, 0);
  EXPECT_EQ(content("a.png").substr(12, 12), std::string("IHDR\0\0\0\x28\0\0\0\x1e", 12));
  put("open.igs", open_brick());
  EXPECT_EQ(tenon("render open.igs -o a.svg --wireframe --view top --free-edges").status, 0);
  EXPECT_TRUE(content("a.svg").starts_with("<svg") && holds(content("a.svg"), "rgb(237,23,31)"));
}

}  // namespace
}  // namespace tenon::test
