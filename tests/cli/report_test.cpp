// --report, view, and the questions of convert. The browser here is a script that notes what it was given.

#include "../page/samples.hpp"
#include "cli/report_option.hpp"
#include "command.hpp"

namespace tenon::test {
namespace {

class Reporting : public Command {
 protected:
  Reporting() {
    for (const char* name : {"bin", "tmp"}) std::filesystem::create_directory(folder / name);
    put_program("xdg-open", "printf '%s' \"$1\" >opened");
  }

  void put_program(const std::string& name, const std::string& script) const {
    std::filesystem::permissions(put("bin/" + name, "#!/bin/sh\n" + script), std::filesystem::perms::owner_all);
  }

  bool has(const std::string& name) const { return std::filesystem::exists(folder / name); }

  /// With only these variables, and only the programs in bin, so that no real browser can start.
  Outcome view(const std::string& variables, const std::string& arguments) const {
    return shell("env -i PATH=\"$PWD/bin\" TMPDIR=\"$PWD/tmp\" " + variables + " '" TENON_COMMAND "' view " +
                 arguments);
  }

  /// What is typed is on a pseudo-terminal, and `out` is what that then shows.
  Outcome on_terminal(const std::string& arguments, const std::string& typed) const {
    put("typed", typed);
    put("job", "HOME=\"$PWD\" exec '" TENON_COMMAND "' " + arguments);
    return shell("script -qefc 'sh job' /dev/null <typed");
  }
};

TEST_F(Reporting, ConvertAndCheckWriteAPageThatAgreesWithTheirStatus) {
  EXPECT_EQ(tenon("convert cart.igs cart.stl --report cart.html --json").json()["output"], "cart.stl");
  EXPECT_TRUE(holds(content("cart.html"), "<title>Converted: cart.igs → cart.stl</title>"));
  EXPECT_EQ(tenon("check cart.igs --report cart.html").status, 0);
  EXPECT_TRUE(holds(content("cart.html"), "<h1>No errors or warnings</h1>"));
  EXPECT_TRUE(holds(content("cart.html"), "tolerance-statistics"));

  put_cut_file();
  for (const std::string command : {"check cut.igs", "convert cut.igs out.igs"}) {
    EXPECT_EQ(tenon(command + " --report cut.html").status, 1);
    EXPECT_TRUE(holds(content("cut.html"), "id=\"verdict\" class=\"error\""));
    EXPECT_TRUE(holds(content("cut.html"), "iges-cut-short"));
  }
}

TEST_F(Reporting, CompareAndVerifyMarkTheirDeviations) {
  put("taller.igs", healed_model(block({40, 20, 10.5})));
  EXPECT_EQ(tenon("compare brick.igs taller.igs --report page.html").status, 1);
  EXPECT_TRUE(holds(content("page.html"), "<title>The shapes differ: brick.igs against taller.igs</title>"));
  EXPECT_TRUE(holds(content("page.html"), "\"label\":\"0.5 mm\""));
  EXPECT_EQ(tenon("compare brick.igs brick.igs --report page.html").status, 0);
  EXPECT_TRUE(holds(content("page.html"), "<h1>The same</h1>"));

  put("ball.igs", healed_model(sphere(10)));
  EXPECT_EQ(tenon("convert ball.igs ball.stl --verify --report page.html").status, 0);
  EXPECT_TRUE(holds(content("page.html"), "<h1>Converted and verified</h1>"));
}

TEST_F(Reporting, AConversionThatDiffersShowsItsOutputToo) {
  const Findings findings{loaded(cart()), folder / "brick.igs", deviating({0, 0, 10}, {0, 0, 9}, 0)};
  EXPECT_TRUE(cli::ReportOption(folder / "page.html").write_after_conversion(findings, {}).empty());
  EXPECT_TRUE(holds(content("page.html"), R"("values":["2 solids","1 solid"])"));

  const Report failure = cli::ReportOption(folder / "gone/page.html").write_after_conversion(findings, {});
  ASSERT_TRUE(has_errors(failure));
  EXPECT_EQ(failure[0].code, "page-not-written");
}

TEST_F(Reporting, ABadPageNameIsRefusedBeforeAnythingIsWritten) {
  const std::string model = content("cart.igs");
  put("model.html", model);
  std::filesystem::create_directory(folder / "folder.html");
  for (const auto& [arguments, words] : std::vector<std::pair<std::string, std::string>>{
           {"convert cart.igs new.stl --report cart.igs", "would replace cart.igs"},
           {"convert cart.igs new.stl --report page.txt", "must end in .html"},
           {"convert cart.igs new.stl --report absent/page.html", "absent/page.html"},
           {"convert cart.igs new.stl --report folder.html", "folder.html"},
           {"check model.html --report ./model.html", "would replace model.html"},
           {"view model.html --no-open -o model.html", "would replace model.html"}}) {
    const Outcome outcome = tenon(arguments);
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_TRUE(holds(outcome.err, words)) << outcome.err;
  }
  EXPECT_FALSE(has("new.stl"));
  EXPECT_EQ(content("model.html"), model);
}

TEST_F(Reporting, ViewOpensATemporaryPageThatOnlyTheUserCanRead) {
  const Outcome outcome = view("DISPLAY=none", "cart.igs");
  EXPECT_EQ(outcome.status, 0);
  const std::filesystem::path page = content("opened");
  EXPECT_EQ(outcome.out, page.string() + "\n");
  EXPECT_TRUE(std::filesystem::equivalent(page.parent_path().parent_path(), folder / "tmp"));
  EXPECT_EQ(std::filesystem::status(page.parent_path()).permissions(), std::filesystem::perms::owner_all);
  EXPECT_TRUE(holds(read_file(page), "No errors or warnings: cart.igs"));
}

TEST_F(Reporting, ViewKeepsThePageAndGivesItsNameToTheChosenBrowserUnchanged) {
  put_program("chosen", "printf '%s' \"$1\" >chosen");
  EXPECT_EQ(view("WAYLAND_DISPLAY=none BROWSER=chosen", "cart.igs -o './-a $(b); c.html'").status, 0);
  EXPECT_TRUE(content("chosen").starts_with("/"));
  EXPECT_TRUE(std::filesystem::equivalent(content("chosen"), folder / "-a $(b); c.html"));
  EXPECT_FALSE(has("opened"));
}

TEST_F(Reporting, ViewSaysWhyItOpensNothing) {
  put_program("broken", "exit 3");
  EXPECT_TRUE(holds(view("", "cart.igs -o page.html").err, "not opened: there is no display"));
  EXPECT_TRUE(has("page.html"));
  EXPECT_TRUE(holds(view("DISPLAY=none BROWSER=absent", "cart.igs").err, "'absent' could not be started"));
  EXPECT_TRUE(holds(view("DISPLAY=none BROWSER=broken", "cart.igs").err, "'broken' failed"));
  EXPECT_EQ(view("DISPLAY=none", "cart.igs --no-open -o page.html --json").json()["output"], "page.html");
  EXPECT_FALSE(has("opened"));
}

TEST_F(Reporting, ConvertAsksForTheFileNamesOnATerminal) {
  const Outcome outcome = on_terminal("convert", "cart.igs\nasked.stl\n");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(holds(outcome.out, "File to read: ") && holds(outcome.out, "File to write"));
  tenon("convert cart.igs told.stl");
  EXPECT_EQ(content("asked.stl"), content("told.stl"));

  EXPECT_FALSE(holds(on_terminal("convert cart.igs", "half.stl\n").out, "File to read"));
  EXPECT_TRUE(has("half.stl"));
}

TEST_F(Reporting, ConvertAsksAgainAfterAMistakeAndTakesNamesAsAShellWould) {
  put("my cart.igs", content("cart.igs"));
  const Outcome outcome =
      on_terminal("convert", "absent.igs\nbin\n 'my cart.igs' \nout.xyz\nmy cart.igs\n~/a\\ b.stl\n");
  EXPECT_EQ(outcome.status, 0);
  for (const char* words :
       {"absent.igs: No such file", "bin: it is a folder", "out.xyz: ", "would replace the input"}) {
    EXPECT_TRUE(holds(outcome.out, words)) << outcome.out;
  }
  EXPECT_TRUE(has("a b.stl"));
  for (const char* typed : {"\n", "cart.igs\n\x04"}) EXPECT_EQ(on_terminal("convert", typed).status, 2);
}

TEST_F(Reporting, ConvertWithoutNamesIsAUsageErrorOffATerminal) {
  put("typed", "cart.igs\npiped.stl\n");
  const Outcome outcome = tenon("convert <typed");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(holds(outcome.err, "FILE is required; see 'tenon convert --help'")) << outcome.err;
  EXPECT_EQ(on_terminal("convert <typed", "").status, 2);
  EXPECT_FALSE(has("piped.stl"));
}

}  // namespace
}  // namespace tenon::test
